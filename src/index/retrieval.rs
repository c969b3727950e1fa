//! The answers to a query, one at a time: each candidate of the [`Walk`] is solved exactly.
//!
//! A walk cannot go on in a trie that has changed. The first time that it would have to, a new one
//! lists all candidates that were there at the start and have not been given. From then on a
//! candidate is only checked to be still there. So the index need not know its retrievals, and one
//! that is abandoned costs nothing.

use super::entries::{Entry, Index};
use super::slab::NONE;
use super::solver::Solver;
use super::walk::{Relation, Walk};
use crate::bank::{Banked, Keep, NodeId, Resident, Store};
use crate::base::{Error, Result, bytes_of};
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
    walk: Walk,
    given: Vec<u32>,
    /// The candidates that are left once they are listed, the next one last.
    listed: Vec<u32>,
    /// The number of the caller's bindings that the answers extend, once one has.
    mark: Option<usize>,
    /// The last term that was no answer. Entries with one term often lie together.
    refuted: NodeId,
}

impl Retrieval {
    #[inline]
    pub fn start(&mut self, index: &Index, relation: Relation, query: Banked, entry_bank: u32) {
        (self.relation, self.query, self.entry_bank) = (relation, query, entry_bank);
        (self.started, self.stage, self.mark) = (index.clock, Stage::Ready, None);
        self.given.clear();
    }

    /// The next answer. Its bindings extend `kept`, or else pass through `own`, which are empty.
    /// A failure loses no answer.
    #[inline(always)]
    pub fn next<'a>(
        &mut self,
        store: &mut Store,
        index: &'a Index,
        own: Solver<'_>,
        kept: Option<&mut Bindings>,
    ) -> Result<Option<&'a Entry>> {
        let mark = kept.as_ref().map(|bindings| bindings.len());
        if self.mark.is_some() && mark > self.mark && self.stage != Stage::Done {
            let cause = "undo the bindings of the last answer before asking for the next";
            return Err(Error::InvalidArgument(cause));
        }
        own.bindings.is_match = self.relation != Relation::Unifiable;
        let (mut own, mut kept) = (own, kept);
        self.refuted = NodeId::HOLE;
        while let Some(slot) = self.candidate(store, index)? {
            store.budget.step()?;
            store.budget.reserve_kept(&mut self.given, 1)?;
            let entry = &index.entries[slot];
            let is_answer = entry.born < self.started
                && entry.term != self.refuted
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
                self.refuted = entry.term;
            }
        }
        self.stage = Stage::Done;
        Ok(None)
    }

    /// The entry to try next. It stays so until it is tried.
    #[inline(always)]
    fn candidate(&mut self, store: &mut Store, index: &Index) -> Result<Option<u32>> {
        let slot = match self.stage {
            Stage::Done => return Ok(None),
            Stage::Listed => return Ok(self.listed.last().copied()),
            Stage::Ready => {
                self.start_walk(store, index)?;
                NONE
            }
            Stage::Walking(slot) => slot,
        };
        if index.clock != self.started {
            self.list(store, index)?;
            return Ok(self.listed.last().copied());
        }
        let slot = match slot {
            NONE => self.walk.next(store, &index.trie, self.relation)?,
            slot => slot,
        };
        self.stage = Stage::Walking(slot);
        Ok((slot != NONE).then_some(slot))
    }

    #[inline]
    fn start_walk(&mut self, store: &Store, index: &Index) -> Result<()> {
        (self.walk).start(store, &index.trie, index.most_variables, self.query.node)
    }

    #[cold]
    fn list(&mut self, store: &mut Store, index: &Index) -> Result<()> {
        store.budget.steps(self.given.len())?;
        self.given.sort_unstable();
        self.listed.clear();
        self.start_walk(store, index)?;
        let mut slot = self.walk.next(store, &index.trie, self.relation)?;
        while slot != NONE {
            store.budget.step()?;
            if self.given.binary_search(&slot).is_err() {
                store.budget.reserve_kept(&mut self.listed, 1)?;
                self.listed.push(slot);
            }
            slot = match index.entries[slot].next {
                NONE => self.walk.next(store, &index.trie, self.relation)?,
                next => next,
            };
        }
        self.listed.reverse();
        self.stage = Stage::Listed;
        Ok(())
    }

    /// Whether a candidate is an answer. If so, its bindings extend `kept`.
    #[inline(always)]
    fn confirm(
        &self,
        store: &mut Store,
        entry: &Entry,
        own: &mut Solver<'_>,
        kept: Option<&mut Bindings>,
    ) -> Result<bool> {
        let (term, query) = (entry.term.in_bank(self.entry_bank), self.query);
        let rigid = |at: Banked| at.node.in_bank(at.bank | Banked::RIGID);
        let (forwards, backwards) = ((term, rigid(query)), (query, rigid(term)));
        let pair = match self.relation {
            Relation::Unifiable => (query, term),
            Relation::Instance => backwards,
            Relation::Variant => {
                if !(own.holds(store, &[forwards])? && own.holds(store, &[backwards])?) {
                    return Ok(false);
                }
                forwards
            }
            Relation::Generalization => forwards,
        };
        let is_proved = self.relation == Relation::Generalization
            && entry.is_whole
            && self.stage != Stage::Listed
            && store[query.node].is_plain();
        let Some(bindings) = kept else {
            return Ok(is_proved
                || self.relation == Relation::Variant
                || own.holds(store, &[pair])?);
        };
        match entry.variables() {
            Some(variables) if is_proved && bindings.len() == 0 => {
                for (number, &variable) in variables.iter().enumerate() {
                    let value = rigid(self.walk.value(number).in_bank(query.bank));
                    let bound = bindings.bind(store, variable, self.entry_bank, value);
                    bound.inspect_err(|_| bindings.undo(0))?;
                }
                Ok(true)
            }
            _ => {
                let stacks = &mut *own.stacks;
                Solver { bindings, stacks }.solve(store, &[pair])
            }
        }
    }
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
