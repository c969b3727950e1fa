"""Normal forms beside Maude, leaps that no peer makes, and rules that come and go."""

import math
import os
import random
import re
import shutil
import signal
import statistics
import subprocess
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from . import inputs
from .benchmark import Benchmark, Rows
from .programs import Figures, Job, Programs, RunError
from .table import Row, bounded, compared, digits, duration

# Maude reports whole milliseconds, so shorter times have no target.
LEAST_SECONDS = 0.01
# Maude is stopped after this much processor time, which then counts as its time.
MOST_SECONDS = 12
# Systems of the Rewrite Engines Competition are timed too if they lie beside the project.
OUTSIDE = Path(os.environ.get("TERMZIP_OUTSIDE", "../shared"), "data/rewriting")

_STATEMENT = re.compile(r"^(rewrite|normalize) (.*?)\.\s*(?:%.*)?$", re.MULTILINE)
_TOKEN = re.compile(r"->|'(?:\\.|[^'])*'|\w+|\S")


class _Translation:
    """A file of plain rules and `normalize` queries, one to a line, as a module of Maude."""

    def __init__(self, text: str) -> None:
        self._symbols: dict[tuple[str, int], str] = {}
        self._equations: list[str] = []
        self._commands: list[str] = []
        for kind, body in _STATEMENT.findall(text):
            sides = self._sides(_TOKEN.findall(body))
            if kind == "rewrite":
                self._equations.append(f"eq {' = '.join(sides)} .")
            else:
                self._commands.append(f"reduce {sides[0]} .")

    def _sides(self, tokens: Sequence[str]) -> list[str]:
        # The applications that are open, each with its arguments so far.
        open_terms: list[tuple[str, list[str]]] = [("", [])]
        for token, following in zip(tokens, [*tokens[1:], ""], strict=True):
            if token == ")":
                name, arguments = open_terms.pop()
                open_terms[-1][1].append(self._term(name, arguments))
            elif following == "(":
                open_terms.append((token, []))
            elif token not in ("(", ",", "->"):
                open_terms[-1][1].append(self._term(token, []))
        return open_terms[0][1]

    def _term(self, name: str, arguments: Sequence[str]) -> str:
        if name[0].isupper():
            return f"{name}:T"
        symbol = self._symbols.setdefault((name, len(arguments)), f"f{len(self._symbols)}")
        return f"{symbol}({','.join(arguments)})" if arguments else symbol

    def text(self) -> str:
        operators = [
            f"op {new} : {'T ' * arity}-> T ." for (_, arity), new in self._symbols.items()
        ]
        module = ["fmod M is sort T .", *operators, *self._equations, "endfm"]
        return "\n".join([*module, "set show command off .", *self._commands, "quit\n"])


def _is_translatable(text: str) -> bool:
    bodies = [re.sub(r"'(?:\\.|[^'])*'", "q", body) for _, body in _STATEMENT.findall(text)]
    return "\nnormalize " in text and not any(re.search(r"[@^=\[]", body) for body in bodies)


@dataclass(frozen=True)
class _Maude(Job):
    """Its answers are the sizes of its results, and its times leave out reading and printing."""

    def run(self) -> Figures:
        limits = f"ulimit -s unlimited; ulimit -c 0; ulimit -St {MOST_SECONDS}"
        script = f'{limits}; exec maude -no-banner -no-prelude -no-wrap -batch "$1"'
        command = ["sh", "-c", script, "sh", str(self.command[0])]
        try:
            output = subprocess.check_output(command, text=True, timeout=10 * MOST_SECONDS)
        except subprocess.SubprocessError as error:
            if getattr(error, "returncode", 0) == -signal.SIGXCPU:
                return Figures(seconds=[MOST_SECONDS])
            raise RunError(f"Maude on {self.command[0]}: {error}") from None
        sizes = [str(term.count("f")) for term in re.findall(r"^result T: (.*)", output, re.M)]
        self._check(sizes, f"Maude on {self.command[0]}")
        return Figures(sizes, [int(ms) / 1000 for ms in re.findall(r" in (\d+)ms cpu", output)])


def _race(name: str, text: str, programs: Programs) -> tuple[float, float | None]:
    """Our time and Maude's for the `normalize` queries. A `join` would find its forms known."""
    queries = re.sub(r"^join .*\n", "", text, flags=re.MULTILINE)
    problem = inputs.DIRECTORY / f"rewriting-{name}.tz"
    problem.parent.mkdir(parents=True, exist_ok=True)
    problem.write_text(queries, encoding="utf-8")
    module = problem.with_suffix(".maude")
    module.write_text(_Translation(queries).text(), encoding="utf-8")
    job = programs.queries(problem)
    peer = _Maude([module], job.answers) if shutil.which("maude") else None
    ours, maude = programs.race(job, peer)
    if maude.answers and maude.answers != ours.answers:
        raise RunError(f"{name}: Maude has other normal forms")
    return ours.total_seconds(), maude.total_seconds() if peer else None


