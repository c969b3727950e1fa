//! One representative for all terms, or contexts, that are equal but cut differently.
//!
//! Representatives are found by hash and confirmed by [`equal`], so a collision costs only time.
//! The first node of a class to be asked about represents it. Asking again is one lookup.

use super::equal;
use crate::base::{Map, Result};
use crate::facts::{self, FingerprintMask};
use crate::store::{NodeId, Store};

/// Holds node ids without keeping them alive, so it must not outlive a rollback or a collection.
#[derive(Debug, Default)]
pub(crate) struct Classes {
    representatives: Map<NodeId, NodeId>,
    /// The key is a hash, and the number of earlier classes with that hash.
    by_hash: Map<(u64, u32), NodeId>,
}

impl Classes {
    pub fn representative(&mut self, store: &mut Store, node: NodeId) -> Result<NodeId> {
        if let Some(&known) = self.representatives.get(&node) {
            return Ok(known);
        }
        let FingerprintMask(mask) = store.thresholds();
        let mut key = (facts::hash(store, node)? & mask, 0);
        let found = loop {
            store.budget.step()?;
            match self.by_hash.get(&key) {
                Some(&other) if equal(store, node, other)? => break other,
                Some(_) => key.1 += 1,
                None => {
                    store.budget.insert(&mut self.by_hash, key, node)?;
                    break node;
                }
            }
        };
        let budget = &store.budget;
        budget.insert(&mut self.representatives, node, found)?;
        Ok(found)
    }

    pub fn bytes(&self) -> usize {
        self.representatives.allocation_size() + self.by_hash.allocation_size()
    }
}
