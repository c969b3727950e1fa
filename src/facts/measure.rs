//! Exact numbers about a term or context, computed on demand in one pass over its rules
//! (Lemmas 2.10 and 2.11).

use crate::bank::{Kind, Node, NodeId, Store, SymbolId};
use crate::base::{Result, UBig, bytes_of_number};

/// The height of a term or context, and the depth of a context's hole.
#[derive(Default)]
pub(crate) struct Heights {
    pub height: UBig,
    pub hole_depth: UBig,
}

/// The number of symbols, a context's hole not counted.
pub(crate) fn size(store: &Store, id: NodeId) -> Result<UBig> {
    match store[id].capped_size {
        Node::HUGE => weighted_size(store, id, |_| 1),
        size => Ok(size.into()),
    }
}

/// The sum of `weight` over all occurrences of symbols and variables.
pub(crate) fn weighted_size(
    store: &Store,
    root: NodeId,
    weight: impl Fn(SymbolId) -> u64,
) -> Result<UBig> {
    store.fold(root, bytes_of_number, |id, done| {
        let node = &store[id];
        if node.kind == Kind::Power {
            return Ok(&done[node.outer()] * store.exponent(id));
        }
        let own = UBig::from(if node.has_symbol() {
            weight(node.symbol)
        } else {
            0
        });
        let children = store.children(id).iter();
        Ok(children.fold(own, |sum, &child| sum + &done[child]))
    })
}

pub(crate) fn heights(store: &Store, root: NodeId) -> Result<Heights> {
    let bytes =
        |value: &Heights| bytes_of_number(&value.height) + bytes_of_number(&value.hole_depth);
    store.fold(root, bytes, |id, done| {
        let node = &store[id];
        let (height, hole_depth) = match node.kind {
            Kind::Plug | Kind::Compose => {
                let (outer, inner) = (&done[node.outer()], &done[node.inner()]);
                let through_hole = &outer.hole_depth + &inner.height;
                let hole_depth = match node.kind {
                    Kind::Plug => UBig::ZERO,
                    _ => &outer.hole_depth + &inner.hole_depth,
                };
                (through_hole.max(outer.height.clone()), hole_depth)
            }
            Kind::Power => {
                let base = &done[node.outer()];
                let hole_depth = &base.hole_depth * store.exponent(id);
                (&hole_depth - &base.hole_depth + &base.height, hole_depth)
            }
            kind => {
                let below = store.children(id).iter().map(|&child| &done[child].height);
                let height = below.max().map_or(UBig::ZERO, |height| height + 1u8);
                let is_layer = matches!(kind, Kind::Layer | Kind::ContextVariable);
                (height, UBig::from(is_layer))
            }
        };
        Ok(Heights { height, hole_depth })
    })
}

pub(crate) fn occurs(store: &Store, symbol: SymbolId, root: NodeId) -> Result<bool> {
    let is_function = matches!(store.symbols[symbol].role, crate::bank::Role::Function(_));
    let may_hold = |node: &Node| is_function || node.variables & symbol.bit() != 0;
    let order = store.postorder(&[root], may_hold)?;
    let is_it = |&id: &NodeId| store[id].has_symbol() && store[id].symbol == symbol;
    Ok(order.nodes.iter().any(is_it))
}
