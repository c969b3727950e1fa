//! The thresholds of the solvers. They are constants in a release; tests vary them per grammar, to
//! reach the paths that ordinary input seldom takes.

use super::Store;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    /// The gear that first-order solving starts in.
    pub first_gear: u8,
    /// The bits of a fingerprint that count.
    pub fingerprint_mask: u64,
    /// Context matching writes a target out if its minimal dag has at most this many nodes.
    pub dag_nodes: usize,
    /// The most nodes of a pattern that context matching follows with an automaton.
    pub rows: usize,
    /// From this size on, context matching leaves a compressed first-order pattern to matching.
    pub large_pattern: u32,
    /// Context matching tries so few subterms of a compressed target without seeking a better guess.
    pub few_subterms: u64,
}

impl Tuning {
    pub const RELEASE: Self = Self {
        first_gear: 1,
        fingerprint_mask: u64::MAX,
        dag_nodes: 1 << 22,
        rows: 1 << 12,
        large_pattern: 256,
        few_subterms: 16,
    };
}

impl Store {
    #[inline]
    pub fn tuning(&self) -> Tuning {
        #[cfg(test)]
        return self.tuning;
        #[cfg(not(test))]
        Tuning::RELEASE
    }
}
