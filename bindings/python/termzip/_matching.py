"""The solutions and solved forms of context matching.

These iterators are no generators, because a generator could not go on after an exception.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from ctypes import c_bool, c_int, c_size_t, c_uint64
from dataclasses import dataclass
from typing import Any

from . import _c
from ._session import Session
from ._substitution import Substitution, new_substitution, plain_equations
from ._terms import Context, ContextVariable, Expr, Term, Variable, wrap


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


class Solutions(Iterator[Substitution]):
    def __init__(self, session: Session, equations: Iterable[tuple[Term, Term]]) -> None:
        self._session = session
        self._search = session.new(_c.solutions_free, _c.solutions_new, *plain_equations(equations))
        # Kept here, so that a solution which arrives together with Ctrl-C is given next time.
        self._found = c_bool()

    def __next__(self) -> Substitution:
        with self._session.lock:
            if not self._found:
                self._solution = new_substitution(self._session)
                self._session.call(_c.solutions_next, self._search, self._solution, self._found)
            if not self._found:
                raise StopIteration
            self._found.value = False
            return self._solution


class SolvedForms(Iterator[SolvedForm]):
    def __init__(self, session: Session, equations: Iterable[tuple[Term, Term]]) -> None:
        self._session = session
        problem = plain_equations(equations)
        self._search = session.new(_c.solved_forms_free, _c.solved_forms_new, *problem)
        # Kept here, so that a form whose reading was stopped is given next time.
        self._found = c_bool()

    def __next__(self) -> SolvedForm:
        session, length = self._session, c_size_t()

        def read() -> SolvedForm:
            count = session.natural(_c.solved_form_solution_count, self._search)
            return SolvedForm(dict(map(self._entry, range(length.value))), count)

        with session.lock:
            if not self._found:
                session.call(_c.solved_forms_next, self._search, self._found)
            if not self._found:
                raise StopIteration
            form = session.ask(read, _c.solved_form_entry_count, self._search, length)
            self._found.value = False
            return form

    def _entry(self, index: int) -> tuple[Any, Any]:
        session = self._session
        variable, kind, value, subterm = c_uint64(), c_int(), c_uint64(), c_uint64()
        session.call(_c.solved_form_entry, self._search, index, variable, kind, value, subterm)
        unknown = wrap(session, Expr, variable.value)
        if kind.value != _c.SOLVED_CONTEXTS:
            return unknown, wrap(session, Expr, value.value)
        return unknown, Contexts(
            wrap(session, Term, value.value), wrap(session, Term, subterm.value)
        )
