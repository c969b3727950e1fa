//! Joining contexts so that they stay in shape.

use crate::bank::{Kind, NodeId, Store};
use crate::base::{Number, Result};

/// `outer[inner]` for a context and a term or context: balanced, with runs as powers, and with
/// `C[D[A]]` as `(CD)[A]`. [`Store::plug`] makes exactly the rule that it is asked for.
pub(crate) fn join(store: &mut Store, outer: NodeId, inner: NodeId) -> Result<NodeId> {
    let node = store[inner];
    if node.kind == Kind::Plug {
        let both = store.plug(outer, node.outer())?;
        return store.plug(both, node.inner());
    }
    store.plug(outer, inner)
}

/// [`join`] for many contexts, outermost first. The slice serves as scratch.
pub(crate) fn join_all(store: &mut Store, contexts: &mut [NodeId]) -> Result<NodeId> {
    store.compose_all(contexts)
}

/// `context` repeated, with a power of a power as one.
pub(crate) fn repeat(store: &mut Store, context: NodeId, times: &Number) -> Result<NodeId> {
    if store[context].kind != Kind::Power {
        return store.power(context, times);
    }
    let times = times.times(store.exponent(context), &store.budget)?;
    store.power(store[context].outer(), &times)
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
