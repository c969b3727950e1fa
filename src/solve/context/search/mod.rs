//! Walking the branches, to count the solutions or to list them.

pub(super) mod count;
mod depth_first;
pub(super) mod enumeration;
