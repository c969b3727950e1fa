//! Term orders: the Knuth-Bendix order and the lexicographic path order.
//!
//! Each has a loop on fixed stacks for small terms, which reads through the bindings, and an
//! algorithm on rules for all others.

mod comparison;
mod counts;
mod instances;
mod kbo;
mod lpo;
mod settings;
mod small;
mod stacks;
#[cfg(test)]
mod tests;
mod weights;

pub use comparison::Comparison;
pub(crate) use comparison::Question;
pub use settings::OrderKind;
pub(crate) use settings::{Order, weight};
pub(crate) use small::answer_small;

use crate::base::Result;
use crate::store::{Banked, Store};
use crate::substitution::Bindings;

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

/// Compares the instances of two terms under a unifier or a match. A variable is the same one in
/// a bank and in its rigid twin.
#[inline(always)]
pub(crate) fn answer(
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
