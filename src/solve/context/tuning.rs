//! The thresholds of context matching. They are constants in a release; tests vary them per grammar, to
//! reach the paths that ordinary input seldom takes.

use crate::store::{Store, Thresholds};

/// About what writing out and searching a dag takes for each of its nodes.
const BYTES_PER_DAG_NODE: usize = 512;
/// The same for a tree, which makes no rules.
const BYTES_PER_TREE_NODE: usize = 128;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    /// The steps that backtracking takes before it looks at what the next tier would take. That look
    /// costs about a hundred.
    pub first_fuel: u64,
    /// Whether it may get more, and whether there are tables. Only tests say no.
    pub refuels: bool,
    pub has_tables: bool,
    /// The steps that a later tier takes to list a solution, beyond those of backtracking.
    pub solution_fuel: u64,
    /// The steps that guessing takes at least.
    pub least_guess: u64,
    /// Once disequations have refused this many solutions, it pays to count those that they accept:
    /// then a listing can end without trying the rest.
    pub many_refused: u64,
    /// Backtracking counts in a compressed target, and finds solved forms, up to this many symbols.
    pub small_target: u32,
    /// Context matching writes a target out if its minimal dag has at most this many nodes.
    pub dag_nodes: usize,
    /// A search for places unfolds a target of at most this many symbols.
    pub tree_symbols: usize,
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

impl Tuning {
    /// The most symbols of a target that may be unfolded to a tree.
    pub fn affordable_tree(&self, store: &Store) -> usize {
        self.tree_symbols.min(room(store) / BYTES_PER_TREE_NODE)
    }

    /// `nodes`, or the largest dag that may be written out without crowding the memory limit.
    pub fn affordable_dag(&self, store: &Store, nodes: u64) -> usize {
        nodes.min(self.dag_nodes.min(room(store) / BYTES_PER_DAG_NODE) as u64) as usize
    }
}

fn room(store: &Store) -> usize {
    (store.budget.memory_limit).map_or(usize::MAX, |limit| {
        limit.saturating_sub(store.budget.held())
    })
}

impl Thresholds for Tuning {
    const RELEASE: Self = Self {
        first_fuel: 1024,
        refuels: true,
        has_tables: true,
        solution_fuel: 32,
        least_guess: 2048,
        many_refused: 1 << 12,
        small_target: 256,
        dag_nodes: 1 << 22,
        tree_symbols: 1 << 25,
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
