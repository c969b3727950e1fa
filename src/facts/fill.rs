//! The one bottom-up mechanism for remembered facts.

use crate::bank::{NodeId, Store};
use crate::base::Result;

/// Calls `learn` on each rule below `root` that is not yet known, children first. It must make the
/// rule known, so the table itself marks what was visited, and a call costs only what is new.
#[inline]
pub(crate) fn fill(
    store: &Store,
    root: NodeId,
    is_known: impl Fn(NodeId) -> bool,
    mut learn: impl FnMut(NodeId) -> Result<()>,
) -> Result<()> {
    if is_known(root) {
        return Ok(());
    }
    let (budget, mark) = (&store.budget, store.budget.scratch_mark());
    let (mut id, mut next, mut path) = (root, 0, Vec::new());
    loop {
        budget.step()?;
        if let Some(&child) = store.children(id).get(next as usize) {
            next += 1;
            if !is_known(child) {
                budget.push(&mut path, (id, next))?;
                (id, next) = (child, 0u32);
            }
            continue;
        }
        learn(id)?;
        match path.pop() {
            Some(parent) => (id, next) = parent,
            None => break,
        }
    }
    budget.release_scratch(mark);
    Ok(())
}
