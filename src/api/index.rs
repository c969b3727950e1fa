//! The term index.

pub(super) type Indexes = super::leases::Leases<Vec<crate::bank::NodeId>>;
