"""What a grammar is besides its terms: its limits, its memory and its identity in pickles."""

from __future__ import annotations

import math
import os
import threading
import weakref
from typing import Any, NamedTuple, NoReturn, TypeVar

from . import _c
from ._values import limit_or_none

S = TypeVar("S", bound="Session")

NANOSECONDS = 10**9
# Less garbage than this is not worth a collection.
SPARE_RULES = 20_000
# The least time between two reports of progress.
WAIT_SECONDS = 0.1

_LIVING: weakref.WeakValueDictionary[bytes, Session] = weakref.WeakValueDictionary()
_RESTORING = threading.RLock()


class Statistics(NamedTuple):
    """How much a grammar holds, garbage included."""

    rules: int
    symbols: int
    bytes: int


class Session(_c.Session):
    __slots__ = ("__weakref__", "_identity")

    def __init__(
        self,
        *,
        step_limit: int | None = None,
        time_limit: float | None = None,
        memory_limit: int | None = None,
    ) -> None:
        self.step_limit, self.time_limit, self.memory_limit = step_limit, time_limit, memory_limit
        self._spare_rules = SPARE_RULES
        # Drawn now, so that a forked process has the same.
        self._take_identity(os.urandom(16))

    @property
    def step_limit(self) -> int | None:
        """The most steps of each call. A step is about one visit to a rule."""
        return None if self._step_limit == _c.NO_LIMIT else self._step_limit

    @step_limit.setter
    def step_limit(self, steps: int | None) -> None:
        self._set_step_limit(limit_or_none(steps))

    @property
    def time_limit(self) -> float | None:
        """The most seconds of each call."""
        return None if self._time_limit == _c.NO_LIMIT else self._time_limit / NANOSECONDS

    @time_limit.setter
    def time_limit(self, seconds: float | None) -> None:
        limit = None if seconds is None or seconds == math.inf else round(seconds * NANOSECONDS)
        self._set_time_limit(limit_or_none(limit))

    @property
    def memory_limit(self) -> int | None:
        """The most bytes that the grammar, its objects and a running call hold together."""
        return None if self._memory_limit == _c.NO_LIMIT else self._memory_limit

    @memory_limit.setter
    def memory_limit(self, size: int | None) -> None:
        self._set_memory_limit(limit_or_none(size))

    def interrupt(self) -> None:
        """From any thread, ends the running call with InterruptError. Later calls run."""
        self._interrupt()

    def collect(self) -> int:
        """Reclaims garbage now, rather than when there is much. Returns the number of rules."""
        return self._collect()

    def statistics(self) -> Statistics:
        keys = (_c.STATISTIC_RULES, _c.STATISTIC_SYMBOLS, _c.STATISTIC_BYTES)
        return Statistics(*(_c.statistic(self, key) for key in keys))

    def __copy__(self) -> NoReturn:
        raise TypeError("cannot copy a Grammar: move terms to another with Grammar.write_rules")

    def __deepcopy__(self: S, memo: object) -> S:
        """Itself, since the copies of its terms and substitutions stay in it."""
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        limits = (self.step_limit, self.time_limit, self.memory_limit)
        return self._restore, (self._identity, *limits)

    @classmethod
    def _restore(
        cls, identity: bytes, steps: int | None, seconds: float | None, size: int | None
    ) -> Session:
        """The grammar that was pickled, if it lives in this process, or else one for its place."""
        with _RESTORING:
            session = _LIVING.get(identity)
            if session is None:
                session = cls.__new__(cls)
                Session.__init__(session, step_limit=steps, time_limit=seconds, memory_limit=size)
                del _LIVING[session._identity]
                session._take_identity(identity)
            return session

    def _take_identity(self, identity: bytes) -> None:
        self._identity = identity
        _LIVING[identity] = self
