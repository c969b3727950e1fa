"""What is measured, and the target of each row."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import product
from pathlib import Path

from . import (
    contexts,
    documents,
    families,
    index,
    inputs,
    loops,
    orders,
    pairs,
    prover,
    python,
    rewriting,
    searches,
    solver,
    text,
)
from .benchmark import Benchmark, Rows
from .programs import Figures, Programs, RunError, median
from .table import Row, bounded, compared, duration, memory

GIGABYTE = 1e9
CALLS_PER_BATCH = 100_000


def _first(figures: Figures) -> float | None:
    return figures.seconds[0] if figures.seconds else None


def small_terms(path: Path, label: str, programs: Programs) -> Rows:
    works = (("unify", "Unify and undo"), ("match", "Match and undo"))
    modes = (("pairs", "fixed"), ("shuffled", "random"))
    for (kind, work), (mode, order) in product(works, modes):
        if answers := inputs.expected(path, kind):
            arguments = (path, kind, max(CALLS_PER_BATCH // len(answers), 1))
            ours, prolog = programs.race(
                programs.driver(mode, *arguments, answers=answers),
                programs.prolog("pairs", *arguments, order, answers=answers),
            )
            if prolog.answers and prolog.answers != ours.answers:
                raise RunError(f"{path}: SWI-Prolog has other answers to `{kind}`")
            work += f", {label}, {order} order"
            yield compared(work, ours.seconds[0], duration, "SWI-Prolog", _first(prolog), 0.5)


def generated_small_terms(name: str, make: Callable[[], str], programs: Programs) -> Rows:
    return small_terms(inputs.generated(f"{name}.tz", make), name, programs)


def building(programs: Programs) -> Rows:
    [ours] = programs.race(programs.driver("build", 200_000))
    for state, seconds in zip(("new", "known"), ours.seconds, strict=True):
        yield Row(f"Build a {state} term of 15 symbols in 7 calls", duration(seconds))


def against_prolog(family: str, n: int, most: float, programs: Programs) -> Rows:
    job = programs.first_query(inputs.family(family, n))
    ours, prolog = programs.race(job, programs.prolog(family, n, answers=job.answers))
    size = f" ({families.fibonacci_symbols(n):,} symbols)" if family == "fibonacci" else ""
    work = f"Unify {family} {n}{size}"
    yield compared(work, ours.seconds[0], duration, "SWI-Prolog", _first(prolog), most)


def against_the_paper(family: str, n: int, programs: Programs) -> Rows:
    path = inputs.family(family, n)
    ours, paper = programs.race(programs.first_query(path), programs.paper(path))
    work = f"Unify {family} {n} ({inputs.rule_count(path)} rules)"
    yield compared(work, ours.seconds[0], duration, "the paper", paper.seconds[0], 0.01)


def _tenfold(work: str, name: str, small: Figures, large: Figures) -> Rows:
    ours, baseline = large.total_seconds(), small.total_seconds()
    yield compared(f"{work}, time", ours, duration, name, baseline, 15)
    yield compared(f"{work}, memory", large.peak_bytes, memory, name, small.peak_bytes, 12)


def _whole_file(name: str, ours: Figures, most_bytes: float) -> Rows:
    yield bounded(f"Load and answer {name}", ours.load_seconds + ours.total_seconds(), duration, 10)
    yield bounded(f"Peak memory of {name}", ours.peak_bytes, memory, most_bytes)


def scaling(family: str, n: int, programs: Programs) -> Rows:
    paths = (inputs.family(family, size) for size in (n, 10 * n))
    small, large = programs.race(*map(programs.queries, paths))
    yield from _tenfold(f"Queries of {family} {10 * n}", f"{family} {n}", small, large)
    yield from _whole_file(f"{family} {10 * n}", large, 2 * GIGABYTE)


def loading(family: str, n: int, programs: Programs) -> Rows:
    path, name = inputs.family(family, n), f"{family} {n}"
    turns = programs.turns(programs.queries(path), programs.gzip(path))
    ours, _ = median(turns, lambda turn: (max(turn[0].seconds), turn[0].load_seconds))
    slowest, load = max(ours.seconds), ours.load_seconds
    yield compared(f"Slowest query of {name}", slowest, duration, "loading", load, 5)
    ours, gzip = median(turns, lambda turn: (turn[0].load_seconds, turn[1].total_seconds()))
    yield compared(f"Load {name}", ours.load_seconds, duration, "gzip -6", _first(gzip), 1)


def answering(family: str, n: int, most_bytes: float, programs: Programs) -> Rows:
    [ours] = programs.race(programs.queries(inputs.family(family, n)))
    return _whole_file(f"{family} {n}", ours, most_bytes)


def compressing(programs: Programs) -> Rows:
    records = 10_000
    paths = (
        inputs.generated(f"catalogue-{n}.xml", partial(documents.catalogue, n))
        for n in (records, 10 * records)
    )
    small, large = programs.race(*map(programs.compress, paths))
    return _tenfold(f"Compress XML of {10 * records} records", f"{records} records", small, large)


def node_memory(programs: Programs) -> Rows:
    for shape, label in (("chain", "in a chain"), ("pairs", "all in the hash table")):
        ours = programs.driver("nodes", 5_000_000, shape).run()
        for way, worst in zip(("allocated", "resident"), ours.bytes, strict=True):
            yield bounded(f"Binary node, {label}, {way}", worst, memory, 48)


def soaking(programs: Programs) -> Rows:
    ours = programs.driver("soak", 10**7).run()
    early, late = ours.bytes
    yield Row("Soak: build, unify, apply and release", duration(ours.seconds[0]))
    yield compared("Soak: memory after 10^7 rounds", late, memory, "after 10^6", early, 1.05)


def given_file(path: Path, programs: Programs) -> Rows:
    if inputs.is_plain_prolog(path):
        yield from small_terms(path, path.name, programs)
        return
    ours, gzip = programs.race(programs.queries(path), programs.gzip(path))
    baseline = f"gzip -6: {duration(gzip.seconds[0])}" if gzip.seconds else "gzip is not installed"
    yield Row(f"Load {path.name}", duration(ours.load_seconds), baseline)
    yield Row(f"Queries of {path.name}", duration(ours.total_seconds()))
    yield Row(f"Peak memory of {path.name}", memory(ours.peak_bytes))


def benchmarks(files: Sequence[Path]) -> Iterator[Benchmark]:
    small: dict[str, Callable[[], str]] = {
        "small-success": partial(pairs.small, "success"),
        "small-clash": partial(pairs.small, "clash"),
        "small-occurs": partial(pairs.small, "occurs"),
        "literals": pairs.literals,
    }
    for name, make in small.items():
        yield Benchmark(f"small {name}", partial(generated_small_terms, name, make))
    for path in files:
        yield Benchmark(f"files {path.stem}", partial(given_file, path))
    yield Benchmark("build", building)
    for family, n, most in (("dag", 10**5, 1), ("dag", 10**6, 1), ("fibonacci", 30, 0.01)):
        yield Benchmark(f"prolog {family}", partial(against_prolog, family, n, most))
    # The paper's algorithm counts in 128 bits, and this is the largest `fibonacci` that fits.
    for family, n in (("fibonacci", 176), ("shifted", 250)):
        yield Benchmark(f"paper {family}", partial(against_the_paper, family, n))
    tenfold = {"shifted": 10**4, "sparse": 10**4, "cascade": 10**3, "dag": 10**5, "deep": 10**5}
    for family, n in tenfold.items():
        yield Benchmark(f"scaling {family}", partial(scaling, family, n))
    for family, n in {"shifted": 10**5, "cascade": 5000, "sparse": 10**5, "dag": 500_000}.items():
        yield Benchmark(f"load {family}", partial(loading, family, n))
    for family, n in {"tower": 2000, "fibonacci": 300}.items():
        yield Benchmark(f"huge {family}", partial(answering, family, n, 2 * GIGABYTE))
    for family, n in {"mirror": 500, "joint": 300, "search": 200}.items():
        yield Benchmark(f"context {family}", partial(answering, family, n, GIGABYTE))
    yield Benchmark("compress", compressing)
    yield Benchmark("nodes", node_memory)
    yield Benchmark("soak", soaking)
    for area in (solver, orders, index, rewriting, prover, loops, contexts, searches, text, python):
        yield from area.benchmarks(files)
