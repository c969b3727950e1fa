//! Ruling branches out, or counting them at once.

pub(super) mod automaton;
pub(super) mod context_sets;
pub(super) mod matrix;
mod monomials;
pub(super) mod select;
pub(super) mod shape;
pub(super) mod sizes;
pub(super) mod target_index;
