import copy
import gc
import pickle
import random
import weakref
from concurrent.futures import ThreadPoolExecutor

import pytest

import termzip
from termzip import Negated, PathEnd


def indexed(g, *texts):
    index = g.index()
    for text in texts:
        assert index.add(g.term(text), text)
    return index


def values(entries):
    return sorted(value for _, value in entries)


def random_text(rng, depth):
    if not depth or rng.random() < 0.3:
        return rng.choice(["X", "Y", "a"])
    if rng.random() < 0.5:
        return f"s^{rng.randint(1, 2)}({random_text(rng, depth - 1)})"
    return f"f({random_text(rng, depth - 1)},{random_text(rng, depth - 1)})"


def test_retrievals_agree_with_a_scan(g):
    rng = random.Random(1)
    texts = sorted({random_text(rng, 3) for _ in range(60)})
    index = indexed(g, *texts)
    g.collect()
    for query in map(g.term, texts[::3]):
        for found, holds in [
            (index.unifiable(query, bank=0), g.unify),
            (index.unifiable(query), lambda entry, q: g.unify(entry.in_bank(1), q)),
            (index.unifiable(query, bank=1), lambda entry, q: g.unify(entry.in_bank(1), q)),
            (index.generalizations(query), g.match),
            (index.instances(query), lambda entry, q: g.match(q, entry)),
            (index.variants(query), termzip.Term.is_variant),
        ]:
            assert values(found) == [text for text in texts if holds(g.term(text), query)]


def test_an_index_is_a_set_of_terms_and_values(g):
    index, term = g.index(), g.term("s^2(a)")
    assert index.add(term, 1) and index.add(term, None) and index.add(g.term("X"), 1)
    assert not index.add(g.term("s(s(a))"), 1) and len(index) == 3
    assert index.discard(g.term("s(s(a))"), 1) and not index.discard(term, 1)
    assert not index.discard(term, "other") and set(index) == {(term, None), (g.term("X"), 1)}


def test_an_index_holds_a_value_only_while_an_entry_has_it(g):
    class Clause:
        pass

    index, value, term = g.index(), Clause(), g.term("a")
    watched = weakref.ref(value)
    assert index.add(term, value) and not index.add(term, value)
    for bad, error in [(g.term("F(a)"), termzip.NotFirstOrderError), ("a", TypeError)]:
        with pytest.raises(error):
            index.add(bad, value)
    del value
    assert index.discard(term, watched())
    gc.collect()
    assert watched() is None and len(index) == 0


def test_a_substitution_holds_each_answer_in_turn(g):
    index, sub = indexed(g, "f(a,X)", "f(b,s(X))", "f(c,c)"), g.substitution()
    assert sub.unify(g.term("Y"), g.term("s(d)"))
    query, seen = g.term("f(X,Y)"), []
    for _ in index.unifiable(query, sub, bank=1):
        seen.append(str(sub.apply(query)))
        assert sub.unify(g.term("Z"), sub["X"])
    assert sorted(seen) == ["f(a,s(d))", "f(b,s(d))"] and len(sub) == 1


def test_a_retrieval_goes_on_after_a_limit_and_a_change(g):
    index = indexed(g, "s(a)", "s(b)", "s(c)")
    found = index.instances(g.term("s(X)"))
    g.step_limit = 0
    with pytest.raises(termzip.StepLimitError):
        next(found)
    g.step_limit = None
    _, first = next(found)
    gone, last = sorted({"s(a)", "s(b)", "s(c)"} - {first})
    assert index.discard(g.term(gone), gone) and index.add(g.term("s(d)"), "new")
    del index
    assert values(found) == [last] and not list(found)


@pytest.mark.parametrize("duplicate", [copy.copy, lambda index: pickle.loads(pickle.dumps(index))])
def test_a_copy_of_an_index_changes_on_its_own(g, duplicate):
    index = indexed(g, "X", f"s^{10**30}(a)")
    twin = duplicate(index)
    assert set(twin) == set(index) and twin.discard(g.term("X"), "X") and len(index) == 2


