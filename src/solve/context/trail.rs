//! The context above the end of a path that a depth-first walk changes a few steps at a time.
//!
//! Each step keeps the context above it once that was built, so the next solution costs a rule or
//! two for each step in which its path differs. Steps are composed one by one within a chunk, and
//! chunks as the digits of a binary counter carry, so a context has about 2·log₂ n + 8 levels.

use crate::base::Result;
use crate::store::{NodeId, Store};

/// A longer chunk would save a few rules on deep paths, and leave short ones unbalanced.
const CHUNK: usize = 16;
const UNBUILT: NodeId = NodeId::MARKER;

/// One step of a path.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Step<T> {
    pub to: T,
    /// The steps of its chunk up to this one; at the end of a chunk, the last 2^k chunks, for the
    /// largest k that divides their number.
    recent: NodeId,
    /// All steps up to this one.
    whole: NodeId,
}

impl<T> Step<T> {
    #[inline(always)]
    pub fn new(to: T) -> Self {
        let (recent, whole) = (UNBUILT, UNBUILT);
        Self { to, recent, whole }
    }

    pub fn built(&self) -> [NodeId; 2] {
        [self.recent, self.whole]
    }
}

/// Drops the contexts from the first step on that has lost one.
pub(super) fn forget<T>(path: &mut [Step<T>], is_lost: impl Fn(NodeId) -> bool) {
    let is_intact = |step: &&mut Step<T>| !step.built().into_iter().any(&is_lost);
    for step in path.iter_mut().skip_while(is_intact) {
        (step.recent, step.whole) = (UNBUILT, UNBUILT);
    }
}

/// The context of a path. `path[0]` is where it starts, and `piece` gives the context between
/// two neighbours.
#[inline(always)]
pub(super) fn context<T: Copy>(
    store: &mut Store,
    path: &mut [Step<T>],
    mut piece: impl FnMut(&mut Store, T, T) -> Result<NodeId>,
) -> Result<NodeId> {
    let end = path.len() - 1;
    (path[0].recent, path[0].whole) = (NodeId::HOLE, NodeId::HOLE);
    if path[end].whole != UNBUILT {
        return Ok(path[end].whole);
    }
    let mut built = end;
    while path[built].recent == UNBUILT {
        built -= 1;
    }
    for at in built + 1..end + 1 {
        let mut recent = piece(store, path[at - 1].to, path[at].to)?;
        if at % CHUNK != 1 {
            recent = store.plug(path[at - 1].recent, recent)?;
        }
        if at % CHUNK == 0 {
            let mut length = CHUNK;
            while at & length == 0 {
                recent = store.plug(path[at - length].recent, recent)?;
                length *= 2;
            }
            path[at].whole = store.plug(path[at - length].whole, recent)?;
        }
        path[at].recent = recent;
    }
    if end < CHUNK {
        path[end].whole = path[end].recent;
    } else if !end.is_multiple_of(CHUNK) {
        path[end].whole = store.plug(path[end - end % CHUNK].whole, path[end].recent)?;
    }
    Ok(path[end].whole)
}
