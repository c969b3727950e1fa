//! Bindings, and applying them.

mod apply;
mod apply_small;
mod bindings;
mod chains;
mod clashes;
mod instance;
mod renumber;
mod variables;

pub(crate) use apply::apply;
pub(crate) use apply::apply_all;
pub(crate) use apply_small::Plan;
pub(crate) use bindings::*;
use chains::cut_chains;
pub(crate) use instance::{Traversal, Visit, Visitor};
pub(crate) use renumber::Renumbering;
use variables::unbound_variables;
pub(crate) use variables::variables;
