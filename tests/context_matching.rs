//! Context matching on the paper's examples, and on problems far too large to list or expand.

mod support;

#[path = "../examples/strings.rs"]
#[allow(dead_code, reason = "its main only prints")]
mod strings;

use std::fmt::Write;

use dashu_int::UBig;
use support::contexts;
use support::tree::Tree;
use termzip::{Error, Grammar, Interrupt, Natural, SolvedValue, Term};

/// 10^30, whose neighbours and multiples still fit in a `u128`.
const N: u128 = 10u128.pow(30);

/// Reads equations over some rules. Each call may take far fewer steps than listing would.
fn problem(rules: &str, equations: &str) -> (Grammar, Vec<(Term, Term)>) {
    let mut grammar = Grammar::new().unwrap();
    let document = grammar
        .parse(format!("{rules} match {equations}."))
        .unwrap();
    let sides = document.query_at(0).unwrap().equations.iter();
    let terms = sides.map(|&(p, t)| (p.try_into().unwrap(), t.try_into().unwrap()));
    grammar.set_step_limit(Some(200_000_000));
    (grammar, terms.collect())
}

/// Whether there is a solution. One that is found must pass the verifier.
#[track_caller]
fn is_solvable(grammar: &mut Grammar, equations: &[(Term, Term)]) -> bool {
    let mut solution = grammar.substitution().unwrap();
    let found = grammar.match_contexts(&mut solution, equations).unwrap();
    assert_eq!(grammar.verify(&solution, equations), Ok(found));
    found
}

#[track_caller]
fn assert_count(rules: &str, equations: &str, expected: impl ToString) {
    let (grammar, parsed) = &mut problem(rules, equations);
    let count = grammar.count_matches(parsed).map(|count| count.to_string());
    assert_eq!(count, Ok(expected.to_string()), "{equations}");
    assert_eq!(is_solvable(grammar, parsed), expected.to_string() != "0");
}

#[track_caller]
fn assert_solutions(equations: &str, expected: &[&str]) {
    let (grammar, equations) = &mut problem("", equations);
    let spell = |solution: &contexts::Solution| {
        let bindings = solution.iter().map(|(name, tree)| format!("{name}={tree}"));
        bindings.collect::<Vec<_>>().join(" ")
    };
    let solutions = contexts::listed(grammar, equations);
    assert_eq!(Vec::from_iter(solutions.iter().map(spell)), expected);
    assert_eq!(contexts::in_forms(grammar, equations), solutions);
}

/// The rules that `level` writes for `1..=n`, given each number and the one before.
fn levels(n: usize, first: &str, level: impl Fn(usize, usize) -> String) -> String {
    (1..=n).fold(first.to_owned(), |rules, i| rules + &level(i, i - 1))
}

fn power_of_two(exponent: usize) -> Natural {
    (UBig::ONE << exponent).to_string().parse().unwrap()
}

#[test]
fn the_examples_of_the_introduction() {
    let t = "f(g(a,b),g(a,h(b)))";
    let around_a = ["F=f(g([.],b),g(a,h(b)))", "F=f(g(a,b),g([.],h(b)))"];
    assert_solutions(&format!("F(a) = {t}"), &around_a);
    assert_solutions(&format!("f(F(b),F(h(b))) = {t}"), &["F=g(a,[.])"]);
    assert_solutions(&format!("f(F(b),F(b)) = {t}"), &[]);
    let search = format!("F(g(_,X)) = {t}, G(h(X)) = {t}");
    assert_count("", &search, 1);

    let doubling = levels(500, "@t0 := f(a,b).", |i, j| {
        format!("@t{i} := f(@t{j},@t{j}).")
    });
    assert_count(&doubling, "F(a) = @t500", power_of_two(500));
}

#[test]
fn the_mirrored_dag_of_section_3_1() {
    let rules = levels(500, "@t0 := a. @m0 := b.", |i, j| {
        format!("@t{i} := f(@t{j},@m{j}). @m{i} := f(@m{j},@t{j}).")
    });
    assert_count(&rules, "F(a) = @t500", power_of_two(499));
    assert_count(&rules, "F(f(f(b,a),f(a,b))) = @t500", power_of_two(497));
    assert_count(&rules, "F(a) = @t500, G(b) = @t500", power_of_two(998));
    assert_count(&rules, "F(f(X,X)) = @t500", 0);

    let (grammar, equations) = &mut problem(&rules, "F(a) = @t500");
    let mut forms = grammar.solved_forms(equations).unwrap();
    let form = grammar.next_solved_form(&mut forms).unwrap().unwrap();
    let (term, subterm) = (equations[0].1, grammar.constant("a").unwrap());
    let variable = grammar.named_context_variable("F").unwrap().into();
    assert_eq!(
        form.entries,
        [(variable, SolvedValue::Contexts { term, subterm })]
    );
    assert_eq!(form.count, power_of_two(499));
    assert_eq!(grammar.next_solved_form(&mut forms), Ok(None));
}

