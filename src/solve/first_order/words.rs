//! Tier 3: the paper's Fig. 6 and 7 on preorder words.
//!
//! A [`Lockstep`] finds one difference after the other, steered by fingerprints, and each variable
//! there is bound to the subterm that it faces. The skips are then certified exactly, each about
//! the words as they were when it was made. If they hold, every binding was forced, so a clash or
//! a cycle means "no" and anything else is a most general unifier. If not, the fingerprints
//! collided: the bindings are undone and others are drawn, with a random prime.

use super::cycles;
use super::pending::Pair;
use crate::base::Result;
use crate::compare::{Lockstep, Stop};
use crate::store::Store;
use crate::substitution::Bindings;

/// After this many collisions each skip is certified at once, which is slow but cannot be misled.
const OPTIMISTIC_DRAWS: usize = 2;

/// Solves `pairs`, and checks the bindings from `mark` on for cycles.
pub(super) fn solve(
    store: &mut Store,
    bindings: &mut Bindings,
    pairs: &[Pair],
    mark: usize,
) -> Result<bool> {
    let (forced, mut draw) = (bindings.len(), 0);
    loop {
        match store.scoped(|store| attempt(store, bindings, pairs, draw))? {
            Some(true) => return cycles::are_absent(store, bindings, mark),
            Some(false) => return Ok(false),
            None => bindings.undo(forced),
        }
        draw += 1;
    }
}

/// `None` if a collision misled it.
fn attempt(
    store: &mut Store,
    bindings: &mut Bindings,
    pairs: &[Pair],
    draw: usize,
) -> Result<Option<bool>> {
    let mut lockstep = Lockstep::new(store, draw);
    lockstep.start(store, pairs, draw >= OPTIMISTIC_DRAWS)?;
    let agree = loop {
        match lockstep.advance(store, bindings)? {
            Stop::Variable(which) => {
                // There is no occurs check here: one pass at the end finds every cycle.
                let Some((variable, value)) = lockstep.take_binding(store, bindings, which)? else {
                    break false;
                };
                bindings.bind(store, store[variable.node].symbol, variable.bank, value)?;
            }
            Stop::Misled => return Ok(None),
            stop => break stop == Stop::End,
        }
    };
    Ok(lockstep.certify(store)?.then_some(agree))
}
