//! Context matching (the paper's sections 3 and 5).
//!
//! | Module | Job |
//! |---|---|
//! | [`query`], [`pattern`] | A problem, and its left sides written out. |
//! | [`backtrack`] | The first tier, for small targets and early solutions. |
//! | [`tables`] | The second, for searches and joins on one key in a dag. |
//! | [`guess`] | The last, for everything else and for targets of exponential height. |
//! | [`tiers`] | Says which of them takes a problem, and counts. |
//! | [`solver`] | Lists from call to call, and from tier to tier. |
//! | [`constraints`], [`count`](mod@count) | Tests constraints, and counts under disequations. |
//! | [`places`] | Finds the positions of a marked term. |
//! | [`trail`] | Builds the contexts of one solution after another. |

mod backtrack;
mod constraints;
mod count;
mod guess;
mod pattern;
mod places;
mod query;
mod solver;
mod tables;
#[cfg(test)]
mod tests;
mod tiers;
mod trail;
mod tuning;

pub(crate) use constraints::check_disequation;
pub(crate) use count::count;
pub(crate) use guess::joint_context;
pub(crate) use places::{Places, count_places};
pub(crate) use query::{Equation, Form, FormValue, Mark, Query, StepTest, Wanted};
pub(crate) use solver::Solver;
pub(crate) use tables::History;

use super::solve_large;
use crate::base::{Error, Result};
use crate::store::{Banked, NodeId, Store};
use crate::substitution;
use crate::substitution::Bindings;

/// Whether `bindings` solve a query (Theorem 5.10).
pub(crate) fn verify(store: &mut Store, bindings: &Bindings, query: &Query) -> Result<bool> {
    if query.is_contradictory || !solves(store, bindings, &query.equations)? {
        return Ok(false);
    }
    let value =
        |store: &mut Store, variable: NodeId| substitution::apply(store, bindings, variable.into());
    for restriction in &query.restrictions {
        let context = value(store, restriction.variable)?;
        if !restriction.admits(store, context)? {
            return Ok(false);
        }
    }
    query.differs(store, value)
}

fn solves(store: &mut Store, bindings: &Bindings, equations: &[Equation]) -> Result<bool> {
    let mut instances = store
        .budget
        .collect(equations.iter().map(|e| e.pattern.into()))?;
    match substitution::apply_all(store, bindings, &mut instances, None) {
        // No target has two variables of one name.
        Err(Error::NameClash { .. }) => return Ok(false),
        applied => applied?,
    }
    let mut pairs = Vec::new();
    for (instance, equation) in instances.iter().zip(equations) {
        let sides = [instance.node, equation.target];
        let [left, right] = sides.map(|side| side.in_bank(Banked::RIGID));
        store.budget.push(&mut pairs, (left, right))?;
    }
    // Not `match_all`, whose first gear would bind a variable that the substitution leaves free.
    solve_large(store, &mut Bindings::default(), &pairs)
}
