//! Taking the top layer off a term or a context.
//!
//! Each way goes down the outer parts of the rules to the first symbol, and costs that depth. They
//! differ in where they keep the parts that they pass, which fill the layer's hole:
//!
//! - [`LayerStack`] keeps them on a stack, for one pass down a hole path. It skips copies of a
//!   power by the billion, and makes no rule.
//! - [`LayerList`] keeps them in a persistent list, so that many positions of one term can be read
//!   in any order. It makes no rule either.
//! - The functions here make rules of them, for callers that need the subterm as a node at once.

mod list;
mod stack;

pub(crate) use list::{LayerList, ListArena};
pub(crate) use stack::LayerStack;

use crate::base::Result;
use crate::store::{Kind, NodeId, Store, SymbolId};

/// Moves all of `rule` but its outer part into `filler`. The rule writes no symbol itself.
#[inline(always)]
fn peel(store: &mut Store, rule: NodeId, filler: NodeId) -> Result<(NodeId, NodeId)> {
    store.budget.step()?;
    let node = store[rule];
    let mut rest = node.inner();
    if node.kind == Kind::Power {
        let copies = store.exponent(rule).minus(1, &store.budget)?;
        rest = store.power(node.outer(), &copies)?;
    }
    Ok((node.outer(), store.plug(rest, filler)?))
}

/// The term `C[T]`, where `C` is a composition or a power, as `C1[C2[T]]` with `C1` its outer part.
pub(crate) fn outermost_apart(store: &mut Store, term: NodeId) -> Result<NodeId> {
    let (outer, below) = peel(store, store[term].outer(), store[term].inner())?;
    store.plug(outer, below)
}

/// The rule with the first symbol of `rule[filler]`, what fills its hole, and how deep it lay.
#[inline(always)]
pub(crate) fn top_layer(
    store: &mut Store,
    mut rule: NodeId,
    mut filler: NodeId,
) -> Result<(NodeId, NodeId, usize)> {
    let mut depth = 0;
    while !store[rule].has_symbol() {
        (rule, filler) = peel(store, rule, filler)?;
        depth += 1;
    }
    Ok((rule, filler, depth))
}

/// The root symbol of a term or a context other than the hole.
#[inline]
pub(crate) fn root_symbol(store: &Store, rule: NodeId) -> Result<SymbolId> {
    let mut node = &store[rule];
    while !node.has_symbol() {
        store.budget.step()?;
        node = &store[node.outer()];
    }
    Ok(node.symbol)
}

/// The root symbol of a term and its arguments, whatever the term's rule.
pub(crate) fn unfold(store: &mut Store, term: NodeId) -> Result<(SymbolId, Vec<NodeId>)> {
    let (rule, filler, _) = top_layer(store, term, NodeId::HOLE)?;
    Ok((store[rule].symbol, store.arguments_with(rule, filler)?))
}

/// A first-order term as an equal one that is no plug.
pub(crate) fn opened(store: &mut Store, term: NodeId) -> Result<NodeId> {
    match top_layer(store, term, NodeId::HOLE)? {
        (_, NodeId::HOLE, _) => Ok(term),
        (layer, filler, _) => store.fill_layer(layer, filler),
    }
}
