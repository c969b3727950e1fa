//! The state that all ways of walking the branches share: one branch, what each method keeps from
//! branch to branch, and the counts of the components that are done.

use super::branch::Branch;
use super::branch::components::ComponentKey;
use super::filter::automaton::Automata;
use super::filter::target_index::TargetIndexes;
use crate::base::{Budget, Map, Number, Result, bytes_of};
use crate::solve::context::query::Query;
use crate::solve::context::tuning::Tuning;
use crate::solve::subterms::HeavyPaths;
use crate::store::{NodeId, Store};

/// Remembered counts are forgotten when they take more than this.
const MAX_ANSWER_BYTES: usize = 128 << 20;

pub(crate) struct Engine {
    pub branch: Branch,
    pub automata: Automata,
    pub indexes: TargetIndexes,
    pub heavy: HeavyPaths,
    /// The number of solutions of components that have been searched to the end.
    answers: Map<ComponentKey, Number>,
    /// What their keys take, and their numbers, which the budget counts by itself.
    key_bytes: usize,
    count_bytes: usize,
    /// When the call's scratch passes this, it is measured anew.
    next_audit: usize,
    /// What the last audit found outside the engine.
    pub outside: usize,
}

impl Engine {
    pub fn new(budget: &Budget, tuning: Tuning, query: &Query) -> Result<Self> {
        Ok(Self {
            branch: Branch::new(tuning, query.with_equations(budget, &[])?),
            automata: Automata::default(),
            indexes: TargetIndexes::default(),
            heavy: HeavyPaths::default(),
            answers: Map::default(),
            key_bytes: 0,
            count_bytes: 0,
            next_audit: 0,
            outside: 0,
        })
    }

    pub fn answer(&self, key: &ComponentKey) -> Option<&Number> {
        self.answers.get(key)
    }

    pub fn remember(&mut self, store: &Store, key: &ComponentKey, count: Number) -> Result<()> {
        let budget = &store.budget;
        let room = budget.memory_limit.map_or(usize::MAX, |limit| limit / 8);
        if self.key_bytes + self.count_bytes + self.answers.allocation_size()
            > room.min(MAX_ANSWER_BYTES)
        {
            (self.answers, self.key_bytes, self.count_bytes) = (Map::default(), 0, 0);
        }
        let key = budget.collect(key.iter().copied())?;

        self.count_bytes += count.heap_bytes();
        self.key_bytes += bytes_of(&key);
        budget.insert(&mut self.answers, key, count).map(drop)
    }

    /// The size of `Contexts(term, subterm)`.
    pub fn count_contexts(
        &mut self,
        store: &mut Store,
        term: NodeId,
        subterm: NodeId,
    ) -> Result<Number> {
        self.indexes.get(store, term)?.occurrences(store, subterm)
    }

    /// A search drops most of what it allocates. So now and then the call's scratch is set to what
    /// is really held: the engine, and `more`.
    pub fn audit(&mut self, budget: &Budget, more: impl FnOnce() -> usize) {
        if budget.scratch_mark() > self.next_audit {
            let answers = self.answers.allocation_size() + self.key_bytes;
            let methods = self.automata.bytes() + self.indexes.bytes() + self.heavy.bytes();
            self.outside = more();
            let bytes = self.branch.bytes() + answers + methods + self.outside;
            budget.release_scratch(bytes);
            self.next_audit = bytes + bytes / 4;
        }
    }
}
