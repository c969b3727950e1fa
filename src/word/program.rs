//! A growing straight-line program with runs (the paper's SCFG, Def. 2.1).
//!
//! Words never change, and each comes after its parts. Every word knows its exact length and its
//! fingerprint. Only letters are shared: the terms that words are spelled from are hash-consed
//! already, and a second table would cost a cache miss per word.

use std::borrow::Cow;

use prefetch_index::prefetch_index;

use super::claim::Seen;
use super::length::Length;
use super::rule::WordRule;
use super::{Field, Fingerprint, Letter, Word};
use crate::base::{Budget, Map, Number, Result, bytes_of, hash_of, limits, reduce_pairwise};

/// The entries that are allocated at once.
const BLOCK: usize = 1024;
/// Parts whose depths differ by no more than this are joined as they are. A lower value gives
/// shallower words, and makes more of them.
const LOPSIDED: u32 = 12;

/// One cache line: a large program is read at random.
#[derive(Debug)]
#[repr(align(64))]
struct Entry {
    rule: WordRule,
    depth: u32,
    /// The smallest words below this one that hold a short factor at its start and at its end.
    ends: [Word; 2],
    length: Number,
    fingerprint: Fingerprint,
}

#[derive(Debug)]
pub(crate) struct Program {
    pub(super) field: Field,
    /// The bits of a fingerprint that comparisons look at. Tests cut it to force collisions.
    pub(super) mask: u64,
    /// Word `i` is entry `i - 1`. They lie in blocks, since aligned memory cannot grow in place.
    blocks: Vec<Vec<Entry>>,
    count: usize,
    empty: Entry,
    letters: Map<Letter, Word>,
    /// What the lengths take on the heap.
    number_bytes: usize,
    /// The claims that were proved, in either width.
    pub(super) proved: (Seen<u128>, Seen<Number>),
}

impl Default for Program {
    fn default() -> Self {
        Self::new(Field::FIXED, u64::MAX)
    }
}

impl Program {
    pub fn new(field: Field, mask: u64) -> Self {
        Self {
            field,
            mask,
            blocks: Vec::new(),
            count: 1,
            empty: Entry {
                rule: WordRule::Empty,
                depth: 0,
                ends: [Word::EMPTY; 2],
                length: Number::ZERO,
                fingerprint: field.empty(),
            },
            letters: Map::default(),
            number_bytes: 0,
            proved: Default::default(),
        }
    }

    #[inline]
    fn entry(&self, word: Word) -> &Entry {
        match (word.0 as usize).checked_sub(1) {
            Some(index) => &self.blocks[index / BLOCK][index % BLOCK],
            None => &self.empty,
        }
    }

    /// Starts to bring `word` into the cache.
    #[inline]
    pub fn prefetch(&self, word: Word) {
        let index = (word.0 as usize).wrapping_sub(1);
        if let Some(block) = self.blocks.get(index / BLOCK) {
            prefetch_index(block, index % BLOCK);
        }
    }

    #[inline]
    pub(super) fn parts(&self, word: Word) -> [Word; 2] {
        self.rule(word).parts()
    }

    pub fn word_count(&self) -> usize {
        self.count
    }

    #[inline]
    pub(super) fn rule(&self, word: Word) -> WordRule {
        self.entry(word).rule
    }

    #[inline]
    pub fn length(&self, word: Word) -> &Number {
        &self.entry(word).length
    }

