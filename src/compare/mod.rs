//! Comparing terms: equality, first difference, orders and generalisation.

mod cursor;
mod equality;
mod lockstep;
mod preorder;

pub(crate) use equality::Comparer;
pub(crate) use equality::obviously_equal;
pub(crate) use lockstep::{Lockstep, Stop};
