//! Items with small, stable numbers, whose removal never allocates.

use std::ops::{Index, IndexMut};

use super::{Budget, Result, bytes_of, limits};

/// The number of no item.
pub(crate) const NONE: u32 = u32::MAX;

#[derive(Debug, Default)]
pub(crate) struct Slab<T> {
    /// A vacant slot holds the default.
    items: Vec<T>,
    vacant: Vec<u32>,
}

impl<T: Default> Slab<T> {
    #[inline(always)]
    pub fn add(&mut self, budget: &Budget, item: T) -> Result<u32> {
        if let Some(slot) = self.vacant.pop() {
            self[slot] = item;
            return Ok(slot);
        }
        let slot = self.items.len();
        limits::check(
            "the size of an index or a rewrite system",
            slot + 1,
            NONE as usize / 2,
        )?;
        budget.reserve_kept(&mut self.items, 1)?;
        budget.reserve_kept(&mut self.vacant, self.items.capacity())?;
        self.items.push(item);
        Ok(slot as u32)
    }

    pub fn remove(&mut self, slot: u32) -> T {
        self.vacant.push(slot);
        std::mem::take(&mut self[slot])
    }

    pub fn len(&self) -> usize {
        self.items.len() - self.vacant.len()
    }

    /// Every slot, the vacant ones too.
    pub fn slots(&self) -> &[T] {
        &self.items
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.items) + bytes_of(&self.vacant)
    }
}

impl<T> Index<u32> for Slab<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, slot: u32) -> &T {
        &self.items[slot as usize]
    }
}

impl<T> IndexMut<u32> for Slab<T> {
    #[inline(always)]
    fn index_mut(&mut self, slot: u32) -> &mut T {
        &mut self.items[slot as usize]
    }
}
