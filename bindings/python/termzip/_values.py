"""Python's values as the extension's arguments, and its results as Python's values."""

import operator
from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import NoReturn, TypeVar

from . import _c
from ._errors import RangeError

T = TypeVar("T")
U = TypeVar("U")
C = TypeVar("C", bound=type)

# `str` and `int` may refuse longer numbers, which Decimal converts.
SHORT_DIGITS = 600
SHORT_BITS = 3 * SHORT_DIGITS


def stands_for(name: str) -> Callable[[C], C]:
    """Has the extension make this class for a kind of handle, or for the type `termzip_name`."""

    def register(made: C) -> C:
        _c.register(name, made)
        return made

    return register


class Object(_c.Object):
    """An object of the library, which lives in one grammar."""

    __slots__ = ()

    def __reduce__(self) -> NoReturn:
        raise TypeError(f"cannot pickle or copy {type(self).__name__} objects")


def limit_or_none(limit: int | None) -> int:
    return _c.NO_LIMIT if limit is None else min(limit, _c.NO_LIMIT)


def digits(number: int, what: str) -> str:
    number = operator.index(number)
    if number < 0:
        raise RangeError(f"{what} must not be negative")
    return str(number if number.bit_length() <= SHORT_BITS else Decimal(number))


def from_digits(decimal: str) -> int:
    return int(decimal if len(decimal) <= SHORT_DIGITS else Decimal(decimal))


def sides(pairs: Iterable[tuple[T, U]]) -> tuple[list[T], list[U]]:
    listed = list(pairs)
    return [left for left, _ in listed], [right for _, right in listed]
