//! The leaps Fold and Loop: a function consumes a context as a transducer reads a word.
//!
//! The [`Passage`] of a layer comes from a trial. That of a composition is made of its halves' and is
//! remembered with the state that it met, which is Fold: the cost is rules times states. Where the
//! states go round on a power, the passages of one round are raised to a power, which is Loop.
//!
//! A fold may stop anywhere: what it has passed is applied, and plain steps go on from there. After
//! one that gained nothing its function waits for as many plain steps as it took, so a system that
//! does not leap loses only a constant share of its time.

mod start;

use super::passage::{Obstacle, Passage, Roles, SIDES};
use super::{Body, Frame, Machine, Task};
use crate::bank::{Kind, NodeId, SymbolId};
use crate::base::{Map, Number, Result};
use crate::rewrite::pack::Run;
use crate::rewrite::runs;
use crate::rewrite::select::Choice;
use crate::rewrite::tuning::Leap;
use crate::rewrite::windows::Asking;
use crate::{facts, position};
use start::{Habit, Input};

/// Longer rounds of states are found by halving the power, unless a left side is as deep.
const LONGEST_ROUND: u64 = 16;

#[derive(Default)]
pub(super) struct Folds {
    /// The folds that are under way, the newest last.
    running: Vec<Fold>,
    /// The contexts that they are in.
    entered: Vec<Entered>,
    /// By context and state.
    passages: Map<(NodeId, NodeId, Roles), Passage>,
    habits: Map<SymbolId, Habit>,
}

struct Fold {
    call: NodeId,
    /// The plain step to make if the fold makes none. A blocked call has none.
    step: Option<Body>,
    input: Input,
    roles: Roles,
    /// The argument that each side was at first.
    places: [usize; SIDES],
    /// What is left of each supply. An accumulator has only its value, as the rest.
    sides: [Run; SIDES],
    /// Where its part of [`Folds::entered`] starts.
    base: usize,
    /// The layer that is being tried, and what is known of its passage.
    trial: (NodeId, Passage),
    trials: u64,
    allowance: u64,
    /// The layers that were passed without a trial.
    gain: u64,
    /// The steps that the call had taken when the fold began.
    started_at: u64,
}

/// A context of which a first part is passed.
#[derive(Clone, Copy)]
struct Entered {
    context: NodeId,
    met_in: NodeId,
    passed: Passage,
    /// What is left, outermost first. Only the second can be the hole alone.
    due: [NodeId; 2],
}

impl Folds {
    fn fold(&mut self) -> &mut Fold {
        self.running.last_mut().expect("a fold is under way")
    }

    fn top(&mut self) -> &mut Entered {
        self.entered
            .last_mut()
            .expect("a fold has entered its input")
    }

    fn known(&mut self, context: NodeId, state: NodeId) -> Option<Passage> {
        let key = (context, state, self.fold().roles);
        self.passages.get(&key).copied()
    }

    fn take_due(&mut self) {
        let due = &mut self.top().due;
        *due = [due[1], NodeId::HOLE];
    }
}

