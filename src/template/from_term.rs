//! The rule with parameters that a term stands for, in time linear in the term's rules.
//!
//! A context that holds a parameter beside its hole is unfolded into its layers, so that the paths
//! to the parameters show. One that is shared, or a power, repeats a parameter. It stays a context,
//! which each call builds again.

use super::{Builder, Form, Skeleton, Value};
use crate::bank::{Kind, NodeId, NodeMap, Store};
use crate::base::{Error, Result};

#[derive(Clone, Copy, Debug, Default)]
struct Rule {
    /// Its value, if that is open.
    open: Option<Value>,
    /// How many rules mention it, saturated.
    mentions: u8,
}

#[derive(Default)]
struct Conversion {
    builder: Builder,
    rules: NodeMap<Rule>,
    operands: Vec<Value>,
    contexts: Vec<NodeId>,
}

/// `parameters` are first-order variables.
pub(crate) fn from_term(
    store: &mut Store,
    body: NodeId,
    parameters: &[NodeId],
) -> Result<Skeleton> {
    let (mut conversion, mut filter) = (Conversion::default(), 0);
    conversion.builder.begin(parameters.len())?;
    for (&parameter, number) in parameters.iter().zip(0..) {
        store.budget.step()?;
        if conversion.value(parameter).closed().is_none() {
            return Err(Error::InvalidArgument("a variable is a parameter twice"));
        }
        conversion.set(store, parameter, Value::Open(number))?;
        filter |= store[parameter].variables;
    }
    let order = store.postorder(&[body], |node| node.variables & filter != 0)?;
    for &child in order.nodes.iter().flat_map(|&id| store.children(id)) {
        store.budget.step()?;
        let mut rule = conversion.rules.get(child);
        rule.mentions = rule.mentions.saturating_add(1);
        conversion.rules.set(store, child, rule)?;
    }
    for &id in &order.nodes {
        store.budget.steps(store.children(id).len())?;
        let is_open = |&child: &NodeId| conversion.rules.get(child).open.is_some();
        if store.children(id).iter().any(is_open) {
            let value = match store[id].kind {
                Kind::Plug => conversion.unfold(store, id)?,
                _ => conversion.copy(store, id, Value::Closed(NodeId::HOLE))?,
            };
            conversion.set(store, id, value)?;
        }
    }
    conversion.builder.finish(store, conversion.value(body))
}

impl Conversion {
    fn value(&self, id: NodeId) -> Value {
        self.rules.get(id).open.unwrap_or(Value::Closed(id))
    }

    fn set(&mut self, store: &Store, id: NodeId, value: Value) -> Result<()> {
        let (open, old) = (Some(value), self.rules.get(id));
        self.rules.set(store, id, Rule { open, ..old })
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
    fn unfold(&mut self, store: &mut Store, plug: NodeId) -> Result<Value> {
        let mut value = self.value(store[plug].inner());
        store.budget.push(&mut self.contexts, store[plug].outer())?;
        while let Some(context) = self.contexts.pop() {
            store.budget.step()?;
            let (node, rule) = (store[context], self.rules.get(context));
            let unfolds = rule.open.is_some() && rule.mentions == 1;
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
