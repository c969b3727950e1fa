//! The acceleration Counter: contexts that add to a number in unary, or subtract from it.
//!
//! A layer that looks into its hole has no summary, but it may take `sᵈ⁺ᵏ(b)` to `sᵉ⁺ᵏ(b)` for
//! every k. One symbolic run on a symbolic power shows that. Such a [`Shift`] composes with others,
//! and a power multiplies it, so a context costs its rules.
//!
//! Symbolic powers exist only for unary symbols without rules. For any other layer `s`, the run has
//! an atom below the first copies. That still shows what only takes copies off or puts them on, as
//! when inverses cancel.

use super::contexts::around;
use super::{Frame, Machine, Task};
use crate::base::{Map, Number, Result};
use crate::compare;
use crate::rewrite::pack::Run;
use crate::rewrite::runs;
use crate::rewrite::tuning::Acceleration;
use crate::store::{Kind, NodeId};
use crate::word::Shift;

/// For a context, a layer s and a term b: what the context does to `sᵏ(b)`, or `None` if a symbolic
/// run found no shift. The hole stands for any b.
pub(super) type Counters = Map<[NodeId; 3], Option<Shift>>;

impl Machine<'_> {
    /// `value` as a run of one layer, if `context` may count on it.
    fn numeral(&mut self, context: NodeId, value: NodeId) -> Result<Option<Run>> {
        let is_symbolic = |id: NodeId| self.store[id].has_context_variable();
        let is_allowed = self.tuning().allows(Acceleration::Counter);
        if is_symbolic(context) || is_symbolic(value) || !is_allowed {
            return Ok(None);
        }
        let run = self.packer.first_run(self.store, value)?;
        Ok((self.store[run.base].kind == Kind::Layer).then_some(run))
    }

    fn is_constructor(&self, layer: NodeId) -> bool {
        !self.rules.defines(self.store[layer].symbol)
    }

    fn has_symbolic_power(&self, layer: NodeId) -> bool {
        runs::is_unary_layer(self.store, layer) && self.is_constructor(layer)
    }

    fn counter_key(&self, context: NodeId, run: &Run) -> [NodeId; 3] {
        match self.has_symbolic_power(run.base) {
            true => [context, run.base, run.rest],
            false => [context, run.base, NodeId::HOLE],
        }
    }

    /// The layers that stand above the symbolic value: as many as a left side can look at.
    fn visible_layers(&self) -> Number {
        self.rules.depth.min(u32::BITS).into()
    }

    /// Puts a layer above a value. If the value is a long run on which the layer's shift is not
    /// known yet, a symbolic run looks for that first.
    pub(super) fn count_layer(&mut self, layer: NodeId, value: NodeId) -> Result<Task> {
        let is_part = matches!(
            self.stacks.frames.last(),
            Some(Frame::Split(_) | Frame::Over(_))
        );
        if is_part
            && self.rules.defines(self.store[layer].symbol)
            && let Some(mut run) = self.numeral(layer, value)?
            && run.length > self.visible_layers()
            && !self.counters.contains_key(&self.counter_key(layer, &run))
        {
            let key = self.counter_key(layer, &run);
            self.store.budget.insert(&mut self.counters, key, None)?;
            run.rest = if self.has_symbolic_power(run.base) {
                let unknown = self.selector.symbolic.power_of(self.store, run.base)?;
                (self.selector.symbolic).fill_power(self.store, unknown, run.rest)?
            } else {
                self.selector.symbolic.first_atom(self.store)?
            };
            run.length = self.visible_layers();
            let filler = run.term(self.store)?;
            self.push(Frame::Count(layer, value))?;
            self.begin_symbolic_run(layer)?;
            return self.over_layer(layer, filler);
        }
        self.over_layer(layer, value)
    }

    pub(super) fn end_count(&mut self, layer: NodeId, value: NodeId, got: NodeId) -> Result<Task> {
        let run = self.packer.first_run(self.store, value)?;
        if let Some(given) = self.given(&run, got)? {
            let (key, taken) = (self.counter_key(layer, &run), self.visible_layers());
            (self.store.budget).insert(&mut self.counters, key, Some(Shift { taken, given }))?;
        }
        self.over_layer(layer, value)
    }

    /// The copies of the layer in `got`, the value of a symbolic run on `run`, if it holds nothing
    /// else but the symbolic value that the run began with.
    fn given(&mut self, run: &Run, got: NodeId) -> Result<Option<Number>> {
        if !self.has_symbolic_power(run.base) {
            let atom = self.selector.symbolic.first_atom(self.store)?;
            let symbolic = self.selector.symbolic;
            let above = around(self.store, &symbolic, got, atom)?;
            return Ok(runs::copies(self.store, run.base, above));
        }
        let (above, rest) = self.strip(run.base, got)?;
        if let Some((counted, rest)) = self.selector.symbolic.open_power(self.store, rest)?
            && counted == run.base
            && let (below, rest) = self.strip(run.base, rest)?
            && compare::equal(self.store, rest, run.rest)?
        {
            return above.plus(below, &self.store.budget).map(Some);
        }
        Ok(None)
    }

    /// How often `term` starts with `layer`, and the rest.
    fn strip(&mut self, layer: NodeId, term: NodeId) -> Result<(Number, NodeId)> {
        let run = self.packer.first_run(self.store, term)?;
        Ok(match run.base == layer {
            true => (run.length, run.rest),
            false => (Number::ZERO, term),
        })
    }

    /// The normal form of `context[value]`, if the shifts of the context's parts tell it.
    pub(super) fn counted(&mut self, context: NodeId, value: NodeId) -> Result<Option<NodeId>> {
        if self.counters.is_empty() {
            return Ok(None);
        }
        let Some(mut run) = self.numeral(context, value)? else {
            return Ok(None);
        };
        let (node, budget) = (self.store[context], &self.store.budget);
        let shift = match (self.shift(context, &run), self.shift(node.outer(), &run)) {
            (Some(known), _) => known,
            (None, None) => return Ok(None),
            (None, Some(base)) if node.kind == Kind::Power => {
                base.repeated(&self.store.exponent(context), budget)?
            }
            (None, Some(outer)) => match self.shift(node.inner(), &run) {
                Some(inner) => inner.then(&outer, budget)?,
                None => return Ok(None),
            },
        };
        let key = self.counter_key(context, &run);
        budget.insert(&mut self.counters, key, Some(shift.clone()))?;
        if run.length < shift.taken {
            return Ok(None);
        }
        run.length.decrease(&shift.taken, budget)?;
        run.length.increase(&shift.given, budget)?;
        run.term(self.store).map(Some)
    }

    fn shift(&self, context: NodeId, run: &Run) -> Option<Shift> {
        let itself = self.is_constructor(run.base).then_some(&context);
        let mut summaries = itself.into_iter().chain(self.summaries.get(&context));
        match summaries.find_map(|&summary| runs::copies(self.store, run.base, summary)) {
            Some(given) => Some(Shift {
                taken: Number::ZERO,
                given,
            }),
            None => self.counters.get(&self.counter_key(context, run))?.clone(),
        }
    }
}
