//! The variables of terms, in the order in which they first occur in the expanded terms.
//!
//! The traversal follows the preorder word, in which a context has a part left of its hole and a
//! part right of it. A part that comes again holds nothing new, so the time is linear in the rules.

use super::preorder::Part;
use super::{Banked, Bindings, Kind, NodeId, NodeMap, Store};
use crate::base::Result;

impl Store {
    /// The distinct variables of either kind in some terms or contexts.
    pub fn variables(&self, roots: &[NodeId]) -> Result<Vec<NodeId>> {
        let roots = self.budget.collect(roots.iter().map(|&root| root.into()))?;
        let variables = self.unbound_variables(&Bindings::default(), &roots)?;
        self.budget.collect(variables.iter().map(|at| at.node))
    }

    /// [`Store::variables`] for the instances of `roots` under `bindings`, with their banks.
    pub(super) fn unbound_variables(
        &self,
        bindings: &Bindings,
        roots: &[Banked],
    ) -> Result<Vec<Banked>> {
        let (mut variables, mut pending) = (Vec::new(), Vec::new());
        for &root in roots.iter().rev() {
            if !self[root.node].is_term() {
                self.budget.push(&mut pending, (root, Part::Right))?;
            }
            self.budget.push(&mut pending, (root, Part::Left))?;
        }
        let mut seen = NodeMap::<[bool; 2]>::default();
        while let Some((at, part)) = pending.pop() {
            self.budget.step()?;
            let (node, mut parts) = (&self[at.node], seen.get(at));
            if node.is_ground() || std::mem::replace(&mut parts[part as usize], true) {
                continue;
            }
            seen.set(self, at, parts)?;
            if let Some(value) = bindings.value(self, at) {
                pending.push((value, part));
                continue;
            }
            let (outer, inner) = (node.outer(), node.inner());
            let in_order: &[(NodeId, Part)] = match (node.kind, part) {
                (Kind::Variable | Kind::ContextVariable, Part::Left) => {
                    self.budget.push(&mut variables, at)?;
                    &[]
                }
                (Kind::Plug, _) => &[
                    (outer, Part::Left),
                    (inner, Part::Left),
                    (outer, Part::Right),
                ],
                (Kind::Compose, Part::Left) => &[(outer, part), (inner, part)],
                (Kind::Compose, Part::Right) => &[(inner, part), (outer, part)],
                (Kind::Power, _) => &[(outer, part)],
                _ => {
                    let arguments = self.arguments_in(at.node, part).iter().rev();
                    self.budget.extend(
                        &mut pending,
                        arguments.map(|id| (id.in_bank(at.bank), Part::Left)),
                    )?;
                    &[]
                }
            };
            let pieces = in_order
                .iter()
                .rev()
                .map(|&(id, part)| (id.in_bank(at.bank), part));
            self.budget.extend(&mut pending, pieces)?;
        }
        Ok(variables)
    }
}
