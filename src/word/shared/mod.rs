//! Hash-consed words over numbered letters, which keep their runs in sight.
//!
//! Copies of one word that meet become a run, so a power that was built by composing is one again.
//! Invariant: a word comes after its parts, so a value per word can be computed in one pass. Making
//! a word is one table lookup, and cutting one makes a few words per level.

mod factors;
mod zip;

pub(crate) use zip::Zipped;

use super::{Field, Program};
use crate::base::{Budget, Map, Number, Result, limits};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct SharedWord(u32);

impl SharedWord {
    pub const EMPTY: Self = Self(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum SharedRule {
    Empty,
    Letter(u32),
    /// Neither part is empty.
    Concat(SharedWord, SharedWord),
    /// Two or more copies of a word that is no run itself.
    Run(SharedWord, Number),
}

#[derive(Debug)]
struct Entry {
    rule: SharedRule,
    length: Number,
    /// The last traversal that met the word, and what it made of it.
    visit: u64,
    image: SharedWord,
}

#[derive(Debug)]
pub(crate) struct SharedWords {
    entries: Vec<Entry>,
    table: Map<SharedRule, SharedWord>,
    visit: u64,
    /// The older words once more, with fingerprints. It catches up when factors are compared.
    program: Program,
    copies: Vec<super::Word>,
    /// The pairs per word that a zip tries before it looks for hidden periods.
    pairs_per_word: usize,
}

impl SharedWords {
    pub fn new(budget: &Budget, mask: u64, pairs_per_word: usize) -> Result<Self> {
        let mut words = Self {
            entries: Vec::new(),
            table: Map::default(),
            visit: 0,
            program: Program::new(Field::FIXED, mask),
            copies: Vec::new(),
            pairs_per_word,
        };
        words.add(budget, SharedRule::Empty)?;
        Ok(words)
    }

    pub fn rule(&self, word: SharedWord) -> &SharedRule {
        &self.entries[word.index()].rule
    }

    pub fn length(&self, word: SharedWord) -> &Number {
        &self.entries[word.index()].length
    }

    /// The words but for the `count` oldest, parts first.
    pub fn after(&self, count: usize) -> impl ExactSizeIterator<Item = SharedWord> + use<> {
        (count as u32..self.entries.len() as u32).map(SharedWord)
    }

    pub fn add(&mut self, budget: &Budget, rule: SharedRule) -> Result<SharedWord> {
        budget.step()?;
        if let Some(&word) = self.table.get(&rule) {
            return Ok(word);
        }
        let length = match &rule {
            SharedRule::Empty => Number::ZERO,
            SharedRule::Letter(_) => Number::ONE,
            SharedRule::Concat(left, right) => {
                self.length(*left).plus(self.length(*right), budget)?
            }
            SharedRule::Run(base, times) => self.length(*base).times(times, budget)?,
        };
        limits::check("the number of words", self.entries.len(), limits::MAX_RULES)?;
        let word = SharedWord(self.entries.len() as u32);
        budget.insert(&mut self.table, rule.clone(), word)?;
        let entry = Entry {
            rule,
            length,
            visit: 0,
            image: word,
        };
        budget.push(&mut self.entries, entry)?;
        Ok(word)
    }

    fn as_run(&self, word: SharedWord) -> (SharedWord, Number) {
        match self.rule(word) {
            SharedRule::Run(base, times) => (*base, times.clone()),
            _ => (word, Number::ONE),
        }
    }

    pub fn concat(
        &mut self,
        budget: &Budget,
        left: SharedWord,
        right: SharedWord,
    ) -> Result<SharedWord> {
        let ((base, times), (other, more)) = (self.as_run(left), self.as_run(right));
        match (left, right) {
            (SharedWord::EMPTY, word) | (word, SharedWord::EMPTY) => Ok(word),
            _ if base == other => {
                self.add(budget, SharedRule::Run(base, times.plus(more, budget)?))
            }
            _ => self.add(budget, SharedRule::Concat(left, right)),
        }
    }

    pub fn repeat(
        &mut self,
        budget: &Budget,
        word: SharedWord,
        times: &Number,
    ) -> Result<SharedWord> {
        if word == SharedWord::EMPTY || times.is_zero() {
            return Ok(SharedWord::EMPTY);
        } else if times.is_one() {
            return Ok(word);
        }
        let (base, copies) = self.as_run(word);
        self.add(budget, SharedRule::Run(base, copies.times(times, budget)?))
    }

    /// Adds `word` to `parts`, or to the last of them if both repeat one word.
    pub fn append(
        &mut self,
        budget: &Budget,
        parts: &mut Vec<SharedWord>,
        word: SharedWord,
    ) -> Result<()> {
        match parts.last_mut() {
            Some(last) if self.as_run(*last).0 == self.as_run(word).0 => {
                *last = self.concat(budget, *last, word)?;
                Ok(())
            }
            _ => budget.push(parts, word),
        }
    }

    /// The distinct words that `roots` are made of, parts first.
    pub fn parts(&mut self, budget: &Budget, roots: &[SharedWord]) -> Result<Vec<SharedWord>> {
        self.visit += 1;
        let mut parts = Vec::new();
        let mut pending = budget.collect(roots.iter().rev().map(|&root| (root, false)))?;
        while let Some((word, is_complete)) = pending.pop() {
            budget.step()?;
            let entry = &mut self.entries[word.index()];
            if is_complete {
                budget.push(&mut parts, word)?;
            } else if std::mem::replace(&mut entry.visit, self.visit) != self.visit {
                budget.push(&mut pending, (word, true))?;
                match entry.rule {
                    SharedRule::Concat(left, right) => {
                        budget.extend(&mut pending, [(right, false), (left, false)])?;
                    }
                    SharedRule::Run(base, _) => budget.push(&mut pending, (base, false))?,
                    SharedRule::Empty | SharedRule::Letter(_) => {}
                }
            }
        }
        Ok(parts)
    }

    pub fn reversed(&mut self, budget: &Budget, roots: [SharedWord; 2]) -> Result<[SharedWord; 2]> {
        for part in self.parts(budget, &roots)? {
            let image = self.join_images(budget, part, true)?;
            self.set_image(part, image);
        }
        Ok(roots.map(|root| self.image(root)))
    }

    /// What the running pass over [`SharedWords::parts`] has made of a word.
    pub fn image(&self, word: SharedWord) -> SharedWord {
        self.entries[word.index()].image
    }

    pub fn set_image(&mut self, word: SharedWord, image: SharedWord) {
        self.entries[word.index()].image = image;
    }

    /// The rule of `word` over the images of its parts.
    pub fn join_images(
        &mut self,
        budget: &Budget,
        word: SharedWord,
        reverses: bool,
    ) -> Result<SharedWord> {
        match self.rule(word).clone() {
            SharedRule::Concat(left, right) if reverses => {
                self.concat(budget, self.image(right), self.image(left))
            }
            SharedRule::Concat(left, right) => {
                self.concat(budget, self.image(left), self.image(right))
            }
            SharedRule::Run(base, times) => self.repeat(budget, self.image(base), &times),
            SharedRule::Empty | SharedRule::Letter(_) => Ok(word),
        }
    }

    /// The first `length` letters of `word`, which has that many, and the others.
    pub fn split(
        &mut self,
        budget: &Budget,
        mut word: SharedWord,
        length: &Number,
    ) -> Result<[SharedWord; 2]> {
        let (mut length, mut around) = (length.clone(), Vec::new());
        while !length.is_zero() && length != *self.length(word) {
            let (before, part, after) = match self.rule(word).clone() {
                SharedRule::Concat(left, right) if length < *self.length(left) => {
                    (SharedWord::EMPTY, left, right)
                }
                SharedRule::Concat(left, right) => (left, right, SharedWord::EMPTY),
                SharedRule::Run(base, times) => {
                    let passed = length.quotient(self.length(base), budget)?;
                    let left = times.minus(&passed, budget)?.minus(1, budget)?;
                    let before = self.repeat(budget, base, &passed)?;
                    (before, base, self.repeat(budget, base, &left)?)
                }
                SharedRule::Empty | SharedRule::Letter(_) => {
                    unreachable!("the cut lies inside the word")
                }
            };
            budget.step()?;
            budget.push(&mut around, (before, after))?;
            length.decrease(self.length(before), budget)?;
            word = part;
        }
        let [mut prefix, mut suffix] = match length.is_zero() {
            true => [SharedWord::EMPTY, word],
            false => [word, SharedWord::EMPTY],
        };
        for &(before, after) in around.iter().rev() {
            prefix = self.concat(budget, before, prefix)?;
            suffix = self.concat(budget, suffix, after)?;
        }
        Ok([prefix, suffix])
    }

    /// The first letters of two words, as many of each as `lengths` says.
    pub fn prefixes(
        &mut self,
        budget: &Budget,
        words: [SharedWord; 2],
        lengths: [&Number; 2],
    ) -> Result<[SharedWord; 2]> {
        let [left, _] = self.split(budget, words[0], lengths[0])?;
        let [right, _] = self.split(budget, words[1], lengths[1])?;
        Ok([left, right])
    }

    /// The letter at `index`, which lies in `word`.
    pub fn letter_at(&self, budget: &Budget, mut word: SharedWord, index: &Number) -> Result<u32> {
        let mut index = index.clone();
        loop {
            budget.step()?;
            word = match *self.rule(word) {
                SharedRule::Letter(letter) => return Ok(letter),
                SharedRule::Concat(left, _) if index < *self.length(left) => left,
                SharedRule::Concat(left, right) => {
                    index.decrease(self.length(left), budget)?;
                    right
                }
                SharedRule::Run(base, _) => {
                    index = index.remainder(self.length(base), budget)?;
                    base
                }
                SharedRule::Empty => unreachable!("the index lies in the word"),
            };
        }
    }
}
