"""One C grammar, and the only way to call it.

Threads: a lock admits one call at a time.

Memory: a finalizer may run on any thread and in the middle of a call, so it only queues its
handle. The next call releases the queue, and collects if the grammar has doubled.

Ctrl-C: Python runs signal handlers only between C calls. So a call first gets a short time limit.
If that is not enough it has changed nothing, and starts again on a helper thread while the caller
waits where signals reach it. Short calls pay for no thread, and no handler is replaced.
"""

import ctypes
import threading
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from ctypes import c_size_t, c_uint64
from typing import Any, NoReturn, TypeVar

from . import _c
from ._errors import BY_STATUS, Error, MemoryLimitError, ParseError
from ._library import Function
from ._values import Owned, from_digits

T = TypeVar("T")
R = TypeVar("R", bound="Resident")

SHORT_CALL_NANOSECONDS = 20_000_000
WAIT_SECONDS = 0.1
# Less garbage than this is not worth a collection.
SPARE_RULES = 20_000


def _nothing() -> None:
    pass


class Session:
    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.released: deque[int] = deque()
        self.step_limit = self.time_limit = self.memory_limit = _c.NO_LIMIT
        self._grammar = Owned(_c.grammar_free)
        self._token = Owned(_c.interrupt_free)
        self._is_tripped = False
        self._is_in_call = False
        self._helper: threading.Thread | None = None
        self._collect_at = SPARE_RULES
        if _c.grammar_new(self._grammar) or _c.interrupt_new(self._token):
            raise MemoryLimitError("there is no memory for a grammar")
        self.call(_c.set_interrupt, self._token)

    def apply_limits(self) -> None:
        with self.lock:
            self.call(_c.set_step_limit, self.step_limit)
            self.call(_c.set_time_limit, min(self.time_limit, SHORT_CALL_NANOSECONDS))
            self.call(_c.set_memory_limit, self.memory_limit)

    def interrupt(self) -> None:
        try:
            _c.interrupt_trip(self._token)
        finally:
            self._is_tripped = True

    def call(self, function: Function, *arguments: object) -> None:
        self.ask(_nothing, function, *arguments)

    def ask(
        self,
        read: Callable[[], T],
        function: Function,
        *arguments: object,
        while_waiting: Callable[[], None] | None = None,
    ) -> T:
        """Calls a C function. Then `read` takes its results, before any collection can.

        With `while_waiting`, the call goes straight to the helper thread. A callback needs that:
        on the main thread, ctypes would swallow a KeyboardInterrupt inside it.
        """
        if self._helper is not None and self._helper is threading.current_thread():
            self._refuse()
        with self.lock:
            if self._helper is not None:
                self._refuse()
            is_nested = self._is_in_call
            try:
                self._is_in_call = True
                if not is_nested:
                    self._tidy()
                status = self._run(function, arguments, while_waiting)
                is_full = status in (_c.MEMORY_LIMIT, _c.OUT_OF_MEMORY)
                if is_full and not is_nested and self._reclaim():
                    status = self._run(function, arguments, while_waiting)
                if status not in (_c.OK, _c.BUFFER_TOO_SMALL):
                    raise self._error(status)
                return read()
            finally:
                self._is_in_call = is_nested

    def flag(self, function: Function, *arguments: object) -> bool:
        return bool(self.integer(ctypes.c_bool, function, *arguments))

    def integer(self, ctype: Any, function: Function, *arguments: object) -> int:
        result = ctype()
        self.call(function, *arguments, result)
        return int(result.value)

    def new(self, free: Function, function: Function, *arguments: object) -> Owned:
        result = Owned(free)
        self.call(function, *arguments, result)
        return result

    def string(
        self,
        function: Function,
        *arguments: object,
        while_waiting: Callable[[], None] | None = None,
    ) -> str:
        result, length = Owned(_c.string_free), c_size_t()
        self.ask(_nothing, function, *arguments, result, length, while_waiting=while_waiting)
        return result.decode(length)

    def natural(self, function: Function, *arguments: object) -> int:
        return from_digits(self.string(function, *arguments))

    def array(
        self, ctype: Any, read: Callable[[list[int]], T], function: Function, *arguments: object
    ) -> T:
        """Calls a function that ends in `array, capacity, count`, with room enough."""
        count = c_size_t(8)
        results: list[T] = []

        def read_if_complete() -> None:
            if count.value <= len(items):
                results.append(read(items[: count.value]))

        while not results:
            items = (ctype * count.value)()
            self.ask(read_if_complete, function, *arguments, items, len(items), count)
        return results[0]

    def collect(self) -> int:
        with self.lock:
            # Inside another call, as in a signal handler, results may not be retained yet.
            if self._is_in_call:
                return 0
            before = self._rules()
            # Any call releases the queue first.
            self.ask(self._reclaim, _c.make_hole, c_uint64())
            return before - self._rules()

    def _tidy(self) -> None:
        if self._is_tripped:
            self._is_tripped = False
            _c.interrupt_clear(self._token)
        if self.released:
            while self.released:
                _c.release(self._grammar, self.released.popleft())
            if self._rules() >= self._collect_at:
                self._reclaim()

    def _reclaim(self) -> int:
        """Collects, and says how many rules went. The user's limits are not meant for this."""
        reclaimed = c_size_t()

        def collect() -> int:
            try:
                _c.set_step_limit(self._grammar, _c.NO_LIMIT)
                return int(_c.collect(self._grammar, reclaimed))
            finally:
                _c.set_step_limit(self._grammar, self.step_limit)

        self._run_aside(collect, _c.NO_LIMIT, _nothing)
        self._collect_at = 2 * self._rules() + SPARE_RULES
        return reclaimed.value

    def _rules(self) -> int:
        rules = c_uint64()
        _c.statistic(self._grammar, _c.STATISTIC_RULES, rules)
        return rules.value

    def _run(
        self,
        function: Function,
        arguments: tuple[object, ...],
        while_waiting: Callable[[], None] | None,
    ) -> int:
        time_left = self.time_limit
        if while_waiting is None:
            try:
                status: int = function(self._grammar, *arguments)
            except ctypes.ArgumentError:
                raise TypeError("expected a symbol, term or context of termzip") from None
            if status != _c.TIME_LIMIT or time_left <= SHORT_CALL_NANOSECONDS:
                return status
            if time_left != _c.NO_LIMIT:
                time_left -= SHORT_CALL_NANOSECONDS
        return self._run_aside(
            lambda: function(self._grammar, *arguments), time_left, while_waiting or _nothing
        )

    def _run_aside(
        self, work: Callable[[], int], time_limit: int, while_waiting: Callable[[], None]
    ) -> int:
        status, is_wanted = _c.INTERNAL_ERROR, True
        running, finished = threading.Lock(), threading.Lock()

        def run() -> None:
            nonlocal status
            with running:
                try:
                    if is_wanted:
                        status = self._with_time_limit(work, time_limit)
                finally:
                    finished.release()

        finished.acquire()
        try:
            self._helper = threading.Thread(target=run, name="termzip", daemon=True)
            try:
                self._helper.start()
            except RuntimeError as error:
                # Either a signal handler raised it, or there is no thread to be had, as at exit.
                if "new thread" not in str(error):
                    raise
                run()
            while not finished.acquire(timeout=WAIT_SECONDS):
                while_waiting()
        except BaseException:
            is_wanted = False
            # C must let go of the arguments first, however often Ctrl-C is pressed.
            while True:
                with suppress(BaseException):
                    self.interrupt()
                    with running:
                        break
            raise
        finally:
            self._helper = None
        return status

    def _with_time_limit(self, work: Callable[[], int], nanoseconds: int) -> int:
        try:
            _c.set_time_limit(self._grammar, nanoseconds)
            return work()
        finally:
            _c.set_time_limit(self._grammar, min(self.time_limit, SHORT_CALL_NANOSECONDS))

    def _error(self, status: int) -> Error:
        error = BY_STATUS.get(status, Error)(_c.error_message(self._grammar).decode())
        if isinstance(error, ParseError):
            error.line = _c.error_line(self._grammar)
            error.column = _c.error_column(self._grammar)
        return error

    @staticmethod
    def _refuse() -> NoReturn:
        raise RuntimeError("the grammar is in a call: its callbacks and handlers must not use it")


class Resident:
    """Something that lives in one grammar."""

    __slots__ = ("__weakref__", "_session")
    _session: Session

    def __init__(self) -> None:
        raise TypeError(f"a {type(self).__name__} comes from the methods of a Grammar")

    @classmethod
    def _of(cls: type[R], session: Session, **fields: object) -> R:
        made = object.__new__(cls)
        made._session = session
        for name, value in fields.items():
            setattr(made, name, value)
        return made

    def __reduce__(self) -> NoReturn:
        name = type(self).__name__
        raise TypeError(f"cannot pickle or copy a {name}: save terms with Grammar.write_rules")