impl Machine<'_> {
    /// Goes on until a layer needs a trial, or the fold ends.
    fn advance(&mut self) -> Result<Task> {
        loop {
            self.store.budget.step()?;
            let top = *self.folds.top();
            let (piece, state) = (top.due[0], top.passed.state);
            if piece == NodeId::HOLE {
                if self.folds.entered.len() == self.folds.fold().base + 1 {
                    return self.end_fold(None);
                }
                self.folds.entered.pop();
                if self.tuning().allows(Leap::Fold) {
                    self.note(top.context, top.met_in, top.passed)?;
                }
                self.append(&top.passed)?;
                continue;
            }
            let (node, known) = (self.store[piece], self.folds.known(piece, state));
            if let Some(passage) = known
                && self.most_repeats(&passage, Number::ONE)?.is_one()
            {
                if node.kind != Kind::Layer {
                    self.count(Leap::Fold);
                }
                self.pass(piece, &passage)?;
            } else if self.selector.opaque.is_run(self.store, piece) {
                let Some(passage) = self.folds.known(node.inner(), state) else {
                    return self.try_layer(node.inner(), state);
                };
                match self.along_run(piece, state, passage) {
                    Some(passage) => self.pass(piece, &passage)?,
                    None => return self.end_fold(Some(Obstacle::End)),
                }
            } else if node.kind != Kind::Layer {
                self.enter(piece, state)?;
            } else if known.is_some() {
                return self.end_fold(Some(Obstacle::Shortage));
            } else {
                return self.try_layer(piece, state);
            }
        }
    }

    fn note(&mut self, context: NodeId, state: NodeId, passage: Passage) -> Result<()> {
        let key = (context, state, self.folds.fold().roles);
        (self.store.budget)
            .insert(&mut self.folds.passages, key, passage)
            .map(drop)
    }

    fn append(&mut self, passage: &Passage) -> Result<()> {
        let top = self.folds.top();
        top.passed = top.passed.then(self.store, passage)?;
        Ok(())
    }

    /// Passes `piece`, which is due, and for which the supplies have enough.
    fn pass(&mut self, piece: NodeId, passage: &Passage) -> Result<()> {
        self.folds.take_due();
        let layers = match self.selector.opaque.is_run(self.store, piece) {
            true => None,
            false => (self.store.scoped(|store| facts::hole_depth(store, piece))?).to_u64(),
        };
        let fold = self.folds.fold();
        fold.gain = fold.gain.saturating_add(layers.unwrap_or(u64::MAX));
        for (supply, &taken) in fold.sides.iter_mut().zip(&passage.sides) {
            if supply.base != NodeId::HOLE {
                (supply.length)
                    .decrease(position::run_length(self.store, taken), &self.store.budget)?;
            }
        }
        self.append(passage)
    }

    /// How often the supplies allow a passage, up to `wanted` times.
    fn most_repeats(&mut self, passage: &Passage, mut wanted: Number) -> Result<Number> {
        for (supply, &taken) in self.folds.fold().sides.iter().zip(&passage.sides) {
            if supply.base != NodeId::HOLE && taken != NodeId::HOLE {
                let each = position::run_length(self.store, taken);
                wanted = wanted.min(supply.length.quotient(each, &self.store.budget)?);
            }
        }
        Ok(wanted)
    }

    /// The passage of an opaque run from that of its layer, if each copy moves one such layer.
    fn along_run(&mut self, run: NodeId, state: NodeId, mut passage: Passage) -> Option<Passage> {
        let (layer, periods) = (self.store[run].inner(), self.folds.fold().roles.periods);
        let sides = passage.sides.iter_mut().zip(periods);
        for (context, period) in sides.chain([(&mut passage.above, NodeId::HOLE)]) {
            if *context == layer && period == NodeId::HOLE {
                *context = run;
            } else if *context != NodeId::HOLE {
                return None;
            }
        }
        (passage.state == state).then_some(passage)
    }

    /// Enters a composition or a power, which is due.
    fn enter(&mut self, context: NodeId, state: NodeId) -> Result<()> {
        self.folds.take_due();
        let entered = Entered {
            context,
            met_in: state,
            passed: Passage::empty(state),
            due: [NodeId::HOLE; 2],
        };
        self.store.budget.push(&mut self.folds.entered, entered)?;
        if self.store[context].kind == Kind::Power
            && self.tuning().allows(Leap::Loop)
            && self.go_round(context, state)?
        {
            return Ok(());
        }
        self.folds.top().due = position::halves(self.store, context)?.into();
        Ok(())
    }

    /// Follows the states along the copies of a power that was just entered. Passes all whole rounds if
    /// they come back, and splits off one copy if they are not known yet. False if it did neither.
    fn go_round(&mut self, power: NodeId, state: NodeId) -> Result<bool> {
        let (base, copies) = (self.store[power].outer(), self.store.exponent(power));
        let mut round = Passage::empty(state);
        let longest = LONGEST_ROUND.max(self.rules.depth.into());
        for length in (1..=longest).take_while(|&length| copies >= length.into()) {
            self.store.budget.step()?;
            let Some(next) = self.folds.known(base, round.state) else {
                return self.split_off(power, base, &Number::ONE).map(|()| true);
            };
            round = round.then(self.store, &next)?;
            if round.state == state {
                let wanted = copies.quotient(length, &self.store.budget)?;
                let rounds = self.most_repeats(&round, wanted)?;
                if rounds.is_zero() {
                    return self.split_off(power, base, &Number::ONE).map(|()| true);
                }
                let passed = rounds.times(length, &self.store.budget)?;
                let piece = self.store.power(base, &passed)?;
                self.split_off(power, piece, &passed)?;
                let passage = round.repeated(self.store, &rounds)?;
                self.count(Leap::Loop);
                return self.pass(piece, &passage).map(|()| true);
            }
        }
        Ok(false)
    }

    /// Makes `piece`, which is so many copies of a power's base, due before the other copies.
    fn split_off(&mut self, power: NodeId, piece: NodeId, copies: &Number) -> Result<()> {
        let others = self
            .store
            .exponent(power)
            .minus(copies, &self.store.budget)?;
        self.folds.top().due = [piece, self.store.power(self.store[power].outer(), &others)?];
        Ok(())
    }

    fn try_layer(&mut self, layer: NodeId, state: NodeId) -> Result<Task> {
        let fold = self.folds.fold();
        fold.trial = (layer, Passage::empty(state));
        let atom = fold.roles.atoms[0];
        self.feed(atom, layer)
    }

    /// Goes on with the trial, with `context` above `atom`.
    fn feed(&mut self, atom: NodeId, context: NodeId) -> Result<Task> {
        let fold = self.folds.fold();
        fold.trials += 1;
        if fold.trials > fold.allowance {
            return self.end_fold(Some(Obstacle::End));
        }
        let (call, passage) = (fold.call, &mut fold.trial.1);
        let fed = runs::put(self.store, context, atom)?;
        passage.state = self
            .selector
            .opaque
            .substitute(self.store, passage.state, atom, fed)?;
        let task = Task::Reduce(passage.state);
        self.push(Frame::Layer)?;
        self.begin_trial(call)?;
        Ok(task)
    }

    pub(super) fn end_layer(&mut self, value: NodeId) -> Result<Task> {
        let (opaque, fold) = (self.selector.opaque, self.folds.fold());
        let (roles, (layer, before)) = (fold.roles, fold.trial);
        let (mut next, ahead) = match self
            .store
            .scoped(|store| roles.read(store, &opaque, value))?
        {
            Ok(read) => read,
            Err(obstacle) => return self.end_fold(Some(obstacle)),
        };
        next.has_steps = opaque.put_off(self.store, value) != Some(before.state);
        let mut passage = before.then(self.store, &next)?;
        if !ahead.is_zero() {
            let mut asking = Asking {
                store: self.store,
                selector: &mut self.selector,
                values: &mut self.stacks.values,
            };
            let Choice::Blocked(blocker) = asking.choice(passage.state)? else {
                return self.end_fold(Some(Obstacle::End));
            };
            if let Some(side) = roles.side_of(blocker) {
                let period = roles.periods[side];
                if period == NodeId::HOLE {
                    return self.end_fold(Some(Obstacle::Inspected(side)));
                }
                passage.sides[side] =
                    position::compose_runs(self.store, period, passage.sides[side])?;
                if self.most_repeats(&passage, Number::ONE)?.is_zero() {
                    return self.end_fold(Some(Obstacle::Shortage));
                }
                self.folds.fold().trial.1 = passage;
                return self.feed(blocker, period);
            }
            let obstacle = self
                .store
                .scoped(|store| roles.blame(store, &opaque, blocker))?;
            let is_too_deep = ahead > self.rules.depth.into();
            if let Some(obstacle) = obstacle.or(is_too_deep.then_some(Obstacle::End)) {
                return self.end_fold(Some(obstacle));
            }
        }
        let state = self.folds.top().passed.state;
        self.note(layer, state, passage)?;
        if self.folds.top().due[0] == layer {
            let gain = self.folds.fold().gain;
            self.pass(layer, &passage)?;
            self.folds.fold().gain = gain;
        }
        self.advance()
    }

    /// Gathers what was passed and what is left, and goes on from there.
    fn end_fold(&mut self, obstacle: Option<Obstacle>) -> Result<Task> {
        let fold = self.folds.fold();
        let (base, mut rest) = (fold.base, fold.input.filler);
        let mut passed = Passage::empty(NodeId::HOLE);
        for entered in self.folds.entered.drain(base..) {
            self.store.budget.step()?;
            passed = passed.then(self.store, &entered.passed)?;
            rest = self.store.plug(entered.due[1], rest)?;
            rest = self.store.plug(entered.due[0], rest)?;
        }
        let may_retry = self.learn(obstacle)?;
        if !passed.has_steps {
            let Fold {
                call, step, input, ..
            } = self.folds.running.pop().expect("it is under way");
            if may_retry && let Some(task) = self.start_fold(call, step, input)? {
                return Ok(task);
            }
            return self.step_plainly(call, step);
        }
        let fold = self.folds.fold();
        if let Some(body) = fold.step {
            self.stacks.values.truncate(body.base);
        }
        (fold.trial.1, fold.input.filler) = (passed, rest);
        self.accumulate(0)
    }

    fn step_plainly(&mut self, call: NodeId, step: Option<Body>) -> Result<Task> {
        match step {
            Some(body) => self.start_body(body),
            None => {
                let residual = self.selector.opaque.residual(self.store, call)?;
                self.remember(call, residual)
            }
        }
    }

    pub(super) fn end_accumulator(&mut self, side: usize, value: NodeId) -> Result<Task> {
        self.folds.fold().sides[side].rest = value;
        self.accumulate(side + 1)
    }

    /// Evaluates the accumulators from number `first` on, and then the call that the fold ended in.
    fn accumulate(&mut self, first: usize) -> Result<Task> {
        let fold = self.folds.fold();
        let (roles, passed) = (fold.roles, fold.trial.1);
        if let Some(side) = (first..roles.sides).find(|&side| roles.periods[side] == NodeId::HOLE) {
            let task = Task::Over(passed.sides[side], fold.sides[side].rest);
            self.push(Frame::Accumulator(side as u8))?;
            return Ok(task);
        }
        let fold = self.folds.running.pop().expect("it is under way");
        let opaque = self.selector.opaque;
        let mut call =
            opaque.substitute(self.store, passed.state, roles.atoms[0], fold.input.filler)?;
        for (side, &atom) in fold.sides.iter().zip(&roles.atoms[1..=roles.sides]) {
            let value = side.term(self.store)?;
            call = opaque.substitute(self.store, call, atom, value)?;
        }
        self.push(Frame::Remember(fold.call))?;
        self.push(Frame::Over(passed.above))?;
        Ok(Task::Reduce(call))
    }
}
