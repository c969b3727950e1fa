//! The branches that some cases leave: the distinct instances of one of its patterns.

use super::cases::Cases;
use crate::base::{Result, Set};
use crate::solve::context::guess::branch::Branch;
use crate::solve::context::guess::branch::assignment::Value;
use crate::solve::subterms::{Fillers, HeavyPaths, as_in_target};
use crate::store::{NodeId, Store};

pub(crate) struct Matches {
    pub cases: Cases,
    goal: usize,
    /// Of the current case: that goal's context, and its fillers.
    current: Option<(NodeId, Fillers)>,
    seen: Set<NodeId>,
}

impl Matches {
    pub fn new(cases: Cases, goal: usize) -> Self {
        Self {
            cases,
            goal,
            current: None,
            seen: Set::default(),
        }
    }

    /// The next value of the goal's context variable, or of its pattern if it has none.
    pub fn next(
        &mut self,
        store: &mut Store,
        branch: &mut Branch,
        paths: &mut HeavyPaths,
    ) -> Result<Option<Value>> {
        let Some(instance) = self.next_instance(store, branch, paths)? else {
            return Ok(None);
        };
        let (words, tops) = paths.with_tops(store, &self.cases.scopes)?;
        let goal = &self.cases.goals[self.goal];
        Ok(Some(match &tops.squares[self.goal] {
            Some(squares) => Value::Known(squares.context(store, words, instance)?),
            None if goal.variable.is_some() => Value::above(store, goal.target, instance)?,
            None => Value::Known(instance),
        }))
    }

    fn next_instance(
        &mut self,
        store: &mut Store,
        branch: &mut Branch,
        paths: &mut HeavyPaths,
    ) -> Result<Option<NodeId>> {
        loop {
            let words = paths.with_tops(store, &self.cases.scopes)?;
            let mut instance = match &mut self.current {
                Some((context, fillers)) => fillers.next(store, words, *context)?,
                None => None,
            };
            if instance.is_none() {
                self.current = None;
                let Some(mut case) = self.cases.next_case(store, branch, paths)? else {
                    return Ok(None);
                };
                let words = paths.with_tops(store, &self.cases.scopes)?;
                match case.goals[self.goal] {
                    (term, None) => instance = Some(as_in_target(store, words, term)?),
                    (context, Some(at)) => {
                        self.current = Some((context, case.fillers.swap_remove(at)))
                    }
                }
            }
            // Cases that differ in the other goals only share instances.
            if let Some(term) = instance
                && let class = branch.targets.classes.representative(store, term)?
                && store.budget.add(&mut self.seen, class)?
            {
                return Ok(instance);
            }
        }
    }

    pub fn bytes(&self) -> usize {
        let current = self.current.as_ref();
        let fillers = current.map_or(0, |(_, fillers)| fillers.bytes());
        self.cases.bytes() + fillers + self.seen.allocation_size()
    }
}
