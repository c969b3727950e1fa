"""Python's values as C arguments, and C's results as Python's values."""

import operator
from collections.abc import Iterable
from ctypes import Array, c_size_t, c_void_p, sizeof, string_at
from decimal import Decimal
from typing import TypeVar

from . import _c
from ._errors import RangeError
from ._library import Function

T = TypeVar("T")

SIZE_BITS = 8 * sizeof(c_size_t)


class Owned(c_void_p):
    """A pointer that C fills in and Python frees, so that no exception in between leaks it."""

    def __init__(self, free: Function) -> None:
        self._free = free

    def __del__(self) -> None:
        # Other finalizers of the same cycle may yet use it: C refuses NULL.
        address, self.value = self.value, None
        if address:
            self._free(address)

    def decode(self, length: c_size_t) -> str:
        return string_at(self, length.value).decode()


def checked(kind: type[T], value: object) -> T:
    if not isinstance(value, kind):
        raise TypeError(f"expected {kind.__name__}, not {type(value).__name__}")
    return value


def unsigned(number: int, what: str, bits: int = SIZE_BITS) -> int:
    """Checks what ctypes would silently wrap around."""
    number = operator.index(number)
    if not 0 <= number < 1 << bits:
        raise RangeError(f"{what} must be at least 0 and less than 2**{bits}")
    return number


def limit_or_none(limit: int | None) -> int:
    if limit is None:
        return _c.NO_LIMIT
    return unsigned(min(limit, _c.NO_LIMIT), "a limit", 64)


def text(string: str | bytes) -> tuple[bytes, int]:
    if not isinstance(string, str | bytes):
        raise TypeError(f"expected text, not {type(string).__name__}")
    # The library refuses a lone surrogate, and says where it is.
    encoded = string.encode(errors="surrogatepass") if isinstance(string, str) else string
    return encoded, len(encoded)


def digits(number: int, what: str) -> tuple[bytes, int]:
    number = operator.index(number)
    if number < 0:
        raise RangeError(f"{what} must not be negative")
    # Unlike `str` and `int`, Decimal converts any number of digits.
    return text(str(Decimal(number)))


def from_digits(decimal: str) -> int:
    return int(Decimal(decimal))


def sizes(numbers: Iterable[int], what: str) -> tuple["Array[c_size_t]", int]:
    checked = [unsigned(number, what) for number in numbers]
    return (c_size_t * len(checked))(*checked), len(checked)
