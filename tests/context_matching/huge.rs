//! Problems far too large to list or expand.

use super::*;

#[test]
fn several_variables_split_a_long_common_part() {
    let rules = levels(120, "@u0 := a. @v0 := b. @e0 := a.", |i, j| {
        format!("@u{i} := g(c{i},@u{j}). @v{i} := g(c{i},@v{j}). @e{i} := s(s(@e{j})).")
    });
    assert_count(&rules, "F(X) = @u120, F(Y) = @v120", 121);
    assert_count(
        &rules,
        "F(G(H(a))) = @u120, F(G(H(b))) = @v120",
        121 * 122 / 2,
    );
    assert_count(&rules, "F(F(a)) = @e120", 1);
    assert_count(&rules, "F(G(a)) = @e120, G(F(a)) = @e120", 241);
    assert_count(&rules, &format!("F^{N}(X) = @e120"), 1);
}

#[test]
fn targets_of_exponential_height() {
    let rules = format!(
        "@t := s^{N}(z). @ss := s^2. @u := @ss^{}(b). @c := f(a,[.]). @w := @c^{N}(a).",
        N / 2
    );
    for (equations, count) in [
        ("F(X) = @t", N + 1),
        ("F(s(s(X))) = @t", N - 1),
        ("F(G(z)) = @t", N + 1),
        ("F(F(z)) = @t", 1),
        ("F(F(F(z))) = @t", 0),
        ("F(F(G(G(z)))) = s(@t)", 0),
        (
            "F(F(X)) = @t, F(X) = s^600000000000000000000000000000(z)",
            1,
        ),
        ("F^1000000000000000(z) = @t", 1),
        ("F(@ss^123456789012345678901234567(z)) = @t", 1),
        ("F(z) = @t, F(b) = @u", 1),
        ("F(X) = @t, F(Y) = @u", N + 1),
        (
            "F(X) = @t, F(s(Y)) = @u, F(Z) = s^1000000000000(c)",
            1_000_000_000_001,
        ),
        ("F(X) = @t, G(X) = s^5(z)", 6),
        ("F(f(X,X)) = @w", 1),
        ("F(f(X,f(X,Y))) = @w", N - 1),
        ("F(f(X,_)) = @w, G(g(X)) = h(g(a),g(b),g(a))", 2 * N),
    ] {
        assert_count(&rules, equations, count);
    }
    let digits = "9".repeat(6000);
    assert_count("", &format!("F(s(X)) = s^{digits}(z)"), digits);
}

#[test]
fn huge_patterns_squares_and_joins() {
    let rules = format!(
        "@t := s^{}(z). @turn := h^{N}(f([.],s^{N}(z))). @item := s^{N}(f([.],c)).",
        3 * N
    );
    for (equations, count) in [
        (format!("F(s^{N}(X)) = @t"), 2 * N + 1),
        ("F(F(X)) = @t".to_owned(), 3 * N / 2 + 1),
        ("F^7(X) = @t".to_owned(), 3 * N / 7 + 1),
        (format!("F(X) = @t, G(X) = h(s^{N}(z))"), N + 1),
        (format!("F(X) = @t, G(X) = h(s^{N}(b))"), 0),
        (
            format!("F(s^{N}(X)) = @t, G(h(X)) = k(h(s^{N}(z)),h(@t))"),
            1,
        ),
        (
            format!("F(s^{N}(X)) = @t, G(s(X)) = @t, H(X) = k(@t,@t)"),
            2 * (2 * N + 1),
        ),
        // The hole of the context is not in the largest argument.
        ("F(@turn(X)) = k(@turn(c),@turn(c))".to_owned(), 2),
        ("F(F(X)) = @turn^2(c)".to_owned(), N / 2 + 2),
        // A filler that is heavy in the context, and light beside another term.
        (
            format!("F(s^{N}(f(c,X))) = k(s^{N}(f(c,g(c))),f(@t,g(c)))"),
            1,
        ),
        (format!("F(s^7(f(s^{N}(f(X,Y)),Y))) = @item^{N}(z)"), N - 1),
        // As parts of larger problems.
        (format!("F(s^{N}(X)) = @t, F(Y) = s^{}(b)", N + 4), N + 5),
        (
            format!("k(@turn(F(F(X))),G(s^{N}(Y))) = k(@turn(s^9(z)),@t)"),
            5 * (2 * N + 1),
        ),
        (
            format!("H(f(Y,Y)) = k(f(b,b),f(c,c)), F(s^{N}(f(X,Y))) = @item^{N}(z)"),
            N,
        ),
        (
            format!("F(s^{N}(X)) = s^{}(z), G(H(X)) = @t", N + 1),
            6 * N + 1,
        ),
        (format!("F(F(s^{N}(X))) = @t"), N + 1),
        (format!("F(F(f(X,c))) = @item^{N}(z)"), 1),
        (format!("F(F(s^{N}(f(X,Y)))) = @item^{N}(z)"), N / 2),
        (format!("F(F(X)) = @t, G(X) = h(s^{N}(z))"), N / 2 + 1),
        (format!("F(F(X)) = @t, G(s^{N}(X)) = s^{}(z)", N + 9), 5),
        (format!("F(F(X)) = @t, F(Y) = s^{N}(b)"), N + 1),
        ("F^6(X) = @t, G^10(X) = @t".to_owned(), N / 10 + 1),
        ("F^6(X) = @t, G^10(X) = s(@t)".to_owned(), 0),
        ("F(F(X)) = @turn^2(c), G(X) = k(c,c)".to_owned(), 2),
        // Inside and around other searches.
        (format!("F(G(s^{}(X))) = @t", 3 * N - 1), 3),
        (format!("F(s^{}(G(X))) = @t", 3 * N - 1), 3),
        (format!("F(G(s^{N}(f(X,X)))) = @item^{N}(z)"), 0),
        (format!("F(G(X)) = @t, H(X) = s^{N}(b)"), 0),
    ] {
        assert_count(&rules, &equations, count);
    }
}

