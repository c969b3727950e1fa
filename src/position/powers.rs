//! Arithmetic on contexts as powers of a base. None of it looks into a base or balances anything,
//! so each context costs constant time.

use crate::base::{Number, Result, reduce_pairwise};
use crate::store::{Kind, NodeId, Store};

/// The base of a power, and any other context itself.
#[inline]
pub(crate) fn base_of(store: &Store, context: NodeId) -> NodeId {
    match store[context].kind {
        Kind::Power => store[context].outer(),
        _ => context,
    }
}

/// `context` repeated, with a power of a power as one.
pub(crate) fn repeat(store: &mut Store, context: NodeId, times: &Number) -> Result<NodeId> {
    let copies = run_length(store, context).times(times, &store.budget)?;
    store.power(base_of(store, context), &copies)
}

/// A composition or a power as two contexts, the outer one first. Halving a power again and again
/// meets only two new exponents per bit, so a memo on the halves stays small.
pub(crate) fn halves(store: &mut Store, context: NodeId) -> Result<(NodeId, NodeId)> {
    let node = store[context];
    if node.kind == Kind::Compose {
        return Ok((node.outer(), node.inner()));
    }
    let exponent = store.exponent(context);
    let inner = match exponent.bit(0) {
        true => exponent.minus(1, &store.budget)?,
        false => exponent.quotient(2, &store.budget)?,
    };
    let outer = exponent.minus(&inner, &store.budget)?;
    let outer = store.power(node.outer(), &outer)?;
    Ok((outer, store.power(node.outer(), &inner)?))
}

/// Drops holes and merges neighbours of one base, at the front of the slice. Says how many remain.
pub(super) fn compact(store: &mut Store, contexts: &mut [NodeId]) -> Result<usize> {
    store.budget.steps(contexts.len())?;
    let mut length = 0;
    for index in 0..contexts.len() {
        contexts[length] = contexts[index];
        length += usize::from(contexts[index] != NodeId::HOLE);
    }
    let (mut count, mut start) = (0, 0);
    while start < length {
        let (mut run, base) = (contexts[start], base_of(store, contexts[start]));
        let has_base = |&&id: &&NodeId| base_of(store, id) == base;
        let end = start + contexts[start..length].iter().take_while(has_base).count();
        if end > start + 1 {
            let mut copies = Number::ZERO;
            for &context in &contexts[start..end] {
                copies.increase(run_length(store, context), &store.budget)?;
            }
            run = store.power(base, &copies)?;
        }
        contexts[count] = run;
        (count, start) = (count + 1, end);
    }
    Ok(count)
}

/// How often a context repeats its [`base_of`].
pub(crate) fn run_length(store: &Store, context: NodeId) -> Number {
    match store[context].kind {
        Kind::Hole => Number::ZERO,
        Kind::Power => store.exponent(context),
        _ => Number::ONE,
    }
}

/// `outer[inner]`, as one power if they have one base.
pub(crate) fn compose_runs(store: &mut Store, outer: NodeId, inner: NodeId) -> Result<NodeId> {
    let base = base_of(store, outer);
    if base != base_of(store, inner) {
        return store.plug(outer, inner);
    }
    let sum = run_length(store, outer).plus(run_length(store, inner), &store.budget)?;
    store.power(base, &sum)
}

/// [`compose_runs`] for many contexts, outermost first. The slice serves as scratch.
pub(crate) fn compose_all_runs(store: &mut Store, contexts: &mut [NodeId]) -> Result<NodeId> {
    reduce_pairwise(contexts, |outer, inner| compose_runs(store, outer, inner))
}
