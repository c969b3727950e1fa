//! Every tier against the textbook algorithms, with sound and with colliding fingerprints.

use fastrand::Rng;

use super::Tuning;
use crate::store::Thresholds;
use crate::support::robinson::{self, Assignment, canonical, renamed, substitute};
use crate::support::tree::Tree;
use crate::{BankedTerm, Context, Grammar, Term};

const VARIABLES: [&str; 4] = ["X", "Y", "Z", "U"];
const INNER: &[(&str, usize)] = &[("s", 1), ("s", 1), ("f", 2), ("f", 2), ("g", 2), ("w", 4)];
const BANKS: [u32; 5] = [0, 0, 0, 1, 77];

/// Tier 2 with all its shortcuts from the first step on, and with `free_steps` for contexts.
const fn hasty(free_steps: usize) -> Tuning {
    Tuning {
        first_tier: 2,
        free_steps,
        steps_per_edge: 0,
        unnoted_edges: 0,
        short_search: 1,
    }
}

const fn from_tier(first_tier: u8) -> Tuning {
    Tuning {
        first_tier,
        ..Tuning::RELEASE
    }
}

/// The thresholds, and the bits of a fingerprint that count.
const TUNINGS: [(Tuning, u64); 7] = [
    (from_tier(1), u64::MAX),
    (hasty(2000), u64::MAX),
    (hasty(1), u64::MAX),
    (hasty(0), 1),
    (from_tier(3), u64::MAX),
    (from_tier(3), 3),
    (from_tier(3), 0),
];

/// A term that repeats one context, so that it has long runs and much sharing.
fn repetitive(rng: &mut Rng, leaves: &[&str]) -> Tree {
    let mut random = |most: usize| {
        let size = rng.usize(1..most);
        (Tree::random(rng, size, leaves, INNER), rng.usize(..))
    };
    let mut tree = random(12).0;
    for _ in 0..random(2).1 % 3 {
        let (layer, pick) = random(6);
        let paths = layer.paths();
        for _ in 0..pick % 17 {
            tree = layer.replaced(&paths[pick / 17 % paths.len()], tree);
        }
    }
    tree
}

/// `tree` with some subterms turned into variables, mostly the same ones for the same subterms.
fn generalised(rng: &mut Rng, tree: &Tree) -> Tree {
    fn replace_all(tree: &Tree, old: &Tree, new: &Tree) -> Tree {
        let arguments = tree.arguments.iter().map(|a| replace_all(a, old, new));
        if tree == old {
            new.clone()
        } else {
            Tree::new(&tree.name, arguments.collect())
        }
    }
    let mut tree = tree.clone();
    for _ in 0..rng.usize(..4) {
        let path = rng.choice(tree.paths()).unwrap();
        let new = Tree::leaf(rng.choice(["X", "Y", "Z", "U", "Z", "U", "a"]).unwrap());
        tree = match rng.u8(..3) {
            0 => tree.replaced(&path, new),
            _ => replace_all(&tree, tree.at(&path), &new),
        };
    }
    tree
}

fn in_bank(tree: &Tree, bank: u32) -> Tree {
    renamed(tree, &mut |name| format!("{name}{bank}"))
}

/// Equations for the library, and the same with the banks written into the names.
type Problem = (Vec<(BankedTerm, BankedTerm)>, Vec<(Tree, Tree)>);

fn problem(grammar: &mut Grammar, rng: &mut Rng) -> Problem {
    let count = rng.choice([1, 1, 1, 2, 3]).unwrap();
    let equation = |_| {
        let common = repetitive(rng, &["a", "b", "X", "Y"]);
        let [left, right] = [(); 2].map(|()| {
            let (tree, bank) = (generalised(rng, &common), rng.choice(BANKS).unwrap());
            let term = if rng.u8(..4) == 0 {
                tree.build(grammar)
            } else {
                tree.cut(grammar, rng)
            };
            (term.in_bank(bank), in_bank(&tree, bank))
        });
        ((left.0, right.0), (left.1, right.1))
    };
    (0..count).map(equation).unzip()
}

fn for_each_tuning(rounds: u64, mut check: impl FnMut(&mut Grammar, &mut Rng, u64) -> bool) {
    for (tuning, mask) in TUNINGS {
        let mut grammar = Grammar::new().unwrap();
        grammar.set_thresholds(tuning);
        grammar.set_thresholds(crate::facts::FingerprintMask(mask));
        let mut solved = 0;
        for seed in 0..rounds {
            solved += u64::from(check(&mut grammar, &mut Rng::with_seed(seed), seed));
            grammar.collect().unwrap();
        }
        assert!(
            (rounds / 10..rounds * 9 / 10).contains(&solved),
            "{solved} of {rounds}"
        );
    }
}

fn rounds() -> u64 {
    std::env::var("TERMZIP_TEST_ROUNDS").map_or(1200, |rounds| rounds.parse().unwrap())
}

