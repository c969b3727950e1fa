//! Random orders, and random pairs of terms that are hard to tell apart.

use fastrand::Rng;
use termzip::{Grammar, Order, OrderKind};

use super::textbook::Settings;
use crate::support::tree::Tree;

pub const INNER: &[(&str, usize)] = &[("f", 2), ("g", 1), ("i", 1), ("k", 2), ("h", 3), ("w", 5)];
const UNARY: &[(&str, usize)] = &[("g", 1), ("i", 1), ("s", 1)];
const LEAVES: [&[&str]; 4] = [
    &["a", "b"],
    &["X", "a"],
    &["X", "X", "a", "b", "Y"],
    &["X", "Y", "_0", "_2", "a"],
];

pub fn symbols() -> impl Iterator<Item = (&'static str, usize)> {
    INNER.iter().copied().chain([("s", 1), ("a", 0), ("b", 0)])
}

/// Admissible settings, with most weights and many ranks tied.
pub fn settings(rng: &mut Rng) -> Settings {
    let (mut settings, has_weights) = (Settings::default(), rng.bool());
    for (name, arity) in symbols() {
        if rng.bool() {
            settings.ranks.insert(name, rng.i64(-2..3));
        }
        if has_weights && rng.u8(..4) == 0 {
            let least = u64::from(arity < 2);
            let weight = rng.choice([least, least, 2, 2, 3, u64::MAX]).unwrap();
            settings.weights.insert(name, weight);
        }
    }
    if has_weights && rng.bool() {
        settings.ranks.insert("i", 3);
        settings.weights.insert("i", 0);
    }
    settings
}

pub fn order(grammar: &mut Grammar, kind: OrderKind, settings: &Settings) -> Order {
    let mut order = grammar.order(kind).unwrap();
    let mut ranked: Vec<_> = symbols().collect();
    // The one symbol that may be unary and weigh 0 gets its rank before its weight.
    ranked.sort_by_key(|symbol| symbol.0 == "i");
    for (name, arity) in ranked {
        let symbol = grammar.symbol(name, arity).unwrap();
        if let Some(&rank) = settings.ranks.get(name) {
            grammar.set_precedence(&mut order, symbol, rank).unwrap();
        }
        if let Some(&weight) = settings.weights.get(name) {
            grammar.set_weight(&mut order, symbol, weight).unwrap();
        }
    }
    order
}

/// Swaps two subterms, changes a leaf, or adds an `i`: the weight tends to stay.
fn mutated(rng: &mut Rng, tree: &Tree, leaves: &[&str]) -> Tree {
    let paths = tree.paths();
    let (p, q) = (rng.choice(&paths).unwrap(), rng.choice(&paths).unwrap());
    let (a, b) = (tree.at(p).clone(), tree.at(q).clone());
    match rng.u8(..8) {
        0 => tree.replaced(p, Tree::new("i", vec![a])),
        1 | 2 if a.size() == 1 => tree.replaced(p, Tree::leaf(rng.choice(leaves).unwrap())),
        _ if p.starts_with(q) || q.starts_with(p) => tree.clone(),
        _ => tree.replaced(p, b).replaced(q, a),
    }
}

/// A word over `layers` that is made of runs and repeats.
fn word(rng: &mut Rng, layers: &[Tree], depth: usize) -> Vec<Tree> {
    match rng.u8(..3) {
        _ if depth == 0 => vec![rng.choice(layers).unwrap().clone()],
        0 => vec![word(rng, layers, depth - 1); rng.usize(2..4)].concat(),
        _ => [word(rng, layers, depth - 1), word(rng, layers, depth - 1)].concat(),
    }
}

fn wrapped(word: &[Tree], base: Tree) -> Tree {
    word.iter().rfold(base, |below, layer| layer.plug(below))
}

