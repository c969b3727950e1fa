//! Keeps a walk through contexts linear in the rules that it touches.
//!
//! Every visit to a rule costs its edges, and the first visit earns a multiple of that. So a walk
//! along a list is never stopped, and one that expands shared rules soon is. Telling a first visit
//! takes a lookup, so only a sample of visits is looked up, and each counts for those before it.

use super::Tuning;
use crate::base::Result;
use crate::store::{NodeId, NodeMap, Store};

/// One visit is looked up in this many steps. Fewer lookups are faster, and notice sharing later.
const SAMPLE: usize = 32;

#[derive(Debug)]
pub(super) struct Allowance {
    steps_left: usize,
    /// The steps since the last visit that was looked up.
    unsampled: usize,
    is_visited: NodeMap<bool>,
}

impl Allowance {
    pub fn new(store: &Store) -> Self {
        Self {
            steps_left: store.thresholds::<Tuning>().free_steps,
            unsampled: 0,
            is_visited: NodeMap::default(),
        }
    }

    #[inline]
    pub fn is_spent(&self) -> bool {
        self.steps_left == 0
    }

    /// Lets a new walk look at a few layers, whatever the earlier ones spent.
    pub fn renew(&mut self, store: &Store) {
        self.steps_left += store.thresholds::<Tuning>().free_steps.min(2 * SAMPLE);
    }

    #[inline(always)]
    pub fn visit(&mut self, store: &Store, rule: NodeId, steps: usize) -> Result<()> {
        self.unsampled += steps;
        if self.unsampled >= SAMPLE {
            self.settle(store, rule)?;
        }
        Ok(())
    }

    #[inline(never)]
    fn settle(&mut self, store: &Store, rule: NodeId) -> Result<()> {
        let steps = std::mem::take(&mut self.unsampled);
        store.budget.steps(steps)?;
        let tuning = store.thresholds::<Tuning>();
        if self.steps_left <= tuning.free_steps / 2 && !self.is_visited.get(rule) {
            self.is_visited.set(store, rule, true)?;
            let edges = store.children(rule).len().max(SAMPLE);
            self.steps_left += edges * tuning.steps_per_edge;
        }
        self.steps_left = self.steps_left.saturating_sub(steps);
        Ok(())
    }
}
