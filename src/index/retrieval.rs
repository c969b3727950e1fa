//! The answers to a query, one at a time: each candidate of the [`TrieWalk`] is solved exactly.
//!
//! A walk cannot go on in a trie that has changed. So after the first change, a new walk lists all
//! candidates that have not been given yet. From then on a candidate is only checked to be still
//! there, and older than the query. The index thus need not know its retrievals, and one that is
//! abandoned costs nothing.

use super::entries::{Entry, Index};
use super::solver::{STEPS_PER_EQUATION, Solver};
use super::walk::{FUEL, Relation, TrieWalk};
use crate::base::{Error, NONE, Result, bytes_of};
use crate::solve::{self, Pair};
use crate::store::{Banked, Keep, NodeId, Resident, Store};
use crate::substitution::Bindings;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    Done,
    Ready,
    /// With the next entry of the last leaf.
    Walking(u32),
    Listed,
}

#[derive(Debug, Default)]
pub(crate) struct Retrieval {
    pub relation: Relation,
    query: Banked,
    entry_bank: u32,
    /// The index's clock at the start.
    started: u64,
    stage: Stage,
    walk: TrieWalk,
    given: Vec<u32>,
    /// The candidates that are left once they are listed, the next one last.
    listed: Vec<u32>,
    /// The number of bindings that the last answer extended, or `usize::MAX` before the first.
    mark: usize,
}

impl Retrieval {
    #[inline]
    pub fn start(&mut self, index: &Index, relation: Relation, query: Banked, entry_bank: u32) {
        (self.relation, self.query, self.entry_bank) = (relation, query, entry_bank);
        (self.started, self.stage, self.mark) = (index.clock, Stage::Ready, usize::MAX);
        self.given.clear();
    }

