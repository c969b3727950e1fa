"""Substitutions: extending them by unifying and matching, reading them, and applying them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, KeysView, Mapping, Set
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias, overload

from . import _c
from ._errors import ArgumentError
from ._terms import Banked, Context, ContextVariable, Expr, Symbol, Term, Variable
from ._values import Object, sides, stands_for

if TYPE_CHECKING:
    from ._grammar import Grammar

Side: TypeAlias = Term | Banked[Term]
Key: TypeAlias = Variable | ContextVariable | Banked[Any]


class Binding(NamedTuple):
    """A binding as it was made: a unifier's value may hold variables that are bound too."""

    variable: Variable | ContextVariable
    bank: int
    value: Expr
    value_bank: int


class Negated(NamedTuple):
    """A negative literal. A positive one is a bare term."""

    atom: Term


Clause: TypeAlias = Iterable[Term | Negated]


def atoms_and_signs(clause: Clause) -> tuple[list[Term], list[bool]]:
    literals = list(clause)
    atoms = [each.atom if isinstance(each, Negated) else each for each in literals]
    return atoms, [isinstance(each, Negated) for each in literals]


def is_context(expr: object) -> bool:
    return isinstance(expr.expr if isinstance(expr, Banked) else expr, Context)


@stands_for("renumbering")
class Renumbering(Object):
    """Numbers unbound variables as `Substitution.apply` meets them, from call to call."""

    __slots__ = ()

    def restart(self, first: int = 0) -> None:
        """Forgets all variables, and goes on with the number `first`."""
        _c.renumbering_restart(self.grammar, self, first)

    @property
    def next_number(self) -> int:
        return _c.renumbering_next_number(self.grammar, self)


@stands_for("keys")
class Keys(_c.Keys, Set[Key]):
    """A KeysView that is made and iterated without running Python, for the sake of `dict`."""

    __slots__ = ()

    @classmethod
    def _from_iterable(cls, items: Iterable[Any]) -> Any:
        return set(items)

    def __contains__(self, key: object) -> bool:
        return key in self._mapping

    def __len__(self) -> int:
        return len(self._mapping)

    def __repr__(self) -> str:
        return f"KeysView({self._mapping!r})"


KeysView.register(Keys)


