"""The Python package beside plain Python on tuples, as benches/beside_python times them."""

import sys
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from .benchmark import Benchmark, Rows
from .programs import Job, Programs
from .table import bounded, compared, duration

PEER = "plain Python"
SHAPES = {
    "six": "6 symbols",
    "three": "8 symbols, 3 bindings",
    "aliases": "6 symbols, only variables",
    "clash": "6 symbols that clash",
    "nested": "12 symbols, nested",
    "row": "30 bindings in a row",
    "chain": "100 bindings in a chain",
}
WORKS = ("unify", "unify and apply", "unify and read all bindings")
TREE_SIZES = (15, 100, 30_000)
# With the most that each may take, in times of copying the tuples.
TREE_WORKS = {"build": 1.4, "import_dag": 1.4, "read heads and arguments": 2.2}


def _seconds(programs: Programs, argument: str, script: str = "calls") -> list[float]:
    """One run is enough: it takes the best of several rounds itself."""
    program = [sys.executable, "-B", f"benches/beside_python/{script}.py", argument]
    return Job(["env", "PYTHONPATH=build/python", *program]).run().seconds


def solving(shape: str, programs: Programs) -> Rows:
    seconds, label = _seconds(programs, shape), SHAPES[shape]
    for work, ours, theirs in zip(WORKS, seconds[::2], seconds[1::2], strict=False):
        yield compared(f"Python: {work}, {label}", ours, duration, PEER, theirs, 0.5)
    for ours in seconds[2 * len(WORKS) :]:
        work = f"Python: only read all bindings, {label}"
        yield compared(work, ours, duration, f"{PEER} only unifying", seconds[1], 0.5)


def building(programs: Programs) -> Rows:
    for state, seconds in zip(("known", "new"), _seconds(programs, "build"), strict=True):
        yield bounded(f"Python: build a {state} f(a,b)", seconds, duration, 1e-6)


def trees(size: int, programs: Programs) -> Rows:
    copying, *seconds = _seconds(programs, str(size), "tuples")
    for (work, most), ours in zip(TREE_WORKS.items(), seconds, strict=True):
        label = f"Python: {work}, per symbol of {size:,}"
        yield compared(label, ours, duration, "copying tuples", copying, most)


def benchmarks(files: Sequence[Path]) -> Iterator[Benchmark]:
    for shape in SHAPES:
        yield Benchmark(f"python {shape}", partial(solving, shape))
    yield Benchmark("python build", building)
    for size in TREE_SIZES:
        yield Benchmark(f"python trees-{size}", partial(trees, size))
