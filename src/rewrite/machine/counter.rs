//! The leap Counter: contexts that add to a number in unary, or subtract from it.
//!
//! A layer that looks into its hole has no summary, but it may take `sᵈ⁺ᵏ(b)` to `sᵉ⁺ᵏ(b)` for every
//! k. One trial with an opaque run shows that. Such shifts compose, and a power multiplies them.
//!
//! Any other layer than a unary symbol without rules has no opaque run. Its trial has an atom below the
//! first copies, which shows what only takes copies off and puts them on, as when inverses cancel.

use super::contexts::around;
use super::{Frame, Machine, Task};
use crate::bank::{Kind, NodeId};
use crate::base::{Budget, Map, Number, Result};
use crate::compare;
use crate::rewrite::pack::Run;
use crate::rewrite::runs;
use crate::rewrite::tuning::Leap;

/// For a context, a layer s and a term b, what the context does to `sᵏ(b)`. `None` is a failed trial.
/// The hole stands for any b.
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
    /// `value` as a run of one layer, if `context` may count on it.
    fn numeral(&mut self, context: NodeId, value: NodeId) -> Result<Option<Run>> {
        let is_trial = [context, value]
            .iter()
            .any(|&id| self.store[id].has_context_variable());
        if is_trial || !self.tuning().allows(Leap::Counter) {
            return Ok(None);
        }
        let run = self.packer.first_run(self.store, value)?;
        Ok((self.store[run.base].kind == Kind::Layer).then_some(run))
    }

    fn is_constructor(&self, layer: NodeId) -> bool {
        !self.rules.defines(self.store[layer].symbol)
    }

    fn has_opaque_run(&self, layer: NodeId) -> bool {
        runs::is_unary_layer(self.store, layer) && self.is_constructor(layer)
    }

    fn counter_key(&self, context: NodeId, run: &Run) -> [NodeId; 3] {
        match self.has_opaque_run(run.base) {
            true => [context, run.base, run.rest],
            false => [context, run.base, NodeId::HOLE],
        }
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
            && !self.counters.contains_key(&self.counter_key(layer, &run))
        {
            let key = self.counter_key(layer, &run);
            self.store.budget.insert(&mut self.counters, key, None)?;
            run.rest = if self.has_opaque_run(run.base) {
                let unknown = self.selector.opaque.run_of(self.store, run.base)?;
                (self.selector.opaque).fill_run(self.store, unknown, run.rest)?
            } else {
                self.selector.opaque.first_atom(self.store)?
            };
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
        if let Some(given) = self.given(&run, got)? {
            let (key, taken) = (self.counter_key(layer, &run), self.visible_layers());
            (self.store.budget).insert(&mut self.counters, key, Some(Shift { taken, given }))?;
        }
        self.over_layer(layer, value)
    }

    /// The copies that a trial on `run` has `got` beside its opaque value, if it got nothing else.
    fn given(&mut self, run: &Run, got: NodeId) -> Result<Option<Number>> {
        if !self.has_opaque_run(run.base) {
            let atom = self.selector.opaque.first_atom(self.store)?;
            let opaque = self.selector.opaque;
            let above = (self.store).scoped(|store| around(store, &opaque, got, atom))?;
            return Ok(runs::copies(self.store, run.base, above));
        }
        let (above, rest) = self.strip(run.base, got)?;
        if let Some((counted, rest)) = self.selector.opaque.open_run(self.store, rest)?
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
        run.length = run
            .length
            .minus(&shift.taken, budget)?
            .plus(&shift.given, budget)?;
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
