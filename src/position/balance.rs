//! Composing contexts so that their rules stay shallow.
//!
//! Invariant: a result with a hole at depth n has at most about 2·log₂ n + [`SLACK`] levels of
//! compositions. A context with more is *unbalanced*. Rules are reshaped only when a result would
//! be unbalanced, so a cut of a balanced context makes one rule per piece.
//!
//! Pieces of h₁, h₂, .. levels can be composed in log₂ Σ 2^hᵢ + 2 levels. That is within the bound
//! if each is balanced and has at most a quarter of the layers, so reshaping first takes apart the
//! pieces that are not so. It costs the unbalanced rules, and a descent for each that is shared.

use super::powers::{compact, repeat};
use crate::base::Result;
use crate::facts::{links_to, log2_of_sum, shape};
use crate::store::{Balance, Kind, NodeId, NodeMap, Postorder, Sharing, Store};

/// More slack means that fewer results are reshaped, and that descents are longer.
const SLACK: f64 = 8.0;
/// A context with more levels is balanced before a cut, which pays from the second cut on.
const SLOW_LEVELS: u32 = 256;

fn is_unbalanced(shape: Balance) -> bool {
    f64::from(shape.levels) > 2.0 * shape.log_depth + SLACK
}

/// `context`, or an equal one if it is unbalanced.
#[inline]
pub(super) fn balanced(store: &mut Store, context: NodeId) -> Result<NodeId> {
    if context == NodeId::HOLE || !is_unbalanced(shape(store, context)?) {
        return Ok(context);
    }
    // A caller's long chain may be asked for again and again.
    if let Some(known) = store.remembered.borrow().rebalanced(context) {
        return Ok(known);
    }
    let result = store.scoped(|store| reshape(store, &[context]))?;
    if store.age_rank(result) > store.age_rank(context) && !links_to(store, context, result)? {
        (store.remembered.borrow_mut()).note_rebalanced(&store.budget, context, result)?;
    }
    Ok(result)
}

/// [`balanced`] for a context so deep that each descent through it would be slow.
pub(super) fn shallow(store: &mut Store, context: NodeId) -> Result<NodeId> {
    match store[context].kind == Kind::Compose && shape(store, context)?.levels > SLOW_LEVELS {
        true => balanced(store, context),
        false => Ok(context),
    }
}

/// Composes the pieces of a cut, outermost first. Their seams are not new, so unlike
/// [`join_all`](super::join_all) it looks for no run there. The slice serves as scratch.
pub(crate) fn assemble(store: &mut Store, contexts: &mut [NodeId]) -> Result<NodeId> {
    let count = compact(store, contexts)?;
    match contexts[..count] {
        [] => Ok(NodeId::HOLE),
        [only] => balanced(store, only),
        ref pieces => store.scoped(|store| {
            let mut ranked = with_levels(store, pieces)?;
            // A dry run, which makes no rule, tells how many levels the result would have.
            let mut dry_run = store.budget.collect(ranked.iter().copied())?;
            let (_, levels) = merge_lowest_first(&mut dry_run, |outer, _| Ok(outer))?;
            let log_depth = log_depth(store, pieces)?;
            if is_unbalanced(Balance { levels, log_depth }) {
                return reshape(store, pieces);
            }
            Ok(merge_lowest_first(&mut ranked, |outer, inner| store.plug(outer, inner))?.0)
        }),
    }
}

fn log_depth(store: &Store, pieces: &[NodeId]) -> Result<f64> {
    let add = |sum, &piece| Ok(log2_of_sum(sum, shape(store, piece)?.log_depth));
    pieces.iter().try_fold(f64::NEG_INFINITY, add)
}

fn with_levels(store: &Store, pieces: &[NodeId]) -> Result<Vec<(NodeId, u32)>> {
    let mut ranked = Vec::new();
    for &piece in pieces {
        store.budget.step()?;
        let levels = shape(store, piece)?.levels;
        store.budget.push(&mut ranked, (piece, levels))?;
    }
    Ok(ranked)
}

