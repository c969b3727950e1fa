//! Finding a position in the rules of a term, and cutting there.

mod cut;
mod dag;
mod descent;
mod join;
mod zipper;

pub(crate) use cut::hole_path;
pub(crate) use cut::prefix;
pub(crate) use cut::replace;
pub(crate) use cut::subterm;
pub(crate) use cut::suffix;
pub(crate) use dag::minimal_dag;
pub(crate) use descent::Descent;
pub use descent::Position;
pub(crate) use join::{halves, join, join_all, repeat};
pub(crate) use zipper::Zipper;
pub(crate) use zipper::unfold;
