"""Unifying, matching and applying, call by call beside E, and dags beside SWI-Prolog."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

from . import beside_e, families, inputs, pairs
from .benchmark import Benchmark, Rows
from .programs import Programs
from .table import compared, duration

# Other ways for the family `dag` to double a variable, by the names that swi.pl has for them.
DAG_SHAPES = {"spaced": "f(V,a,V)", "nested": "f(V,g(V))"}


def pair_files(files: Sequence[Path]) -> Iterator[tuple[str, Callable[[], Path]]]:
    """The generated files of small pairs, and those of `files` that E can read, by name."""
    makers: dict[str, Callable[[], str]] = {
        "small-success": partial(pairs.small, "success"),
        "small-clash": partial(pairs.small, "clash"),
        "small-occurs": partial(pairs.small, "occurs"),
        "literals": pairs.literals,
    }
    for name, make in makers.items():
        yield name, partial(inputs.generated, f"{name}.tz", make)
    for path in filter(inputs.is_plain_prolog, files):
        yield path.name, partial(Path, path)


def calls(name: str, path: Callable[[], Path], _: Programs) -> Rows:
    return beside_e.rows(beside_e.run("calls", path()), name, 0.8)


def _dag_problem(shape: str, n: int) -> str:
    later = {v: ",".join(f"{v}{i + 1}" for i in range(n)) for v in "XY"}
    doubled = {v: ",".join(shape.replace("V", f"{v}{i}") for i in range(n)) for v in "XY"}
    script = families.Script()
    left = script.define(f"h({later['X']},{doubled['Y']},Y{n})")
    right = script.define(f"h({doubled['X']},{later['Y']},X{n})")
    script.expect("yes", f"unify {left} = {right}")
    return script.text()


def dag(name: str, n: int, programs: Programs) -> Rows:
    shape = DAG_SHAPES[name]
    path = inputs.generated(f"dag-{name}-{n}.tz", partial(_dag_problem, shape, n))
    job = programs.first_query(path)
    ours, prolog = programs.race(job, programs.prolog("dag", n, name, answers=job.answers))
    theirs = prolog.seconds[0] if prolog.seconds else None
    work = f"Unify dag {n} with {shape}"
    yield compared(work, ours.seconds[0], duration, "SWI-Prolog", theirs, 1)


def benchmarks(files: Sequence[Path]) -> Iterator[Benchmark]:
    for name, path in pair_files(files):
        yield Benchmark(f"eprover calls {name}", partial(calls, name, path))
    for name in DAG_SHAPES:
        for n in (10**5, 10**6):
            yield Benchmark(f"prolog dag {name}", partial(dag, name, n))
