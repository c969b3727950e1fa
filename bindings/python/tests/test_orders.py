import pytest

import termzip
from termzip import Comparison

HUGE = 10**30


def test_kbo(g):
    f, s, a, b = g.symbol("f", 2), g.symbol("s", 1), g.term("a"), g.term("b")
    order = g.kbo([s, f, a.head, b.head], {s: 0, f: HUGE})
    assert order.compare(a, b) is Comparison.GREATER and order.compare(b, s(b)) is Comparison.LESS
    assert order.compare(g.term("s^2(a)"), s(s(a))) is Comparison.EQUAL
    assert order.compare(g.term("f(X,a)"), g.term("s(Y)")) is Comparison.INCOMPARABLE
    assert order.weight(f(a, s(b))) == HUGE + 2
    assert order.compare_weights(s(a), b) is Comparison.EQUAL
    order.set_precedence(a.head, -1)
    assert order.is_greater(b, a) and not order.is_greater(a, b)
    order.set_weight(a.head, 2)
    assert order.is_greater(a, b)


def test_lpo_ignores_size(g):
    order = g.lpo([g.symbol("f", 1), g.symbol("s", 1)])
    assert order.is_greater(g.term("f(X)"), g.term(f"s^{HUGE}(X)"))
    assert g.term("f(X)").compare_size(g.term(f"s^{HUGE}(X)")) is Comparison.LESS


def test_comparing_takes_banks_and_a_substitution(g):
    order, x, sx = g.kbo(), g.term("X"), g.term("s(X)")
    assert order.is_greater(sx, x) and not order.is_greater(sx, x.in_bank(1))
    unifier = g.unify(x.in_bank(1), g.term("s(s(X))"))
    assert order.compare(sx, x.in_bank(1), under=unifier) is Comparison.LESS
    assert order.is_greater(x.in_bank(1), sx, unifier)


def test_a_bad_order_is_refused(g):
    zero = g.symbol("zero", 0)
    with pytest.raises(termzip.ArgumentError, match="zero"):
        g.kbo(weights={zero: 0})
    with pytest.raises(termzip.ArgumentError, match="twice"):
        g.lpo([zero, zero])
    with pytest.raises(termzip.RangeError):
        g.lpo().set_precedence(zero, 2**63)
    with pytest.raises(termzip.RangeError):
        g.kbo(weights={zero: -1})
    with pytest.raises(TypeError, match="Substitution, not Order"):
        g.kbo().compare(zero(), zero(), g.kbo())


def test_variants(g):
    term = g.term(f"f(X,s^{HUGE}(Y))")
    assert term.is_variant(g.term(f"f(Y,s(s^{HUGE - 1}(Z)))"))
    assert not term.is_variant(g.term(f"f(X,s^{HUGE}(X))"))


def test_generalising(g):
    left, right = g.term("f(a,s(a),c)"), g.term("f(b,s(b),c)")
    term, to_left, to_right = g.generalize(left, right)
    assert str(term) == "f(_0,s(_0),c)"
    assert (to_left.apply(term), to_right.apply(term)) == (left, right)