/// Two terms with long paths over the same few layers.
fn spines(rng: &mut Rng, leaves: &[&str]) -> [Tree; 2] {
    let inner = rng
        .choice([UNARY, &INNER[..1], &INNER[..1], &INNER[..5]])
        .unwrap();
    let (hole, most) = (rng.usize(..3), rng.choice([1, 1, 4]).unwrap());
    let side = |rng: &mut Rng| {
        let size = rng.usize(1..=most);
        Tree::random(rng, size, leaves, inner)
    };
    let layer = |rng: &mut Rng| {
        let &(name, arity) = rng.choice(inner).unwrap();
        let mut arguments: Vec<Tree> = (0..arity).map(|_| side(rng)).collect();
        arguments[if hole < 2 {
            hole % arity
        } else {
            rng.usize(..arity)
        }] = Tree::hole();
        Tree::new(name, arguments)
    };
    let layers: Vec<Tree> = (0..rng.usize(2..5)).map(|_| layer(rng)).collect();
    let mut u = word(rng, &layers, 3);
    let mut v = u.clone();
    match rng.u8(..6) {
        0 => v.rotate_left(rng.usize(..u.len())),
        1 => rng.shuffle(&mut v),
        2 => v = word(rng, &layers, 3),
        3 => v[rng.usize(..u.len())] = layer(rng),
        4 => [u, v] = [(); 2].map(|()| vec![word(rng, &layers, 1); rng.usize(2..8)].concat()),
        _ => {
            // A side argument that is as large as the middle of the other path.
            let large = wrapped(&u[rng.usize(..u.len())..], side(rng));
            let changed = rng.choice(&mut v).unwrap();
            if let Some(argument) = rng
                .choice(&mut changed.arguments)
                .filter(|a| **a != Tree::hole())
            {
                *argument = large;
            }
        }
    }
    if rng.bool() {
        let (common, at_top) = (word(rng, &layers, 2), rng.bool());
        for word in [&mut u, &mut v] {
            let at = if at_top { 0 } else { word.len() };
            word.splice(at..at, common.clone());
        }
    }
    let base = wrapped(&layers[..rng.usize(..=layers.len())], side(rng));
    let other = match rng.u8(..3) {
        0 => base.clone(),
        1 => mutated(rng, &base, leaves),
        _ => side(rng),
    };
    [wrapped(&u, base), wrapped(&v, other)]
}

/// Two periodic lists whose items are often incomparable, and neither much longer than the other.
pub fn periodic_lists(rng: &mut Rng) -> [Tree; 2] {
    let [x, y, a] = ["X", "Y", "a"].map(Tree::leaf);
    let both = Tree::new("k", vec![x.clone(), y.clone()]);
    let items = [&x, &y, &x, &y, &a, &Tree::new("g", vec![x.clone()])];
    let (length, has_right) = (rng.usize(8..80), rng.bool());
    [(); 2].map(|()| {
        let layer = |rng: &mut Rng| {
            let [left, right] = [(); 2].map(|()| rng.choice(items).unwrap().clone());
            match has_right {
                true => Tree::new("h", vec![left, Tree::hole(), right]),
                false => Tree::new("f", vec![left, Tree::hole()]),
            }
        };
        let period: Vec<Tree> = (0..rng.usize(2..5)).map(|_| layer(rng)).collect();
        let layers = period
            .into_iter()
            .cycle()
            .take(rng.usize(length / 2..length));
        wrapped(
            &Vec::from_iter(layers),
            rng.choice([&both, &both, &x, &a]).unwrap().clone(),
        )
    })
}

pub fn pair(rng: &mut Rng) -> [Tree; 2] {
    let leaves = rng.choice(LEAVES).unwrap();
    if rng.u8(..3) > 0 {
        return spines(rng, leaves);
    }
    let (size, inner) = (rng.usize(1..30), &INNER[..rng.usize(1..=INNER.len())]);
    let left = Tree::random(rng, size, leaves, inner);
    let right = match rng.u8(..5) {
        0 => Tree::random(rng, size, leaves, inner),
        changes => (0..changes).fold(left.clone(), |tree, _| mutated(rng, &tree, leaves)),
    };
    [left, right]
}
