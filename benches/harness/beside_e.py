"""Runs the programs of benches/beside_e, which time us and the prover E in one process."""

from collections.abc import Mapping
from pathlib import Path

from . import races
from .benchmark import Rows
from .programs import Figures, Job
from .table import Row, compared, duration

DIRECTORY = Path("build/bench-e")


def run(program: str, *arguments: object) -> Figures | None:
    """What a program printed, or `None` if E could not be built."""
    path = DIRECTORY / program
    return Job([path, *arguments]).run() if path.exists() else None


def rows(figures: Figures | None, label: str, most: float | Mapping[str, float]) -> Rows:
    """A row for each race. Our time may be `most` times E's, which can be given by race."""
    if figures is None:
        yield Row(f"Beside E, {label}", baseline="E is not built", verdict="skipped")
        return
    for race, ours, theirs in races.each(figures):
        target = most[race] if isinstance(most, Mapping) else most
        yield compared(f"{race}, {label}", ours, duration, "E", theirs, target)
