//! The term index.
