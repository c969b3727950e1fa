//! Rewriting.

pub(super) type Systems = super::leases::Leases<Vec<crate::bank::NodeId>>;
