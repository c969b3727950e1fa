//! How often each rule occurs in the expanded terms, computed from the top down.
//!
//! Parents come before children, and a count is dropped once it is handed down. So a doubling dag
//! of a million rules holds a few big numbers at a time, where its sizes would take 60 GB.

use crate::base::{Number, Result};
use crate::store::{Kind, NodeId, Postorder, Store};

/// Calls `visit` once for each rule below `roots` that `enter` accepts, with its multiplicity. A
/// root counts as often as it says. A child that `enter` refuses is for its parent to account for.
pub(crate) fn multiplicities(
    store: &Store,
    roots: &[(NodeId, Number)],
    enter: impl Fn(NodeId) -> bool,
    mut visit: impl FnMut(NodeId, &Number) -> Result<()>,
) -> Result<()> {
    let (budget, mut order) = (&store.budget, Postorder::default());
    for (root, _) in roots {
        order.extend_by_id(store, *root, &enter)?;
    }
    let mut counts = budget.filled(order.nodes.len(), Number::ZERO)?;
    let add = |counts: &mut [Number], id: NodeId, count: &Number| {
        budget.step()?;
        let place = order.place(id);
        place.map_or(Ok(()), |place| counts[place].increase(count, budget))
    };
    for (root, count) in roots {
        add(&mut counts, *root, count)?;
    }
    for (place, &id) in order.nodes.iter().enumerate().rev() {
        let mut count = std::mem::take(&mut counts[place]);
        visit(id, &count)?;
        if store[id].kind == Kind::Power {
            count = count.times(store.exponent(id), budget)?;
        }
        for &child in store.children(id) {
            add(&mut counts, child, &count)?;
        }
    }
    Ok(())
}
