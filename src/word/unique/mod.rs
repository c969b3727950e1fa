//! Words in a canonical form: equal words have one [`UniqueWord`], however they were put together.
//!
//! A word is parsed level by level (a signature grammar, as in Gawrychowski et al., SODA 2018).
//! Even levels replace each run by one symbol. Odd levels replace `x y` where a hash bit of `x` is
//! 0 and of `y` is 1. Each decision looks at two neighbours only, so equal factors are parsed alike
//! but for a few symbols per level at their ends. Joining two words parses only those again, and
//! a comparison skips whole symbols. Both take an expected O(log n) steps for n letters.
//!
//! Symbols are compared by their rules, so a hash shapes the parse and never an answer. It is a
//! function of the letters, so the parse does not depend on what else has been made.

mod progression;
mod reader;
mod search;
#[cfg(test)]
mod tests;

use std::hash::Hash;

pub(crate) use progression::Progression;
pub(crate) use search::Finder;

use crate::base::{Budget, Map, Number, Result, Set, bytes_of, hash_of, limits};
use reader::{Direction, Reader};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct UniqueWord(u32);

impl UniqueWord {
    pub const EMPTY: Self = Self(0);
}

#[derive(PartialEq, Eq)]
pub(crate) enum Rule {
    /// A label, and where the words that belong to the letter lie in the pool.
    Letter(u64, [u32; 2]),
    Pair([UniqueWord; 2]),
    /// Two or more copies.
    Run(UniqueWord, Number),
}

struct Entry {
    rule: Rule,
    /// The first level whose parse has this symbol. Letters have 0.
    level: u32,
    /// No two entries share it.
    hash: u64,
    length: Number,
}

#[derive(Default)]
pub(crate) struct UniqueWords {
    /// Word `i` is entry `i - 1`.
    entries: Vec<Entry>,
    by_hash: Map<u64, UniqueWord>,
    pool: Vec<UniqueWord>,
    scratch: Scratch,
}

/// Buffers that last from one operation to the next.
#[derive(Default)]
struct Scratch {
    readers: [Reader; 2],
    /// The symbols between the two readers, at the current level.
    middle: Vec<UniqueWord>,
    row: Vec<(UniqueWord, Number)>,
}

/// Makes every bit depend on all others.
#[inline]
fn scramble(mut bits: u64) -> u64 {
    for _ in 0..2 {
        bits = (bits ^ bits >> 31).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    }
    bits ^ bits >> 29
}

fn combine(hash: u64, more: impl Hash) -> u64 {
    scramble(hash.wrapping_mul(3) ^ hash_of(more))
}

impl UniqueWords {
    #[inline]
    fn entry(&self, word: UniqueWord) -> &Entry {
        &self.entries[word.0 as usize - 1]
    }

    /// The rule of a word that is not empty.
    #[inline]
    pub fn rule(&self, word: UniqueWord) -> &Rule {
        &self.entry(word).rule
    }

    #[inline]
    pub fn length(&self, word: UniqueWord) -> &Number {
        const ZERO: &Number = &Number::ZERO;
        match word {
            UniqueWord::EMPTY => ZERO,
            _ => &self.entry(word).length,
        }
    }

    #[inline]
    fn level(&self, word: UniqueWord) -> u32 {
        self.entry(word).level
    }

    /// The words that the rule of `word` joins or repeats.
    pub fn parts(&self, word: UniqueWord) -> &[UniqueWord] {
        match self.rule(word) {
            Rule::Letter(..) => &[],
            Rule::Pair(parts) => parts,
            Rule::Run(base, _) => std::slice::from_ref(base),
        }
    }

    /// The words that a letter was made with.
    pub fn attached(&self, letter: UniqueWord) -> &[UniqueWord] {
        match *self.rule(letter) {
            Rule::Letter(_, [start, end]) => &self.pool[start as usize..end as usize],
            _ => &[],
        }
    }

