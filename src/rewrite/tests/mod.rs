//! Random systems against a naive rewriter, with each acceleration on and off.

mod huge;
mod naive;
mod random;
mod systems;

use fastrand::Rng;

use super::tuning::Tuning;
use crate::store::Thresholds;
use crate::{Error, Grammar, OrderKind, RewriteSystem, Term};
use naive::{Rewriter, Stop, Tree, TreeRule};
use random::{Random, plain};

fn rounds() -> u64 {
    std::env::var("TERMZIP_TEST_ROUNDS").map_or(2500, |rounds| rounds.parse().unwrap())
}

/// A random system, as trees and in a grammar whose thresholds small terms can reach.
struct Case {
    random: Random,
    grammar: Grammar,
    system: RewriteSystem,
    rules: Vec<TreeRule>,
    tuning: Tuning,
}

impl Case {
    fn new(seed: u64) -> Self {
        let (mut random, mut grammar) = (Random(Rng::with_seed(seed)), Grammar::new().unwrap());
        let mut accelerations = [0; 4].map(|_| random.0.u8(..4) > 0);
        // A counter is a kind of fold, but must be right without the others too.
        accelerations[2] &= !seed.is_multiple_of(3);
        let tuning = Tuning {
            accelerations,
            long_streak: random.pick(&[1, 3, 1000]),
            unmemoised: random.pick(&[1, 5]),
            remembered: random.pick(&[1, 2]),
            hit_worth: seed % 3,
            many_plugs: if seed % 5 < 2 { 1 } else { 512 },
            warm_up: random.pick(&[0, 0, 0, 2]),
            long_argument: random.pick(&[1, 2, 3, 6]),
            long_result: random.pick(&[2, 4, 64]),
            allowance: random.pick(&[2, 64, 64]),
            penalty: random.pick(&[0, 0, 1]),
            fuel: random.pick(&[3, 20, 300, 300]),
            indexed_symbols: random.pick(&[[99, 99], [99, 99], [99, 99], [99, 1], [0, 0]]),
            small_left: random.pick(&[0, 4]),
        };
        grammar.set_thresholds(tuning);
        let order = grammar.order(OrderKind::Kbo).unwrap();
        let system = grammar.rewrite_system(Some(&order)).unwrap();
        let mut case = Self {
            random,
            grammar,
            system,
            rules: Vec::new(),
            tuning,
        };
        for rule in case.random.rules(seed.is_multiple_of(5)) {
            case.add(rule);
        }
        case
    }

    fn add(&mut self, rule: TreeRule) {
        let [left, right] = rule
            .sides
            .each_ref()
            .map(|side| match self.random.0.u8(..4) {
                0 => self.random.cut(&mut self.grammar, side),
                _ => plain(&mut self.grammar, side),
            });
        let add = match rule.is_equation {
            true => Grammar::add_equation,
            false => Grammar::add_rewrite_rule,
        };
        add(&mut self.grammar, &mut self.system, left, right, rule.word).unwrap();
        self.rules.push(rule);
    }

    fn query(&mut self) -> (Tree, Term) {
        let tree = self.random.query(&self.rules);
        let term = self.random.cut(&mut self.grammar, &tree);
        (tree, term)
    }

    fn text(&self, term: Term) -> String {
        self.grammar.write_expanded(term, 1 << 20).unwrap()
    }

    /// Checks a normal form with its rules, and says what the naive rewriter got.
    fn check(&mut self, tree: &Tree, term: Term, seed: u64) -> Result<bool, Stop> {
        let place = format!(
            "seed {seed}: {tree:?} under {:?}, {:?}",
            self.rules, self.tuning
        );
        let mut naive = Rewriter::new(&self.rules);
        let expected = naive.normalize(tree);
        let limit = if expected == Err(Stop::TooLong) {
            3000
        } else {
            3_000_000
        };
        self.grammar.set_step_limit(Some(limit));
        let (grammar, system) = (&mut self.grammar, &self.system);
        let got = match self.random.0.bool() {
            true => (grammar.normalize_traced(system, term)).map(|(form, tags)| (form, Some(tags))),
            false => grammar.normalize(system, term).map(|form| (form, None)),
        };
        self.grammar.set_step_limit(None);
        match (&expected, got) {
            (Ok(expected), Ok((form, words))) => {
                assert_eq!(self.text(form), format!("{expected:?}"), "{place}");
                assert_eq!(form == term, expected == tree, "{place}");
                let used = Vec::from_iter(naive.used);
                assert_eq!(words.as_ref().unwrap_or(&used), &used, "{place}");
            }
            (Err(_), Err(Error::Loop)) | (Err(Stop::TooLong), Ok(_) | Err(Error::StepLimit)) => {}
            (_, got) => panic!("{place}: got {got:?} for {expected:?}"),
        }
        expected.map(|form| form != *tree)
    }
}

