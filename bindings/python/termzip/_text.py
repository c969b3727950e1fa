"""Documents of rules and queries, and writing several values as one text."""

from __future__ import annotations

import enum
import itertools
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from . import _c
from ._orders import Order
from ._rewriting import RewriteSystem
from ._template import Template
from ._terms import Context, Expr, Head, Term, of_kind
from ._values import Object, stands_for


class QueryKind(enum.Enum):
    UNIFY = _c.QUERY_UNIFY
    MATCH = _c.QUERY_MATCH
    COUNT = _c.QUERY_COUNT
    EQUAL = _c.QUERY_EQUAL
    KBO = _c.QUERY_KBO
    LPO = _c.QUERY_LPO
    VARIANT = _c.QUERY_VARIANT
    GENERALIZE = _c.QUERY_GENERALIZE
    NORMALIZE = _c.QUERY_NORMALIZE
    JOIN = _c.QUERY_JOIN


class Query(NamedTuple):
    """The sides of the equations are terms, but `EQUAL` may also have pairs of contexts.

    The kinds from `KBO` on have one pair, and `NORMALIZE` has its term as both sides.
    """

    kind: QueryKind
    line: int
    equations: tuple[tuple[Any, Any], ...]


class Rewrite(NamedTuple):
    """The setting `rewrite left -> right`, or `rewrite left = right`."""

    left: Term
    right: Term
    is_equation: bool


@stands_for("document")
class Document(Object, Mapping[str, Expr]):
    """A parsed text: a mapping from the names of its rules, without `@`, and all else in it.

    Rules with parameters are not in the mapping: see `template`.
    """

    __slots__ = ()

    def term(self, name: str) -> Term:
        """`self[name]`, which must be a term."""
        return of_kind(Term, self[name])

    def context(self, name: str) -> Context:
        """`self[name]`, which must be a context."""
        return of_kind(Context, self[name])

    def template(self, name: str) -> Template:
        """The rule with parameters of this name. KeyError if there is none."""
        found = _c.document_find_template(self.grammar, self, name)
        if found is None:
            raise KeyError(name)
        return found

    def template_names(self) -> list[str]:
        """The names of the rules with parameters, in the order of the text."""
        count = _c.document_template_count(self.grammar, self)
        return [_c.document_template_name(self.grammar, self, index) for index in range(count)]

    def kbo(self) -> Order:
        """A new order with the text's `precedence` and `weight` settings."""
        return _c.document_order(self.grammar, self, _c.ORDER_KBO)

    def lpo(self) -> Order:
        """A new order with the text's `precedence`."""
        return _c.document_order(self.grammar, self, _c.ORDER_LPO)

    def rewrites(self) -> list[Rewrite]:
        """In the order of the text."""
        return list(map(Rewrite, *_c.document_rewrites(self.grammar, self)))

    def rewrite_system(self) -> RewriteSystem:
        """A new system of the `rewrites`, each with the label `(left, right)`, and of the `kbo`."""
        labels = ((left, right) for left, right, _ in self.rewrites())
        return RewriteSystem(_c.document_system(self.grammar, self), labels)

    def queries(self) -> Iterator[Query]:
        """In the order of the text."""
        count = _c.document_query_count(self.grammar, self)
        return map(self._query, range(count))

    def is_anonymous(self, variable: Head) -> bool:
        """Whether the text writes this variable as a lone `_`."""
        return _c.document_is_anonymous(self.grammar, self, variable)

    def __getitem__(self, name: str) -> Expr:
        found = _c.document_find(self.grammar, self, name) if isinstance(name, str) else None
        if found is None:
            raise KeyError(name)
        return found

    def __iter__(self) -> Iterator[str]:
        for index in range(len(self)):
            yield _c.document_rule_name(self.grammar, self, index)

    def __len__(self) -> int:
        return _c.document_rule_count(self.grammar, self)

    def _query(self, index: int) -> Query:
        kind, line = _c.document_query(self.grammar, self, index)
        lefts, rights = _c.document_equations(self.grammar, self, index)
        return Query(QueryKind(kind), line, tuple(zip(lefts, rights, strict=True)))


def write_values(
    grammar: _c.Session, exprs: Iterable[Expr], named: Mapping[str, Expr]
) -> tuple[str, tuple[str, ...]]:
    starts, text = _c.write_listing(grammar, named.keys(), named.values(), exprs)
    # The offsets count bytes.
    whole = text.encode()
    bounds = itertools.pairwise([0, *starts, len(whole) + 1])
    rules, *values = (whole[start : end - 1].decode() for start, end in bounds)
    return rules, tuple(values)