def test_subsumption(g):
    p_x, p_y, p_a, equals = g.term("p(X)"), g.term("p(Y)"), g.term("p(a)"), g.symbol("eq", 2)
    assert g.subsumes([Negated(p_x)], iter([g.term("p(b)"), Negated(p_a)]))["X"] == g.term("a")
    assert not g.subsumes([p_x, p_y], [p_a]) and not g.subsumes([p_x], [Negated(p_a)])
    general, special = [g.term("eq(X,a)")], [g.term("eq(a,b)")]
    assert not g.subsumes(general, special) and g.subsumes(general, special, equals)
    match = g.match(g.term("X"), g.term("b"))
    assert not match.subsumes([p_x], [p_a]) and match.subsumes([p_y], [p_a]) and len(match) == 2
    assert g.subsumes([], [])


def test_following_a_path(g):
    term, a, x = g.term("f(a,X)"), g.symbol("a", 0), g.variable("X")
    assert [term.follow(path) for path in ([0], [1], [1, 5], [0, 0])] == [
        (a, PathEnd.AT_SYMBOL),
        (x, PathEnd.AT_VARIABLE),
        (x, PathEnd.BELOW_VARIABLE),
        (a, PathEnd.NOWHERE),
    ]


@pytest.mark.parametrize("bank", [0, 1, 2**31 - 2])
def test_entries_are_apart_from_the_query_by_default(g, bank):
    index, query = indexed(g, "p(X,a)"), g.term("p(b,X)").in_bank(bank)
    assert values(index.unifiable(query)) == ["p(X,a)"]
    assert values(index.unifiable(query, bank=bank)) == []
    assert len(list(index.unifiable(query, g.substitution()))) == (bank != 0)


def test_an_entry_keeps_the_very_value_that_was_added(g):
    index, terms, equal = g.index(), [*map(g.term, "abc")], [1, True, 1.0]
    assert all(map(index.add, terms, equal)) and not index.add(terms[0], True)
    assert index.discard(terms[0], 1.0)
    for entries in (index, index.instances(g.term("X")), copy.deepcopy(index)):
        assert {str(term): type(value) for term, value in entries} == {"b": bool, "c": float}


def test_iterating_leaves_out_what_changes_meanwhile(g):
    index = indexed(g, "a", "b", "c")
    entries = iter(index)
    _, first = next(entries)
    gone, last = sorted({"a", "b", "c"} - {first})
    assert index.discard(g.term(gone), gone) and index.add(g.term("d"), "d")
    assert values(entries) == [last]


def test_comparing_values_may_change_the_index(g):
    index, term = g.index(), g.term("a")

    class Meddler:
        def __hash__(self):
            return 0

        def __eq__(self, other):
            return index.discard(term, self) and False

    first, second = Meddler(), Meddler()
    assert index.add(term, first) and index.add(term, second)
    assert [value is second for _, value in index.variants(term)] == [True]


def test_threads_add_and_discard_each_entry_once(g):
    # Comparing the two forms of a term is a long call, which lets other threads in.
    forms = [g.term("s^50000(a)"), g.term("s^50000(a)").minimal_dag(None)]
    index = g.index()
    with ThreadPoolExecutor(4) as pool:
        for change, left in [(index.add, 20), (index.discard, 0)]:
            changes = pool.map(change, forms * 40, [number // 4 for number in range(80)])
            assert sum(changes) == 20 and len(list(index.variants(forms[0]))) == len(index) == left


def test_an_index_or_a_system_in_a_cycle_is_freed(g):
    index, system, a = g.index(), g.rewrite_system(), g.term("a")
    index.add(a, index)
    system.add_rule(a, g.term("b"), system)
    watched = [weakref.ref(index), weakref.ref(system)]
    del index, system
    gc.collect()
    g.collect()
    assert [each() for each in watched] == [None, None]
