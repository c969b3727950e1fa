"""Constraints and places."""

import pytest

from termzip import ArgumentError, KindError, QueryKind, RangeError, TooLargeError


def test_constraints_add_up(g):
    item, f, x = g.symbol("item", 2), g.context_variable("F"), g.variable("X")
    pattern, target = g.term("F(item(X,Y))"), g.term("item(a,item(item(b,nil),nil))")
    search = g.search([(pattern, target)])
    everything = list(search.solutions())
    assert search.count() == len(everything) == 3
    assert search.along(f, [(item, 1)]).count() == 2
    assert search.differ(x, g.constant("a")).count() == 1
    assert [str(found[x]) for found in search.solutions()] == ["item(b,nil)"]
    assert sum(map(search.verify, everything)) == 1
    assert search.depth(f, 1).count() == 1
    assert search.avoids(f, [0]).count() == 1
    assert search.avoids(f, [item]).count() == 0


def test_places_are_lazy_and_survive_a_collection(g):
    n = 10**30
    target = (g.symbol("s", 1) ** (n + 1))(g.constant("z"))
    search = g.search([(g.term("F(s(G(z)))"), target)]).mark([0])
    assert search.count_places() == n + 1
    places = search.places()
    assert next(places) == 0
    g.collect()
    assert next(places) == 1
    assert search.target == target


def test_a_query_cannot_lose_its_constraints(g):
    plain, query = g.parse("count F(X) = f(a,b). find F({X}) = f(a,b), F depth 1.").queries()
    assert g.count_matches(plain.equations) == 3
    assert query.kind is QueryKind.FIND
    assert list(query.equations.places()) == [1, 2]
    with pytest.raises(TypeError):
        g.count_matches(query.equations)


def test_misuse_is_refused(g):
    search, f = g.search([(g.term("F(X)"), g.term("a"))]), g.context_variable("F")
    with pytest.raises(ArgumentError, match="no mark"):
        search.places()
    with pytest.raises(ArgumentError, match="no pattern"):
        search.depth(g.context_variable("G"), 1)
    with pytest.raises(KindError):
        search.along(g.variable("X"), [0])
    with pytest.raises(TooLargeError):
        search.depth(f, 65)
    with pytest.raises(RangeError):
        search.mark([0, 0])
    assert search.count() == 1
