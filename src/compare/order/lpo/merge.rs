//! The path order on words of ranks, outermost first.
//!
//! Comparing two of them drops the lower of the two first letters, or both if they are equal, until
//! one word is used up. A copy of the greatest letter waits for a copy in the other word, whatever
//! lies before that. So a round passes all such pairs at once, and leaves only lower letters. There
//! is a round for each rank at most, and each costs a few descents.

use crate::base::{Budget, Number, Result};
use crate::word::shared::{SharedRule, SharedWord, SharedWords};

/// For each word so far, its greatest letter and how often it has that.
#[derive(Debug, Default)]
pub(super) struct Peaks(Vec<(u32, Number)>);

impl Peaks {
    fn update(&mut self, budget: &Budget, words: &SharedWords) -> Result<()> {
        for word in words.after(self.0.len()) {
            budget.step()?;
            let peak = match words.rule(word) {
                SharedRule::Empty => (0, Number::ZERO),
                SharedRule::Letter(letter) => (*letter, Number::ONE),
                SharedRule::Concat(left, right) => {
                    let top = self.top(*left).max(self.top(*right));
                    let [before, after] = [left, right].map(|part| self.count(*part, top));
                    (top, before.plus(after, budget)?)
                }
                SharedRule::Run(base, times) => {
                    let (top, count) = &self.0[base.index()];
                    (*top, count.times(times, budget)?)
                }
            };
            budget.push(&mut self.0, peak)?;
        }
        Ok(())
    }

    fn top(&self, word: SharedWord) -> u32 {
        self.0[word.index()].0
    }

    /// The copies of `letter` in a word that has no greater one.
    fn count(&self, word: SharedWord, letter: u32) -> Number {
        match &self.0[word.index()] {
            (top, count) if *top == letter => count.clone(),
            _ => Number::ZERO,
        }
    }

    /// The number of letters before copy number `copy` of `letter`, or all if there is none. The
    /// word has no greater letter.
    pub fn find(
        &mut self,
        budget: &Budget,
        words: &SharedWords,
        mut word: SharedWord,
        (letter, mut copy): (u32, Number),
    ) -> Result<Number> {
        self.update(budget, words)?;
        if copy >= self.count(word, letter) {
            return Ok(words.length(word).clone());
        }
        let mut index = Number::ZERO;
        loop {
            budget.step()?;
            word = match *words.rule(word) {
                SharedRule::Concat(left, _) if copy < self.count(left, letter) => left,
                SharedRule::Concat(left, right) => {
                    copy.decrease(self.count(left, letter), budget)?;
                    index.increase(words.length(left), budget)?;
                    right
                }
                SharedRule::Run(base, _) => {
                    let (passed, rest) = copy.divided(self.count(base, letter), budget)?;
                    index.increase(passed.times(words.length(base), budget)?, budget)?;
                    copy = rest;
                    base
                }
                SharedRule::Empty | SharedRule::Letter(_) => return Ok(index),
            };
        }
    }

    /// How many letters each word has lost when one of them is used up.
    pub fn merge(
        &mut self,
        budget: &Budget,
        words: &mut SharedWords,
        [left, right]: [SharedWord; 2],
    ) -> Result<[Number; 2]> {
        let first = self.lost(budget, words, [left, right])?;
        Ok([first, self.lost(budget, words, [right, left])?])
    }

    /// [`Peaks::merge`] for the first of two words.
    fn lost(
        &mut self,
        budget: &Budget,
        words: &mut SharedWords,
        mut pair: [SharedWord; 2],
    ) -> Result<Number> {
        let mut lost = Number::ZERO;
        while !pair.contains(&SharedWord::EMPTY) {
            self.update(budget, words)?;
            let top = self.top(pair[0]).max(self.top(pair[1]));
            let [ours, theirs] = pair.map(|word| self.count(word, top));
            if ours < theirs {
                return lost.plus(words.length(pair[0]), budget);
            }
            // The other word cannot get past a copy that it has no partner for.
            let stop = self.find(budget, words, pair[0], (top, theirs.clone()))?;
            [pair[0], _] = words.split(budget, pair[0], &stop)?;
            if theirs.is_zero() {
                continue;
            }
            let last = (top, theirs.minus(1, budget)?);
            for (side, word) in pair.iter_mut().enumerate() {
                let before = self.find(budget, words, *word, last.clone())?;
                let passed = before.plus(1, budget)?;
                [_, *word] = words.split(budget, *word, &passed)?;
                if side == 0 {
                    lost.increase(passed, budget)?;
                }
            }
        }
        Ok(lost)
    }
}
