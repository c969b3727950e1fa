//! Grammars for words over plain letters. This layer knows nothing of terms.
//!
//! There are three, since each pays for something that the others' callers do not need:
//!
//! | Grammar | Used for | Equal words are | Why it is not the others |
//! |---|---|---|---|
//! | [`Program`] | Equality, unification | Found by fingerprints, then proved | It makes a word per rule of a term, so it can afford neither a table lookup nor a new parse for each |
//! | [`shared`] | Orders, generalisation | One word if they are cut alike | Its callers compute a value per rule and per pair of rules, so it keeps the rules few, and runs as they were given |
//! | [`unique`] | Context matching | Always one word | Searching needs a canonical parse, which costs O(log n) for each concatenation |
//!
//! A [`Program`] compares at two speeds. [`Program::seems_true`] tests a [`Claim`] by fingerprints:
//! its "no" is certain and its "yes" only likely. [`Program::certify`] decides claims exactly.
//! Callers steer by the first and end with the second, so a collision costs only time.

mod certify;
mod claim;
mod fingerprint;
mod length;
mod program;
mod recompress;
mod rule;
pub(crate) mod shared;
mod shift;
mod split;
#[cfg(test)]
mod tests;
pub(crate) mod unique;

pub(crate) use claim::{Claim, Place};
pub(crate) use fingerprint::{Field, Fingerprint, ShortWord};
pub(crate) use program::Program;
pub(crate) use recompress::{Bodies, Definition, Item};
pub(crate) use rule::{Letter, Word};
pub(crate) use shift::Shift;