#[test]
fn a_fibonacci_word_has_few_squares_and_many_occurrences() {
    let rules = levels(90, "@w0 := g([.],z). @v0 := f(c,[.]).", |i, j| {
        format!("@w{i} := @w{j}(@v{j}). @v{i} := @w{j}.")
    });
    let fibonacci = |n| (0..n).fold((0u128, 1), |(a, b), _| (b, a + b)).0;
    assert_count(&rules, "F(F(X)) = @w90(z)", 88);
    assert_count(&rules, "F(@w40(X)) = @w90(z)", fibonacci(52));
    assert_count(&rules, "F(@w40(@v0^2(X))) = @w90(z)", 0);
}

#[test]
fn long_patterns_with_several_variables_take_few_steps_among_many_letters() {
    const LETTERS: u128 = 50;
    let rules = levels(LETTERS as usize, "@u0 := [.].", |i, j| {
        format!("@u{i} := @u{j}(t(c{i},[.],d{i})).")
    });
    // The smallest target could be written out, and the next has few enough subterms to try each.
    for k in [1000, 100_000, N] {
        for (pattern, count) in [
            (format!("F(@u50^{k}(t(X,Y,Z)))"), 2 * k),
            (format!("F(@u50^{k}(t(X,t(A,Y,B),Z)))"), 2 * k),
            (format!("F(t(X,@u50^{k}(t(X,Y,Z)),Z))"), 0),
            ("F(F(t(X,Y,Z)))".to_owned(), 3 * k / 2),
        ] {
            let equation = format!("{pattern} = @u50^{}(z)", 3 * k);
            let (grammar, equations) = &mut problem(&rules, &equation);
            grammar.set_step_limit(Some(30_000_000));
            let found = grammar
                .count_matches(equations)
                .map(|found| found.to_string());
            assert_eq!(found, Ok(count.to_string()), "{equation}");
            assert_eq!(is_solvable(grammar, equations), count > 0);
        }
    }
}

#[test]
fn a_given_term_is_found_at_the_top_of_a_long_power() {
    let power = format!("s^{}(z)", "9".repeat(6000));
    assert_count("", &format!("F({power}) = g({power})"), 1);
    assert_count("", &format!("F(s({power})) = s({power})"), 1);
}

#[test]
fn a_square_is_found_without_writing_the_target_out() {
    let (grammar, equations) = &mut problem("", "F(F(X)) = s^4000000(a)");
    grammar.set_step_limit(Some(100_000));
    assert_eq!(grammar.count_matches(equations), Ok(2_000_001.into()));
    assert!(is_solvable(grammar, equations));
}

