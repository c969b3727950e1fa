//! Term orders, variants and generalisation.

mod huge;
mod properties;
#[path = "../support/mod.rs"]
mod support;

use termzip::Comparison::{self, Equal, Greater, Incomparable, Less};
use termzip::{Error, Grammar, Natural, Order, OrderKind, Result, Spelling};

#[test]
fn orders_follow_their_definitions() {
    properties::check_orders(|_, _| {});
}

#[test]
fn orders_follow_their_definitions_on_periodic_lists() {
    properties::check_orders_on_periodic_lists(|_, _| {});
}

#[test]
fn orders_read_through_banks_and_bindings() {
    properties::check_orders_under_bindings(|_, _| {});
}

#[test]
fn weights_follow_their_settings() {
    properties::check_weights(|_, _| {});
}

#[test]
fn generalisations_are_plotkins() {
    properties::check_generalizations(|_, _| {});
}

#[test]
fn variants_have_one_renumbering() {
    properties::check_variants(|_, _| {});
}

fn compare(grammar: &mut Grammar, order: &Order, left: &str, right: &str) -> Result<Comparison> {
    let (left, right) = (grammar.parse_term(left)?, grammar.parse_term(right)?);
    grammar.compare(order, None, left, right)
}

#[test]
fn symbols_without_a_rank_go_by_arity_and_name() -> Result<()> {
    let mut grammar = Grammar::new()?;
    let mut order = grammar.order(OrderKind::Lpo)?;
    let ascending = ["'Z'", "a", "ab", "z", "é", "a(z)", "b(a)", "a(a,a)"];
    for pair in ascending.windows(2) {
        assert_eq!(compare(&mut grammar, &order, pair[0], pair[1]), Ok(Less));
    }
    assert_eq!(compare(&mut grammar, &order, "1", "'1'"), Ok(Less));
    assert_eq!(compare(&mut grammar, &order, "\"1\"", "'1'"), Ok(Greater));

    let (top, bottom) = (grammar.symbol("top", 0)?, grammar.symbol("zz", 0)?);
    grammar.set_precedence(&mut order, top, i64::MAX)?;
    grammar.set_precedence(&mut order, bottom, -1)?;
    assert_eq!(
        compare(&mut grammar, &order, "top", "new(a,a,a)"),
        Ok(Greater)
    );
    assert_eq!(compare(&mut grammar, &order, "zz", "'A'"), Ok(Less));
    Ok(())
}

#[test]
fn an_inadmissible_weight_names_its_symbol_and_changes_nothing() -> Result<()> {
    let mut grammar = Grammar::new()?;
    let mut order = grammar.order(OrderKind::Kbo)?;
    let zero = grammar.spelled_symbol("zero", 0, Spelling::Natural)?;
    let (inverse, next) = (grammar.symbol("inverse", 1)?, grammar.symbol("next", 1)?);
    let times = grammar.symbol("times", 2)?;
    let assert_names = |result: Result<()>, names: &[&str]| match result {
        Err(Error::Inadmissible(text)) => assert!(names.iter().all(|n| text.contains(n)), "{text}"),
        other => panic!("{other:?}"),
    };
    assert_names(grammar.set_weight(&mut order, zero, 0), &["`zero/0`"]);
    assert_names(
        grammar.set_weight(&mut order, next, 0),
        &["`next/1`", "`times/2`"],
    );
    assert_eq!(
        compare(&mut grammar, &order, "next(zero)", "inverse(zero)"),
        Ok(Greater)
    );

    grammar.set_weight(&mut order, times, 0)?;
    grammar.set_precedence(&mut order, inverse, 5)?;
    grammar.set_weight(&mut order, inverse, 0)?;
    assert_names(
        grammar.set_weight(&mut order, next, 0),
        &["`next/1`", "`inverse/1`"],
    );
    assert_names(
        grammar.set_precedence(&mut order, times, 5),
        &["`inverse/1`", "`times/2`"],
    );
    assert_names(
        grammar.set_precedence(&mut order, inverse, 0),
        &["`inverse/1`"],
    );
    let (left, right) = ("inverse(times(X,Y))", "times(inverse(Y),inverse(X))");
    assert_eq!(compare(&mut grammar, &order, left, right), Ok(Greater));

    grammar.set_weight(&mut order, inverse, 1)?;
    grammar.set_precedence(&mut order, times, 6)?;
    assert_eq!(compare(&mut grammar, &order, left, right), Ok(Less));
    Ok(())
}

