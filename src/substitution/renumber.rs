//! Giving the unbound variables of several banks fresh numbers, in order of first occurrence.

use super::Bindings;
use crate::base::{Result, limits};
use crate::store::{Banked, Kind, Node, NodeId, Resident, Role, Store};

#[derive(Debug, Default)]
pub(crate) struct Renumbering {
    /// The number of the first variable.
    pub first: u32,
    /// Maps each variable met so far to its numbered one.
    pub renamed: Bindings,
}

impl Resident for Renumbering {
    fn bytes(&self) -> usize {
        self.renamed.bytes()
    }
}

impl Renumbering {
    pub fn next_number(&self) -> usize {
        self.first as usize + self.renamed.len()
    }

    /// The numbered variable for an unbound one of either kind.
    #[inline(always)]
    pub(super) fn rename(&mut self, store: &mut Store, variable: Banked) -> Result<NodeId> {
        let Node { symbol, kind, .. } = store[variable.node];
        let bank = variable.bank & !Banked::RIGID;
        if let Some(known) = self.renamed.get(symbol, bank) {
            return Ok(known.node);
        }
        let number = self.next_number();
        limits::check("the number of a variable", number, u32::MAX as usize - 1)?;
        let numbered = match kind {
            Kind::Variable => store.numbered_variable(number as u32)?,
            _ => store.numbered_leaf(number as u32, Role::ContextVariable)?,
        };
        self.renamed.bind(store, symbol, bank, numbered.into())?;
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
        for variable in super::unbound_variables(store, bindings, roots)? {
            self.rename(store, variable)?;
        }
        Ok(())
    }
}
