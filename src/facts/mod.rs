//! What is computed per rule: sizes, extents, heights, fingerprints and shapes.
//!
//! [`fill`] computes a fact from the bottom up into the store's tables, where it outlives the call.
//! [`multiplicities`] goes from the top down, for numbers too large to keep.

mod extent;
mod fill;
mod hash;
mod height;
mod multiplicity;
mod occurrences;
mod shape;
mod small;
mod summary;
mod tally;

pub(crate) use extent::{Extent, extent, extent_up_to, hole_depth, size};
pub(crate) use hash::{FingerprintMask, hash};
pub(crate) use height::height;
pub(crate) use multiplicity::multiplicities;
pub(crate) use occurrences::{occurs, weighted_size};
pub(crate) use shape::shape;
pub(crate) use small::small_variables;
pub(crate) use summary::{log_sizes, log2_of_sum, rules_and_depth};
pub(crate) use tally::Tally;
