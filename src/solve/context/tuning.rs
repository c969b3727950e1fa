//! The thresholds of context matching. They are constants in a release; tests vary them per grammar, to
//! reach the paths that ordinary input seldom takes.

use crate::bank::Thresholds;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    /// Context matching writes a target out if its minimal dag has at most this many nodes.
    pub dag_nodes: usize,
    /// The most nodes of a pattern that context matching follows with an automaton.
    pub rows: usize,
    /// From this size on, context matching leaves a compressed first-order pattern to matching.
    pub large_pattern: u32,
    /// Context matching tries so few subterms of a compressed target without seeking a better guess.
    pub few_subterms: u64,
}

impl Thresholds for Tuning {
    const RELEASE: Self = Self {
        dag_nodes: 1 << 22,
        rows: 1 << 12,
        large_pattern: 256,
        few_subterms: 16,
    };
}
