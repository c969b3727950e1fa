//! Variants, and the least general generalisation.

mod least_general;
mod variants;

pub(crate) use least_general::{Generalization, generalize};
pub(crate) use variants::are_variants;