    /// [`Retrieval::next`] for small terms in an index that has not changed. It takes no budget,
    /// and `None` means that it gave up, with nothing lost. An answer extends the solver's
    /// bindings, which must be a match or a unifier as the relation needs.
    #[inline(always)]
    pub fn next_quickly<'a>(
        &mut self,
        store: &Store,
        index: &'a Index,
        solver: Solver<'_>,
    ) -> Option<Option<&'a Entry>> {
        // A copy of the loop for each, in which the relation is a constant.
        match self.relation {
            _ if index.clock != self.started || solver.bindings.len() > self.mark => None,
            Relation::Unifiable => self.search(store, index, solver, Relation::Unifiable),
            Relation::Generalization => self.search(store, index, solver, Relation::Generalization),
            Relation::Instance => self.search(store, index, solver, Relation::Instance),
            Relation::Variant => None,
        }
    }

    #[inline(always)]
    fn search<'a>(
        &mut self,
        store: &Store,
        index: &'a Index,
        solver: Solver<'_>,
        relation: Relation,
    ) -> Option<Option<&'a Entry>> {
        let mark = solver.bindings.len();
        let mut slot = match self.stage {
            Stage::Walking(slot) => slot,
            Stage::Ready => {
                (self.walk).start_quickly(store, index, relation, self.query.node)?;
                NONE
            }
            _ => return None,
        };
        let mut fuel = store.budget.at_most(FUEL) as usize;
        loop {
            if slot == NONE {
                self.stage = Stage::Walking(NONE);
                slot = (self.walk).next_quickly(store, index, relation, &mut fuel)?;
            }
            let Some(entry) = index.entries.slots().get(slot as usize) else {
                self.stage = Stage::Done;
                return Some(None);
            };
            self.stage = Stage::Walking(slot);
            fuel = fuel
                .checked_sub(STEPS_PER_EQUATION)
                .filter(|_| self.given.len() < self.given.capacity())?;
            let pair = || [self.pair(entry, relation)];
            if relation == Relation::Generalization
                && mark == 0
                && self.bind(store, entry, solver.bindings)
                || solve::solve_small(store, solver.bindings, solver.stacks, &pair())?
            {
                (self.stage, self.mark) = (Stage::Walking(entry.next), mark);
                self.given.push(slot);
                return Some(Some(entry));
            }
            slot = entry.next;
        }
    }

    /// The next answer. Its bindings extend `kept`. Without that it is solved in the bindings of
    /// `own`, which are empty before and after. A failure loses no answer.
    pub fn next<'a>(
        &mut self,
        store: &mut Store,
        index: &'a Index,
        mut own: Solver<'_>,
        mut kept: Option<&mut Bindings>,
    ) -> Result<Option<&'a Entry>> {
        let mark = kept.as_ref().map_or(0, |bindings| bindings.len());
        if mark > self.mark && self.stage != Stage::Done {
            let cause = "undo the bindings of the last answer before asking for the next";
            return Err(Error::InvalidArgument(cause));
        }
        own.bindings.is_match = self.relation != Relation::Unifiable;
        // Entries with one term often lie together.
        let mut refuted = NodeId::HOLE;
        while let Some(slot) = self.candidate(store, index)? {
            store.budget.step()?;
            store.budget.reserve_kept(&mut self.given, 1)?;
            let entry = &index.entries[slot];
            let is_answer = entry.born < self.started
                && entry.term != refuted
                && self.confirm(store, entry, &mut own, kept.as_deref_mut())?;
            match &mut self.stage {
                Stage::Walking(next) => *next = entry.next,
                _ => drop(self.listed.pop()),
            }
            if is_answer {
                self.given.push(slot);
                self.mark = mark;
                return Ok(Some(entry));
            } else if entry.born < self.started {
                refuted = entry.term;
            }
        }
        self.stage = Stage::Done;
        Ok(None)
    }

    /// The entry to try next. Asking again gives the same one, until the caller moves past it.
    fn candidate(&mut self, store: &mut Store, index: &Index) -> Result<Option<u32>> {
        let slot = match self.stage {
            Stage::Done => return Ok(None),
            Stage::Listed => return Ok(self.listed.last().copied()),
            Stage::Ready => {
                (self.walk).start(store, index, self.relation, self.query.node)?;
                NONE
            }
            Stage::Walking(slot) => slot,
        };
        if index.clock != self.started {
            self.list(store, index)?;
            return Ok(self.listed.last().copied());
        }
        let (slot, steps) = match slot {
            NONE => self.walk.next(store, index, self.relation)?,
            slot => (slot, 1),
        };
        self.stage = Stage::Walking(slot);
        store.budget.steps(steps)?;
        Ok((slot != NONE).then_some(slot))
    }

    #[cold]
    fn list(&mut self, store: &mut Store, index: &Index) -> Result<()> {
        store.budget.steps(self.given.len())?;
        self.given.sort_unstable();
        self.listed.clear();
        (self.walk).start(store, index, self.relation, self.query.node)?;
        loop {
            let (mut slot, steps) = self.walk.next(store, index, self.relation)?;
            store.budget.steps(steps)?;
            if slot == NONE {
                break;
            }
            while slot != NONE {
                store.budget.step()?;
                if self.given.binary_search(&slot).is_err() {
                    store.budget.reserve_kept(&mut self.listed, 1)?;
                    self.listed.push(slot);
                }
                slot = index.entries[slot].next;
            }
        }
        self.listed.reverse();
        self.stage = Stage::Listed;
        Ok(())
    }

    /// The equation that an answer solves.
    #[inline(always)]
    fn pair(&self, entry: &Entry, relation: Relation) -> Pair {
        let (term, query) = (entry.term.in_bank(self.entry_bank), self.query);
        match relation {
            Relation::Unifiable => (query, term),
            Relation::Instance => (query, rigid(term)),
            Relation::Generalization | Relation::Variant => (term, rigid(query)),
        }
    }

    /// Fills empty bindings with the match that a walk for generalisations has found, if it has.
    #[inline(always)]
    fn bind(&self, store: &Store, entry: &Entry, bindings: &mut Bindings) -> bool {
        let is_proved = entry.is_whole && store[self.query.node].is_plain();
        let Some(variables) = entry.variables().filter(|_| is_proved) else {
            return false;
        };
        for (number, &variable) in variables.iter().enumerate() {
            let value = rigid(self.walk.value(number).in_bank(self.query.bank));
            if (bindings.bind(store, variable, self.entry_bank, value)).is_err() {
                bindings.undo(0);
                return false;
            }
        }
        true
    }

    /// Whether a candidate is an answer. If so, its bindings extend `kept`.
    fn confirm(
        &self,
        store: &mut Store,
        entry: &Entry,
        own: &mut Solver<'_>,
        kept: Option<&mut Bindings>,
    ) -> Result<bool> {
        let pair = self.pair(entry, self.relation);
        if self.relation == Relation::Variant {
            let converse = (self.query, rigid(pair.0));
            if !(own.holds(store, &[converse])? && own.holds(store, &[pair])?) {
                return Ok(false);
            }
        }
        match kept {
            None => Ok(self.relation == Relation::Variant || own.holds(store, &[pair])?),
            Some(bindings) => {
                let stacks = &mut *own.stacks;
                Solver { bindings, stacks }.solve(store, &[pair])
            }
        }
    }
}

#[inline(always)]
fn rigid(at: Banked) -> Banked {
    at.node.in_bank(at.bank | Banked::RIGID)
}

impl Resident for Retrieval {
    fn bytes(&self) -> usize {
        self.walk.bytes() + bytes_of(&self.given) + bytes_of(&self.listed)
    }

    fn roots(&self, keep: Keep<'_>) -> Result<()> {
        match self.stage {
            Stage::Done => Ok(()),
            _ => keep(self.query.node),
        }
    }
}
