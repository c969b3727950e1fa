import copy
import gc
import pickle
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

import termzip

RELEASED = Path(__file__).parent / "released"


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


def test_the_pickles_of_version_0_2_load():
    """The released package has made them, one for each protocol."""
    values = runpy.run_path(str(RELEASED / "make.py"))["values"]
    with (RELEASED / "0.2.pickle").open("rb") as file:
        stored = [pickle.load(file) for _ in range(6)]
        assert not file.read()
    for g, loaded in [*stored, reloaded(stored[0])]:
        assert g is stored[0][0] and (g.step_limit, g.time_limit) == (10**7, 30.5)
        assert g.memory_limit == termzip.Grammar().memory_limit
        made = values(g)
        assert loaded["unifier"].bindings() == made["unifier"].bindings()
        assert loaded["match"].match(g.term("Q"), g.term("a")) and loaded["match"].undo(2) is None
        for key, contents in [("index", set), ("error", lambda error: (error.args, error.line))]:
            assert contents(loaded[key]) == contents(made.pop(key))
        for old, now in zip(loaded["enums"], made.pop("enums"), strict=True):
            assert old == now[: len(old)]
        assert {key: loaded[key] for key in made} == made


@pytest.mark.parametrize("limit", [None, 10**8, "default"])
def test_a_pickle_keeps_the_memory_limit(limit):
    g = termzip.Grammar() if limit == "default" else termzip.Grammar(memory_limit=limit)
    stored, expected = pickle.dumps(g), g.memory_limit
    del g
    assert pickle.loads(stored).memory_limit == expected and (expected is None) == (limit is None)


def test_a_pickled_index_keeps_its_sharing(g):
    index, tail = g.index(), g.term("end")
    for number in range(2000):
        tail, previous = g.symbol("seq", 2)(g.constant(f"c{number}"), tail), tail
        index.add(tail, previous if number % 2 else number)
    stored = pickle.dumps(index)
    assert len(stored) < 200_000 and list(pickle.loads(stored)) == list(index)


def test_the_values_of_a_pickled_index_may_refer_to_it(g):
    index = g.index()
    index.add(g.term("a"), index)
    [(_, value)] = loaded = reloaded(index)
    assert value is loaded


def test_anonymous_variables_of_another_process_stay_apart():
    worker = """if True:
        import pickle, sys
        pickle.dump(pickle.load(sys.stdin.buffer).term("p(_,a)"), sys.stdout.buffer)
    """
    # Each is its process's first grammar, so both would choose the same name.
    sender = f"""if True:
        import pickle, subprocess, sys, termzip
        g = termzip.Grammar()
        reply = subprocess.check_output([sys.executable, "-c", {worker!r}], input=pickle.dumps(g))
        ours = g.term("p(_,b)").arguments[0]
        assert ours != pickle.loads(reply).arguments[0]
        assert pickle.loads(pickle.dumps(ours)) == ours
    """
    subprocess.run([sys.executable, "-c", sender], check=True)


def test_anonymous_variables_of_two_grammars_stay_apart():
    g, other = termzip.Grammar(), termzip.Grammar()
    assert g.term("_") != g.term(str(other.term("_")))
