//! Comparing factors of words, by two readers that skip the symbols which they have in common.

use std::cmp::Ordering;

use super::reader::Direction;
use super::{UniqueWord, UniqueWords};
use crate::base::{Budget, Number, Result};

impl UniqueWords {
    /// Reads both words for as long as they agree, or until that is `enough`, and says how far
    /// they did. The order is that of the letters' hashes, and a word that ends is less.
    pub(super) fn compare(
        &mut self,
        budget: &Budget,
        places: [(UniqueWord, &Number); 2],
        direction: Direction,
        enough: Option<&Number>,
    ) -> Result<(Number, Ordering)> {
        let (words, [a, b]) = (&self.rules, &mut self.readers);
        let mut length = Number::ZERO;
        a.start(words, budget, places[0], direction)?;
        b.start(words, budget, places[1], direction)?;
        while let (Some(x), Some(y)) = (a.pieces.last(), b.pieces.last()) {
            let (left, right) = (words.entry(x.word), words.entry(y.word));
            if x.word == y.word {
                budget.step()?;
                let copies = (&x.copies).min(&y.copies).clone();
                length.increase(left.length.times(&copies, budget)?, budget)?;
                if enough.is_some_and(|enough| length >= *enough) {
                    return Ok((length, Ordering::Equal));
                }
                a.skip(budget, &copies)?;
                b.skip(budget, &copies)?;
            } else if left.level < right.level {
                b.open(words, budget)?;
            } else if left.level > 0 {
                a.open(words, budget)?;
            } else {
                return Ok((length, left.hash.cmp(&right.hash)));
            }
        }
        Ok((length, b.is_at_end().cmp(&a.is_at_end())))
    }

    /// The longest common extension: how far two words agree from their offsets on.
    pub fn common_prefix(
        &mut self,
        budget: &Budget,
        places: [(UniqueWord, &Number); 2],
    ) -> Result<Number> {
        Ok(self.compare(budget, places, Direction::Forward, None)?.0)
    }

    /// Whether two words have the same `length` letters from their offsets on.
    pub fn agree(
        &mut self,
        budget: &Budget,
        places: [(UniqueWord, &Number); 2],
        length: &Number,
    ) -> Result<bool> {
        let enough = Some(length);
        Ok(length.is_zero()
            || self.compare(budget, places, Direction::Forward, enough)?.0 >= *length)
    }

    /// The length of the longest common suffix, and an order of the words as read from their ends.
    pub fn common_suffix(
        &mut self,
        budget: &Budget,
        words: [UniqueWord; 2],
    ) -> Result<(Number, Ordering)> {
        let zero = Number::ZERO;
        let places = words.map(|word| (word, &zero));
        self.compare(budget, places, Direction::Backward, None)
    }

    /// How far a word agrees with itself going backwards from two offsets.
    pub(super) fn common_before(
        &mut self,
        budget: &Budget,
        word: UniqueWord,
        [a, b]: [&Number; 2],
    ) -> Result<Number> {
        let length = self.length(word);
        let (a, b) = (length.minus(a, budget)?, length.minus(b, budget)?);
        let places = [(word, &a), (word, &b)];
        Ok(self.compare(budget, places, Direction::Backward, None)?.0)
    }

    /// The shortest symbol at the start of `word` that has `length` letters, or else all of it.
    pub fn covering(
        &self,
        budget: &Budget,
        mut word: UniqueWord,
        length: &Number,
    ) -> Result<UniqueWord> {
        while let Some(&first) = self.parts(word).first()
            && self.length(first) >= length
        {
            budget.arithmetic(length)?;
            word = first;
        }
        Ok(word)
    }

    /// Copies of symbols that spell the first `length` letters of `word`, from left to right.
    pub fn prefix(
        &mut self,
        budget: &Budget,
        word: UniqueWord,
        length: &Number,
    ) -> Result<Vec<(UniqueWord, Number)>> {
        let rest = self.length(word).minus(length, budget)?;
        let reader = &mut self.readers[0];
        reader.start(&self.rules, budget, (word, &rest), Direction::Backward)?;
        let pieces = reader.pieces.drain(..);
        budget.collect(pieces.map(|piece| (piece.word, piece.copies)))
    }
}
