//! Heights (Lemma 2.10). They are remembered until the share of big numbers is used up, and past
//! that computed in a pass that keeps nothing.

use super::extent::count_towards_share;
use super::fill::fill;
use super::small::{is_small, read_small};
use super::tally::hole_depth;
use crate::base::{Number, Result};
use crate::store::{Kind, NodeId, Store};

/// The height of a term or context, and the depth of a context's hole.
#[derive(Clone, Default)]
struct Heights {
    height: Number,
    hole_depth: Number,
}

/// The length of the longest path down from the root.
#[inline]
pub(crate) fn height(store: &Store, root: NodeId) -> Result<Number> {
    if is_small(&store[root]) {
        return Ok(small_height(store, root));
    }
    let is_over = || store.remembered.borrow().overflows > 0;
    let is_known = |id| is_small(&store[id]) || store.remembered.borrow().heights.get(id).is_some();
    let recall = |id: NodeId| {
        let height = match store.remembered.borrow().heights.get(id) {
            Some(height) => height.clone(),
            None => small_height(store, id),
        };
        let hole_depth = match store[id].is_term() {
            true => Number::ZERO,
            false => hole_depth(store, id)?,
        };
        Ok(Heights { height, hole_depth })
    };
    let learn = |id| {
        if is_over() {
            return Ok(());
        }
        let height = combine(store, id, recall)?.height;
        count_towards_share(store, &height);
        let table = &mut store.remembered.borrow_mut().heights;
        table.set(&store.budget, id, height)
    };
    fill(store, root, |id| is_over() || is_known(id), learn)?;
    if let Some(height) = store.remembered.borrow().heights.get(root) {
        return Ok(height.clone());
    }
    let heights = store.fold(root, |id, done| {
        combine(store, id, |child| Ok(Heights::clone(&done[child])))
    });
    Ok(heights?.height)
}

#[inline]
fn small_height(store: &Store, term: NodeId) -> Number {
    let mut height = 0;
    let visit = |_, _: &_, depth: u32| height = depth.max(height);
    read_small(store, term, |_| true, visit);
    height.into()
}

fn combine(store: &Store, id: NodeId, of: impl Fn(NodeId) -> Result<Heights>) -> Result<Heights> {
    let (budget, node) = (&store.budget, &store[id]);
    let (height, hole_depth) = match node.kind {
        Kind::Plug | Kind::Compose => {
            let (outer, inner) = (of(node.outer())?, of(node.inner())?);
            let hole_depth = match node.kind {
                Kind::Plug => Number::ZERO,
                _ => outer.hole_depth.plus(inner.hole_depth, budget)?,
            };
            let through_hole = outer.hole_depth.plus(inner.height, budget)?;
            (through_hole.max(outer.height), hole_depth)
        }
        Kind::Power => {
            let base = of(node.outer())?;
            let hole_depth = base.hole_depth.times(store.exponent(id), budget)?;
            let above_last = hole_depth.minus(base.hole_depth, budget)?;
            (above_last.plus(base.height, budget)?, hole_depth)
        }
        kind => {
            let mut height = Number::ZERO;
            for &child in store.children(id) {
                height = height.max(of(child)?.height.plus(1, budget)?);
            }
            let is_layer = matches!(kind, Kind::Layer | Kind::ContextVariable);
            (height, is_layer.into())
        }
    };
    Ok(Heights { height, hole_depth })
}
