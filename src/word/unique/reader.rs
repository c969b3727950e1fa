//! Reading a word from any offset, in either direction, a whole symbol at a time.

use std::cmp::Ordering;

use super::{Rule, UniqueWord, UniqueWords};
use crate::base::{Budget, Number, Result, bytes_of};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Direction {
    #[default]
    Forward,
    Backward,
}

impl Direction {
    /// The parts of a pair in the order of reading.
    #[inline]
    fn order(self, [left, right]: [UniqueWord; 2]) -> [UniqueWord; 2] {
        match self {
            Self::Forward => [left, right],
            Self::Backward => [right, left],
        }
    }
}

/// Copies of a symbol.
struct Piece {
    word: UniqueWord,
    copies: Number,
    /// The level of the symbol that it is a part of.
    parent: u32,
}

/// What is yet to be read of a word. The next piece is the last, and has the lowest parent.
#[derive(Default)]
pub(super) struct Reader {
    pieces: Vec<Piece>,
    direction: Direction,
}

impl Reader {
    /// Starts on a word, and skips some of its letters.
    pub fn start(
        &mut self,
        words: &UniqueWords,
        budget: &Budget,
        (mut word, skipped): (UniqueWord, &Number),
        direction: Direction,
    ) -> Result<()> {
        self.pieces.clear();
        self.direction = direction;
        if skipped >= words.length(word) {
            return Ok(());
        }
        let (mut skipped, mut copies, mut parent) = (skipped.clone(), Number::ONE, u32::MAX);
        while !skipped.is_zero() {
            budget.step()?;
            parent = words.level(word);
            match words.rule(word) {
                Rule::Pair(parts) => {
                    let [near, far] = direction.order(*parts);
                    if skipped < *words.length(near) {
                        self.push(budget, far, Number::ONE, parent)?;
                        word = near;
                    } else {
                        skipped.decrease(words.length(near), budget)?;
                        word = far;
                    }
                }
                Rule::Run(base, all) => {
                    let (passed, rest) = skipped.divided(words.length(*base), budget)?;
                    (word, skipped, copies) = (*base, rest, all.minus(passed, budget)?);
                    if !skipped.is_zero() && !copies.is_one() {
                        self.push(budget, word, copies.minus(1, budget)?, parent)?;
                        copies = Number::ONE;
                    }
                }
                Rule::Letter(..) => unreachable!("fewer letters are skipped than there are"),
            }
        }
        self.push(budget, word, copies, parent)
    }

    #[inline]
    fn push(
        &mut self,
        budget: &Budget,
        word: UniqueWord,
        copies: Number,
        parent: u32,
    ) -> Result<()> {
        budget.push(
            &mut self.pieces,
            Piece {
                word,
                copies,
                parent,
            },
        )
    }

    pub fn is_at_end(&self) -> bool {
        self.pieces.is_empty()
    }

    #[inline]
    fn next_piece(&mut self) -> &mut Piece {
        self.pieces
            .last_mut()
            .expect("the reader is not at its end")
    }

    pub fn repeat_next(&mut self, budget: &Budget, more: &Number) -> Result<()> {
        self.next_piece().copies.increase(more, budget)
    }

    /// Passes copies of the next symbol.
    #[inline]
    fn skip(&mut self, budget: &Budget, copies: &Number) -> Result<()> {
        if self.next_piece().copies == *copies {
            self.pieces.pop();
            return Ok(());
        }
        self.next_piece().copies.decrease(copies, budget)
    }

    /// Replaces the next symbol, which is no letter, by its parts.
    #[inline]
    fn open(&mut self, words: &UniqueWords, budget: &Budget) -> Result<()> {
        budget.step()?;
        let entry = words.entry(self.next_piece().word);
        self.skip(budget, &Number::ONE)?;
        match &entry.rule {
            Rule::Pair(parts) => {
                let [near, far] = self.direction.order(*parts);
                self.push(budget, far, Number::ONE, entry.level)?;
                self.push(budget, near, Number::ONE, entry.level)
            }
            Rule::Run(base, copies) => self.push(budget, *base, copies.clone(), entry.level),
            Rule::Letter(..) => unreachable!("a letter has no parts"),
        }
    }

    /// Reads the symbols of `level` up to the end of the one that the next level makes of them.
    /// A block of each lower level must have been taken.
    pub fn take_block(
        &mut self,
        words: &UniqueWords,
        budget: &Budget,
        level: u32,
        block: &mut Vec<(UniqueWord, Number)>,
    ) -> Result<()> {
        while self
            .pieces
            .last()
            .is_some_and(|next| words.level(next.word) > level)
        {
            self.open(words, budget)?;
        }
        let mut next = self.pieces.pop();
        while let Some(piece) = next {
            budget.push(block, (piece.word, piece.copies))?;
            next = self.pieces.pop_if(|next| next.parent == level + 1);
        }
        Ok(())
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.pieces)
    }
}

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
        self.with_scratch(|words, scratch| {
            let ([a, b], mut length) = (&mut scratch.readers, Number::ZERO);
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
        })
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
        Ok(length.is_zero()
            || self
                .compare(budget, places, Direction::Forward, Some(length))?
                .0
                >= *length)
    }

    /// The length of the longest common suffix, and an order of the words as read from their ends.
    pub fn common_suffix(
        &mut self,
        budget: &Budget,
        words: [UniqueWord; 2],
    ) -> Result<(Number, Ordering)> {
        let zero = Number::ZERO;
        self.compare(
            budget,
            words.map(|word| (word, &zero)),
            Direction::Backward,
            None,
        )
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
        Ok(self
            .compare(budget, [(word, &a), (word, &b)], Direction::Backward, None)?
            .0)
    }

    /// The shortest symbol at the start of `word` that has `length` letters, or else all of it.
    pub fn covering(
        &self,
        budget: &Budget,
        mut word: UniqueWord,
        length: &Number,
    ) -> Result<UniqueWord> {
        while let Some(&first) = self
            .parts(word)
            .first()
            .filter(|&&first| self.length(first) >= length)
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
        self.with_scratch(|words, scratch| {
            let reader = &mut scratch.readers[0];
            reader.start(words, budget, (word, &rest), Direction::Backward)?;
            budget.collect(
                reader
                    .pieces
                    .drain(..)
                    .map(|piece| (piece.word, piece.copies)),
            )
        })
    }
}
