//! The pieces that a rule spells in preorder.

use super::{NodeId, Store};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    /// All of a term, or what comes before a context's hole.
    Left,
    /// What comes after a context's hole.
    Right,
}

impl Store {
    /// The arguments of an application or a layer that lie in `part`.
    #[inline]
    pub(crate) fn arguments_in(&self, id: NodeId, part: Side) -> &[NodeId] {
        let (children, hole) = (self.children(id), self.hole_position(id));
        match part {
            Side::Left => &children[..hole],
            Side::Right => children.get(hole + 1..).unwrap_or_default(),
        }
    }
}
