//! Term orders.
