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
mod top;
mod zipper;

pub(crate) use cut::{cut_by_size, prefix, replace, subterm, suffix};
pub(crate) use dag::minimal_dag;
pub(crate) use descent::Descent;
pub use descent::Position;
pub(crate) use hole_path::hole_path;
pub(crate) use join::{assemble, base_of, halves, join, join_all, repeat};
pub(crate) use top::{LONG_SPINE, PLAIN_TOP, fold_top, may_have_long_top};
pub(crate) use zipper::{Zipper, unfold};
