//! Scratch data per node, at a cost in proportion to the nodes touched.
//!
//! It starts as a hash map, so a small problem in a large grammar stays cheap, and moves a bank
//! into an array once a fair part of the grammar is in it.

use prefetch_index::prefetch_index;

use super::{Banked, NodeId, Store};
use crate::base::{Map, Result, bytes_of};

const DENSE_BANKS: usize = 4;
/// An array pays off once one node in this many has an entry.
const DENSITY: usize = 128;

/// A total map from nodes, with or without a bank, whose values start as `V::default()`.
#[derive(Debug, Default)]
pub(crate) struct NodeMap<V> {
    dense: Vec<(u32, Vec<V>)>,
    sparse: Map<Banked, V>,
}

impl<V: Copy + Default> NodeMap<V> {
    #[inline(always)]
    pub fn get(&self, key: impl Into<Banked>) -> V {
        let key = key.into();
        let found = match self.dense.iter().find(|(bank, _)| *bank == key.bank) {
            Some((_, values)) => values.get(key.node.index()),
            None if self.sparse.is_empty() => None,
            None => self.get_sparse(key),
        };
        found.copied().unwrap_or_default()
    }

    #[inline(always)]
    pub fn set(&mut self, store: &Store, key: impl Into<Banked>, value: V) -> Result<()> {
        let key = key.into();
        let array = self.dense.iter_mut().find(|(bank, _)| *bank == key.bank);
        match array.and_then(|(_, values)| values.get_mut(key.node.index())) {
            Some(slot) => {
                *slot = value;
                Ok(())
            }
            None => self.set_slowly(store, key, value),
        }
    }

    /// Starts to bring the values of `node` into the cache.
    #[inline(always)]
    pub fn prefetch(&self, node: NodeId) {
        for (_, values) in &self.dense {
            prefetch_index(values, node.index());
        }
    }

    #[inline(never)]
    fn get_sparse(&self, key: Banked) -> Option<&V> {
        self.sparse.get(&key)
    }

    pub fn bytes(&self) -> usize {
        let arrays = self.dense.iter().map(|(_, values)| bytes_of(values));
        arrays.sum::<usize>() + self.sparse.allocation_size()
    }

    #[inline(never)]
    fn set_slowly(&mut self, store: &Store, key: Banked, value: V) -> Result<()> {
        let (budget, slots) = (&store.budget, store.slot_count());
        if let Some((_, values)) = self.dense.iter_mut().find(|(bank, _)| *bank == key.bank) {
            budget.reserve(values, slots - values.len())?;
            values.resize(slots, V::default());
            values[key.node.index()] = value;
        } else if self.sparse.len() >= slots / DENSITY && self.dense.len() < DENSE_BANKS {
            let mut values = budget.filled(slots, V::default())?;
            budget.reserve(&mut self.dense, 1)?;
            for (old, value) in self.sparse.extract_if(|old, _| old.bank == key.bank) {
                values[old.node.index()] = value;
            }
            values[key.node.index()] = value;
            self.dense.push((key.bank, values));
        } else {
            budget.insert(&mut self.sparse, key, value)?;
        }
        Ok(())
    }
}
