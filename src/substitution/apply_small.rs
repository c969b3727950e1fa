//! Applying a substitution to a small plain term, in one pass on the stack.

use super::Bindings;
use super::apply::{Names, stays};
use super::spines::LONG_SPINE;
use crate::bank::{Banked, Kind, NodeId, Store};
use crate::base::Result;

/// The most nodes that the small path visits, and the most results that it keeps at a time.
const SMALL_VISITS: usize = 512;
const SMALL_RESULTS: usize = 128;

/// `None` if the instance is not small and plain.
#[inline]
pub(super) fn apply_small(
    store: &mut Store,
    bindings: &Bindings,
    root: Banked,
    names: &mut Names<'_>,
) -> Result<Option<NodeId>> {
    // Each open application, and where its arguments start among the results.
    let (mut open, mut depth) = ([(Banked::default(), 0u32); LONG_SPINE], 0);
    let (mut results, mut count) = ([NodeId::HOLE; SMALL_RESULTS], 0);
    let mut at = root;
    for _ in 0..SMALL_VISITS {
        let node = &store[at.node];
        let mut result = match node.kind {
            _ if stays(store, bindings, names, at) => at.node,
            Kind::Variable => match (bindings.get(node.symbol, at.bank), &mut *names) {
                (Some(value), _) => {
                    at = bindings.resolve(store, value)?;
                    continue;
                }
                (None, Some(names)) => names.rename(store, at)?,
                (None, None) => at.node,
            },
            Kind::Application if depth < open.len() => {
                (open[depth], depth) = ((at, count as u32), depth + 1);
                at.node = store.children_of(node)[0];
                continue;
            }
            _ => return Ok(None),
        };
        at = loop {
            let Some(&(parent, start)) = open[..depth].last() else {
                return Ok(Some(result));
            };
            let Some(slot) = results.get_mut(count) else {
                return Ok(None);
            };
            (*slot, count) = (result, count + 1);
            let (arguments, children) =
                (&results[start as usize..count], store.children(parent.node));
            if let Some(next) = children.get(arguments.len()) {
                break next.in_bank(parent.bank);
            }
            result = if children.iter().eq(arguments) {
                parent.node
            } else {
                store.application(store[parent.node].symbol, arguments)?
            };
            (count, depth) = (start as usize, depth - 1);
        };
    }
    Ok(None)
}
