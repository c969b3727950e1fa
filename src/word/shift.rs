//! What a word of increments and decrements does to a counter that must not go below zero.
//!
//! Every such word reduces to one [`Shift`] (the bicyclic monoid), so the shift of a compressed
//! word follows from those of its parts, in a few operations per rule.

use crate::base::{Budget, Number, Result};

/// Subtracts `taken` from a counter that has as much, and then adds `given`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Shift {
    pub taken: Number,
    pub given: Number,
}

impl Shift {
    /// Adds `given` first, and then subtracts `taken`.
    pub fn net(given: &Number, taken: &Number, budget: &Budget) -> Result<Self> {
        let common = given.min(taken);
        Ok(Self {
            taken: taken.minus(common, budget)?,
            given: given.minus(common, budget)?,
        })
    }

    pub fn then(&self, next: &Self, budget: &Budget) -> Result<Self> {
        let mut seam = Self::net(&self.given, &next.taken, budget)?;
        seam.taken.increase(&self.taken, budget)?;
        seam.given.increase(&next.given, budget)?;
        Ok(seam)
    }

    /// This shift `times` times, at least once.
    pub fn repeated(&self, times: &Number, budget: &Budget) -> Result<Self> {
        let seam = Self::net(&self.given, &self.taken, budget)?;
        let seams = times.minus(1, budget)?;
        let scale = |each: &Number, own| each.times(&seams, budget)?.plus(own, budget);
        Ok(Self {
            taken: scale(&seam.taken, &self.taken)?,
            given: scale(&seam.given, &self.given)?,
        })
    }
}