    /// The symbols from `root` down that `enter` accepts, each once, parts first.
    pub fn postorder(
        &self,
        budget: &Budget,
        root: UniqueWord,
        enter: impl Fn(UniqueWord) -> bool,
    ) -> Result<Vec<UniqueWord>> {
        let (mut order, mut seen, mut due) = (Vec::new(), Set::default(), Vec::new());
        if enter(root) {
            budget.push(&mut due, (root, false))?;
        }
        while let Some((word, is_opened)) = due.pop() {
            budget.step()?;
            if is_opened {
                budget.push(&mut order, word)?;
            } else if budget.add(&mut seen, word)? {
                budget.reserve(&mut due, 3)?;
                due.push((word, true));
                let parts = self.parts(word).iter().rev().filter(|&&part| enter(part));
                due.extend(parts.map(|&part| (part, false)));
            }
        }
        budget.release_scratch(budget.scratch_mark() - bytes_of(&due) - seen.allocation_size());
        Ok(order)
    }

    /// The word of one letter. Letters are equal if their labels and their attached words are.
    pub fn letter(
        &mut self,
        budget: &Budget,
        label: u64,
        attached: &[UniqueWord],
    ) -> Result<UniqueWord> {
        budget.steps(attached.len())?;
        let add = |hash, &word| combine(hash, self.entry(word).hash);
        let is_it = |word| {
            matches!(self.rule(word), Rule::Letter(own, _) if *own == label)
                && self.attached(word) == attached
        };
        let hash = match self.find(attached.iter().fold(scramble(label), add), is_it) {
            Ok(word) => return Ok(word),
            Err(hash) => hash,
        };
        let (start, end) = (self.pool.len(), self.pool.len() + attached.len());
        limits::check("the number of words", end, u32::MAX as usize)?;
        budget.extend(&mut self.pool, attached.iter().copied())?;
        let rule = Rule::Letter(label, [start as u32, end as u32]);
        self.add(
            budget,
            Entry {
                rule,
                level: 0,
                hash,
                length: Number::ONE,
            },
        )
    }

    /// The word that `is_it` accepts, or else the hash that is free for it.
    #[inline]
    fn find(&self, mut hash: u64, is_it: impl Fn(UniqueWord) -> bool) -> Result<UniqueWord, u64> {
        while let Some(&word) = self.by_hash.get(&hash) {
            if is_it(word) {
                return Ok(word);
            }
            hash = hash.wrapping_add(1);
        }
        Err(hash)
    }

    fn add(&mut self, budget: &Budget, entry: Entry) -> Result<UniqueWord> {
        let count = self.entries.len() + 1;
        limits::check("the number of words", count, u32::MAX as usize)?;
        let (word, hash) = (UniqueWord(count as u32), entry.hash);
        budget.push(&mut self.entries, entry)?;
        budget.insert(&mut self.by_hash, hash, word).map(|_| word)
    }

    fn pair(&mut self, budget: &Budget, parts: [UniqueWord; 2], level: u32) -> Result<UniqueWord> {
        let ([left, right], rule) = (parts.map(|part| self.entry(part)), Rule::Pair(parts));
        match self.find(combine(left.hash, right.hash), |word| {
            *self.rule(word) == rule
        }) {
            Ok(word) => Ok(word),
            Err(hash) => {
                let length = left.length.plus(&right.length, budget)?;
                self.add(
                    budget,
                    Entry {
                        rule,
                        level,
                        hash,
                        length,
                    },
                )
            }
        }
    }

