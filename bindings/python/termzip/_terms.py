"""Symbols, terms and contexts: immutable, and compared by value."""

from __future__ import annotations

import enum
import operator
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, TypeAlias, TypeVar, overload

from . import _c
from ._errors import KindError, RangeError, TooLargeError
from ._values import digits, from_digits, limit_or_none, stands_for

if TYPE_CHECKING:
    from ._grammar import Grammar

Position: TypeAlias = int | Sequence[int]
"""A preorder index, or the path of the arguments to take from the root. Both count from 0."""

H = TypeVar("H", bound="Handle")
E = TypeVar("E", bound="Expr")
E_co = TypeVar("E_co", bound="Expr", covariant=True)

PLAIN_TEXT_BYTES = 1000
REPR_BYTES = 80


class Spelling(enum.Enum):
    """How a symbol is written, which is part of what it is: `1`, `'1'` and `"1"` differ."""

    NATURAL = _c.SPELLING_NATURAL
    QUOTED = _c.SPELLING_QUOTED
    DISTINCT = _c.SPELLING_DISTINCT


class Form(enum.Enum):
    """The form of a rule."""

    VARIABLE = _c.FORM_VARIABLE
    APPLICATION = _c.FORM_APPLICATION
    PLUG = _c.FORM_PLUG
    HOLE = _c.FORM_HOLE
    CONTEXT_VARIABLE = _c.FORM_CONTEXT_VARIABLE
    LAYER = _c.FORM_LAYER
    COMPOSE = _c.FORM_COMPOSE
    POWER = _c.FORM_POWER


class Comparison(enum.Enum):
    """How the left one of two stands to the right one."""

    LESS = _c.LESS
    EQUAL = _c.EQUAL
    GREATER = _c.GREATER
    INCOMPARABLE = _c.INCOMPARABLE


class PathEnd(enum.Enum):
    """Where a path ends. No instance of the term has a position that is NOWHERE."""

    AT_SYMBOL = _c.PATH_AT_SYMBOL
    AT_VARIABLE = _c.PATH_AT_VARIABLE
    BELOW_VARIABLE = _c.PATH_BELOW_VARIABLE
    NOWHERE = _c.PATH_NOWHERE


class Rule(NamedTuple):
    """How a term or context is stored. Only a power has an exponent."""

    form: Form
    head: Head | None
    children: tuple[Expr, ...]
    exponent: int | None


@stands_for("banked")
@dataclass(frozen=True, init=False, eq=False)
class Banked(_c.Banked, Generic[E_co]):
    """A term or context whose variables lie in a bank. Different banks share no variable."""

    expr: E_co
    bank: int

    if TYPE_CHECKING:

        def __init__(self, expr: E_co, bank: int) -> None: ...

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.expr, self.bank)


class Handle(_c.Handle):
    __slots__ = ()

    def __copy__(self: H) -> H:
        return self

    def __deepcopy__(self: H, memo: object) -> H:
        return self


class Head(Handle):
    """What stands at a position: a symbol, a variable or a context variable."""

    __slots__ = ()

    @property
    def name(self) -> str:
        """Without quotes."""
        return _c.name(self.grammar, self)

    @property
    def arity(self) -> int:
        """0 for a variable, and 1 for a context variable."""
        return _c.arity(self.grammar, self)


@stands_for("symbol")
class Symbol(Head, _c.Symbol):
    """A function symbol. Call it on terms for a term, or with one context for a context."""

    __slots__ = ()

    @property
    def spelling(self) -> Spelling:
        return Spelling(_c.spelling_of(self.grammar, self))

    if TYPE_CHECKING:

        @overload
        def __call__(self, *arguments: Term) -> Term: ...  # type: ignore[overload-overlap]
        @overload
        def __call__(self, *arguments: Term | Context) -> Context: ...
        def __call__(self, *arguments: Expr) -> Expr: ...

    def __pow__(self, exponent: int) -> Context:
        """`s([.])` composed with itself, for a symbol `s` of one argument."""
        return self(self.grammar.hole) ** exponent

    def __repr__(self) -> str:
        return f"<Symbol {self.name}/{self.arity}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return self.grammar.symbol, (self.name, self.arity, self.spelling)


