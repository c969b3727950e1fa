//! When to search by heavy paths, where a shape leaves many subterms to try.

use super::choice::{Branches, Choice};
use super::plan::Bid;
use crate::base::Result;
use crate::solve::context::guess::branch::components::Component;
use crate::solve::context::guess::engine::Engine;
use crate::solve::context::guess::filter::matrix::saturated;
use crate::solve::context::guess::heavy::{Cases, Matches, Subgoal, Subgoals};
use crate::store::{Node, Store};

/// A guess among the matches of one goal of a cases.
fn among_matches(cases: Cases, goal: usize) -> Choice {
    let own = &cases.goals[goal];
    Choice {
        variable: own.variable.unwrap_or(own.pattern),
        target: own.target,
        branches: Branches::Matches(Matches::new(cases, goal)),
        ..Choice::default()
    }
}

impl Engine {
    /// The most cases that it takes to solve a component by heavy paths alone, if that can be done.
    pub fn heavy_cases(&mut self, store: &mut Store, component: &Component) -> Result<Option<u64>> {
        let subgoals = Subgoals::new(store, &mut self.branch, component, false)?;
        (subgoals.is_complete.then(|| subgoals.cases(store))).transpose()
    }

    /// Lowers the bid, if heavy paths can. One that leaves no false branch counts as 0.
    pub(super) fn bid_by_heavy_paths(
        &mut self,
        store: &mut Store,
        component: &Component,
        is_shape_cut_off: bool,
        best: &mut Bid,
    ) -> Result<()> {
        let goals = &component.goals[..];
        let is_plain = goals.iter().all(|goal| store[goal.target].is_plain());
        // A dag has an index for joins, and its exact sizes can take far more room than it does.
        let is_huge = store[goals[0].target].capped_size == Node::HUGE;
        if is_plain && (goals.len() > 1 || is_huge || best.branches <= self.branch.tuning.few_nodes)
        {
            return Ok(());
        }
        // Nested searches bring more cases, so they are left out first.
        for takes_nested in [false, true] {
            let subgoals = Subgoals::new(store, &mut self.branch, component, takes_nested)?;
            let has_nested = subgoals.has_nested;
            // On a dag, only a long pattern or a square makes a branch take more than a few steps.
            let pays_on_dag = |first: &Subgoal| match has_nested {
                true => subgoals.guesses == 0 && !first.copies.is_one(),
                false => subgoals.guesses == 0 || is_shape_cut_off || !first.copies.is_one(),
            };
            if let Some(first) = subgoals.list.first()
                && (!is_plain || pays_on_dag(first))
                && subgoals.cases(store)? <= best.branches.min(self.branch.tuning.many_cases)
            {
                let cases = Cases::new(store, &mut self.branch, component, subgoals)?;
                self.bid_by_cases(store, cases, is_shape_cut_off, best)?;
            }
            if !has_nested || best.branches <= self.branch.tuning.few_subterms {
                break;
            }
        }
        Ok(())
    }

    fn bid_by_cases(
        &mut self,
        store: &mut Store,
        mut cases: Cases,
        is_shape_cut_off: bool,
        best: &mut Bid,
    ) -> Result<()> {
        if cases.is_complete {
            best.lower(0, among_matches(cases, 0));
            return Ok(());
        }
        let bounds = cases
            .count(store, &mut self.branch, &mut self.heavy)?
            .1
            .into_iter()
            .zip(0..);
        let (fewest, goal) = bounds.min().expect("the query has a goal");
        // Where both are too many to tell, what counts is which of them overlooks less.
        let own = &cases.goals[goal];
        let sees_more = is_shape_cut_off || !own.is_nested || !own.copies.is_one();
        if saturated(&fewest) < best.branches || best.branches == u64::MAX && sees_more {
            *best = Bid::new(saturated(&fewest), among_matches(cases, goal));
        }
        Ok(())
    }

    /// The last resort against very many branches: a query with many variables, most of whose
    /// cases are refuted early as a rule.
    pub(super) fn bid_by_any_cases(
        &mut self,
        store: &mut Store,
        component: &Component,
        best: &mut Bid,
    ) -> Result<()> {
        let subgoals = Subgoals::new(store, &mut self.branch, component, false)?;
        if subgoals.is_complete {
            let cases = Cases::new(store, &mut self.branch, component, subgoals)?;
            *best = Bid::new(0, among_matches(cases, 0));
        }
        Ok(())
    }
}