fn all_variables(grammar: &mut Grammar) -> Vec<(BankedTerm, Tree)> {
    let pairs = VARIABLES
        .iter()
        .flat_map(|name| BANKS[2..].iter().map(move |&bank| (name, bank)));
    let variable = |(name, bank): (&&str, u32)| {
        let term = Term::from(grammar.named_variable(name).unwrap());
        (term.in_bank(bank), in_bank(&Tree::leaf(name), bank))
    };
    pairs.map(variable).collect()
}

#[test]
fn unifiers_are_most_general() {
    for_each_tuning(rounds(), |grammar, rng, seed| {
        let (equations, trees) = problem(grammar, rng);
        let mut unifier = grammar.substitution().unwrap();
        // The first call's bindings are there already when the second starts.
        let (first, second) = equations.split_at(rng.usize(..equations.len()));
        let solved = grammar.unify_all(&mut unifier, first).unwrap() && {
            let before = (grammar.mark(&unifier), grammar.statistics().rules);
            let solved = grammar.unify_all(&mut unifier, second).unwrap();
            assert!(solved || before == (grammar.mark(&unifier), grammar.statistics().rules));
            solved
        };
        let expected = robinson::unify(&trees);
        assert_eq!(solved, expected.is_some(), "seed {seed}: {trees:?}");
        let Some(expected) = expected else {
            return false;
        };
        let (mut numbers, variables) = (grammar.renumbering().unwrap(), all_variables(grammar));
        let values = |(term, tree): (BankedTerm, Tree)| {
            let value = grammar
                .apply_renumbered(&unifier, term, &mut numbers)
                .unwrap();
            (Tree::expand(grammar, value), substitute(&tree, &expected))
        };
        let sides = std::iter::zip(equations, trees).map(|(terms, trees)| (terms.0, trees.0));
        let (found, wanted): (Vec<_>, Vec<_>) = sides.chain(variables).map(values).unzip();
        assert_eq!(found, canonical(&wanted), "seed {seed}");
        true
    });
}

#[test]
fn matches_are_the_only_ones() {
    let without_banks = |tree: &Tree| renamed(tree, &mut |name| name[..1].to_owned());
    for_each_tuning(rounds(), |grammar, rng, seed| {
        let (equations, trees) = problem(grammar, rng);
        let mut matcher = grammar.substitution().unwrap();
        let (first, second) = equations.split_at(rng.usize(..equations.len()));
        let solved = [first, second]
            .iter()
            .all(|part| grammar.match_all(&mut matcher, part).unwrap());
        let expected: Option<Assignment> = robinson::match_all(&trees);
        assert_eq!(solved, expected.is_some(), "seed {seed}: {trees:?}");
        let Some(expected) = expected else {
            return false;
        };
        assert_eq!(grammar.mark(&matcher), Ok(expected.len()));
        for (term, tree) in all_variables(grammar) {
            let value = grammar.apply(&matcher, term).unwrap();
            let wanted = without_banks(&substitute(&tree, &expected));
            assert_eq!(Tree::expand(grammar, value), wanted, "seed {seed}");
        }
        true
    });
}

#[test]
fn equality_ignores_the_cut() {
    for_each_tuning(rounds(), |grammar, rng, seed| {
        let tree = repetitive(rng, &["a", "b", "X"]);
        let [a, b] = [(); 2].map(|()| rng.choice(tree.paths()).unwrap());
        let swapped = |(from, to): (&[usize], &[usize])| tree.replaced(to, tree.at(from).clone());
        let other = match a.starts_with(&b) || b.starts_with(&a) {
            true => tree.clone(),
            false => swapped((&a, &b)).replaced(&a, tree.at(&b).clone()),
        };
        let (left, right) = (tree.cut(grammar, rng), other.cut(grammar, rng));
        assert_eq!(grammar.equal(left, right), Ok(tree == other), "seed {seed}");
        assert_eq!(grammar.hash(left) == grammar.hash(right), tree == other);

        let holes =
            [&a, if rng.bool() { &a } else { &b }].map(|path| tree.replaced(path, Tree::hole()));
        let [left, right] = holes
            .each_ref()
            .map(|context| context.cut_context(grammar, rng));
        assert_eq!(
            grammar.equal(left, right),
            Ok(holes[0] == holes[1]),
            "seed {seed}"
        );
        assert_eq!(
            grammar.hash(left) == grammar.hash(right),
            holes[0] == holes[1]
        );
        tree == other
    });
}

/// `layers` as one context, with runs as powers that start and end anywhere.
fn cut_word(grammar: &mut Grammar, rng: &mut Rng, layers: &[Context]) -> Context {
    if let [layer] = layers {
        return *layer;
    }
    let is_period = |&period: &usize| layers.iter().zip(&layers[period..]).all(|(a, b)| a == b);
    let periods = (1..=layers.len() / 2).filter(is_period).take(3);
    let middle = match rng.choice(periods.collect::<Vec<_>>()) {
        Some(period) if rng.u8(..4) > 0 && layers.len().is_multiple_of(period) => {
            let (base, copies) = (&layers[..period], (layers.len() / period) as u64);
            let base = cut_word(grammar, rng, base);
            return grammar.power(base, &copies.into()).unwrap();
        }
        Some(period) if rng.bool() && !layers.len().is_multiple_of(period) => layers.len() % period,
        _ => rng.usize(1..layers.len()),
    };
    let [outer, inner] =
        [&layers[..middle], &layers[middle..]].map(|half| cut_word(grammar, rng, half));
    grammar.compose(outer, inner).unwrap()
}

