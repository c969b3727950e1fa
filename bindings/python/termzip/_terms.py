"""Symbols, terms and contexts: immutable, and compared by value."""

from __future__ import annotations

import enum
from collections.abc import Iterable, Mapping, Sequence
from ctypes import Array, c_bool, c_int, c_size_t, c_uint32, c_uint64
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeAlias, TypeVar, overload

from . import _c
from ._errors import KindError, TooLargeError
from ._library import Function
from ._session import Resident, Session
from ._values import Owned, digits, from_digits, limit_or_none, sizes, unsigned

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


class Rule(NamedTuple):
    """How a term or context is stored. Only a power has an exponent."""

    form: Form
    head: Head | None
    children: tuple[Expr, ...]
    exponent: int | None


@dataclass(frozen=True)
class Banked(Generic[E_co]):
    """A term or context whose variables lie in a bank. Different banks share no variable."""

    expr: E_co
    bank: int


class Handle(Resident):
    # ctypes passes `_as_parameter_` in the object's place.
    __slots__ = ("_as_parameter_",)
    _as_parameter_: int

    def __copy__(self: H) -> H:
        return self

    def __deepcopy__(self: H, memo: object) -> H:
        return self

    def _make(self, kind: type[H], function: Function, *arguments: object) -> H:
        return make(self._session, kind, function, self, *arguments)


class Head(Handle):
    """What stands at a position: a symbol, a variable or a context variable."""

    __slots__ = ()

    @property
    def name(self) -> str:
        """Without quotes."""
        return self._session.string(_c.name, self)

    @property
    def arity(self) -> int:
        """0 for a variable, and 1 for a context variable."""
        return self._session.integer(c_size_t, _c.arity, self)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Head):
            return NotImplemented
        return self._session is other._session and self._as_parameter_ == other._as_parameter_

    def __hash__(self) -> int:
        return hash(self._as_parameter_)


class Symbol(Head):
    """A function symbol. Call it on terms for a term, or with one context for a context."""

    __slots__ = ()

    @property
    def spelling(self) -> Spelling:
        return Spelling(self._session.integer(c_int, _c.spelling_of, self))

    @overload
    def __call__(self, *arguments: Term) -> Term: ...  # type: ignore[overload-overlap]
    @overload
    def __call__(self, *arguments: Term | Context) -> Context: ...
    def __call__(self, *arguments: Expr) -> Expr:
        has_hole = any(isinstance(argument, Context) for argument in arguments)
        return self._make(Expr, _c.make_context if has_hole else _c.make_term, *handles(arguments))

    def __pow__(self, exponent: int) -> Context:
        """`s([.])` composed with itself, for a symbol `s` of one argument."""
        return self(make(self._session, Context, _c.make_hole)) ** exponent

    def __repr__(self) -> str:
        return f"<Symbol {self.name}/{self.arity}>"


