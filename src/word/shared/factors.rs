//! Exact facts about the factors of words: common prefixes and periods.
//!
//! Fingerprints steer the search and one proof follows, so the time is polynomial in the rules.

use super::{SharedRule, SharedWord, SharedWords};
use crate::base::{Budget, Map, Number, Result};
use crate::word::{Claim, Letter, Place, Word};

/// A word of up to four times this length is tried with every period up to this one. Each try is
/// a test of fingerprints, and each period that is missed can make a zip larger.
const SHORT_PERIOD: u64 = 128;

impl SharedWords {
    /// That `length` letters from the start of `left` are those from `offset` in `right`.
    fn claim(&self, [left, right]: [SharedWord; 2], offset: &Number, length: Number) -> Claim {
        let places = [
            Place(self.copies[left.index()], Number::ZERO),
            Place(self.copies[right.index()], offset.clone()),
        ];
        Claim { places, length }
    }

    /// Copies the new words into the program.
    fn catch_up(&mut self, budget: &Budget) -> Result<()> {
        for word in self.after(self.copies.len()) {
            budget.step()?;
            let (program, copies) = (&mut self.program, &self.copies);
            let copy = |part: &SharedWord| copies[part.index()];
            let copy = match &self.entries[word.index()].rule {
                SharedRule::Empty => Word::EMPTY,
                SharedRule::Letter(letter) => program.letter(budget, Letter(*letter, 0))?,
                SharedRule::Concat(left, right) => {
                    program.concat(budget, copy(left), copy(right))?
                }
                SharedRule::Run(base, times) => program.repeat(budget, copy(base), times)?,
            };
            budget.push(&mut self.copies, copy)?;
        }
        Ok(())
    }

    /// The length of the longest common prefix.
    pub fn common_prefix(&mut self, budget: &Budget, words: [SharedWord; 2]) -> Result<Number> {
        let [left, right] = words;
        let most = self.length(left).min(self.length(right)).clone();
        let first = |word| self.letter_at(budget, word, &Number::ZERO);
        if left == right || most.is_zero() {
            return Ok(most);
        } else if first(left)? != first(right)? {
            return Ok(Number::ZERO);
        }
        self.catch_up(budget)?;
        let likely = last_true(budget, most, |length| {
            let claim = self.claim(words, &Number::ZERO, length.clone());
            self.program.seems_true(budget, &claim)
        })?;
        // The first try is `likely` itself, so only a collision makes this a second search.
        last_true(budget, likely, |length| {
            let claims = budget.collect([self.claim(words, &Number::ZERO, length.clone())])?;
            self.program.certify(budget, claims)
        })
    }

    /// For some of `parts`, a period that fits into it at least twice. The candidates for a word
    /// are the periods and the lengths of its own parts, and for a short word all numbers.
    pub(super) fn periods(
        &mut self,
        budget: &Budget,
        parts: &[SharedWord],
    ) -> Result<Map<SharedWord, Number>> {
        self.catch_up(budget)?;
        let (mut likely, mut periods) = (Map::<SharedWord, Number>::default(), Map::default());
        let (mut candidates, mut claims) = (Vec::new(), Vec::new());
        for &word in parts {
            let (length, halves) = match *self.rule(word) {
                SharedRule::Concat(left, right) => (self.length(word), [left, right]),
                SharedRule::Run(base, _) => (self.length(word), [base; 2]),
                SharedRule::Empty | SharedRule::Letter(_) => continue,
            };
            candidates.clear();
            for half in halves {
                let period = likely.get(&half).unwrap_or(self.length(half));
                let both = [period.clone(), self.length(half).clone()];
                budget.extend(&mut candidates, both)?;
            }
            if let Some(length) = length.to_u64().filter(|&length| length <= 4 * SHORT_PERIOD) {
                let longest = SHORT_PERIOD.min(length / 2) as u32;
                budget.extend(&mut candidates, (1..longest + 1).map(Number::from))?;
            }
            candidates.sort_unstable();
            candidates.dedup();
            for period in &candidates {
                let claim = self.claim([word; 2], period, length.minus(period, budget)?);
                if self.program.seems_true(budget, &claim)? {
                    budget.insert(&mut likely, word, period.clone())?;
                    if claim.length >= *period {
                        budget.insert(&mut periods, word, period.clone())?;
                        budget.push(&mut claims, claim)?;
                    }
                    break;
                }
            }
        }
        if !self.program.certify(budget, claims)? {
            periods.clear();
        }
        Ok(periods)
    }
}

/// The greatest number up to `most` for which `holds`. It must hold for 0, and fail from some
/// number on. The search squares its tries before it bisects, so a small answer takes few.
fn last_true(
    budget: &Budget,
    most: Number,
    mut holds: impl FnMut(&Number) -> Result<bool>,
) -> Result<Number> {
    if most.is_zero() || holds(&most)? {
        return Ok(most);
    }
    let (mut low, mut high) = (Number::ZERO, most);
    loop {
        budget.step()?;
        let mut middle = low.plus(&high, budget)?.quotient(2, budget)?;
        if middle == low {
            return Ok(low);
        } else if 2 * low.bit_length() < middle.bit_length() {
            middle = low.times(&low, budget)?.plus(1, budget)?;
        }
        match holds(&middle)? {
            true => low = middle,
            false => high = middle,
        }
    }
}
