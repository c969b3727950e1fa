import copy
import gc
import pickle
import subprocess
import sys

import pytest

import termzip


def reloaded(value):
    return pickle.loads(pickle.dumps(value))


def values(g):
    texts = [f"s^{10**40}(f(X,'a\\\\b'))", "X", "_7", "f(_,_)", "F(X)", '"x y"', "é"]
    return [
        *map(g.term, texts),
        *(g.hole, g.context("f(a,s^9([.]))"), g.context_variable("F"), g.context_variable(2)),
        g.context_variable("X")(g.variable("X")),
        g.constant("\0\r\n'"),
        g.symbol("1", 2, termzip.Spelling.QUOTED),
        g.term("s(X)").in_bank(2),
    ]


def test_a_pickle_comes_back_into_its_grammar(g):
    for value in values(g):
        loaded = reloaded(value)
        assert loaded == value and type(loaded) is type(value)
    assert reloaded(g) is g


def test_a_pickle_stays_compressed(g):
    term, f = g.term("a"), g.symbol("f", 2)
    for _ in range(200):
        term = f(term, term)
    assert len(pickle.dumps(term)) < 10_000 and reloaded(term) == term


def test_pickles_of_a_lost_grammar_share_a_new_one():
    g = termzip.Grammar(step_limit=10**6)
    left, right = (pickle.dumps(g.term(text)) for text in ("s^99(X)", "s^100(a)"))
    del g
    gc.collect()
    left, right = pickle.loads(left), pickle.loads(right)
    assert left.grammar.step_limit == 10**6
    assert str(left.grammar.unify(left, right)["X"]) == "s(a)"


def test_another_process_solves_and_answers(g):
    program = """if True:
        import pickle, sys
        left, right, others = pickle.load(sys.stdin.buffer)
        pickle.dump((left.grammar.unify(left, right), others), sys.stdout.buffer)
    """
    left, right, others = g.term("f(X,Y)"), g.term(f"f(s^{10**30}(Y),a)"), values(g)
    sent = pickle.dumps((left, right, others))
    reply = subprocess.check_output([sys.executable, "-c", program], input=sent)
    assert pickle.loads(reply) == (g.unify(left, right), others)


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy, reloaded, lambda s: s.copy()])
def test_a_copy_of_a_substitution_changes_on_its_own(g, duplicate):
    x, y, a = g.term("X"), g.term("Y"), g.term("a")
    unifier = g.unify(g.term("f(X,Z)").in_bank(1), g.term("f(s(X),s(Y))"))
    twin = duplicate(unifier)
    assert twin.bindings() == unifier.bindings() and twin == unifier
    assert twin.unify(y, a) and y in twin and y not in unifier
    unifier.undo()
    assert len(twin) == 3

    match = duplicate(g.match(g.term("f(X,F(a))"), g.term("f(s(X),s(a))")))
    assert (str(match[x]), str(match["F"])) == ("s(X)", "s([.])") and match.match(y, x)
    with pytest.raises(termzip.ArgumentError):
        match.unify(a, x)
    assert duplicate(g.substitution()).match(x, a)


def test_a_deep_copy_shares_the_grammar(g):
    state = copy.deepcopy({"grammar": g, "term": g.term("X"), "unifier": g.substitution()})
    assert state["unifier"].unify(state["term"], state["grammar"].term("a"))
