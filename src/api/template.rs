//! Rules with parameters.

pub(super) type Templates = super::leases::Leases<Vec<crate::bank::NodeId>>;
