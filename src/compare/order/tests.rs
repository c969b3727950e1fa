//! The properties of `tests/orders`, with thresholds that send small terms down every path.

#[path = "../../../tests/orders/properties/mod.rs"]
mod properties;

use fastrand::Rng;

use crate::Grammar;
use crate::compare::layers::Tuning;
use crate::facts::FingerprintMask;

fn retune(grammar: &mut Grammar, rng: &mut Rng) {
    grammar.set_thresholds(Tuning {
        tries_small: rng.u8(..4) == 0,
        small_size: 0,
        pauses: rng.u8(..4) == 0,
        few: rng.choice([0, 1, 8, usize::MAX]).unwrap(),
        pairs_per_word: rng.choice([0, 16]).unwrap(),
    });
    if rng.u8(..4) == 0 {
        grammar.set_thresholds(FingerprintMask(1));
    }
}

#[test]
fn orders_follow_their_definitions() {
    properties::check_orders(retune);
}

#[test]
fn orders_follow_their_definitions_on_periodic_lists() {
    properties::check_orders_on_periodic_lists(retune);
}

#[test]
fn orders_read_through_banks_and_bindings() {
    properties::check_orders_under_bindings(retune);
}

#[test]
fn weights_follow_their_settings() {
    properties::check_weights(retune);
}

#[test]
fn generalisations_are_plotkins() {
    properties::check_generalizations(retune);
}

#[test]
fn variants_have_one_renumbering() {
    properties::check_variants(retune);
}
