//! Scratch data per node, at a cost in proportion to the nodes touched.
//!
//! It starts as a hash map, so a small problem in a large store stays cheap. Once a fair part of
//! the store is in it, the entries of a bank move into an array, which is faster.

use prefetch_index::prefetch_index;

use super::{Banked, NodeId, Store};
use crate::base::{Map, Result, bytes_of};

/// The most banks that get an array. Two terms, each also as a rigid target, need four.
const DENSE_BANKS: usize = 4;
/// This many arrays are reached without a call.
const QUICK_BANKS: usize = 2;
/// An array has a slot for every node, so it pays off once one node in this many has an entry.
const DENSITY: usize = 128;

/// A total map from nodes, with or without a bank, whose values start as `V::default()`.
#[derive(Debug, Default)]
pub(crate) struct NodeMap<V> {
    /// Banks and their arrays. They are taken in order, and empty until then.
    dense: [(u32, Vec<V>); DENSE_BANKS],
    sparse: Map<Banked, V>,
    is_used: bool,
}

impl<V: Copy + Default> NodeMap<V> {
    #[inline(always)]
    pub fn get(&self, key: impl Into<Banked>) -> V {
        let key = key.into();
        if !self.is_used {
            return V::default();
        }
        for (bank, values) in &self.dense[..QUICK_BANKS] {
            if *bank == key.bank
                && let Some(&value) = values.get(key.node.index())
            {
                return value;
            }
        }
        self.get_slowly(key)
    }

    #[inline(always)]
    pub fn set(&mut self, store: &Store, key: impl Into<Banked>, value: V) -> Result<()> {
        let key = key.into();
        for (bank, values) in &mut self.dense[..QUICK_BANKS] {
            if *bank == key.bank
                && let Some(slot) = values.get_mut(key.node.index())
            {
                *slot = value;
                return Ok(());
            }
        }
        self.set_slowly(store, key, value)
    }

    /// Starts to bring the values of `node` into the cache.
    #[inline(always)]
    pub fn prefetch(&self, node: NodeId) {
        for (_, values) in &self.dense[..QUICK_BANKS] {
            if !values.is_empty() {
                prefetch_index(values, node.index());
            }
        }
    }

    pub fn bytes(&self) -> usize {
        let arrays = self.dense.iter().map(|(_, values)| bytes_of(values));
        arrays.sum::<usize>() + self.sparse.allocation_size()
    }

    #[inline]
    fn array_of(&self, bank: u32) -> Option<usize> {
        let arrays = self.dense.iter();
        let mut taken = arrays.take_while(|(_, values)| !values.is_empty());
        taken.position(|(owner, _)| *owner == bank)
    }

    #[inline(never)]
    fn get_slowly(&self, key: Banked) -> V {
        let found = match self.array_of(key.bank) {
            Some(array) => self.dense[array].1.get(key.node.index()),
            None => self.sparse.get(&key),
        };
        found.copied().unwrap_or_default()
    }

    #[inline(never)]
    fn set_slowly(&mut self, store: &Store, key: Banked, value: V) -> Result<()> {
        let (budget, slots) = (&store.budget, store.slot_count());
        self.is_used = true;
        if let Some(array) = self.array_of(key.bank) {
            let values = &mut self.dense[array].1;
            if key.node.index() >= values.len() {
                budget.reserve(values, slots - values.len())?;
                values.resize(slots, V::default());
            }
            values[key.node.index()] = value;
        } else if self.sparse.len() >= slots / DENSITY
            && let Some(free) = self.dense.iter_mut().find(|(_, values)| values.is_empty())
        {
            let mut values = budget.filled(slots, V::default())?;
            for (old, value) in self.sparse.extract_if(|old, _| old.bank == key.bank) {
                values[old.node.index()] = value;
            }
            values[key.node.index()] = value;
            *free = (key.bank, values);
        } else {
            budget.insert(&mut self.sparse, key, value)?;
        }
        Ok(())
    }
}
