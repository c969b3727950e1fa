//! Term orders.

pub(super) type Orders = super::leases::Leases<Vec<crate::bank::NodeId>>;
