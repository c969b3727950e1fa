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
    /// The same for the nodes of a dag, which take less time each.
    pub few_nodes: u64,
    /// A search by heavy paths that may have more cases than this is the last resort.
    pub many_cases: u64,
    /// The most context variables of a shape. An automaton's work per rule is cubic in them.
    pub context_variables: usize,
    /// From this many variables in one pattern on, it pays to know which of them occur once only.
    pub many_variables: usize,
    /// From this many goals on, a guess should split their component in the middle.
    pub many_goals: usize,
}

impl Thresholds for Tuning {
    const RELEASE: Self = Self {
        dag_nodes: 1 << 22,
        rows: 1 << 12,
        large_pattern: 256,
        few_subterms: 16,
        few_nodes: 256,
        many_cases: 1 << 20,
        context_variables: 48,
        many_variables: 32,
        many_goals: 16,
    };
}
