//! The bindings of a substitution, with the trail that undoes them.
//!
//! A unifier is triangular: a value may hold bound variables, but never, through them, its own.
//! A match has its values in rigid banks, where nothing is bound, so they are applied once.

use crate::bank::{Banked, Keep, Kind, Node, NodeId, Resident, Store, SymbolId};
use crate::base::{Map, Result, bytes_of};

/// The banks below this are arrays; a prover rarely uses more at a time.
const DENSE_BANKS: usize = 4;

/// Stands for "unbound" in the arrays. No variable is ever bound to the marker.
const UNBOUND: Banked = Banked {
    node: NodeId::MARKER,
    bank: 0,
};

/// A variable of either kind in one bank.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Unknown {
    pub symbol: SymbolId,
    pub bank: u32,
}

#[derive(Debug, Default)]
pub(crate) struct Bindings {
    dense: [Vec<Banked>; DENSE_BANKS],
    sparse: Map<Unknown, Banked>,
    /// The bound variables, oldest first.
    trail: Vec<Unknown>,
    /// Covers the [`SymbolId::bit`] of every bound variable, and perhaps more.
    filter: u16,
    /// Whether the bindings, if there are any, are a match and not a unifier.
    pub is_match: bool,
}

impl Bindings {
    #[inline]
    pub fn len(&self) -> usize {
        self.trail.len()
    }

    #[inline]
    pub fn trail(&self) -> &[Unknown] {
        &self.trail
    }

    /// Binding number `index`, with its value as it was bound.
    #[inline]
    pub fn entry(&self, index: usize) -> (Unknown, Banked) {
        let unknown = self.trail[index];
        let value = self.get(unknown.symbol, unknown.bank);
        (unknown, value.expect("a variable on the trail is bound"))
    }

    /// A node that shares no bit with this in [`Node::variables`](crate::bank::Node) has no bound
    /// variable.
    #[inline]
    pub fn filter(&self) -> u16 {
        self.filter
    }

    #[inline]
    pub fn get(&self, symbol: SymbolId, bank: u32) -> Option<Banked> {
        match self.dense.get(bank as usize) {
            Some(values) => values
                .get(symbol.index())
                .copied()
                .filter(|value| value.node != UNBOUND.node),
            None if bank & Banked::RIGID != 0 => None,
            None => self.get_sparse(Unknown { symbol, bank }),
        }
    }

    /// The value of `node`, if it is a bound first-order variable.
    #[inline(always)]
    pub fn value_of(&self, node: &Node, bank: u32) -> Option<Banked> {
        if node.kind != Kind::Variable || node.variables & self.filter == 0 {
            return None;
        }
        self.get(node.symbol, bank)
    }

    #[cold]
    fn get_sparse(&self, unknown: Unknown) -> Option<Banked> {
        self.sparse.get(&unknown).copied()
    }

    /// Binds an unbound variable if that needs no allocation, and says whether it did.
    #[inline]
    fn try_bind(&mut self, symbol: SymbolId, bank: u32, value: Banked) -> bool {
        let values = self.dense.get_mut(bank as usize);
        match values.and_then(|values| values.get_mut(symbol.index())) {
            Some(slot) if self.trail.len() < self.trail.capacity() => {
                *slot = value;
                self.trail.push(Unknown { symbol, bank });
                self.filter |= symbol.bit();
                true
            }
            _ => false,
        }
    }

    /// Binds an unbound variable.
    #[inline]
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
        self.grow_and_bind(store, Unknown { symbol, bank }, value)
    }

    #[cold]
    fn grow_and_bind(&mut self, store: &Store, unknown: Unknown, value: Banked) -> Result<()> {
        let budget = &store.budget;
        budget.reserve_kept(&mut self.trail, 1)?;
        if let Some(values) = self.dense.get_mut(unknown.bank as usize) {
            let index = unknown.symbol.index();
            if index >= values.len() {
                budget.reserve_kept(values, index + 1 - values.len())?;
                values.resize(values.capacity(), UNBOUND);
            }
            values[index] = value;
        } else {
            budget.keep(|| budget.insert(&mut self.sparse, unknown, value))?;
        }
        self.trail.push(unknown);
        self.filter |= unknown.symbol.bit();
        Ok(())
    }

    /// Keeps only the first `length` bindings.
    #[inline(always)]
    pub fn undo(&mut self, length: usize) {
        for unknown in self.trail.get(length..).unwrap_or_default() {
            match self.dense.get_mut(unknown.bank as usize) {
                Some(values) => values[unknown.symbol.index()] = UNBOUND,
                None => Self::remove_sparse(&mut self.sparse, unknown),
            }
        }
        self.trail.truncate(length);
        if length == 0 {
            self.filter = 0;
        }
    }

    #[cold]
    fn remove_sparse(sparse: &mut Map<Unknown, Banked>, unknown: &Unknown) {
        sparse.remove(unknown);
    }

    pub fn values(&self) -> impl Iterator<Item = Banked> {
        let trail = self.trail.iter();
        trail.filter_map(|unknown| self.get(unknown.symbol, unknown.bank))
    }
}

impl Resident for Bindings {
    fn bytes(&self) -> usize {
        let dense: usize = self.dense.iter().map(bytes_of).sum();
        dense + self.sparse.allocation_size() + bytes_of(&self.trail)
    }

    fn roots(&self, keep: Keep<'_>) -> Result<()> {
        self.values().try_for_each(|value| keep(value.node))
    }
}
