"""Retrieving from a term index, beside E's."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

from . import beside_e
from .benchmark import Benchmark, Rows
from .programs import Programs
from .solver import pair_files
from .table import Row, digits, memory


def retrievals(name: str, path: Callable[[], Path], _: Programs) -> Rows:
    figures = beside_e.run("index", path())
    races = figures.answers if figures else []
    most = {race: 0.8 if "unifiable" in race else 1.0 for race in races}
    yield from beside_e.rows(figures, name, most)
    if figures:
        ours, theirs = figures.bytes
        peer = f"E's estimate for PDTree: {memory(theirs)}"
        yield Row(f"Memory of an index entry, {name}", memory(ours), peer, digits(ours / theirs))


def benchmarks(files: Sequence[Path]) -> Iterator[Benchmark]:
    for name, path in pair_files(files):
        yield Benchmark(f"eprover index {name}", partial(retrievals, name, path))
