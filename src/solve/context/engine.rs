//! The state that all ways of walking the branches share: one branch, and caches for all.

use super::branch::assignment::Assignment;
use super::branch::components::Key;
use super::filter::automaton::Automata;
use super::filter::dag_index::Regions;
use super::filter::shape::Shape;
use super::problem::Equation;
use super::targets::Targets;
use super::tuning::Tuning;
use crate::bank::{NodeId, Store};
use crate::base::{Budget, Map, Result, UBig, bytes_of, bytes_of_number};

/// Remembered counts are forgotten when they take more than this.
const MAX_ANSWER_BYTES: usize = 128 << 20;

pub(crate) struct Engine {
    pub tuning: Tuning,
    pub assignment: Assignment,
    /// The equations that are yet to be simplified.
    pub agenda: Vec<Equation>,
    /// The equations `F(A) = B` that wait for a guess about `F`.
    pub goals: Vec<Equation>,
    pub arguments: Vec<NodeId>,
    pub targets: Targets,
    pub automata: Automata,
    pub regions: Regions,
    /// The number of solutions of parts that have been searched to the end.
    answers: Map<Key, UBig>,
    answer_bytes: usize,
    /// When the call's scratch passes this, it is measured anew.
    next_audit: usize,
    /// What the last audit found outside the engine.
    pub outside: usize,
}

impl Engine {
    pub fn new(tuning: Tuning) -> Self {
        Self {
            tuning,
            assignment: Assignment::default(),
            agenda: Vec::new(),
            goals: Vec::new(),
            arguments: Vec::new(),
            targets: Targets::default(),
            automata: Automata::default(),
            regions: Regions::default(),
            answers: Map::default(),
            answer_bytes: 0,
            next_audit: 0,
            outside: 0,
        }
    }

    pub fn answer(&self, key: &Key) -> Option<&UBig> {
        self.answers.get(key)
    }

    pub fn remember(&mut self, store: &Store, key: &Key, count: UBig) -> Result<()> {
        let budget = &store.budget;
        let room = budget.memory_limit.map_or(usize::MAX, |limit| limit / 8);
        if self.answer_bytes + self.answers.allocation_size() > room.min(MAX_ANSWER_BYTES) {
            (self.answers, self.answer_bytes) = (Map::default(), 0);
        }
        let key = budget.collect(key.iter().copied())?;
        budget.number(&count)?;
        self.answer_bytes += bytes_of(&key) + bytes_of_number(&count);
        budget.insert(&mut self.answers, key, count).map(drop)
    }

    /// The size of `Contexts(term, subterm)`.
    pub fn count_contexts(
        &mut self,
        store: &mut Store,
        term: NodeId,
        subterm: NodeId,
    ) -> Result<UBig> {
        if store[term].is_plain() && store[subterm].is_plain() {
            return self.regions.get(store, term)?.occurrences(store, subterm);
        }
        let shape = Shape::around(store, subterm)?;
        let automaton = self.automata.exact(store, &shape)?;
        automaton.matches(store, &mut self.targets, term)
    }

    /// A search drops most of what it allocates. So now and then the call's scratch is set to what
    /// is really held: the engine, and `more`.
    pub fn audit(&mut self, budget: &Budget, more: impl FnOnce() -> usize) {
        if budget.scratch_mark() > self.next_audit {
            let vectors =
                bytes_of(&self.agenda) + bytes_of(&self.goals) + bytes_of(&self.arguments);
            let answers = self.answers.allocation_size() + self.answer_bytes;
            let caches = self.targets.bytes() + self.automata.bytes() + self.regions.bytes();
            self.outside = more();
            let bytes = self.assignment.bytes() + vectors + answers + caches + self.outside;
            budget.release_scratch(bytes);
            self.next_audit = bytes + bytes / 4;
        }
    }
}
