//! The rule with parameters that a term stands for, in time linear in the term's rules.
//!
//! A context that holds a parameter beside its hole is unfolded into its layers, so that the paths
//! to the parameters show. One that is shared, or a power, repeats a parameter. It stays a context,
//! which each call builds again.

use super::{Builder, Form, Skeleton, Value};
use crate::base::{Error, Result};
use crate::store::{Kind, NodeId, NodeMap, Sharing, Store};

#[derive(Default)]
struct Conversion {
    builder: Builder,
    /// The values of the rules that hold a parameter.
    open: NodeMap<Option<Value>>,
    operands: Vec<Value>,
    contexts: Vec<NodeId>,
}

/// `parameters` are first-order variables.
pub(crate) fn from_term(
    store: &mut Store,
    body: NodeId,
    parameters: &[NodeId],
) -> Result<Skeleton> {
    let filter = (parameters.iter()).fold(0, |bits, &id| bits | store[id].variables);
    let order = store.postorder(&[body], |node| node.variables & filter != 0)?;
    let rules = Sharing::new(store, order, &[], 0)?;
    let mut conversion = Conversion::default();
    conversion.builder.begin(parameters.len())?;
    for (&parameter, number) in parameters.iter().zip(0..) {
        store.budget.step()?;
        if conversion.value(parameter).closed().is_none() {
            return Err(Error::InvalidArgument("a variable is a parameter twice"));
        }
        conversion.set(store, parameter, Value::Open(number))?;
    }
    for &id in &rules.order.nodes {
        store.budget.steps(store.children(id).len())?;
        let is_open = |&child: &NodeId| conversion.open.get(child).is_some();
        if store.children(id).iter().any(is_open) {
            let value = match store[id].kind {
                Kind::Plug => conversion.unfold(store, &rules, id)?,
                _ => conversion.copy(store, id, Value::Closed(NodeId::HOLE))?,
            };
            conversion.set(store, id, value)?;
        }
    }
    conversion.builder.finish(store, conversion.value(body))
}

impl Conversion {
    fn value(&self, id: NodeId) -> Value {
        self.open.get(id).unwrap_or(Value::Closed(id))
    }

    fn set(&mut self, store: &Store, id: NodeId, value: Value) -> Result<()> {
        self.open.set(store, id, Some(value))
    }

    /// The step for one rule, with `filler` for the hole of a layer.
    fn copy(&mut self, store: &mut Store, id: NodeId, filler: Value) -> Result<Value> {
        self.operands.clear();
        for &child in store.children(id) {
            let value = match child {
                NodeId::HOLE => filler,
                _ => self.value(child),
            };
            store.budget.push(&mut self.operands, value)?;
        }
        let form = match store[id].kind {
            Kind::Application | Kind::Layer => Form::Apply(store[id].symbol),
            Kind::Power => Form::PowerLike(id),
            _ => Form::Plug,
        };
        self.builder
            .make(store, form, self.operands.iter().copied())
    }

    /// The value of `C[A]`, from the inside out.
    fn unfold(&mut self, store: &mut Store, rules: &Sharing, plug: NodeId) -> Result<Value> {
        let mut value = self.value(store[plug].inner());
        store.budget.push(&mut self.contexts, store[plug].outer())?;
        while let Some(context) = self.contexts.pop() {
            store.budget.step()?;
            let node = store[context];
            let unfolds = self.open.get(context).is_some() && !rules.is_shared(context);
            match node.kind {
                Kind::Compose if unfolds => {
                    let halves = [node.outer(), node.inner()];
                    store.budget.extend(&mut self.contexts, halves)?;
                }
                Kind::Layer if unfolds => value = self.copy(store, context, value)?,
                _ => {
                    let operands = [self.value(context), value];
                    value = self.builder.make(store, Form::Plug, operands)?;
                }
            }
        }
        Ok(value)
    }
}
