//! The work that is done once: all that needs no guess, and the choice of how to hold the targets.

use super::branch::components::Component;
use super::branch::lone::LonePatterns;
use super::engine::Engine;
use super::filter::shape::FEW_ROWS;
use super::filter::sizes::Sizes;
use crate::base::{Map, Result, bytes_of};
use crate::position;
use crate::solve::context::pattern::Given;
use crate::solve::context::query::{Equation, Query};
use crate::solve::context::tuning::Tuning;
use crate::store::{NodeId, Resident, Store};
use crate::substitution;

/// A shape has more than a few rows only while rows times the targets' rules stay below this.
const AUTOMATON_CELLS: usize = 1 << 24;
/// Making the words of one rule takes about as long as this many nodes of a dag, and each case of a
/// query as long as one more.
const DAG_NODES_PER_RULE: u64 = 16;

/// Equations with the same solutions as the given ones. The goals `F(A) = B` come first, and
/// then the values `X = B` in the order of the variables.
pub(crate) struct Problem {
    /// `None` if there is no solution.
    equations: Option<Vec<Equation>>,
    /// The variables of the given patterns, in the order in which they first occur.
    pub variables: Vec<NodeId>,
    /// The query without its equations.
    constraints: Query,
    pub tuning: Tuning,
}

impl Problem {
    pub fn new(store: &mut Store, query: &Query) -> Result<Self> {
        let equations = &query.equations[..];
        let patterns = store.budget.collect(equations.iter().map(|e| e.pattern))?;
        let (variables, mut tuning) = (
            substitution::variables(store, &patterns)?,
            store.thresholds::<Tuning>(),
        );
        let mut engine = Engine::new(&store.budget, tuning, query)?;
        let mut reduced = None;
        if engine.simplify_given(store, equations)? {
            let targets = store
                .budget
                .collect(engine.branch.goals.iter().map(|e| e.target))?;
            let rules = store
                .scoped(|store| store.postorder(&targets, |_| true))?
                .nodes
                .len();
            engine.branch.tuning.rows = tuning
                .rows
                .min(FEW_ROWS.max(AUTOMATON_CELLS / rules.max(1)));
            tuning = engine.branch.tuning;
            reduced = Some(engine.reduced(store, &variables)?);
        }
        Ok(Self {
            equations: reduced,
            variables,
            constraints: engine.branch.constraints,
            tuning,
        })
    }

    /// An engine before its first guess, and the components to solve, unless there is no solution.
    pub fn start(&self, store: &mut Store) -> Result<Option<(Engine, Vec<Component>)>> {
        let Some(equations) = &self.equations else {
            return Ok(None);
        };
        let mut engine = Engine::new(&store.budget, self.tuning, &self.constraints)?;
        if self.variables.len() >= self.tuning.many_variables {
            engine.branch.lone = LonePatterns::new(store, equations, self.tuning.many_variables)?;
        }
        for equation in equations.iter().rev() {
            if !engine
                .branch
                .require(store, equation.pattern, equation.target)?
            {
                return Ok(None);
            }
        }
        if !engine.branch.propagate(store)? {
            return Ok(None);
        }
        let components = engine.branch.split(store)?;
        Ok(Some((engine, components)))
    }

    /// The goals as a query, and each variable with its value if it has one. `None` if a goal's
    /// target is not plain, or there is no goal.
    pub fn as_plain_query(&self, store: &Store) -> Result<Option<(Query, Vec<Given>)>> {
        let equations = self.equations.as_deref().unwrap_or_default();
        let (goals, values) = equations
            .split_at(equations.partition_point(|own| store[own.pattern].has_context_variable()));
        if goals.is_empty() || goals.iter().any(|goal| !store[goal.target].is_plain()) {
            return Ok(None);
        }
        let mut values = values.iter().peekable();
        let with_value = |&variable| {
            let value = values.next_if(|own| own.pattern == variable);
            (variable, value.map(|own| own.target))
        };
        let variables = store
            .budget
            .collect(self.variables.iter().map(with_value))?;
        Ok(Some((
            self.constraints.with_equations(&store.budget, goals)?,
            variables,
        )))
    }

