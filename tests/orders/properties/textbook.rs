//! The definitions, on expanded terms (Baader and Nipkow, Def. 5.4.12 and 5.4.18; Plotkin).

use std::collections::{BTreeMap, HashMap};

use termzip::{Comparison, OrderKind};

use crate::support::tree::Tree;

/// Ranks and weights by name.
#[derive(Debug, Default)]
pub struct Settings {
    pub ranks: BTreeMap<&'static str, i64>,
    pub weights: BTreeMap<&'static str, u64>,
}

type Memo = HashMap<(*const Tree, *const Tree), bool>;

fn variable_counts<'a>(tree: &'a Tree, sign: i64, counts: &mut BTreeMap<&'a str, i64>) {
    if tree.is_variable() {
        *counts.entry(&tree.name).or_default() += sign;
    }
    for argument in &tree.arguments {
        variable_counts(argument, sign, counts);
    }
}

fn contains(tree: &Tree, part: &Tree) -> bool {
    tree == part || tree.arguments.iter().any(|below| contains(below, part))
}

fn first_unequal<'a>(s: &'a Tree, t: &'a Tree) -> Option<(&'a Tree, &'a Tree)> {
    s.arguments.iter().zip(&t.arguments).find(|(a, b)| a != b)
}

impl Settings {
    pub fn weight(&self, tree: &Tree) -> u128 {
        let below: u128 = tree.arguments.iter().map(|a| self.weight(a)).sum();
        below + u128::from(*self.weights.get(&*tree.name).unwrap_or(&1))
    }

    fn place<'a>(&self, tree: &'a Tree) -> (i64, usize, &'a str) {
        let rank = *self.ranks.get(&*tree.name).unwrap_or(&0);
        (rank, tree.arguments.len(), &tree.name)
    }

    fn kbo(&self, s: &Tree, t: &Tree) -> bool {
        let mut balances = BTreeMap::new();
        variable_counts(s, 1, &mut balances);
        variable_counts(t, -1, &mut balances);
        if balances.values().any(|&balance| balance < 0) {
            false
        } else if self.weight(s) != self.weight(t) {
            self.weight(s) > self.weight(t)
        } else if s.is_variable() || t.is_variable() {
            let mut below = s;
            while below.name == s.name && below.arguments.len() == 1 {
                below = &below.arguments[0];
            }
            s != t && below == t
        } else if self.place(s) != self.place(t) {
            self.place(s) > self.place(t)
        } else {
            first_unequal(s, t).is_some_and(|(a, b)| self.kbo(a, b))
        }
    }

    fn lpo(&self, s: &Tree, t: &Tree, memo: &mut Memo) -> bool {
        if s.is_variable() || t.is_variable() {
            return t.is_variable() && s != t && contains(s, t);
        } else if let Some(&known) = memo.get(&(s as _, t as _)) {
            return known;
        }
        let is_greater = s.arguments.iter().any(|a| a == t || self.lpo(a, t, memo))
            || (t.arguments.iter().all(|b| self.lpo(s, b, memo))
                && match self.place(s) == self.place(t) {
                    true => first_unequal(s, t).is_some_and(|(a, b)| self.lpo(a, b, memo)),
                    false => self.place(s) > self.place(t),
                });
        memo.insert((s, t), is_greater);
        is_greater
    }

    pub fn compare(&self, kind: OrderKind, s: &Tree, t: &Tree) -> Comparison {
        let is_greater = |s, t| match kind {
            OrderKind::Kbo => self.kbo(s, t),
            _ => self.lpo(s, t, &mut Memo::new()),
        };
        match (s == t, is_greater(s, t), is_greater(t, s)) {
            (true, false, false) => Comparison::Equal,
            (false, true, false) => Comparison::Greater,
            (false, false, true) => Comparison::Less,
            (false, false, false) => Comparison::Incomparable,
            _ => panic!("no strict order on {s} and {t} with {self:?}"),
        }
    }
}

/// `tree` with each variable replaced, in preorder.
pub fn substituted(tree: &Tree, value: &mut impl FnMut(&Tree) -> Tree) -> Tree {
    if tree.is_variable() {
        return value(tree);
    }
    let arguments = tree.arguments.iter().map(|a| substituted(a, value));
    Tree::new(&tree.name, arguments.collect())
}

fn number<T: PartialEq>(seen: &mut Vec<T>, item: T) -> usize {
    seen.iter().position(|old| *old == item).unwrap_or_else(|| {
        seen.push(item);
        seen.len() - 1
    })
}

/// `tree` with the variables `_0`, `_1` and so on, in order of first occurrence.
pub fn renumbered(tree: &Tree) -> Tree {
    let mut seen = Vec::new();
    substituted(tree, &mut |variable| {
        Tree::leaf(&format!("_{}", number(&mut seen, variable.clone())))
    })
}

/// The least general generalisation, whose new variables are the lowest that the terms leave.
pub fn generalization(s: &Tree, t: &Tree) -> Tree {
    fn of<'a>(pair: [&'a Tree; 2], fresh: &mut impl FnMut([&'a Tree; 2]) -> Tree) -> Tree {
        let [s, t] = pair;
        if (&s.name, s.arguments.len()) != (&t.name, t.arguments.len()) {
            return fresh(pair);
        }
        let arguments = s.arguments.iter().zip(&t.arguments);
        Tree::new(&s.name, arguments.map(|(a, b)| of([a, b], fresh)).collect())
    }
    let mut seen = Vec::new();
    of([s, t], &mut |pair| {
        let numbered = (0..).map(|number| Tree::leaf(&format!("_{number}")));
        let mut unused = numbered.filter(|name| !contains(s, name) && !contains(t, name));
        unused.nth(number(&mut seen, pair)).unwrap()
    })
}
