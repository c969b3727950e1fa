//! Ruling branches out, or counting them at once.

pub(super) mod automaton;
pub(super) mod dag_index;
pub(super) mod matrix;
pub(super) mod shape;
mod sizes;
