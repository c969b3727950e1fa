//! When to fold, over which argument, and with which roles for the others.
//!
//! Nothing is read off the rules. Every other argument starts as an accumulator, counts as consumed
//! once a rule looks into it, and is fixed when that fails too. So a function needs a few failed
//! folds to find its roles, and keeps them for the rest of the call.

use super::{Entered, Fold, Folds};
use crate::base::{Number, Result};
use crate::rewrite::machine::transition::{Obstacle, Roles, SIDES, Transition};
use crate::rewrite::machine::{Body, Machine, Task};
use crate::rewrite::pack::{self, Run};
use crate::rewrite::symbolic::Occurrences;
use crate::rewrite::tuning::Acceleration;
use crate::store::{Kind, NodeId, SymbolId};

/// What a call has learnt about folding a function: how long to back off, and the arguments' roles.
#[derive(Clone, Copy, Default)]
pub(super) struct Policy {
    /// The plain steps to make before the next try.
    wait: u64,
    /// How often the allowance has been doubled.
    doublings: u32,
    /// The first argument to consider as the input.
    first_choice: u32,
    /// A bit for each argument that a rule looks into.
    inspected: u32,
    /// A bit for each argument that must be known.
    fixed: u32,
}

/// The argument at `place` is `ahead[context[filler]]`, where `ahead` has the atom for its hole.
#[derive(Clone, Copy)]
pub(super) struct Input {
    place: usize,
    /// The subterm `context[filler]`: the whole argument, or a symbolic power inside it.
    part: NodeId,
    context: NodeId,
    pub filler: NodeId,
}

impl Folds {
    /// Counts plain steps that [`Machine::is_fold_due`] does not see.
    pub(in super::super) fn shorten_wait(&mut self, symbol: SymbolId, steps: u64) {
        if let Some(policy) = self.policies.get_mut(&symbol) {
            policy.wait = policy.wait.saturating_sub(steps);
        }
    }
}

