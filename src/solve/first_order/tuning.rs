//! The thresholds of first-order solving.

use crate::store::Thresholds;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    /// The tier that solving starts in.
    pub first_tier: u8,
    /// The steps that tier 2 may take through contexts before it has earned any. More keep more
    /// problems out of tier 3, which is slow to start, and waste more on those that need it.
    pub free_steps: usize,
    /// The steps that it earns for each edge of a rule that it meets for the first time.
    pub steps_per_edge: usize,
    /// The edges that tier 2 passes between two notes, as long as it finds no sharing. More make
    /// trees faster and dags slower.
    pub unnoted_edges: usize,
    /// The steps of an occurs check, per new binding, before it also searches backwards.
    pub short_search: usize,
}

impl Thresholds for Tuning {
    const RELEASE: Self = Self {
        first_tier: 1,
        free_steps: 1024,
        steps_per_edge: 12,
        unnoted_edges: 32,
        short_search: 16,
    };
}
