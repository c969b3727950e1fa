//! Orders, variants and generalisations against their definitions, on terms cut at random.
//!
//! The library's unit tests run these too, with other thresholds.

mod samples;
mod textbook;

use std::collections::{BTreeMap, HashSet};

use fastrand::Rng;
use termzip::{BankedTerm, Comparison, Grammar, OrderKind, Substitution, Term};
use textbook::{Settings, substituted};

use crate::support::tree::Tree;

/// Changes the thresholds of a new grammar.
pub type Retune = fn(&mut Grammar, &mut Rng);

const KINDS: [OrderKind; 2] = [OrderKind::Kbo, OrderKind::Lpo];

/// Runs `check` on new grammars, `share` percent as often as `TERMZIP_TEST_ROUNDS` says.
fn for_each_round(retune: Retune, share: u64, mut check: impl FnMut(&mut Grammar, &mut Rng)) {
    let rounds = std::env::var("TERMZIP_TEST_ROUNDS").map_or(1200, |text| text.parse().unwrap());
    for seed in 0..rounds * share / 100 {
        let (mut grammar, mut rng) = (Grammar::new().unwrap(), Rng::with_seed(seed));
        retune(&mut grammar, &mut rng);
        check(&mut grammar, &mut rng);
    }
}

/// The term as it is, cut at random, or cut along its longest path.
fn load(grammar: &mut Grammar, rng: &mut Rng, tree: &Tree) -> Term {
    match rng.u8(..4) {
        0 => tree.build(grammar),
        1 => tree.cut(grammar, rng),
        _ => {
            let mut path = tree.paths().into_iter().max_by_key(Vec::len).unwrap();
            path.truncate(path.len().saturating_sub(rng.usize(..3)));
            let context = tree.replaced(&path, Tree::hole()).cut_context(grammar, rng);
            let below = tree.at(&path).cut(grammar, rng);
            grammar.plug(context, below).unwrap()
        }
    }
}

/// Checks both orders and both questions, in both directions, and returns the answers.
fn check_pair(
    grammar: &mut Grammar,
    settings: &Settings,
    substitution: Option<&Substitution>,
    [left, right]: [BankedTerm; 2],
    [s, t]: &[Tree; 2],
) -> [(OrderKind, Comparison); 2] {
    KINDS.map(|kind| {
        let order = samples::order(grammar, kind, settings);
        let (expected, rules) = (settings.compare(kind, s, t), grammar.statistics().rules);
        for (a, b, expected) in [(left, right, expected), (right, left, expected.reverse())] {
            let found = (
                grammar.compare(&order, substitution, a, b),
                grammar.is_greater(&order, substitution, a, b),
            );
            let wanted = (Ok(expected), Ok(expected == Comparison::Greater));
            assert_eq!(found, wanted, "{kind:?} on {s} and {t} with {settings:?}");
        }
        assert_eq!(grammar.statistics().rules, rules);
        (kind, expected)
    })
}

pub fn check_orders(retune: Retune) {
    let (mut answers, mut ties, mut pairs) = (HashSet::new(), 0, 0);
    for_each_round(retune, 200, |grammar, rng| {
        let (settings, trees) = (samples::settings(rng), samples::pair(rng));
        let terms = trees.each_ref().map(|tree| load(grammar, rng, tree).into());
        answers.extend(check_pair(grammar, &settings, None, terms, &trees));
        ties += usize::from(settings.weight(&trees[0]) == settings.weight(&trees[1]));
        pairs += 1;
    });
    assert_eq!(answers.len(), 8);
    assert!(2 * ties > pairs, "only {ties} of {pairs} weights are tied");
}

pub fn check_orders_on_periodic_lists(retune: Retune) {
    for_each_round(retune, 25, |grammar, rng| {
        let (settings, trees) = (samples::settings(rng), samples::periodic_lists(rng));
        let terms = trees.each_ref().map(|tree| load(grammar, rng, tree).into());
        check_pair(grammar, &settings, None, terms, &trees);
    });
}

/// The instance of `tree` in `bank`, with the bank in the name of each variable.
fn instance(tree: &Tree, bank: u32, values: &BTreeMap<(String, u32), Tree>) -> Tree {
    substituted(tree, &mut |variable| {
        let value = values.get(&(variable.name.clone(), bank)).cloned();
        value.unwrap_or_else(|| Tree::leaf(&format!("{}_{bank}", variable.name)))
    })
}

