//! What is known on one branch of the search, what follows from it, and how the rest falls apart.

pub(super) mod assignment;
pub(super) mod components;
pub(super) mod lone;
mod propagate;
