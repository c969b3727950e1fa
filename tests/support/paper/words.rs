//! Word grammars in Chomsky normal form.

use std::collections::HashMap;

/// A length or position. Machine integers favour this algorithm in a benchmark, at the price of
/// refusing terms of more than 2^125 symbols.
pub type Size = i128;
pub type Letter = usize;
/// A rule's number, which is higher than those of its parts.
pub type Word = usize;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Shape {
    Letter(Letter),
    Pair(Word, Word),
}

#[derive(Default)]
pub struct Words {
    rules: Vec<(Shape, Size)>,
    known: HashMap<Shape, Word>,
}

impl Words {
    pub fn count(&self) -> usize {
        self.rules.len()
    }

    pub fn shape(&self, word: Word) -> Shape {
        self.rules[word].0
    }

    pub fn length(&self, word: Word) -> Size {
        self.rules[word].1
    }

    pub fn add(&mut self, shape: Shape) -> Word {
        let length = match shape {
            Shape::Letter(_) => 1,
            Shape::Pair(left, right) => self.length(left) + self.length(right),
        };
        assert!(length <= 1 << 125, "a term has more than 2^125 symbols");
        *self.known.entry(shape).or_insert_with(|| {
            self.rules.push((shape, length));
            self.rules.len() - 1
        })
    }

    /// `None` is the empty word.
    pub fn join(&mut self, left: Option<Word>, right: Option<Word>) -> Option<Word> {
        match (left, right) {
            (Some(left), Some(right)) => Some(self.add(Shape::Pair(left, right))),
            _ => left.or(right),
        }
    }

    /// Only the rules that `word` uses, with its own last.
    pub fn rules_of(&self, word: Word) -> Self {
        let mut used = vec![false; word + 1];
        used[word] = true;
        for rule in (0..=word).rev() {
            if let (true, Shape::Pair(left, right)) = (used[rule], self.shape(rule)) {
                used[left] = true;
                used[right] = true;
            }
        }
        let (mut part, mut moved) = (Self::default(), vec![0; word + 1]);
        for rule in (0..=word).filter(|&rule| used[rule]) {
            moved[rule] = part.add(match self.shape(rule) {
                Shape::Pair(left, right) => Shape::Pair(moved[left], moved[right]),
                letter => letter,
            });
        }
        part
    }

    pub fn letter_at(&self, word: Word, index: Size) -> Letter {
        match self.shape(word) {
            Shape::Letter(letter) => letter,
            Shape::Pair(left, _) if index < self.length(left) => self.letter_at(left, index),
            Shape::Pair(left, right) => self.letter_at(right, index - self.length(left)),
        }
    }

    pub fn contains(&self, word: Word, letter: Letter) -> bool {
        let used = self.rules_of(word).known;
        used.contains_key(&Shape::Letter(letter))
    }
}
