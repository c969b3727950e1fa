//! Giving the unbound variables of several banks fresh numbers, in order of first occurrence.

use super::preorder::Part;
use super::{Banked, Bindings, Kind, NodeId, NodeMap, Role, Store};
use crate::base::{Result, limits};

#[derive(Debug, Default)]
pub(crate) struct Renumbering {
    /// The number of the first variable.
    pub first: u32,
    /// Maps each variable met so far to its numbered one.
    pub renamed: Bindings,
}

impl Renumbering {
    pub fn next_number(&self) -> usize {
        self.first as usize + self.renamed.len()
    }

    pub fn bytes(&self) -> usize {
        self.renamed.bytes()
    }

    /// The numbered variable for an unbound one of either kind.
    #[inline]
    pub(super) fn rename(&mut self, store: &mut Store, variable: Banked) -> Result<NodeId> {
        let (node, bank) = (store[variable.node], variable.bank & !Banked::RIGID);
        if let Some(known) = self.renamed.get(node.symbol, bank) {
            return Ok(known.node);
        }
        let number = self.next_number();
        limits::check("the number of a variable", number, u32::MAX as usize - 1)?;
        let numbered = match node.kind {
            Kind::Variable => store.numbered_variable(number as u32)?,
            _ => store.numbered_leaf(number as u32, Role::ContextVariable)?,
        };
        self.renamed
            .bind(store, node.symbol, bank, numbered.into())?;
        Ok(numbered)
    }

    /// Numbers the variables of the instances of `roots` as they come in the expanded terms, so
    /// that the numbers do not depend on the cut.
    pub(super) fn number_in_preorder(
        &mut self,
        store: &mut Store,
        bindings: &Bindings,
        roots: &[Banked],
    ) -> Result<()> {
        let (mut seen, mut pending) = (NodeMap::<[bool; 2]>::default(), Vec::new());
        let sides = roots
            .iter()
            .rev()
            .flat_map(|&root| [(root, Part::Right), (root, Part::Left)]);
        for piece in sides.filter(|(root, part)| *part == Part::Left || !store[root.node].is_term())
        {
            store.budget.push(&mut pending, piece)?;
        }
        while let Some((at, part)) = pending.pop() {
            store.budget.step()?;
            let (node, mut parts) = (store[at.node], seen.get(at));
            if node.is_ground() || std::mem::replace(&mut parts[part as usize], true) {
                continue;
            }
            seen.set(store, at, parts)?;
            if let Some(value) = bindings.value(store, at) {
                pending.push((value, part));
                continue;
            }
            let (outer, inner) = (node.outer(), node.inner());
            let in_order: &[(NodeId, Part)] = match (node.kind, part) {
                (Kind::Variable | Kind::ContextVariable, _) => {
                    self.rename(store, at)?;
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
                    let arguments = store.arguments_in(at.node, part).iter().rev();
                    store.budget.extend(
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
            store.budget.extend(&mut pending, pieces)?;
        }
        Ok(())
    }
}
