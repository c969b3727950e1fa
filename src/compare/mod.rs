//! Comparing terms: equality, first difference, orders and generalisation.

mod classes;
mod cursor;
mod equality;
pub(crate) mod generalize;
mod layers;
mod lockstep;
pub(crate) mod order;
mod preorder;
#[cfg(test)]
mod tests;

pub(crate) use classes::Classes;
pub(crate) use equality::{check_equalities, equal, first_difference, obviously_equal};
pub(crate) use lockstep::{Lockstep, Stop};
