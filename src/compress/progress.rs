//! Reporting the progress of a compression, stage by stage.

use crate::base::{Budget, Result};

/// Tells the caller how far the work is, from 0 to 1.
pub(super) struct Progress<'a> {
    pub report: &'a mut dyn FnMut(f64),
    /// The share of the whole that the current stage starts and ends at.
    pub stage: (f64, f64),
}

impl Progress<'_> {
    const INTERVAL: usize = 1 << 14;

    pub fn begin_stage(&mut self, until: f64) {
        self.stage = (self.stage.1, until);
        (self.report)(self.stage.0);
    }

    /// Counts a step for item `done` of the stage's `total`, and reports now and then.
    #[inline]
    pub fn step(&mut self, budget: &Budget, done: usize, total: usize) -> Result<()> {
        if done.is_multiple_of(Self::INTERVAL) {
            let (start, end) = self.stage;
            (self.report)(end.min(start + (end - start) * done as f64 / total as f64));
        }
        budget.step()
    }
}
