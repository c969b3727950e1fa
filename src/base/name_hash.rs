//! Hashing and comparing for the tables of names.

use std::hash::Hash;

use super::hash_of;

/// The hash of a name and of the rest of its key, such as an arity.
///
/// Programs number their names, and mostly use them in order. Names that differ only in their last
/// two digits get nearby buckets, so a hundred of them cost a few cache misses and not a hundred.
#[inline(always)]
pub(crate) fn hash_name(name: &str, rest: impl Hash) -> u32 {
    /// The next name goes three buckets on, and differs in the top bits, which the table compares
    /// first.
    const STEP: u32 = 1 << 25 | 3;
    let (stem, number) = match name.as_bytes() {
        [stem @ .., tens @ b'0'..=b'9', ones @ b'0'..=b'9'] => {
            (stem, 10 * (tens - b'0') + (ones - b'0'))
        }
        whole => (whole, 0),
    };
    (hash_of((stem, rest)) as u32).wrapping_add(u32::from(number) * STEP)
}

/// Equality that spares short names the call to `memcmp`.
#[inline(always)]
pub(crate) fn same_name(a: &[u8], b: &[u8]) -> bool {
    match a.len() {
        length if length != b.len() => false,
        4..=8 => (a.first_chunk::<4>(), a.last_chunk::<4>()) == (b.first_chunk(), b.last_chunk()),
        length @ 1..4 => [0, length / 2, length - 1].iter().all(|&at| a[at] == b[at]),
        _ => a == b,
    }
}
