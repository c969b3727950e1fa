//! Reading a word from any offset, in either direction, a whole symbol at a time.
//!
//! A reader is a stack of the symbols that are still to come, at most two for each level.

use super::{Rule, UniqueRules, UniqueWord};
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
pub(super) struct Piece {
    pub word: UniqueWord,
    pub copies: Number,
    /// The level of the symbol that it is a part of.
    parent: u32,
}

impl Piece {
    #[inline]
    fn new(word: UniqueWord, copies: Number, parent: u32) -> Self {
        Self {
            word,
            copies,
            parent,
        }
    }
}

/// What is yet to be read of a word. The next piece is the last, and has the lowest parent.
#[derive(Default)]
pub(super) struct Reader {
    pub pieces: Vec<Piece>,
    direction: Direction,
}

impl Reader {
    /// Starts on a word, and skips some of its letters.
    pub fn start(
        &mut self,
        words: &UniqueRules,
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
                        budget.push(&mut self.pieces, Piece::new(far, Number::ONE, parent))?;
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
                        budget.push(
                            &mut self.pieces,
                            Piece::new(word, copies.minus(1, budget)?, parent),
                        )?;
                        copies = Number::ONE;
                    }
                }
                Rule::Letter(..) => unreachable!("fewer letters are skipped than there are"),
            }
        }
        budget.push(&mut self.pieces, Piece::new(word, copies, parent))
    }

    pub fn is_at_end(&self) -> bool {
        self.pieces.is_empty()
    }

    #[inline]
    fn next_piece(&mut self) -> &mut Piece {
        self.pieces.last_mut().expect("a piece is left")
    }

    pub fn repeat_next(&mut self, budget: &Budget, more: &Number) -> Result<()> {
        self.next_piece().copies.increase(more, budget)
    }

    /// Passes copies of the next symbol.
    #[inline]
    pub fn skip(&mut self, budget: &Budget, copies: &Number) -> Result<()> {
        if self.next_piece().copies == *copies {
            self.pieces.pop();
            return Ok(());
        }
        self.next_piece().copies.decrease(copies, budget)
    }

    /// Replaces the next symbol, which is no letter, by its parts.
    #[inline]
    pub fn open(&mut self, words: &UniqueRules, budget: &Budget) -> Result<()> {
        budget.step()?;
        let entry = words.entry(self.next_piece().word);
        self.skip(budget, &Number::ONE)?;
        match &entry.rule {
            Rule::Pair(parts) => {
                let [near, far] = self.direction.order(*parts);
                budget.push(&mut self.pieces, Piece::new(far, Number::ONE, entry.level))?;
                budget.push(&mut self.pieces, Piece::new(near, Number::ONE, entry.level))
            }
            Rule::Run(base, copies) => budget.push(
                &mut self.pieces,
                Piece::new(*base, copies.clone(), entry.level),
            ),
            Rule::Letter(..) => unreachable!("a letter has no parts"),
        }
    }

    /// Reads the symbols of `level` up to the end of their block. A block of each lower level must
    /// have been taken before.
    pub fn take_block(
        &mut self,
        words: &UniqueRules,
        budget: &Budget,
        level: u32,
        block: &mut Vec<(UniqueWord, Number)>,
    ) -> Result<()> {
        let is_higher = |next: &Piece| words.level(next.word) > level;
        while self.pieces.last().is_some_and(is_higher) {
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
