"""Unifying, matching and applying, call by call beside E."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

from . import beside_e, inputs, pairs
from .benchmark import Benchmark, Rows
from .programs import Programs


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


def benchmarks(files: Sequence[Path]) -> Iterator[Benchmark]:
    for name, path in pair_files(files):
        yield Benchmark(f"eprover calls {name}", partial(calls, name, path))
