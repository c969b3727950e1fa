//! What is left of a pattern once some of its variables have values.

use crate::base::{Map, Result};
use crate::position::outermost_apart;
use crate::solve::context::guess::branch::Branch;
use crate::store::{Kind, NodeId, Store, SymbolId};

/// A pattern under the current values, as a ground context and what stands in its hole.
pub(super) struct Reduced {
    pub context: NodeId,
    pub below: Below,
}

pub(super) enum Below {
    Ground(NodeId),
    /// A variable, or a nested search, which counts as one.
    Variable(NodeId),
    /// A symbol with two or more open arguments.
    Fork(SymbolId, Vec<NodeId>),
}

/// The value of each pattern rule that was looked at, or `None` if it is open.
#[derive(Default)]
pub(super) struct Instances(Map<NodeId, Option<NodeId>>);

impl Instances {
    fn of(&mut self, store: &mut Store, branch: &Branch, root: NodeId) -> Result<Option<NodeId>> {
        let get = |own: &Self, store: &Store, id| match branch.assignment.known(store, id) {
            None => own.0.get(&id).copied(),
            known => Some(known),
        };
        let mut values = Vec::new();
        for id in store.descendants(root, |id| get(self, store, id).is_none())? {
            let children = store.children(id);
            values.clear();
            store.budget.reserve(&mut values, children.len())?;
            values.extend(
                children
                    .iter()
                    .map_while(|&child| get(self, store, child).flatten()),
            );
            let is_variable = matches!(store[id].kind, Kind::Variable | Kind::ContextVariable);
            let is_ground = values.len() == children.len() && !is_variable;
            let value = is_ground
                .then(|| store.with_children(id, &values))
                .transpose()?;
            store.budget.insert(&mut self.0, id, value)?;
        }
        Ok(get(self, store, root).flatten())
    }

    pub fn reduce(
        &mut self,
        store: &mut Store,
        branch: &Branch,
        mut term: NodeId,
    ) -> Result<Reduced> {
        if let Some(value) = self.of(store, branch, term)? {
            return Ok(Reduced {
                context: NodeId::HOLE,
                below: Below::Ground(value),
            });
        }
        let mut above = Vec::new();
        let below = loop {
            store.budget.step()?;
            let (mut rule, mut filler) = (term, NodeId::HOLE);
            match store[term].kind {
                Kind::Variable => break Below::Variable(term),
                Kind::Plug => (rule, filler) = (store[term].outer(), store[term].inner()),
                _ => {}
            }
            if let Some(context) = self.of(store, branch, rule)? {
                store.budget.push(&mut above, context)?;
                term = filler;
            } else if store[rule].kind == Kind::ContextVariable {
                break Below::Variable(term);
            } else if !store[rule].has_symbol() {
                term = outermost_apart(store, term)?;
            } else {
                let (symbol, arguments) = (store[rule].symbol, store.arguments_with(rule, filler)?);
                let (mut values, mut open) =
                    (store.budget.filled(arguments.len(), NodeId::HOLE)?, 0);
                for (value, &argument) in values.iter_mut().zip(&arguments) {
                    match self.of(store, branch, argument)? {
                        Some(known) => *value = known,
                        None => (term, open) = (argument, open + 1),
                    }
                }
                if open > 1 {
                    break Below::Fork(symbol, arguments);
                }
                let layer = store.layer(symbol, &values)?;
                store.budget.push(&mut above, layer)?;
            }
        };
        Ok(Reduced {
            context: store.compose_all(&mut above)?,
            below,
        })
    }
}
