//! Normalising a context above a value, by halves, and the acceleration Summary.
//!
//! If `C[h]` rewrites to the normal form `D[h]` for an atom h, then D is the *summary* of C, and
//! `Cⁿ[v]` rewrites to `Dⁿ[v]`. Summaries of parts compose, so each distinct layer is tried once. A
//! summary that is a term says that the value is dropped.

use super::{Frame, Machine, Task};
use crate::base::Result;
use crate::rewrite::forms::Form;
use crate::rewrite::runs;
use crate::rewrite::symbolic::{Occurrences, Symbolic};
use crate::rewrite::tuning::Acceleration;
use crate::store::{Kind, NodeId, Store};
use crate::{facts, position};

/// Stands for the summary of a context that has none.
const NO_SUMMARY: NodeId = NodeId::MARKER;
/// A context with at most this many layers gets a symbolic run as a whole if its parts have no
/// summaries. Its layers may cancel each other, but the run costs a call for each.
const FEW_LAYERS: u64 = 16;

/// What a summary waits for.
#[derive(Clone, Copy, Debug)]
pub(super) enum Stage {
    Base,
    /// The base of a power again, now tried as a whole.
    WholeBase,
    Inner,
    /// The outer half, with the summary of the inner one.
    Outer(NodeId),
    /// The value above this atom.
    SymbolicRun(NodeId),
    /// The summary itself, to be put above this value.
    Use(NodeId),
}