#[test]
fn long_periodic_words_agree_wherever_their_powers_start() {
    // Each layer of a left side, and what mostly faces it.
    const LAYERS: [[&str; 2]; 6] = [
        ["s([.])", "s([.])"],
        ["t([.])", "t([.])"],
        ["f(X,[.])", "f(a,[.])"],
        ["f([.],b)", "f([.],Y)"],
        ["w(Z,[.],a,a)", "w(s(b),[.],a,Y)"],
        ["f(U,[.])", "f([.],V)"],
    ];
    let mut grammar = Grammar::new().unwrap();
    let (mut solved, rounds) = (0, rounds() / 2);
    for seed in 0..rounds {
        let rng = &mut Rng::with_seed(seed);
        let mut period = Vec::new();
        for _ in 0..rng.usize(1..4) {
            let layer = rng.choice([0, 0, 0, 1, 1, 1, 2, 2, 3, 3, 4, 4, 5]).unwrap();
            period.extend([layer].repeat(rng.choice([1, 1, 1, 1, 2, 10]).unwrap()));
        }
        let length = rng.usize(20..150);
        let [left, right] = [0, 1].map(|side| {
            let length = length + rng.choice([0, 0, 0, 1, 7]).unwrap();
            let mut word: Vec<_> = period.iter().copied().cycle().take(length).collect();
            if rng.u8(..5) == 0 {
                word[rng.usize(..length)] = rng.usize(..LAYERS.len());
            }
            let foot = rng.choice(["W", "W", "Z", "a", "s(V)"]).unwrap();
            let texts = word.iter().map(|&layer| LAYERS[layer][side]);
            let wrap = |tree, layer| Tree::parse(layer).plug(tree);
            let tree = texts.clone().rfold(Tree::parse(foot), wrap);
            let layers: Vec<_> = (texts.map(|text| grammar.parse_context(text).unwrap())).collect();
            let context = cut_word(&mut grammar, rng, &layers);
            let foot = grammar.parse_term(foot).unwrap();
            let term = grammar.plug(context, foot).unwrap();
            (term.in_bank(side as u32), in_bank(&tree, side as u32))
        });
        let mut unifier = grammar.substitution().unwrap();
        let expected = robinson::unify(&[(left.1.clone(), right.1)]);
        let found = grammar.unify(&mut unifier, left.0, right.0);
        assert_eq!(found, Ok(expected.is_some()), "seed {seed}");
        if let Some(expected) = expected {
            let wanted = canonical(&[substitute(&left.1, &expected)]);
            for side in [left.0, right.0] {
                let mut numbers = grammar.renumbering().unwrap();
                let instance = grammar.apply_renumbered(&unifier, side, &mut numbers);
                let instance = Tree::expand(&grammar, instance.unwrap());
                assert_eq!(instance, wanted[0], "seed {seed}");
            }
            solved += 1;
        }
    }
    assert!((rounds / 10..rounds * 9 / 10).contains(&solved), "{solved}");
}

#[test]
fn occurs_checks_stay_right_through_many_calls_and_undos() {
    let names: Vec<_> = (0..14).map(|number| format!("X{number}")).collect();
    let leaves: Vec<_> = names.iter().map(String::as_str).collect();
    for tuning in [from_tier(1), hasty(100)] {
        let (mut grammar, rng) = (Grammar::new().unwrap(), &mut Rng::with_seed(3));
        grammar.set_thresholds(tuning);
        let mut unifier = grammar.substitution().unwrap();
        let (mut marks, mut equations, mut refusals) = (Vec::new(), Vec::new(), 0);
        for round in 0..4 * rounds() {
            let [left, right] = [1, rng.usize(1..4)].map(|size| {
                let tree = Tree::random(rng, size, &leaves, &[("f", 2)]);
                (tree.cut(&mut grammar, rng), tree)
            });
            marks.push(grammar.mark(&unifier).unwrap());
            equations.push((left.1, right.1));
            let expected = robinson::unify(&equations).is_some();
            let found = grammar.unify(&mut unifier, left.0, right.0);
            assert_eq!(found, Ok(expected), "round {round}: {equations:?}");
            if !expected || equations.len() > 12 {
                let kept = equations.len().saturating_sub(rng.usize(1..6));
                grammar.undo(&mut unifier, marks[kept]).unwrap();
                marks.truncate(kept);
                equations.truncate(kept);
                grammar.collect().unwrap();
            }
            refusals += u64::from(!expected);
        }
        assert!(refusals > rounds() / 2, "{refusals}");
    }
}
