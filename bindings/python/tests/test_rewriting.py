import pytest

import termzip

HUGE = 10**30


def system_of(g, *rules):
    system = g.rewrite_system()
    for rule in rules:
        system.add_rule(*map(g.term, rule.split("->")), rule)
    return system


BASE, STEP = "plus(0,Y) -> Y", "plus(s(X),Y) -> s(plus(X,Y))"


def test_a_loop_over_a_huge_term_is_one_leap(g):
    system = system_of(g, BASE, STEP)
    g.collect()
    normal_form = system.normalize(g.term(f"plus(s^{HUGE}(0),s(Z))"))
    assert normal_form == g.term(f"s^{HUGE + 1}(Z)") and system.is_normal(normal_form)


def test_a_trace_names_the_rules_that_were_used(g):
    system = system_of(g, BASE, "a -> b", STEP)
    assert system.normalize_traced(g.term("plus(s^3(0),0)")) == (g.term("s^3(0)"), [BASE, STEP])
    rules = [f"c{number} -> c{number + 1}" for number in range(200)]
    assert system_of(g, *rules).normalize_traced(g.term("c0")) == (g.term("c200"), rules)


def test_one_step_has_its_rule_and_position(g):
    system, term = system_of(g, BASE, STEP), g.term(f"s^{HUGE}(plus(0,a))")
    assert not system.is_normal(term)
    assert system.step(term) == termzip.Step(g.term(f"s^{HUGE}(a)"), BASE, HUGE)
    assert system.step(g.term("a")) is None


def test_rules_come_and_go_by_label(g):
    system, (a, b, c, d) = g.rewrite_system(), map(g.term, "abcd")
    system.add_rule(a, b)
    system.add_rule(b, c, 0)
    system.add_rule(c, d, 0)
    assert system.normalize_traced(a) == (d, [(a, b), 0])
    assert system.remove(0) and not system.remove(0) and system.normalize(a) == b
    assert system.remove((a, b)) and system.is_normal(a)


def test_an_equation_follows_its_order(g):
    a, b = g.symbol("a", 0), g.symbol("b", 0)
    order = g.kbo([a, b])
    system = g.rewrite_system(order)
    system.add_equation(g.term("f(X,Y)"), g.term("f(Y,X)"))
    assert str(system.normalize(g.term("f(a,b)"))) == "f(b,a)"
    order.set_precedence(b, 9)
    del order
    assert str(system.normalize(g.term("f(b,a)"))) == "f(a,b)"


def test_a_document_gives_its_system(g):
    text = "precedence a > b. rewrite c -> a. rewrite f(X,Y) = f(Y,X)."
    system = g.parse(text).rewrite_system()
    system.add_rule(g.term("d"), g.term("c"), "mine")
    rule, equation = (g.term("c"), g.term("a")), (g.term("f(X,Y)"), g.term("f(Y,X)"))
    assert system.normalize_traced(g.term("f(d,b)")) == (g.term("f(b,a)"), [rule, equation, "mine"])
    assert system.remove(rule) and system.is_normal(g.term("c"))


def test_what_is_no_rule_is_refused_and_leaves_no_label(g):
    system, a = g.rewrite_system(), g.term("a")
    with pytest.raises(termzip.ArgumentError, match="Y"):
        system.add_rule(a, g.term("Y"), "bad")
    with pytest.raises(termzip.ArgumentError):
        system.add_equation(a, g.term("b"), "bad")
    with pytest.raises(TypeError):
        system.add_rule(a, "b", "bad")
    with pytest.raises(TypeError, match="unhashable"):
        system.add_rule(a, a, [])
    assert not system.remove("bad") and system.is_normal(a)


def test_a_system_that_never_ends_stays_usable(g):
    system = system_of(g, "a -> b", "b -> a", "f(X) -> f(s(X))", "c -> d")
    with pytest.raises(termzip.LoopError):
        system.normalize(g.term("a"))
    g.step_limit = 10_000
    with pytest.raises(termzip.StepLimitError):
        system.normalize(g.term("f(0)"))
    assert str(system.normalize(g.term("c"))) == "d"
