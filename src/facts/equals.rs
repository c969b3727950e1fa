//! The equalities that comparisons have proved, as a union-find forest.
//!
//! Each link leads to an older rule, so a rollback never leaves one dangling. Lookups halve paths.

use crate::bank::{NodeId, Store};
use crate::base::Result;

/// The oldest rule that is proved equal to `id`.
fn oldest_equal(store: &Store, mut id: NodeId) -> Result<NodeId> {
    let equals = &mut store.remembered.borrow_mut().equals;
    while let Some(&older) = equals.get(id) {
        store.budget.step()?;
        if let Some(&oldest) = equals.get(older) {
            equals.set(&store.budget, id, oldest)?;
        }
        id = older;
    }
    Ok(id)
}

pub(crate) fn is_known_equal(store: &Store, a: NodeId, b: NodeId) -> Result<bool> {
    Ok(oldest_equal(store, a)? == oldest_equal(store, b)?)
}

pub(crate) fn note_equal(store: &Store, a: NodeId, b: NodeId) -> Result<()> {
    let mut both = [oldest_equal(store, a)?, oldest_equal(store, b)?];
    both.sort_unstable_by_key(|&id| store.age_rank(id));
    let [older, younger] = both;
    debug_assert_ne!(older, younger);
    let equals = &mut store.remembered.borrow_mut().equals;
    equals.set(&store.budget, younger, older)
}
