//! Composing contexts so that their rules stay shallow.
//!
//! Invariant: a result with a hole at depth n has at most about 2·log₂ n + [`SLACK`] levels of
//! compositions. A context with more is *worn*. Rules are reshaped only when a result would be
//! worn, so a cut of a balanced context makes one rule per piece.
//!
//! Pieces of h₁, h₂, .. levels are composed in at most log₂ Σ 2^hᵢ + 2 levels. That is within the
//! bound if none is worn and none has more than a quarter of the layers, so those are opened first.

use crate::bank::{Kind, NodeId, NodeMap, Postorder, Shape, Store};
use crate::base::Result;
use crate::facts::{log2_of_sum, shape};

const SLACK: f64 = 8.0;
const SLOW_LEVELS: u32 = 256;

fn is_worn(shape: Shape) -> bool {
    f64::from(shape.levels) > 2.0 * shape.log_depth + SLACK
}

/// `context`, or an equal one if it is worn.
#[inline]
pub(super) fn balanced(store: &mut Store, context: NodeId) -> Result<NodeId> {
    if context == NodeId::HOLE || !is_worn(shape(store, context)?) {
        return Ok(context);
    }
    // A caller's long chain may be asked for again and again.
    if let Some(known) = store.remembered.borrow().rebalanced(context) {
        return Ok(known);
    }
    let result = store.scoped(|store| reshape(store, &[context]))?;
    if store.age_rank(result) > store.age_rank(context) {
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

/// Composes `pieces`, outermost first. None is the hole.
pub(super) fn compose(store: &mut Store, pieces: &[NodeId]) -> Result<NodeId> {
    match *pieces {
        [] => Ok(NodeId::HOLE),
        [only] => balanced(store, only),
        _ => store.scoped(|store| {
            let mut ranked = with_levels(store, pieces)?;
            let mut rehearsal = store.budget.collect(ranked.iter().copied())?;
            let (_, levels) = merge_lowest_first(&mut rehearsal, |outer, _| Ok(outer))?;
            let log_depth = log_depth(store, pieces)?;
            if is_worn(Shape { levels, log_depth }) {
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

/// Merges neighbours into a tree of the fewest levels. The slice is not empty, and serves as the
/// stack of what waits for a partner as tall as itself.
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

/// [`compose`] after opening the pieces. A worn rule that is shared is reshaped once, by itself.
fn reshape(store: &mut Store, pieces: &[NodeId]) -> Result<NodeId> {
    // A heavy rule that is not worn may hide one that is.
    let pieces = &open(store, &NodeMap::default(), pieces, |_| false)?;
    let (order, uses) = worn_rules(store, pieces)?;
    let mut images = NodeMap::default();
    for (&id, uses) in order.nodes.iter().zip(uses) {
        let image = if store[id].kind == Kind::Power {
            let base = images.get(store[id].outer());
            super::repeat(store, base, &store.exponent(id))?
        } else if uses > 1 {
            store.scoped(|store| compose_opened(store, &order, &images, &[id]))?
        } else {
            continue;
        };
        images.set(store, id, image)?;
    }
    compose_opened(store, &order, &images, pieces)
}

/// The worn rules that `pieces` reach through worn ones, and their uses. A power's base has many.
fn worn_rules(store: &Store, pieces: &[NodeId]) -> Result<(Postorder, Vec<u8>)> {
    let mut order = Postorder::default();
    for &piece in pieces {
        shape(store, piece)?;
        let shapes = &store.remembered.borrow().shapes;
        order.extend_by_id(store, piece, |id| {
            shapes.get(id).copied().is_some_and(is_worn)
        })?;
    }
    let mut uses = store.budget.filled(order.nodes.len(), 0u8)?;
    let mut count = |ids: &[NodeId], weight| {
        for place in ids.iter().filter_map(|&id| order.place(id)) {
            uses[place] = uses[place].saturating_add(weight);
        }
    };
    count(pieces, 1);
    for &id in &order.nodes {
        count(
            store.children(id),
            1 + u8::from(store[id].kind == Kind::Power),
        );
    }
    Ok((order, uses))
}

fn compose_opened(
    store: &mut Store,
    worn: &Postorder,
    images: &NodeMap<NodeId>,
    pieces: &[NodeId],
) -> Result<NodeId> {
    let is_due = |id| worn.place(id).is_some() && images.get(id) == NodeId::HOLE;
    let mut opened = open(store, images, pieces, is_due)?;
    super::join::merge_equal_neighbours(store, &mut opened)?;
    let mut ranked = with_levels(store, &opened)?;
    Ok(merge_lowest_first(&mut ranked, |outer, inner| store.plug(outer, inner))?.0)
}

/// `pieces` with each rule replaced by its image, and with the compositions taken apart that are
/// due or have more than a quarter of the layers.
fn open(
    store: &Store,
    images: &NodeMap<NodeId>,
    pieces: &[NodeId],
    is_due: impl Fn(NodeId) -> bool,
) -> Result<Vec<NodeId>> {
    let (budget, quarter) = (&store.budget, log_depth(store, pieces)? - 2.0);
    let (mut rest, mut opened) = (budget.collect(pieces.iter().rev().copied())?, Vec::new());
    while let Some(id) = rest.pop() {
        budget.step()?;
        let image = images.get(id);
        let id = if image == NodeId::HOLE { id } else { image };
        let node = &store[id];
        if node.kind == Kind::Compose && (is_due(id) || shape(store, id)?.log_depth > quarter) {
            budget.extend(&mut rest, [node.inner(), node.outer()])?;
        } else {
            budget.push(&mut opened, id)?;
        }
    }
    Ok(opened)
}