    pub fn roots(&self) -> impl Iterator<Item = NodeId> {
        let equations = self.equations.iter().flatten();
        equations.flat_map(|equation| [equation.pattern, equation.target])
    }

    pub fn bytes(&self) -> usize {
        self.equations.as_ref().map_or(0, bytes_of)
            + bytes_of(&self.variables)
            + self.constraints.bytes()
    }
}

impl Engine {
    fn simplify_given(&mut self, store: &mut Store, equations: &[Equation]) -> Result<bool> {
        let mut first_order = Vec::new();
        for &equation in equations.iter().rev() {
            if !store[equation.pattern].has_context_variable() {
                store.budget.push(&mut first_order, equation)?;
            } else if !self
                .branch
                .require(store, equation.pattern, equation.target)?
            {
                return Ok(false);
            }
        }
        first_order.reverse();
        Ok(
            (first_order.is_empty() || self.branch.match_first_order(store, &first_order)?)
                && self.branch.propagate(store)?,
        )
    }

    /// The goals and the values of the variables as equations.
    fn reduced(&mut self, store: &mut Store, variables: &[NodeId]) -> Result<Vec<Equation>> {
        let (mut equations, mut dags) = (Vec::new(), Map::default());
        for mut component in self.branch.split(store)? {
            if self.needs_dag(store, &component)? {
                let limit = self.largest_useful_dag(store, &component)?;
                write_out(store, &mut component.goals, limit, &mut dags)?;
            }
            store.budget.extend(&mut equations, component.goals)?;
        }
        for &pattern in variables {
            if let Some(target) = self.branch.assignment.known(store, pattern) {
                store
                    .budget
                    .push(&mut equations, Equation { pattern, target })?;
            }
        }
        Ok(equations)
    }

    /// Whether a component has compressed targets, and may take many branches on them.
    fn needs_dag(&mut self, store: &mut Store, component: &Component) -> Result<bool> {
        Ok(component
            .goals
            .iter()
            .any(|goal| !store[goal.target].is_plain())
            && self.exact_shape(store, component, true)?.is_none()
            && Sizes::new(store, &mut self.branch, &component.goals)?
                .is_some_and(|sizes| !sizes.forces_all()))
    }

    /// The size from which on a dag is no shortcut: heavy paths would take less time, or it would
    /// crowd the memory limit.
    fn largest_useful_dag(&mut self, store: &mut Store, component: &Component) -> Result<usize> {
        let mut largest = u64::MAX;
        if let Some(cases) = self.heavy_cases(store, component)? {
            let targets = store
                .budget
                .collect(component.goals.iter().map(|goal| goal.target))?;
            let rules = store.postorder(&targets, |_| true)?.nodes.len() as u64;
            largest = cases
                .saturating_add(DAG_NODES_PER_RULE)
                .saturating_mul(rules);
        }
        Ok(self.branch.tuning.affordable_dag(store, largest))
    }
}

/// Replaces each target by its minimal dag, if that has at most `limit` nodes. `dags` has what came
/// of each target, and under which limit.
fn write_out(
    store: &mut Store,
    goals: &mut [Equation],
    limit: usize,
    dags: &mut Map<NodeId, (NodeId, usize)>,
) -> Result<()> {
    for Equation { target, .. } in goals {
        if store[*target].is_plain() {
            continue;
        }
        if let Some(&(dag, _)) = dags
            .get(target)
            .filter(|(dag, tried)| dag != target || *tried >= limit)
        {
            *target = dag;
            continue;
        }
        let dag = position::minimal_dag_within(store, &[*target], limit)?;
        let dag = dag.map_or(*target, |dags| dags[0]);
        store.budget.insert(dags, *target, (dag, limit))?;
        *target = dag;
    }
    Ok(())
}
