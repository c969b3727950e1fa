//! Building the body of a rule with parameters, and calling such rules.

use hashbrown::HashTable;

use super::skeleton::{Form, Skeleton, Steps, Value};
use crate::base::{Result, hash_of, limits};
use crate::store::{NodeId, Store};

/// Makes each part of a body: as a rule of the store if it is free of parameters (*closed*), and
/// else (*open*) as a hash-consed step. One builder serves for many bodies and calls.
#[derive(Debug, Default)]
pub(crate) struct Builder {
    arity: usize,
    steps: Steps,
    table: HashTable<u32>,
    /// Scratch: the values of a call so far, and the operands of one step as values and as nodes.
    values: Vec<Value>,
    operands: Vec<Value>,
    nodes: Vec<NodeId>,
}

impl Builder {
    /// Starts a body, in which `Value::Open(i)` is parameter i.
    pub fn begin(&mut self, arity: usize) -> Result<()> {
        limits::check("the number of parameters", arity, limits::MAX_ARITY)?;
        // One large body must not make each later one pay for clearing its table.
        if self.table.capacity() <= 64 * self.steps.len() {
            self.table.clear();
        }
        for index in 0..self.table.len() as u32 {
            let hash = hash_of(self.steps.get(index as usize));
            let entry = self.table.find_entry(hash, |&other| other == index);
            entry.expect("each step is in the table").remove();
        }
        self.steps.clear();
        self.arity = arity;
        Ok(())
    }

    pub fn finish(&self, store: &mut Store, root: Value) -> Result<Skeleton> {
        Skeleton::new(store, self.arity, &self.steps, root)
    }

    pub fn make(
        &mut self,
        store: &mut Store,
        form: Form,
        operands: impl IntoIterator<Item = Value, IntoIter: ExactSizeIterator>,
    ) -> Result<Value> {
        self.operands.clear();
        store.budget.extend(&mut self.operands, operands)?;
        self.make_of_operands(store, form)
    }

    /// The body of `rule` with `arguments` for its parameters. At most one is a context, and
    /// the rule does not refuse it.
    pub fn call(
        &mut self,
        store: &mut Store,
        rule: &Skeleton,
        arguments: impl ExactSizeIterator<Item = Value>,
    ) -> Result<Value> {
        debug_assert_eq!(arguments.len(), rule.arity());
        self.values.clear();
        store.budget.steps(arguments.len())?;
        store.budget.extend(&mut self.values, arguments)?;
        let instance = |value: Value, values: &[Value]| match value {
            Value::Open(number) => values[number as usize],
            closed => closed,
        };
        for index in 0..rule.steps.len() {
            let (form, operands) = rule.steps.get(index);
            let operands = operands.iter().map(|&value| instance(value, &self.values));
            self.operands.clear();
            store.budget.extend(&mut self.operands, operands)?;
            let value = self.make_of_operands(store, form)?;
            store.budget.push(&mut self.values, value)?;
        }
        Ok(instance(rule.root, &self.values))
    }

    /// [`Builder::call`] outside any body.
    pub fn call_closed(
        &mut self,
        store: &mut Store,
        rule: &Skeleton,
        arguments: &[NodeId],
    ) -> Result<NodeId> {
        let value = self.call(store, rule, arguments.iter().copied().map(Value::Closed))?;
        Ok(value.closed().expect("the arguments are closed"))
    }

    #[inline]
    fn make_of_operands(&mut self, store: &mut Store, form: Form) -> Result<Value> {
        let budget = &store.budget;
        budget.steps(1 + self.operands.len() / 4)?;
        self.nodes.clear();
        budget.reserve(&mut self.nodes, self.operands.len())?;
        let closed = self.operands.iter().map_while(|operand| operand.closed());
        self.nodes.extend(closed);
        if self.nodes.len() == self.operands.len() {
            return make_in_store(store, form, &mut self.nodes).map(Value::Closed);
        }
        if form == Form::Plug && self.operands[0] == Value::Closed(NodeId::HOLE) {
            return Ok(self.operands[1]);
        }
        let (step, steps) = ((form, &self.operands[..]), &mut self.steps);
        let hash = hash_of(step);
        let is_it = |&index: &u32| steps.get(index as usize) == step;
        let index = match self.table.find(hash, is_it) {
            Some(&index) => index,
            None => {
                let index = steps.len() as u32;
                steps.push(budget, form, self.operands.iter().copied())?;
                let rehash = |&index: &u32| hash_of(steps.get(index as usize));
                budget.reserve_slot(&mut self.table, rehash)?;
                *self.table.insert_unique(hash, index, rehash).get()
            }
        };
        Ok(Value::Open(self.arity as u32 + index))
    }
}

#[inline]
fn make_in_store(store: &mut Store, form: Form, nodes: &mut [NodeId]) -> Result<NodeId> {
    match form {
        Form::Apply(symbol) => match nodes.iter().position(|&id| !store[id].is_term()) {
            None => store.application(symbol, nodes),
            Some(position) => {
                let inner = std::mem::replace(&mut nodes[position], NodeId::HOLE);
                let layer = store.layer(symbol, nodes)?;
                store.plug(layer, inner)
            }
        },
        Form::Plug => store.plug(nodes[0], nodes[1]),
        Form::PowerLike(power) => store.with_children(power, nodes),
    }
}
