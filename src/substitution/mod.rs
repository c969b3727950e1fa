//! Bindings, and applying them.

mod apply;
mod apply_small;
mod bindings;
mod clashes;
mod instance;
mod renumber;
mod spines;
mod variables;

pub(crate) use apply::apply;
pub(crate) use apply::apply_all;
pub(crate) use apply_small::Plan;
pub(crate) use bindings::*;
pub(crate) use instance::{Traversal, Visit, Visitor};
pub(crate) use renumber::Renumbering;
use spines::cut_spines;
use variables::unbound_variables;
pub(crate) use variables::variables;
