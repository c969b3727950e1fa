//! An exact sum of multiples of extents, which holds few big numbers at a time.
//!
//! Extents that are remembered are added at once. Those too vast for that wait, and are added up
//! together from the top down.

use super::extent::{Extent, known, within_share};
use super::multiplicities;
use crate::bank::{Kind, NodeId, Store};
use crate::base::{Number, Result};

#[derive(Default)]
pub(crate) struct Tally {
    total: Number,
    /// By kind of extent: the rules that wait, and how often each is to be added.
    vast: [Vec<(NodeId, Number)>; 4],
}

impl Tally {
    pub fn add_one(&mut self, store: &Store) -> Result<()> {
        self.total.increase(1, &store.budget)
    }

    pub fn add(&mut self, store: &Store, id: NodeId, extent: Extent, times: &Number) -> Result<()> {
        let (budget, extent) = (&store.budget, extent.of(&store[id]));
        budget.step()?;
        if times.is_zero() {
            return Ok(());
        }
        match within_share(store, id, extent)? {
            Some(number) => self.total.increase(number.times(times, budget)?, budget),
            None => budget.push(&mut self.vast[extent as usize], (id, times.clone())),
        }
    }

    pub fn finish(mut self, store: &Store) -> Result<Number> {
        let budget = &store.budget;
        if self.vast.iter().all(Vec::is_empty) {
            return Ok(self.total);
        }
        // The others hand down to whole terms, so those come last.
        for extent in [Extent::Left, Extent::Right, Extent::Spine, Extent::Whole] {
            let roots = std::mem::take(&mut self.vast[extent as usize]);
            let is_vast = |id: NodeId| {
                (extent == Extent::Whole || !store[id].is_term())
                    && known(store, id, extent).is_none()
            };
            // A rule may have become known since it was set aside.
            for (id, times) in roots.iter().filter(|root| !is_vast(root.0)) {
                self.add(store, *id, extent, times)?;
            }
            multiplicities(store, &roots, is_vast, |id, count| {
                let (own, part, children) = extent.summands(store, id);
                let count = match store[id].kind {
                    Kind::Power => count.times(store.exponent(id), budget)?,
                    _ => count.clone(),
                };
                self.total.increase(count.times(own, budget)?, budget)?;
                children
                    .iter()
                    .try_for_each(|&child| match known(store, child, part) {
                        Some(number) => self.total.increase(number.times(&count, budget)?, budget),
                        None if part == extent => Ok(()),
                        None => budget.push(&mut self.vast[part as usize], (child, count.clone())),
                    })
            })?;
        }
        store.remembered.borrow_mut().overflows += 1;
        Ok(self.total)
    }
}
