//! The bindings of a substitution, on the trail that undoes them.
//!
//! A unifier is triangular: a value may hold bound variables, but never, through them, its own.
//! A match has its values in rigid banks, where nothing is bound, so they are applied once.
//!
//! Variables hash to 64 slots, and the first binding in a slot *owns* it. A bit mask of the owned
//! slots shows at once that most variables are unbound, and clearing it undoes a small
//! substitution. Other bindings go into the [`Overflow`]. Memory follows the bindings, not the
//! variables.
//!
//! What makes a large substitution quick to ask, [`Shortcuts`] and [`Mentions`], is derived from
//! the trail when a call needs it. Binding does nothing for it, and undoing only lowers a mark.

mod mentions;
mod overflow;
mod shortcuts;
#[cfg(test)]
mod tests;

use std::cell::{Cell, RefCell, RefMut};

pub(crate) use mentions::Mentions;
use overflow::Overflow;
use shortcuts::Shortcuts;

use crate::base::{Budget, Result, bytes_of, limits};
use crate::store::{Banked, Keep, Kind, Node, Resident, Store, SymbolId};

const SLOTS: usize = u64::BITS as usize;

/// A chain of at most this many aliases is followed as it was bound, which is quicker than keeping
/// [`Shortcuts`] for it.
const SHORT_CHAIN: usize = 8;

/// A variable of either kind in one bank, and its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub(crate) struct Entry {
    pub symbol: SymbolId,
    pub bank: u32,
    pub value: Banked,
}

impl Entry {
    #[inline(always)]
    fn binds(&self, symbol: SymbolId, bank: u32) -> bool {
        let key = |symbol: SymbolId, bank| u64::from(symbol.0) | u64::from(bank) << 32;
        key(self.symbol, self.bank) == key(symbol, bank)
    }
}

#[derive(Debug)]
pub(crate) struct Bindings {
    /// Oldest first.
    trail: Vec<Entry>,
    /// A bit for each slot that has an owner.
    taken: u64,
    /// The place on the trail of each slot's owner.
    owners: [u32; SLOTS],
    overflow: Overflow,
    derived: Derived,
    /// The shortest that the trail has been since `derived` was last looked at.
    intact: Cell<usize>,
    /// Whether the bindings, if there are any, are a match and not a unifier.
    pub is_match: bool,
}

#[derive(Debug, Default)]
struct Derived {
    shortcuts: RefCell<Shortcuts>,
    mentions: RefCell<Mentions>,
}

impl Derived {
    fn bytes(&self) -> usize {
        self.shortcuts.borrow().bytes() + self.mentions.borrow().bytes()
    }
}

impl Default for Bindings {
    #[inline]
    fn default() -> Self {
        Self {
            trail: Vec::new(),
            taken: 0,
            owners: [0; SLOTS],
            overflow: Overflow::default(),
            derived: Derived::default(),
            intact: Cell::new(0),
            is_match: false,
        }
    }
}

/// Each of four banks has a quarter of the slots to start in, in the order of [`SymbolId::bit`].
#[inline(always)]
fn slot_of(symbol: SymbolId, bank: u32) -> usize {
    symbol.0.wrapping_add(bank.wrapping_mul(u16::BITS)) as usize % SLOTS
}

/// Marks a branch as rare, so that the compiler keeps its registers for the common path.
#[cold]
#[inline(always)]
pub(crate) fn seldom() {}

impl Bindings {
    #[inline]
    pub fn len(&self) -> usize {
        self.trail.len()
    }

    /// The bindings as they were made, oldest first.
    #[inline]
    pub fn trail(&self) -> &[Entry] {
        &self.trail
    }

    pub fn values(&self) -> impl Iterator<Item = Banked> {
        self.trail.iter().map(|entry| entry.value)
    }

    /// A node that shares no bit with this in [`Node::variables`] has no bound variable.
    #[inline]
    pub fn filter(&self) -> u16 {
        let halves = self.taken | self.taken >> 32;
        (halves | halves >> 16) as u16
    }

    /// False only for an unbound variable, and without a branch.
    #[inline(always)]
    fn may_bind(&self, symbol: SymbolId, bank: u32) -> bool {
        self.taken >> slot_of(symbol, bank) & 1 != 0
    }

    /// The place of a variable's binding on the trail, and its value as it was bound.
    #[inline(always)]
    pub fn find(&self, symbol: SymbolId, bank: u32) -> Option<(usize, Banked)> {
        if !self.may_bind(symbol, bank) {
            return None;
        }
        if let Some(value) = self.get_from_slot(symbol, bank) {
            return Some((self.owners[slot_of(symbol, bank)] as usize, value));
        }
        seldom();
        let place = self.overflow.find(&self.trail, symbol, bank);
        self.trail.get(place).map(|entry| (place, entry.value))
    }

    /// The value of a variable if it owns its slot, as in a small substitution it mostly does.
    #[inline(always)]
    pub fn get_from_slot(&self, symbol: SymbolId, bank: u32) -> Option<Banked> {
        let owner = self
            .trail
            .get(self.owners[slot_of(symbol, bank)] as usize)?;
        owner.binds(symbol, bank).then_some(owner.value)
    }

    /// The value of a variable as it was bound.
    #[inline(always)]
    pub fn get(&self, symbol: SymbolId, bank: u32) -> Option<Banked> {
        self.find(symbol, bank).map(|(_, value)| value)
    }

    /// [`Bindings::get`] for where [`Bindings::get_from_slot`] seldom fails.
    #[cold]
    #[inline(never)]
    pub fn get_apart(&self, symbol: SymbolId, bank: u32) -> Option<Banked> {
        self.get(symbol, bank)
    }

