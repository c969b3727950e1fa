//! The symbols of all levels, each stored once.
//!
//! Symbols are compared by their rules, so a hash shapes the parse and never an answer. It is a
//! function of the letters, so the parse does not depend on what else has been made.

use std::hash::Hash;

use crate::base::{Budget, Map, Number, Result, Set, bytes_of, hash_of, limits};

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

pub(super) struct Entry {
    pub rule: Rule,
    /// The first level whose parse has this symbol. Letters have 0.
    pub level: u32,
    /// No two entries share it.
    pub hash: u64,
    pub length: Number,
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

#[derive(Default)]
pub(crate) struct UniqueRules {
    /// Word `i` is entry `i - 1`.
    entries: Vec<Entry>,
    by_hash: Map<u64, UniqueWord>,
    pool: Vec<UniqueWord>,
}

impl UniqueRules {
    #[inline]
    pub(super) fn entry(&self, word: UniqueWord) -> &Entry {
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
    pub(super) fn level(&self, word: UniqueWord) -> u32 {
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
        self.add(budget, (rule, 0, hash), Number::ONE)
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

    pub(super) fn replace_runs(
        &mut self,
        budget: &Budget,
        row: &[(UniqueWord, Number)],
        level: u32,
        parsed: &mut Vec<UniqueWord>,
    ) -> Result<()> {
        for run in row.chunk_by(|a, b| a.0 == b.0) {
            let (mut word, mut copies) = run[0].clone();
            for (_, more) in &run[1..] {
                copies.increase(more, budget)?;
            }
            if !copies.is_one() {
                budget.arithmetic(&copies)?;
                let hash = combine(self.entry(word).hash, &copies);
                let length = |rules: &Self| rules.length(word).times(&copies, budget);
                word = self.intern(
                    budget,
                    (Rule::Run(word, copies.clone()), level, hash),
                    length,
                )?;
            }
            parsed.push(word);
        }
        Ok(())
    }

    pub(super) fn replace_pairs(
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
                    let parts @ [left, right] = [*last, *word];
                    let hash = combine(self.entry(left).hash, self.entry(right).hash);
                    let length =
                        |rules: &Self| rules.length(left).plus(rules.length(right), budget);
                    *last = self.intern(budget, (Rule::Pair(parts), level, hash), length)?;
                }
                _ => parsed.push(*word),
            }
            is_after_left = is_left;
        }
        Ok(())
    }

    /// The symbol of `rule`, which is added if it is new. Its `length` is computed only then.
    #[inline(always)]
    fn intern(
        &mut self,
        budget: &Budget,
        (rule, level, hash): (Rule, u32, u64),
        length: impl FnOnce(&Self) -> Result<Number>,
    ) -> Result<UniqueWord> {
        match self.find(hash, |word| *self.rule(word) == rule) {
            Ok(word) => Ok(word),
            Err(free) => self.add(budget, (rule, level, free), length(self)?),
        }
    }

    fn add(
        &mut self,
        budget: &Budget,
        (rule, level, hash): (Rule, u32, u64),
        length: Number,
    ) -> Result<UniqueWord> {
        let count = self.entries.len() + 1;
        limits::check("the number of words", count, u32::MAX as usize)?;
        budget.push(
            &mut self.entries,
            Entry {
                rule,
                level,
                hash,
                length,
            },
        )?;
        let word = UniqueWord(count as u32);
        budget.insert(&mut self.by_hash, hash, word).map(|_| word)
    }

    pub(super) fn bytes(&self) -> usize {
        bytes_of(&self.entries) + self.by_hash.allocation_size() + bytes_of(&self.pool)
    }
}
