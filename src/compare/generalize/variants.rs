//! Whether two terms differ only by a renaming.
//!
//! A renaming keeps the order in which variables first occur, so there is one candidate, and one
//! test of equality decides. Small terms are walked side by side instead.

use crate::base::Result;
use crate::compare;
use crate::compare::layers::Tuning;
use crate::store::{Banked, Kind, NodeId, Resident, Store};
use crate::substitution::{self, Bindings};

/// The most symbols that are walked, as a tree, before the method on rules takes over.
const SMALL: usize = 256;
/// The most pairs of arguments that wait, and of variables.
const SLOTS: usize = 32;

/// Whether two first-order terms differ only by a one-to-one renaming of variables.
pub(crate) fn are_variants(store: &mut Store, left: NodeId, right: NodeId) -> Result<bool> {
    let (ours, theirs) = (&store[left], &store[right]);
    if left == right || ours.capped_size != theirs.capped_size {
        return Ok(left == right);
    } else if ours.is_ground() || theirs.is_ground() {
        return compare::equal(store, left, right);
    } else if let Some(answer) = walk(store, [left, right]) {
        return Ok(answer);
    }
    store.scoped(|store| {
        let new = substitution::variables(store, &[left])?;
        let old = substitution::variables(store, &[right])?;
        if old.len() != new.len() {
            return Ok(false);
        }
        let right = renamed(store, right, &old, &new)?;
        compare::equal(store, left, right)
    })
}

/// The answer for small plain terms.
fn walk(store: &Store, mut pair: [NodeId; 2]) -> Option<bool> {
    if !store.thresholds::<Tuning>().tries_small {
        return None;
    }
    let (mut pending, mut top) = ([[NodeId::HOLE; 2]; SLOTS], 0usize);
    let (mut names, mut count) = ([[NodeId::HOLE; 2]; SLOTS], 0);
    for _ in 0..store.budget.at_most(SMALL as u64) {
        let [left, right] = pair.map(|id| &store[id]);
        if left.is_ground() || right.is_ground() {
            if !compare::obviously_equal(store, pair[0], pair[1])? {
                return Some(false);
            }
        } else if left.kind == Kind::Plug || right.kind == Kind::Plug {
            return None;
        } else if left.kind == Kind::Variable && right.kind == Kind::Variable {
            let shares_one = |known: &&[NodeId; 2]| known[0] == pair[0] || known[1] == pair[1];
            match names[..count].iter().find(shares_one) {
                Some(known) if *known != pair => return Some(false),
                Some(_) => {}
                None => (*names.get_mut(count)?, count) = (pair, count + 1),
            }
        } else if left.symbol != right.symbol {
            return Some(false);
        } else {
            for (&ours, &theirs) in store.children_of(left).iter().zip(store.children_of(right)) {
                (*pending.get_mut(top)?, top) = ([ours, theirs], top + 1);
            }
        }
        top = top.wrapping_sub(1);
        let Some(&next) = pending.get(top) else {
            return Some(true);
        };
        pair = next;
    }
    None
}

/// `term` with each variable of `old` replaced by the one in its place in `new`, all at once.
pub(super) fn renamed(
    store: &mut Store,
    term: NodeId,
    old: &[NodeId],
    new: &[NodeId],
) -> Result<NodeId> {
    let mut names = Bindings::default();
    names.is_match = true;
    let mut changes = old.iter().zip(new).filter(|(old, new)| old != new);
    let bound = changes.try_for_each(|(&old, new)| {
        store.budget.step()?;
        names.bind(store, store[old].symbol, 0, new.in_bank(Banked::RIGID))
    });
    let result = bound.and_then(|()| substitution::apply(store, &names, term.into()));
    // Bindings count their memory as that of an object which outlives the call.
    store.budget.let_go(names.bytes());
    result
}
