//! Hashing for the tables of names.

use std::hash::Hash;

use super::hash_of;

/// The hash of a name and whatever else identifies its bearer.
///
/// Programs number their names, and mostly use them in order. Names that differ only in the last
/// byte get neighbouring buckets, so ten of them cost one cache miss and not ten.
#[inline]
pub(crate) fn hash_name(name: &str, rest: impl Hash) -> u32 {
    /// One step in the bucket, and one in the tag.
    const STEP: u32 = 1 | 1 << 25;
    let (last, stem) = name.as_bytes().split_last().unwrap_or((&0, &[]));
    (hash_of((stem, rest)) as u32).wrapping_add(u32::from(*last).wrapping_mul(STEP))
}
