//! Unification, matching and context matching.

pub(crate) mod context;
mod first_order;
mod subterms;

pub(crate) use first_order::*;
