//! Filling a table of remembered facts on demand.

use crate::base::Result;
use crate::store::{NodeId, Store};

/// Calls `learn` on each rule below `root` that is not yet known, children first. It must make the
/// rule known, so the table itself marks what was visited, and a call costs only what is new.
#[inline]
pub(crate) fn fill(
    store: &Store,
    root: NodeId,
    is_known: impl Fn(NodeId) -> bool,
    mut learn: impl FnMut(NodeId) -> Result<()>,
) -> Result<()> {
    let mark = store.budget.scratch_mark();
    store.bottom_up(&mut (), root, |(), id| is_known(id), |(), id| learn(id))?;
    store.budget.release_scratch(mark);
    Ok(())
}
