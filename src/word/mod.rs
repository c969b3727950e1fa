//! Straight-line programs over plain letters. This layer knows nothing of terms.
//!
//! Comparing has two speeds. [`Program::seems_true`] tests a [`Claim`] by fingerprints: its "no"
//! is certain and its "yes" only likely. [`Program::certify`] decides claims exactly. Callers steer
//! by the first and end with the second, so a collision costs time and never correctness.

mod claim;
mod fingerprint;
mod length;
mod program;
mod recompress;
mod seen;
mod split;
#[cfg(test)]
mod tests;
pub(crate) mod unique;

pub(crate) use claim::{Claim, Place};
pub(crate) use fingerprint::{Field, Fingerprint, ShortWord};
pub(crate) use program::{Letter, Program, Word};
pub(crate) use recompress::{Definition, Item, Rules};
