//! Exact extents and sums of them, with few big numbers alive at a time.
//!
//! An extent that fits the share of big numbers is remembered, and added at once. The others, which
//! are *vast*, are added up together from the top down, in one pass over their rules.

use super::extent::{Extent, known, within_share};
use super::multiplicities;
use crate::base::{Number, Result};
use crate::store::{Kind, NodeId, Store};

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
        // The other kinds lead to the whole extents of side arguments, so those come last.
        for extent in [Extent::Left, Extent::Right, Extent::Depth, Extent::Whole] {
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
                for &child in children {
                    let vast = &mut self.vast[part as usize];
                    match known(store, child, part) {
                        Some(number) => {
                            self.total.increase(number.times(&count, budget)?, budget)?
                        }
                        None if part == extent => {}
                        None => budget.push(vast, (child, count.clone()))?,
                    }
                }
                Ok(())
            })?;
        }
        store.remembered.borrow_mut().overflows += 1;
        Ok(self.total)
    }
}

/// The exact number of symbols in a part of a context, or in a whole term.
#[inline]
pub(crate) fn extent(store: &Store, id: NodeId, extent: Extent) -> Result<Number> {
    match known(store, id, extent) {
        Some(number) => Ok(number),
        None => measure(store, id, extent),
    }
}

fn measure(store: &Store, id: NodeId, extent: Extent) -> Result<Number> {
    let (mark, mut tally) = (store.budget.scratch_mark(), Tally::default());
    tally.add(store, id, extent, &Number::ONE)?;
    let total = tally.finish(store);
    total.inspect(|_| store.budget.release_scratch(mark))
}

/// The number of symbols, a context's hole not counted.
#[inline]
pub(crate) fn size(store: &Store, id: NodeId) -> Result<Number> {
    extent(store, id, Extent::Whole)
}

/// The number of symbols above a context's hole.
#[inline]
pub(crate) fn hole_depth(store: &Store, context: NodeId) -> Result<Number> {
    extent(store, context, Extent::Depth)
}
