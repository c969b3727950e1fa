//! The machine that computes normal forms, with a stack of frames in the place of recursion.
//!
//! Values are normal forms, or contexts with normal forms beside their hole path. This file
//! evaluates the input, and [`calls`] makes the plain steps. [`contexts`] evaluates a context above
//! a value, with the accelerations Summary and [`counter`]. [`fold`] evaluates a function that
//! consumes a context, with Loop and Fold.
//!
//! Invariant: each symbolic run has an instance that plain rewriting would evaluate too. So it uses
//! no other rules, and ends if that does.

mod calls;
mod contexts;
mod counter;
mod fold;
mod transition;

use super::forms::{Form, Forms};
use super::pack::{self, Packer};
use super::rule_set::RuleSet;
use super::select::Selector;
use super::tuning::{Acceleration, Tuning};
use super::windows::Windows;
use crate::base::{Map, Result, Set, bytes_of};
use crate::compare;
use crate::store::{Kind, NodeId, Store};
use calls::{Body, FIRST_AUDIT, Streaks, apply};

/// What the machine does next.
#[derive(Clone, Copy, Debug)]
enum Task {
    /// Normalises a term, or the terms beside a context's hole path.
    Evaluate(NodeId),
    /// Normalises an application whose arguments are normal.
    Reduce(NodeId),
    /// Normalises a context above a value.
    Over(NodeId, NodeId),
    Summarize(NodeId),
    /// Hands a value to the top frame.
    Return(NodeId),
}

/// What waits for a value.
#[derive(Clone, Copy, Debug)]
enum Frame {
    /// A node whose first children are evaluated, and on top of the values.
    Children {
        node: NodeId,
        done: u32,
    },
    Body(Body),
    /// Notes the value as the normal form of this node.
    Remember(NodeId),
    /// Puts this context above the value.
    Over(NodeId),
    /// Notes the value as that of this plug, which was split.
    Split(NodeId),
    /// Ends a symbolic run, and restores this much fuel.
    SymbolicRun(u32),
    Summary(NodeId, contexts::Stage),
    /// Learns what a layer does to a counter, and then puts it above this value.
    Count(NodeId, NodeId),
    /// The newest fold waits for the symbolic run of a layer.
    Layer,
    /// The newest fold waits for the accumulator with this number.
    Accumulator(u8),
}

#[derive(Debug, Default)]
pub(super) struct Stacks {
    frames: Vec<Frame>,
    pub values: Vec<NodeId>,
    operands: Vec<NodeId>,
    /// For a search: the nodes above, each with its next child.
    pub path: Vec<(NodeId, u32)>,
}

impl Stacks {
    #[inline]
    pub fn clear(&mut self) {
        self.frames.clear();
        self.values.clear();
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        let values = bytes_of(&self.values) + bytes_of(&self.operands);
        bytes_of(&self.frames) + values + bytes_of(&self.path)
    }
}

pub(super) struct Machine<'a> {
    store: &'a mut Store,
    rules: &'a RuleSet,
    selector: Selector<'a>,
    forms: &'a mut Forms,
    stacks: &'a mut Stacks,
    /// The tags of the rules that were used, if they are asked for.
    used: Option<Set<u64>>,
    /// The calls that the current symbolic run may still evaluate.
    fuel: u32,
    /// The symbolic runs that are under way. Without one there are no symbolic values.
    symbolic_runs: usize,
    has_steps: bool,
    streaks: Streaks,
    warm_up: u64,
    next_audit: usize,
    windows: Windows,
    packer: Packer,
    summaries: Map<NodeId, NodeId>,
    counters: counter::Counters,
    folds: fold::Folds,
    #[cfg(test)]
    pub accelerations: [u64; 4],
}

impl<'a> Machine<'a> {
    #[inline]
    pub fn new(
        store: &'a mut Store,
        selector: Selector<'a>,
        forms: &'a mut Forms,
        stacks: &'a mut Stacks,
        is_traced: bool,
    ) -> Self {
        stacks.clear();
        Self {
            warm_up: store.thresholds::<Tuning>().warm_up,
            store,
            rules: selector.rules,
            selector,
            forms,
            stacks,
            used: is_traced.then(Set::default),
            fuel: 0,
            symbolic_runs: 0,
            has_steps: false,
            streaks: Streaks::default(),
            next_audit: FIRST_AUDIT,
            windows: Windows::default(),
            packer: Packer::default(),
            summaries: Map::default(),
            counters: Default::default(),
            folds: Default::default(),
            #[cfg(test)]
            accelerations: [0; 4],
        }
    }

    pub fn normalize(&mut self, term: NodeId, tags: Option<&mut Vec<u64>>) -> Result<NodeId> {
        let value = self.run(Task::Evaluate(term))?;
        // A normal term must come back as the same node, though halving may have cut it anew.
        let form = match !self.has_steps && compare::equal(self.store, value, term)? {
            true => term,
            false => pack::compress(self.store, self.forms, value)?,
        };
        if value != term {
            self.forms.set_answer(self.store, term, form)?;
        }
        if let (Some(tags), Some(used)) = (tags, &self.used) {
            self.store.budget.extend(tags, used.keys().copied())?;
            tags.sort_unstable();
        }
        Ok(form)
    }

