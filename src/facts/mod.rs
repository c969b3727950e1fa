//! What is computed per rule: sizes, extents, heights, fingerprints, shapes and equalities.
//!
//! [`fill`] computes a fact from the bottom up into the store's tables, where it outlives the call,
//! so a question costs only the rules that are new. [`multiplicities`] goes from the top down, for
//! numbers too large to keep. Big numbers in the tables may take only a fixed *share* of memory.

mod equals;
mod extent;
mod fill;
mod hash;
mod height;
mod invariant;
mod multiplicity;
mod occurrences;
mod shape;
mod small;
mod summary;
mod tally;

pub(crate) use equals::{is_known_equal, links_to, note_equal};
pub(crate) use extent::{Extent, extent_up_to};
pub(crate) use hash::{FingerprintMask, hash};
pub(crate) use height::height;
pub(crate) use invariant::check;
pub(crate) use multiplicity::multiplicities;
pub(crate) use occurrences::{occurs, weighted_size};
pub(crate) use shape::shape;
pub(crate) use small::small_variables;
pub(crate) use summary::{log_sizes, log2_of_sum, rules_and_depth};
pub(crate) use tally::{Tally, extent, hole_depth, size};
