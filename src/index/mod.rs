//! The term index and subsumption.
