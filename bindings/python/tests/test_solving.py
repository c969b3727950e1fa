import contextlib
import dataclasses
import itertools
import random
from collections.abc import KeysView, Mapping

import pytest

import termzip


def shown(substitution):
    return {variable.name: str(value) for variable, value in substitution.items()}


def test_a_unifier_is_a_mapping_to_applied_values(g):
    unifier = g.unify(g.term("f(X,Y)"), g.term("f(s(Y),a)"))
    x, a = g.variable("X"), g.term("a")
    assert shown(unifier) == {"X": "s(a)", "Y": "a"} and len(unifier) == 2
    assert unifier == {x: g.term("s(a)"), g.variable("Y"): a} and unifier["Y"] == a
    foreign = termzip.Grammar().variable("X")
    assert not any(key in unifier for key in ("Z", "no name", a, 1, foreign, x.in_bank(1)))
    with pytest.raises(KeyError):
        unifier["Z"]
    assert g.unify(x, g.term("s(X)")) is None
    assert g.unify(a, a) and len(g.unify(a, a)) == 0


def test_a_name_that_is_looked_up_makes_no_variable(g):
    match = g.match(g.term("f(F(a),_7)"), g.term("f(s(a),b)"))
    before = g.statistics()
    assert "F" in match and "_7" in match and str(match["F"]) == "s([.])"
    assert not any(name in match for name in ("Name", "_8", "_", "", "f", "\ud800"))
    assert match.get("Other") is None and g.statistics()[:2] == before[:2]


def test_keys_are_a_live_view(g):
    x, y, sub = g.variable("X"), g.variable("Y"), g.substitution()
    keys = sub.keys()
    assert sub.unify(x, g.term("a")) and isinstance(keys, KeysView)
    assert keys == {x} and keys | {y} == {x, y} and len(keys) == 1 and y not in keys
    with pytest.raises(KeyError) as caught:
        sub[x, y]
    assert caught.value.args == ((x, y),)


def chained(g, count, bank=0):
    """X0 = s(X1), X1 = s(X2) and so on."""
    s, variables = g.symbol("s", 1), [g.variable(f"X{number}") for number in range(count + 1)]
    pairs = itertools.pairwise(variables)
    return g.unify_all((x.in_bank(bank), s(y).in_bank(bank)) for x, y in pairs), variables


@pytest.mark.parametrize("bank", [0, 3])
def test_all_values_are_those_of_single_lookups(g, bank):
    unifier, variables = chained(g, 50, bank)
    values = dict(unifier)
    assert [unifier[x.in_bank(bank)].size for x in variables[:-1]] == list(range(51, 1, -1))
    assert all(unifier.apply(key) == value for key, value in values.items()) and len(values) == 50


def test_a_variable_as_a_value_is_followed_in_its_bank_and_only_in_a_unifier(g):
    x, y, a, unifier = g.term("X"), g.term("Y"), g.term("a"), g.substitution()
    assert unifier.bind(x, y.in_bank(1)) and unifier.bind(y, a) and unifier[x] == y
    assert unifier.bind(y.in_bank(1), y) and unifier[x] == a
    assert shown(g.match(g.term("f(X,Y)"), g.term("f(Y,a)"))) == {"X": "Y", "Y": "a"}


def test_values_follow_a_change_during_iteration(g):
    unifier, variables = chained(g, 20)
    first, second, *_ = unifier
    assert not unifier[first].is_ground
    assert unifier.unify(variables[-1], g.term("a")) and unifier[second].is_ground


def test_reading_all_values_keeps_to_the_limits_of_single_calls(g):
    problem = [(g.variable(number), g.term(f"s(Y{number})")) for number in range(3000)]
    unifier = g.unify_all(problem)
    g.step_limit = 500
    assert dict(unifier) == dict(problem)
    g.step_limit = None
    problem = [(g.term(f"F{number}(a)"), g.term("s(a)")) for number in range(12)]
    assert list(g.match_all(problem).values()) == [g.context("s([.])")] * 12


def test_a_new_unifier_starts_empty_whatever_was_dropped(g):
    x, a = g.term("X"), g.term("a")
    for _ in range(10):
        assert g.match(x, g.term("s(X)")) and not g.unify(g.term("f(Y,a)"), g.term("f(b,b)"))
        assert g.unify(x, a).bindings() == [(x, 0, a, 0)]


def test_a_banked_term_is_a_frozen_value(g):
    banked = g.term("s^2(X)").in_bank(1)
    assert banked == termzip.Banked(bank=1, expr=g.term("s(s(X))")) != banked.expr.in_bank(2)
    assert len({banked, g.term("s(s(X))").in_bank(1), dataclasses.replace(banked, bank=2)}) == 2
    assert repr(banked) == "Banked(expr=<Term s(s(X))>, bank=1)"
    with pytest.raises(dataclasses.FrozenInstanceError):
        banked.bank = 2


def test_banks_marks_and_renumbering(g):
    x, sx, sub = g.variable("X"), g.term("s(X)"), g.substitution()
    assert sub.unify(x.in_bank(2), sx.in_bank(1))
    assert list(sub) == [x.in_bank(2)] and sub.bindings() == [(x, 2, sx, 1)]
    assert sub.lookup(x.in_bank(2)) == sx.in_bank(1) and sub.lookup(x) is None
    numbers = g.renumbering()
    numbers.restart(5)
    assert str(sub.apply(g.term("f(Y,X)").in_bank(2), numbers)) == "f(_5,s(_6))"
    assert numbers.next_number == 7 and sub.apply_all([x, x.in_bank(2)]) == (x, sx)
    mark = sub.mark()
    assert not sub.bind(x, sx) and sub.bind(x, g.term("a"))
    assert str(sub.apply(g.context("f(X,[.])"))) == "f(a,[.])"
    assert sub.bindings(mark) == [(x, 0, g.term("a"), 0)]
    sub.undo(mark)
    assert not sub.unify_all([(x, g.term("a")), (x, g.term("b"))]) and len(sub) == mark
    with pytest.raises(termzip.ArgumentError):
        sub.match(x, x)


