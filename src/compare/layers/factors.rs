//! Exact facts about the factors of words: common prefixes and periods.
//!
//! Fingerprints steer the search and one proof follows, so the time is polynomial in the rules.

use super::{Rule, Word, Words};
use crate::bank::Store;
use crate::base::{Budget, Map, Number, Result};
use crate::facts::FingerprintMask;
use crate::word::{self, Claim, Letter, Place, Program};

/// A word of up to four times this length is tried with every period up to this one.
const SHORT_PERIOD: u64 = 128;

/// The words once more, in a program that can compare their factors.
#[derive(Debug)]
pub(super) struct Fingerprints {
    program: Program,
    copies: Vec<word::Word>,
}

impl Fingerprints {
    /// That `length` letters from the start of `left` are those from `offset` in `right`.
    fn claim(&self, [left, right]: [Word; 2], offset: &Number, length: Number) -> Claim {
        let places = [
            Place(self.copies[left.index()], Number::ZERO),
            Place(self.copies[right.index()], offset.clone()),
        ];
        Claim { places, length }
    }
}

impl Words {
    /// Runs `work` with the fingerprints of all words so far.
    fn with_fingerprints<T>(
        &mut self,
        store: &Store,
        work: impl FnOnce(&Self, &mut Fingerprints) -> Result<T>,
    ) -> Result<T> {
        let mut known = self.fingerprints.take().unwrap_or_else(|| Fingerprints {
            program: Program::new(
                crate::word::Field::FIXED,
                store.thresholds::<FingerprintMask>().0,
            ),
            copies: Vec::new(),
        });
        let (budget, Fingerprints { program, copies }) = (&store.budget, &mut known);
        for word in self.after(copies.len()) {
            budget.step()?;
            let copy = |part: &Word| copies[part.index()];
            let copy = match self.rule(word) {
                Rule::Empty => word::Word::EMPTY,
                Rule::Letter(letter) => program.letter(budget, Letter(*letter, 0))?,
                Rule::Concat(left, right) => program.concat(budget, copy(left), copy(right))?,
                Rule::Run(base, times) => program.repeat(budget, copy(base), times)?,
            };
            budget.push(copies, copy)?;
        }
        let result = work(self, &mut known);
        self.fingerprints = Some(known);
        result
    }

    /// The length of the longest common prefix.
    pub fn common_prefix(&mut self, store: &Store, words: [Word; 2]) -> Result<Number> {
        let (budget, [left, right]) = (&store.budget, words);
        let most = self.length(left).min(self.length(right)).clone();
        let first = |word| self.letter_at(budget, word, &Number::ZERO);
        if left == right || most.is_zero() {
            return Ok(most);
        } else if first(left)? != first(right)? {
            return Ok(Number::ZERO);
        }
        self.with_fingerprints(store, |_, known| {
            let claim = |known: &Fingerprints, length: &Number| {
                known.claim(words, &Number::ZERO, length.clone())
            };
            let likely = last_true(budget, most, |length| {
                known.program.seems_true(budget, &claim(known, length))
            })?;
            // Its first try is the whole, so only a collision makes this a second search.
            last_true(budget, likely, |length| {
                let claims = budget.collect([claim(known, length)])?;
                known.program.certify(budget, claims)
            })
        })
    }

    /// Periods that fit at least twice into those of `parts` that they are given for. Each word
    /// is tried with the periods and the lengths of its own parts, and a short one with all.
    pub(super) fn periods(&mut self, store: &Store, parts: &[Word]) -> Result<Map<Word, Number>> {
        let budget = &store.budget;
        self.with_fingerprints(store, |words, known| {
            let (mut likely, mut periods) = (Map::<Word, Number>::default(), Map::default());
            let (mut candidates, mut claims) = (Vec::new(), Vec::new());
            for &word in parts {
                let (length, halves) = match *words.rule(word) {
                    Rule::Concat(left, right) => (words.length(word), [left, right]),
                    Rule::Run(base, _) => (words.length(word), [base; 2]),
                    Rule::Empty | Rule::Letter(_) => continue,
                };
                candidates.clear();
                for half in halves {
                    let period = likely.get(&half).unwrap_or(words.length(half));
                    budget.extend(
                        &mut candidates,
                        [period.clone(), words.length(half).clone()],
                    )?;
                }
                if let Some(length) = length.to_u64().filter(|&length| length <= 4 * SHORT_PERIOD) {
                    let longest = SHORT_PERIOD.min(length / 2) as u32;
                    budget.extend(&mut candidates, (1..longest + 1).map(Number::from))?;
                }
                candidates.sort_unstable();
                candidates.dedup();
                for period in &candidates {
                    let claim = known.claim([word; 2], period, length.minus(period, budget)?);
                    if known.program.seems_true(budget, &claim)? {
                        budget.insert(&mut likely, word, period.clone())?;
                        if claim.length >= *period {
                            budget.insert(&mut periods, word, period.clone())?;
                            budget.push(&mut claims, claim)?;
                        }
                        break;
                    }
                }
            }
            if !known.program.certify(budget, claims)? {
                periods.clear();
            }
            Ok(periods)
        })
    }
}

/// The greatest number up to `most` for which `holds`, which is taken to hold for 0. Its "no"
/// must carry over to greater numbers. A small answer takes few tries.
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