    #[inline(always)]
    pub(super) fn length_as<N: Length>(&self, word: Word) -> Cow<'_, N> {
        N::of(self.length(word))
    }

    #[inline]
    pub fn fingerprint(&self, word: Word) -> Fingerprint {
        self.entry(word).fingerprint
    }

    /// The longest chain of rules from `word` to a letter.
    #[inline]
    pub fn depth(&self, word: Word) -> usize {
        self.entry(word).depth as usize
    }

    /// What it has allocated, but for big numbers, which count themselves.
    pub fn bytes(&self) -> usize {
        let entries = match &self.blocks[..] {
            [only] => bytes_of(only),
            blocks => blocks.len() * BLOCK * size_of::<Entry>(),
        };
        entries + bytes_of(&self.blocks) + self.letters.allocation_size() + self.proved_bytes()
    }

    pub(super) fn proved_bytes(&self) -> usize {
        self.proved.0.bytes() + self.proved.1.bytes()
    }

    pub fn number_bytes(&self) -> usize {
        self.number_bytes
    }

    #[inline]
    pub(super) fn ends(&self, word: Word) -> [Word; 2] {
        self.entry(word).ends
    }

    #[inline]
    pub fn letter(&mut self, budget: &Budget, letter: Letter) -> Result<Word> {
        if let Some(&word) = self.letters.get(&letter) {
            return Ok(word);
        }
        let fingerprint = self.field.letter(hash_of(letter));
        let word = self.add(budget, WordRule::Letter(letter), Number::ONE, fingerprint)?;
        budget.insert(&mut self.letters, letter, word).map(|_| word)
    }

    /// The word that `word` repeats, which may be itself.
    #[inline]
    fn base(&self, word: Word) -> Word {
        match self.rule(word) {
            WordRule::Run(base) => base,
            _ => word,
        }
    }

    /// `left` and then `right`. Short words that are added one by one to an end of a deep one are
    /// merged like the digits of a binary counter, so a chain of n rules gets depth log n.
    #[inline]
    pub fn concat(&mut self, budget: &Budget, mut left: Word, mut right: Word) -> Result<Word> {
        if left == Word::EMPTY || right == Word::EMPTY {
            return Ok(left.max(right));
        }
        loop {
            let depth = |word: Word| self.entry(word).depth;
            let carries = |deep, end, added| {
                depth(deep) > depth(added) + LOPSIDED && depth(end) <= depth(added)
            };
            (left, right) = match (self.rule(left), self.rule(right)) {
                (WordRule::Concat(rest, last), _) if carries(left, last, right) => {
                    (rest, self.join(budget, last, right)?)
                }
                (_, WordRule::Concat(first, rest)) if carries(right, first, left) => {
                    (self.join(budget, left, first)?, rest)
                }
                _ => return self.join(budget, left, right),
            };
        }
    }

    #[inline]
    fn join(&mut self, budget: &Budget, left: Word, right: Word) -> Result<Word> {
        let base = self.base(left);
        let rule = match base == self.base(right) {
            true => WordRule::Run(base),
            false => WordRule::Concat(left, right),
        };
        let [first, second] = [left, right].map(|part| self.entry(part));
        let fingerprint = self.field.concat(first.fingerprint, second.fingerprint);
        let length = first.length.plus(&second.length, budget)?;
        self.add(budget, rule, length, fingerprint)
    }

    /// Concatenates `words` as a balanced tree. The slice serves as scratch.
    pub fn concat_all(&mut self, budget: &Budget, words: &mut [Word]) -> Result<Word> {
        reduce_pairwise(words, |left, right| self.concat(budget, left, right))
    }

    pub fn repeat(&mut self, budget: &Budget, word: Word, times: &Number) -> Result<Word> {
        if word == Word::EMPTY || times.is_zero() {
            return Ok(Word::EMPTY);
        }
        if times.is_one() {
            return Ok(word);
        }
        let fingerprint = self.field.power(budget, self.fingerprint(word), times)?;
        let length = self.length(word).times(times, budget)?;
        self.add(budget, WordRule::Run(self.base(word)), length, fingerprint)
    }

    #[inline]
    fn add(
        &mut self,
        budget: &Budget,
        rule: WordRule,
        length: Number,
        fingerprint: Fingerprint,
    ) -> Result<Word> {
        limits::check("the number of words", self.word_count(), u32::MAX as usize)?;
        budget.step()?;
        let word = Word(self.word_count() as u32);
        let parts = rule.parts().map(|part| self.entry(part));
        let end = |side: usize| match parts[side] {
            part if part.length.is_short() => word,
            part => part.ends[side],
        };
        let entry = Entry {
            rule,
            depth: 1 + parts[0].depth.max(parts[1].depth),
            ends: [end(0), end(1)],
            length,
            fingerprint,
        };
        self.number_bytes += entry.length.heap_bytes();
        if self.blocks.last().is_none_or(|block| block.len() == BLOCK) {
            let mut block = Vec::new();
            // Most programs stay small, so the first block grows with them.
            budget.reserve(&mut block, BLOCK.min(self.count))?;
            budget.push(&mut self.blocks, block)?;
        }
        let last = self.blocks.len() - 1;
        budget.push(&mut self.blocks[last], entry)?;
        self.count += 1;
        Ok(word)
    }

    /// Calls `piece` with words and repeat counts that spell the first `length` letters of `word`.
    #[inline]
    pub(super) fn prefix_pieces<N: Length>(
        &self,
        budget: &Budget,
        mut word: Word,
        mut length: N,
        mut piece: impl FnMut(Word, &Number) -> Result<()>,
    ) -> Result<()> {
        let length_of = |word| self.length_as::<N>(word);
        while length != N::ZERO {
            budget.step()?;
            match self.rule(word) {
                _ if length == *length_of(word) => return piece(word, &Number::ONE),
                WordRule::Concat(left, _) if length <= *length_of(left) => word = left,
                WordRule::Concat(left, right) => {
                    piece(left, &Number::ONE)?;
                    length.subtract(&length_of(left), budget)?;
                    word = right;
                }
                WordRule::Run(base) => {
                    piece(base, &length.divide(&length_of(base), budget)?)?;
                    word = base;
                }
                WordRule::Empty | WordRule::Letter(_) => break,
            }
        }
        Ok(())
    }

    /// The first `length` letters of `word`.
    pub(super) fn prefix(&mut self, budget: &Budget, word: Word, length: Number) -> Result<Word> {
        let mut pieces = Vec::new();
        self.prefix_pieces(budget, word, length, |word, copies| {
            budget.push(&mut pieces, (word, copies.clone()))
        })?;
        let mut prefix = Word::EMPTY;
        for (word, copies) in pieces.iter().rev() {
            let piece = self.repeat(budget, *word, copies)?;
            prefix = self.concat(budget, piece, prefix)?;
        }
        Ok(prefix)
    }

    /// `word` without its first `skipped` letters.
    pub(super) fn suffix(
        &mut self,
        budget: &Budget,
        mut word: Word,
        mut skipped: Number,
    ) -> Result<Word> {
        let mut rest = Word::EMPTY;
        while !skipped.is_zero() {
            budget.arithmetic(&skipped)?;
            let (first, after) = match self.rule(word) {
                WordRule::Concat(left, right) if skipped < *self.length(left) => (left, right),
                WordRule::Concat(left, right) => {
                    skipped.decrease(self.length(left), budget)?;
                    (right, Word::EMPTY)
                }
                WordRule::Run(base) => {
                    let left = self.length(word).minus(&skipped, budget)?;
                    let copies = left.minus(1, budget)?.quotient(self.length(base), budget)?;
                    skipped = skipped.remainder(self.length(base), budget)?;
                    (base, self.repeat(budget, base, &copies)?)
                }
                WordRule::Empty | WordRule::Letter(_) => return Ok(rest),
            };
            rest = self.concat(budget, after, rest)?;
            word = first;
        }
        self.concat(budget, word, rest)
    }
}
