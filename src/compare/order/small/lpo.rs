//! The lexicographic path order without a memo (Löchner, "Things to Know when Implementing LPO").
//!
//! The heads leave one way to show `s ≥ t`, and the first unequal arguments do if the heads are the
//! same. So no pair of positions is compared twice, and the time is at most quadratic.

use std::hint::select_unpredictable as select;

use super::terms::Terms;
use crate::compare::order::Comparison::{self, Equal, Greater, Incomparable, Less};
use crate::compare::order::stacks::Frame;
use crate::store::{Banked, Kind, Node, NodeId};

/// `possible` says whether the left term may be the greater, and whether the right one may.
#[inline(always)]
pub(super) fn compare<const BINDS: bool>(
    terms: &Terms<'_, BINDS>,
    [(a, left), (b, right)]: [(Banked, &Node); 2],
    [may_be_greater, may_be_less]: [bool; 2],
) -> Option<Comparison> {
    if may_be_greater {
        match at_least(terms, a, b)? {
            Incomparable if left.is_ground() && right.is_ground() => return Some(Less),
            Incomparable if may_be_less => {}
            answer => return Some(answer),
        }
    }
    at_least(terms, b, a).map(Comparison::reverse)
}

/// `Greater`, `Equal`, or `Incomparable` for all else.
///
/// A last argument needs no frame: its answer is that of its parent, unless it is "equal". The
/// choices within a step are made without branches, which would be hard to predict.
#[inline(never)]
fn at_least<const BINDS: bool>(
    terms: &Terms<'_, BINDS>,
    mut a: Banked,
    mut b: Banked,
) -> Option<Comparison> {
    let frames = &mut terms.order.stacks.borrow_mut().frames;
    let (mut top, mut fuel, mut if_equal) = (0usize, terms.fuel(), Equal);
    loop {
        let mut left = terms.resolve(&mut a, &mut fuel)?;
        let mut right = terms.resolve(&mut b, &mut fuel)?;
        let mut next = 0;
        let is_identical = terms.are_identical(a, b, left);
        let is_hopeless = (left.kind == Kind::Variable) | terms.lacks((a, left), (b, right));
        let mut goal = select(is_identical, if_equal, Incomparable);
        let mut is_answered = is_identical | is_hopeless;
        if !is_answered {
            if (left.kind == Kind::Plug) | (right.kind == Kind::Plug) {
                return None;
            }
            let leads = right.kind != Kind::Variable
                && terms.order.is_above(terms.store, left.symbol, right.symbol);
            let by_heads = select(leads, Greater, goal);
            goal = select(left.symbol == right.symbol, Equal, by_heads);
            is_answered = select(leads, right, left).capped_size == 1;
        }
        while is_answered {
            top = top.wrapping_sub(1);
            let Some(frame) = frames.get(top) else {
                return Some(goal);
            };
            if frame.goal == Equal || frame.goal == goal {
                ([a, b], next, if_equal) = (frame.terms, frame.next as usize, frame.if_equal);
                (left, right) = (&terms.store[a.node], &terms.store[b.node]);
                is_answered = false;
            } else {
                goal = overturned(frame.goal);
            }
        }
        let [ours, theirs] = [left, right].map(|node| terms.store.children_of(node));
        *frames.get_mut(top)? = Frame {
            terms: [a, b],
            next: next as u32 + 1,
            goal,
            if_equal,
        };
        let is_last = next + 1 == select(goal == Greater, theirs.len(), ours.len());
        top += usize::from(!is_last);
        let [ours, theirs] = [ours, theirs].map(|all| *all.get(next).unwrap_or(&NodeId::HOLE));
        // An argument that both terms have is below both, so it is compared with itself.
        let is_common = (goal != Equal) & (ours == theirs) & (!BINDS | (a.bank == b.bank));
        let if_last = select(goal == Equal, if_equal, overturned(goal));
        if_equal = select(is_common, goal, select(is_last, if_last, Equal));
        a.node = select((goal == Greater) & !is_common, a.node, ours);
        b.node = select((goal == Incomparable) & !is_common, b.node, theirs);
    }
}

/// The answer once an argument has settled it: by failing the goal `Greater`, or by reaching the
/// right term under the goal `Incomparable`.
#[inline(always)]
fn overturned(goal: Comparison) -> Comparison {
    select(goal == Greater, Incomparable, Greater)
}
