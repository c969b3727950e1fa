//! Counting under constraints.

use super::constraints::SignedSum;
use super::query::Query;
use super::solver::Solver;
use super::tables::History;
use super::tiers::{count_by_cases, count_case};
use crate::base::{Number, Result};
use crate::store::Store;

/// From this many disequations on, a count asks whether testing each solution is cheaper than
/// counting each case. A case takes about as long as [`SOLUTIONS_PER_CASE`] tests.
const MANY_DISEQUATIONS: usize = 4;
const SOLUTIONS_PER_CASE: u64 = 16;

/// The number of solutions of any query.
pub(crate) fn count(store: &mut Store, history: &mut History, query: &Query) -> Result<Number> {
    let mut sum = SignedSum::default();
    if query.is_contradictory {
        return Ok(Number::ZERO);
    } else if query.disequations.len() >= MANY_DISEQUATIONS {
        let mut all = query.copy(&store.budget)?;
        all.disequations.clear();
        let all = count_case(store, history, all)?;
        if all
            .quotient(SOLUTIONS_PER_CASE, &store.budget)?
            .bit_length()
            <= query.disequations.len()
        {
            Solver::each_solution(store, history, query, |store, _| {
                sum.add(&store.budget, &Number::ONE, false)
            })?;
            return sum.total(&store.budget);
        }
    }
    count_by_cases(store, history, query)
}