class Expr(Handle):
    """A term or a context. No operation expands it, and `==` ignores how it is stored."""

    __slots__ = ()

    def __str__(self) -> str:
        """Text that `Grammar.term` or `Grammar.context` reads back. A long one uses rules."""
        text = self.expanded(PLAIN_TEXT_BYTES)
        return _c.write(self.grammar, self) if text.endswith("...") else text

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.expanded(REPR_BYTES)}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return load_expr, (self.grammar, _c.write(self.grammar, self))

    def in_bank(self: E, bank: int) -> Banked[E]:
        """Renames it apart from those of other banks. Without this, it is in bank 0."""
        return Banked(self, bank)

    def expanded(self, max_bytes: int | None) -> str:
        """Written out in full, but cut with `...` after `max_bytes`. None is for small terms."""
        return _c.write_expanded(self.grammar, self, limit_or_none(max_bytes))

    @property
    def size(self) -> int:
        """The number of symbols and variables. A hole counts as one."""
        return from_digits(_c.size(self.grammar, self))

    @property
    def height(self) -> int:
        """The length of the longest path down from the root."""
        return from_digits(_c.height(self.grammar, self))

    @property
    def is_ground(self) -> bool:
        """Whether it has no variable of either kind."""
        return _c.is_ground(self.grammar, self)

    @property
    def variables(self) -> tuple[Head, ...]:
        """The distinct variables of either kind, in the order in which they first occur."""
        return _c.variables(self.grammar, self)

    @property
    def rule_count(self) -> int:
        """The number of rules in which it is stored."""
        return _c.rules_and_depth(self.grammar, self)[0]

    @property
    def rule_depth(self) -> int:
        """The longest chain of its rules in which each uses the next."""
        return _c.rules_and_depth(self.grammar, self)[1]

    @property
    def rule(self) -> Rule:
        form, head, children = _c.rule(self.grammar, self)
        exponent = from_digits(_c.exponent(self.grammar, self)) if form == _c.FORM_POWER else None
        return Rule(Form(form), head, children, exponent)

    def compare_size(self, other: Expr) -> Comparison:
        """Compares two sizes without converting them, however large they are."""
        return Comparison(_c.compare_sizes(self.grammar, self, other))

    def __contains__(self, head: Head) -> bool:
        """Whether a symbol or variable occurs in it."""
        return _c.occurs(self.grammar, head, self)

    def count(self, head: Head) -> int:
        """How often a symbol or variable occurs in it."""
        return from_digits(_c.occurrences(self.grammar, head, self))

    def weighted_size(self, weights: Mapping[H, int], default: int = 1) -> int:
        """The sum of the weights of all occurrences. A hole weighs nothing."""
        table = {}
        for head, weight in weights.items():
            # This refuses what is no head of this grammar.
            _c.arity(self.grammar, head)
            table[head._raw] = checked_weight(weight)
        default = checked_weight(default)
        size = _c.weighted_size(self.grammar, self, lambda raw: table.get(raw, default))
        return from_digits(size)


