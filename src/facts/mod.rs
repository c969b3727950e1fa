//! What is computed per rule: sizes, extents, heights and fingerprints.

mod extent;
mod hash;
mod measure;
mod multiplicity;
mod summary;

pub(crate) use extent::extent;
pub(crate) use extent::hole_depth;
pub(crate) use extent::{Capped, Extent, Tally};
pub(crate) use hash::FingerprintMask;
pub(crate) use hash::hash;
pub(crate) use measure::heights;
pub(crate) use measure::occurs;
pub(crate) use measure::size;
pub(crate) use measure::weighted_size;
pub(crate) use multiplicity::multiplicities;
pub(crate) use summary::log_sizes;
pub(crate) use summary::rules_and_depth;
