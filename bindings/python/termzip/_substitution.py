"""Substitutions: extending them by unifying and matching, reading them, and applying them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from ctypes import c_size_t, c_uint32, c_uint64
from typing import Any, NamedTuple, TypeAlias, overload

from . import _c
from ._errors import ArgumentError
from ._session import Resident, Session
from ._terms import (
    Banked,
    Context,
    ContextVariable,
    Expr,
    Term,
    Variable,
    handles,
    make,
    wrap,
    wrap_all,
)
from ._values import Owned, checked, text, unsigned

Side: TypeAlias = Term | Banked[Term]
Key: TypeAlias = Variable | ContextVariable | Banked[Any]


class Binding(NamedTuple):
    """A binding as it was made: a unifier's value may hold variables that are bound too."""

    variable: Variable | ContextVariable
    bank: int
    value: Expr
    value_bank: int


def split(side: Expr | Banked[Any]) -> tuple[Expr, int]:
    if isinstance(side, Banked):
        return checked(Expr, side.expr), unsigned(side.bank, "a bank", 32)
    return checked(Expr, side), 0


def banked_arrays(sides: Iterable[Side]) -> tuple[object, object, int]:
    pairs = [split(side) for side in sides]
    terms, count = handles(term for term, _ in pairs)
    return terms, (c_uint32 * count)(*(bank for _, bank in pairs)), count


def banked_equations(equations: Iterable[tuple[Side, Side]]) -> tuple[object, ...]:
    pairs = list(equations)
    lefts, left_banks, _ = banked_arrays(left for left, _ in pairs)
    return lefts, left_banks, *banked_arrays(right for _, right in pairs)


def plain_equations(equations: Iterable[tuple[Term, Term]]) -> tuple[object, ...]:
    pairs = list(equations)
    return handles(left for left, _ in pairs)[0], *handles(right for _, right in pairs)


class Renumbering(Resident):
    """Numbers unbound variables as `Substitution.apply` meets them, from call to call."""

    __slots__ = ("_as_parameter_",)

    def restart(self, first: int = 0) -> None:
        """Forgets all variables, and goes on with the number `first`."""
        self._session.call(_c.renumbering_restart, self, unsigned(first, "a number", 32))

    @property
    def next_number(self) -> int:
        return self._session.integer(c_uint32, _c.renumbering_next_number, self)


