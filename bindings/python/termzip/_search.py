"""Iterators over the library's lazy searches, which lose no answer to an exception.

They are no generators, because a generator could not go on after one.
"""

from __future__ import annotations

import abc
import itertools
import threading
from collections.abc import Iterator
from typing import Any, TypeVar

T = TypeVar("T")


class Search(Iterator[T]):
    def __init__(self, lock: threading.RLock | None = None) -> None:
        self._lock = lock or threading.RLock()
        # The result of a step that has not been given yet.
        self._results: list[Any] = []

    def __next__(self) -> T:
        with self._lock:
            if self._results and self._is_stale(self._results[0]):
                del self._results[0]
            if not self._results:
                function, *arguments = self._step()
                # No bytecode runs between the step and storing its result, so Ctrl-C cannot come.
                self._results.extend(itertools.starmap(function, [arguments]))
            answer = self._read(self._results[0])
            if answer is None:
                raise StopIteration
            del self._results[0]
            return answer

    def _is_stale(self, result: Any) -> bool:
        """Whether a result that an exception has held up is no answer any more."""
        return False

    @abc.abstractmethod
    def _step(self) -> tuple[Any, ...]:
        """The function of the extension that finds the next answer, and its arguments."""

    @abc.abstractmethod
    def _read(self, result: Any) -> T | None:
        """The answer that a step has found, or None at the end."""
