"""Whole runs of the example prover, beside E as a program."""

import shutil
import subprocess
from collections.abc import Iterator, Sequence
from itertools import combinations
from pathlib import Path

from . import inputs
from .benchmark import Benchmark, Rows
from .programs import Programs, RunError
from .table import Row, bounded, digits, duration

PROVE = ("build/examples/prove", "--timeout", "60")
EPROVER = ("eprover", "--auto", "--silent", "--cpu-limit=60")

# Clauses, of which the last is the goal.
Problem = Sequence[str]

PEANO = (
    "plus(zero,Y) = Y",
    "plus(s(X),Y) = s(plus(X,Y))",
    "times(zero,Y) = zero",
    "times(s(X),Y) = plus(Y,times(X,Y))",
    "power(X,zero) = s(zero)",
    "power(X,s(Y)) = times(X,power(X,Y))",
)
GROUP = ("m(e,X) = X", "m(i(X),X) = e", "m(m(X,Y),Z) = m(X,m(Y,Z))")
RING = (
    *GROUP,
    "m(X,Y) = m(Y,X)",
    "t(t(X,Y),Z) = t(X,t(Y,Z))",
    "t(X,m(Y,Z)) = m(t(X,Y),t(X,Z))",
    "t(m(Y,Z),X) = m(t(Y,X),t(Z,X))",
)


def _power(base: int, exponent: int) -> str:
    return f"power({','.join('s(' * n + 'zero' + ')' * n for n in (base, exponent))})"


def _pigeons(holes: int) -> Problem:
    somewhere = [" | ".join(f"in(p{p},h{h})" for h in range(holes)) for p in range(holes + 1)]
    pairs = combinations(range(holes + 1), 2)
    return [*somewhere, *(f"~in(p{p},H) | ~in(p{q},H)" for p, q in pairs)]


IDENTITIES = {
    "2^100 = 4^50": f"{_power(2, 100)} != {_power(4, 50)}",
    "6^40 = 2^40 · 3^40": f"{_power(6, 40)} != times({_power(2, 40)},{_power(3, 40)})",
}
THEOREMS: dict[str, Problem] = {
    "commutators in groups of exponent 3": (
        *GROUP,
        "m(X,m(X,X)) = e",
        "c(X,Y) = m(X,m(Y,m(i(X),i(Y))))",
        "c(c(a,b),b) != e",
    ),
    "that Boolean rings commute": (*RING, "t(X,X) = X", "t(a,b) != t(b,a)"),
    "that 6 pigeons need 6 holes": _pigeons(5),
}


def _file(name: str, problem: Problem) -> Path:
    roles = ["axiom"] * (len(problem) - 1) + ["negated_conjecture"]
    lines = [f"cnf(c{i}, {roles[i]}, {clause}).\n" for i, clause in enumerate(problem)]
    return inputs.generated(f"{name}.p", lambda: "".join(lines))


def _refute(*command: object) -> tuple[object, ...]:
    """Makes sure that a command finds a proof, since a timed run is not heard."""
    words = [str(word) for word in command]
    run = subprocess.run(words, capture_output=True, text=True, check=False)
    if "SZS status Unsatisfiable" not in run.stdout:
        raise RunError(f"{' '.join(words)}: no proof: {run.stdout.strip()} {run.stderr.strip()}")
    return command


def identities(programs: Programs) -> Rows:
    for number, (name, goal) in enumerate(IDENTITIES.items()):
        path = _file(f"identity-{number}", [*PEANO, goal])
        command = _refute(*PROVE, "--lpo", "power,times,plus,s,zero", path)
        (ours,) = programs.race(programs.driver("command", *command))
        yield bounded(f"Prove {name} in unary", ours.seconds[0], duration, 1)


def theorems(programs: Programs) -> Rows:
    provers = [PROVE, EPROVER] if shutil.which("eprover") else [PROVE]
    for number, (name, problem) in enumerate(THEOREMS.items()):
        path = _file(f"theorem-{number}", problem)
        jobs = [programs.driver("command", *_refute(*prover, path)) for prover in provers]
        ours, *peer = (figures.seconds[0] for figures in programs.race(*jobs))
        beside = [f"E: {duration(peer[0])}", digits(ours / peer[0])] if any(peer) else []
        yield Row(f"Prove {name}", duration(ours), *beside)


def benchmarks(files: Sequence[Path]) -> Iterator[Benchmark]:
    yield Benchmark("prove peano", identities)
    yield Benchmark("prove theorems", theorems)