    /// The value of `node`, if it is a bound first-order variable.
    #[inline(always)]
    pub fn value_of(&self, node: &Node, bank: u32) -> Option<Banked> {
        if node.kind != Kind::Variable {
            return None;
        }
        self.get(node.symbol, bank)
    }

    /// Follows bound first-order variables from `at` to a term that is none. Over many calls each
    /// takes logarithmic time, however long the chain of aliases.
    #[inline(always)]
    pub fn resolve(&self, store: &Store, mut at: Banked) -> Result<Banked> {
        let mut hops = 0;
        while let Some(value) = self.value_of(&store[at.node], at.bank) {
            if hops == SHORT_CHAIN {
                return self.resolve_far(store, at);
            }
            (at, hops) = (value, hops + 1);
        }
        Ok(at)
    }

    #[cold]
    fn resolve_far(&self, store: &Store, at: Banked) -> Result<Banked> {
        self.derived()
            .shortcuts
            .borrow_mut()
            .follow(store, self, at)
    }

    /// What is known of the places where values hold variables.
    pub fn mentions(&self) -> RefMut<'_, Mentions> {
        self.derived().mentions.borrow_mut()
    }

    /// What was derived from the bindings that are still there.
    fn derived(&self) -> &Derived {
        let intact = self.intact.replace(usize::MAX);
        if intact != usize::MAX {
            self.derived.shortcuts.borrow_mut().truncate(intact);
            self.derived.mentions.borrow_mut().truncate(intact);
        }
        &self.derived
    }

    /// Binds an unbound variable if its slot is free and the trail has room, and says whether it did.
    #[inline(always)]
    pub fn try_bind(&mut self, symbol: SymbolId, bank: u32, value: Banked) -> bool {
        let (slot, place) = (slot_of(symbol, bank), self.trail.len());
        if self.may_bind(symbol, bank) || place == self.trail.capacity() {
            return false;
        }
        self.trail.push(Entry {
            symbol,
            bank,
            value,
        });
        self.taken |= 1 << slot;
        self.owners[slot] = place as u32;
        true
    }

    /// Binds an unbound variable.
    #[inline(always)]
    pub fn bind(
        &mut self,
        store: &Store,
        symbol: SymbolId,
        bank: u32,
        value: Banked,
    ) -> Result<()> {
        if self.try_bind(symbol, bank, value) {
            return Ok(());
        }
        seldom();
        self.bind_slowly(&store.budget, symbol, bank, value)
    }

    #[inline(never)]
    fn bind_slowly(
        &mut self,
        budget: &Budget,
        symbol: SymbolId,
        bank: u32,
        value: Banked,
    ) -> Result<()> {
        debug_assert!(bank & Banked::RIGID == 0 && self.get(symbol, bank).is_none());
        if self.trail.len() == self.trail.capacity() {
            self.grow_trail(budget)?;
            if self.try_bind(symbol, bank, value) {
                return Ok(());
            }
        }
        if !self.overflow.has_room(1) {
            self.grow_overflow(budget, 1)?;
        }
        self.overflow.insert(symbol, bank, self.trail.len());
        self.trail.push(Entry {
            symbol,
            bank,
            value,
        });
        Ok(())
    }

    /// Makes room for `more` bindings at once, which saves growing the trail and the table many
    /// times.
    pub fn reserve(&mut self, budget: &Budget, more: usize) -> Result<()> {
        if self.len() + more > i32::MAX as usize {
            return Ok(());
        }
        budget.reserve_kept(&mut self.trail, more)?;
        match self.overflow.has_room(more) {
            true => Ok(()),
            false => self.grow_overflow(budget, more),
        }
    }

    #[cold]
    #[inline(never)]
    fn grow_trail(&mut self, budget: &Budget) -> Result<()> {
        // A place must fit in 32 bits, even if the trail doubles.
        limits::check("the number of bindings", self.len(), i32::MAX as usize)?;
        // Large steps, since each may copy it.
        let more = self.len() / 2 + 1;
        budget.reserve_kept(&mut self.trail, more)
    }

    #[cold]
    #[inline(never)]
    fn grow_overflow(&mut self, budget: &Budget, more: usize) -> Result<()> {
        let is_owner = |place: usize, entry: &Entry| {
            self.owners[slot_of(entry.symbol, entry.bank)] as usize == place
        };
        self.overflow.grow(budget, more, &self.trail, is_owner)
    }

    /// Keeps only the first `length` bindings.
    #[inline(always)]
    pub fn undo(&mut self, length: usize) {
        if !(length == 0 && self.clear_if_small()) && length < self.len() {
            seldom();
            self.undo_each(length);
        }
    }

    /// Drops all bindings if each owns its slot, and says whether it did.
    #[inline(always)]
    pub fn clear_if_small(&mut self) -> bool {
        if !self.overflow.is_empty() {
            return false;
        }
        self.trail.clear();
        self.taken = 0;
        self.intact.set(0);
        true
    }

    #[inline(never)]
    fn undo_each(&mut self, length: usize) {
        for (place, entry) in self.trail.iter().enumerate().skip(length).rev() {
            let slot = slot_of(entry.symbol, entry.bank);
            if self.owners[slot] as usize == place {
                self.taken &= !(1 << slot);
            } else {
                self.overflow.remove_newest(entry, place);
            }
        }
        self.trail.truncate(length);
        self.intact.set(self.intact.get().min(length));
    }
}

impl Resident for Bindings {
    fn bytes(&self) -> usize {
        bytes_of(&self.trail) + self.overflow.bytes() + self.derived.bytes()
    }

    fn roots(&self, keep: Keep<'_>) -> Result<()> {
        self.values().try_for_each(|value| keep(value.node))
    }

    fn drop_facts(&self, budget: &Budget) {
        budget.let_go(self.derived.shortcuts.take().bytes() + self.derived.mentions.take().bytes());
    }
}
