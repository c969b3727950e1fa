//! Patterns whose variables occur nowhere else, and once only.
//!
//! Such a goal shares nothing with any other, and no variable in it has a value yet. Knowing that
//! saves a pass over the rest of a deeply nested pattern at each guess.

use crate::base::{Map, Result};
use crate::solve::context::query::Equation;
use crate::store::{Kind, NodeId, Postorder, Store};

/// How many variables a pattern has.
#[derive(Clone, Copy, Default)]
pub(crate) struct Variables {
    pub all: usize,
    pub contexts: usize,
}

/// For each pattern rule that was looked at, its variables if they are all lone.
#[derive(Default)]
pub(crate) struct LonePatterns(Map<NodeId, Option<Variables>>);

impl LonePatterns {
    /// Knows nothing unless some equation brings at least `many` variables.
    pub fn new(store: &Store, equations: &[Equation], many: usize) -> Result<Self> {
        let (budget, mut order, mut lone) = (&store.budget, Postorder::default(), Self::default());
        let mut uses = Map::<NodeId, u8>::default();
        let mut add = |id, times: u8| -> Result<u8> {
            budget.step()?;
            budget.reserve_entry(&mut uses)?;
            let uses = uses.entry(id).or_default();
            *uses = uses.saturating_add(times);
            Ok(*uses)
        };
        let is_variable =
            |id: &&NodeId| matches!(store[**id].kind, Kind::Variable | Kind::ContextVariable);
        let mut most = 0;
        for equation in equations {
            let earlier = order.nodes.len();
            order.extend(store, equation.pattern, |node| !node.is_ground())?;
            most = most.max(order.nodes[earlier..].iter().filter(is_variable).count());
            add(equation.pattern, 1)?;
        }
        if most < many {
            return Ok(lone);
        }
        for &id in order.nodes.iter().rev() {
            let (kind, times) = (store[id].kind, add(id, 0)?);
            if let Kind::Variable | Kind::ContextVariable = kind {
                let own = Variables {
                    all: 1,
                    contexts: usize::from(kind != Kind::Variable),
                };
                budget.insert(&mut lone.0, id, (times == 1).then_some(own))?;
            }
            let times = times.saturating_add(u8::from(kind == Kind::Power));
            store
                .children(id)
                .iter()
                .try_for_each(|&child| add(child, times).map(drop))?;
        }
        Ok(lone)
    }

    /// The variables of a pattern, if it is known to be lone.
    pub fn get(&mut self, store: &Store, pattern: NodeId) -> Result<Option<Variables>> {
        if self.0.is_empty() {
            return Ok(None);
        }
        for id in store.descendants(pattern, |id| {
            !store[id].is_ground() && !self.0.contains_key(&id)
        })? {
            let mut open = store
                .children(id)
                .iter()
                .filter(|&&child| !store[child].is_ground());
            let variables = open.try_fold(Variables::default(), |sum, child| {
                let own = self.0[child]?;
                Some(Variables {
                    all: sum.all + own.all,
                    contexts: sum.contexts + own.contexts,
                })
            });
            store.budget.insert(&mut self.0, id, variables)?;
        }
        Ok(self.0[&pattern])
    }

    pub fn bytes(&self) -> usize {
        self.0.allocation_size()
    }
}
