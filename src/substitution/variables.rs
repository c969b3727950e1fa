//! The variables of terms, in the order in which they first occur in the expanded terms.
//!
//! The traversal follows the preorder word, in which a context has a part left of its hole and a
//! part right of it. A part that comes again holds nothing new, so the time is linear in the rules.

use super::Bindings;
use crate::bank::Side;
use crate::bank::{Banked, Kind, NodeId, NodeMap, Store};
use crate::base::Result;

/// The distinct variables of either kind in some terms or contexts.
pub(crate) fn variables(store: &Store, roots: &[NodeId]) -> Result<Vec<NodeId>> {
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
    while let Some((at, part)) = pending.pop() {
        store.budget.step()?;
        let (node, mut parts) = (&store[at.node], seen.get(at));
        if node.is_ground() || std::mem::replace(&mut parts[part as usize], true) {
            continue;
        }
        seen.set(store, at, parts)?;
        if let Some(value) = bindings.value(store, at) {
            pending.push((value, part));
            continue;
        }
        let (outer, inner) = (node.outer(), node.inner());
        let in_order: &[(NodeId, Side)] = match (node.kind, part) {
            (Kind::Variable | Kind::ContextVariable, Side::Left) => {
                store.budget.push(&mut variables, at)?;
                &[]
            }
            (Kind::Plug, _) => &[
                (outer, Side::Left),
                (inner, Side::Left),
                (outer, Side::Right),
            ],
            (Kind::Compose, Side::Left) => &[(outer, part), (inner, part)],
            (Kind::Compose, Side::Right) => &[(inner, part), (outer, part)],
            (Kind::Power, _) => &[(outer, part)],
            _ => {
                let arguments = store.arguments_in(at.node, part).iter().rev();
                store.budget.extend(
                    &mut pending,
                    arguments.map(|id| (id.in_bank(at.bank), Side::Left)),
                )?;
                &[]
            }
        };
        let pieces = in_order
            .iter()
            .rev()
            .map(|&(id, part)| (id.in_bank(at.bank), part));
        store.budget.extend(&mut pending, pieces)?;
    }
    Ok(variables)
}