#[test]
fn the_joint_contexts_of_example_3_2() {
    let grammar = &mut Grammar::new().unwrap();
    let [u, v, w] = ["f(a,g(h(a,a),c),b)", "f(a,g(h(b,b),c),b)", "g(f(a,b,c),b)"]
        .map(|text| grammar.parse_term(text).unwrap());
    for (other, depth, expected) in [
        (v, 0, Some("[.]")),
        (w, 0, Some("[.]")),
        (v, 1, Some("f(a,[.],b)")),
        (w, 1, None),
        (v, 2, Some("f(a,g([.],c),b)")),
        (v, 3, None),
        (u, 0, None),
    ] {
        let context = grammar.joint_context(u, other, &depth.into()).unwrap();
        let context = context.map(|context| Tree::expand(grammar, context));
        assert_eq!(context, expected.map(Tree::parse));
    }
}

#[test]
fn a_joint_context_of_exponential_height() {
    let grammar = &mut Grammar::new().unwrap();
    let u = grammar.parse_term(format!("s^{N}(f(a,a))")).unwrap();
    let v = grammar
        .parse_term(format!("@c := s^2. @c^{}(f(b,b))", N / 2))
        .unwrap();
    let mut at = |depth: u128| grammar.joint_context(u, v, &depth.to_string().parse().unwrap());
    let (deepest, beyond) = (at(N).unwrap().unwrap(), at(N + 1));
    assert_eq!(beyond, Ok(None));
    let expected = grammar.parse_context(format!("s^{N}")).unwrap();
    assert_eq!(grammar.equal(deepest, expected), Ok(true));
}

#[test]
fn the_cases_of_section_3_3() {
    assert_solutions("F(X) = g(g(a)), F(b) = g(g(b))", &["F=g(g([.])) X=a"]);
    assert_solutions(
        "F(X) = f(a,a), F(a) = f(a,a)",
        &["F=f([.],a) X=a", "F=f(a,[.]) X=a"],
    );
    assert_solutions("G(G(X)) = g(b)", &["G=[.] X=g(b)"]);
    assert_solutions(
        "F(G(a)) = g(g(a)), G(F(b)) = g(g(b))",
        &[
            "F=[.] G=g(g([.]))",
            "F=g([.]) G=g([.])",
            "F=g(g([.])) G=[.]",
        ],
    );
}

#[test]
fn example_3_18_treats_each_equation_once() {
    // The paper's two copies of `a` are one rule here, so its leaves also come as variables.
    for (leaf, twin, inside) in [("a", "a", 2), ("X", "Y", 3), ("F(X)", "G(a)", 8)] {
        let first = format!("@b0 := a. @a0 := {leaf}. @c0 := {twin}.");
        let rules = levels(200, &first, |i, j| {
            format!("@b{i} := f(@b{j},@b{j}). @a{i} := f(@a{j},@c{j}). @c{i} := f(@c{j},@a{j}).")
        });
        assert_count(&rules, "f(@a200,@c200) = f(@b200,@b200)", 1);
        assert_count(&rules, "H(@a199) = @b200", inside);
    }
}

#[test]
fn variables_of_the_targets_are_constants() {
    assert_solutions("F(X) = F(X)", &["F=F([.]) X=X", "F=[.] X=F(X)"]);
    assert_solutions("f(F(a),F(b)) = f(g(X,a),g(Y,b))", &[]);
    assert_solutions("X = f(X)", &["X=f(X)"]);
    assert_solutions("a = a", &[""]);
}

