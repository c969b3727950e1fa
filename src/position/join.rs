//! Joining contexts so that they stay in shape: balanced, with runs as powers, and with `C[D[A]]`
//! as `(CD)[A]`. The library builds its results here. [`Store::plug`] makes just the rule asked for.
//!
//! A run is found at a seam if its period has at most [`LONGEST_PERIOD`] layers, or is one rule on
//! both sides. A join takes time and rules for the depth of its operands at most.

use super::balance::{assemble, balanced};
use super::powers::{base_of, compact, compose_runs};
use super::runs::{Direction, LONGEST_PERIOD, REACH, join_in_run, rest_of_run};
use crate::base::{Result, only, reduce_pairwise};
use crate::facts::shape;
use crate::store::{Kind, NodeId, Store};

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

fn join_contexts(store: &mut Store, outer: NodeId, inner: NodeId) -> Result<NodeId> {
    let base = base_of(store, outer);
    if store[base].has_symbol() && base == base_of(store, inner) {
        return compose_runs(store, outer, inner);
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
