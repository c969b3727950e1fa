//! The work that is done once: all that needs no guess, and the choice of how to hold the targets.

use super::branch::components::Component;
use super::branch::lone::LonePatterns;
use super::engine::Engine;
use super::filter::shape::FEW_ROWS;
use super::tuning::Tuning;
use crate::bank::{NodeId, Store};
use crate::base::{Error, Map, Result, bytes_of};
use crate::position;
use crate::substitution;

/// A shape has more than a few rows only while rows times the targets' rules stay below this.
const AUTOMATON_CELLS: usize = 1 << 24;
/// Making the words of one rule takes about as long as this many nodes of a dag, and each case of a
/// query as long as one more.
const DAG_NODES_PER_RULE: u64 = 16;
/// About what writing out and searching a dag takes for each of its nodes.
const BYTES_PER_DAG_NODE: usize = 512;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Equation {
    pub pattern: NodeId,
    pub target: NodeId,
}

/// Equations with the same solutions as the given ones. Each is `X = B` or `F(A) = B`.
pub(crate) struct Problem {
    /// `None` if there is no solution.
    equations: Option<Vec<Equation>>,
    /// The variables of the given patterns, in the order in which they first occur.
    pub variables: Vec<NodeId>,
    pub tuning: Tuning,
}

impl Problem {
    pub fn new(store: &mut Store, equations: &[Equation]) -> Result<Self> {
        let patterns = store.budget.collect(equations.iter().map(|e| e.pattern))?;
        let (variables, mut tuning) = (
            substitution::variables(store, &patterns)?,
            store.thresholds::<Tuning>(),
        );
        let mut engine = Engine::new(tuning);
        let mut reduced = None;
        if engine.simplify_given(store, equations)? {
            let targets = store
                .budget
                .collect(engine.goals.iter().map(|e| e.target))?;
            let rules = store
                .scoped(|store| store.postorder(&targets, |_| true))?
                .nodes
                .len();
            engine.tuning.rows = tuning
                .rows
                .min(FEW_ROWS.max(AUTOMATON_CELLS / rules.max(1)));
            tuning = engine.tuning;
            reduced = Some(engine.reduced(store, &variables)?);
        }
        Ok(Self {
            equations: reduced,
            variables,
            tuning,
        })
    }

    /// An engine before its first guess, and the components to solve, unless there is no solution.
    pub fn start(&self, store: &mut Store) -> Result<Option<(Engine, Vec<Component>)>> {
        let (mut engine, Some(equations)) = (Engine::new(self.tuning), &self.equations) else {
            return Ok(None);
        };
        if self.variables.len() >= self.tuning.many_variables {
            engine.lone = LonePatterns::new(store, equations, self.tuning.many_variables)?;
        }
        for equation in equations.iter().rev() {
            if store[equation.pattern].has_context_variable() && store[equation.target].is_plain() {
                store
                    .budget
                    .push(&mut engine.indexes.roots, equation.target)?;
            }
            if !engine.require(store, equation.pattern, equation.target)? {
                return Ok(None);
            }
        }
        if !engine.propagate(store)? {
            return Ok(None);
        }
        let components = engine.split(store)?;
        Ok(Some((engine, components)))
    }

    pub fn roots(&self) -> impl Iterator<Item = NodeId> {
        let equations = self.equations.iter().flatten();
        equations.flat_map(|equation| [equation.pattern, equation.target])
    }

    pub fn bytes(&self) -> usize {
        self.equations.as_ref().map_or(0, bytes_of) + bytes_of(&self.variables)
    }
}

impl Engine {
    fn simplify_given(&mut self, store: &mut Store, equations: &[Equation]) -> Result<bool> {
        let mut first_order = Vec::new();
        for &equation in equations.iter().rev() {
            if !store[equation.pattern].has_context_variable() {
                store.budget.push(&mut first_order, equation)?;
            } else if !self.require(store, equation.pattern, equation.target)? {
                return Ok(false);
            }
        }
        first_order.reverse();
        Ok(
            (first_order.is_empty() || self.match_first_order(store, &first_order)?)
                && self.propagate(store)?,
        )
    }

    /// The goals and the values of the variables as equations.
    fn reduced(&mut self, store: &mut Store, variables: &[NodeId]) -> Result<Vec<Equation>> {
        let (mut equations, mut dags) = (Vec::new(), Map::default());
        for mut component in self.split(store)? {
            if self.needs_dag(store, &component)? {
                let limit = self.largest_useful_dag(store, &component)?;
                write_out(store, &mut component.goals, limit, &mut dags)?;
            }
            store.budget.extend(&mut equations, component.goals)?;
        }
        for &pattern in variables {
            if let Some(target) = self.assignment.known(store, pattern) {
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
            && self
                .sizes(store, &component.goals)?
                .is_some_and(|sizes| !sizes.forces_all()))
    }

    /// The size from which on a dag is no shortcut: heavy paths would take less time, or it would
    /// crowd the memory limit.
    fn largest_useful_dag(&mut self, store: &mut Store, component: &Component) -> Result<usize> {
        let mut largest = self.tuning.dag_nodes;
        if let Some(cases) = self.heavy_cases(store, component)? {
            let targets = store
                .budget
                .collect(component.goals.iter().map(|goal| goal.target))?;
            let rules = store.postorder(&targets, |_| true)?.nodes.len() as u64;
            largest = cases
                .saturating_add(DAG_NODES_PER_RULE)
                .saturating_mul(rules)
                .min(largest as u64) as usize;
        }
        let room = |limit: usize| limit.saturating_sub(store.budget.held()) / BYTES_PER_DAG_NODE;
        Ok(store
            .budget
            .memory_limit
            .map_or(largest, |limit| room(limit).min(largest)))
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
        let checkpoint = store.checkpoint();
        let dag = match store.scoped(|store| position::minimal_dag(store, &[*target], limit)) {
            // The context variables of a target keep even its dag from being plain.
            Ok(dag) if store[dag.roots[0]].is_plain() => dag.roots[0],
            Ok(_) | Err(Error::TooLarge { .. }) => {
                store.rollback(checkpoint);
                *target
            }
            Err(error) => return Err(error),
        };
        store.budget.insert(dags, *target, (dag, limit))?;
        *target = dag;
    }
    Ok(())
}