#[test]
fn normal_forms_are_those_of_plain_innermost_rewriting() {
    let (mut cases_with, mut rewritten, mut loops) = ([0; 4], 0, 0);
    for seed in 0..rounds() {
        let mut case = Case::new(seed);
        let mut is_checked = true;
        for _ in 0..2 {
            let (tree, term) = case.query();
            let outcome = case.check(&tree, term, seed);
            rewritten += u64::from(outcome == Ok(true));
            loops += u64::from(outcome == Err(Stop::Loop));
            is_checked &= outcome.is_ok();
        }
        for (acceleration, made) in case
            .grammar
            .accelerations(&case.system)
            .into_iter()
            .enumerate()
        {
            assert!(
                case.tuning.accelerations[acceleration] || made == 0,
                "seed {seed}: acceleration {acceleration} is off"
            );
            cases_with[acceleration] += u64::from(made > 0 && is_checked);
        }
    }
    println!("{rewritten} rewritten, {loops} loops; loop, fold, summary, counter: {cases_with:?}");
    assert!(rewritten > rounds() / 2 && loops > rounds() / 500);
    assert!(
        cases_with.iter().all(|&cases| cases > rounds() / 200),
        "{cases_with:?}"
    );
}

#[test]
fn steps_are_leftmost_innermost() {
    let mut outcomes = [0; 2];
    for seed in 0..rounds() {
        let mut case = Case::new(seed);
        let (mut tree, mut term) = case.query();
        for _ in 0..4 {
            let place = format!("seed {seed}: {tree:?} under {:?}", case.rules);
            let expected = naive::step(&case.rules, &tree);
            outcomes[usize::from(expected.is_some())] += 1;
            if case.random.0.bool() {
                assert_eq!(
                    case.grammar.is_normal(&case.system, term),
                    Ok(expected.is_none()),
                    "{place}"
                );
            }
            let step = case.grammar.rewrite_step(&case.system, term).unwrap();
            assert_eq!(step.is_some(), expected.is_some(), "{place}");
            let (Some(step), Some((result, word, index))) = (step, expected) else {
                break;
            };
            assert_eq!((step.word, step.index), (word, index.into()), "{place}");
            assert_eq!(case.text(step.result), format!("{result:?}"), "{place}");
            (tree, term) = (result, step.result);
        }
    }
    assert!(
        outcomes.iter().all(|&count| count > rounds() / 5),
        "{outcomes:?}"
    );
}

#[test]
fn what_is_remembered_stays_right_through_changes_collections_and_limits() {
    for seed in 0..rounds() / 10 {
        let mut case = Case::new(seed);
        let (mut tree, mut term) = case.query();
        case.grammar.retain(term).unwrap();
        for _ in 0..12 {
            match case.random.0.u8(..6) {
                0 => {
                    let rules = case.random.rules(true);
                    case.add(rules[0].clone());
                }
                1 => {
                    let word = case.random.0.u64(..12);
                    let had_it = case.rules.iter().any(|rule| rule.word == word);
                    case.rules.retain(|rule| rule.word != word);
                    assert_eq!(
                        case.grammar.remove_rewrite_rules(&mut case.system, word),
                        Ok(had_it)
                    );
                }
                2 => drop(case.grammar.collect().unwrap()),
                3 if !case.rules.is_empty() => {
                    (tree, term) = case.query();
                    case.grammar.retain(term).unwrap();
                }
                _ => {}
            }
            let before = case.grammar.statistics().rules;
            case.grammar.set_step_limit(Some(case.random.0.u64(..300)));
            if case.grammar.normalize(&case.system, term).is_err() {
                assert_eq!(case.grammar.statistics().rules, before);
            }
            case.grammar.set_step_limit(None);
            // New rules take the slots that were given back.
            let filler = case.random.rules(false).remove(0);
            case.random.cut(&mut case.grammar, &filler.sides[1]);
            let _ = case.check(&tree, term, seed);
        }
    }
}

/// A grammar with the thresholds of a release, and a system of rules such as `a -> b; c = d`, whose
/// words count from 0.
fn system_of(
    rules: &str,
    order: impl FnOnce(&mut Grammar) -> crate::Order,
) -> (Grammar, RewriteSystem) {
    let mut grammar = Grammar::new().unwrap();
    grammar.set_thresholds(Tuning::RELEASE);
    let order = order(&mut grammar);
    let mut system = grammar.rewrite_system(Some(&order)).unwrap();
    for (rule, word) in rules
        .split(';')
        .filter(|rule| !rule.trim().is_empty())
        .zip(0..)
    {
        let (left, right) = rule.split_once("->").or(rule.split_once('=')).unwrap();
        let [left, right] = [left, right].map(|side| grammar.parse_term(side).unwrap());
        let add = match rule.contains("->") {
            true => Grammar::add_rewrite_rule,
            false => Grammar::add_equation,
        };
        add(&mut grammar, &mut system, left, right, word).unwrap();
    }
    (grammar, system)
}

fn kbo(grammar: &mut Grammar) -> crate::Order {
    grammar.order(OrderKind::Kbo).unwrap()
}