/// Merges neighbours into a tree of the fewest levels. The slice is not empty. Its front serves as
/// a stack of the trees that wait for a neighbour with as many levels.
fn merge_lowest_first(
    items: &mut [(NodeId, u32)],
    mut merge: impl FnMut(NodeId, NodeId) -> Result<NodeId>,
) -> Result<(NodeId, u32)> {
    let mut waiting = 0;
    for index in 0..=items.len() {
        let next = items.get(index).copied();
        let coming = next.map_or(u32::MAX, |(_, levels)| levels);
        while let [.., outer, inner] = &mut items[..waiting]
            && outer.1 <= inner.1.max(coming)
        {
            *outer = (merge(outer.0, inner.0)?, 1 + outer.1.max(inner.1));
            waiting -= 1;
        }
        if let Some(next) = next {
            (items[waiting], waiting) = (next, waiting + 1);
        }
    }
    Ok(items[0])
}

/// [`assemble`] after taking the pieces apart. A shared unbalanced rule is reshaped only once.
fn reshape(store: &mut Store, pieces: &[NodeId]) -> Result<NodeId> {
    // A large piece may be balanced as a whole, and yet have an unbalanced part.
    let pieces = &open(store, &NodeMap::default(), pieces, |_| false)?;
    let mut order = Postorder::default();
    for &piece in pieces {
        shape(store, piece)?;
        let shapes = &store.remembered.borrow().shapes;
        let enter = |id| shapes.get(id).copied().is_some_and(is_unbalanced);
        order.extend_by_id(store, piece, enter)?;
    }
    let (unbalanced, mut images) = (Sharing::new(store, order, pieces, 1)?, NodeMap::default());
    for &id in &unbalanced.order.nodes {
        let image = if store[id].kind == Kind::Power {
            let base = images.get(store[id].outer());
            repeat(store, base, &store.exponent(id))?
        } else if unbalanced.is_shared(id) {
            store.scoped(|store| compose_opened(store, &unbalanced.order, &images, &[id]))?
        } else {
            continue;
        };
        images.set(store, id, image)?;
    }
    compose_opened(store, &unbalanced.order, &images, pieces)
}

fn compose_opened(
    store: &mut Store,
    unbalanced: &Postorder,
    images: &NodeMap<NodeId>,
    pieces: &[NodeId],
) -> Result<NodeId> {
    let must_open = |id| unbalanced.place(id).is_some() && images.get(id) == NodeId::HOLE;
    let mut opened = open(store, images, pieces, must_open)?;
    let count = compact(store, &mut opened)?;
    let mut ranked = with_levels(store, &opened[..count])?;
    Ok(merge_lowest_first(&mut ranked, |outer, inner| store.plug(outer, inner))?.0)
}

/// `pieces` with each rule replaced by its image, if it has one. It takes apart the compositions
/// that `must_open` names, and those with more than a quarter of the layers.
fn open(
    store: &Store,
    images: &NodeMap<NodeId>,
    pieces: &[NodeId],
    must_open: impl Fn(NodeId) -> bool,
) -> Result<Vec<NodeId>> {
    let (budget, quarter) = (&store.budget, log_depth(store, pieces)? - 2.0);
    let (mut rest, mut opened) = (budget.collect(pieces.iter().rev().copied())?, Vec::new());
    while let Some(id) = rest.pop() {
        budget.step()?;
        let image = images.get(id);
        let id = if image == NodeId::HOLE { id } else { image };
        let node = &store[id];
        if node.kind == Kind::Compose && (must_open(id) || shape(store, id)?.log_depth > quarter) {
            budget.extend(&mut rest, [node.inner(), node.outer()])?;
        } else {
            budget.push(&mut opened, id)?;
        }
    }
    Ok(opened)
}
