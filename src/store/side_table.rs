//! A value per node that outlives calls, at a cost in proportion to the nodes that have one.
//!
//! Slots are grouped in pages, which are allocated as they are first written. So a few questions in
//! a large grammar cost a few pages, and a lookup is two loads.

use super::{Lost, NodeId};
use crate::base::{Budget, Result, bytes_of};

/// Larger pages mean a smaller directory, and more waste around a lone entry.
const PAGE: usize = 32;

#[derive(Debug)]
pub(crate) struct SideTable<V> {
    /// For each page of slots, one more than its place in `values`.
    pages: Vec<u32>,
    values: Vec<Option<V>>,
}

impl<V> Default for SideTable<V> {
    fn default() -> Self {
        Self {
            pages: Vec::new(),
            values: Vec::new(),
        }
    }
}

impl<V> SideTable<V> {
    #[inline(always)]
    fn place(&self, id: NodeId) -> Option<usize> {
        let page = self.pages.get(id.index() / PAGE)?.checked_sub(1)?;
        Some(page as usize * PAGE + id.index() % PAGE)
    }

    #[inline(always)]
    pub fn get(&self, id: NodeId) -> Option<&V> {
        self.values[self.place(id)?].as_ref()
    }

    #[inline]
    pub fn set(&mut self, budget: &Budget, id: NodeId, value: V) -> Result<()> {
        let place = match self.place(id) {
            Some(place) => place,
            None => self.add_page(budget, id)?,
        };
        self.values[place] = Some(value);
        Ok(())
    }

    #[cold]
    fn add_page(&mut self, budget: &Budget, id: NodeId) -> Result<usize> {
        let (page, start) = (id.index() / PAGE, self.values.len());
        budget.lengthen_kept(&mut self.pages, page + 1, 0)?;
        budget.reserve_kept(&mut self.values, PAGE)?;
        self.values.resize_with(start + PAGE, || None);
        self.pages[page] = (start / PAGE + 1) as u32;
        Ok(start + id.index() % PAGE)
    }

    pub fn remove(&mut self, id: NodeId) -> Option<V> {
        let place = self.place(id)?;
        self.values[place].take()
    }

    pub fn entries(&self) -> impl Iterator<Item = (NodeId, &V)> {
        let ids = (0..(self.pages.len() * PAGE) as u32).map(NodeId);
        ids.filter_map(|id| Some((id, self.get(id)?)))
    }

    /// Keeps the entries that `keep` accepts.
    pub fn retain(&mut self, mut keep: impl FnMut(NodeId, &V) -> bool) {
        for (page, &place) in self.pages.iter().enumerate().filter(|page| *page.1 != 0) {
            let values = &mut self.values[(place as usize - 1) * PAGE..][..PAGE];
            for (value, index) in values.iter_mut().zip(page * PAGE..) {
                value.take_if(|value| !keep(NodeId(index as u32), value));
            }
        }
    }

    /// Removes the entries of lost nodes. It does not look at the values.
    pub fn forget(&mut self, lost: &Lost<'_>) {
        match lost.listed() {
            _ if self.values.is_empty() => {}
            Some(ids) => ids.for_each(|id| drop(self.remove(id))),
            None => {
                self.retain(|id, _| !lost.contains(id));
                self.compact();
            }
        }
    }

    /// Gives back the pages that a collection has emptied, if they are most and there is room to.
    fn compact(&mut self) {
        let page_of = |place: u32| (place as usize - 1) * PAGE..place as usize * PAGE;
        let has_entry = |place| self.values[page_of(place)].iter().any(Option::is_some);
        let is_used = |&place: &u32| place != 0 && has_entry(place);
        let used = self.pages.iter().copied().filter(is_used).count();
        let pages = self.pages.iter().rposition(is_used).map_or(0, |at| at + 1);
        let mut kept = Self::default();
        if 4 * used * PAGE > self.values.len()
            || kept.pages.try_reserve_exact(pages).is_err()
            || kept.values.try_reserve_exact(used * PAGE).is_err()
        {
            return;
        }
        kept.pages.resize(pages, 0);
        for (new, &old) in kept.pages.iter_mut().zip(&self.pages) {
            if old != 0 && self.values[page_of(old)].iter().any(Option::is_some) {
                let page = self.values[page_of(old)].iter_mut();
                kept.values.extend(page.map(Option::take));
                *new = (kept.values.len() / PAGE) as u32;
            }
        }
        *self = kept;
    }

    /// Removes everything, and gives the memory back.
    pub fn clear(&mut self, budget: &Budget) {
        budget.let_go(self.bytes());
        *self = Self::default();
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.pages) + bytes_of(&self.values)
    }
}
