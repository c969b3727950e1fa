//! Both orders on small terms: one pass on fixed stacks, through the bindings, without an instance.
//!
//! A loop gives up, with `None`, when its fuel or a stack runs out or it would have to look into a
//! context. Before it starts, the variable filters and weights of the roots often tell the answer.

mod kbo;
mod lpo;

use super::layers::Tuning;
use super::{Comparison, Order, OrderKind, Question};
use crate::bank::{Banked, Kind, Node, Store};
use crate::substitution::Bindings;

/// The most steps that one pass takes.
const STEPS: u64 = 4096;

/// Kept between calls, so that a call does not pay for clearing them.
#[derive(Debug, Default)]
pub(super) struct Stacks {
    kbo: kbo::Stacks,
    lpo: lpo::Stack,
}

/// What the loops read.
struct Terms<'a> {
    store: &'a Store,
    order: &'a Order,
    bindings: Option<&'a Bindings>,
    /// Covers the bits of the bound variables.
    bound: u16,
}

impl<'a> Terms<'a> {
    /// Follows bound variables from `at`, and returns the node that it ends at.
    #[inline(always)]
    fn resolve(&self, at: &mut Banked, fuel: &mut u32) -> Option<&'a Node> {
        loop {
            *fuel = fuel.checked_sub(1)?;
            let node = self.store.nodes().get(at.node.index())?;
            if node.variables & self.bound == 0 || node.kind != Kind::Variable {
                return Some(node);
            }
            match self.bindings?.get(node.symbol, at.bank) {
                Some(value) => *at = value,
                None => return Some(node),
            }
        }
    }

    /// The bits of the variables in `node` that may be bound.
    #[inline(always)]
    fn bound_in(&self, node: &Node, bank: u32) -> u16 {
        match bank & Banked::RIGID {
            0 => node.variables & self.bound,
            _ => 0,
        }
    }

    /// Whether the filters prove that the instance of `b` has a variable which that of `a` lacks.
    #[inline(always)]
    fn lacks(&self, (a, left): (Banked, &Node), (b, right): (Banked, &Node)) -> bool {
        let shared = if have_same_bank(a, b) {
            left.variables
        } else {
            0
        };
        right.variables & !self.bound_in(right, b.bank) & !shared != 0
            && self.bound_in(left, a.bank) == 0
    }

    #[inline(always)]
    fn fuel(&self) -> u32 {
        self.store.budget.at_most(STEPS) as u32
    }
}

#[inline(always)]
fn have_same_bank(a: Banked, b: Banked) -> bool {
    (a.bank ^ b.bank) & !Banked::RIGID == 0
}

/// Whether two resolved terms are the same at a glance. `node` is that of `a`.
#[inline(always)]
fn are_identical(a: Banked, b: Banked, node: &Node) -> bool {
    a.node == b.node
        && (a.bank == b.bank
            || node.is_ground()
            || (node.kind == Kind::Variable && have_same_bank(a, b)))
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
    let terms = Terms {
        store,
        order,
        bindings,
        bound: bindings.map_or(0, Bindings::filter),
    };
    let (left, right) = ((a, &store[a.node]), (b, &store[b.node]));
    let may_be_greater = !terms.lacks(left, right);
    let may_be_less = question == Question::Compare && !terms.lacks(right, left);
    if !may_be_greater && !may_be_less {
        return Some(Comparison::Incomparable);
    }
    let possible = [may_be_greater, may_be_less];
    match order.kind() {
        OrderKind::Kbo => kbo::compare(&terms, [left, right], possible),
        OrderKind::Lpo => lpo::compare(&terms, [left, right], possible),
    }
}
