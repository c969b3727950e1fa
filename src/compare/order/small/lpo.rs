//! The lexicographic path order without a memo (Löchner, "Things to Know when Implementing LPO").
//!
//! The heads leave one way to show `s ≥ t`, and the first unequal arguments do if the heads are the
//! same. So no pair of positions is compared twice, and the time is at most quadratic.

use super::{Terms, are_identical};
use crate::bank::{Banked, Kind, Node};
use crate::compare::order::Comparison::{self, Equal, Greater, Incomparable, Less};

const SLOTS: usize = 128;

/// A comparison that waits for those of its arguments.
#[derive(Clone, Copy, Debug)]
struct Frame {
    terms: [Banked; 2],
    next: u32,
    /// The answer unless an argument changes it, which also says what to compare:
    /// - `Equal`: the arguments in pairs, as long as they are equal;
    /// - `Greater`: the left term with each argument of the right, as long as it is greater;
    /// - `Incomparable`: each argument of the left term with the right, until one reaches it.
    answer: Comparison,
}

#[derive(Debug)]
pub(super) struct Stack([Frame; SLOTS]);

impl Default for Stack {
    fn default() -> Self {
        let frame = Frame {
            terms: Default::default(),
            next: 0,
            answer: Equal,
        };
        Self([frame; SLOTS])
    }
}

/// `possible` says whether the left term may be the greater, and whether the right one may.
#[inline(always)]
pub(super) fn compare(
    terms: &Terms<'_>,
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
#[inline(never)]
fn at_least(terms: &Terms<'_>, mut a: Banked, mut b: Banked) -> Option<Comparison> {
    let Stack(frames) = &mut terms.order.stacks.borrow_mut().lpo;
    let (mut top, mut fuel) = (usize::MAX, terms.fuel());
    loop {
        let (left, right) = (
            terms.resolve(&mut a, &mut fuel)?,
            terms.resolve(&mut b, &mut fuel)?,
        );
        let mut answer;
        if are_identical(a, b, left) {
            answer = Equal;
        } else if left.kind == Kind::Variable || terms.lacks((a, left), (b, right)) {
            answer = Incomparable;
        } else {
            answer = match (left.kind, right.kind) {
                (Kind::Application, Kind::Variable) => Incomparable,
                (Kind::Application, Kind::Application) => {
                    match terms
                        .order
                        .precedence(terms.store, left.symbol, right.symbol)
                        .into()
                    {
                        Less => Incomparable,
                        heads => heads,
                    }
                }
                _ => return None,
            };
            top = top.wrapping_add(1);
            *frames.get_mut(top)? = Frame {
                terms: [a, b],
                next: 0,
                answer,
            };
        }
        loop {
            let Some(frame) = frames.get_mut(top) else {
                return Some(answer);
            };
            if frame.answer == Equal || frame.answer == answer {
                [a, b] = frame.terms;
                let argument = |at: Banked| terms.store.children(at.node).get(frame.next as usize);
                let pair = match answer {
                    Equal => argument(a).zip(argument(b)),
                    Greater => Some(&a.node).zip(argument(b)),
                    _ => argument(a).zip(Some(&b.node)),
                };
                if let Some((&ours, &theirs)) = pair {
                    (frame.answer, frame.next) = (answer, frame.next + 1);
                    (a.node, b.node) = (ours, theirs);
                    break;
                }
            } else {
                answer = if frame.answer == Greater {
                    Incomparable
                } else {
                    Greater
                };
            }
            top = top.wrapping_sub(1);
        }
    }
}
