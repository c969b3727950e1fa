//! Rules with parameters, called as rules with one hole (Lohrey, Maneth and Schmidt-Schauß).
//!
//! A body is kept as its *skeleton*: the steps that depend on a parameter. All else is in the store
//! already, and a path on which only one argument depends on a parameter is one context there.
//! So a skeleton has two steps or fewer for each place where paths meet, and one more. If none of
//! its r parameters is repeated, that is at most 3r − 2 steps, however large the body is.
//!
//! A call makes a rule for each step. With repeated parameters the skeleton is a dag, and n rules
//! that call each other can have 2^n steps: their terms can be too large for any small grammar.

mod builder;
mod from_term;
mod skeleton;

pub(crate) use builder::Builder;
pub(crate) use from_term::from_term;
pub(crate) use skeleton::{Form, Skeleton, Value};
