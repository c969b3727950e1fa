//! Whether a term is normal, and its leftmost innermost redex, without rewriting.
//!
//! A plug is normal if its filler and the terms beside its hole path are, and [`Windows`] finds
//! that path clean. Where it cannot tell, the context is split in halves.

use super::forms::{Form, Forms};
use super::machine::Stacks;
use super::select::{Choice, Selector};
use super::windows::Windows;
use crate::base::{Map, Natural, Number, Result, Set};
use crate::facts::{self, Extent};
use crate::position::{self, Position};
use crate::store::{Kind, NodeId, Side, Store};

pub(super) struct Search<'a> {
    store: &'a mut Store,
    selector: Selector<'a>,
    forms: &'a mut Forms,
    stacks: &'a mut Stacks,
    windows: Windows,
    /// Terms with a redex, and contexts with one beside the hole path. They are noted only if the
    /// redex is to be located afterwards.
    reducible: Option<Set<NodeId>>,
    /// Whether a context has a redex to the left of its hole path.
    reducible_on_the_left: Map<NodeId, bool>,
}

impl<'a> Search<'a> {
    pub fn new(
        store: &'a mut Store,
        selector: Selector<'a>,
        forms: &'a mut Forms,
        stacks: &'a mut Stacks,
    ) -> Self {
        stacks.clear();
        Self {
            store,
            selector,
            forms,
            stacks,
            windows: Windows::default(),
            reducible: None,
            reducible_on_the_left: Map::default(),
        }
    }

    fn known(&self, id: NodeId) -> Option<bool> {
        if id == NodeId::HOLE || self.forms.get(id) == Form::Known(id) {
            return Some(true);
        }
        let is_reducible = self.reducible.as_ref()?.contains_key(&id);
        is_reducible.then_some(false)
    }

    /// For a context, whether the terms beside its hole path are normal.
    pub fn is_normal(&mut self, root: NodeId) -> Result<bool> {
        if let Some(known) = self.known(root) {
            return Ok(known);
        }
        self.stacks.path.clear();
        let (mut id, mut next) = (root, 0);
        loop {
            self.store.budget.step()?;
            let children = self.store.children(id);
            let part = match children.get(next as usize) {
                Some(&child) => child,
                None if next as usize > children.len() => NodeId::HOLE,
                None => match self.look_at_root(id)? {
                    Some(part) => part,
                    None => return self.found_redex(id),
                },
            };
            next += 1;
            match self.known(part) {
                Some(false) => return self.found_redex(id),
                Some(true) if next as usize <= self.store.children(id).len() => {}
                Some(true) => {
                    self.forms.set(self.store, id, id)?;
                    match self.stacks.path.pop() {
                        Some(parent) => (id, next) = parent,
                        None => return Ok(true),
                    }
                }
                None => {
                    self.store.budget.reserve_kept(&mut self.stacks.path, 1)?;
                    self.stacks.path.push((id, next));
                    (id, next) = (part, 0);
                }
            }
        }
    }

    /// For a node whose children are normal: `None` if it is a redex, the hole if it is normal, and
    /// else an equal term with a shorter context.
    fn look_at_root(&mut self, id: NodeId) -> Result<Option<NodeId>> {
        let node = self.store[id];
        let (store, selector, windows) = (&mut *self.store, &mut self.selector, &mut self.windows);
        if node.kind == Kind::Plug && store[node.outer()].kind != Kind::Layer {
            if windows.is_clean(store, selector, node.outer(), node.inner())? {
                return Ok(Some(NodeId::HOLE));
            }
            let (outer, inner) = position::halves(self.store, node.outer())?;
            let below = self.store.plug(inner, node.inner())?;
            return self.store.plug(outer, below).map(Some);
        }
        let is_redex = node.is_term() && selector.choice(store, id)? != Choice::NoRule;
        Ok((!is_redex).then_some(NodeId::HOLE))
    }

    fn found_redex(&mut self, id: NodeId) -> Result<bool> {
        if let Some(reducible) = &mut self.reducible {
            for above in self.stacks.path.iter().map(|link| link.0).chain([id]) {
                self.store.budget.add(reducible, above)?;
            }
        }
        Ok(false)
    }

    fn is_reducible_on_the_left(&mut self, context: NodeId) -> Result<bool> {
        let mut due = Vec::new();
        if !self.reducible_on_the_left.contains_key(&context) {
            self.store.budget.push(&mut due, context)?;
        }
        while let Some(id) = due.pop() {
            self.store.budget.step()?;
            let (known, parts) = (&self.reducible_on_the_left, self.store.children(id));
            let mut found = false;
            if self.store[id].kind == Kind::Layer {
                for place in 0..self.store.arguments_in(id, Side::Left).len() {
                    found = found || !self.is_normal(self.store.children(id)[place])?;
                }
            } else if let Some(&part) = parts.iter().find(|&part| !known.contains_key(part)) {
                self.store.budget.extend(&mut due, [id, part])?;
                continue;
            } else {
                found = parts.iter().any(|part| known[part]);
            }
            (self.store.budget).insert(&mut self.reducible_on_the_left, id, found)?;
        }
        Ok(self.reducible_on_the_left[&context])
    }

    /// The leftmost innermost redex of a reducible term, and its preorder index.
    fn locate(&mut self, mut term: NodeId) -> Result<(NodeId, Number)> {
        let mut index = Number::ZERO;
        'descent: loop {
            self.store.budget.step()?;
            let node = self.store[term];
            if node.kind == Kind::Plug && self.store[node.outer()].kind == Kind::Layer {
                term = self.store.fill_layer(node.outer(), node.inner())?;
            } else if node.kind == Kind::Plug {
                let (outer, inner) = position::halves(self.store, node.outer())?;
                let below = self.store.plug(inner, node.inner())?;
                if self.is_reducible_on_the_left(outer)? || self.is_normal(below)? {
                    term = self.store.plug(outer, below)?;
                    continue;
                }
                let passed = facts::extent(self.store, outer, Extent::Left)?;
                index.increase(passed, &self.store.budget)?;
                term = below;
            } else {
                for place in 0..self.store.children(term).len() {
                    let child = self.store.children(term)[place];
                    if !self.is_normal(child)? {
                        index.increase(1, &self.store.budget)?;
                        for &earlier in &self.store.children(term)[..place] {
                            let size = facts::size(self.store, earlier)?;
                            index.increase(size, &self.store.budget)?;
                        }
                        term = child;
                        continue 'descent;
                    }
                }
                return Ok((term, index));
            }
        }
    }

    /// The result of the leftmost innermost step, its rule's tag and its preorder index.
    pub fn step(&mut self, term: NodeId) -> Result<Option<(NodeId, u64, Number)>> {
        self.reducible = Some(Set::default());
        if self.is_normal(term)? {
            return Ok(None);
        }
        let (redex, index) = self.locate(term)?;
        let values = &mut self.stacks.values;
        let Choice::Rule(id) = self.selector.choose(self.store, redex, values)? else {
            unreachable!("a reducible term with normal arguments is a redex");
        };
        let (rule, index) = (&self.selector.rules[id], Natural(index));
        let instance = rule.instance(self.store, values)?;
        let result = position::replace(self.store, term, Position::Index(&index), instance)?;
        Ok(Some((result, rule.tag, index.0)))
    }
}