class Expr(Handle):
    """A term or a context. No operation expands it, and `==` ignores how it is stored."""

    __slots__ = ("_hash",)
    _hash: int | None

    def __del__(self) -> None:
        # An exception may have cut its making short.
        if hasattr(self, "_as_parameter_"):
            self._session.released.append(self._as_parameter_)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Expr):
            return NotImplemented
        if self._session is not other._session or isinstance(self, Term) != isinstance(other, Term):
            return False
        is_same_rule = self._as_parameter_ == other._as_parameter_
        return is_same_rule or self._session.flag(_c.equal, self, other)

    def __hash__(self) -> int:
        if self._hash is None:
            self._hash = hash(self._session.integer(c_uint64, _c.hash, self))
        return self._hash

    def __str__(self) -> str:
        """Text that `Grammar.term` or `Grammar.context` reads back. A long one uses rules."""
        text = self.expanded(PLAIN_TEXT_BYTES)
        return self._session.string(_c.write, self) if text.endswith("...") else text

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.expanded(REPR_BYTES)}>"

    def in_bank(self: E, bank: int) -> Banked[E]:
        """Renames it apart from those of other banks. Without this, it is in bank 0."""
        return Banked(self, bank)

    def expanded(self, max_bytes: int | None) -> str:
        """Written out in full, but cut with `...` after `max_bytes`. None is for small terms."""
        return self._session.string(_c.write_expanded, self, limit_or_none(max_bytes))

    @property
    def size(self) -> int:
        """The number of symbols and variables. A hole counts as one."""
        return self._session.natural(_c.size, self)

    @property
    def height(self) -> int:
        """The length of the longest path down from the root."""
        return self._session.natural(_c.height, self)

    @property
    def is_ground(self) -> bool:
        """Whether it has no variable of either kind."""
        return self._session.flag(_c.is_ground, self)

    @property
    def variables(self) -> tuple[Head, ...]:
        """The distinct variables of either kind, in the order in which they first occur."""
        return handle_array(self._session, Head, _c.variables, self)

    @property
    def rule_count(self) -> int:
        """The number of rules in which it is stored."""
        rules = c_size_t()
        self._session.call(_c.rules_and_depth, self, rules, c_size_t())
        return rules.value

    @property
    def rule_depth(self) -> int:
        """The longest chain of its rules in which each uses the next."""
        return self._session.integer(c_size_t, _c.rules_and_depth, self, c_size_t())

    @property
    def rule(self) -> Rule:
        session, form, head = self._session, c_int(), c_uint64()
        children = handle_array(session, Expr, _c.rule, self, form, head)
        is_power = form.value == _c.FORM_POWER
        return Rule(
            Form(form.value),
            wrap(session, Head, head.value) if head.value else None,
            children,
            session.natural(_c.exponent, self) if is_power else None,
        )

    def __contains__(self, head: Head) -> bool:
        """Whether a symbol or variable occurs in it."""
        return self._session.flag(_c.occurs, head, self)

    def count(self, head: Head) -> int:
        """How often a symbol or variable occurs in it."""
        return self._session.natural(_c.occurrences, head, self)

    def weighted_size(self, weights: Mapping[H, int], default: int = 1) -> int:
        """The sum of the weights of all occurrences. A hole weighs nothing."""
        default = unsigned(default, "a weight", 64)
        table = {}
        for head, weight in weights.items():
            self._session.integer(c_size_t, _c.arity, head)
            table[head._as_parameter_] = unsigned(weight, "a weight", 64)
        weigh = _c.weight_function(lambda _data, head, _kind, _word: table.get(head, default))
        size = self._session.string(_c.weighted_size, self, weigh, None, while_waiting=lambda: None)
        return from_digits(size)


class Term(Expr):
    """A term. `term[position]` is a subterm."""

    __slots__ = ()
    # A term can have more subterms than any loop can visit.
    __iter__ = None

    @property
    def head(self) -> Head:
        """The symbol or variable at the root."""
        return self.head_at(())

    @property
    def arguments(self) -> tuple[Term, ...]:
        return handle_array(self._session, Term, _c.root, self, c_uint64())

    @property
    def is_plain(self) -> bool:
        """Whether it is stored without contexts."""
        return self._session.flag(_c.is_plain, self)

    def __getitem__(self, position: Position) -> Term:
        return self._at(Term, _c.subterm_at_index, _c.subterm_at_path, position)

    def head_at(self, position: Position) -> Head:
        return self._at(Head, _c.head_at_index, _c.head_at_path, position)

    def replace(self, position: Position, replacement: Term) -> Term:
        """The term with `replacement` in the place of a subterm."""
        return self._at(Term, _c.replace_at_index, _c.replace_at_path, position, replacement)

    def context_at(self, position: Position) -> Context:
        """The term with a hole in the place of a subterm."""
        return self._at(Context, _c.context_at_index, _c.context_at_path, position)

    def index_of(self, path: Sequence[int]) -> int:
        """The preorder index of a path."""
        return self._session.natural(_c.path_to_index, self, *sizes(path, "a step"))

    def path_of(self, index: int, limit: int = 10_000_000) -> tuple[int, ...]:
        """The path of a preorder index, of up to `limit` steps.

        `context_at(index).hole_path` is the same, compressed.
        """
        if self.depth_of(index) > limit:
            raise TooLargeError(f"the path has over {limit} steps")
        number = digits(index, "an index")
        return self._session.array(c_size_t, tuple, _c.index_to_path, self, *number)

    def depth_of(self, index: int) -> int:
        """The length of the path of a preorder index."""
        return self._session.natural(_c.depth_at_index, self, *digits(index, "an index"))

    def has_at(self, position: Position, subterm: Term) -> bool:
        """Whether `subterm` stands at a position."""
        if isinstance(position, Sequence):
            return self._session.flag(_c.occurs_at_path, subterm, self, *sizes(position, "a step"))
        return self._session.flag(_c.occurs_at_index, subterm, self, *digits(position, "an index"))

    def first_difference(self, other: Term) -> int | None:
        """The first preorder index at which two terms differ; None if they are equal."""
        differ, index, length = c_bool(), Owned(_c.string_free), c_size_t()
        self._session.call(_c.first_difference, self, other, differ, index, length)
        return from_digits(index.decode(length)) if differ else None

    def joint_context(self, other: Term, depth: int) -> Context | None:
        """The context with its hole at `depth` around all the differences of two unequal terms."""
        number = digits(depth, "a depth")
        return find(self._session, Context, _c.joint_context, self, other, *number)

    def compress(self) -> Term:
        """An equal term in which repeated contexts are shared."""
        return self._make(Term, _c.compress)

    def minimal_dag(self, limit: int | None) -> Term:
        """An equal term stored without contexts. It may be huge, so `limit` bounds its nodes."""
        return self._make(Term, _c.minimal_dag, limit_or_none(limit))

    def _at(
        self, kind: type[H], at_index: Function, at_path: Function, position: Position, *more: Term
    ) -> H:
        if isinstance(position, Sequence):
            return self._make(kind, at_path, *sizes(position, "a step"), *more)
        return self._make(kind, at_index, *digits(position, "an index"), *more)


