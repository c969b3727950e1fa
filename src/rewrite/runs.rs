//! Building values so that runs stay powers, in constant time and without rebalancing.
//!
//! A number in unary then has few forms, so what is remembered about it is found again. A step cannot
//! afford [`crate::position::join`], which reads the layers at its seam; whole chains get that when they
//! are [packed](super::pack).

use crate::bank::{Kind, Node, NodeId, Store, SymbolId};
use crate::base::{Number, Result, reduce_pairwise};
use crate::position::base_of;

/// The plain layers that are taken into a run in passing.
const FEW_LAYERS: u64 = 64;

/// How often a context repeats its base.
pub(super) fn length(store: &Store, context: NodeId) -> Number {
    match store[context].kind {
        Kind::Hole => Number::ZERO,
        Kind::Power => store.exponent(context),
        _ => Number::ONE,
    }
}

/// How often `context` repeats `layer`, if it has nothing else.
pub(super) fn copies(store: &Store, layer: NodeId, context: NodeId) -> Option<Number> {
    (context == NodeId::HOLE || base_of(store, context) == layer).then(|| length(store, context))
}

pub(super) fn compose(store: &mut Store, outer: NodeId, inner: NodeId) -> Result<NodeId> {
    let shared = base_of(store, outer);
    if shared != base_of(store, inner) {
        return store.plug(outer, inner);
    }
    let sum = length(store, outer).plus(length(store, inner), &store.budget)?;
    store.power(shared, &sum)
}

/// [`compose`] for many contexts, outermost first. The slice serves as scratch.
pub(super) fn compose_all(store: &mut Store, contexts: &mut [NodeId]) -> Result<NodeId> {
    reduce_pairwise(contexts, |outer, inner| compose(store, outer, inner))
}

/// Makes a rule from the children of `id`, with `new` at `place`.
fn vary(
    store: &mut Store,
    id: NodeId,
    (place, new): (usize, NodeId),
    make: impl FnOnce(&mut Store, SymbolId, &[NodeId]) -> Result<NodeId>,
) -> Result<NodeId> {
    let node = store[id];
    let count = store.children(id).len();
    if count <= Node::INLINE {
        let mut children = *node.inline_children();
        children[place] = new;
        return make(store, node.symbol, &children[..count]);
    }
    store.scoped(|store| {
        let mut children = store.arguments_with(id, NodeId::HOLE)?;
        children[place] = new;
        make(store, node.symbol, &children)
    })
}

/// An application with the hole for one argument.
pub(super) fn layer_of(store: &mut Store, term: NodeId, place: usize) -> Result<NodeId> {
    vary(store, term, (place, NodeId::HOLE), Store::layer)
}

/// An application with `new` for one argument.
pub(super) fn with_argument(
    store: &mut Store,
    term: NodeId,
    place: usize,
    new: NodeId,
) -> Result<NodeId> {
    vary(store, term, (place, new), Store::application)
}

/// `layer[filler]` as an application.
pub(super) fn fill(store: &mut Store, layer: NodeId, filler: NodeId) -> Result<NodeId> {
    with_argument(store, layer, store.hole_position(layer), filler)
}

/// `symbol(arguments)` as a longer run, if it continues one.
#[inline(always)]
pub(super) fn lengthen(
    store: &mut Store,
    symbol: SymbolId,
    arguments: &[NodeId],
) -> Result<Option<NodeId>> {
    let [below] = *arguments else {
        return Ok(None);
    };
    if store[below].kind != Kind::Plug {
        return Ok(None);
    }
    let (context, filler) = (store[below].outer(), store[below].inner());
    let layer = base_of(store, context);
    if (store[layer].kind, store[layer].symbol) != (Kind::Layer, symbol) {
        return Ok(None);
    }
    let run = compose(store, layer, context)?;
    store.plug(run, filler).map(Some)
}

fn construct(store: &mut Store, symbol: SymbolId, arguments: &[NodeId]) -> Result<NodeId> {
    lengthen(store, symbol, arguments)?.map_or_else(|| store.application(symbol, arguments), Ok)
}

/// `context[filler]`, with a run at the seam as one power.
pub(super) fn put(store: &mut Store, mut context: NodeId, mut filler: NodeId) -> Result<NodeId> {
    match store[context].kind {
        Kind::Hole => return Ok(filler),
        Kind::Layer => {
            let hole = store.hole_position(context);
            return vary(store, context, (hole, filler), construct);
        }
        _ => {}
    }
    let repeated = base_of(store, context);
    if is_unary_layer(store, repeated) {
        let (count, rest) = plain_run(store, store[repeated].symbol, filler);
        let more = store.power(repeated, &count.into())?;
        (context, filler) = (compose(store, context, more)?, rest);
    }
    let node = store[filler];
    if node.kind == Kind::Plug && base_of(store, node.outer()) == repeated {
        (context, filler) = (compose(store, context, node.outer())?, node.inner());
    }
    store.plug(context, filler)
}

pub(super) fn is_unary_layer(store: &Store, context: NodeId) -> bool {
    store[context].kind == Kind::Layer && store.is_unary(context)
}

/// Passes a few applications of a unary symbol.
fn plain_run(store: &Store, symbol: SymbolId, mut term: NodeId) -> (u64, NodeId) {
    let mut count = 0;
    while count < FEW_LAYERS
        && (store[term].kind, store[term].symbol) == (Kind::Application, symbol)
    {
        (count, term) = (count + 1, store.children(term)[0]);
    }
    (count, term)
}
