import itertools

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