    fn run(&mut self, mut task: Task) -> Result<NodeId> {
        loop {
            self.store.budget.step()?;
            task = match task {
                Task::Evaluate(node) => self.evaluate(node)?,
                Task::Reduce(call) => self.reduce(call)?,
                Task::Over(context, value) => self.over(context, value)?,
                Task::Summarize(context) => self.summarize(context)?,
                Task::Return(value) => match self.stacks.frames.pop() {
                    Some(frame) => self.resume(frame, value)?,
                    None => return Ok(value),
                },
            };
        }
    }

    #[inline(always)]
    fn resume(&mut self, frame: Frame, value: NodeId) -> Result<Task> {
        match frame {
            Frame::Children { node, done } => {
                self.push_value(value)?;
                self.evaluate_children(node, done + 1)
            }
            Frame::Body(body) => {
                self.push_value(value)?;
                self.run_body(body)
            }
            Frame::Remember(node) => self.remember(node, value),
            Frame::Over(context) => Ok(Task::Over(context, value)),
            Frame::Split(plug) => self.end_split(plug, value),
            Frame::SymbolicRun(fuel) => {
                self.symbolic_runs -= 1;
                self.fuel = fuel;
                Ok(Task::Return(value))
            }
            Frame::Summary(context, stage) => self.resume_summary(context, stage, value),
            Frame::Count(layer, filler) => self.end_count(layer, filler, value),
            Frame::Layer => self.end_layer(value),
            Frame::Accumulator(side) => self.end_accumulator(side.into(), value),
        }
    }

    #[inline(always)]
    fn push(&mut self, frame: Frame) -> Result<()> {
        self.store.budget.reserve_kept(&mut self.stacks.frames, 1)?;
        self.stacks.frames.push(frame);
        Ok(())
    }

    #[inline(always)]
    fn push_value(&mut self, value: NodeId) -> Result<()> {
        self.store.budget.reserve_kept(&mut self.stacks.values, 1)?;
        self.stacks.values.push(value);
        Ok(())
    }

    #[inline(always)]
    fn remember(&mut self, node: NodeId, value: NodeId) -> Result<Task> {
        self.forms.set(self.store, node, value)?;
        Ok(Task::Return(value))
    }

    /// The value of a node of the input or of a right side, if it takes no work.
    #[inline(always)]
    fn known_value(&self, id: NodeId) -> Option<NodeId> {
        let node = &self.store[id];
        if node.is_plain() && node.capped_size == 1 && !self.rules.defines(node.symbol) {
            return Some(id);
        }
        match self.forms.get(id) {
            Form::Known(value) => Some(value),
            _ => (id == NodeId::HOLE).then_some(id),
        }
    }

    #[inline(always)]
    fn evaluate(&mut self, node: NodeId) -> Result<Task> {
        match self.known_value(node) {
            Some(value) => Ok(Task::Return(value)),
            None => self.evaluate_children(node, 0),
        }
    }

    #[inline]
    fn evaluate_children(&mut self, mut id: NodeId, mut done: u32) -> Result<Task> {
        while let Some(&child) = self.store.children(id).get(done as usize) {
            self.store.budget.step()?;
            if let Some(value) = self.known_value(child) {
                self.push_value(value)?;
                done += 1;
            } else {
                self.push(Frame::Children { node: id, done })?;
                (id, done) = (child, 0);
            }
        }
        let base = self.stacks.values.len() - done as usize;
        let (node, values) = (self.store[id], &self.stacks.values[base..]);
        let mut pairs = values.iter().zip(self.store.children(id));
        let is_same = pairs.all(|(a, b)| a == b);
        let task = match node.kind {
            Kind::Application if is_same && self.rules.defines(node.symbol) => Task::Reduce(id),
            Kind::Plug => Task::Over(values[0], values[1]),
            _ if is_same => Task::Return(id),
            Kind::Application => apply(self.store, self.rules, node.symbol, values)?,
            _ => Task::Return(self.store.with_children(id, values)?),
        };
        self.stacks.values.truncate(base);
        match task {
            Task::Return(value) => return self.remember(id, value),
            Task::Reduce(call) if call == id => {}
            _ => self.push(Frame::Remember(id))?,
        }
        Ok(task)
    }

    /// Starts a symbolic run on `subject`. If that has symbolic values already, the run is nested
    /// in another, and shares the outer run's fuel.
    fn begin_symbolic_run(&mut self, subject: NodeId) -> Result<()> {
        if !self.store[subject].has_context_variable() {
            self.push(Frame::SymbolicRun(self.fuel))?;
            self.fuel = self.tuning().fuel;
            self.symbolic_runs += 1;
        }
        Ok(())
    }

    fn take_fuel(&mut self) -> bool {
        self.fuel = self.fuel.saturating_sub(1);
        self.fuel > 0
    }

    fn put_off(&mut self, term: NodeId) -> Result<Task> {
        let residual = self.selector.symbolic.residual(self.store, term)?;
        Ok(Task::Return(residual))
    }

    #[inline(always)]
    fn tuning(&self) -> Tuning {
        self.store.thresholds()
    }

    #[inline(always)]
    fn count(&mut self, _acceleration: Acceleration) {
        #[cfg(test)]
        {
            self.accelerations[_acceleration as usize] += 1;
        }
    }
}
