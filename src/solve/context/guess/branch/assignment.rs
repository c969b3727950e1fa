//! What one branch of the search knows about the rules of the patterns.
//!
//! Once `A = B` has been required, `A` is `B` in every solution of the branch. So any pattern rule
//! has a value just as a variable does, and a second equation for it is a comparison of targets:
//! no equation is treated twice (Example 3.18).

use crate::base::{Map, Result, bytes_of};
use crate::compare;
use crate::store::{Kind, NodeId, Store};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Value {
    /// A term or context of the targets.
    Known(NodeId),
    /// The same, from first-order matching. How that cuts a term may depend on the budget, so
    /// the search must not be steered by the rules of this one.
    Matched(NodeId),
    /// Of a context variable: any member of `Contexts(term, proper subterm)`.
    Contexts(NodeId, NodeId),
    /// Of a context: it has no value before this layer or variable on its hole's path has one.
    Awaits(NodeId),
}

impl Value {
    /// Any context that gives `term` around one of its subterms.
    pub fn above(store: &mut Store, term: NodeId, subterm: NodeId) -> Result<Self> {
        Ok(match compare::equal(store, subterm, term)? {
            true => Self::Known(NodeId::HOLE),
            false => Self::Contexts(term, subterm),
        })
    }
}

#[derive(Default)]
pub(crate) struct Assignment {
    values: Map<NodeId, Value>,
    /// The rules that were set, with their values before.
    trail: Vec<(NodeId, Option<Value>)>,
}

impl Assignment {
    pub fn get(&self, pattern: NodeId) -> Option<Value> {
        self.values.get(&pattern).copied()
    }

    /// The one value of a pattern rule, if it is ground or has been given one.
    pub fn known(&self, store: &Store, pattern: NodeId) -> Option<NodeId> {
        if store[pattern].is_ground() {
            return Some(pattern);
        }
        match self.get(pattern) {
            Some(Value::Known(value) | Value::Matched(value)) => Some(value),
            _ => None,
        }
    }

    pub fn set(&mut self, store: &Store, pattern: NodeId, value: Value) -> Result<()> {
        let before = store.budget.insert(&mut self.values, pattern, value)?;
        store.budget.push(&mut self.trail, (pattern, before))
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, mark: usize) {
        for (pattern, before) in self.trail.drain(mark..).rev() {
            match (self.values.get_mut(&pattern), before) {
                (Some(value), Some(before)) => *value = before,
                _ => drop(self.values.remove(&pattern)),
            }
        }
    }

    /// The value of a pattern context, if all on its hole's path and beside it is known.
    pub fn context(&mut self, store: &mut Store, root: NodeId) -> Result<Option<NodeId>> {
        let (mut path, mut id) = (Vec::new(), root);
        let awaited = loop {
            store.budget.step()?;
            if self.known(store, id).is_some() {
                match path.pop() {
                    Some(parent) => id = parent,
                    None => return Ok(self.known(store, root)),
                }
                continue;
            }
            match self.get(id) {
                Some(Value::Awaits(leaf)) if !self.is_ready(store, leaf) => break leaf,
                _ if store[id].has_symbol() && !self.is_ready(store, id) => break id,
                _ => {}
            }
            let children = store.children(id);
            if let Some(&child) = children.iter().find(|&&c| self.known(store, c).is_none()) {
                store.budget.push(&mut path, id)?;
                id = child;
                continue;
            }
            let value = store.scoped(|store| {
                let value =
                    |&child: &NodeId| self.known(store, child).expect("all children are known");
                let values = store.budget.collect(store.children(id).iter().map(value))?;
                store.with_children(id, &values)
            })?;
            self.set(store, id, Value::Known(value))?;
        };
        for id in path {
            self.set(store, id, Value::Awaits(awaited))?;
        }
        Ok(None)
    }

    fn is_ready(&self, store: &Store, leaf: NodeId) -> bool {
        let is_known = |&id: &NodeId| self.known(store, id).is_some();
        match store[leaf].kind {
            Kind::Layer => store.children(leaf).iter().all(is_known),
            _ => is_known(&leaf),
        }
    }

    pub fn bytes(&self) -> usize {
        self.values.allocation_size() + bytes_of(&self.trail)
    }
}
