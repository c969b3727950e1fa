"""A group of rows that is run as one."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from .programs import Programs
from .table import Row

Rows = Iterator[Row]


@dataclass(frozen=True)
class Benchmark:
    """Rows that come from the same runs. Any word of `name` selects them."""

    name: str
    rows: Callable[[Programs], Rows]
