//! Joining contexts so that they stay in shape: balanced, with runs as powers, and with `C[D[A]]`
//! as `(CD)[A]`. The library builds its results here. [`Store::plug`] makes just the rule asked for.
//!
//! A run is found at a seam if its period has at most [`LONGEST_PERIOD`] layers, or is one rule on
//! both sides. A join takes time and rules for the depth of its operands at most.

use super::balance::{balanced, compose};
use super::runs::{Direction, LONGEST_PERIOD, REACH, join_in_run, rest_of_run};
use crate::bank::{Kind, NodeId, Store};
use crate::base::{Number, Result, only, reduce_pairwise};
use crate::facts::shape;

/// So many applications between two contexts become layers of one.
const LONGEST_GAP: usize = 16;

/// `outer[inner]` for a context, and a term or a context.
pub(crate) fn join(store: &mut Store, outer: NodeId, inner: NodeId) -> Result<NodeId> {
    if outer == NodeId::HOLE || inner == NodeId::HOLE {
        return store.plug(outer, inner);
    }
    store.scoped(|store| match store[inner].is_term() {
        true => fill(store, outer, inner),
        false => join_contexts(store, outer, inner),
    })
}

/// [`join`] for many contexts, outermost first. The slice serves as scratch.
pub(crate) fn join_all(store: &mut Store, contexts: &mut [NodeId]) -> Result<NodeId> {
    let count = compact(store, contexts)?;
    let whole = reduce_pairwise(&mut contexts[..count], |outer, inner| {
        join(store, outer, inner)
    })?;
    balanced(store, whole)
}

/// [`join_all`] for the pieces of a cut, whose seams are not new and need no look.
pub(crate) fn assemble(store: &mut Store, contexts: &mut [NodeId]) -> Result<NodeId> {
    let count = compact(store, contexts)?;
    compose(store, &contexts[..count])
}

/// `context` repeated, with a power of a power as one.
pub(crate) fn repeat(store: &mut Store, context: NodeId, times: &Number) -> Result<NodeId> {
    let (base, copies) = as_power(store, context);
    store.power(base, &copies.times(times, &store.budget)?)
}

/// A composition or a power as two contexts, the outer one first. Halving a power again and again
/// meets two new exponents per bit.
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
    Ok((
        store.power(node.outer(), &outer)?,
        store.power(node.outer(), &inner)?,
    ))
}

/// The base of a power, and any other context itself.
#[inline]
pub(crate) fn base_of(store: &Store, context: NodeId) -> NodeId {
    match store[context].kind {
        Kind::Power => store[context].outer(),
        _ => context,
    }
}

#[inline]
fn as_power(store: &Store, context: NodeId) -> (NodeId, Number) {
    match store[context].kind {
        Kind::Power => (store[context].outer(), store.exponent(context)),
        _ => (context, Number::ONE),
    }
}

/// One power for contexts that all have the same base.
fn sum_of_powers(store: &mut Store, contexts: &[NodeId]) -> Result<NodeId> {
    let mut copies = Number::ZERO;
    for &context in contexts {
        copies.increase(as_power(store, context).1, &store.budget)?;
    }
    store.power(base_of(store, contexts[0]), &copies)
}

/// Drops holes and merges neighbours of one base, at the front of the slice. Says how many remain.
fn compact(store: &mut Store, contexts: &mut [NodeId]) -> Result<usize> {
    store.budget.steps(contexts.len())?;
    let mut length = 0;
    for index in 0..contexts.len() {
        contexts[length] = contexts[index];
        length += usize::from(contexts[index] != NodeId::HOLE);
    }
    let (mut count, mut start) = (0, 0);
    while start < length {
        let has_base = |&&other: &&NodeId| base_of(store, other) == base_of(store, contexts[start]);
        let end = start + contexts[start..length].iter().take_while(has_base).count();
        contexts[count] = match &contexts[start..end] {
            [single] => *single,
            several => sum_of_powers(store, several)?,
        };
        (count, start) = (count + 1, end);
    }
    Ok(count)
}

pub(super) fn merge_equal_neighbours(store: &mut Store, contexts: &mut Vec<NodeId>) -> Result<()> {
    compact(store, contexts).map(|count| contexts.truncate(count))
}

fn join_contexts(store: &mut Store, outer: NodeId, inner: NodeId) -> Result<NodeId> {
    let base = base_of(store, outer);
    if store[base].has_symbol() && base == base_of(store, inner) {
        return sum_of_powers(store, &[outer, inner]);
    }
    let (outer, inner) = (balanced(store, outer)?, balanced(store, inner)?);
    if let Some(joined) = join_in_run(store, outer, inner)? {
        return Ok(joined);
    }
    if let Some(joined) = join_at_common_base(store, outer, inner)? {
        return Ok(joined);
    }
    let whole = store.plug(outer, inner)?;
    balanced(store, whole)
}

/// `A C^m` and `C^n B` as `A C^(m+n) B`, where `C` is a long period or `A` and `B` are empty.
fn join_at_common_base(store: &mut Store, outer: NodeId, inner: NodeId) -> Result<Option<NodeId>> {
    let (mut ends, mut passed) = ([outer, inner], [Vec::new(), Vec::new()]);
    let shortest = (LONGEST_PERIOD as f64).log2();
    while base_of(store, ends[0]) != base_of(store, ends[1]) {
        store.budget.step()?;
        let [upper, lower] = ends.map(|end| shape(store, base_of(store, end)));
        let (upper, lower) = (upper?.log_depth, lower?.log_depth);
        let side = usize::from(upper < lower);
        if upper.min(lower) < shortest || store[ends[side]].kind != Kind::Compose {
            return Ok(None);
        }
        let far;
        [far, ends[side]] = [Direction::Up, Direction::Down][side].far_and_near(store, ends[side]);
        store.budget.push(&mut passed[side], far)?;
    }
    let [mut pieces, below] = passed;
    store.budget.extend(&mut pieces, ends)?;
    store.budget.extend(&mut pieces, below.into_iter().rev())?;
    assemble(store, &mut pieces).map(Some)
}

/// `context[term]`, where the context takes in those at the top of the term.
fn fill(store: &mut Store, mut context: NodeId, mut term: NodeId) -> Result<NodeId> {
    let mut pieces = Vec::new();
    while pieces.len() < REACH && leads_to_context(store, term) {
        let piece;
        (piece, term) = match store[term].kind {
            Kind::Plug => (store[term].outer(), store[term].inner()),
            _ => {
                let child = only_compressed_child(store, term).expect("it leads to a context");
                (store.layer_at(term, child)?, store.children(term)[child])
            }
        };
        store.budget.push(&mut pieces, piece)?;
    }
    if !pieces.is_empty() {
        let below = join_all(store, &mut pieces)?;
        context = join_contexts(store, context, below)?;
    }
    if let Some((run, rest)) = rest_of_run(store, context, term)? {
        (context, term) = (join_contexts(store, context, run)?, rest);
    }
    store.plug(context, term)
}

fn only_compressed_child(store: &Store, application: NodeId) -> Option<usize> {
    let children = store.children(application);
    only((0..children.len()).filter(|&at| !store[children[at]].is_plain()))
}

/// Whether `term` is a plug, or a few applications with one below them.
fn leads_to_context(store: &Store, mut term: NodeId) -> bool {
    for _ in 0..LONGEST_GAP {
        if store[term].kind == Kind::Plug || store[term].is_plain() {
            break;
        }
        match only_compressed_child(store, term) {
            Some(child) => term = store.children(term)[child],
            None => break,
        }
    }
    store[term].kind == Kind::Plug
}
