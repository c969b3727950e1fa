//! First-order solving as the index and subsumption use it.

use crate::base::Result;
use crate::solve::{self, Pair, Stacks};
use crate::store::Store;
use crate::substitution::Bindings;

/// Unifies or matches, as its bindings say.
pub(crate) struct Solver<'a> {
    pub bindings: &'a mut Bindings,
    pub stacks: &'a mut Stacks,
}

/// The steps that a call of the solver for small terms counts as.
pub(super) const STEPS_PER_EQUATION: usize = 4;

impl Solver<'_> {
    /// Extends the bindings to a solution, or leaves them as they were.
    #[inline(always)]
    pub(super) fn solve(&mut self, store: &mut Store, pairs: &[Pair]) -> Result<bool> {
        store.budget.steps(STEPS_PER_EQUATION)?;
        match solve::solve_small(store, self.bindings, self.stacks, pairs) {
            Some(answer) => Ok(answer),
            None => solve::solve_large(store, self.bindings, pairs),
        }
    }

    /// Whether there is a solution. The bindings stay as they were.
    #[inline(always)]
    pub(super) fn holds(&mut self, store: &mut Store, pairs: &[Pair]) -> Result<bool> {
        let mark = self.bindings.len();
        let holds = self.solve(store, pairs);
        self.bindings.undo(mark);
        holds
    }
}
