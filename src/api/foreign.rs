//! What the C ABI needs beyond the public API, because it writes results into its caller's memory.

use super::{Expr, Grammar, Head, Term};
use crate::bank::Node;
use crate::base::Result;
use crate::facts;

impl Grammar {
    /// [`Grammar::root`] without an allocation, for a term whose rule shows its root.
    #[inline]
    pub(crate) fn shallow_root(
        &self,
        term: Term,
    ) -> Result<Option<(Head, impl ExactSizeIterator<Item = Term>)>> {
        let node = &self.store[self.term_id(term)?];
        Ok(node.has_symbol().then(|| {
            let arguments = self.store.children_of(node).iter();
            let arguments = arguments.map(|&id| self.term_handle(id));
            (self.head_handle(node.symbol), arguments)
        }))
    }

    /// [`Grammar::variables`] without an allocation, for a small term.
    #[inline]
    pub(crate) fn few_variables(&self, term: Term) -> Option<impl ExactSizeIterator<Item = Term>> {
        let id = self
            .live_node(term.0, Node::is_term)
            .filter(|_| !self.store.budget.is_interrupted())?;
        Some(facts::small_variables(&self.store, id)?.map(|id| self.term_handle(id)))
    }

    /// The part of [`Grammar::info`] that needs no big numbers.
    pub(crate) fn rules_and_depth(&self, expr: Expr) -> Result<(usize, usize)> {
        let id = self.expr_id(expr)?;
        self.read(|store| facts::rules_and_depth(store, id))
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
