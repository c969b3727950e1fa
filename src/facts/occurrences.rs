//! Which symbols occur, and how often (Lemma 2.11). Each answer is one pass over the rules.

use super::small::{is_small, read_small};
use crate::base::{Number, Result};
use crate::store::{Kind, Node, NodeId, Role, Store, SymbolId};

/// The sum of `weight` over all occurrences of symbols and variables.
#[inline]
pub(crate) fn weighted_size(
    store: &Store,
    root: NodeId,
    weight: impl Fn(SymbolId) -> u64,
) -> Result<Number> {
    let budget = &store.budget;
    if is_small(&store[root]) {
        let mut sum = 0;
        let visit = |_, node: &Node, _| sum += u128::from(weight(node.symbol));
        read_small(store, root, |_| true, visit);
        return Ok(sum.into());
    }
    store.fold::<Number>(root, |id, done| {
        let node = &store[id];
        if node.kind == Kind::Power {
            return done[node.outer()].times(store.exponent(id), budget);
        }
        let own = node.has_symbol().then(|| weight(node.symbol));
        let mut sum = Number::from(own.unwrap_or(0));
        for &child in store.children(id) {
            sum.increase(&done[child], budget)?;
        }
        Ok(sum)
    })
}

pub(crate) fn occurs(store: &Store, symbol: SymbolId, root: NodeId) -> Result<bool> {
    if is_small(&store[root]) {
        return Ok(!weighted_size(store, root, |other| u64::from(other == symbol))?.is_zero());
    }
    let is_function = matches!(store.symbols[symbol].role, Role::Function(_));
    let may_hold = |node: &Node| is_function || node.variables & symbol.bit() != 0;
    let order = store.postorder(&[root], may_hold)?;
    let is_it = |&id: &NodeId| store[id].has_symbol() && store[id].symbol == symbol;
    Ok(order.nodes.iter().any(is_it))
}
