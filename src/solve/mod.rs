//! Unification, matching and context matching.

pub(crate) mod context;
mod first_order;

pub(crate) use first_order::*;
