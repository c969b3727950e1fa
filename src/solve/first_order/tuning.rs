//! The thresholds of first-order solving.

use crate::bank::Thresholds;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    /// The gear that solving starts in.
    pub first_gear: u8,
    /// The steps that gear 2 may take through contexts before it has earned any.
    pub free_steps: usize,
    /// The steps that it earns for each edge of a rule that it meets for the first time.
    pub steps_per_edge: usize,
    /// The edges that gear 2 passes between two notes, as long as it finds no sharing.
    pub unnoted_edges: usize,
    /// The steps of an occurs check before it asks what mentions its variables.
    pub short_search: usize,
}

impl Thresholds for Tuning {
    const RELEASE: Self = Self {
        first_gear: 1,
        free_steps: 1024,
        steps_per_edge: 12,
        unnoted_edges: 32,
        short_search: 16,
    };
}