class Context(Expr):
    """A term with one hole. Call it to fill the hole; `context ** n` repeats it."""

    __slots__ = ()

    @overload
    def __call__(self, filler: Term) -> Term: ...
    @overload
    def __call__(self, filler: Context) -> Context: ...
    def __call__(self, filler: Expr) -> Expr:
        return self._make(Expr, _c.compose if isinstance(filler, Context) else _c.plug, filler)

    def __pow__(self, exponent: int) -> Context:
        return self._make(Context, _c.power, *digits(exponent, "an exponent"))

    @property
    def hole_depth(self) -> int:
        return self._session.natural(_c.hole_depth, self)

    @property
    def hole_path(self) -> Context:
        """The path to the hole, compressed: that of `f(a,g([.]))` is `1(0([.]))`."""
        return self._make(Context, _c.hole_path)

    def prefix(self, depth: int) -> Context:
        """The context with its hole moved up to `depth`."""
        return self._make(Context, _c.prefix, *digits(depth, "a depth"))

    def suffix(self, depth: int) -> Context:
        """What `prefix` leaves out at the same depth."""
        return self._make(Context, _c.suffix, *digits(depth, "a depth"))


class Unknown(Expr):
    """What the two kinds of variable share."""

    __slots__ = ()

    @property
    def number(self) -> int | None:
        """n if the name is `_n`."""
        is_numbered, number = c_bool(), c_uint32()
        self._session.call(_c.variable_number, self, is_numbered, number)
        return number.value if is_numbered else None


class Variable(Unknown, Term, Head):
    """A first-order variable."""

    __slots__ = ()


class ContextVariable(Unknown, Context, Head):
    """A variable that stands for a context."""

    __slots__ = ()


CLASSES: dict[int, type[Handle]] = {
    _c.KIND_SYMBOL: Symbol,
    _c.KIND_VARIABLE: Variable,
    _c.KIND_TERM: Term,
    _c.KIND_CONTEXT_VARIABLE: ContextVariable,
    _c.KIND_CONTEXT: Context,
}


def wrap(session: Session, kind: type[H], handle: int) -> H:
    """The object for a handle that is live: fresh from a call, or held by something else."""
    found = object.__new__(CLASSES[session.integer(c_int, _c.kind_of, handle)])
    if not isinstance(found, kind):
        raise KindError(f"expected a {kind.__name__}, not a {type(found).__name__}")
    found._session = session
    if isinstance(found, Expr):
        found._hash = None
        session.call(_c.retain, handle)
    found._as_parameter_ = handle
    return found


def make(session: Session, kind: type[H], function: Function, *arguments: object) -> H:
    """Calls a function that ends in a handle."""
    result = c_uint64()
    return session.ask(lambda: wrap(session, kind, result.value), function, *arguments, result)


def find(session: Session, kind: type[H], function: Function, *arguments: object) -> H | None:
    """`make` for a function that may find nothing."""
    result = c_uint64()

    def read() -> H | None:
        return wrap(session, kind, result.value) if result.value else None

    return session.ask(read, function, *arguments, result)


def wrap_all(session: Session, kind: type[H], found: Iterable[int]) -> tuple[H, ...]:
    return tuple(wrap(session, kind, handle) for handle in found)


def handle_array(
    session: Session, kind: type[H], function: Function, *arguments: object
) -> tuple[H, ...]:
    return session.array(
        c_uint64, lambda found: wrap_all(session, kind, found), function, *arguments
    )


def handles(items: Iterable[Handle]) -> tuple[Array[c_uint64], int]:
    """A C array, which keeps the items alive."""
    kept = tuple(items)
    for item in kept:
        if not isinstance(item, Handle):
            raise TypeError(f"expected a term or context, not {type(item).__name__}")
    array: Any = (c_uint64 * len(kept))(*(item._as_parameter_ for item in kept))
    array.kept = kept
    return array, len(kept)
