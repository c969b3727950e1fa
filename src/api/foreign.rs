//! What the C ABI needs beyond the public API, because it writes results into its caller's memory.

use super::{Grammar, Term};
use crate::base::Result;
use crate::facts;
use crate::store::Node;

impl Grammar {
    /// [`Grammar::variables`] without an allocation, for a small term.
    #[inline]
    pub(crate) fn few_variables(&self, term: Term) -> Option<impl ExactSizeIterator<Item = Term>> {
        let id = self
            .live_node(term.0, Node::is_term)
            .filter(|_| !self.store.budget.is_interrupted())?;
        Some(facts::small_variables(&self.store, id)?.map(|id| self.term_handle(id)))
    }

    /// Forgets the rules that `work` made if it fails late, while handing its results over.
    /// No object that survives the failure may hold one of them.
    pub(crate) fn atomically<E>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<(), E>,
    ) -> Result<(), E> {
        let checkpoint = self.store.checkpoint();
        work(self).inspect_err(|_| self.rollback(checkpoint))
    }
}
