//! Variants, and the least general generalisation.

mod least_general;
mod variants;

pub(crate) use least_general::{Generalization, generalize};
pub(crate) use variants::are_variants;

use crate::bank::{Banked, NodeId, Resident, Store};
use crate::base::Result;
use crate::substitution::{self, Bindings};

/// `term` with each variable of `old` replaced by the one in its place in `new`, all at once.
fn renamed(store: &mut Store, term: NodeId, old: &[NodeId], new: &[NodeId]) -> Result<NodeId> {
    let mut names = Bindings::default();
    names.is_match = true;
    let mut changes = old.iter().zip(new).filter(|(old, new)| old != new);
    let bound = changes.try_for_each(|(&old, new)| {
        store.budget.step()?;
        names.bind(store, store[old].symbol, 0, new.in_bank(Banked::RIGID))
    });
    let result = bound.and_then(|()| substitution::apply(store, &names, term.into()));
    // Bindings count their memory as that of an object which outlives the call.
    store.budget.let_go(names.bytes());
    result
}
