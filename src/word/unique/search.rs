//! Counting and finding the occurrences of one word in others.
//!
//! Away from its ends, a pattern is parsed alike wherever it occurs. Its *anchor* is the longest
//! piece that every occurrence has in its parse, at least a 1/O(log n) part of it. So only the
//! places of the anchor are tried. Each symbol of the text compares the places where the whole
//! pattern fits inside it, and leaves the few near its ends *pending* for the symbols that use it.
//! That is O(log n) comparisons per symbol at most.

use std::ops::Range;

use super::reader::Direction;
use super::{Progression, Rule, UniqueWord, UniqueWords};
use crate::base::{Budget, Map, Number, Result, bytes_of};

/// Some occurrences: how many, and the offset of the first.
#[derive(Clone, Default)]
pub(crate) struct Found {
    pub count: Number,
    pub first: Option<Number>,
}

impl Found {
    fn add(&mut self, budget: &Budget, count: &Number, first: Number) -> Result<()> {
        if self.first.as_ref().is_none_or(|own| first < *own) {
            self.first = Some(first);
        }
        self.count.increase(count, budget)
    }
}

/// What is known about a symbol.
struct Summary {
    all: Found,
    /// The occurrences that lie in none of its parts, in [`Finder::crossing`].
    crossing: Range<usize>,
    /// The places of the anchor where the pattern sticks out, in [`Finder::pending`].
    pending: Range<usize>,
}

#[derive(Default)]
struct Anchor {
    symbol: UniqueWord,
    copies: Number,
    /// Where it lies in the pattern.
    offset: Number,
    length: Number,
}

/// Searches for one pattern, and remembers what it found in each symbol.
pub(crate) struct Finder {
    /// The pattern is the first `length` letters of this word.
    word: UniqueWord,
    length: Number,
    anchor: Anchor,
    /// Of an anchor that is a run: in how many ways the pattern can stick out of a longer run, at
    /// its start and at its end.
    overhangs: [Number; 2],
    summaries: Map<UniqueWord, Summary>,
    crossing: Vec<Progression>,
    pending: Vec<Number>,
}

impl Anchor {
    /// Takes a block off either end of the pattern at each level, since only those can be parsed
    /// otherwise in a text. What is left is parsed alike in every occurrence, and so holds whole
    /// symbols of the next level. The longest piece that is taken off is the anchor.
    fn of(
        words: &mut UniqueWords,
        budget: &Budget,
        word: UniqueWord,
        length: &Number,
    ) -> Result<Self> {
        let rest = words.length(word).minus(length, budget)?;
        let (words, readers, block) = (&words.rules, &mut words.readers, &mut words.row);
        readers[0].start(words, budget, (word, &Number::ZERO), Direction::Forward)?;
        readers[1].start(words, budget, (word, &rest), Direction::Backward)?;
        let (mut longest, mut level) = (Self::default(), 0);
        let (mut start, mut left) = (Number::ZERO, length.clone());
        while !left.is_zero() {
            for (reader, is_at_start) in readers.iter_mut().zip([true, false]) {
                block.clear();
                reader.take_block(words, budget, level, block)?;
                for (symbol, mut copies) in block.drain(..) {
                    let mut length = words.length(symbol).times(&copies, budget)?;
                    if length > left {
                        copies = left.quotient(words.length(symbol), budget)?;
                        length = left.clone();
                    }
                    left.decrease(&length, budget)?;
                    if length > longest.length {
                        let offset = match is_at_start {
                            true => start.clone(),
                            false => start.plus(&left, budget)?,
                        };
                        let length = length.clone();
                        longest = Self {
                            symbol,
                            copies,
                            offset,
                            length,
                        };
                    }
                    if is_at_start {
                        start.increase(length, budget)?;
                    }
                }
            }
            level += 1;
        }
        Ok(longest)
    }
}