class Substitution(Resident, Mapping[Key, Expr]):
    """A unifier or a match: a mapping from bound variables to their fully applied values.

    A key is a variable, its name, or `variable.in_bank(n)`. A solving method extends the
    substitution, and leaves it as it was if it returns False or raises. Like a regular
    expression's match, a substitution is true even when empty, so `if grammar.unify(..)` works.
    """

    __slots__ = ("_as_parameter_",)
    _as_parameter_: Owned

    def unify(self, left: Side, right: Side) -> bool:
        """Extends a unifier to a most general one of two terms, with the occurs check."""
        return self._session.flag(_c.unify, self, *split(left), *split(right))

    def unify_all(self, equations: Iterable[tuple[Side, Side]]) -> bool:
        return self._session.flag(_c.unify_all, self, *banked_equations(equations))

    def match(self, pattern: Side, target: Side) -> bool:
        """Extends a first-order match. The target's variables are constants."""
        return self._session.flag(_c.match, self, *split(pattern), *split(target))

    def match_all(self, equations: Iterable[tuple[Side, Side]]) -> bool:
        return self._session.flag(_c.match_all, self, *banked_equations(equations))

    def verify(self, equations: Iterable[tuple[Term, Term]]) -> bool:
        """Whether it turns each pattern into its target. The time is polynomial in the rules."""
        return self._session.flag(_c.verify, self, *plain_equations(equations))

    def bind(self, variable: Variable | Banked[Variable], value: Side) -> bool:
        """Adds a binding to a unifier, unless the variable occurs in the value."""
        return self._session.flag(_c.bind, self, *split(variable), *split(value))

    def assign(self, variable: Key, value: Expr | Banked[Any]) -> None:
        """Adds a binding of either kind to a match."""
        unknown, bank = split(variable)
        assign = _c.assign_context if isinstance(unknown, Context) else _c.assign
        self._session.call(assign, self, unknown, bank, *split(value))

    def mark(self) -> int:
        """A point that `undo` can go back to: the number of bindings."""
        return self._session.integer(c_size_t, _c.mark, self)

    def undo(self, mark: int = 0) -> None:
        """Drops all bindings but the first `mark`."""
        self._session.call(_c.undo, self, unsigned(mark, "a mark"))

    def lookup(self, variable: Key) -> Banked[Expr] | None:
        """A variable's value as it was bound, with the bank of that value's variables."""
        unknown, bank = split(variable)
        lookup = _c.lookup_context if isinstance(unknown, Context) else _c.lookup
        session, value, value_bank = self._session, c_uint64(), c_uint32()

        def read() -> Banked[Expr] | None:
            if not value.value:
                return None
            return Banked(wrap(session, Expr, value.value), value_bank.value)

        return session.ask(read, lookup, self, unknown, bank, value, value_bank)

    def bindings(self) -> list[Binding]:
        """The bindings as they were made, oldest first."""
        session = self._session
        variable, bank, value, value_bank = c_uint64(), c_uint32(), c_uint64(), c_uint32()

        def read() -> Binding:
            unknown: Any = wrap(session, Expr, variable.value)
            return Binding(unknown, bank.value, wrap(session, Expr, value.value), value_bank.value)

        with session.lock:
            return [
                session.ask(read, _c.binding, self, index, variable, bank, value, value_bank)
                for index in range(self.mark())
            ]

    @overload
    def apply(self, expr: Side, renumbering: Renumbering | None = None) -> Term: ...
    @overload
    def apply(self, expr: Context | Banked[Context]) -> Context: ...
    def apply(self, expr: Expr | Banked[Any], renumbering: Renumbering | None = None) -> Expr:
        """The instance of a term or context, which stays compressed.

        Unbound variables keep their names, so only a renumbering keeps their banks apart.
        """
        original, bank = split(expr)
        if renumbering is not None:
            # C cannot tell one kind of pointer from another.
            renumbering = checked(Renumbering, renumbering)
            return make(self._session, Term, _c.apply_renumbered, self, original, bank, renumbering)
        apply = _c.apply_context if isinstance(original, Context) else _c.apply
        return make(self._session, Expr, apply, self, original, bank)

    def apply_all(self, terms: Iterable[Side]) -> tuple[Term, ...]:
        """`apply` in one pass over the rules that the terms share."""
        session, (array, banks, count) = self._session, banked_arrays(terms)
        applied = (c_uint64 * count)()
        arguments = (self, array, banks, count, applied)
        return session.ask(lambda: wrap_all(session, Term, applied), _c.apply_all, *arguments)

    @overload
    def __getitem__(self, key: Variable | Banked[Variable]) -> Term: ...
    @overload
    def __getitem__(self, key: ContextVariable | Banked[ContextVariable]) -> Context: ...
    @overload
    def __getitem__(self, key: Key | str) -> Expr: ...
    def __getitem__(self, key: Key | str) -> Expr:
        with self._session.lock:
            variable: Any = self._bound_variable(key)
            if variable is None:
                raise KeyError(key)
            return self.apply(variable)  # type: ignore[no-any-return]

    def __contains__(self, key: object) -> bool:
        return self._bound_variable(key) is not None

    def __iter__(self) -> Iterator[Key]:
        return (
            Banked(variable, bank) if bank else variable for variable, bank, *_ in self.bindings()
        )

    def __len__(self) -> int:
        return self.mark()

    def __bool__(self) -> bool:
        return True

    def __repr__(self) -> str:
        return f"<Substitution {dict(self.items())}>"

    def _bound_variable(self, key: object) -> Key | None:
        if isinstance(key, str):
            return next(filter(self.__contains__, variables_named(self._session, key)), None)
        variable = key.expr if isinstance(key, Banked) else key
        if not isinstance(variable, Variable | ContextVariable):
            return None
        banked = key if isinstance(key, Banked) else variable
        is_bound = variable._session is self._session and self.lookup(banked) is not None
        return banked if is_bound else None


def variables_named(session: Session, name: str) -> Iterator[Key]:
    try:
        yield make(session, Variable, _c.make_named_variable, *text(name))
    except ArgumentError:
        return
    yield make(session, ContextVariable, _c.make_named_context_variable, *text(name))


def new_substitution(session: Session) -> Substitution:
    pointer = session.new(_c.substitution_free, _c.substitution_new)
    return Substitution._of(session, _as_parameter_=pointer)