def test_matching(g):
    assert shown(g.match(g.term("X"), g.term("s(X)"))) == {"X": "s(X)"}
    assert g.match(g.term("f(X,X)"), g.term("f(a,b)")) is None
    pattern, target = g.term("F(F(a))"), g.term(f"s^{10**30}(a)")
    assert g.match(pattern, target)["F"].hole_depth == 10**30 // 2
    assert g.match(pattern, g.term("s(a)")) is None
    with pytest.raises(termzip.NotFirstOrderError):
        g.unify(pattern, target)
    guess = g.substitution()
    guess.assign(g.context_variable("F"), g.context("s([.])"))
    assert guess.verify([(pattern, g.term("s(s(a))"))]) and not guess.verify([(pattern, target)])


def test_solutions_are_lazy_and_independent(g):
    problem = [(g.term("F(X)"), g.term(f"s^{10**30}(a)"))]
    assert g.count_matches(problem) == 10**30 + 1
    first = list(itertools.islice(g.solutions(iter(problem)), 5))
    g.collect()
    assert len({solution["F"] for solution in first}) == 5
    assert all(solution.verify(problem) for solution in first)


def test_solutions_go_on_after_a_limit(g):
    solutions = g.solutions([(g.term("F(a)"), g.term("f(a,s(a))"))])
    g.step_limit = 0
    with pytest.raises(termzip.StepLimitError):
        next(solutions)
    g.step_limit = None
    assert sorted(str(found["F"]) for found in solutions) == ["f([.],s(a))", "f(a,s([.]))"]
    assert list(solutions) == []


def test_solved_forms(g):
    target, a = g.term("f(a,s(a))"), g.term("a")
    [form] = g.solved_forms([(g.term("F(a)"), target), (g.term("X"), a)])
    values = {g.context_variable("F"): termzip.Contexts(target, a), g.variable("X"): a}
    assert form == termzip.SolvedForm(values, 2)


def test_no_solved_form_is_lost_to_a_limit(g):
    pattern = g.term("w(F(Y)," + ",".join(f"X{i}" for i in range(500)) + ")")
    target = g.term("w(s(s(a))," + ",".join(f"c{i}" for i in range(500)) + ")")
    forms, found = g.solved_forms([(pattern, target)]), []
    for limit in range(0, 10**7, 2000):
        g.memory_limit = limit
        try:
            found.append(next(forms))
        except termzip.MemoryLimitError:
            continue
        except StopIteration:
            break
    assert len(found) == 3


def test_applying_never_merges_two_variables(g):
    unifier, both = g.unify(g.term("p(X)"), g.term("p(s(Y))").in_bank(1)), g.term("q(X,Y)")
    assert unifier.unify(g.term("Z"), both)
    for merge in (lambda: unifier.apply(both), lambda: unifier["Z"], lambda: dict(unifier)):
        with pytest.raises(termzip.ArgumentError, match=r"`Y`.*renumbering"):
            merge()
    assert str(unifier.apply(both, g.renumbering())) == "q(s(_0),_1)"
    assert unifier == unifier.copy() and unifier != dict.fromkeys(unifier, both)
    assert repr(unifier) == (
        "<Substitution {<Variable X>: Banked(expr=<Term s(Y)>, bank=1), "
        "<Variable Z>: <Term q(X,Y)>}>"
    )


def test_substitutions_are_equal_if_their_values_are_with_their_banks(g):
    rng, variables = random.Random(1), [g.variable(name) for name in "XYZ"]
    texts = ["X", "Y", "Z", "a", "s(a)", "s(Z)", "s^2(Z)", "s(s(Z))"]

    def draw():
        sub = g.substitution()
        solve = rng.choice([sub.unify, sub.match])
        for variable in rng.sample(variables[:2], 2):
            solve(variable, g.term(rng.choice(texts)).in_bank(rng.randrange(2)))
        return sub

    # One renumbering tells the variables of all banks apart.
    numbers, subs = g.renumbering(), [draw() for _ in range(150)]

    def meaning(sub):
        if is_unifier(sub):
            return {key: sub.apply(key, numbers) for key in sub}
        return {x: g.substitution().apply(v.in_bank(b), numbers) for x, _, v, b in sub.bindings()}

    meanings = [*map(meaning, subs)]
    for (left, ours), (right, theirs) in itertools.product(
        zip(subs, meanings, strict=True), repeat=2
    ):
        assert (left == right) == (ours == theirs) != (left != right)
    assert meanings == [*map(meaning, subs)]


def is_unifier(substitution):
    with contextlib.suppress(termzip.ArgumentError):
        return substitution.unify_all([])


def test_a_substitution_and_a_document_are_mappings(g):
    x, a = g.variable("X"), g.term("a")
    for mapping, key in [(g.unify(x, a), x), (g.parse("@t := a."), "t")]:
        assert isinstance(mapping, Mapping) and mapping == {key: a} == mapping != [key]
        assert (mapping.get(key), mapping.get("u", 1), [*mapping.values()]) == (a, 1, [a])
        assert mapping.items() == {(key, a)} and mapping.keys() - {key} == set()
        with pytest.raises(TypeError, match="unhashable"):
            hash(mapping)
    match g.unify(x, a):
        case {"X": value}:
            assert value == a
        case _:
            pytest.fail("a substitution matches a mapping pattern")