impl Machine<'_> {
    fn policy(&mut self, symbol: SymbolId) -> Result<&mut Policy> {
        self.store.budget.reserve_entry(&mut self.folds.policies)?;
        Ok(self.folds.policies.entry(symbol).or_default())
    }

    /// Counts a plain step that takes an argument apart, and says whether to try a fold instead.
    #[inline(always)]
    pub(in super::super) fn is_fold_due(&mut self, call: NodeId, is_symbolic: bool) -> bool {
        if is_symbolic {
            // The call that a fold runs symbolically for one layer is not itself folded.
            return (self.folds.running.last()).is_none_or(|fold| fold.current.1.state != call);
        }
        let wait = match self.warm_up {
            0 => match self.folds.policies.get_mut(&self.store[call].symbol) {
                Some(policy) if policy.wait > 0 => &mut policy.wait,
                _ => return true,
            },
            _ => &mut self.warm_up,
        };
        *wait -= 1;
        false
    }

    /// Starts a fold in the place of a plain step, if that takes a long argument apart.
    #[inline(never)]
    pub(in super::super) fn fold_argument(&mut self, step: Body) -> Result<Option<Task>> {
        let (tuning, call) = (self.tuning(), step.redex);
        if !tuning.allows(Acceleration::Loop) && !tuning.allows(Acceleration::Fold) {
            return Ok(None);
        }
        let (symbol, taken_apart) = (self.store[call].symbol, self.rules[step.rule].takes_apart);
        let first = self.policy(symbol)?.first_choice;
        let mut candidates = taken_apart.rotate_right(first);
        let (started_at, mut input) = (self.store.budget.spent(), None);
        while candidates != 0 {
            let place = ((candidates.trailing_zeros() + first) % u32::BITS) as usize;
            candidates &= candidates - 1;
            let part = self.store.children(call)[place];
            if pack::is_long(self.store, part, tuning.long_argument)? {
                let (context, filler) = self.packer.pack(self.store, part)?;
                input = Some(Input {
                    place,
                    part,
                    context,
                    filler,
                });
                // Only a power can be consumed beside the input. So on the first try, an argument
                // that is no power is preferred as the input.
                if first != 0 || self.store[context].kind != Kind::Power {
                    break;
                }
            }
        }
        if let Some(input) = input {
            // Packing is part of the cost of a fold that gains nothing.
            self.policy(symbol)?.wait = self.store.budget.spent() - started_at;
            return self.start_fold(call, Some(step), input);
        }
        let wait = &mut self.policy(symbol)?.wait;
        *wait = (*wait).max(tuning.penalty * u64::from(tuning.long_argument));
        Ok(None)
    }

    /// Folds a blocked call if it waits for a symbolic power, and else puts it off.
    #[inline(never)]
    pub(in super::super) fn fold_power(&mut self, call: NodeId, blocker: NodeId) -> Result<Task> {
        let symbolic = self.selector.symbolic;
        if let Some((layer, filler)) = symbolic.open_power(self.store, blocker)?
            && self.is_fold_due(call, true)
        {
            let atoms = [blocker];
            let place = self.store.scoped(|store| -> Result<_> {
                let occurrences = Occurrences::of(store, &symbolic, call, &atoms)?;
                for place in 0..store.children(call).len() {
                    let way = occurrences.way(store, store.children(call)[place], 1)?;
                    if way.is_some_and(|way| way.last_residual.is_none()) {
                        return Ok(Some(place));
                    }
                }
                Ok(None)
            })?;
            if let Some(place) = place {
                let context = self.selector.symbolic.power_of(self.store, layer)?;
                let input = Input {
                    place,
                    part: blocker,
                    context,
                    filler,
                };
                self.forms.set_pending(&self.store.budget, call)?;
                if let Some(task) = self.start_fold(call, None, input)? {
                    return Ok(task);
                }
            }
        }
        self.step_plainly(call, None)
    }

    pub(super) fn start_fold(
        &mut self,
        call: NodeId,
        step: Option<Body>,
        input: Input,
    ) -> Result<Option<Task>> {
        let started_at = self.store.budget.spent();
        let policy = *self.policy(self.store[call].symbol)?;
        let (mut places, mut count) = ([0; SIDES], 0);
        let mut sides = [NodeId::HOLE; SIDES].map(unconsumed);
        for place in 0..self.store.children(call).len().min(u32::BITS as usize) {
            if place == input.place || policy.fixed >> place & 1 == 1 || count == SIDES {
                continue;
            }
            let mut side = unconsumed(self.store.children(call)[place]);
            if policy.inspected >> place & 1 == 1 {
                side = self.leading_run(side.rest)?;
                // A blocked call passes its symbolic power in one transition, which must keep the
                // state. A consumed side would change it, so there the argument stays fixed.
                if side.length <= Number::ONE || step.is_none() {
                    continue;
                }
            }
            (places[count], sides[count]) = (place, side);
            count += 1;
        }
        let mut roles = Roles {
            atoms: [NodeId::HOLE; SIDES + 1],
            sides: count,
            periods: sides.each_ref().map(|side| side.base),
        };
        let atoms = &mut roles.atoms[..=count];
        if !self.selector.symbolic.fresh(self.store, call, atoms)? {
            return Ok(None);
        }
        let symbolic = self.selector.symbolic;
        let argument = self.store.children(call)[input.place];
        let ahead = symbolic.substitute(self.store, argument, input.part, roles.atoms[0])?;
        let mut state = self.store.with_child(call, input.place, ahead)?;
        for (&place, &atom) in places.iter().zip(&roles.atoms[1..=count]) {
            state = self.store.with_child(state, place, atom)?;
        }
        let fold = Fold {
            call,
            step,
            input,
            roles,
            places,
            sides,
            base: self.folds.entered.len(),
            current: (NodeId::HOLE, Transition::empty(state)),
            symbolic_runs: 0,
            allowance: (self.tuning().allowance + u64::from(self.rules.depth)) << policy.doublings,
            gain: 0,
            started_at: started_at.saturating_sub(policy.wait),
        };
        let whole = Entered {
            context: input.context,
            met_in: state,
            passed: Transition::empty(state),
            due: [input.context, NodeId::HOLE],
        };
        self.store.budget.push(&mut self.folds.running, fold)?;
        self.store.budget.push(&mut self.folds.entered, whole)?;
        self.advance().map(Some)
    }

    /// The run that an argument starts with.
    fn leading_run(&mut self, argument: NodeId) -> Result<Run> {
        let run = self.packer.first_run(self.store, argument)?;
        if run.length > Number::ONE
            || !pack::is_long(self.store, argument, self.tuning().long_argument)?
        {
            return Ok(run);
        }
        let (context, filler) = self.packer.pack(self.store, argument)?;
        let packed = self.store.plug(context, filler)?;
        self.packer.first_run(self.store, packed)
    }

    /// Updates the function's policy when its fold has ended. True if other roles are worth a try.
    pub(super) fn learn(&mut self, obstacle: Option<Obstacle>) -> Result<bool> {
        let (penalty, now) = (self.tuning().penalty, self.store.budget.spent());
        let &mut Fold {
            call,
            places,
            symbolic_runs,
            allowance,
            gain,
            started_at,
            input,
            ..
        } = self.folds.fold();
        let sides = self.folds.fold().sides.iter().zip(places);
        let consumed = sides.filter(|(side, _)| side.base != NodeId::HOLE);
        let scarcest = consumed.min_by_key(|(side, _)| &side.length);
        let scarcest = scarcest.map(|(_, place)| place);
        let (symbol, has_paid) = (self.store[call].symbol, gain >= 2 * symbolic_runs);
        if has_paid {
            let saved = gain.saturating_sub((now - started_at) / 2);
            self.streaks.shorten(symbol, saved / 4);
        }
        let policy = self.policy(symbol)?;
        policy.wait = 0;
        match obstacle {
            Some(Obstacle::Inspected(side)) => policy.inspected |= 1 << places[side],
            Some(Obstacle::Needed(side)) => policy.fixed |= 1 << places[side],
            None | Some(Obstacle::End | Obstacle::Shortage) => {
                policy.doublings =
                    (policy.doublings + u32::from(symbolic_runs > allowance)).min(u32::BITS);
                if !has_paid {
                    *policy = Policy {
                        wait: penalty * (now - started_at),
                        doublings: policy.doublings,
                        first_choice: (input.place as u32 + 1) % u32::BITS,
                        ..Policy::default()
                    };
                }
                // A consumed side that ran out is no power, so next time it is the input.
                if let (Some(Obstacle::Shortage), Some(place)) = (obstacle, scarcest) {
                    policy.first_choice = place as u32;
                }
                return Ok(false);
            }
        }
        Ok(true)
    }
}

fn unconsumed(rest: NodeId) -> Run {
    Run {
        base: NodeId::HOLE,
        length: Number::ZERO,
        rest,
    }
}
