//! The second tier: tables over the minimal dag of the targets, for patterns that join on one key.
//!
//! | Module | Job |
//! |---|---|
//! | [`plan`] | Cuts a pattern into pieces at its gaps, and finds the keys. |
//! | [`dag`], [`chains`], [`index`] | The targets, with the ways up from each node. |
//! | [`history`] | Keeps indexes from call to call, once they have paid. |
//! | [`matches`], [`contexts`] | Where each piece matches, and with which key. |
//! | [`climb`], [`triggers`] | From the matches of a piece up to those of the piece above. |
//! | [`join`] | Counts, one key at a time. |
//! | [`listing`], [`disequations`] | Lists solutions and solved forms. |
//! | [`places`], [`intervals`] | Count the solutions at each position, or without a key only find them. |

mod chains;
mod climb;
mod contexts;
mod dag;
mod disequations;
mod groups;
mod history;
mod index;
mod intervals;
mod join;
mod listing;
mod matches;
mod places;
mod plan;
mod triggers;

pub(crate) use history::History;
pub(super) use join::Tables;
pub(super) use listing::Listing;
pub(super) use plan::Plan;

use super::pattern::Pattern;
use crate::base::Result;
use crate::store::Store;
use index::Index;
use matches::Anchors;

/// What tables take for a pattern, in steps of the first tier: at least, and for each node that a
/// piece is tried at if it is only counted, if it is climbed from, and if that is done for each key.
const LEAST_STEPS: u64 = 1000;
const STEPS_PER_CANDIDATE: [u64; 3] = [2, 16, 48];

/// About the steps that [`Tables`] take on targets with so many edges, beside building their index.
pub(super) fn price_without_index(plan: &Plan, edges: u64) -> u64 {
    let has_key = |goal: &plan::Goal| goal.key.is_some();
    let is_dear =
        plan.goals.iter().any(has_key) || plan.pieces.iter().any(|piece| piece.has_search);
    LEAST_STEPS + edges * STEPS_PER_CANDIDATE[usize::from(is_dear)]
}

/// About the steps that [`Tables`] take on an index.
pub(super) fn price(
    store: &mut Store,
    index: &Index,
    (pattern, plan): (&Pattern, &Plan),
    is_count: bool,
) -> Result<u64> {
    let Some(anchors) = store.scoped(|store| Anchors::new(store, &index.dag, pattern, plan))?
    else {
        return Ok(0);
    };
    let of_piece = |(number, piece): (usize, &plan::Piece)| {
        let goal = &plan.goals[piece.goal];
        let climbs =
            usize::from(!is_count || goal.pieces.len() > 1) + usize::from(goal.key.is_some());
        match (piece.has_search, piece.gap) {
            (true, _) => index.len() as u64 * STEPS_PER_CANDIDATE[2],
            (_, Some(_)) => anchors.candidates(number) as u64 * STEPS_PER_CANDIDATE[climbs],
            (_, None) => 0,
        }
    };
    Ok(LEAST_STEPS + plan.pieces.iter().enumerate().map(of_piece).sum::<u64>())
}