@stands_for("term")
class Term(Expr):
    """A term. `term[position]` is a subterm."""

    __slots__ = ()
    # A term can have more subterms than any loop can visit.
    __iter__ = None

    @property
    def head(self) -> Head:
        """The symbol or variable at the root."""
        return _c.head_at_path(self.grammar, self, ())

    @property
    def arguments(self) -> tuple[Term, ...]:
        return _c.root(self.grammar, self)[1]

    @property
    def is_plain(self) -> bool:
        """Whether it is stored without contexts."""
        return _c.is_plain(self.grammar, self)

    def __getitem__(self, position: Position) -> Term:
        if isinstance(position, Sequence):
            return _c.subterm_at_path(self.grammar, self, position)
        return _c.subterm_at_index(self.grammar, self, digits(position, "an index"))

    def head_at(self, position: Position) -> Head:
        if isinstance(position, Sequence):
            return _c.head_at_path(self.grammar, self, position)
        return _c.head_at_index(self.grammar, self, digits(position, "an index"))

    def follow(self, path: Sequence[int]) -> tuple[Head, PathEnd]:
        """The head at which or below which a path ends. Leaving the term is no error."""
        head, end = _c.follow_path(self.grammar, self, path)
        return head, PathEnd(end)

    def replace(self, position: Position, replacement: Term) -> Term:
        """The term with `replacement` in the place of a subterm."""
        if isinstance(position, Sequence):
            return _c.replace_at_path(self.grammar, self, position, replacement)
        return _c.replace_at_index(self.grammar, self, digits(position, "an index"), replacement)

    def context_at(self, position: Position) -> Context:
        """The term with a hole in the place of a subterm."""
        if isinstance(position, Sequence):
            return _c.context_at_path(self.grammar, self, position)
        return _c.context_at_index(self.grammar, self, digits(position, "an index"))

    def index_of(self, path: Sequence[int]) -> int:
        """The preorder index of a path."""
        return from_digits(_c.path_to_index(self.grammar, self, path))

    def path_of(self, index: int, limit: int = 10_000_000) -> tuple[int, ...]:
        """The path of a preorder index, of up to `limit` steps.

        `context_at(index).hole_path` is the same, compressed.
        """
        if self.depth_of(index) > limit:
            raise TooLargeError(f"the path has over {limit} steps")
        return _c.index_to_path(self.grammar, self, digits(index, "an index"))

    def depth_of(self, index: int) -> int:
        """The length of the path of a preorder index."""
        return from_digits(_c.depth_at_index(self.grammar, self, digits(index, "an index")))

    def has_at(self, position: Position, subterm: Term) -> bool:
        """Whether `subterm` stands at a position."""
        if isinstance(position, Sequence):
            return _c.occurs_at_path(self.grammar, subterm, self, position)
        return _c.occurs_at_index(self.grammar, subterm, self, digits(position, "an index"))

    def first_difference(self, other: Term) -> int | None:
        """The first preorder index at which two terms differ; None if they are equal."""
        differ, index = _c.first_difference(self.grammar, self, other)
        return from_digits(index) if differ else None

    def is_variant(self, other: Term) -> bool:
        """Whether two terms differ only by a one-to-one renaming of their variables."""
        return _c.is_variant(self.grammar, self, other)

    def joint_context(self, other: Term, depth: int) -> Context | None:
        """The context with its hole at `depth` around all the differences of two unequal terms."""
        return _c.joint_context(self.grammar, self, other, digits(depth, "a depth"))

    def compress(self) -> Term:
        """An equal term in which repeated contexts are shared."""
        return _c.compress(self.grammar, self)

    def minimal_dag(self, limit: int | None) -> Term:
        """An equal term stored without contexts. It may be huge, so `limit` bounds its nodes."""
        return _c.minimal_dag(self.grammar, self, limit_or_none(limit))


@stands_for("context")
class Context(Expr):
    """A term with one hole. Call it to fill the hole; `context ** n` repeats it."""

    __slots__ = ()

    @overload
    def __call__(self, filler: Term) -> Term: ...
    @overload
    def __call__(self, filler: Context) -> Context: ...
    def __call__(self, filler: Expr) -> Expr:
        return (_c.compose if isinstance(filler, Context) else _c.plug)(self.grammar, self, filler)

    def __pow__(self, exponent: int) -> Context:
        return _c.power(self.grammar, self, digits(exponent, "an exponent"))

    @property
    def hole_depth(self) -> int:
        return from_digits(_c.hole_depth(self.grammar, self))

    @property
    def hole_path(self) -> Context:
        """The path to the hole, compressed: that of `f(a,g([.]))` is `1(0([.]))`."""
        return _c.hole_path(self.grammar, self)

    def prefix(self, depth: int) -> Context:
        """The context with its hole moved up to `depth`."""
        return _c.prefix(self.grammar, self, digits(depth, "a depth"))

    def suffix(self, depth: int) -> Context:
        """What `prefix` leaves out at the same depth."""
        return _c.suffix(self.grammar, self, digits(depth, "a depth"))


class Unknown(Expr):
    """What the two kinds of variable share."""

    __slots__ = ()

    @property
    def number(self) -> int | None:
        """n if the name is `_n`."""
        is_numbered, number = _c.variable_number(self.grammar, self)
        return number if is_numbered else None


@stands_for("variable")
class Variable(Unknown, Term, Head):
    """A first-order variable."""

    __slots__ = ()


@stands_for("context_variable")
class ContextVariable(Unknown, Context, Head):
    """A variable that stands for a context."""

    __slots__ = ()


def load_expr(grammar: Grammar, text: str) -> Expr:
    """Pickles name this function."""
    return _c.parse_expr(grammar, text)


def of_kind(kind: type[E], expr: Expr) -> E:
    if not isinstance(expr, kind):
        raise KindError(f"expected a {kind.__name__}, not a {type(expr).__name__}")
    return expr


def checked_weight(weight: int) -> int:
    if not 0 <= operator.index(weight) < 2**64:
        raise RangeError("a weight must be at least 0 and less than 2**64")
    return weight
