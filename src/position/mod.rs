//! Finding a position in the rules of a term, cutting there, and joining contexts in shape.

mod balance;
mod cut;
mod dag;
mod descent;
mod hole_path;
mod join;
mod runs;
#[cfg(test)]
mod tests;
mod zipper;

pub(crate) use cut::cut_by_size;
pub(crate) use cut::prefix;
pub(crate) use cut::replace;
pub(crate) use cut::subterm;
pub(crate) use cut::suffix;
pub(crate) use dag::minimal_dag;
pub(crate) use descent::Descent;
pub use descent::Position;
pub(crate) use hole_path::hole_path;
pub(crate) use join::{assemble, halves, join, join_all, repeat};
pub(crate) use zipper::Zipper;
pub(crate) use zipper::unfold;
