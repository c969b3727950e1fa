//! Both orders on small terms: one pass on fixed stacks, through the bindings, without an instance.
//!
//! A loop gives up, with `None`, when its fuel or a stack runs out or it would have to look into a
//! context. Before it starts, the variable filters and weights of the roots often tell the answer.

mod kbo;
mod lpo;

use std::hint::select_unpredictable as select;

use super::{Comparison, Order, OrderKind, Question};
use crate::bank::{Banked, Kind, Node, Store};
use crate::compare::layers::Tuning;
use crate::substitution::Bindings;

/// The most steps that one pass takes.
const STEPS: u64 = 4096;

/// Kept between calls, so that a call does not pay for clearing them.
#[derive(Debug, Default)]
pub(super) struct Stacks {
    kbo: kbo::Stacks,
    lpo: lpo::Stack,
}

/// What the loops read. Without `BINDS` no variable is bound and all are in one bank.
struct Terms<'a, const BINDS: bool> {
    store: &'a Store,
    order: &'a Order,
    bindings: Option<&'a Bindings>,
    /// Covers the bits of the bound variables.
    bound: u16,
}

impl<'a, const BINDS: bool> Terms<'a, BINDS> {
    /// Follows bound variables from `at`, and returns the node that it ends at.
    #[inline(always)]
    fn resolve(&self, at: &mut Banked, fuel: &mut u32) -> Option<&'a Node> {
        loop {
            *fuel = fuel.checked_sub(1)?;
            let node = self.store.nodes().get(at.node.index())?;
            if !BINDS || !((node.kind == Kind::Variable) & self.may_change(node, at.bank)) {
                return Some(node);
            }
            match self.bindings?.get(node.symbol, at.bank) {
                Some(value) => *at = value,
                None => return Some(node),
            }
        }
    }

    #[inline(always)]
    fn may_change(&self, node: &Node, bank: u32) -> bool {
        (node.variables & self.bound != 0) & (bank & Banked::RIGID == 0)
    }

    /// Whether two resolved terms are the same at a glance. `node` is that of `a`.
    #[inline(always)]
    fn are_identical(&self, a: Banked, b: Banked, node: &Node) -> bool {
        a.node == b.node
            && (!BINDS
                || a.bank == b.bank
                || node.is_ground()
                || (have_same_bank(a, b) && node.kind == Kind::Variable))
    }

    /// Whether the filters prove that the instance of `b` has a variable which that of `a` lacks.
    #[inline(always)]
    fn lacks(&self, (a, left): (Banked, &Node), (b, right): (Banked, &Node)) -> bool {
        if !BINDS {
            return right.variables & !left.variables != 0;
        }
        let shared = select(have_same_bank(a, b), left.variables, 0);
        let unbound = right.variables & !select(b.is_rigid(), 0, self.bound);
        (unbound & !shared != 0) & !self.may_change(left, a.bank)
    }

    #[inline(always)]
    fn fuel(&self) -> u32 {
        self.store.budget.at_most(STEPS) as u32
    }

    #[inline(always)]
    fn answer(
        &self,
        [left, right]: [(Banked, &Node); 2],
        question: Question,
    ) -> Option<Comparison> {
        let may_be_greater = !self.lacks(left, right);
        let may_be_less = question == Question::Compare && !self.lacks(right, left);
        if !may_be_greater && !may_be_less {
            return Some(Comparison::Incomparable);
        }
        let possible = [may_be_greater, may_be_less];
        match self.order.kind() {
            OrderKind::Kbo => kbo::compare(self, [left, right], possible),
            OrderKind::Lpo => lpo::compare(self, [left, right], possible),
        }
    }
}

#[inline(always)]
fn have_same_bank(a: Banked, b: Banked) -> bool {
    (a.bank ^ b.bank) & !Banked::RIGID == 0
}

/// The answer to `question` about the instances of two terms, if they are small.
#[inline(always)]
pub(crate) fn answer_small(
    store: &Store,
    order: &Order,
    bindings: Option<&Bindings>,
    [a, b]: [Banked; 2],
    question: Question,
) -> Option<Comparison> {
    if !store.thresholds::<Tuning>().tries_small {
        return None;
    }
    let (left, right) = (&store[a.node], &store[b.node]);
    let (roots, bound) = (
        [(a, left), (b, right)],
        bindings.map_or(0, Bindings::filter),
    );
    if (left.variables | right.variables) & bound == 0 && a.bank == b.bank {
        return Terms::<false> {
            store,
            order,
            bindings,
            bound: 0,
        }
        .answer(roots, question);
    }
    Terms::<true> {
        store,
        order,
        bindings,
        bound,
    }
    .answer(roots, question)
}
