//! The accelerations Fold and Loop: a function consumes a context as a transducer reads a word.
//!
//! The [`Transition`] of a layer comes from a symbolic run. That of a composition is made of its
//! halves' and is remembered with the state that it met, which is Fold: the cost is rules times
//! states. Where the states go round on a power, one round is raised to a power, which is Loop.
//!
//! A fold may stop anywhere: what it has passed is applied, and plain steps go on from there. After
//! one that gained nothing its function waits for as many plain steps as it took, so a system that
//! cannot be accelerated loses only a constant share of its time.

mod start;

use super::transition::{Obstacle, Roles, SIDES, Transition};
use super::{Body, Frame, Machine, Task};
use crate::base::{Map, Number, Result};
use crate::rewrite::pack::Run;
use crate::rewrite::runs;
use crate::rewrite::select::Choice;
use crate::rewrite::tuning::Acceleration;
use crate::store::{Kind, NodeId, SymbolId};
use crate::{facts, position};
use start::{Input, Policy};

/// The most copies of a power along which it looks for a state to come back, unless a left side is
/// deeper. A longer round is found more slowly, by halving the power.
const LONGEST_ROUND: u64 = 16;

#[derive(Default)]
pub(super) struct Folds {
    /// The folds that are under way, the newest last.
    running: Vec<Fold>,
    /// The contexts that they are in.
    entered: Vec<Entered>,
    /// By context and state.
    transitions: Map<(NodeId, NodeId, Roles), Transition>,
    policies: Map<SymbolId, Policy>,
}

struct Fold {
    call: NodeId,
    /// The plain step to make if the fold makes none. A blocked call has none.
    step: Option<Body>,
    input: Input,
    roles: Roles,
    /// The argument that each side was at first.
    places: [usize; SIDES],
    /// What is left of each consumed side. An accumulator has only its value, as the `rest`.
    sides: [Run; SIDES],
    /// Where its part of [`Folds::entered`] starts.
    base: usize,
    /// The layer of the current symbolic run, and what is known of its transition. When the fold
    /// has ended, the transition of all that it passed.
    current: (NodeId, Transition),
    symbolic_runs: u64,
    allowance: u64,
    /// The layers that were passed without a symbolic run.
    gain: u64,
    /// The steps that the call had taken when the fold began.
    started_at: u64,
}

/// A context of which a first part is passed.
#[derive(Clone, Copy)]
struct Entered {
    context: NodeId,
    met_in: NodeId,
    passed: Transition,
    /// What is left, outermost first. The hole stands for nothing, and comes last.
    due: [NodeId; 2],
}

impl Folds {
    fn fold(&mut self) -> &mut Fold {
        self.running.last_mut().expect("a fold is under way")
    }

    fn top(&mut self) -> &mut Entered {
        self.entered.last_mut().expect("the input is entered")
    }

    fn known(&mut self, context: NodeId, state: NodeId) -> Option<Transition> {
        let key = (context, state, self.fold().roles);
        self.transitions.get(&key).copied()
    }

    fn take_due(&mut self) {
        let due = &mut self.top().due;
        *due = [due[1], NodeId::HOLE];
    }
}

