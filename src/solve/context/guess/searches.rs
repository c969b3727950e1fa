//! When to search by heavy paths, where a shape leaves many subterms to try.

use super::choice::{Branches, Choice};
use super::plan::Bid;
use crate::bank::{Node, NodeId, Store};
use crate::base::{Number, Result};
use crate::solve::context::branch::components::Component;
use crate::solve::context::engine::Engine;
use crate::solve::context::filter::matrix::saturated;
use crate::solve::context::heavy::{Matches, Query, Squares};
use crate::solve::context::problem::Equation;
use crate::solve::context::targets::root_and_arguments;

/// The most cases that a query can have.
fn cases(store: &Store, query: &Query) -> Result<u64> {
    if query.guesses == 0 {
        return Ok(1);
    }
    let targets = store
        .budget
        .collect(query.goals.iter().map(|goal| goal.target))?;
    let branches = |id: &&NodeId| store[**id].has_symbol() && store.children(**id).len() > 1;
    let letters = store
        .postorder(&targets, |_| true)?
        .nodes
        .iter()
        .filter(branches)
        .count();
    Ok((letters as u64)
        .saturating_pow(query.guesses.min(64) as u32)
        .max(1))
}

impl Engine {
    /// The most cases that it takes to solve a component by heavy paths alone, if that can be done.
    pub fn heavy_cases(&self, store: &Store, component: &Component) -> Result<Option<u64>> {
        if self.repetitions(store, &component.goals)?.is_some() {
            return Ok(Some(1));
        }
        let query = Query::new(store, self, component)?;
        query.is_complete.then(|| cases(store, &query)).transpose()
    }

    /// Lowers the bid, if heavy paths can. One that leaves no false branch counts as 0.
    pub(super) fn bid_by_heavy_paths(
        &mut self,
        store: &mut Store,
        component: &Component,
        contenders: &[Equation],
        best: &mut Bid,
    ) -> Result<()> {
        let goals = &component.goals[..];
        let is_plain = goals.iter().all(|goal| store[goal.target].is_plain());
        // A dag has an index for joins, and its exact sizes can take far more room than it does.
        let is_huge = store[goals[0].target].capped_size == Node::HUGE;
        if is_plain && (goals.len() > 1 || is_huge || best.branches <= self.tuning.few_nodes) {
            return Ok(());
        }
        if let Some(times) = self.repetitions(store, goals)? {
            let squares = Squares::new(store, self, goals[0].target, &times)?;
            *best = Bid::new(
                0,
                Choice::about(store, goals[0], Branches::Squares(squares, true)),
            );
            return Ok(());
        }
        for &goal in contenders {
            let (variable, inner) = (
                store[store[goal.pattern].outer()].symbol,
                store[goal.pattern].inner(),
            );
            if root_and_arguments(store, inner, &mut self.arguments)? == variable {
                let squares = Squares::new(store, self, goal.target, &2u8.into())?;
                let count = saturated(&squares.count);
                best.lower(
                    count,
                    Choice::about(store, goal, Branches::Squares(squares, false)),
                );
            }
        }
        let mut query = Query::new(store, self, component)?;
        let most = best.branches.min(self.tuning.many_cases);
        if query.goals.is_empty() || is_plain && query.guesses > 0 || cases(store, &query)? > most {
            return Ok(());
        }
        query.confine(store, self, component)?;
        let (mut fewest, mut goal) = (Number::ZERO, 0);
        if !query.is_complete {
            let bounds = query.count(store, self)?.1.into_iter().zip(0..);
            (fewest, goal) = bounds.min().expect("the query has a goal");
        }
        let about = query.goals[goal];
        let matches = Branches::Matches(Matches::new(query, goal));
        best.lower(saturated(&fewest), Choice::about(store, about, matches));
        Ok(())
    }

    /// The last resort against very many branches: a query with many variables, most of whose
    /// cases are refuted early as a rule.
    pub(super) fn bid_by_any_query(
        &mut self,
        store: &mut Store,
        component: &Component,
        best: &mut Bid,
    ) -> Result<()> {
        let mut query = Query::new(store, self, component)?;
        if query.is_complete {
            query.confine(store, self, component)?;
            let goal = query.goals[0];
            *best = Bid::new(
                0,
                Choice::about(store, goal, Branches::Matches(Matches::new(query, 0))),
            );
        }
        Ok(())
    }
}
