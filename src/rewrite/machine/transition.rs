//! What a function does while it consumes a context, as a symbolic run shows it for one layer.
//!
//! The argument that holds the context is the *input*. The *state* is a call with an atom for the
//! rest of the input, below any layers that were read ahead. Up to [`SIDES`] other arguments, the
//! *sides*, have atoms too. The rest are fixed, and so part of the state.

use crate::base::{Number, Result};
use crate::position;
use crate::rewrite::symbolic::{Occurrences, Symbolic};
use crate::store::{Kind, NodeId, Store};

pub(super) const SIDES: usize = 7;

/// The bit of the input's atom. Those of the sides follow.
const INPUT: u8 = 1;

/// The atoms of a state, and how its sides are used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Roles {
    /// That of the input, and then one for each side.
    pub atoms: [NodeId; SIDES + 1],
    pub sides: usize,
    /// For a side that is *consumed* along with the input, the context that it repeats. The hole
    /// for an *accumulator*, which is only built upon.
    pub periods: [NodeId; SIDES],
}

/// `f(C[h], y) →* above[g(h, Q[y])]`, for a context C and the state that it met.
#[derive(Clone, Copy, Debug)]
pub(super) struct Transition {
    /// The state that follows.
    pub state: NodeId,
    /// What the function leaves above its next call, not yet evaluated.
    pub above: NodeId,
    /// What goes above an accumulator, not yet evaluated, or what is taken from a consumed side.
    pub sides: [NodeId; SIDES],
    /// Whether a rule was applied, and layers were not only read ahead.
    pub has_steps: bool,
}

impl Transition {
    pub fn empty(state: NodeId) -> Self {
        Self {
            state,
            above: NodeId::HOLE,
            sides: [NodeId::HOLE; SIDES],
            has_steps: false,
        }
    }

    pub fn then(mut self, store: &mut Store, next: &Self) -> Result<Self> {
        self.above = position::compose_runs(store, self.above, next.above)?;
        for (side, &later) in self.sides.iter_mut().zip(&next.sides) {
            *side = position::compose_runs(store, later, *side)?;
        }
        (self.state, self.has_steps) = (next.state, self.has_steps || next.has_steps);
        Ok(self)
    }

    /// For a transition that ends in the state that it met.
    pub fn repeated(mut self, store: &mut Store, times: &Number) -> Result<Self> {
        for context in self.sides.iter_mut().chain([&mut self.above]) {
            *context = position::repeat(store, *context, times)?;
        }
        Ok(self)
    }
}

/// Why a fold cannot go on as it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Obstacle {
    /// The input is dropped, copied or looked at too deeply.
    End,
    /// A consumed side has run out.
    Shortage,
    /// A rule looks into this accumulator.
    Inspected(usize),
    /// This side is dropped, copied or compared.
    Needed(usize),
}

fn first_side(bits: u8) -> Option<usize> {
    (bits > INPUT).then(|| (bits >> 1).trailing_zeros() as usize)
}

impl Roles {
    fn atoms(&self) -> &[NodeId] {
        &self.atoms[..=self.sides]
    }

    pub fn side_of(&self, atom: NodeId) -> Option<usize> {
        self.atoms()[1..].iter().position(|&own| own == atom)
    }

    /// What it means that the choice of a rule depends on `blocker`, which is no side's atom.
    /// `None` if more input may settle it.
    pub fn blame(
        &self,
        store: &Store,
        symbolic: &Symbolic,
        blocker: NodeId,
    ) -> Result<Option<Obstacle>> {
        let held = Occurrences::of(store, symbolic, blocker, self.atoms())?.held_by(blocker);
        Ok(match first_side(held.at_all) {
            Some(side) => Some(Obstacle::Needed(side)),
            None => (held.at_all == 0).then_some(Obstacle::End),
        })
    }

    /// The transition that `value` shows, and the number of layers that its state has read ahead.
    pub fn read(
        &self,
        store: &mut Store,
        symbolic: &Symbolic,
        value: NodeId,
    ) -> Result<Result<(Transition, Number), Obstacle>> {
        let occurrences = Occurrences::of(store, symbolic, value, self.atoms())?;
        let needed = |bits| first_side(bits).map(Obstacle::Needed);
        if let Some(obstacle) = needed(occurrences.held_by(value).repeatedly) {
            return Ok(Err(obstacle));
        }
        let Some(mut way) = occurrences.way(store, value, INPUT)? else {
            return Ok(Err(Obstacle::End));
        };
        let is_call = |&(term, _): &(NodeId, usize)| store[term].kind == Kind::Application;
        let Some((call, depth)) = way.last_residual.filter(is_call) else {
            return Ok(Err(Obstacle::End));
        };
        let all = u8::MAX >> (SIDES - self.sides);
        if let Some(obstacle) = needed(all & !occurrences.held_by(call).at_all) {
            return Ok(Err(obstacle));
        }
        let mut transition = Transition::empty(call);
        for place in 0..store.children(call).len() {
            store.budget.step()?;
            let argument = store.children(call)[place];
            let bits = occurrences.held_by(argument).at_all;
            let Some(side) = first_side(bits) else {
                continue;
            };
            let is_consumed = self.periods[side] != NodeId::HOLE;
            match occurrences.way(store, argument, 2 << side)? {
                Some(_) if !bits.is_power_of_two() => return Ok(Err(Obstacle::Needed(side))),
                Some(way) if is_consumed && way.last_residual.is_none() => {}
                Some(mut way) if !is_consumed => {
                    transition.sides[side] = position::compose_all_runs(store, &mut way.contexts)?;
                    let atom = self.atoms[side + 1];
                    transition.state = store.with_child(transition.state, place, atom)?;
                }
                _ => return Ok(Err(Obstacle::Needed(side))),
            }
        }
        let ahead = position::join_all(store, &mut way.contexts[depth + 1..])?;
        transition.above = position::compose_all_runs(store, &mut way.contexts[..depth])?;
        Ok(Ok((transition, crate::facts::hole_depth(store, ahead)?)))
    }
}
