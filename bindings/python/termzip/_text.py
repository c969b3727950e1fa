"""Documents of rules and queries, and the arguments of the functions that write them."""

from __future__ import annotations

import enum
from collections.abc import Iterator, Mapping
from ctypes import c_char_p, c_int, c_size_t, c_uint64
from typing import Any, NamedTuple

from . import _c
from ._session import Resident
from ._terms import Context, E, Expr, Head, Term, find, handles, wrap_all
from ._values import text


class QueryKind(enum.Enum):
    UNIFY = _c.QUERY_UNIFY
    MATCH = _c.QUERY_MATCH
    COUNT = _c.QUERY_COUNT
    EQUAL = _c.QUERY_EQUAL


class Query(NamedTuple):
    """The sides of the equations are terms, but `EQUAL` may also have pairs of contexts."""

    kind: QueryKind
    line: int
    equations: tuple[tuple[Any, Any], ...]


class Document(Resident, Mapping[str, Expr]):
    """A parsed text: a mapping from the names of its rules, without `@`, and its queries."""

    __slots__ = ("_as_parameter_",)

    def term(self, name: str) -> Term:
        """`self[name]`, which must be a term."""
        return self._find(Term, name)

    def context(self, name: str) -> Context:
        """`self[name]`, which must be a context."""
        return self._find(Context, name)

    def queries(self) -> Iterator[Query]:
        """In the order of the text."""
        count = self._session.integer(c_size_t, _c.document_query_count, self)
        return map(self._query, range(count))

    def is_anonymous(self, variable: Head) -> bool:
        """Whether the text writes this variable as a lone `_`."""
        return self._session.flag(_c.document_is_anonymous, self, variable)

    def __getitem__(self, name: str) -> Expr:
        return self._find(Expr, name)

    def __iter__(self) -> Iterator[str]:
        for index in range(len(self)):
            yield self._session.string(_c.document_rule_name, self, index)

    def __len__(self) -> int:
        return self._session.integer(c_size_t, _c.document_rule_count, self)

    def _find(self, kind: type[E], name: object) -> E:
        if isinstance(name, str):
            found = find(self._session, kind, _c.document_find, self, *text(name))
            if found is not None:
                return found
        raise KeyError(name)

    def _query(self, index: int) -> Query:
        session, kind, line = self._session, c_int(), c_size_t()
        session.call(_c.document_query, self, index, kind, line)
        count = session.integer(c_size_t, _c.document_equations, self, index, None, None, 0)
        lefts, rights = (c_uint64 * count)(), (c_uint64 * count)()
        session.call(_c.document_equations, self, index, lefts, rights, count, c_size_t())
        sides = zip(wrap_all(session, Expr, lefts), wrap_all(session, Expr, rights), strict=True)
        return Query(QueryKind(kind.value), line.value, tuple(sides))


def named_arrays(named: Mapping[str, Expr]) -> tuple[object, ...]:
    names = [text(name)[0] for name in named]
    lengths = (c_size_t * len(names))(*map(len, names))
    return (c_char_p * len(names))(*names), lengths, *handles(named.values())
