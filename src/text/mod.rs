//! The problem syntax, read and written.

mod read;
pub(crate) mod spelling;
mod unicode;
mod write;

pub use read::QueryKind;
pub(crate) use read::{
    Goal, Nonterminals, Parsed, ParsedQuery, Settings, Statement, parse, tokens,
};
pub use write::Listing;
pub(crate) use write::{write_dot, write_expanded, write_listing};