impl Finder {
    /// A search for the first `length` letters of `word`, at least one.
    pub fn new(
        words: &mut UniqueWords,
        budget: &Budget,
        word: UniqueWord,
        length: Number,
    ) -> Result<Self> {
        let anchor = Anchor::of(words, budget, word, &length)?;
        let mut overhangs = [Number::ZERO, Number::ZERO];
        if !anchor.copies.is_one() {
            // The copies that a longer run adds must continue the period within the pattern.
            let period = words.length(anchor.symbol).clone();
            let second = anchor.offset.plus(&period, budget)?;
            let end = anchor.offset.plus(&anchor.length, budget)?;
            let last = end.minus(&period, budget)?;
            let before = words.common_before(budget, word, [&anchor.offset, &second])?;
            let after = words.common_prefix(budget, [(word, &last), (word, &end)])?;
            let after = after.min(length.minus(&end, budget)?);
            for (overhang, periodic) in overhangs.iter_mut().zip([before, after]) {
                *overhang = periodic.quotient(&period, budget)?.plus(1, budget)?;
            }
        }
        Ok(Self {
            word,
            length,
            anchor,
            overhangs,
            summaries: Map::default(),
            crossing: Vec::new(),
            pending: Vec::new(),
        })
    }

    /// The occurrences in `text` that start at `from` or later.
    pub fn find(
        &mut self,
        words: &mut UniqueWords,
        budget: &Budget,
        text: UniqueWord,
        from: &Number,
    ) -> Result<Found> {
        let is_due =
            |word| *words.length(word) >= self.anchor.length && !self.summaries.contains_key(&word);
        let order = words.postorder(budget, text, is_due)?;
        for &word in &order {
            self.summarise(words, budget, word)?;
        }
        budget.release_scratch(budget.scratch_mark() - bytes_of(&order));
        // `word` starts at `start` in the text, and holds `from`.
        let (mut word, mut start, mut found) = (text, Number::ZERO, Found::default());
        while let Some(summary) = self.summaries.get(&word)
            && !summary.all.count.is_zero()
            && let skipped = from.minus(&start, budget)?
            && skipped < *words.length(word)
        {
            budget.steps(1 + summary.crossing.len())?;
            if skipped.is_zero() {
                self.add_copies(budget, &mut found, (word, &Number::ONE), &start)?;
                break;
            }
            for offsets in &self.crossing[summary.crossing.clone()] {
                let passed = offsets.below(budget, &skipped)?;
                if passed < offsets.count {
                    let first = start.plus(offsets.nth(budget, &passed)?, budget)?;
                    found.add(budget, &offsets.count.minus(passed, budget)?, first)?;
                }
            }
            match *words.rule(word) {
                Rule::Pair([left, right]) => {
                    let second = start.plus(words.length(left), budget)?;
                    if *from < second {
                        self.add_copies(budget, &mut found, (right, &Number::ONE), &second)?;
                        word = left;
                    } else {
                        (word, start) = (right, second);
                    }
                }
                Rule::Run(base, ref copies) => {
                    let (passed, inside) = skipped.divided(words.length(base), budget)?;
                    (word, start) = (base, from.minus(inside, budget)?);
                    let later = copies.minus(passed, budget)?.minus(1, budget)?;
                    let next = start.plus(words.length(base), budget)?;
                    self.add_copies(budget, &mut found, (base, &later), &next)?;
                }
                Rule::Letter(..) => unreachable!("no offset lies inside a letter"),
            }
        }
        Ok(found)
    }

    /// Adds the occurrences within each of some copies of a symbol, which begin at `start`.
    fn add_copies(
        &self,
        budget: &Budget,
        found: &mut Found,
        (word, copies): (UniqueWord, &Number),
        start: &Number,
    ) -> Result<()> {
        if let Some(Summary { all, .. }) = self.summaries.get(&word)
            && let Some(first) = &all.first
            && !copies.is_zero()
        {
            let count = all.count.times(copies, budget)?;
            found.add(budget, &count, start.plus(first, budget)?)?;
        }
        Ok(())
    }

