//! Rewriting by the definition, on plain trees.

use std::collections::{BTreeSet, HashMap};
use std::fmt;
use std::rc::Rc;

/// A name that starts in upper case is a variable.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Tree(pub &'static str, pub Rc<[Tree]>, pub usize);

pub fn tree(name: &'static str, arguments: impl IntoIterator<Item = Tree>) -> Tree {
    let arguments: Rc<[Tree]> = arguments.into_iter().collect();
    let size = 1 + arguments.iter().map(|tree| tree.2).sum::<usize>();
    Tree(name, arguments, size)
}

impl fmt::Debug for Tree {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.0)?;
        for (place, argument) in self.1.iter().enumerate() {
            write!(
                formatter,
                "{}{argument:?}",
                if place == 0 { "(" } else { "," }
            )?;
        }
        formatter.write_str(if self.1.is_empty() { "" } else { ")" })
    }
}

type Matcher = HashMap<&'static str, Tree>;

impl Tree {
    /// Reads a term without spaces off the front of `text`.
    pub fn read(text: &mut &'static str) -> Self {
        let name;
        (name, *text) = text.split_at(text.find(['(', ',', ')']).unwrap_or(text.len()));
        let mut arguments = Vec::new();
        while let Some(rest) = text.strip_prefix(if arguments.is_empty() { '(' } else { ',' }) {
            *text = rest;
            arguments.push(Self::read(text));
        }
        *text = &text[usize::from(!arguments.is_empty())..];
        tree(name, arguments)
    }

    pub fn is_variable(&self) -> bool {
        self.0.starts_with(char::is_uppercase)
    }

    /// With repeats.
    pub fn variables(&self) -> Vec<Tree> {
        match self.is_variable() {
            true => vec![self.clone()],
            false => self.1.iter().flat_map(Self::variables).collect(),
        }
    }

    pub fn with(&self, place: usize, argument: Tree) -> Self {
        let mut arguments = self.1.to_vec();
        arguments[place] = argument;
        tree(self.0, arguments)
    }

    fn matches(&self, term: &Tree, matcher: &mut Matcher) -> bool {
        if self.is_variable() {
            return matcher.entry(self.0).or_insert_with(|| term.clone()) == term;
        }
        let mut pairs = self.1.iter().zip(term.1.iter());
        self.0 == term.0 && pairs.all(|(pattern, term)| pattern.matches(term, matcher))
    }

    fn instance(&self, matcher: &Matcher) -> Self {
        match self.is_variable() {
            true => matcher[self.0].clone(),
            false => tree(self.0, self.1.iter().map(|part| part.instance(matcher))),
        }
    }

    /// In the Knuth-Bendix order with all weights 1, and the precedence by arity and name.
    fn is_greater(&self, other: &Tree) -> bool {
        let (ours, theirs) = (self.variables(), other.variables());
        let count = |all: &[Tree], one| all.iter().filter(|&each| each == one).count();
        if theirs
            .iter()
            .any(|one| count(&ours, one) < count(&theirs, one))
        {
            return false;
        }
        let key = |tree: &Tree| (tree.2, tree.1.len(), tree.0);
        if key(self) != key(other) {
            return key(self) > key(other) && !self.is_variable();
        }
        let mut pairs = self.1.iter().zip(other.1.iter());
        pairs
            .find(|(a, b)| a != b)
            .is_some_and(|(a, b)| a.is_greater(b))
    }
}

#[derive(Clone, Debug)]
pub struct TreeRule {
    pub sides: [Tree; 2],
    pub is_equation: bool,
    pub word: u64,
}

impl TreeRule {
    fn apply(&self, term: &Tree) -> Option<Tree> {
        let [left, right] = &self.sides;
        let directions = [(left, right), (right, left)];
        directions[..1 + usize::from(self.is_equation)]
            .iter()
            .find_map(|(from, to)| {
                let mut matcher = Matcher::new();
                let applies = !from.is_variable()
                    && from.matches(term, &mut matcher)
                    && to.variables().iter().all(|one| matcher.contains_key(one.0));
                let result = applies.then(|| to.instance(&matcher))?;
                (!self.is_equation || term.is_greater(&result)).then_some(result)
            })
    }
}

fn at_root(rules: &[TreeRule], term: &Tree) -> Option<(Tree, u64)> {
    rules
        .iter()
        .find_map(|rule| Some((rule.apply(term)?, rule.word)))
}

/// The leftmost innermost step: its result, word and preorder index.
pub fn step(rules: &[TreeRule], term: &Tree) -> Option<(Tree, u64, u64)> {
    let mut passed = 1;
    for (place, argument) in term.1.iter().enumerate() {
        if let Some((result, word, index)) = step(rules, argument) {
            return Some((term.with(place, result), word, passed + index));
        }
        passed += argument.2 as u64;
    }
    at_root(rules, term).map(|(result, word)| (result, word, 0))
}

#[derive(Debug, PartialEq, Eq)]
pub enum Stop {
    Loop,
    TooLong,
}

pub struct Rewriter<'a> {
    rules: &'a [TreeRule],
    pending: Vec<Tree>,
    fuel: usize,
    pub used: BTreeSet<u64>,
}

impl<'a> Rewriter<'a> {
    pub fn new(rules: &'a [TreeRule]) -> Self {
        Self {
            rules,
            pending: Vec::new(),
            fuel: 30_000,
            used: BTreeSet::new(),
        }
    }

    pub fn normalize(&mut self, term: &Tree) -> Result<Tree, Stop> {
        self.fuel = self.fuel.checked_sub(1).ok_or(Stop::TooLong)?;
        if term.2 > 400 || self.pending.len() > 80 {
            return Err(Stop::TooLong);
        }
        let arguments = term.1.iter().map(|argument| self.normalize(argument));
        let term = tree(term.0, arguments.collect::<Result<Vec<_>, _>>()?);
        let Some((result, word)) = at_root(self.rules, &term) else {
            return Ok(term);
        };
        if self.pending.contains(&term) {
            return Err(Stop::Loop);
        }
        self.used.insert(word);
        self.pending.push(term);
        let form = self.normalize(&result);
        self.pending.pop();
        form
    }
}
