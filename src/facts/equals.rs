//! The equalities that comparisons have proved, as a union-find forest. Lookups halve paths.
//!
//! A new link leads to an older rule, so a rollback never leaves one dangling. A collection ranks
//! its survivors anew, so age alone does not rule out a cycle.

use crate::base::Result;
use crate::store::{NodeId, Store};

/// The root of the rules that are proved equal to `id`.
fn root_of(store: &Store, mut id: NodeId) -> Result<NodeId> {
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
    Ok(root_of(store, a)? == root_of(store, b)?)
}

pub(crate) fn note_equal(store: &Store, a: NodeId, b: NodeId) -> Result<()> {
    let mut both = [root_of(store, a)?, root_of(store, b)?];
    both.sort_unstable_by_key(|&id| store.age_rank(id));
    let [older, younger] = both;
    debug_assert_ne!(older, younger);
    let equals = &mut store.remembered.borrow_mut().equals;
    equals.set(&store.budget, younger, older)
}

/// Whether the links from `id` pass `other`, so that a link back would close a cycle.
pub(crate) fn links_to(store: &Store, mut id: NodeId, other: NodeId) -> Result<bool> {
    while let Some(&next) = store.remembered.borrow().equals.get(id)
        && id != other
    {
        store.budget.step()?;
        id = next;
    }
    Ok(id == other)
}