def beside_maude(title: str, problems: dict[str, Callable[[], str]], programs: Programs) -> Rows:
    ratios = []
    for name, make in problems.items():
        ours, maude = _race(name, make(), programs)
        if maude is not None and maude < LEAST_SECONDS:
            yield Row(f"Normalise {name}", duration(ours), "Maude: under 10 ms")
            continue
        peer = "Maude, stopped" if maude == MOST_SECONDS else "Maude"
        yield compared(f"Normalise {name}", ours, duration, peer, maude, 4)
        ratios += [ours / maude] if maude else []
    if ratios:
        work = f"Our time over Maude's, geometric mean of {len(ratios)} {title}"
        yield bounded(work, statistics.geometric_mean(ratios), digits, 0.3)


def _problem(rules: str, *queries: tuple[str, object]) -> str:
    lines = [f"rewrite {rule.strip()}." for rule in rules.split(";")]
    return "\n".join([*lines, *(f"{query}. % expect: {answer}" for query, answer in queries), ""])


def _numeral(n: int) -> str:
    return "s(" * n + "z" + ")" * n


_PLUS = {
    "first": "plus(z,Y) -> Y; plus(s(X),Y) -> s(plus(X,Y))",
    "second": "plus(X,z) -> X; plus(X,s(Y)) -> s(plus(X,Y))",
    "accumulating": "plus(z,Y) -> Y; plus(s(X),Y) -> plus(X,s(Y))",
}
_ARITHMETIC = """times(z,Y) -> z; times(s(X),Y) -> plus(Y,times(X,Y));
    fact(z) -> s(z); fact(s(X)) -> times(s(X),fact(X));
    exp(X,z) -> s(z); exp(X,s(Y)) -> times(X,exp(X,Y))"""


def factorial(n: int) -> str:
    """Nearly all steps are leapt over."""
    query = f"normalize fact({_numeral(n)})", math.factorial(n) + 1
    return _problem(f"{_PLUS['accumulating']}; {_ARITHMETIC}", query)


def insertion_sort(n: int) -> str:
    """Nothing leaps, but comparisons recur."""
    rules = """le(z,Y) -> yes; le(s(X),z) -> no; le(s(X),s(Y)) -> le(X,Y);
        put(X,nil) -> c(X,nil); put(X,c(H,T)) -> if(le(X,H),X,H,T);
        if(yes,X,H,T) -> c(X,c(H,T)); if(no,X,H,T) -> c(H,put(X,T));
        sort(nil) -> nil; sort(c(H,T)) -> put(H,sort(T))"""
    items = random.Random(n).choices(range(50), k=n)
    unsorted = "".join(f"c({_numeral(item)}," for item in items) + "nil" + ")" * n
    return _problem(rules, (f"normalize sort({unsorted})", sum(items) + 2 * n + 1))


def binary_counter(bits: int) -> str:
    """Nothing leaps and hardly a call recurs, so remembering is all cost."""
    rules = """next(o(X)) -> i(X); next(i(X)) -> o(next(X)); next(e) -> full;
        run(X) -> on(next(X)); on(i(X)) -> run(i(X)); on(o(X)) -> test(low(X),X);
        low(o(X)) -> low(X); low(i(X)) -> go; low(full) -> stop;
        test(go,X) -> run(o(X)); test(stop,X) -> X"""
    return _problem(rules, (f"normalize run({'o(' * bits}e{')' * bits})", bits))


def leaping(style: str, programs: Programs) -> Rows:
    text = _problem(
        f"{_PLUS[style]}; {_ARITHMETIC}",
        ("normalize fact(s^20(z))", math.factorial(20) + 1),
        ("normalize exp(s^2(z),s^100(z))", 2**100 + 1),
        (f"normalize times(s^{2**100}(z),s^{2**100}(z))", 4**100 + 1),
    )
    [ours] = programs.race(programs.queries(inputs.generated(f"leaps-{style}.tz", lambda: text)))
    work = f"20!, 2^100 and 4^100 in unary, adding with the {style} argument"
    yield bounded(work, ours.total_seconds(), duration, 1)


def demodulating(programs: Programs) -> Rows:
    few, many = programs.race(*(Job(["build/bench/demodulate", n]) for n in (100, 10_000)))
    works = ("Replace a rule", "Normalise a small term after a change")
    for work, ours, baseline in zip(works, many.seconds, few.seconds, strict=True):
        yield compared(f"{work}, 10^4 rules", ours, duration, "100 rules", baseline, 10)


def benchmarks(files: Sequence[Path]) -> Iterator[Benchmark]:
    generated: dict[str, Callable[[], str]] = {
        "factorial 9": partial(factorial, 9),
        "insertion sort 1000": partial(insertion_sort, 1000),
        "binary counter 18": partial(binary_counter, 18),
    }
    yield Benchmark("rewriting maude", partial(beside_maude, "generated systems", generated))
    paths = [*sorted(OUTSIDE.glob("rec-*.tz")), *files]
    readers = {path.stem: partial(path.read_text, "utf-8-sig", "replace") for path in paths}
    given: dict[str, Callable[[], str]] = {
        name: read for name, read in readers.items() if _is_translatable(read())
    }
    if given:
        yield Benchmark("rewriting given", partial(beside_maude, "given files", given))
    for style in _PLUS:
        yield Benchmark("rewriting leaps", partial(leaping, style))
    yield Benchmark("rewriting demodulate", demodulating)