#[test]
fn a_solved_form_lists_its_variables_as_they_occur_in_the_expanded_patterns() {
    let (mut grammar, equations) = problem("@c := f([.], Y).", "@c(F(X)) = f(a, b)");
    let mut forms = grammar.solved_forms(&equations).unwrap();
    let form = grammar.next_solved_form(&mut forms).unwrap().unwrap();
    let names = form
        .entries
        .iter()
        .map(|entry| grammar.name(entry.0).unwrap());
    assert_eq!(Vec::from_iter(names), ["F", "X", "Y"]);
}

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

/// The numbers of solutions and of solved forms, by listing them.
fn lengths_of_lists(grammar: &mut Grammar, equations: &[(Term, Term)]) -> [usize; 2] {
    let (mut solutions, mut solution) = (
        grammar.solutions(equations).unwrap(),
        grammar.substitution().unwrap(),
    );
    let mut forms = grammar.solved_forms(equations).unwrap();
    let mut counts = [0, 0];
    while grammar
        .next_solution(&mut solutions, &mut solution)
        .unwrap()
    {
        counts[0] += 1;
    }
    while grammar.next_solved_form(&mut forms).unwrap().is_some() {
        counts[1] += 1;
    }
    counts
}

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

#[test]
fn independent_equations_multiply() {
    let mut equations = "G(X) = a".to_owned();
    (0..300).for_each(|i| write!(equations, ", F{i}(f(X,Y{i})) = g(f(a,b),f(a,c))").unwrap());
    assert_count("", &equations, power_of_two(300));
    assert_count("", &(equations + ", H(f(Z,Z)) = f(a,b)"), 0);
}

#[test]
fn solutions_are_made_on_demand() {
    let (grammar, equations) = &mut problem("", &format!("F(s(G(X))) = s^{N}(z)"));
    let mut solutions = grammar.solutions(equations).unwrap();
    let (mut solution, mut seen) = (grammar.substitution().unwrap(), vec![]);
    let variables = ["F", "G"].map(|name| grammar.named_context_variable(name).unwrap());
    for _ in 0..20 {
        assert_eq!(
            grammar.next_solution(&mut solutions, &mut solution),
            Ok(true)
        );
        assert_eq!(grammar.verify(&solution, equations), Ok(true));
        let values = variables.map(|v| grammar.lookup_context(&solution, v, 0).unwrap().unwrap().0);
        let sizes = values.map(|value| grammar.size(value).unwrap());
        assert!(!seen.contains(&sizes));
        seen.push(sizes);
    }
}

#[test]
fn an_exponential_search_ends_with_its_limit() {
    let (grammar, equations) =
        &mut problem("@ab := a(b([.])).", &format!("F(a(F(a(X)))) = @ab^{N}(z)"));
    let mut solution = grammar.substitution().unwrap();
    let before = grammar.statistics().rules;
    grammar.set_step_limit(Some(300_000));
    assert_eq!(
        grammar.match_contexts(&mut solution, equations),
        Err(Error::StepLimit)
    );
    assert_eq!(grammar.count_matches(equations), Err(Error::StepLimit));
    grammar.set_step_limit(None);
    grammar.set_memory_limit(Some(1 << 20));
    assert_eq!(grammar.count_matches(equations), Err(Error::MemoryLimit));
    assert_eq!(grammar.statistics().rules, before);
}

#[test]
fn every_step_limit_and_an_interrupt_leave_an_enumeration_usable() {
    let (grammar, equations) = &mut problem("@c := f(a,[.]).", "F(G(a)) = @c^3(a), G(X) = @c^2(b)");
    let expected = contexts::listed(grammar, equations);
    let mut solutions = grammar.solutions(equations).unwrap();
    let (mut solution, mut found) = (grammar.substitution().unwrap(), vec![]);
    let token = Interrupt::new().unwrap();
    grammar.set_interrupt(Some(token.clone()));
    loop {
        token.trip();
        assert_eq!(
            grammar.next_solution(&mut solutions, &mut solution),
            Err(Error::Interrupted)
        );
        token.clear();
        let attempt = |steps| {
            grammar.set_step_limit(Some(steps));
            grammar.next_solution(&mut solutions, &mut solution).ok()
        };
        if (0..100_000).find_map(attempt) != Some(true) {
            break;
        }
        grammar.set_step_limit(None);
        found.push(contexts::read(grammar, &solution));
    }
    found.sort();
    assert!(found.len() > 3 && found.iter().eq(&expected));
}