impl Machine<'_> {
    pub(super) fn over(&mut self, context: NodeId, value: NodeId) -> Result<Task> {
        if context == NodeId::HOLE {
            return Ok(Task::Return(value));
        } else if self.store[context].kind == Kind::Layer {
            return self.count_layer(context, value);
        } else if self.selector.symbolic.is_power(self.store, context) {
            let symbolic = self.selector.symbolic;
            let power = symbolic.fill_power(self.store, context, value)?;
            return Ok(Task::Return(power));
        }
        let plug = self.store.plug(context, value)?;
        if let Form::Known(form) = self.forms.get(plug) {
            return Ok(Task::Return(form));
        }
        let (windows, selector) = (&mut self.windows, &mut self.selector);
        if windows.is_clean(self.store, selector, context, value)? {
            return runs::put(self.store, context, value).map(Task::Return);
        } else if !self.tuning().allows(Acceleration::Summary) {
            return self.use_summary(context, NO_SUMMARY, value);
        }
        self.push(Frame::Summary(context, Stage::Use(value)))?;
        Ok(Task::Summarize(context))
    }

    pub(super) fn over_layer(&mut self, layer: NodeId, value: NodeId) -> Result<Task> {
        match self.rules.defines(self.store[layer].symbol) {
            true => self.store.fill_layer(layer, value).map(Task::Reduce),
            false => runs::put(self.store, layer, value).map(Task::Return),
        }
    }

    /// Goes on with a context that is not clean, once its summary is known or known to be missing.
    fn use_summary(&mut self, context: NodeId, summary: NodeId, value: NodeId) -> Result<Task> {
        if let Some(form) = self.summed_up(summary, value)? {
            self.count(Acceleration::Summary);
            return Ok(Task::Return(form));
        } else if let Some(form) = self.counted(context, value)? {
            self.count(Acceleration::Counter);
            return Ok(Task::Return(form));
        }
        let plug = self.store.plug(context, value)?;
        if self.store[plug].has_context_variable() {
            let is_residual = self.selector.symbolic.put_off(self.store, value).is_some();
            if !self.take_fuel() || (is_residual && !self.is_short(context)?) {
                return self.put_off(plug);
            }
        }
        let (outer, inner) = position::halves(self.store, context)?;
        self.push(Frame::Split(plug))?;
        self.push(Frame::Over(outer))?;
        Ok(Task::Over(inner, value))
    }

    pub(super) fn end_split(&mut self, plug: NodeId, value: NodeId) -> Result<Task> {
        // The halves may have become known as counters by now.
        let node = self.store[plug];
        self.counted(node.outer(), node.inner())?;
        self.remember(plug, value)
    }

    /// A summary above a value, or above another summary.
    fn summed_up(&mut self, summary: NodeId, below: NodeId) -> Result<Option<NodeId>> {
        if summary == NO_SUMMARY {
            Ok(None)
        } else if self.store[summary].is_term() {
            let symbolic = self.selector.symbolic;
            let drops = symbolic.drops_residual(self.store, below, &[])?;
            Ok((!drops).then_some(summary))
        } else if self.store[below].is_term() {
            runs::put(self.store, summary, below).map(Some)
        } else {
            position::compose_runs(self.store, summary, below).map(Some)
        }
    }

    fn is_short(&mut self, context: NodeId) -> Result<bool> {
        Ok(facts::hole_depth(self.store, context)? <= FEW_LAYERS.into())
    }

    pub(super) fn summarize(&mut self, context: NodeId) -> Result<Task> {
        if let Some(&summary) = self.summaries.get(&context) {
            return Ok(Task::Return(summary));
        }
        let node = self.store[context];
        if node.kind == Kind::Layer && !self.rules.defines(node.symbol) {
            return Ok(Task::Return(context));
        }
        self.end_summary(context, NO_SUMMARY)?;
        let (stage, part) = match node.kind {
            Kind::Layer => return self.try_whole(context),
            Kind::Power => (Stage::Base, node.outer()),
            _ => (Stage::Inner, node.inner()),
        };
        self.push(Frame::Summary(context, stage))?;
        Ok(Task::Summarize(part))
    }

    fn try_whole(&mut self, context: NodeId) -> Result<Task> {
        let mut atom = [NodeId::HOLE];
        let symbolic = &mut self.selector.symbolic;
        if !symbolic.fresh(self.store, context, &mut atom)? {
            return Ok(Task::Return(NO_SUMMARY));
        }
        self.push(Frame::Summary(context, Stage::SymbolicRun(atom[0])))?;
        self.begin_symbolic_run(context)?;
        Ok(Task::Over(context, atom[0]))
    }

    pub(super) fn resume_summary(
        &mut self,
        context: NodeId,
        stage: Stage,
        got: NodeId,
    ) -> Result<Task> {
        let (node, has_failed) = (self.store[context], got == NO_SUMMARY);
        let summary = match stage {
            Stage::Use(value) => return self.use_summary(context, got, value),
            Stage::SymbolicRun(atom) => {
                let symbolic = self.selector.symbolic;
                around(self.store, &symbolic, got, atom)?
            }
            Stage::Base if has_failed && !self.is_short(node.outer())? => {
                self.push(Frame::Summary(context, Stage::WholeBase))?;
                return self.try_whole(node.outer());
            }
            Stage::Outer(_) if has_failed && self.is_short(context)? => {
                return self.try_whole(context);
            }
            _ if has_failed => NO_SUMMARY,
            Stage::Inner => {
                self.push(Frame::Summary(context, Stage::Outer(got)))?;
                return Ok(Task::Summarize(node.outer()));
            }
            Stage::Outer(inner) => self.summed_up(got, inner)?.unwrap_or(NO_SUMMARY),
            Stage::Base | Stage::WholeBase if self.store[got].is_term() => got,
            Stage::Base | Stage::WholeBase => {
                let times = self.store.exponent(context);
                position::repeat(self.store, got, &times)?
            }
        };
        self.end_summary(context, summary)
    }

    fn end_summary(&mut self, context: NodeId, summary: NodeId) -> Result<Task> {
        let budget = &self.store.budget;
        budget.insert(&mut self.summaries, context, summary)?;
        Ok(Task::Return(summary))
    }
}

/// The summary that the value of a symbolic run with `atom` in the hole gives.
pub(super) fn around(
    store: &mut Store,
    symbolic: &Symbolic,
    value: NodeId,
    atom: NodeId,
) -> Result<NodeId> {
    let atoms = [atom];
    store.scoped(|store| {
        let occurrences = Occurrences::of(store, symbolic, value, &atoms)?;
        if occurrences.held_by(value).at_all == 0 {
            return Ok(value);
        }
        match occurrences.way(store, value, 1)? {
            Some(mut way) if way.last_residual.is_none() => {
                position::compose_all_runs(store, &mut way.contexts)
            }
            _ => Ok(NO_SUMMARY),
        }
    })
}
