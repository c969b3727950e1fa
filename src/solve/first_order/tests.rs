//! Every gear against the textbook algorithms, with sound and with colliding fingerprints.

use fastrand::Rng;

use crate::support::robinson::{self, Assignment, canonical, renamed, substitute};
use crate::support::tree::Tree;
use crate::{BankedTerm, Grammar, Term};

const VARIABLES: [&str; 4] = ["X", "Y", "Z", "U"];
const INNER: &[(&str, usize)] = &[("s", 1), ("s", 1), ("f", 2), ("f", 2), ("g", 2), ("w", 4)];
const BANKS: [u32; 5] = [0, 0, 0, 1, 77];

/// The first gear, and the bits of a fingerprint that count.
const TUNINGS: [(u8, u64); 6] = [
    (1, u64::MAX),
    (2, u64::MAX),
    (3, u64::MAX),
    (2, 1),
    (3, 3),
    (3, 0),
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
    for (gear, mask) in TUNINGS {
        let mut grammar = Grammar::new().unwrap();
        grammar.set_thresholds(super::Tuning { first_gear: gear });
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
