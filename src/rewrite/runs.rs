//! Building values so that runs stay powers, in constant time and without rebalancing.
//!
//! A number in unary then has few forms, so what is remembered about it is found again. A step
//! cannot afford [`crate::position::join`], which reads the layers at its seam; whole chains get
//! that when they are [packed](super::pack).

use crate::base::{Number, Result};
use crate::position::{base_of, compose_runs, run_length};
use crate::store::{Kind, NodeId, Store, SymbolId};

/// The most plain layers that [`put`] takes into a run. The bound keeps a step at constant time.
const FEW_LAYERS: u64 = 64;

/// How often `context` repeats `layer`, if it has nothing else.
pub(super) fn copies(store: &Store, layer: NodeId, context: NodeId) -> Option<Number> {
    (context == NodeId::HOLE || base_of(store, context) == layer)
        .then(|| run_length(store, context))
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
    let run = compose_runs(store, layer, context)?;
    store.plug(run, filler).map(Some)
}

/// `context[filler]`, with a run at the seam as one power.
pub(super) fn put(store: &mut Store, mut context: NodeId, mut filler: NodeId) -> Result<NodeId> {
    match store[context].kind {
        Kind::Hole => return Ok(filler),
        Kind::Layer => {
            if store.is_unary(context)
                && let Some(run) = lengthen(store, store[context].symbol, &[filler])?
            {
                return Ok(run);
            }
            return store.fill_layer(context, filler);
        }
        _ => {}
    }
    let repeated = base_of(store, context);
    if is_unary_layer(store, repeated) {
        let (count, rest) = plain_run(store, store[repeated].symbol, filler);
        let more = store.power(repeated, &count.into())?;
        (context, filler) = (compose_runs(store, context, more)?, rest);
    }
    let node = store[filler];
    if node.kind == Kind::Plug && base_of(store, node.outer()) == repeated {
        (context, filler) = (compose_runs(store, context, node.outer())?, node.inner());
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
