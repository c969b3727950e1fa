"""The package's plain values: exceptions, enums and records. Pickles hold the enums' numbers."""

from __future__ import annotations

import enum
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

if TYPE_CHECKING:
    from ._native import Context, ContextVariable, Expr, Head, Substitution, Term, Variable

Position: TypeAlias = int | Sequence[int]
"""A preorder index, or the path of the arguments to take from the root. Both count from 0."""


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


class Spelling(enum.Enum):
    """How a symbol is written, which is part of what it is: `1`, `'1'` and `"1"` differ."""

    NATURAL = 0
    QUOTED = 1
    DISTINCT = 2


class Form(enum.Enum):
    """The form of a rule."""

    VARIABLE = 0
    APPLICATION = 1
    PLUG = 2
    HOLE = 3
    CONTEXT_VARIABLE = 4
    LAYER = 5
    COMPOSE = 6
    POWER = 7


class Comparison(enum.Enum):
    """How the left one of two stands to the right one."""

    LESS = 0
    EQUAL = 1
    GREATER = 2
    INCOMPARABLE = 3


class PathEnd(enum.Enum):
    """Where a path ends. No instance of the term has a position that is NOWHERE."""

    AT_SYMBOL = 0
    AT_VARIABLE = 1
    BELOW_VARIABLE = 2
    NOWHERE = 3


class QueryKind(enum.Enum):
    UNIFY = 0
    MATCH = 1
    COUNT = 2
    EQUAL = 3
    KBO = 4
    LPO = 5
    VARIANT = 6
    GENERALIZE = 7
    NORMALIZE = 8
    JOIN = 9
    FIND = 10


class Rule(NamedTuple):
    """How a term or context is stored. Only a power has an exponent."""

    form: Form
    head: Head | None
    children: tuple[Expr, ...]
    exponent: int | None


class Dag(NamedTuple):
    """Nodes of a head and the numbers of earlier nodes, and the node of each exported term."""

    nodes: tuple[tuple[Head, tuple[int, ...]], ...]
    roots: tuple[int, ...]


class Statistics(NamedTuple):
    """How much a grammar holds, garbage included."""

    rules: int
    symbols: int
    bytes: int


class Binding(NamedTuple):
    """A binding as it was made: a unifier's value may hold variables that are bound too."""

    variable: Variable | ContextVariable
    bank: int
    value: Expr
    value_bank: int


class Negated(NamedTuple):
    """A negative literal. A positive one is a bare term."""

    atom: Term


class Generalization(NamedTuple):
    """A term, and the matches that turn it into each of the two that it generalises."""

    term: Term
    to_left: Substitution
    to_right: Substitution


class Step(NamedTuple):
    """The whole term after one step, the label of the rule, and the preorder index of the redex."""

    result: Term
    label: Any
    position: int


class Query(NamedTuple):
    """The sides of the equations are terms, but `EQUAL` may also have pairs of contexts.

    The kinds from `KBO` to `JOIN` have one pair, and `NORMALIZE` has its term as both sides.
    A query with constraints or a mark has a `Search` in the place of its equations.
    """

    kind: QueryKind
    line: int
    equations: tuple[tuple[Any, Any], ...] | Any


class Rewrite(NamedTuple):
    """The setting `rewrite left -> right`, or `rewrite left = right`."""

    left: Term
    right: Term
    is_equation: bool


@dataclass(frozen=True)
class Contexts:
    """The set of all contexts `c` with `c(subterm) == term`."""

    term: Term
    subterm: Term


@dataclass(frozen=True)
class SolvedForm:
    """A set of `count` solutions: every way to give each variable one of its values."""

    values: Mapping[Variable | ContextVariable, Term | Context | Contexts]
    count: int
