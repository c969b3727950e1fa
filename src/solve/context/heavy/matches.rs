//! The branches that a query leaves: the distinct instances of one of its patterns.

use super::fillers::{Fillers, as_in_target};
use super::query::Query;
use crate::bank::{NodeId, Store};
use crate::base::{Result, Set};
use crate::solve::context::branch::assignment::Value;
use crate::solve::context::engine::Engine;

pub(crate) struct Matches {
    pub query: Query,
    goal: usize,
    /// Of the current case: that goal's context, and its fillers.
    current: Option<(NodeId, Fillers)>,
    seen: Set<NodeId>,
}

impl Matches {
    pub fn new(query: Query, goal: usize) -> Self {
        Self {
            query,
            goal,
            current: None,
            seen: Set::default(),
        }
    }

    /// The next value of the goal's context variable, or of its pattern if it has none.
    pub fn next(&mut self, store: &mut Store, engine: &mut Engine) -> Result<Option<Value>> {
        let Some(instance) = self.next_instance(store, engine)? else {
            return Ok(None);
        };
        let (words, tops) = engine.heavy.with_tops(store, &self.query.scopes)?;
        let goal = &self.query.goals[self.goal];
        Ok(Some(match &tops.squares[self.goal] {
            Some(squares) => Value::Known(squares.context(store, words, instance)?),
            None if goal.variable.is_some() => Value::above(store, goal.target, instance)?,
            None => Value::Known(instance),
        }))
    }

    fn next_instance(&mut self, store: &mut Store, engine: &mut Engine) -> Result<Option<NodeId>> {
        loop {
            let paths = engine.heavy.with_tops(store, &self.query.scopes)?;
            let mut instance = match &mut self.current {
                Some((context, fillers)) => fillers.next(store, paths, *context)?,
                None => None,
            };
            if instance.is_none() {
                self.current = None;
                let Some(mut case) = self.query.next_case(store, engine)? else {
                    return Ok(None);
                };
                let paths = engine.heavy.with_tops(store, &self.query.scopes)?;
                match case.goals[self.goal] {
                    (term, None) => instance = Some(as_in_target(store, paths, term)?),
                    (context, Some(at)) => {
                        self.current = Some((context, case.fillers.swap_remove(at)))
                    }
                }
            }
            // Cases that differ in the other goals only share instances.
            if let Some(term) = instance
                && let class = engine.targets.classes.representative(store, term)?
                && store.budget.add(&mut self.seen, class)?
            {
                return Ok(instance);
            }
        }
    }

    pub fn bytes(&self) -> usize {
        let current = self.current.as_ref();
        let fillers = current.map_or(0, |(_, fillers)| fillers.bytes());
        self.query.bytes() + fillers + self.seen.allocation_size()
    }
}
