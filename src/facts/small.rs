//! Small plain terms, which are quicker to read in full than to look up.

use crate::store::{Kind, Node, NodeId, Store};

/// The most symbols of a small term. Reading one again costs time, and remembering it memory.
pub(super) const SMALL: usize = 32;

#[inline(always)]
pub(super) fn is_small(node: &Node) -> bool {
    node.is_plain() && node.known_size().is_some_and(|size| size as usize <= SMALL)
}

/// Calls `visit` with each node of a small term and its depth, in preorder. It skips the subterms
/// that `enter` refuses.
#[inline(always)]
pub(super) fn read_small(
    store: &Store,
    term: NodeId,
    enter: impl Fn(&Node) -> bool,
    mut visit: impl FnMut(NodeId, &Node, u32),
) {
    // The remainders only tell the compiler that the stack is large enough.
    let (mut stack, mut top) = ([(term, 0); SMALL], 0);
    let (mut id, mut depth) = (term, 0);
    loop {
        let node = &store[id];
        if enter(node) {
            visit(id, node, depth);
            if let [first, rest @ ..] = store.children_of(node) {
                (id, depth) = (*first, depth + 1);
                for &sibling in rest.iter().rev() {
                    (stack[top % SMALL], top) = ((sibling, depth), top + 1);
                }
                continue;
            }
        }
        if top == 0 {
            return;
        }
        top -= 1;
        (id, depth) = stack[top % SMALL];
    }
}

/// The distinct variables in the order in which they first occur, if the term is small.
#[inline(always)]
pub(crate) fn small_variables(
    store: &Store,
    term: NodeId,
) -> Option<impl ExactSizeIterator<Item = NodeId>> {
    if !is_small(&store[term]) {
        return None;
    }
    let (mut found, mut count, mut filter) = ([NodeId::HOLE; SMALL], 0, 0);
    let visit = |id, node: &Node, _| {
        if node.kind == Kind::Variable
            && (filter & node.variables == 0 || !found[..count].contains(&id))
        {
            (found[count], count, filter) = (id, count + 1, filter | node.variables);
        }
    };
    read_small(store, term, |node| !node.is_ground(), visit);
    Some(found.into_iter().take(count))
}
