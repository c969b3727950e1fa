//! The claims that were split already.

use prefetch_index::prefetch_index;

use super::length::Length;
use super::{Claim, Place, Program, Word};
use crate::base::{Budget, Result, Set, bytes_of};

/// The array of partners pays off once there is an overlap for one word in this many.
const DENSITY: usize = 64;

/// Most claims are *overlaps*: about all that two words share at some shift.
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
    #[inline]
    pub fn add(&mut self, program: &Program, budget: &Budget, claim: &Claim<N>) -> Result<bool> {
        let [Place(a, left), Place(b, right)] = &claim.places;
        let ends_word = |Place(word, offset): &Place<N>| -> Result<bool> {
            Ok(offset.sum(&claim.length, budget)? == *program.length_as(*word))
        };
        let narrow = |offset: &N| i64::try_from(offset.capped()).ok();
        let is_new = if let (Some(left), Some(right)) = (narrow(left), narrow(right))
            && left.min(right) == 0
            && (ends_word(&claim.places[0])? || ends_word(&claim.places[1])?)
        {
            if self.partners.is_empty() && self.overlaps.len() > program.word_count() / DENSITY {
                self.partners = budget.filled(program.word_count(), (Word::EMPTY, 0))?;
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
