//! Claims that two factors are equal, and sets of them.

use prefetch_index::prefetch_index;

use super::Word;
use super::length::Length;
use crate::base::{Budget, Number, Result, Set, bytes_of};

/// The array of partners takes memory for every word. It pays off once there is an overlap for one
/// word in this many.
const DENSITY: usize = 64;

/// The claims that were split already. Most are *overlaps*: they start where one of their words
/// starts and end where one ends, so the two words and a shift describe them.
#[derive(Debug)]
pub(super) struct Seen<N> {
    /// One overlap for each word: the other word, and the shift. Words that are visited together
    /// lie together here, where a hash table would scatter them.
    partners: Vec<(Word, i64)>,
    overlaps: Set<(Word, Word, i64)>,
    others: Set<Claim<N>>,
    pub count: usize,
}

impl<N> Default for Seen<N> {
    fn default() -> Self {
        Self {
            partners: Vec::new(),
            overlaps: Set::default(),
            others: Set::default(),
            count: 0,
        }
    }
}

impl<N: Length> Seen<N> {
    /// Whether the claim is new. One from before the array was made may count as new again.
    /// `lengths` are those of its words, and the program has `word_count` in all.
    #[inline]
    pub fn add(
        &mut self,
        budget: &Budget,
        claim: &Claim<N>,
        lengths: [&Number; 2],
        word_count: usize,
    ) -> Result<bool> {
        let [Place(a, left), Place(b, right)] = &claim.places;
        let ends_word = |side: usize| -> Result<bool> {
            Ok(claim.places[side].1.sum(&claim.length, budget)? == *N::of(lengths[side]))
        };
        let narrow = |offset: &N| i64::try_from(offset.capped()).ok();
        let is_new = if let (Some(left), Some(right)) = (narrow(left), narrow(right))
            && left.min(right) == 0
            && (ends_word(0)? || ends_word(1)?)
        {
            if self.partners.is_empty() && self.overlaps.len() > word_count / DENSITY {
                self.partners = budget.filled(word_count, (Word::EMPTY, 0))?;
            }
            self.add_overlap(budget, *a, *b, left - right)?
        } else {
            budget.add(&mut self.others, claim.clone())?
        };
        self.count += usize::from(is_new);
        Ok(is_new)
    }

    #[inline]
    fn add_overlap(&mut self, budget: &Budget, a: Word, b: Word, shift: i64) -> Result<bool> {
        for (word, partner) in [(b, (a, -shift)), (a, (b, shift))] {
            match self.partners.get_mut(word.0 as usize) {
                Some(slot) if *slot == partner => return Ok(false),
                Some(slot) if slot.0 == Word::EMPTY => {
                    *slot = partner;
                    return Ok(true);
                }
                _ => {}
            }
        }
        budget.add(&mut self.overlaps, (a, b, shift))
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.partners) + self.overlaps.allocation_size() + self.others.allocation_size()
    }

    #[inline]
    pub fn prefetch(&self, word: Word) {
        if !self.partners.is_empty() {
            prefetch_index(&self.partners, word.0 as usize);
        }
    }
}

/// A word and an offset into it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Place<N = Number>(pub Word, pub N);

/// The `length` letters from one place on are those from the other. Neither runs off its word.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Claim<N = Number> {
    pub places: [Place<N>; 2],
    pub length: N,
}

impl<N> Claim<N> {
    pub(super) fn map<M>(self, convert: impl Fn(N) -> M) -> Claim<M> {
        let place = |Place(word, offset)| Place(word, convert(offset));
        Claim {
            places: self.places.map(place),
            length: convert(self.length),
        }
    }
}
