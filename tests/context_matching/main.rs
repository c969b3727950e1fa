//! Context matching through the public API: solutions, limits and lifetimes.

mod growth;
mod huge;
mod paper;
#[path = "../support/mod.rs"]
mod support;

#[path = "../../examples/strings.rs"]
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

fn power_of_two(exponent: usize) -> Natural {
    (UBig::ONE << exponent).to_string().parse().unwrap()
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
