//! What the state of a caller's object must do for the store in which it lives: name the nodes that
//! it needs, forget those that are lost, and count its bytes.

use super::arena::Checkpoint;
use super::{NodeId, Store};
use crate::base::{Budget, Result};

/// Takes a node that a collection must keep.
pub(crate) type Keep<'a> = &'a mut dyn FnMut(NodeId) -> Result<()>;

/// State that outlives calls, and holds or remembers nodes.
pub(crate) trait Resident {
    /// Whether it remembers anything about nodes that it does not keep alive. Only then is
    /// [`Resident::forget`] called.
    const REMEMBERS: bool = false;

    /// All that it has allocated and counted as held, but for big numbers, which count themselves.
    fn bytes(&self) -> usize;

    /// Names the nodes that it keeps alive.
    fn roots(&self, _keep: Keep<'_>) -> Result<()> {
        Ok(())
    }

    /// Comes before a collection, to let go of what is not worth keeping alive.
    fn before_collection(&mut self) {}

    /// Empties it once its object is dropped, and says how many bytes that frees.
    #[inline]
    fn vacate(&mut self) -> usize
    where
        Self: Default,
    {
        std::mem::take(self).bytes()
    }

    /// Forgets all that mentions a lost node, whose slot is about to be reused.
    fn forget(&mut self, _lost: &Lost<'_>) {}

    /// Frees all that can be computed again, with [`Budget::let_go`]. A call that meets the memory
    /// limit does this, and starts over if it gave room.
    fn drop_facts(&self, _budget: &Budget) {}
}

/// The nodes that a rollback or a collection takes away.
pub(crate) enum Lost<'a> {
    /// Those made since a checkpoint.
    Since(&'a Store, Checkpoint),
    /// Those whose bit is not set.
    Unmarked(&'a [u64]),
}

impl Lost<'_> {
    #[inline]
    pub fn contains(&self, id: NodeId) -> bool {
        match *self {
            Self::Since(store, checkpoint) => store.is_made_since(checkpoint, id),
            Self::Unmarked(bits) => !super::collect::is_marked(bits, id),
        }
    }

    /// The nodes of a rollback, which must take time only for them. A collection gives `None`: it
    /// may take the time for a pass over a whole table.
    pub fn listed(&self) -> Option<impl Iterator<Item = NodeId>> {
        match *self {
            Self::Since(store, checkpoint) => Some(store.made_since(checkpoint)),
            Self::Unmarked(_) => None,
        }
    }
}