    fn run(
        &mut self,
        budget: &Budget,
        (base, copies): (UniqueWord, &Number),
        level: u32,
    ) -> Result<UniqueWord> {
        if copies.is_one() {
            return Ok(base);
        }
        budget.arithmetic(copies)?;
        let rule = Rule::Run(base, copies.clone());
        match self.find(combine(self.entry(base).hash, copies), |word| {
            *self.rule(word) == rule
        }) {
            Ok(word) => Ok(word),
            Err(hash) => {
                let length = self.length(base).times(copies, budget)?;
                self.add(
                    budget,
                    Entry {
                        rule,
                        level,
                        hash,
                        length,
                    },
                )
            }
        }
    }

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
            _ => self.with_scratch(|words, scratch| {
                let [before, after] = &mut scratch.readers;
                before.start(words, budget, (left, &Number::ZERO), Direction::Backward)?;
                after.start(words, budget, (right, &Number::ZERO), Direction::Forward)?;
                budget.extend(&mut scratch.middle, letters.iter().copied())?;
                words.parse_seam(budget, scratch)
            }),
        }
    }

    /// A few copies of a word are enough for its period to become a run, and all further copies
    /// only make that run longer. So the cost hardly depends on `times`.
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

    /// A run in the middle of `word` that holds a whole period, which is a power of its base: the
    /// offset of its second copy, and that base.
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
        self.with_scratch(|words, scratch| {
            let [before, after] = &mut scratch.readers;
            before.start(words, budget, (word, &rest), Direction::Backward)?;
            before.repeat_next(budget, more)?;
            after.start(words, budget, (word, seam), Direction::Forward)?;
            words.parse_seam(budget, scratch)
        })
    }

    /// Parses what the readers have yet to read, around the middle. At each level, only the block
    /// next to the middle on either side can change.
    fn parse_seam(&mut self, budget: &Budget, scratch: &mut Scratch) -> Result<UniqueWord> {
        let Scratch {
            readers: [before, after],
            middle,
            row,
        } = scratch;
        let mut level = 0;
        while middle.len() > 1 || !before.is_at_end() || !after.is_at_end() {
            row.clear();
            before.take_block(self, budget, level, row)?;
            row.reverse();
            budget.extend(row, middle.drain(..).map(|word| (word, Number::ONE)))?;
            after.take_block(self, budget, level, row)?;
            budget.steps(1 + row.len() / 4)?;
            budget.reserve(middle, row.len())?;
            level += 1;
            match level % 2 {
                1 => self.replace_runs(budget, row, level, middle)?,
                _ => self.replace_pairs(budget, row, level, middle)?,
            }
        }
        Ok(middle.pop().expect("a seam holds a letter"))
    }

    fn replace_runs(
        &mut self,
        budget: &Budget,
        row: &[(UniqueWord, Number)],
        level: u32,
        parsed: &mut Vec<UniqueWord>,
    ) -> Result<()> {
        for run in row.chunk_by(|a, b| a.0 == b.0) {
            let mut copies = run[0].1.clone();
            run[1..]
                .iter()
                .try_for_each(|more| copies.increase(&more.1, budget))?;
            parsed.push(self.run(budget, (run[0].0, &copies), level)?);
        }
        Ok(())
    }

    fn replace_pairs(
        &mut self,
        budget: &Budget,
        row: &[(UniqueWord, Number)],
        level: u32,
        parsed: &mut Vec<UniqueWord>,
    ) -> Result<()> {
        let mut is_after_left = false;
        for (word, copies) in row {
            debug_assert!(copies.is_one(), "the level before has replaced all runs");
            let is_left = scramble(self.entry(*word).hash ^ u64::from(level)) >> 63 == 0;
            match parsed.last_mut() {
                Some(last) if is_after_left && !is_left => {
                    *last = self.pair(budget, [*last, *word], level)?;
                }
                _ => parsed.push(*word),
            }
            is_after_left = is_left;
        }
        Ok(())
    }

    fn with_scratch<T>(
        &mut self,
        work: impl FnOnce(&mut Self, &mut Scratch) -> Result<T>,
    ) -> Result<T> {
        let mut scratch = std::mem::take(&mut self.scratch);
        scratch.middle.clear();
        let result = work(self, &mut scratch);
        self.scratch = scratch;
        result
    }

    pub fn bytes(&self) -> usize {
        let Scratch {
            readers,
            middle,
            row,
        } = &self.scratch;
        let scratch = readers[0].bytes() + readers[1].bytes() + bytes_of(middle) + bytes_of(row);
        bytes_of(&self.entries) + self.by_hash.allocation_size() + bytes_of(&self.pool) + scratch
    }
}
