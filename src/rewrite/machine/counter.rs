//! The leap Counter: contexts that add to a number in unary, or subtract from it.
//!
//! A layer that looks into its hole has no summary, but it may take `sᵈ⁺ᵏ(b)` to `sᵉ⁺ᵏ(b)` for every
//! k. One trial with an opaque run shows that. Such shifts compose, and a power multiplies them.

use super::{Frame, Machine, Task};
use crate::bank::{Kind, NodeId};
use crate::base::{Budget, Map, Number, Result};
use crate::rewrite::pack::Run;
use crate::rewrite::runs;
use crate::rewrite::tuning::Leap;

/// For a context, a layer s and a term b, what the context does to `sᵏ(b)`. `None` is a failed trial.
pub(super) type Counters = Map<[NodeId; 3], Option<Shift>>;

/// Takes `taken` layers off a run that has as many, and puts `given` on.
#[derive(Clone, Debug)]
pub(super) struct Shift {
    taken: Number,
    given: Number,
}

impl Shift {
    fn then(&self, next: &Self, budget: &Budget) -> Result<Self> {
        let cancelled = (&self.given).min(&next.taken);
        Ok(Self {
            taken: self
                .taken
                .plus(next.taken.minus(cancelled, budget)?, budget)?,
            given: next
                .given
                .plus(self.given.minus(cancelled, budget)?, budget)?,
        })
    }

    fn repeated(&self, times: &Number, budget: &Budget) -> Result<Self> {
        let common = (&self.given).min(&self.taken);
        let scale = |part: &Number| {
            part.minus(common, budget)?
                .times(times, budget)?
                .plus(common, budget)
        };
        Ok(Self {
            taken: scale(&self.taken)?,
            given: scale(&self.given)?,
        })
    }
}

impl Machine<'_> {
    /// `value` as a run of a unary symbol that has no rules, if `context` may count on it.
    fn numeral(&mut self, context: NodeId, value: NodeId) -> Result<Option<Run>> {
        let is_trial = [context, value]
            .iter()
            .any(|&id| self.store[id].has_context_variable());
        if is_trial || !self.tuning().allows(Leap::Counter) {
            return Ok(None);
        }
        let run = self.packer.first_run(self.store, value)?;
        let is_numeral = runs::is_unary_layer(self.store, run.base)
            && !self.rules.defines(self.store[run.base].symbol);
        Ok(is_numeral.then_some(run))
    }

    /// The layers that a trial shows above its opaque run: as many as a left side can look at.
    fn visible_layers(&self) -> Number {
        self.rules.depth.min(u32::BITS).into()
    }

    /// Puts a layer above a value, after a trial if this is a number that it has not counted on yet.
    pub(super) fn count_layer(&mut self, layer: NodeId, value: NodeId) -> Result<Task> {
        let is_part = matches!(
            self.stacks.frames.last(),
            Some(Frame::Split(_) | Frame::Over(_))
        );
        if is_part
            && self.rules.defines(self.store[layer].symbol)
            && let Some(mut run) = self.numeral(layer, value)?
            && run.length > self.visible_layers()
            && !self.counters.contains_key(&[layer, run.base, run.rest])
        {
            (self.store.budget).insert(&mut self.counters, [layer, run.base, run.rest], None)?;
            let opaque = &mut self.selector.opaque;
            let unknown = opaque.run_of(self.store, run.base)?;
            run.rest = opaque.fill_run(self.store, unknown, run.rest)?;
            run.length = self.visible_layers();
            let filler = run.term(self.store)?;
            self.push(Frame::Count(layer, value))?;
            self.begin_trial(layer)?;
            return self.over_layer(layer, filler);
        }
        self.over_layer(layer, value)
    }

    pub(super) fn end_count(&mut self, layer: NodeId, value: NodeId, got: NodeId) -> Result<Task> {
        let run = self.packer.first_run(self.store, value)?;
        let (above, rest) = self.strip(run.base, got)?;
        if let Some((counted, rest)) = self.selector.opaque.open_run(self.store, rest)?
            && counted == run.base
            && let (below, rest) = self.strip(run.base, rest)?
            && crate::compare::equal(self.store, rest, run.rest)?
        {
            let shift = Shift {
                taken: self.visible_layers(),
                given: above.plus(below, &self.store.budget)?,
            };
            let key = [layer, run.base, run.rest];
            self.store
                .budget
                .insert(&mut self.counters, key, Some(shift))?;
        }
        self.over_layer(layer, value)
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
        let key = [context, run.base, run.rest];
        budget.insert(&mut self.counters, key, Some(shift.clone()))?;
        if run.length < shift.taken {
            return Ok(None);
        }
        run.length = run
            .length
            .minus(&shift.taken, budget)?
            .plus(&shift.given, budget)?;
        run.term(self.store).map(Some)
    }

    fn shift(&self, context: NodeId, run: &Run) -> Option<Shift> {
        let summary = *self.summaries.get(&context).unwrap_or(&context);
        let adds = |id| id == NodeId::HOLE || runs::base(self.store, id) == run.base;
        match [context, summary].into_iter().find(|&id| adds(id)) {
            Some(added) => Some(Shift {
                taken: Number::ZERO,
                given: runs::length(self.store, added),
            }),
            None => self.counters.get(&[context, run.base, run.rest])?.clone(),
        }
    }
}
