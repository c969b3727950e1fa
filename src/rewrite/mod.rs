//! Innermost rewriting on compressed terms.
//!
//! A result is always that of the plain strategy: arguments first, then the first rule that matches
//! at the root. An *acceleration* makes many steps at once. It rests on a *symbolic run*: an
//! evaluation with symbolic values, which stand for any normal form. That puts off each call whose
//! rule could depend on such a value, so what it gets holds for all of them.
//!
//! | Module | Job |
//! |---|---|
//! | [`system`] | The caller's object, and the calls on it |
//! | [`rule`], [`rule_set`], [`trie`] | The rules, compiled and indexed |
//! | [`forms`] | Normal forms that outlive a call |
//! | [`select`], [`plugs`] | The rule for a term |
//! | [`windows`], [`search`] | Redexes at any depth, and single steps |
//! | [`machine`] | Normal forms, with the accelerations |
//! | [`symbolic`] | Symbolic values, and where they occur |
//! | [`runs`], [`pack`] | Keeping values compressed |

mod forms;
mod machine;
mod pack;
mod plugs;
mod rule;
mod rule_set;
mod runs;
mod search;
mod select;
mod symbolic;
mod system;
#[cfg(test)]
mod tests;
mod trie;
mod tuning;
mod windows;

pub(crate) use system::{Scratch, Session, System};
