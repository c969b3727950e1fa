//! Unification, matching and context matching.

pub(crate) mod context;
mod first_order;

pub(crate) use first_order::{Pair, Stacks, equal, match_all, solve_large, solve_small};