#[test]
fn a_search_adds_no_symbol() {
    let equation = format!("@open^{N}(F(a)) = @c^{N}(g(a))");
    let (grammar, equations) = &mut problem("@open := f(Y,[.]). @c := f(b,[.]).", &equation);
    let before = grammar.statistics().symbols;
    assert!(is_solvable(grammar, equations));
    assert_eq!(lengths_of_lists(grammar, equations), [1, 1]);
    assert_eq!(grammar.statistics().symbols, before);
}

#[test]
fn ground_subpatterns_are_found_inside_each_other_on_one_path() {
    for (pattern, layer) in [
        ("h(s(a),s^9(a),X)", "h(s(a),[.],b)"),
        ("h(s^9(a),s(a),X)", "h([.],s(a),b)"),
    ] {
        let rules = format!("@layer := {layer}. @path := g^{N}(@layer(s^9)).");
        assert_count(&rules, &format!("F({pattern}) = @path(a)"), 1);
    }
}

#[test]
fn a_set_of_contexts_counts_when_another_pattern_holds_it_in_another_cut() {
    for inner in ["F(G(X))", "@c(X)"] {
        let equations = format!("G(X) = f(a,a), F(a) = a, H(g({inner},Y)) = @k^{N}(b)");
        assert_count("@c := F(G([.])). @k := g(f(a,a),[.]).", &equations, 3 * N);
    }
}

#[test]
fn a_variable_that_occurs_very_often_has_few_sizes() {
    assert_count("", &format!("F^{N}(X) = s^{N}(z)"), 2);
    assert_count("", &format!("F^{N}(X) = s^{}(z)", 5 * N - 1), 5);
}

#[test]
fn a_context_fixed_by_a_small_target_applies_to_a_dag_past_32_bits() {
    let rules = levels(70, "@d0 := b.", |i, j| format!("@d{i} := f(@d{j},@d{j})."));
    for n in [30, 31, 32, 70] {
        assert_count(&rules, &format!("F(X) = g(@d{n}), F(a) = g(a)"), 1);
        assert_count(&rules, &format!("F(a) = g(a), F(X) = g(@d{n})"), 1);
        assert_count(&rules, &format!("F(X) = g(@d{n}), F(a) = g(g(a))"), 0);
    }
}

#[test]
fn patterns_of_exponential_height() {
    let rules = "@open := f(Y,[.]). @side := f(F(X),[.]). @path := F(s([.])). @c := f(g(a),[.]).";
    let target = format!("@c^{N}(a)");
    assert_count(rules, &format!("@open^{}(F(a)) = {target}", N - 5), 6);
    assert_count(rules, &format!("@side^{N}(Z) = {target}"), 2);
    assert_count(rules, &format!("@path^{N}(z) = s^{}(z)", 4 * N), 1);
    assert_count(rules, &format!("F(s^{}(X)) = s^{N}(z)", N - 7), 8);
}

#[test]
fn a_pattern_that_nearly_fills_its_target_has_few_places() {
    let rules = levels(300, "@p0 := [.]. @t0 := [.].", |i, j| {
        let layers = format!("@x{i} := f(X{i},[.]). @c{i} := f(c{i},[.]).");
        format!("{layers} @p{i} := @x{i}^{N}(@p{j}). @t{i} := @c{i}^{N}(@t{j}).")
    });
    let (grammar, equations) = &mut problem(&rules, "F(@p300(Z)) = g(@t300(end),a)");
    grammar.set_step_limit(Some(20_000_000));
    assert_eq!(grammar.count_matches(equations), Ok(1.into()));
}

#[test]
fn a_listing_under_a_step_limit_crosses_a_huge_stretch() {
    let rules = format!("@c := f(a,[.]). @t := @c^100(s^{N}(@c^100(b))).");
    let squares = format!("F(F(X)) = s^{N}(z)");
    for equations in ["F(a) = @t", &squares] {
        let (grammar, parsed) = &mut problem(&rules, equations);
        let mut solution = grammar.substitution().unwrap();
        let mut listing = grammar.solutions(parsed).unwrap();
        grammar.set_step_limit(Some(10_000));
        for _ in 0..200 {
            assert_eq!(grammar.next_solution(&mut listing, &mut solution), Ok(true));
        }
    }
}
