//! Both orders on small terms: one pass on fixed stacks, through the bindings, without an instance.
//!
//! A loop gives up, with `None`, when its fuel or a stack runs out or it would have to look into a
//! context. Before it starts, the variable filters and weights of the roots often tell the answer.

mod kbo;
mod lpo;
mod terms;

use terms::Terms;

use super::{Comparison, Order, OrderKind, Question};
use crate::compare::layers::Tuning;
use crate::store::{Banked, Node, Store};
use crate::substitution::Bindings;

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
    let roots = [(a, left), (b, right)];
    let bound = bindings.map_or(0, Bindings::filter);
    if (left.variables | right.variables) & bound == 0 && a.bank == b.bank {
        return answer::<false>(&Terms::new(store, order, bindings, 0), roots, question);
    }
    answer::<true>(&Terms::new(store, order, bindings, bound), roots, question)
}

#[inline(always)]
fn answer<const BINDS: bool>(
    terms: &Terms<'_, BINDS>,
    [left, right]: [(Banked, &Node); 2],
    question: Question,
) -> Option<Comparison> {
    let may_be_greater = !terms.lacks(left, right);
    let may_be_less = question == Question::Compare && !terms.lacks(right, left);
    if !may_be_greater && !may_be_less {
        return Some(Comparison::Incomparable);
    }
    let possible = [may_be_greater, may_be_less];
    match terms.order.kind() {
        OrderKind::Kbo => kbo::compare(terms, [left, right], possible),
        OrderKind::Lpo => lpo::compare(terms, [left, right], possible),
    }
}
