"""The solutions and solved forms of context matching."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from . import _c
from ._search import Search
from ._substitution import Substitution
from ._terms import Context, ContextVariable, Term, Variable, of_kind
from ._values import Object, from_digits, stands_for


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


@stands_for("solutions")
class SolutionsState(Object):
    __slots__ = ()


@stands_for("solved_forms")
class SolvedFormsState(Object):
    __slots__ = ()


class Solutions(Search[Substitution]):
    def __init__(self, state: SolutionsState) -> None:
        super().__init__()
        self._state = state

    def _step(self) -> tuple[Any, ...]:
        grammar = self._state.grammar
        self._solution = grammar.substitution()
        return _c.solutions_next, grammar, self._state, self._solution

    def _read(self, found: bool) -> Substitution | None:
        return self._solution if found else None


class SolvedForms(Search[SolvedForm]):
    def __init__(self, state: SolvedFormsState) -> None:
        super().__init__()
        self._state = state

    def _step(self) -> tuple[Any, ...]:
        return _c.solved_forms_next, self._state.grammar, self._state

    def _read(self, found: bool) -> SolvedForm | None:
        if not found:
            return None
        grammar, state = self._state.grammar, self._state
        values = dict(map(self._entry, range(_c.solved_form_entry_count(grammar, state))))
        return SolvedForm(values, from_digits(_c.solved_form_solution_count(grammar, state)))

    def _entry(self, index: int) -> tuple[Any, Any]:
        variable, _, value, subterm = _c.solved_form_entry(self._state.grammar, self._state, index)
        return variable, value if subterm is None else Contexts(of_kind(Term, value), subterm)