    fn summarise(
        &mut self,
        words: &mut UniqueWords,
        budget: &Budget,
        word: UniqueWord,
    ) -> Result<()> {
        let (crossing, pending, mut all) =
            (self.crossing.len(), self.pending.len(), Found::default());
        // Each part with the offsets of its copies.
        let mut parts = [None, None];
        match *words.rule(word) {
            _ if word == self.anchor.symbol => {
                self.try_places(words, budget, word, Progression::single(Number::ZERO), None)?;
            }
            Rule::Pair([left, right]) => {
                let offsets = [(left, Number::ZERO), (right, words.length(left).clone())];
                parts = offsets.map(|(part, offset)| Some((part, Progression::single(offset))));
            }
            Rule::Run(base, ref copies) => {
                let (step, count) = (words.length(base).clone(), copies.clone());
                let mut offsets = Progression {
                    first: Number::ZERO,
                    step,
                    count,
                };
                if base != self.anchor.symbol || self.anchor.copies.is_one() {
                    parts[0] = Some((base, offsets));
                } else if *copies >= self.anchor.copies {
                    offsets.count = copies.minus(&self.anchor.copies, budget)?.plus(1, budget)?;
                    self.try_places(words, budget, word, offsets, Some(self.overhangs.clone()))?;
                }
            }
            Rule::Letter(..) => {}
        }
        for (part, offsets) in parts.into_iter().flatten() {
            self.add_copies(budget, &mut all, (part, &offsets.count), &offsets.first)?;
            let known = self.summaries.get(&part);
            for place in known.map_or(0..0, |own| own.pending.clone()) {
                let mut places = offsets.clone();
                places.first.increase(&self.pending[place], budget)?;
                self.try_places(words, budget, word, places, None)?;
            }
        }
        for offsets in &self.crossing[crossing..] {
            all.add(budget, &offsets.count, offsets.first.clone())?;
        }
        let summary = Summary {
            all,
            crossing: crossing..self.crossing.len(),
            pending: pending..self.pending.len(),
        };
        budget.insert(&mut self.summaries, word, summary).map(drop)
    }

    /// Files places of the anchor in `word` as occurrences or as pending. Their step is a period of
    /// the word, so where the pattern fits in, it matches at all of them or at none.
    fn try_places(
        &mut self,
        words: &mut UniqueWords,
        budget: &Budget,
        word: UniqueWord,
        places: Progression,
        overhangs: Option<[Number; 2]>,
    ) -> Result<()> {
        budget.step()?;
        // The pattern fits in at the places from number `low` to just before number `high`.
        let (mut low, mut high) = (places.count.clone(), places.count.clone());
        if self.length <= *words.length(word) {
            let spare = words.length(word).minus(&self.length, budget)?;
            low = places.below(budget, &self.anchor.offset)?;
            let last = spare.plus(&self.anchor.offset, budget)?;
            high = places.below(budget, &last.plus(1, budget)?)?;
        }
        if low < high {
            let place = places.nth(budget, &low)?;
            let first = place.minus(&self.anchor.offset, budget)?;
            let both = [(word, &first), (self.word, &Number::ZERO)];
            if words.agree(budget, both, &self.length)? {
                let (step, count) = (places.step.clone(), high.minus(&low, budget)?);
                budget.push(&mut self.crossing, Progression { first, step, count })?;
            }
        }
        if let Some([at_start, at_end]) = overhangs {
            let last_few = places.count.minus((&at_end).min(&places.count), budget)?;
            if low >= high {
                high = at_start.clone().min(places.count.clone());
                low = high.clone();
            }
            (low, high) = (low.min(at_start), high.max(last_few));
        }
        for (mut place, end) in [(Number::ZERO, &low), (high, &places.count)] {
            while place < *end {
                budget.step()?;
                budget.push(&mut self.pending, places.nth(budget, &place)?)?;
                place.increase(1, budget)?;
            }
        }
        Ok(())
    }

    pub fn bytes(&self) -> usize {
        self.summaries.allocation_size() + bytes_of(&self.crossing) + bytes_of(&self.pending)
    }
}
