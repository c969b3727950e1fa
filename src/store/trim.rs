//! Giving back the memory of a store that was once larger.
//!
//! `shrink_to_fit` could abort, so this copies, and does without if there is no room for the copy.
//! Only a vector with much unused room is copied, so the amortised time is constant.

use super::Store;

/// Unused room for this many items is never worth a copy.
const SPARE_ITEMS: usize = 4096;

/// The capacity that a vector may keep, given the items that it holds.
pub(super) type Allowance = fn(usize) -> usize;

pub(super) fn is_wasteful(used: usize, capacity: usize, allowance: Allowance) -> bool {
    capacity > allowance(used) + SPARE_ITEMS
}

pub(super) fn trim_vector<T>(vector: &mut Vec<T>, allowance: Allowance) {
    let mut copy = Vec::new();
    if is_wasteful(vector.len(), vector.capacity(), allowance)
        && copy.try_reserve_exact(vector.len()).is_ok()
    {
        copy.append(vector);
        *vector = copy;
    }
}

impl Store {
    /// Gives back the room that a failed call took.
    #[cold]
    pub fn give_back_room(&mut self) {
        self.budget.release_scratch(0);
        self.trim(|used| used + used / 2);
    }

    /// Near a memory limit, spare slots would take the room that calls need for their scratch.
    #[cold]
    pub fn give_back_all_room(&mut self) {
        // Here even the usual spare items are worth a copy.
        self.trim(|used| used.saturating_sub(SPARE_ITEMS));
    }

    pub(super) fn trim(&mut self, allowance: Allowance) {
        let before = self.bytes();
        trim_vector(&mut self.nodes, allowance);
        trim_vector(&mut self.pools.children, allowance);
        trim_vector(&mut self.pools.exponents, allowance);
        trim_vector(&mut self.marks, allowance);
        self.symbols.trim(allowance);
        self.budget.let_go(before - self.bytes());
        let used = self.table.len().max(self.node_count() / 8);
        if is_wasteful(used, self.table.num_buckets(), |used| 4 * used) {
            // If this fails, the old table stays, or the next insertion fills the new one.
            let _ = self.rebuild_table();
        }
    }
}
