"""Rows from the programs that time us and a peer in one process."""

from collections.abc import Iterator, Sequence
from statistics import geometric_mean
from typing import NamedTuple

from .programs import Figures
from .table import Row, digits, verdict


class Race(NamedTuple):
    name: str
    ours: float
    theirs: float


def each(figures: Figures) -> Iterator[Race]:
    times = zip(figures.answers, figures.seconds[::2], figures.seconds[1::2], strict=True)
    return (Race(*race) for race in times)


def mean(work: str, races: Sequence[Race], most: float) -> Row:
    ratio = geometric_mean(race.ours / race.theirs for race in races)
    return Row(
        f"{work}, geometric mean", "", "", digits(ratio), f"≤ {most:g}", verdict(ratio <= most)
    )
