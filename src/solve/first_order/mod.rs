//! Unification and matching (the paper's sections 6 and 7), in three tiers.
//!
//! 1. [`small`]: Robinson's loop, for as long as the terms are small.
//! 2. [`dags`]: union-find over nodes, near-linear. It opens contexts by [`layers`].
//! 3. [`words`]: preorder words, for the huge, differently cut contexts that tier 2 leaves open.
//!
//! Matching is unification with the right sides in rigid banks.

mod allowance;
mod cycles;
mod dags;
mod layers;
mod pending;
mod periods;
mod small;
#[cfg(test)]
mod tests;
mod tuning;
mod words;

use pending::Packed;
pub(crate) use pending::{Pair, Stacks};
use tuning::Tuning;

use crate::base::{Error, Result};
use crate::store::{Banked, Store};
use crate::substitution::Bindings;

/// Tier 1 gets new fuel for each equation and never looks at the clock, so it takes only this many.
const FEW_EQUATIONS: usize = 32;

/// Tier 1 alone: `None`, with the bindings as they were, if it cannot tell.
#[inline(always)]
pub(crate) fn solve_small(
    store: &Store,
    bindings: &mut Bindings,
    stacks: &mut Stacks,
    pairs: &[Pair],
) -> Option<bool> {
    if pairs.len() > FEW_EQUATIONS {
        return None;
    }
    let mark = bindings.len();
    for &pair in pairs {
        let answer = match bindings.is_match {
            true => match_small(store, bindings, stacks, pair),
            false => unify_small(store, bindings, stacks, pair),
        };
        if answer != Some(true) {
            bindings.undo(mark);
            return answer;
        }
    }
    Some(true)
}

/// [`solve_small`] for one equation of a match. Most that fail do so without a call.
#[inline(always)]
pub(crate) fn match_small(
    store: &Store,
    bindings: &mut Bindings,
    stacks: &mut Stacks,
    (pattern, target): Pair,
) -> Option<bool> {
    if store.thresholds::<Tuning>().first_tier > 1 || pattern.is_rigid() {
        return None;
    }
    if !small::may_match(&store[pattern.node], &store[target.node]) {
        return Some(false);
    }
    let (left, right) = (Packed::new(pattern), Packed::new(target));
    attempt(store, bindings, stacks, left, right, small::match_pair)
}

/// [`solve_small`] for one equation of a unifier.
#[inline(always)]
pub(crate) fn unify_small(
    store: &Store,
    bindings: &mut Bindings,
    stacks: &mut Stacks,
    (left, right): Pair,
) -> Option<bool> {
    if store.thresholds::<Tuning>().first_tier > 1 {
        return None;
    }
    let (left, right) = (Packed::new(left), Packed::new(right));
    attempt(store, bindings, stacks, left, right, small::unify_pair)
}

/// Runs a loop of tier 1 and undoes its failure. Out of line, the loop has the registers to itself.
#[inline(never)]
fn attempt(
    store: &Store,
    bindings: &mut Bindings,
    stacks: &mut Stacks,
    left: Packed,
    right: Packed,
    solve: impl FnOnce(&Store, &mut Bindings, &mut Stacks, Pair, usize) -> Option<bool>,
) -> Option<bool> {
    let (mark, fuel) = (bindings.len(), store.budget.at_most(small::STEPS) as usize);
    let answer = solve(store, bindings, stacks, (left.get(), right.get()), fuel);
    if answer != Some(true) {
        bindings.undo(mark);
    }
    answer
}

/// Tiers 2 and 3. Extends `bindings` to a solution, or leaves them as they were.
pub(crate) fn solve_large(
    store: &mut Store,
    bindings: &mut Bindings,
    pairs: &[Pair],
) -> Result<bool> {
    let mark = bindings.len();
    let answer = store.scoped(|store| {
        if store.thresholds::<Tuning>().first_tier > 2 {
            return words::solve(store, bindings, pairs, mark);
        }
        match dags::solve(store, bindings, pairs)? {
            None => Ok(false),
            Some(open) if open.is_empty() => cycles::are_absent(store, bindings, mark),
            Some(open) => words::solve(store, bindings, &open, mark),
        }
    });
    if answer != Ok(true) {
        bindings.undo(mark);
    }
    answer
}

/// Extends the match `bindings` so that each left side becomes its right side, which is in a
/// rigid bank. Otherwise they stay as they were.
pub(crate) fn match_all(
    store: &mut Store,
    bindings: &mut Bindings,
    pairs: &[Pair],
) -> Result<bool> {
    let is_bindable = |at: Banked| store[at.node].has_context_variable() && !at.is_rigid();
    if pairs.iter().any(|pair| is_bindable(pair.0)) {
        return Err(Error::NotFirstOrder);
    }
    store.budget.steps(pairs.len())?;
    bindings.is_match = true;
    match solve_small(store, bindings, &mut Stacks::default(), pairs) {
        Some(answer) => Ok(answer),
        None => solve_large(store, bindings, pairs),
    }
}
