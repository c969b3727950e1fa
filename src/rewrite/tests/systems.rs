//! Systems as objects: bad rules, loops, limits, many rules, and orders that change.

use super::{kbo, system_of};
use crate::{Error, Grammar, RewriteSystem};

#[track_caller]
fn assert_normal_form(grammar: &mut Grammar, system: &RewriteSystem, given: &str, form: &str) {
    assert_eq!(
        normalize(grammar, system, given).as_deref(),
        Ok(form),
        "{given}"
    );
}

fn normalize(grammar: &mut Grammar, system: &RewriteSystem, text: &str) -> Result<String, Error> {
    let term = grammar.parse_term(text)?;
    let form = grammar.normalize(system, term)?;
    grammar.write_expanded(form, 1000)
}

#[test]
fn what_is_no_rule_is_refused_with_its_cause() {
    let mut grammar = Grammar::new().unwrap();
    let mut system = grammar.rewrite_system(None).unwrap();
    for (left, right, cause) in [
        ("X", "a", "the left side is a variable"),
        ("f(X)", "s^9(g(X,Lost))", "the left side lacks: Lost"),
        ("s^999(X)", "Lost", "the left side lacks: Lost"),
        ("f(F(a))", "a", "context variable"),
    ] {
        let [left, right] = [left, right].map(|side| grammar.parse_term(side).unwrap());
        let error = grammar
            .add_rewrite_rule(&mut system, left, right, 0)
            .unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
    let a = grammar.constant("a").unwrap();
    assert!(matches!(
        grammar.add_equation(&mut system, a, a, 0),
        Err(Error::InvalidArgument(_))
    ));
    assert_eq!(grammar.remove_rewrite_rules(&mut system, 0), Ok(false));
    assert_eq!(
        normalize(&mut grammar, &system, "F(a)"),
        Err(Error::NotFirstOrder)
    );
}

#[test]
fn a_term_that_comes_back_is_reported_at_once() {
    for (rules, given) in [
        ("a -> a", "f(a)"),
        ("a -> g(b); b -> h(a)", "a"),
        ("f(X,Y) -> f(Y,X)", "f(s^1000000000000(0),b)"),
        (
            "f(s(X),Y) -> f(X,s(Y)); f(0,Y) -> f(Y,0)",
            "f(s^1000000000000(0),0)",
        ),
        (
            "f(X) -> f(r(r(X,n),n)); r(n,Y) -> Y; r(s(X),Y) -> r(X,s(Y)); r(t(X),Y) -> r(X,t(Y))",
            "f(s^99999(t^77777(s(t(n)))))",
        ),
        // Innermost rewriting evaluates what it is about to drop.
        (
            "first(X,Y) -> X; f(s(X)) -> first(f(X),w(X)); w(s^5(0)) -> w(s^5(0))",
            "f(s^100(0))",
        ),
    ] {
        let (mut grammar, system) = system_of(rules, kbo);
        grammar.set_step_limit(Some(200_000));
        assert_eq!(
            normalize(&mut grammar, &system, given),
            Err(Error::Loop),
            "{rules}"
        );
        assert_normal_form(&mut grammar, &system, "c", "c");
    }
}

#[test]
fn a_system_that_does_not_terminate_ends_at_a_limit() {
    let (mut grammar, system) = system_of("f(X) -> g(f(s(X))); h(X) -> h^2(t(X)); b -> c", kbo);
    let held = grammar.statistics().bytes;
    for given in ["f(a)", "h(a)"] {
        grammar.set_step_limit(Some(50_000));
        assert_eq!(
            normalize(&mut grammar, &system, given),
            Err(Error::StepLimit)
        );
        grammar.set_step_limit(None);
        grammar.set_memory_limit(Some(held + (1 << 20)));
        assert_eq!(
            normalize(&mut grammar, &system, given),
            Err(Error::MemoryLimit)
        );
        assert_normal_form(&mut grammar, &system, "g(b)", "g(c)");
        grammar.set_memory_limit(None);
    }
}

#[test]
fn thousands_of_rules_come_and_go_and_cost_a_term_nothing() {
    let (mut grammar, mut system) = system_of("", kbo);
    let mut held = Vec::new();
    for _ in 0..3 {
        for word in 0..3000 {
            let sides = [format!("f(g(c{word},X),d{})", word % 7), format!("e{word}")];
            let [left, right] = sides.map(|side| grammar.parse_term(side).unwrap());
            grammar.set_step_limit(Some(60));
            grammar
                .add_rewrite_rule(&mut system, left, right, word)
                .unwrap();
            grammar.set_step_limit(None);
        }
        grammar.collect().unwrap();
        grammar.set_step_limit(Some(100));
        assert_normal_form(&mut grammar, &system, "f(g(c2999,a),d3)", "e2999");
        for word in 0..3000 {
            assert_eq!(grammar.remove_rewrite_rules(&mut system, word), Ok(true));
        }
        assert_normal_form(
            &mut grammar,
            &system,
            "f(g(c2999,a),d3)",
            "f(g(c2999,a),d3)",
        );
        grammar.set_step_limit(None);
        let counted = grammar.statistics().bytes;
        assert!(grammar.collect().unwrap() >= 6000);
        held.push(counted);
    }
    assert!(held[2] <= held[1] + held[1] / 8, "{held:?}");
}

#[test]
fn a_normal_form_is_remembered_across_a_collection() {
    let (mut grammar, system) = system_of("f(s(X)) -> g(f(X),X)", kbo);
    let given = grammar.parse_term("f(s^300(0))").unwrap();
    let form = grammar.normalize(&system, given).unwrap();
    [given, form]
        .into_iter()
        .for_each(|term| grammar.retain(term).unwrap());
    assert!(grammar.collect().unwrap() > 0);
    grammar.set_step_limit(Some(5));
    assert_eq!(grammar.normalize(&system, given), Ok(form));
}

#[test]
fn a_symbolic_run_does_not_teach_that_its_input_is_always_normal() {
    let rules = "s(p(X)) -> X; id(X) -> X; f(s(X)) -> c(id(s(X)),f(X))";
    let (mut grammar, system) = system_of(rules, kbo);
    let [teacher, given, expected] =
        ["f(s^100(0))", "s^100(p(0))", "s^99(0)"].map(|text| grammar.parse_term(text).unwrap());
    grammar.normalize(&system, teacher).unwrap();
    let form = grammar.normalize(&system, given).unwrap();
    assert_eq!(grammar.equal(form, expected), Ok(true));
}

#[test]
fn equations_follow_their_order() {
    let mut grammar = Grammar::new().unwrap();
    let mut order = kbo(&mut grammar);
    let mut system = grammar.rewrite_system(Some(&order)).unwrap();
    for (left, right) in [("a", "b"), ("f(X,Y)", "f(Y,X)"), ("g(X)", "g(Y)")] {
        let [left, right] = [left, right].map(|side| grammar.parse_term(side).unwrap());
        grammar.add_equation(&mut system, left, right, 0).unwrap();
    }
    let given = "h(f(c,b),f(Y,X),f(g(X),X))";
    assert_normal_form(&mut grammar, &system, given, "h(f(a,c),f(Y,X),f(X,g(X)))");
    let a = grammar.symbol("a", 0).unwrap();
    grammar.set_precedence(&mut order, a, 1).unwrap();
    drop(order);
    grammar.collect().unwrap();
    assert_normal_form(&mut grammar, &system, given, "h(f(b,c),f(Y,X),f(X,g(X)))");
}

#[test]
fn the_sides_of_a_rule_may_be_huge() {
    let n = "1000000000000000000000000";
    let rules = format!(
        "is(s^{n}(0)) -> yes; cut(s^{n}(X),X) -> X; add(X) -> s^{n}(X); p(s(X)) -> X; no(is(X)) -> no"
    );
    let (mut grammar, system) = system_of(&rules, kbo);
    grammar.set_step_limit(Some(100_000));
    for (given, expected) in [
        ("no(is(s(add(p(s(0))))))", "no"),
        ("is(p(add(s(0))))", "yes"),
        ("cut(add(s(a)),s(a))", "s(a)"),
    ] {
        assert_normal_form(&mut grammar, &system, given, expected);
    }
}
