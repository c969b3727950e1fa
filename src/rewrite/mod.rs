//! Innermost rewriting on compressed terms.
//!
//! A result is always that of the plain strategy: arguments first, then the first rule that matches
//! at the root. To leap, the machine evaluates with *opaque* values, which stand for any normal
//! form, and puts off each call whose rule could depend on one. What it gets holds for all values.
//!
//! | Module | Job |
//! |---|---|
//! | [`system`], [`rule`], [`trie`] | The rules, compiled and indexed |
//! | [`forms`] | Normal forms that outlive a call |
//! | [`select`], [`tops`] | The rule for a term |
//! | [`windows`], [`search`] | Redexes at any depth, and single steps |
//! | [`machine`] | Normal forms, with the leaps |
//! | [`opaque`] | Opaque values, and where they occur |
//! | [`runs`], [`pack`] | Keeping values compressed |

mod forms;
mod machine;
mod opaque;
mod pack;
mod rule;
mod runs;
mod search;
mod select;
mod system;
#[cfg(test)]
mod tests;
mod tops;
mod trie;
mod tuning;
mod windows;

pub(crate) use system::{Scratch, Session, System};
