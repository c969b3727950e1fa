//! Whole solution sets against brute force, with every shortcut on and off.

mod constraints;

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::Grammar;
use crate::support::contexts::{self, Solution};
use crate::support::tree::Tree;

/// A grammar that takes its shortcuts at random, or not at all.
fn tuned_grammar(rng: &mut Rng) -> Grammar {
    let mut grammar = Grammar::new().unwrap();
    let mut tuning = <super::tuning::Tuning as crate::store::Thresholds>::RELEASE;
    tuning.first_fuel = rng.choice([0, 0, 0, 5, 20, 60, 1024]).unwrap();
    tuning.refuels = rng.u8(..4) == 0;
    tuning.has_tables = rng.bool();
    tuning.solution_fuel = rng.choice([0, 4]).unwrap();
    tuning.least_guess = rng.choice([0, 100]).unwrap();
    tuning.small_target = rng.choice([0, 256]).unwrap();
    tuning.dag_nodes = rng.choice([0, 0, 0, 6, 1000, 1000]).unwrap();
    tuning.tree_symbols = rng.choice([0, 1000, 1000]).unwrap();
    tuning.many_refused = rng.choice([0, 2, 4096]).unwrap();
    tuning.rows = rng.choice([2, 2, 4, 64, 64]).unwrap();
    tuning.large_pattern = rng.choice([0, 4, 256]).unwrap();
    tuning.few_subterms = rng.choice([0, 0, 100]).unwrap();
    tuning.few_nodes = rng.choice([0, 256]).unwrap();
    tuning.many_cases = rng.choice([0, 1 << 20, 1 << 20]).unwrap();
    tuning.context_variables = rng.choice([1, 2, 48, 48]).unwrap();
    tuning.many_variables = rng.choice([0, 32]).unwrap();
    tuning.many_goals = rng.choice([2, 16]).unwrap();
    grammar.set_thresholds(tuning);
    let mask = rng.choice([1, u64::MAX, u64::MAX]).unwrap();
    grammar.set_thresholds(crate::facts::FingerprintMask(mask));
    grammar
}

pub(super) fn seeds() -> std::ops::Range<u64> {
    let rounds = std::env::var("TERMZIP_TEST_ROUNDS").map(|rounds| rounds.parse().unwrap());
    0..rounds.unwrap_or(3000)
}

#[test]
fn solutions_counts_and_forms_agree_with_brute_force() {
    let mut solvable = 0;
    for seed in seeds() {
        let rng = &mut Rng::with_seed(seed);
        let problem = contexts::random_problem(rng);
        let expected = contexts::solve(&problem);
        let grammar = &mut tuned_grammar(rng);
        let equations = contexts::build(grammar, &problem, rng);
        let label = format!("seed {seed}: {problem:?}");

        let count = grammar.count_matches(&equations).unwrap();
        assert_eq!(count.to_u64(), Some(expected.len() as u64), "{label}");
        assert_eq!(contexts::listed(grammar, &equations), expected, "{label}");
        assert_eq!(contexts::in_forms(grammar, &equations), expected, "{label}");

        let mut substitution = grammar.substitution().unwrap();
        let found = grammar.match_contexts(&mut substitution, &equations);
        assert_eq!(found, Ok(!expected.is_empty()), "{label}");
        if !expected.is_empty() {
            assert!(expected.contains(&contexts::read(grammar, &substitution)));
            assert!(grammar.verify(&substitution, &equations).unwrap());
            solvable += 1;
        }
    }
    assert!((seeds().end / 3..seeds().end * 9 / 10).contains(&solvable));
}

#[test]
fn limits_and_collections_lose_and_repeat_nothing() {
    let mut failures = 0;
    for seed in seeds().step_by(5) {
        let rng = &mut Rng::with_seed(seed);
        let problem = contexts::random_problem(rng);
        let grammar = &mut tuned_grammar(rng);
        let equations = contexts::build(grammar, &problem, rng);
        let mut solutions = grammar.solutions(&equations).unwrap();
        let mut forms = grammar.solved_forms(&equations).unwrap();
        let mut substitution = grammar.substitution().unwrap();

        let mut found: Vec<Solution> = vec![];
        while persist(grammar, rng, &mut failures, |grammar| {
            let next = grammar.next_solution(&mut solutions, &mut substitution);
            lift_limits(grammar);
            let last = found.last().cloned().unwrap_or_default();
            assert!(next == Ok(true) || contexts::read(grammar, &substitution) == last);
            next
        }) {
            found.push(contexts::read(grammar, &substitution));
        }
        let expected = Vec::from_iter(contexts::solve(&problem));
        found.sort();
        assert_eq!(found, expected, "seed {seed}: {problem:?}");

        found.clear();
        while let Some(form) = persist(grammar, rng, &mut failures, |grammar| {
            grammar.next_solved_form(&mut forms)
        }) {
            found.extend(contexts::members(grammar, &form));
        }
        found.sort();
        assert_eq!(found, expected, "seed {seed}: {problem:?}");
    }
    assert!(failures > seeds().end);
}

fn lift_limits(grammar: &mut Grammar) {
    grammar.set_step_limit(None);
    grammar.set_memory_limit(None);
}

/// Repeats a call under a growing limit on steps or memory, with collections in between.
fn persist<T>(
    grammar: &mut Grammar,
    rng: &mut Rng,
    failures: &mut u64,
    mut call: impl FnMut(&mut Grammar) -> crate::Result<T>,
) -> T {
    let (limits_memory, mut allowance) = (rng.u8(..4) == 0, rng.usize(..200));
    loop {
        if rng.u8(..4) == 0 {
            grammar.collect().unwrap();
        }
        let before = grammar.statistics();
        match limits_memory {
            true => grammar.set_memory_limit(Some(before.bytes + 32 * allowance)),
            false => grammar.set_step_limit(Some(allowance as u64)),
        }
        let result = call(grammar);
        lift_limits(grammar);
        match result {
            Ok(result) => return result,
            Err(error) => assert!(error.is_limit(), "{error}"),
        }
        assert_eq!(grammar.statistics().rules, before.rules);
        *failures += 1;
        allowance += 1 + rng.usize(..=allowance);
    }
}

#[test]
fn joint_contexts_follow_their_definition() {
    let mut depths = BTreeSet::new();
    for seed in seeds().step_by(3) {
        let rng = &mut Rng::with_seed(seed);
        let inner = [("f", 2), ("g", 1), ("F", 1)];
        let left = Tree::random(rng, 14, &["a", "X"], &inner);
        let mut right = left.clone();
        for _ in 0..rng.u8(1..3) {
            let path = rng.choice(right.paths()).unwrap();
            right = right.replaced(&path, Tree::random(rng, 2, &["a", "b"], &inner));
        }
        let grammar = &mut tuned_grammar(rng);
        let (u, v) = (left.cut(grammar, rng), right.cut(grammar, rng));
        for depth in 0..8 {
            let context = grammar.joint_context(u, v, &(depth as u64).into()).unwrap();
            let context = context.map(|context| Tree::expand(grammar, context));
            assert_eq!(
                context,
                contexts::joint(&left, &right, depth),
                "seed {seed}"
            );
            depths.extend(context.map(|_| depth));
        }
    }
    assert!(depths.len() > 5);
}
