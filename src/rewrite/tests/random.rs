//! Random systems that are rich in loops and in rules that spoil them, and random cuts of terms.

use std::collections::HashMap;

use fastrand::Rng;

use super::naive::{Tree, TreeRule, tree};
use crate::{Context, Grammar, Term};

type Signature = [(&'static str, usize)];

const CONSTRUCTORS: &Signature = &[("s", 1), ("s", 1), ("s", 1), ("t", 1), ("c", 2)];
const FUNCTIONS: &Signature = &[("f", 2), ("f", 2), ("g", 2), ("d", 1), ("k", 3)];
const ALL: &Signature = &[
    ("s", 1),
    ("s", 1),
    ("t", 1),
    ("c", 2),
    ("f", 2),
    ("g", 2),
    ("d", 1),
];

/// Functions that can be accelerated, and rules that get in their way.
const TEXTBOOK: &[&str] = &[
    "f(0,Y) Y f(s(X),Y) s(f(X,Y))",
    "f(X,0) X f(X,s(Y)) s(f(X,Y))",
    "f(0,Y) Y f(s(X),Y) f(X,s(Y))",
    "f(X,0) X f(X,s(Y)) f(s(X),Y)",
    "g(X,0) X g(s(X),s(Y)) g(X,Y)",
    "g(0,Y) 0 g(s(X),Y) f(g(X,Y),Y)",
    "g(0,Y) 0 g(s(X),Y) f(Y,g(X,Y))",
    "g(X,c(X,Y)) g(X,Y) g(X,c(H,Y)) c(H,g(X,Y))",
    "g(s(X),c(H,Y)) c(H,g(X,Y))",
    "g(c(H,X),Y) k(d(H),X,Y) k(0,X,Y) g(X,Y) k(a,X,Y) g(X,s(Y)) d(a) 0 d(0) a",
    "d(c(H,X)) k(H,d(X),c(H,d(X))) k(0,X,Y) X k(a,X,Y) Y",
    "d(s(X)) X",
    "d(0) 0 d(s(X)) s(d(X))",
    "d(0) 0 d(s(s(X))) s(d(X))",
    "d(c(H,c(H,X))) d(c(H,X)) d(c(H,X)) c(H,d(X))",
    "d(0) 0 d(c(H,X)) f(d(X),H)",
    "f(X,X) X",
    "f(s(s(s(s(0)))),Y) Y",
    "s(s(s(s(s(s(X)))))) X",
    "c(X,X) a",
    "s(t(X)) X t(s(X)) X",
    "d(c(H,X)) X",
    "d(s(X)) s(X) f(s(X),Y) c(d(s(X)),f(X,Y)) s(t(X)) X",
];

pub struct Random(pub Rng);

fn leaf(name: &'static str) -> Tree {
    tree(name, [])
}

impl Random {
    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.0.usize(..items.len())].clone()
    }

    fn term(&mut self, signature: &Signature, leaves: &[Tree], depth: usize) -> Tree {
        if depth == 0 || self.0.u8(..4) == 0 {
            return self.pick(leaves);
        }
        let (name, arity) = self.pick(signature);
        tree(
            name,
            (0..arity).map(|_| self.term(signature, leaves, depth - 1)),
        )
    }

    fn wrap(
        &mut self,
        mut term: Tree,
        signature: &Signature,
        leaves: &[Tree],
        layers: &[usize],
    ) -> Tree {
        for _ in 0..self.pick(layers) {
            let ((name, arity), depth) = (self.pick(signature), self.pick(&[0, 0, 1]));
            let layer = tree(
                name,
                (0..arity).map(|_| self.term(CONSTRUCTORS, leaves, depth)),
            );
            term = layer.with(self.0.usize(..arity), term);
        }
        term
    }

    /// A rule that takes an argument apart and goes on with the rest.
    fn looping(&mut self) -> [Tree; 2] {
        let (name, arity) = self.pick(FUNCTIONS);
        let (mut left, mut call) = (Vec::new(), Vec::new());
        let beside = ["0", "a", "H", "H", "Y"].map(leaf);
        for variable in &["X", "Y", "Z"].map(leaf)[..arity] {
            let layers: &[usize] = if variable.0 == "X" {
                &[1, 1, 1, 2]
            } else {
                &[0, 0, 0, 1]
            };
            left.push(self.wrap(variable.clone(), CONSTRUCTORS, &beside, layers));
        }
        let mut known = tree(name, left.clone()).variables();
        known.retain(|variable| variable.0 == "H" || self.0.u8(..4) == 0);
        known.extend(["0", "a"].map(leaf));
        for variable in &["X", "Y", "Z"].map(leaf)[..arity] {
            let layers: &[usize] = if variable.0 == "X" {
                &[0, 0, 0, 0, 0, 0, 1]
            } else {
                &[0, 1]
            };
            let signature = self.pick(&[CONSTRUCTORS, ALL]);
            call.push(self.wrap(variable.clone(), signature, &known, layers));
        }
        if self.0.bool() {
            left.reverse();
            call.reverse();
        }
        if self.0.u8(..10) == 0 {
            call.rotate_left(1);
        }
        let callee = if arity == 2 {
            self.pick(&[name, name, "f", "g"])
        } else {
            name
        };
        let signature = self.pick(&[CONSTRUCTORS, ALL]);
        [
            tree(name, left),
            self.wrap(tree(callee, call), signature, &known, &[0, 1, 1, 2]),
        ]
    }

    fn ending(&mut self) -> [Tree; 2] {
        let ((name, arity), constants) = (self.pick(FUNCTIONS), ["0", "a"].map(leaf));
        let constant = self.pick(&constants);
        let numeral = self.wrap(constant, &[("s", 1)], &constants, &[0, 0, 0, 1, 2]);
        let left = tree(name, ["X", "Y", "Z"].map(leaf)[..arity].to_vec());
        let left = left.with(self.pick(&[0, arity - 1]), numeral);
        let kept = self.pick(&[left.variables(), left.variables(), constants.to_vec()].concat());
        [left, self.wrap(kept, CONSTRUCTORS, &constants, &[0, 0, 1])]
    }

    fn arbitrary(&mut self) -> [Tree; 2] {
        let ((name, arity), leaves) = (self.pick(ALL), ["0", "a", "X", "X", "Y"].map(leaf));
        let left = tree(name, (0..arity).map(|_| self.term(ALL, &leaves, 2)));
        let right = self.term(ALL, &[left.variables(), leaves[..2].to_vec()].concat(), 2);
        [left, right]
    }

    pub fn rules(&mut self, has_equations: bool) -> Vec<TreeRule> {
        let mut all = Vec::new();
        for _ in 0..self.0.usize(1..=5) {
            match self.0.u8(..10) {
                0..3 => all.push(self.looping()),
                3 => all.push(self.ending()),
                4 | 5 => all.push(self.arbitrary()),
                _ => {
                    let sides = self.pick(TEXTBOOK).split(' ');
                    let sides: Vec<_> = sides.map(|mut text| Tree::read(&mut text)).collect();
                    all.extend(
                        sides
                            .chunks(2)
                            .map(|pair| [pair[0].clone(), pair[1].clone()]),
                    );
                }
            }
        }
        if has_equations && self.0.bool() {
            all.push(["f(X,Y)", "f(Y,X)"].map(|mut text| Tree::read(&mut text)));
        }
        if self.0.u8(..4) == 0 {
            self.0.shuffle(&mut all);
        }
        let rule = |sides| TreeRule {
            sides,
            is_equation: has_equations && self.0.bool(),
            word: self.0.u64(..12),
        };
        all.into_iter().map(rule).collect()
    }

    fn small(&mut self) -> Tree {
        let constant = leaf(self.pick(&["0", "0", "0", "0", "a", "a", "V"]));
        self.wrap(constant, &[("s", 1)], &[leaf("0")], &[0, 0, 1, 2])
    }

    /// Repetitive layers above `below`.
    fn word(&mut self, signature: &Signature, below: Tree) -> Tree {
        let mut words: Vec<Vec<(Tree, usize)>> = Vec::new();
        for _ in 0..self.0.usize(1..=3) {
            let (name, arity) = self.pick(signature);
            let layer = tree(name, (0..arity).map(|_| self.small()));
            words.push(vec![(layer, self.pick(&[0, arity - 1, arity - 1]))]);
        }
        for _ in 0..self.0.usize(1..=4) {
            let last = words[words.len() - 1].clone();
            let times = self.0.usize(2..=5);
            words.push(match self.0.bool() {
                true => [self.pick(&words), last].concat(),
                false => last
                    .iter()
                    .cycle()
                    .take(last.len() * times)
                    .cloned()
                    .collect(),
            });
        }
        let layers = words[words.len() - 1].iter().take(24);
        layers.fold(below, |below, (layer, hole)| layer.with(*hole, below))
    }

    fn data(&mut self) -> Tree {
        let signature = self.pick(&[CONSTRUCTORS, &[("s", 1)], &[("s", 1)], &[("c", 2)]]);
        let below = self.small();
        if self.0.u8(..6) == 0 {
            below
        } else {
            self.word(signature, below)
        }
    }

    pub fn query(&mut self, rules: &[TreeRule]) -> Tree {
        let left = &rules[self.0.usize(..rules.len())].sides[0];
        let call = tree(left.0, left.1.iter().map(|_| self.data()));
        let own = [(left.0, left.1.len())];
        let (signature, data) = (self.pick(&[ALL, FUNCTIONS, &own, &own]), self.data());
        match self.0.u8(..6) {
            0 => self.word(signature, call),
            1 | 2 => self.word(signature, data),
            _ => call,
        }
    }

    /// A term for `tree` that is cut at random. Equal subterms are mostly cut alike.
    pub fn cut(&mut self, grammar: &mut Grammar, tree: &Tree) -> Term {
        self.cut_sharing(grammar, tree, &mut HashMap::new())
    }

    fn cut_sharing(
        &mut self,
        grammar: &mut Grammar,
        tree: &Tree,
        known: &mut HashMap<Tree, Term>,
    ) -> Term {
        if tree.1.is_empty() {
            return plain(grammar, tree);
        } else if let Some(&term) = known.get(tree).filter(|_| self.0.u8(..30) > 0) {
            return term;
        }
        let (mut below, mut layers) = (tree.clone(), Vec::new());
        let length = self.pick(&[1, 1, 2, 5, 99, 99]);
        while layers.len() < length && !below.1.is_empty() {
            let largest = (0..below.1.len())
                .max_by_key(|&place| below.1[place].2)
                .unwrap();
            let hole = if self.0.u8(..20) > 0 {
                largest
            } else {
                self.0.usize(..below.1.len())
            };
            let mut beside = below.1.to_vec();
            let next = beside.remove(hole);
            let beside: Vec<_> = beside
                .iter()
                .map(|one| self.cut_sharing(grammar, one, known))
                .collect();
            layers.push((
                grammar.symbol(below.0, below.1.len()).unwrap(),
                beside,
                hole,
            ));
            below = next;
        }
        let filler = self.cut_sharing(grammar, &below, known);
        let term = if length == 1 {
            let (symbol, mut arguments, hole) = layers.remove(0);
            arguments.insert(hole, filler);
            grammar.term(symbol, &arguments).unwrap()
        } else {
            let layer = |(symbol, beside, hole): &(_, Vec<Term>, usize)| {
                let empty = grammar.hole();
                grammar
                    .context(*symbol, &beside[..*hole], empty, &beside[*hole..])
                    .unwrap()
            };
            let word: Vec<_> = layers.iter().map(layer).collect();
            let context = self.bracket(grammar, &word);
            grammar.plug(context, filler).unwrap()
        };
        known.insert(tree.clone(), term);
        term
    }

    fn bracket(&mut self, grammar: &mut Grammar, word: &[Context]) -> Context {
        if let [layer] = word {
            return *layer;
        }
        let repeats = |&period: &usize| word[period..] == word[..word.len() - period];
        let period = (1..=word.len() / 2)
            .find(repeats)
            .filter(|_| self.0.u8(..4) > 0);
        let (outer, passed) = match period {
            Some(period) => {
                let (base, times) = (self.bracket(grammar, &word[..period]), word.len() / period);
                (
                    grammar.power(base, &(times as u64).into()).unwrap(),
                    period * times,
                )
            }
            None => {
                let middle = self.pick(&[word.len() / 2, word.len() / 2, 1, word.len() - 1]);
                (self.bracket(grammar, &word[..middle]), middle)
            }
        };
        if passed == word.len() {
            return outer;
        }
        let inner = self.bracket(grammar, &word[passed..]);
        grammar.compose(outer, inner).unwrap()
    }
}

pub fn plain(grammar: &mut Grammar, tree: &Tree) -> Term {
    grammar.parse_term(format!("{tree:?}")).unwrap()
}
