//! The weights of terms and contexts, remembered per rule.

use super::Order;
use crate::bank::{Lost, NodeId, SideTable, Store, SymbolId};
use crate::base::{Budget, Number, Result};
use crate::facts;

#[derive(Debug, Default)]
pub(super) struct Weights {
    known: SideTable<Number>,
    /// No remembered weight counts a symbol from this one on.
    unseen: SymbolId,
}

impl Weights {
    pub fn outdate(&mut self, budget: &Budget, symbol: SymbolId) {
        if symbol < self.unseen {
            self.clear(budget);
        }
    }

    pub fn clear(&mut self, budget: &Budget) {
        self.known.clear(budget);
        self.unseen = SymbolId::default();
    }

    pub fn forget(&mut self, lost: &Lost<'_>) {
        self.known.forget(lost);
    }

    pub fn bytes(&self) -> usize {
        self.known.bytes()
    }
}

/// The weight of a term or context. A hole weighs nothing.
pub(crate) fn weight(store: &Store, order: &Order, root: NodeId) -> Result<Number> {
    let (budget, mut total) = (&store.budget, Number::ZERO);
    let mut weights = order.weights.borrow_mut();
    if let Some(known) = weights.known.get(root) {
        return Ok(known.clone());
    }
    facts::multiplicities(
        store,
        &[(root, Number::ONE)],
        |_| true,
        |id, count| match store[id].has_symbol() {
            true => total.increase(
                count.times(order.symbol_weight(store[id].symbol), budget)?,
                budget,
            ),
            false => Ok(()),
        },
    )?;
    weights.unseen = SymbolId(store.symbols.len() as u32);
    weights.known.set(budget, root, total.clone())?;
    Ok(total)
}
