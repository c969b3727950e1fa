//! The pieces that a rule spells in preorder (the paper's Fig. 4).
//!
//! A term has one preorder word. A context has the word left of its hole and the word right of it.

use super::{Kind, NodeId, Store};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    /// All of a term, or what comes before a context's hole.
    Left,
    /// What comes after a context's hole.
    Right,
}

impl Store {
    /// The arguments of an application or a layer that lie on one side.
    #[inline]
    pub fn arguments_in(&self, id: NodeId, side: Side) -> &[NodeId] {
        let (children, hole) = (self.children(id), self.hole_position(id));
        match side {
            Side::Left => &children[..hole],
            Side::Right => &children[children.len().min(hole + 1)..],
        }
    }

    /// The words that make up one word of a rule, from left to right. On the left side, the rule's
    /// own symbol comes before them. A power has one piece, which it repeats.
    #[inline(always)]
    pub fn pieces(
        &self,
        id: NodeId,
        side: Side,
    ) -> impl DoubleEndedIterator<Item = (NodeId, Side)> + ExactSizeIterator {
        let node = &self[id];
        let arguments = self[id].has_symbol().then(|| self.arguments_in(id, side));
        let (outer, inner) = ((node.outer(), side), (node.inner(), side));
        let (contexts, count) = match (node.kind, side) {
            (Kind::Plug, Side::Left) => ([outer, inner, (node.outer(), Side::Right)], 3),
            (Kind::Compose, Side::Left) => ([outer, inner, inner], 2),
            (Kind::Compose, Side::Right) => ([inner, outer, outer], 2),
            (Kind::Power, _) => ([outer; 3], 1),
            _ => ([outer; 3], arguments.map_or(0, <[NodeId]>::len)),
        };
        (0..count).map(move |index| match arguments {
            Some(arguments) => (arguments[index], Side::Left),
            None => contexts[index],
        })
    }
}
