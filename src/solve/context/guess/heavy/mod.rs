//! Solving first-order searches together on targets of exponential height, by their heavy paths.
//!
//! | Module | Job |
//! |---|---|
//! | [`subgoals`] | What a component asks of first-order patterns. |
//! | [`cases`], [`instances`] | Reduce those to ground contexts around variables, for [`crate::solve::subterms`]. |
//! | [`matches`](mod@matches) | Lists the branches that the cases leave. |

mod cases;
mod instances;
mod matches;
mod subgoals;
#[cfg(test)]
mod tests;

pub(super) use cases::Cases;
pub(super) use matches::Matches;
pub(super) use subgoals::{Subgoal, Subgoals};
