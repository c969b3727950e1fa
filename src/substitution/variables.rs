//! The variables of terms, in the order in which they first occur in the expanded terms.
//!
//! The traversal follows the preorder word, in which a context has a part left of its hole and a
//! part right of it. A part that comes again holds nothing new, so the time is linear in the rules.

use super::Bindings;
use crate::base::Result;
use crate::facts::small_variables;
use crate::store::Side;
use crate::store::{Banked, Kind, NodeId, NodeMap, Store};

/// The distinct variables of either kind in some terms or contexts.
pub(crate) fn variables(store: &Store, roots: &[NodeId]) -> Result<Vec<NodeId>> {
    if let [root] = *roots
        && let Some(variables) = small_variables(store, root)
    {
        return store.budget.collect(variables);
    }
    let roots = store
        .budget
        .collect(roots.iter().map(|&root| root.into()))?;
    let variables = unbound_variables(store, &Bindings::default(), &roots)?;
    store.budget.collect(variables.iter().map(|at| at.node))
}

/// [`variables`] for the instances of `roots` under `bindings`, with their banks.
pub(super) fn unbound_variables(
    store: &Store,
    bindings: &Bindings,
    roots: &[Banked],
) -> Result<Vec<Banked>> {
    let (mut variables, mut pending) = (Vec::new(), Vec::new());
    for &root in roots.iter().rev() {
        if !store[root.node].is_term() {
            store.budget.push(&mut pending, (root, Side::Right))?;
        }
        store.budget.push(&mut pending, (root, Side::Left))?;
    }
    let mut seen = NodeMap::<[bool; 2]>::default();
    while let Some((at, side)) = pending.pop() {
        store.budget.step()?;
        let (node, mut sides) = (&store[at.node], seen.get(at));
        if node.is_ground() || std::mem::replace(&mut sides[side as usize], true) {
            continue;
        }
        seen.set(store, at, sides)?;
        if let Some(value) = bindings.last_value(store, at)? {
            pending.push((value, side));
            continue;
        }
        if side == Side::Left && matches!(node.kind, Kind::Variable | Kind::ContextVariable) {
            store.budget.push(&mut variables, at)?;
        }
        let pieces = store.pieces(at.node, side).rev();
        store.budget.extend(
            &mut pending,
            pieces.map(|(id, side)| (id.in_bank(at.bank), side)),
        )?;
    }
    Ok(variables)
}
