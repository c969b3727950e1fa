//! Reading: from bytes to the bank's rules, and errors with their place.

mod advice;
mod expression;
mod forward;
mod fresh;
mod names;
mod occurrences;
mod parser;
mod scanner;

pub(crate) use names::RuleTable;
pub use parser::QueryKind;
pub(crate) use parser::{Goal, Parsed, ParsedQuery, parse};
