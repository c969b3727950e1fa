"""Term orders, and the least general generalisation."""

from __future__ import annotations

from typing import NamedTuple

from . import _c
from ._substitution import Side, Substitution
from ._terms import Comparison, Expr, Symbol, Term
from ._values import Object, digits, from_digits, stands_for

# Quicker than calling the enum.
COMPARISONS = {comparison.value: comparison for comparison in Comparison}


class Generalization(NamedTuple):
    """A term, and the matches that turn it into each of the two that it generalises."""

    term: Term
    to_left: Substitution
    to_right: Substitution


@stands_for("order")
class Order(Object):
    """A KBO or an LPO. A symbol has rank 0 and weight 1 until it is set, and a variable weighs 1.

    On compressed terms with variables, comparing is hard in general: set a limit.
    """

    __slots__ = ()

    def set_precedence(self, symbol: Symbol, rank: int) -> None:
        """The higher rank is above; among equal ones the greater arity, then the later name."""
        _c.set_precedence(self.grammar, self, symbol, rank)

    def set_weight(self, symbol: Symbol, weight: int) -> None:
        """In a KBO no constant may weigh 0, and a unary symbol only if it is the greatest."""
        _c.set_weight(self.grammar, self, symbol, digits(weight, "a weight"))

    def compare(self, left: Side, right: Side, under: Substitution | None = None) -> Comparison:
        """How `left` stands to `right`, or how their instances do, which are not built."""
        return COMPARISONS[_c.compare(self.grammar, self, under, left, right)]

    def is_greater(self, left: Side, right: Side, under: Substitution | None = None) -> bool:
        """Whether `compare` says GREATER, which is often known sooner."""
        return _c.is_greater(self.grammar, self, under, left, right)

    def weight(self, expr: Expr) -> int:
        """The sum of the weights of all occurrences. A hole weighs nothing."""
        return from_digits(_c.weight(self.grammar, self, expr))

    def compare_weights(self, left: Expr, right: Expr) -> Comparison:
        """Compares two weights without converting them, however large they are."""
        return COMPARISONS[_c.compare_weights(self.grammar, self, left, right)]
