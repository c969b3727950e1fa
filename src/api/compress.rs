//! Compressing terms, and measuring how small their rules are.

use super::{Expr, Grammar, Term};
use crate::base::Result;
use crate::compress::{compress, edges};

impl Grammar {
    /// An equal term in which repeated contexts are shared, found by digram replacement.
    ///
    /// The time is linear in the term's rules: a dag is not unfolded, and the term may already hold
    /// contexts. The result has fewer [`Grammar::edges`], or is `term` itself. The old rules stay
    /// until [`Grammar::collect`].
    pub fn compress(&mut self, term: Term) -> Result<Term> {
        let term = self.term_id(term)?;
        let smaller = self.call(|grammar| compress(&mut grammar.store, &[term], &mut |_| {}))?;
        Ok(self.term_handle(smaller[0]))
    }

    /// [`Grammar::compress`] for terms and contexts that are to share their rules.
    ///
    /// `progress` is told now and then how much of the work is done, from 0 to 1.
    pub fn compress_all(
        &mut self,
        exprs: &[Expr],
        mut progress: impl FnMut(f64),
    ) -> Result<Vec<Expr>> {
        // The work may start again after the memory limit, but its progress never goes back.
        let mut most = 0.0;
        let mut progress = |done: f64| {
            most = done.max(most);
            progress(most);
        };
        self.call(|grammar| {
            let roots = grammar.expr_ids(exprs)?;
            let smaller = compress(&mut grammar.store, &roots, &mut progress)?;
            let handles = smaller.iter().map(|&id| grammar.expr_handle(id));
            grammar.store.budget.collect(handles)
        })
    }

    /// The size of the rules of `exprs` together: their arguments as they are printed, holes
    /// included and the constant `nil` not. `f(a, g(b))` has three, and `s^9(a)` one.
    pub fn edges(&self, exprs: &[Expr]) -> Result<u64> {
        self.read(|store| edges(store, &self.expr_ids(exprs)?))
    }
}
