//! The problem syntax, read and written.

mod advice;
mod dot;
mod expression;
mod forward;
mod fresh;
mod listing;
mod names;
mod occurrences;
mod parser;
mod plan;
mod scanner;
pub(crate) mod spelling;
mod writer;

pub(crate) use dot::write_dot;
pub use listing::Listing;
pub(crate) use listing::write_listing;
pub(crate) use names::RuleTable;
pub use parser::QueryKind;
pub(crate) use parser::{Goal, Parsed, ParsedQuery, parse};
pub(crate) use writer::write_expanded;
