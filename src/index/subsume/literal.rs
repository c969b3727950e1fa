//! A literal, with what the filters need of it.

use crate::base::Result;
use crate::index::solver::Solver;
use crate::store::{Banked, NodeId, Store};

#[derive(Clone, Copy, Debug)]
pub(super) struct Literal {
    pub atom: NodeId,
    /// The root symbol and the sign.
    pub head: u64,
    pub size: u32,
    pub is_variable: bool,
    /// The two sides if it is an equation, and else holes.
    pub sides: [NodeId; 2],
    /// Of a target, whether a pattern has taken it.
    pub is_taken: bool,
}

impl Literal {
    #[inline(always)]
    pub fn may_match(&self, target: &Self) -> bool {
        self.head == target.head && self.size <= target.size
            || self.is_variable && (self.head ^ target.head) & 1 == 0
    }

    /// Whether turning the target round can give another match.
    #[inline(always)]
    pub fn can_turn(&self, target: &Self) -> bool {
        self.sides[0] != self.sides[1] && target.sides[0] != target.sides[1]
    }

    #[inline(always)]
    pub fn matches(
        &self,
        store: &mut Store,
        solver: &mut Solver<'_>,
        target: &Self,
        is_turned: bool,
    ) -> Result<bool> {
        let pair =
            |pattern: NodeId, target: NodeId| (pattern.into(), target.in_bank(Banked::RIGID));
        if !is_turned {
            return solver.solve(store, &[pair(self.atom, target.atom)]);
        }
        let ([left, right], [first, second]) = (self.sides, target.sides);
        solver.solve(store, &[pair(left, second), pair(right, first)])
    }
}

/// The way in which a pattern is matched: twice a target's place, plus one if it is turned round.
pub(super) type Choice = usize;
