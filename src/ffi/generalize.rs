//! Variants and generalising.
