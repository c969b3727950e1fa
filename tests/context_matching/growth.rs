//! Long lists, chains and powers, within bounds on steps and memory.

use super::*;

#[test]
fn each_further_solution_on_a_list_takes_few_steps() {
    const LENGTH: usize = 4096;
    let plain = format!(
        "@list := {}.",
        siblings("f", LENGTH, |i| format!("k{}", i % 7 / 2))
    );
    let halves = levels(12, "@c0 := f(k0,[.]). @d0 := f(k1,[.]).", |i, j| {
        format!("@c{i} := @c{j}(@d{j}). @d{i} := @d{j}(@c{j}).")
    });
    for rules in [plain, halves + "@list := @c12(nil)."] {
        for pattern in ["F(f(X,Y))", "F(f(X,f(X,Y)))"] {
            let (grammar, equations) = &mut problem(&rules, &format!("{pattern} = @list"));
            let count = grammar.count_matches(equations).unwrap().to_u64().unwrap();
            let (mut solutions, mut solution) = (
                grammar.solutions(equations).unwrap(),
                grammar.substitution().unwrap(),
            );
            let mut forms = grammar.solved_forms(equations).unwrap();
            assert!(count > LENGTH as u64 / 4);
            for listed in 0..=count {
                // The first results pay for the indexes.
                grammar.set_step_limit(Some(LENGTH as u64).filter(|_| listed > 1));
                assert_eq!(
                    grammar.next_solution(&mut solutions, &mut solution),
                    Ok(listed < count)
                );
                assert_eq!(
                    grammar
                        .next_solved_form(&mut forms)
                        .map(|form| form.is_some()),
                    Ok(listed < count)
                );
            }
        }
    }
}

#[test]
fn chains_and_nests_of_searches_take_few_steps_for_each() {
    const LENGTH: usize = 2000;
    let chain = |order: fn(usize) -> usize, decoy: &str| {
        let goal = |i| format!("F{i}(p(X{i},X{j})) = g(p(c{i},c{j}),{decoy})", j = i + 1);
        Vec::from_iter((0..LENGTH).map(order).map(goal)).join(",")
    };
    let nest = |level: fn(usize) -> String, leaf: &str| {
        String::from_iter((0..LENGTH).map(level)) + leaf + &"))".repeat(LENGTH)
    };
    let nested =
        nest(|i| format!("F{i}(f(c{i},"), "X") + " = " + &nest(|i| format!("g(f(c{i},"), "a");
    for (equations, count) in [
        (chain(|i| i, "p(d,e)"), 1),
        (chain(|i| i * 777 % LENGTH, "p(d,d)"), 2),
        (nested, 1),
    ] {
        let (grammar, equations) = &mut problem("", &equations);
        grammar.set_step_limit(Some(4000 * LENGTH as u64));
        assert_eq!(grammar.count_matches(equations), Ok(count.into()));
        assert!(is_solvable(grammar, equations));
    }
}

#[test]
fn a_count_on_a_long_power_takes_steps_for_its_digits() {
    let exponent = UBig::from(7u8).pow(10_000);
    let (grammar, equations) = &mut problem("", &format!("F(G(s(X))) = s^{exponent}(z)"));
    grammar.set_step_limit(Some(1_000_000));
    let expected = &exponent * (&exponent + 1u8) / 2u8;
    assert_eq!(
        grammar.count_matches(equations),
        Ok(expected.to_string().parse().unwrap())
    );
}

#[test]
fn many_variables_below_a_long_power_stay_within_the_memory_limit() {
    let (exponent, width) = ("7".repeat(100_000), 20_000);
    let variables = String::from_iter((0..width).map(|i| format!(",X{i}")));
    let rules = format!(
        "@c := w([.]{variables}). @d := w([.]{}).",
        ",a".repeat(width)
    );
    let (grammar, equations) = &mut problem(
        &rules,
        &format!("F(F(@c^{exponent}(a))) = s^4(@d^{exponent}(a))"),
    );
    grammar.set_memory_limit(Some(20_000_000));
    assert_eq!(grammar.count_matches(equations), Ok(1.into()));
}

/// A first-child/next-sibling list of `count` elements, each with the content that `key` names.
fn siblings(tag: &str, count: usize, key: impl Fn(usize) -> String) -> String {
    let open = (0..count).fold(String::new(), |text, i| text + tag + "(" + &key(i) + ",");
    open + "nil" + &")".repeat(count)
}

#[test]
fn conjunctive_search_in_long_lists_takes_linear_time() {
    let count = 5000;
    let items = siblings("item", count, |i| format!("k{i}"));
    let orders = siblings("order", count, |i| format!("k{}", i / 2));
    let rules = format!("@empty := note(nil,[.]). @doc := @empty^{count}(site({items},{orders})).");
    for (equations, expected) in [
        ("F(item(X,_)) = @doc, G(order(X,_)) = @doc", count),
        ("F(note(X,_)) = @doc, G(note(X,_)) = @doc", count * count),
        ("F(note(X,_)) = @doc, G(item(X,X)) = @doc", 0),
        ("F(item(X,Y)) = @doc, G(item(X,Y)) = @doc", count),
        ("F(item(_,G(item(_,_)))) = @doc", count * (count - 1) / 2),
        ("F(item(_,_)) = @doc, G(order(X,X)) = @doc", 0),
    ] {
        let (grammar, parsed) = &mut problem(&rules, equations);
        grammar.set_step_limit(Some(1000 * count as u64));
        assert_eq!(grammar.count_matches(parsed), Ok((expected as u64).into()));
        assert_eq!(is_solvable(grammar, parsed), expected > 0);
    }
}