#[test]
fn a_unary_symbol_of_weight_zero_stays_above_new_ones() -> Result<()> {
    let mut grammar = Grammar::new()?;
    let (mut order, i) = (grammar.order(OrderKind::Kbo)?, grammar.symbol("i", 1)?);
    grammar.set_weight(&mut order, i, 0)?;
    assert_eq!(
        compare(&mut grammar, &order, "i(z(X,X))", "z(X,X)"),
        Ok(Greater)
    );
    Ok(())
}

#[test]
fn a_weight_has_any_size_and_is_remembered() -> Result<()> {
    let mut grammar = Grammar::new()?;
    let (mut order, s) = (grammar.order(OrderKind::Kbo)?, grammar.symbol("s", 1)?);
    grammar.set_weight(&mut order, s, format!("1{:0400}", 0).parse::<Natural>()?)?;
    let deep = grammar.parse_term(format!("{}X{}", "s(".repeat(1000), ")".repeat(1000)))?;
    let expected = format!("1{:0403}", 1).parse();
    assert_eq!(grammar.weight(&order, deep), expected);

    let new = grammar.symbol("new", 1)?;
    grammar.set_weight(&mut order, new, 7)?;
    let above = grammar.term(new, &[deep])?;
    grammar.set_step_limit(Some(50));
    assert_eq!(grammar.weight(&order, deep), expected);
    assert_eq!(
        grammar.weight(&order, above),
        format!("1{:0403}", 8).parse()
    );
    Ok(())
}

#[test]
fn the_variable_condition_holds_below_the_root_too() -> Result<()> {
    let mut grammar = Grammar::new()?;
    let order = grammar.order(OrderKind::Kbo)?;
    for (left, right) in [("f(g(a),X)", "f(X,g(a))"), ("f(g^9(a),X)", "f(X,g^9(a))")] {
        assert_eq!(compare(&mut grammar, &order, left, right), Ok(Incomparable));
    }
    assert_eq!(
        compare(&mut grammar, &order, "f(g^9(X),a)", "f(X,g^9(a))"),
        Ok(Greater)
    );
    Ok(())
}

#[test]
fn bad_arguments_are_refused() -> Result<()> {
    let (mut grammar, mut other) = (Grammar::new()?, Grammar::new()?);
    let (a, x) = (grammar.constant("a")?, grammar.named_variable("X")?);
    let second_order = grammar.parse_term("F(a)")?;
    let mut substitution = grammar.substitution()?;
    grammar.assign(&mut substitution, x, 0, second_order)?;
    let (pattern, target) = (grammar.parse_term("g(X)")?, grammar.parse_term("g(g(X))")?);
    for kind in [OrderKind::Kbo, OrderKind::Lpo] {
        let (order, foreign) = (grammar.order(kind)?, other.order(kind)?);
        assert_eq!(grammar.compare(&order, None, a, a), Ok(Equal));
        assert_eq!(grammar.compare(&foreign, None, a, a), Err(Error::BadHandle));
        assert_eq!(
            grammar.compare(&order, None, a, second_order),
            Err(Error::NotFirstOrder)
        );
        let under_match = grammar.compare(&order, Some(&substitution), pattern, target);
        assert_eq!(under_match, Err(Error::NotFirstOrder));
    }
    assert_eq!(
        grammar.is_variant(a, second_order),
        Err(Error::NotFirstOrder)
    );
    assert_eq!(
        grammar.generalize(second_order, a, None, None),
        Err(Error::NotFirstOrder)
    );
    let into_bindings = grammar.generalize(a, pattern, None, Some(&mut substitution));
    assert!(matches!(into_bindings, Err(Error::InvalidArgument(_))));
    assert_eq!(grammar.mark(&substitution), Ok(1));
    Ok(())
}
