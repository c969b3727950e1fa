//! Writing: from the store's rules to text that reads back, and to Graphviz.

mod dot;
mod listing;
mod naming;
mod writer;

pub(crate) use dot::write_dot;
pub use listing::Listing;
pub(crate) use listing::write_listing;
pub(crate) use writer::write_expanded;
