//! Term orders: the Knuth-Bendix order and the lexicographic path order.
//!
//! Each has a loop on fixed stacks for small terms, which reads through the bindings, and an
//! algorithm on rules for all others.

mod counts;
mod instances;
mod kbo;
mod lpo;
mod settings;
mod small;
#[cfg(test)]
mod tests;
mod weights;

use std::cmp::Ordering;

pub(crate) use settings::Order;
pub use settings::OrderKind;
pub(crate) use small::answer_small;
pub(crate) use weights::weight;

use crate::bank::{Banked, Store};
use crate::base::Result;
use crate::substitution::Bindings;

/// How the left term stands to the right one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    /// The left term is smaller.
    Less,
    /// The terms are the same.
    Equal,
    /// The left term is greater.
    Greater,
    /// None of these, which takes variables.
    Incomparable,
}

impl Comparison {
    /// How the right term stands to the left one.
    #[inline]
    #[must_use]
    pub fn reverse(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::Greater => Self::Less,
            Self::Equal | Self::Incomparable => self,
        }
    }
}

impl From<Ordering> for Comparison {
    #[inline]
    fn from(ordering: Ordering) -> Self {
        match ordering {
            Ordering::Less => Self::Less,
            Ordering::Equal => Self::Equal,
            Ordering::Greater => Self::Greater,
        }
    }
}

/// What a caller wants to know of two terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Question {
    Compare,
    /// Any answer but [`Comparison::Greater`] stands for "no".
    IsGreater,
}

/// [`answer_small`] for any terms. It may make rules, which nothing refers to.
pub(crate) fn answer_large(
    store: &mut Store,
    order: &Order,
    bindings: &Bindings,
    terms: [Banked; 2],
    question: Question,
) -> Result<Comparison> {
    store.scoped(|store| match order.kind() {
        OrderKind::Kbo => kbo::compare(store, order, bindings, terms, question),
        OrderKind::Lpo => lpo::compare(store, order, bindings, terms, question),
    })
}

#[inline(always)]
fn answer(
    store: &mut Store,
    order: &Order,
    bindings: &Bindings,
    terms: [Banked; 2],
    question: Question,
) -> Result<Comparison> {
    match answer_small(store, order, Some(bindings), terms, question) {
        Some(answer) => Ok(answer),
        None => answer_large(store, order, bindings, terms, question),
    }
}

/// Compares the instances of two terms under a unifier or a match. A variable is the same one in
/// a bank and in its rigid twin.
pub(crate) fn compare(
    store: &mut Store,
    order: &Order,
    bindings: &Bindings,
    left: Banked,
    right: Banked,
) -> Result<Comparison> {
    answer(store, order, bindings, [left, right], Question::Compare)
}

/// Whether [`compare`] says "greater", which is often known sooner.
pub(crate) fn is_greater(
    store: &mut Store,
    order: &Order,
    bindings: &Bindings,
    left: Banked,
    right: Banked,
) -> Result<bool> {
    let answer = answer(store, order, bindings, [left, right], Question::IsGreater)?;
    Ok(answer == Comparison::Greater)
}