impl Machine<'_> {
    /// Goes on until a layer needs a symbolic run, or the fold ends.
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
                if self.tuning().allows(Acceleration::Fold) {
                    self.note(top.context, top.met_in, top.passed)?;
                }
                self.append(&top.passed)?;
                continue;
            }
            let (node, known) = (self.store[piece], self.folds.known(piece, state));
            if let Some(transition) = known
                && self.most_repeats(&transition, Number::ONE)?.is_one()
            {
                if node.kind != Kind::Layer {
                    self.count(Acceleration::Fold);
                }
                self.pass(piece, &transition)?;
            } else if self.selector.symbolic.is_power(self.store, piece) {
                let Some(transition) = self.folds.known(node.inner(), state) else {
                    return self.try_layer(node.inner(), state);
                };
                match self.along_power(piece, state, transition) {
                    Some(transition) => self.pass(piece, &transition)?,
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

    fn note(&mut self, context: NodeId, state: NodeId, transition: Transition) -> Result<()> {
        let key = (context, state, self.folds.fold().roles);
        let known = &mut self.folds.transitions;
        self.store.budget.insert(known, key, transition).map(drop)
    }

    fn append(&mut self, transition: &Transition) -> Result<()> {
        let top = self.folds.top();
        top.passed = top.passed.then(self.store, transition)?;
        Ok(())
    }

    /// Passes `piece`, which is due, and for which the consumed sides have enough left.
    fn pass(&mut self, piece: NodeId, transition: &Transition) -> Result<()> {
        self.folds.take_due();
        let layers = match self.selector.symbolic.is_power(self.store, piece) {
            true => None,
            false => facts::hole_depth(self.store, piece)?.to_u64(),
        };
        let fold = self.folds.fold();
        fold.gain = fold.gain.saturating_add(layers.unwrap_or(u64::MAX));
        for (side, &taken) in fold.sides.iter_mut().zip(&transition.sides) {
            if side.base != NodeId::HOLE {
                (side.length)
                    .decrease(position::run_length(self.store, taken), &self.store.budget)?;
            }
        }
        self.append(transition)
    }

    /// How often the consumed sides allow a transition, up to `wanted` times.
    fn most_repeats(&mut self, transition: &Transition, mut wanted: Number) -> Result<Number> {
        for (side, &taken) in self.folds.fold().sides.iter().zip(&transition.sides) {
            if side.base != NodeId::HOLE && taken != NodeId::HOLE {
                let each = position::run_length(self.store, taken);
                wanted = wanted.min(side.length.quotient(each, &self.store.budget)?);
            }
        }
        Ok(wanted)
    }

    /// The transition of a symbolic power from that of its layer, if each copy moves one layer.
    fn along_power(
        &mut self,
        run: NodeId,
        state: NodeId,
        mut transition: Transition,
    ) -> Option<Transition> {
        let (layer, periods) = (self.store[run].inner(), self.folds.fold().roles.periods);
        let sides = transition.sides.iter_mut().zip(periods);
        for (context, period) in sides.chain([(&mut transition.above, NodeId::HOLE)]) {
            if *context == layer && period == NodeId::HOLE {
                *context = run;
            } else if *context != NodeId::HOLE {
                return None;
            }
        }
        (transition.state == state).then_some(transition)
    }

    /// Enters a composition or a power, which is due.
    fn enter(&mut self, context: NodeId, state: NodeId) -> Result<()> {
        self.folds.take_due();
        let entered = Entered {
            context,
            met_in: state,
            passed: Transition::empty(state),
            due: [NodeId::HOLE; 2],
        };
        self.store.budget.push(&mut self.folds.entered, entered)?;
        if self.store[context].kind == Kind::Power
            && self.tuning().allows(Acceleration::Loop)
            && self.go_round(context, state)?
        {
            return Ok(());
        }
        self.folds.top().due = position::halves(self.store, context)?.into();
        Ok(())
    }

    /// Follows the states along the copies of a power that was just entered. Passes all whole
    /// rounds if they come back, and splits off one copy if they are not known yet. False if it did
    /// neither.
    fn go_round(&mut self, power: NodeId, state: NodeId) -> Result<bool> {
        let (base, copies) = (self.store[power].outer(), self.store.exponent(power));
        let mut round = Transition::empty(state);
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
                let transition = round.repeated(self.store, &rounds)?;
                self.count(Acceleration::Loop);
                return self.pass(piece, &transition).map(|()| true);
            }
        }
        Ok(false)
    }

    /// Makes `piece`, which is so many copies of a power's base, due before the other copies.
    fn split_off(&mut self, power: NodeId, piece: NodeId, copies: &Number) -> Result<()> {
        let mut others = self.store.exponent(power);
        others.decrease(copies, &self.store.budget)?;
        self.folds.top().due = [piece, self.store.power(self.store[power].outer(), &others)?];
        Ok(())
    }

    fn try_layer(&mut self, layer: NodeId, state: NodeId) -> Result<Task> {
        let fold = self.folds.fold();
        fold.current = (layer, Transition::empty(state));
        let atom = fold.roles.atoms[0];
        self.feed(atom, layer)
    }

    /// Goes on with the symbolic run, with `context` above `atom`.
    fn feed(&mut self, atom: NodeId, context: NodeId) -> Result<Task> {
        let fold = self.folds.fold();
        fold.symbolic_runs += 1;
        if fold.symbolic_runs > fold.allowance {
            return self.end_fold(Some(Obstacle::End));
        }
        let (call, transition) = (fold.call, &mut fold.current.1);
        let fed = runs::put(self.store, context, atom)?;
        let symbolic = self.selector.symbolic;
        transition.state = symbolic.substitute(self.store, transition.state, atom, fed)?;
        let task = Task::Reduce(transition.state);
        self.push(Frame::Layer)?;
        self.begin_symbolic_run(call)?;
        Ok(task)
    }

    pub(super) fn end_layer(&mut self, value: NodeId) -> Result<Task> {
        let (symbolic, fold) = (self.selector.symbolic, self.folds.fold());
        let (roles, (layer, before)) = (fold.roles, fold.current);
        let read = |store: &mut _| roles.read(store, &symbolic, value);
        let (mut next, ahead) = match self.store.scoped(read)? {
            Ok(read) => read,
            Err(obstacle) => return self.end_fold(Some(obstacle)),
        };
        next.has_steps = symbolic.put_off(self.store, value) != Some(before.state);
        let mut transition = before.then(self.store, &next)?;
        if !ahead.is_zero() {
            let Choice::Blocked(blocker) = self.selector.choice(self.store, transition.state)?
            else {
                return self.end_fold(Some(Obstacle::End));
            };
            if let Some(side) = roles.side_of(blocker) {
                let period = roles.periods[side];
                if period == NodeId::HOLE {
                    return self.end_fold(Some(Obstacle::Inspected(side)));
                }
                transition.sides[side] =
                    position::compose_runs(self.store, period, transition.sides[side])?;
                if self.most_repeats(&transition, Number::ONE)?.is_zero() {
                    return self.end_fold(Some(Obstacle::Shortage));
                }
                self.folds.fold().current.1 = transition;
                return self.feed(blocker, period);
            }
            let blame = |store: &mut _| roles.blame(store, &symbolic, blocker);
            let obstacle = self.store.scoped(blame)?;
            let is_too_deep = ahead > self.rules.depth.into();
            if let Some(obstacle) = obstacle.or(is_too_deep.then_some(Obstacle::End)) {
                return self.end_fold(Some(obstacle));
            }
        }
        let state = self.folds.top().passed.state;
        self.note(layer, state, transition)?;
        if self.folds.top().due[0] == layer {
            let gain = self.folds.fold().gain;
            self.pass(layer, &transition)?;
            self.folds.fold().gain = gain;
        }
        self.advance()
    }

    /// Gathers what was passed and what is left, and goes on from there.
    fn end_fold(&mut self, obstacle: Option<Obstacle>) -> Result<Task> {
        let fold = self.folds.fold();
        let (base, mut rest) = (fold.base, fold.input.filler);
        let mut passed = Transition::empty(NodeId::HOLE);
        for entered in self.folds.entered.drain(base..) {
            self.store.budget.step()?;
            passed = passed.then(self.store, &entered.passed)?;
            rest = self.store.plug(entered.due[1], rest)?;
            rest = self.store.plug(entered.due[0], rest)?;
        }
        let may_retry = self.learn(obstacle)?;
        if !passed.has_steps {
            let fold = self.folds.running.pop().expect("it is under way");
            if may_retry && let Some(task) = self.start_fold(fold.call, fold.step, fold.input)? {
                return Ok(task);
            }
            return self.step_plainly(fold.call, fold.step);
        }
        let fold = self.folds.fold();
        if let Some(body) = fold.step {
            self.stacks.values.truncate(body.base);
        }
        (fold.current.1, fold.input.filler) = (passed, rest);
        self.accumulate(0)
    }

    fn step_plainly(&mut self, call: NodeId, step: Option<Body>) -> Result<Task> {
        match step {
            Some(body) => self.start_body(body),
            None => {
                let residual = self.selector.symbolic.residual(self.store, call)?;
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
        let (roles, passed) = (fold.roles, fold.current.1);
        if let Some(side) = (first..roles.sides).find(|&side| roles.periods[side] == NodeId::HOLE) {
            let task = Task::Over(passed.sides[side], fold.sides[side].rest);
            self.push(Frame::Accumulator(side as u8))?;
            return Ok(task);
        }
        let fold = self.folds.running.pop().expect("it is under way");
        let symbolic = self.selector.symbolic;
        let mut call =
            symbolic.substitute(self.store, passed.state, roles.atoms[0], fold.input.filler)?;
        for (side, &atom) in fold.sides.iter().zip(&roles.atoms[1..=roles.sides]) {
            let value = side.term(self.store)?;
            call = symbolic.substitute(self.store, call, atom, value)?;
        }
        self.push(Frame::Remember(fold.call))?;
        self.push(Frame::Over(passed.above))?;
        Ok(Task::Reduce(call))
    }
}
