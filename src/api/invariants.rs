//! Checking all that a grammar has cached or remembered, for the model-based tester.
//!
//! Everything is computed anew in a copy of the store that remembers nothing. So a check changes
//! nothing, and cannot repair a stale entry before a later call meets it.

use super::Grammar;
use crate::base::Result;
use crate::{compare, facts};

impl Grammar {
    /// Panics if an invariant is broken. It takes the time of all the work that is remembered.
    #[allow(dead_code, reason = "only the C ABI calls it")]
    pub(crate) fn check_invariants(&self) -> Result<()> {
        let (store, objects) = (&self.store, &self.objects);
        let copy = &mut store.copy_without_facts();
        // Under a stale normal form, rewriting anew need not end.
        copy.budget.memory_limit = Some(1 << 30);
        store.check(copy)?;
        facts::check(store, copy)?;
        compare::check_equalities(store, copy)?;
        for order in objects.orders.states() {
            order.check(store, copy)?;
        }
        for index in objects.indexes.indexes.states() {
            index.check(copy)?;
        }
        for state in objects.systems.states.states() {
            let order = (state.order.as_ref()).map(|lease| objects.orders.get(store, lease));
            state.system.check(store, copy, order.transpose()?)?;
        }
        Ok(())
    }
}
