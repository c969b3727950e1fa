"""Loading: names of several shapes, and rules with parameters."""

import random
import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

from . import families, inputs
from .benchmark import Benchmark, Rows
from .programs import Programs, median
from .table import Row, bounded, compared, digits, duration, memory

DAG_SIZE = 500_000
LEVELS = 1000
THEOREMS = 10_000


def renamed_dag(suffix: str) -> str:
    """Symbols that end in their counter are found faster, so this gives them another ending."""
    return re.sub(r"\b[XY]\d+", rf"\g<0>{suffix}", families.problem("dag", DAG_SIZE))


def parameters(levels: int) -> str:
    """Each rule calls the one before it twice, and turns two arguments round."""
    rules = ["@p0(A,B,C) := g(A,B,C).\n@layer := g([.],c,c).\n"]
    rules += [f"@p{i + 1}(A,B,C) := @p{i}(@p{i}(A,c,c),C,B).\n" for i in range(levels)]
    top, height, rest = f"@p{levels}", 2**levels, "z,y" if levels % 2 else "y,z"
    queries = [
        f"equal {top}(x,y,z) = g(@layer^{height - 1}(x),{rest}). % expect: yes\n",
        f"unify {top}(A,B,B) = g(@layer^{height}(x),C,y). % expect: yes\n",
        f"count F(c) = {top}(x,y,c). % expect: {2 * height - 1}\n",
    ]
    return "".join(rules + queries)


def proofs(theorems: int) -> str:
    """Like a library of proofs: each rule calls earlier ones, and a third repeat a parameter."""
    rng = random.Random(0)
    ranks, lines = [2, 1], ["@t0(H0,H1) := mp(H0,H1).\n", "@t1(H0) := gen(H0).\n"]
    for number in range(2, theorems):
        rank = rng.choice([0, 0, 1, 1, 2, 3])
        steps = [f"H{i}" for i in range(rank)]
        head = f"@t{number}({','.join(steps)})" if rank else f"@t{number}"
        steps += rng.sample(steps, min(rank, rng.randrange(3) // 2))
        steps += [f"axiom{rng.randrange(20)}" for _ in range(4)]
        while len(steps) > 1:
            # Early theorems are the lemmas that most proofs use.
            lemma = int(number * rng.random() ** 4)
            if ranks[lemma] <= len(steps):
                rng.shuffle(steps)
                arguments = ",".join(steps.pop() for _ in range(ranks[lemma]))
                steps.append(f"@t{lemma}({arguments})" if arguments else f"@t{lemma}")
        ranks.append(rank)
        lines.append(f"{head} := {steps[0]}.\n")
    return "".join(lines) + "unify @t0(a,X) = mp(Y,b). % expect: yes\n"


def beside_gzip(work: str, name: str, make: Callable[[], str], programs: Programs) -> Rows:
    path = inputs.generated(f"{name}.tz", make)
    turns = programs.turns(programs.first_query(path), programs.gzip(path))
    ours, gzip = median(turns, lambda turn: (turn[0].load_seconds, turn[1].total_seconds()))
    if seconds := gzip.total_seconds():
        baseline, ratio = f"gzip -6: {duration(seconds)}", digits(ours.load_seconds / seconds)
        yield Row(work, duration(ours.load_seconds), baseline, ratio)
    else:
        yield Row(work, duration(ours.load_seconds), "gzip is not installed", verdict="skipped")


def linear_rules(programs: Programs) -> Rows:
    small, large = (
        inputs.generated(f"parameters-{n}.tz", partial(parameters, n))
        for n in (LEVELS, 10 * LEVELS)
    )
    [ours], name = programs.race(programs.queries(small)), f"parameters {LEVELS}"
    yield bounded(f"Load and answer {name}", ours.load_seconds + ours.total_seconds(), duration, 1)
    yield bounded(f"Peak memory of {name}", ours.peak_bytes, memory, 1e9)
    turns = programs.turns(programs.first_query(large), programs.first_query(small))
    more, fewer = median(turns, lambda turn: (turn[0].load_seconds, turn[1].load_seconds))
    work = f"Load parameters {10 * LEVELS}"
    yield compared(work, more.load_seconds, duration, name, fewer.load_seconds, 25)


def benchmarks(files: Sequence[Path]) -> Iterator[Benchmark]:
    for suffix in ("", "x"):
        work = f"Load dag {DAG_SIZE} with names like X12{suffix}"
        rows = partial(beside_gzip, work, f"dag-X12{suffix}", partial(renamed_dag, suffix))
        yield Benchmark("text names", rows)
    yield Benchmark("text parameters", linear_rules)
    work = f"Load {THEOREMS} proofs with repeated parameters"
    yield Benchmark("text proofs", partial(beside_gzip, work, "proofs", partial(proofs, THEOREMS)))
