//! The *shape* of a context: the levels of its compositions, and the logarithm of its hole depth.
//! Together they say how balanced it is.

use super::fill::fill;
use super::summary::log2_of_sum;
use crate::base::Result;
use crate::store::{Balance, Kind, NodeId, Store};

#[inline]
fn look_up(store: &Store, context: NodeId) -> Option<Balance> {
    match store[context].kind {
        Kind::Compose | Kind::Power => store.remembered.borrow().shapes.get(context).copied(),
        _ => Some(Balance {
            levels: 0,
            log_depth: 0.0,
        }),
    }
}

/// The shape of a context other than the hole.
#[inline]
pub(crate) fn shape(store: &Store, context: NodeId) -> Result<Balance> {
    if let Some(shape) = look_up(store, context) {
        return Ok(shape);
    }
    let recall = |id| look_up(store, id).expect("children come first");
    let is_known = |id| look_up(store, id).is_some();
    fill(store, context, is_known, |id| {
        let (node, mut shape) = (&store[id], recall(store[id].outer()));
        if node.kind == Kind::Power {
            shape.log_depth += store.exponent(id).log2();
        } else {
            let inner = recall(node.inner());
            shape.levels = 1 + shape.levels.max(inner.levels);
            shape.log_depth = log2_of_sum(shape.log_depth, inner.log_depth);
        }
        let table = &mut store.remembered.borrow_mut().shapes;
        table.set(&store.budget, id, shape)
    })?;
    Ok(recall(context))
}
