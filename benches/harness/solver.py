from collections.abc import Iterator, Sequence
from pathlib import Path

from .benchmark import Benchmark


def benchmarks(files: Sequence[Path]) -> Iterator[Benchmark]:
    yield from ()