@stands_for("substitution")
class Substitution(_c.Substitution, Mapping[Key, Expr]):
    """A unifier or a match: a mapping from bound variables to their fully applied values.

    A key is a variable, its name, or `variable.in_bank(n)`. A solving method extends the
    substitution, and leaves it as it was if it returns False or raises. Like a regular
    expression's match, a substitution is true even when empty, so `if grammar.unify(..)` works.
    """

    __slots__ = ()

    def unify(self, left: Side, right: Side) -> bool:
        """Extends a unifier to a most general one of two terms, with the occurs check."""
        return _c.unify(self.grammar, self, left, right)

    def unify_all(self, equations: Iterable[tuple[Side, Side]]) -> bool:
        return _c.unify_all(self.grammar, self, *sides(equations))

    def match(self, pattern: Side, target: Side) -> bool:
        """Extends a first-order match. The target's variables are constants."""
        return _c.match(self.grammar, self, pattern, target)

    def match_all(self, equations: Iterable[tuple[Side, Side]]) -> bool:
        return _c.match_all(self.grammar, self, *sides(equations))

    def subsumes(self, general: Clause, special: Clause, equality: Symbol | None = None) -> bool:
        """Extends a match as `Grammar.subsumes` finds one."""
        literals = (*atoms_and_signs(general), *atoms_and_signs(special))
        return _c.subsumes(self.grammar, self, *literals, equality)

    def verify(self, equations: Iterable[tuple[Term, Term]]) -> bool:
        """Whether it turns each pattern into its target. The time is polynomial in the rules."""
        return _c.verify(self.grammar, self, *sides(equations))

    def bind(self, variable: Variable | Banked[Variable], value: Side) -> bool:
        """Adds a binding to a unifier, unless the variable occurs in the value."""
        return _c.bind(self.grammar, self, variable, value)

    def assign(self, variable: Key, value: Expr | Banked[Any]) -> None:
        """Adds a binding of either kind to a match."""
        assign = _c.assign_context if is_context(variable) else _c.assign
        assign(self.grammar, self, variable, value)

    def mark(self) -> int:
        """A point that `undo` can go back to: the number of bindings."""
        return _c.mark(self.grammar, self)

    def undo(self, mark: int = 0) -> None:
        """Drops all bindings but the first `mark`."""
        _c.undo(self.grammar, self, mark)

    def lookup(self, variable: Key) -> Banked[Expr] | None:
        """A variable's value as it was bound, with the bank of that value's variables."""
        lookup = _c.lookup_context if is_context(variable) else _c.lookup
        value, bank = lookup(self.grammar, self, variable)
        return None if value is None else Banked(value, bank)

    def bindings(self, since: int = 0) -> list[Binding]:
        """The bindings as they were made, oldest first: all, or those after a mark."""
        return list(map(Binding, *_c.bindings_since(self.grammar, self, since)))

    @overload
    def apply(self, expr: Side, renumbering: Renumbering | None = None) -> Term: ...
    @overload
    def apply(self, expr: Context | Banked[Context]) -> Context: ...
    def apply(self, expr: Expr | Banked[Any], renumbering: Renumbering | None = None) -> Expr:
        """The instance of a term or context, which stays compressed.

        Unbound variables keep their names, so only a renumbering keeps their banks apart.
        """
        if renumbering is None:
            return _c.instance(self, expr)
        return _c.apply_renumbered(self.grammar, self, expr, renumbering)

    def apply_all(self, terms: Iterable[Side]) -> tuple[Term, ...]:
        """`apply` in one pass over the rules that the terms share."""
        return _c.apply_all(self.grammar, self, terms)

    def copy(self) -> Substitution:
        """The same bindings in the same order, in a substitution that changes on its own."""
        return rebuilt(self.grammar, self._is_match(), self.bindings())

    def __copy__(self) -> Substitution:
        return self.copy()

    def __deepcopy__(self, memo: object) -> Substitution:
        return self.copy()

    def __reduce__(self) -> tuple[Any, ...]:
        bindings = self.bindings()
        # One text for all, as the values may share their rules.
        exprs = (expr for each in bindings for expr in (each.variable, each.value))
        text = self.grammar.write_rules({f"e{at}": expr for at, expr in enumerate(exprs)})
        banks = [(each.bank, each.value_bank) for each in bindings]
        return load_substitution, (self.grammar, self._is_match(), text, banks)

    def __repr__(self) -> str:
        return f"<Substitution {dict(self.items())}>"

    def _is_match(self) -> bool:
        try:
            self.unify_all(())
        except ArgumentError:
            return True
        return False

    # The extension has these.
    if TYPE_CHECKING:

        @overload
        def __getitem__(self, key: Variable | Banked[Variable]) -> Term: ...
        @overload
        def __getitem__(self, key: ContextVariable | Banked[ContextVariable]) -> Context: ...
        @overload
        def __getitem__(self, key: Key | str) -> Expr: ...
        def __getitem__(self, key: Key | str) -> Expr: ...
        def __iter__(self) -> Iterator[Key]: ...
        def __len__(self) -> int: ...
        def __bool__(self) -> bool: ...


def rebuilt(grammar: Grammar, is_match: bool, bindings: Iterable[Binding]) -> Substitution:
    substitution = grammar.substitution()
    add: Any = substitution.assign if is_match else substitution.bind
    for variable, bank, value, value_bank in bindings:
        add(Banked(variable, bank) if bank else variable, Banked(value, value_bank))
    return substitution


def load_substitution(
    grammar: Grammar, is_match: bool, text: str, banks: list[tuple[int, int]]
) -> Substitution:
    """Pickles name this function."""
    exprs: Mapping[str, Any] = grammar.parse(text)
    bindings = (
        Binding(exprs[f"e{2 * at}"], bank, exprs[f"e{2 * at + 1}"], value_bank)
        for at, (bank, value_bank) in enumerate(banks)
    )
    return rebuilt(grammar, is_match, bindings)