#[test]
fn an_enumeration_holds_its_rules_and_memory_until_it_is_dropped() {
    let (grammar, equations) = &mut problem("", "F(g(X)) = f(g(a),g(g(b)))");
    let mut solutions = grammar.solutions(equations).unwrap();
    let mut solution = grammar.substitution().unwrap();
    grammar.collect().unwrap();
    let resting = grammar.statistics().bytes;
    assert_eq!(
        grammar.next_solution(&mut solutions, &mut solution),
        Ok(true)
    );
    assert!(grammar.statistics().bytes > resting);
    drop((solutions, solution));
    grammar.collect().unwrap();
    assert_eq!(grammar.count_matches(equations), Err(Error::BadHandle));
}

#[test]
fn a_solution_replaces_the_old_bindings_and_a_failure_keeps_them() {
    let (grammar, equations) = &mut problem("", "F(b) = g(b), F(a) = a");
    let (x, a) = (
        grammar.named_variable("X").unwrap(),
        grammar.constant("a").unwrap(),
    );
    let mut substitution = grammar.substitution().unwrap();
    assert_eq!(grammar.unify(&mut substitution, x, a), Ok(true));
    assert_eq!(
        grammar.match_contexts(&mut substitution, equations),
        Ok(false)
    );
    assert_eq!(grammar.apply(&substitution, x), Ok(a));
    assert_eq!(
        grammar.match_contexts(&mut substitution, &equations[..1]),
        Ok(true)
    );
    assert_eq!(grammar.lookup(&substitution, x, 0), Ok(None));
    let (pattern, target) = equations[0];
    assert_eq!(
        grammar.unify(&mut substitution, pattern, target),
        Err(Error::NotFirstOrder)
    );

    let mut foreign = Grammar::new().unwrap().solutions(&[]).unwrap();
    assert_eq!(
        grammar.next_solution(&mut foreign, &mut substitution),
        Err(Error::BadHandle)
    );
}

#[test]
fn the_verifier_checks_a_substitution_of_the_caller() {
    let (grammar, equations) = &mut problem("", &format!("F(F(z)) = s^{N}(z)"));
    let variable = grammar.named_context_variable("F").unwrap();
    for (exponent, is_right) in [(N / 2, true), (N / 2 + 1, false)] {
        let value = grammar.parse_context(format!("s^{exponent}")).unwrap();
        let mut substitution = grammar.substitution().unwrap();
        grammar
            .assign_context(&mut substitution, variable, 0, value, 0)
            .unwrap();
        assert_eq!(grammar.verify(&substitution, equations), Ok(is_right));
    }
}

#[test]
fn deep_patterns_and_targets_need_no_stack() {
    support::on_a_small_stack(|| {
        const DEPTH: usize = 1_000_000;
        let grammar = &mut Grammar::new().unwrap();
        let (s, z) = (
            grammar.symbol("s", 1).unwrap(),
            grammar.constant("z").unwrap(),
        );
        let step = grammar.context(s, &[], grammar.hole(), &[]).unwrap();
        let variable = grammar.named_context_variable("F").unwrap();
        let search = grammar.plug(variable, z).unwrap();
        let (mut plain, mut above, mut chain, mut nested) = (z, search, step, variable.into());
        for _ in 1..DEPTH {
            plain = grammar.term(s, &[plain]).unwrap();
            above = grammar.term(s, &[above]).unwrap();
            chain = grammar.compose(chain, step).unwrap();
            nested = grammar.compose(nested, variable).unwrap();
        }
        plain = grammar.term(s, &[plain]).unwrap();
        let (chain, nested) = (
            grammar.plug(chain, z).unwrap(),
            grammar.plug(nested, z).unwrap(),
        );
        for equation in [
            (search, plain),
            (search, chain),
            (above, plain),
            (nested, plain),
        ] {
            let mut solution = grammar.substitution().unwrap();
            assert_eq!(grammar.match_contexts(&mut solution, &[equation]), Ok(true));
        }
        assert_eq!(grammar.count_matches(&[(nested, plain)]), Ok(1.into()));
    });
}

#[test]
fn the_strings_example() {
    // Its length is the 103rd Fibonacci number, and `abaab` occurs as often as the 100th says.
    assert_eq!(
        strings::report().unwrap(),
        [
            "w has 1500520536206896083277 letters",
            "UabaabV = w has 354224848179261915075 solutions",
            "UbbV = w has 0 solutions",
            "aUaU = ww if U has 1500520536206896083276 letters",
        ]
    );
}