pub fn check_orders_under_bindings(retune: Retune) {
    let mut answers = HashSet::new();
    for_each_round(retune, 100, |grammar, rng| {
        let (settings, trees) = (samples::settings(rng), samples::pair(rng));
        let (mut substitution, is_match) = (grammar.substitution().unwrap(), rng.bool());
        let banks = rng.choice([[0, 0], [0, 0], [0, 1], [7, 1]]).unwrap();
        let (mut values, none) = (BTreeMap::new(), BTreeMap::new());
        for _ in 0..rng.usize(..5) {
            let (name, bank) = (rng.choice(["X", "Y"]).unwrap(), banks[rng.usize(..2)]);
            let (size, value_bank) = (rng.choice([1, 1, 3]).unwrap(), banks[rng.usize(..2)]);
            let tree = Tree::random(rng, size, &["X", "Y", "a"], samples::INNER);
            let value = load(grammar, rng, &tree).in_bank(value_bank);
            let variable = grammar.named_variable(name).unwrap();
            let key = (name.to_owned(), bank);
            if grammar.lookup(&substitution, variable, bank) != Ok(None) {
                continue;
            } else if is_match {
                grammar
                    .assign(&mut substitution, variable, bank, value)
                    .unwrap();
                values.insert(key, instance(&tree, value_bank, &none));
            } else if grammar
                .bind(&mut substitution, variable, bank, value)
                .unwrap()
            {
                let (old, new) = (
                    format!("{name}_{bank}"),
                    instance(&tree, value_bank, &values),
                );
                for value in values.values_mut() {
                    let resolve = &mut |x: &Tree| if x.name == old { &new } else { x }.clone();
                    *value = substituted(value, resolve);
                }
                values.insert(key, new);
            }
        }
        let terms = [0, 1].map(|side| load(grammar, rng, &trees[side]).in_bank(banks[side]));
        let trees = [0, 1].map(|side| instance(&trees[side], banks[side], &values));
        answers.extend(check_pair(
            grammar,
            &settings,
            Some(&substitution),
            terms,
            &trees,
        ));
    });
    assert_eq!(answers.len(), 8);
}

/// Remembered weights stay right while settings change and slots are reused.
pub fn check_weights(retune: Retune) {
    for_each_round(retune, 5, |grammar, rng| {
        let (mut order, mut settings) =
            (grammar.order(OrderKind::Kbo).unwrap(), Settings::default());
        for _ in 0..12 {
            let trees = samples::pair(rng);
            let [left, right] = trees.each_ref().map(|tree| load(grammar, rng, tree));
            for _ in 0..2 {
                let [ours, theirs] = trees.each_ref().map(|tree| settings.weight(tree));
                let expected = settings.compare(OrderKind::Kbo, &trees[0], &trees[1]);
                assert_eq!(grammar.compare(&order, None, left, right), Ok(expected));
                assert_eq!(grammar.weight(&order, left), ours.to_string().parse());
                assert_eq!(
                    grammar.compare_weights(&order, left, right),
                    Ok(ours.cmp(&theirs))
                );
                let by_size = trees[0].size().cmp(&trees[1].size());
                assert_eq!(grammar.compare_sizes(left, right), Ok(by_size));
                if rng.u8(..3) == 0 {
                    let (name, arity) = samples::symbols().nth(rng.usize(..9)).unwrap();
                    let weight = rng.choice([1, 1, 2, u64::MAX]).unwrap();
                    let symbol = grammar.symbol(name, arity).unwrap();
                    grammar.set_weight(&mut order, symbol, weight).unwrap();
                    settings.weights.insert(name, weight);
                }
            }
            if rng.bool() {
                grammar.collect().unwrap();
            }
        }
    });
}

pub fn check_generalizations(retune: Retune) {
    for_each_round(retune, 100, |grammar, rng| {
        let trees = samples::pair(rng);
        let [left, right] = trees.each_ref().map(|tree| load(grammar, rng, tree));
        let mut matches = [(); 2].map(|()| grammar.substitution().unwrap());
        let [to_left, to_right] = &mut matches;
        let general = grammar
            .generalize(left, right, Some(to_left), Some(to_right))
            .unwrap();
        let expected = textbook::generalization(&trees[0], &trees[1]);
        assert_eq!(Tree::expand(grammar, general), expected, "of {trees:?}");
        for (substitution, tree) in matches.iter().zip(&trees) {
            let instance = grammar.apply(substitution, general).unwrap();
            assert_eq!(Tree::expand(grammar, instance), *tree);
        }
    });
}

pub fn check_variants(retune: Retune) {
    let mut answers = HashSet::new();
    for_each_round(retune, 100, |grammar, rng| {
        let [s, other] = samples::pair(rng);
        let names = ["X", "Y", "_0", "_2"];
        let images = names.map(|_| Tree::leaf(rng.choice(["X", "Y", "Z", "U", "_0"]).unwrap()));
        let t = substituted(
            if rng.u8(..4) == 0 { &other } else { &s },
            &mut |variable| {
                images[names
                    .iter()
                    .position(|name| *name == variable.name)
                    .unwrap()]
                .clone()
            },
        );
        let (left, right) = (load(grammar, rng, &s), load(grammar, rng, &t));
        let expected = textbook::renumbered(&s) == textbook::renumbered(&t);
        assert_eq!(grammar.is_variant(left, right), Ok(expected), "{s} and {t}");
        assert_eq!(grammar.is_variant(right, left), Ok(expected), "{t} and {s}");
        answers.insert((expected, s == t));

        let (none, mut numbers) = (
            grammar.substitution().unwrap(),
            grammar.renumbering().unwrap(),
        );
        let renumbered = grammar.apply_renumbered(&none, left, &mut numbers).unwrap();
        assert_eq!(Tree::expand(grammar, renumbered), textbook::renumbered(&s));
    });
    assert_eq!(answers.len(), 3);
}
