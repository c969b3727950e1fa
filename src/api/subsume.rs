//! Subsumption.
