//! Words in a canonical form: equal words have one [`UniqueWord`], however they were put together.
//!
//! A word is parsed level by level (a signature grammar, as in Gawrychowski et al., SODA 2018).
//! Even levels replace each run by one symbol. Odd levels replace `x y` where a hash bit of `x` is
//! 0 and of `y` is 1. The symbols that become one are a *block*. Each decision looks at two
//! neighbours only, so equal factors are parsed alike but for a few symbols per level at their
//! ends. Joining two words parses only those again, and a comparison skips whole symbols. Both take
//! an expected O(log n) steps for n letters.

mod compare;
mod progression;
mod reader;
mod rules;
mod search;
#[cfg(test)]
mod tests;

use std::ops::{Deref, DerefMut};

pub(crate) use progression::Progression;
pub(crate) use rules::{Rule, UniqueRules, UniqueWord};
pub(crate) use search::Finder;

use crate::base::{Budget, Number, Result, bytes_of};
use reader::{Direction, Reader};

/// The rules, with the buffers that last from one operation on them to the next.
#[derive(Default)]
pub(crate) struct UniqueWords {
    rules: UniqueRules,
    readers: [Reader; 2],
    /// The symbols between the two readers, at the current level.
    middle: Vec<UniqueWord>,
    row: Vec<(UniqueWord, Number)>,
}

impl Deref for UniqueWords {
    type Target = UniqueRules;

    fn deref(&self) -> &UniqueRules {
        &self.rules
    }
}

impl DerefMut for UniqueWords {
    fn deref_mut(&mut self) -> &mut UniqueRules {
        &mut self.rules
    }
}

impl UniqueWords {
    /// `left`, then some single letters, then `right`.
    pub fn concat(
        &mut self,
        budget: &Budget,
        left: UniqueWord,
        letters: &[UniqueWord],
        right: UniqueWord,
    ) -> Result<UniqueWord> {
        match (left, letters, right) {
            (UniqueWord::EMPTY, [], word)
            | (word, [], UniqueWord::EMPTY)
            | (UniqueWord::EMPTY, &[word], UniqueWord::EMPTY) => Ok(word),
            _ => {
                let ([before, after], rules) = (&mut self.readers, &self.rules);
                before.start(rules, budget, (left, &Number::ZERO), Direction::Backward)?;
                after.start(rules, budget, (right, &Number::ZERO), Direction::Forward)?;
                self.parse_seam(budget, letters)
            }
        }
    }

    /// `times` copies of `word`. A few are enough for its period to become a run in the parse, and
    /// all further copies only make that run longer. So the cost hardly depends on `times`.
    pub fn repeat(
        &mut self,
        budget: &Budget,
        word: UniqueWord,
        times: &Number,
    ) -> Result<UniqueWord> {
        let period = self.length(word).clone();
        // `doubled` is `copies` copies, and `result` those that the lower bits of `times` ask for.
        let (mut doubled, mut copies, mut result) = (word, Number::ONE, UniqueWord::EMPTY);
        for bit in 0..times.bit_length() {
            if bit > 0 {
                doubled = self.concat(budget, doubled, &[], doubled)?;
                copies = copies.times(2, budget)?;
                if let Some((seam, base)) = self.run_of_period(budget, doubled, &period)? {
                    let missing = times.minus(&copies, budget)?.times(&period, budget)?;
                    let more = missing.quotient(self.length(base), budget)?;
                    return self.lengthen_run(budget, (doubled, &seam), &more);
                }
            }
            if times.bit(bit) {
                result = self.concat(budget, result, &[], doubled)?;
            }
        }
        Ok(result)
    }

    /// Looks in the middle of `word` for a run that is longer than `period`, and whose base's
    /// length divides it. Returns the offset of the run's second copy, and that base.
    fn run_of_period(
        &self,
        budget: &Budget,
        mut word: UniqueWord,
        period: &Number,
    ) -> Result<Option<(Number, UniqueWord)>> {
        let (mut start, middle) = (Number::ZERO, self.length(word).quotient(2, budget)?);
        while self.length(word) > period {
            budget.step()?;
            let parts = self.parts(word);
            let second = start.plus(self.length(parts[0]), budget)?;
            match *parts {
                [left, _] if middle < second => word = left,
                [_, right] => (word, start) = (right, second),
                _ => {
                    let divides = period.remainder(self.length(parts[0]), budget)?.is_zero();
                    return Ok(divides.then_some((second, parts[0])));
                }
            }
        }
        Ok(None)
    }

    /// `word` with `more` copies in the run whose second copy starts at `seam`.
    fn lengthen_run(
        &mut self,
        budget: &Budget,
        (word, seam): (UniqueWord, &Number),
        more: &Number,
    ) -> Result<UniqueWord> {
        let rest = self.length(word).minus(seam, budget)?;
        let ([before, after], rules) = (&mut self.readers, &self.rules);
        before.start(rules, budget, (word, &rest), Direction::Backward)?;
        before.repeat_next(budget, more)?;
        after.start(rules, budget, (word, seam), Direction::Forward)?;
        self.parse_seam(budget, &[])
    }

    /// Parses `letters` between what the two readers have yet to read. At each level, only the
    /// block next to them on either side can change.
    fn parse_seam(&mut self, budget: &Budget, letters: &[UniqueWord]) -> Result<UniqueWord> {
        let (rules, [before, after]) = (&mut self.rules, &mut self.readers);
        let (middle, row) = (&mut self.middle, &mut self.row);
        middle.clear();
        budget.extend(middle, letters.iter().copied())?;
        let mut level = 0;
        while middle.len() > 1 || !before.is_at_end() || !after.is_at_end() {
            row.clear();
            before.take_block(rules, budget, level, row)?;
            row.reverse();
            budget.extend(row, middle.drain(..).map(|word| (word, Number::ONE)))?;
            after.take_block(rules, budget, level, row)?;
            budget.steps(1 + row.len() / 4)?;
            budget.reserve(middle, row.len())?;
            level += 1;
            match level % 2 {
                1 => rules.replace_runs(budget, row, level, middle)?,
                _ => rules.replace_pairs(budget, row, level, middle)?,
            }
        }
        Ok(middle.pop().expect("a seam holds a letter"))
    }

    pub fn bytes(&self) -> usize {
        let readers = self.readers[0].bytes() + self.readers[1].bytes();
        self.rules.bytes() + readers + bytes_of(&self.middle) + bytes_of(&self.row)
    }
}
