//! Testing constraints on values, and doing without disequations.
//!
//! The solutions with `X != Y` are all solutions less those with `X = Y`, and the latter are those
//! of the patterns with `Y` for `X`. So m disequations leave at most 2^m *cases* without any, whose
//! counts are added or subtracted.

use super::query::{Equation, Form, Query, Restriction, allows};
use crate::base::{Budget, Number, Result};
use crate::store::{Banked, Kind, NodeId, Resident, Store};
use crate::substitution::{self, Bindings};
use crate::{compare, facts};

/// Says why two nodes cannot be the sides of a disequation.
pub(crate) fn check_disequation(
    store: &Store,
    [variable, other]: [NodeId; 2],
) -> Result<(), &'static str> {
    let is_variable = |id: NodeId| matches!(store[id].kind, Kind::Variable | Kind::ContextVariable);
    if !is_variable(variable) {
        Err("the first side of a disequation must be a variable")
    } else if store[variable].is_term() != store[other].is_term() {
        Err("one side of this disequation stands for a term, and the other for a context")
    } else if !is_variable(other) && !store[other].is_ground() {
        Err("the second side of a disequation must be a variable, or have no variables")
    } else {
        Ok(())
    }
}

impl Restriction {
    /// Whether a context satisfies it. The time is linear in the context's rules.
    pub fn admits(&self, store: &mut Store, context: NodeId) -> Result<bool> {
        if let Some(depth) = self.depth
            && facts::hole_depth(store, context)? != depth.into()
        {
            return Ok(false);
        }
        store.scoped(|store| {
            let is_on_path = |id: NodeId| !self.steps.is_empty() && !store[id].is_term();
            let is_allowed = |&id: &NodeId| {
                !store[id].has_symbol()
                    || allows(
                        &self.steps,
                        store[id].symbol,
                        store.hole_position(id) as u32,
                    )
            };
            Ok(store
                .descendants(context, is_on_path)?
                .iter()
                .all(is_allowed))
        })
    }
}

impl Query {
    /// Whether the disequations hold, given the value of each variable.
    pub fn differs(
        &self,
        store: &mut Store,
        mut value: impl FnMut(&mut Store, NodeId) -> Result<NodeId>,
    ) -> Result<bool> {
        for &[variable, other] in &self.disequations {
            store.budget.step()?;
            let own = value(store, variable)?;
            let other = if store[other].is_ground() {
                other
            } else {
                value(store, other)?
            };
            if compare::equal(store, own, other)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// [`Query::differs`] for a solution.
    pub(super) fn differs_in(&self, store: &mut Store, solution: &Form) -> Result<bool> {
        self.differs(store, |store, variable| {
            store.budget.steps(solution.len() / 4)?;
            let entry = solution.iter().find(|entry| entry.0 == variable);
            Ok(entry.expect("it occurs in a pattern").1.node())
        })
    }

    /// The query in which `variable` is `value`, which is ground or a variable of its kind. `None` if
    /// the constraints rule that out.
    fn identified(
        &self,
        store: &mut Store,
        [variable, value]: [NodeId; 2],
    ) -> Result<Option<Self>> {
        let mut new = self.copy(&store.budget)?;
        if let Some(at) = new.restriction_of(variable) {
            let own = new.restrictions.remove(at);
            if !store[value].is_ground() {
                new.restrict(&store.budget, value, own.depth, &own.steps)?;
            } else if !own.admits(store, value)? {
                return Ok(None);
            }
        }
        new.disequations.clear();
        for pair in &self.disequations {
            let [left, right] = pair.map(|side| if side == variable { value } else { side });
            if compare::equal(store, left, right)? {
                return Ok(None);
            } else if !store[left].is_ground() {
                store.budget.push(&mut new.disequations, [left, right])?;
            } else if !store[right].is_ground() {
                store.budget.push(&mut new.disequations, [right, left])?;
            }
        }
        with_values(store, [(variable, value)], |store, bindings| {
            let mark = new.mark.iter_mut().map(|mark| &mut mark.above);
            let patterns = new
                .equations
                .iter_mut()
                .map(|Equation { pattern, .. }| pattern);
            for pattern in patterns.chain(mark) {
                *pattern = substitution::apply(store, bindings, (*pattern).into())?;
            }
            Ok(())
        })?;
        Ok((!new.is_contradictory).then_some(new))
    }

    /// Calls `visit` with each case, and whether its count is subtracted.
    pub(super) fn each_case(
        &self,
        store: &mut Store,
        mut visit: impl FnMut(&mut Store, Self, bool) -> Result<()>,
    ) -> Result<()> {
        let whole = self.copy(&store.budget)?;
        let mut due = store.budget.collect([(whole, false)])?;
        while let Some((mut case, is_negative)) = due.pop() {
            while let Some(pair) = case.disequations.pop() {
                if let Some(equal) = case.identified(store, pair)? {
                    store.budget.push(&mut due, (equal, !is_negative))?;
                }
            }
            visit(store, case, is_negative)?;
        }
        Ok(())
    }
}

/// Lets `work` use a match that gives some variables their values.
pub(super) fn with_values<T>(
    store: &mut Store,
    values: impl IntoIterator<Item = (NodeId, NodeId)>,
    work: impl FnOnce(&mut Store, &Bindings) -> Result<T>,
) -> Result<T> {
    let mut bindings = Bindings::default();
    bindings.is_match = true;
    let bound = values.into_iter().try_for_each(|(variable, value)| {
        debug_assert!(matches!(
            store[variable].kind,
            Kind::Variable | Kind::ContextVariable
        ));
        bindings.bind(
            store,
            store[variable].symbol,
            0,
            value.in_bank(Banked::RIGID),
        )
    });
    let result = bound.and_then(|()| store.scoped(|store| work(store, &bindings)));
    // Bindings count as held, but these end here.
    store.budget.let_go(bindings.bytes());
    result
}

/// A sum of counts, some of which are subtracted.
#[derive(Clone, Default)]
pub(super) struct SignedSum([Number; 2]);

impl SignedSum {
    pub fn add(&mut self, budget: &Budget, count: &Number, is_negative: bool) -> Result<()> {
        self.0[usize::from(is_negative)].increase(count, budget)
    }

    pub fn add_all(&mut self, budget: &Budget, other: &Self) -> Result<()> {
        self.add(budget, &other.0[0], false)?;
        self.add(budget, &other.0[1], true)
    }

    /// It must not be negative.
    pub fn total(&self, budget: &Budget) -> Result<Number> {
        self.0[0].minus(&self.0[1], budget)
    }
}
