//! Finds the bindings whose slots were taken: a table of places on the trail.
//!
//! It uses double hashing. The first probe keeps neighbouring variables together, so a pass over
//! many reads the table in order. Bindings leave in reverse order, so no removal breaks the probes
//! of one that stays.

use super::Entry;
use crate::base::{Budget, Result, bytes_of};
use crate::store::SymbolId;

const EMPTY: u32 = u32::MAX;
const FEWEST_CELLS: usize = 32;
const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;

#[derive(Debug, Default)]
pub(super) struct Overflow {
    /// None, or a power of two of them, of which at most half are used.
    cells: Vec<u32>,
    count: usize,
}

impl Overflow {
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    #[inline]
    pub fn has_room(&self, more: usize) -> bool {
        2 * (self.count + more) <= self.cells.len()
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.cells)
    }

    /// The first cell among a variable's probes whose content is `wanted`.
    #[inline(always)]
    fn probe(&self, symbol: SymbolId, bank: u32, wanted: impl Fn(u32) -> bool) -> usize {
        let mask = self.cells.len() - 1;
        let cell = symbol.0.wrapping_add(bank.wrapping_mul(GOLDEN as u32)) as usize & mask;
        if wanted(self.cells[cell]) {
            return cell;
        }
        self.probe_further(cell, u64::from(bank) << 32 | u64::from(symbol.0), wanted)
    }

    #[inline(never)]
    fn probe_further(&self, mut cell: usize, key: u64, wanted: impl Fn(u32) -> bool) -> usize {
        let stride = (key.wrapping_mul(GOLDEN) >> 32) as usize | 1;
        loop {
            cell = cell.wrapping_add(stride) & (self.cells.len() - 1);
            if wanted(self.cells[cell]) {
                return cell;
            }
        }
    }

    /// The place of a variable's binding, or one past the end of any trail.
    #[inline(never)]
    pub fn find(&self, trail: &[Entry], symbol: SymbolId, bank: u32) -> usize {
        if self.cells.is_empty() {
            return EMPTY as usize;
        }
        let ends =
            move |place| (trail.get(place as usize)).is_none_or(|entry| entry.binds(symbol, bank));
        self.cells[self.probe(symbol, bank, ends)] as usize
    }

    /// The table must have room.
    #[inline]
    pub fn insert(&mut self, symbol: SymbolId, bank: u32, place: usize) {
        let cell = self.probe(symbol, bank, |place| place == EMPTY);
        self.cells[cell] = place as u32;
        self.count += 1;
    }

    #[inline]
    pub fn remove_newest(&mut self, entry: &Entry, place: usize) {
        let cell = self.probe(entry.symbol, entry.bank, move |found| {
            found as usize == place
        });
        self.cells[cell] = EMPTY;
        self.count -= 1;
    }

    /// Lists the entries of `trail` that own no slot anew, in a table with room for `more`.
    #[cold]
    pub fn grow(
        &mut self,
        budget: &Budget,
        more: usize,
        trail: &[Entry],
        is_owner: impl Fn(usize, &Entry) -> bool,
    ) -> Result<()> {
        // In place, since fresh pages cost more than the listing does.
        let size = (2 * (self.count + more))
            .next_power_of_two()
            .max(FEWEST_CELLS);
        let added = size - self.cells.len();
        budget.reserve_kept(&mut self.cells, added)?;
        self.cells.clear();
        self.cells.resize(size, EMPTY);
        self.count = 0;
        for (place, entry) in trail.iter().enumerate() {
            if !is_owner(place, entry) {
                self.insert(entry.symbol, entry.bank, place);
            }
        }
        Ok(())
    }
}
