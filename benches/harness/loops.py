"""Loops that clients write. Each row is that of the shape that flatters us least."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

from . import inputs
from .benchmark import Benchmark, Rows
from .programs import Figures, Job, Programs, Turn
from .table import bounded, compared, duration, memory

LOOPS = "build/bench/loops"

LISTS = ("", "middle", "mirrored")
SOLVING = (*LISTS, "unifying", "mirrored unifying backwards")
NUMERALS = (*SOLVING, "shifted", "shifted unifying")

# Each loop's smaller size, and its shapes.
GROWING: dict[str, tuple[int, Sequence[str]]] = {
    "aliases": (3000, ("", "backwards")),
    "stack": (3000, (*LISTS, "backwards")),
    "hash_each": (3000, LISTS),
    "peel_left": (3000, SOLVING),
    "peel_grown": (3000, SOLVING),
    "sweep": (3000, (*LISTS, "backwards")),
    "probe": (3000, (*LISTS, "backwards")),
    "substitutions": (3000, ("", "unifying")),
    "rejoin": (300, ("", "backwards")),
    "late_symbol": (30_000, ("", "middle")),
}

Run = tuple[str, int]


def _seconds(figures: Figures) -> float:
    return figures.seconds[0]


def _bytes(figures: Figures) -> float:
    return figures.bytes[0]


def _races(programs: Programs, ours: Run, baseline: Run, shapes: Sequence[str]) -> dict[str, Turn]:
    # Many shapes share the time of one benchmark.
    programs = Programs(programs.release, min(programs.repeats, 5))
    return {
        shape: programs.race(*(Job([LOOPS, *run, *shape.split()]) for run in (ours, baseline)))
        for shape in shapes
    }


def _worst(races: dict[str, Turn], measure: Callable[[Figures], float]) -> tuple[str, float, float]:
    """The shape with the highest ratio, as a remark, and its two figures."""
    shape = max(races, key=lambda shape: measure(races[shape][0]) / measure(races[shape][1]))
    ours, baseline = map(measure, races[shape])
    return f" ({shape})" if shape else "", ours, baseline


def growth(name: str, programs: Programs) -> Rows:
    n, shapes = GROWING[name]
    races = _races(programs, (name, 10 * n), (name, n), shapes)
    for what, measure, unit in (("time", _seconds, duration), ("bytes", _bytes, memory)):
        shape, ours, baseline = _worst(races, measure)
        yield compared(f"Loop {name} {10 * n}{shape}, {what}", ours, unit, f"{n}", baseline, 25)


def beside(
    name: str, peer: str, n: int, shapes: Sequence[str], most: float, programs: Programs
) -> Rows:
    shape, ours, baseline = _worst(_races(programs, (name, n), (peer, n), shapes), _seconds)
    yield compared(f"Loop {name} {n}{shape}", ours, duration, peer, baseline, most)


def whole_file(family: str, n: int, programs: Programs) -> Rows:
    [ours] = programs.race(programs.queries(inputs.family(family, n)))
    seconds = ours.load_seconds + ours.total_seconds()
    yield bounded(f"Load and answer {family} {n}", seconds, duration, 10)
    yield bounded(f"Peak memory of {family} {n}", ours.peak_bytes, memory, 1e9)


def beside_equality(n: int, programs: Programs) -> Rows:
    paths = (inputs.family(family, n) for family in ("fibonacci", "ground_fibonacci"))
    ours, baseline = map(_seconds, programs.race(*map(programs.first_query, paths)))
    yield compared(f"Unify fibonacci {n}", ours, duration, "`equal` on its instance", baseline, 15)


def benchmarks(files: Sequence[Path]) -> Iterator[Benchmark]:
    for name in GROWING:
        yield Benchmark(f"loops {name}", partial(growth, name))
    yield Benchmark("loops numerals", partial(beside, "numerals", "powers", 20_000, NUMERALS, 10))
    for n in (100, 1000, 10_000):
        rows = partial(beside, "grown_lists", "plain_lists", n, SOLVING, 4)
        yield Benchmark("loops grown_lists", rows)
    for question in ("hash", "height", "variables", "occurrences"):
        rows = partial(beside, f"small_{question}", "small_unify", 10**6, ("", "mirrored"), 3)
        yield Benchmark(f"loops questions {question}", rows)
    hard = {"period": 10**4, "longer_period": 10**4, "wide": 10**4, "wide_middle": 10**4}
    for family, n in (hard | {"runs": 10**12}).items():
        yield Benchmark(f"hard {family}", partial(whole_file, family, n))
    yield Benchmark("hard fibonacci", partial(beside_equality, 5000))
