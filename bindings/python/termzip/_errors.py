"""An exception for each way in which a call can fail."""

from . import _c


class Error(Exception):
    """A call failed, and changed nothing."""


class LimitError(Error):
    """A call was stopped. Its answer is unknown, and the same call may succeed later."""


class StepLimitError(LimitError):
    """The call used up `Grammar.step_limit`."""


class TimeLimitError(LimitError, TimeoutError):
    """The call used up `Grammar.time_limit`."""


class MemoryLimitError(LimitError, MemoryError):
    """The call would pass `Grammar.memory_limit`, or the system refused an allocation."""


class InterruptError(LimitError):
    """`Grammar.interrupt` stopped the call."""


class ArgumentError(Error, ValueError):
    """An argument makes no sense, such as a term of another grammar."""


class NotFirstOrderError(ArgumentError):
    """A first-order solver met a context variable that it would have to bind."""


class KindError(Error, TypeError):
    """A context stands for a term or the like, or a symbol got the wrong number of arguments."""


class RangeError(Error, IndexError):
    """A path, index, depth or mark lies outside what it refers to."""


class TooLargeError(Error, ValueError):
    """An input is past the library's bounds, or a result past the limit that the call was given."""


class LoopError(Error):
    """Rewriting came back to a term, so there is no normal form to reach."""


class ParseError(Error, ValueError):
    """Text is not in the problem syntax. The message starts with `LINE:COLUMN: `."""

    line: int
    """From 1."""
    column: int
    """In code points, from 1."""


BY_STATUS: dict[int, type[Error]] = {
    _c.STEP_LIMIT: StepLimitError,
    _c.TIME_LIMIT: TimeLimitError,
    _c.MEMORY_LIMIT: MemoryLimitError,
    _c.OUT_OF_MEMORY: MemoryLimitError,
    _c.INTERRUPTED: InterruptError,
    _c.BAD_HANDLE: ArgumentError,
    _c.NOT_FIRST_ORDER: NotFirstOrderError,
    _c.MIXED_SUBSTITUTION: ArgumentError,
    _c.INVALID_ARGUMENT: ArgumentError,
    _c.NAME_CLASH: ArgumentError,
    _c.BAD_UTF8: ArgumentError,
    _c.WRONG_KIND: KindError,
    _c.WRONG_ARITY: KindError,
    _c.OUT_OF_RANGE: RangeError,
    _c.TOO_LARGE: TooLargeError,
    _c.OVERFLOW: TooLargeError,
    _c.SYNTAX_ERROR: ParseError,
    _c.LOOP: LoopError,
}


def make_error(status: int, message: str, line: int, column: int) -> Error:
    error = BY_STATUS.get(status, Error)(message)
    if isinstance(error, ParseError):
        error.line, error.column = line, column
    return error


_c.register("error", make_error)
