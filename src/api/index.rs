//! The term index, and what an index of the caller's own needs.

use static_assertions::assert_impl_all;

use super::handles::check_bank;
use super::leases::{Lease, Leases};
use super::solve::Mode;
use super::{BankedTerm, Grammar, Head, Substitution, Term};
use crate::base::{Error, Result};
pub use crate::index::Relation;
use crate::index::{self, Index, Key, Solver, Subsumption};
use crate::store::{Keep, NodeId, Resident, Store};
use crate::substitution::Bindings;

/// A set of entries, each a term and a word of the caller's, that finds those which stand in a
/// [`Relation`] to a query.
///
/// It belongs to the grammar that made it, and keeps its terms alive there. It may be dropped on
/// any thread, before or after the grammar.
///
/// ```
/// # fn main() -> termzip::Result<()> {
/// use termzip::{Grammar, Relation};
///
/// let mut grammar = Grammar::new()?;
/// let (f, a) = (grammar.symbol("f", 1)?, grammar.constant("a")?);
/// let x = grammar.named_variable("X")?;
/// let (general, query) = (grammar.term(f, &[x.into()])?, grammar.term(f, &[a])?);
/// let mut index = grammar.term_index()?;
/// grammar.index_insert(&mut index, general, 7)?;
///
/// let (mut retrieval, mut bindings) = (grammar.retrieval(&index)?, grammar.substitution()?);
/// grammar.retrieve(&mut retrieval, Relation::Generalization, query, 0)?;
/// while let Some((term, word)) = grammar.next_entry(&mut retrieval, Some(&mut bindings))? {
///     assert_eq!((term, word), (general, 7));
///     assert_eq!(grammar.lookup(&bindings, x, 0)?, Some(a.into()));
///     grammar.undo(&mut bindings, 0)?;
/// }
/// # Ok(()) }
/// ```
#[derive(Debug)]
pub struct TermIndex(Lease);

/// The place of a query among its answers in one [`TermIndex`], which it keeps alive. One can serve
/// any number of queries in turn, and an index can have any number of them at once.
#[derive(Debug)]
pub struct Retrieval {
    state: Lease,
    index: Lease,
}

assert_impl_all!(TermIndex: Send, Sync);
assert_impl_all!(Retrieval: Send, Sync);

#[derive(Default)]
pub(super) struct Indexes {
    pub indexes: Leases<Index>,
    retrievals: Leases<index::Retrieval>,
    key: Key,
    pub subsumption: Subsumption,
    /// For the calls that get no substitution. They are empty between calls.
    pub bindings: Bindings,
}

impl Resident for Indexes {
    fn bytes(&self) -> usize {
        let room = self.key.bytes() + self.subsumption.bytes() + self.bindings.bytes();
        self.indexes.bytes() + self.retrievals.bytes() + room
    }

    fn roots(&self, keep: Keep<'_>) -> Result<()> {
        self.indexes.roots(keep)?;
        self.retrievals.roots(keep)
    }

    fn before_collection(&mut self) {
        self.indexes.before_collection();
        self.retrievals.before_collection();
        (self.key, self.subsumption, self.bindings) = Default::default();
    }
}

type Change = fn(&mut Index, &mut Store, &mut Key, NodeId, u64) -> Result<bool>;

#[inline(always)]
fn mode_of(relation: Relation) -> Mode {
    match relation {
        Relation::Unifiable => Mode::Unify,
        _ => Mode::Match,
    }
}

impl Grammar {
    /// Makes an empty index.
    pub fn term_index(&mut self) -> Result<TermIndex> {
        self.store.budget.begin();
        let indexes = &mut self.objects.indexes.indexes;
        indexes.grant(&self.store, Index::default()).map(TermIndex)
    }

    /// Adds an entry, and says whether it is new. Entries are the same if their words are, and
    /// their terms are [`Grammar::equal`]. The term must be first-order.
    pub fn index_insert(&mut self, index: &mut TermIndex, term: Term, word: u64) -> Result<bool> {
        self.change_index(index, term, word, Index::insert)
    }

    /// Removes an entry, and says whether it was there.
    pub fn index_remove(&mut self, index: &mut TermIndex, term: Term, word: u64) -> Result<bool> {
        self.change_index(index, term, word, Index::remove)
    }

    /// The number of entries.
    pub fn index_count(&self, index: &TermIndex) -> Result<usize> {
        let indexes = &self.objects.indexes.indexes;
        Ok(indexes.get(&self.store, &index.0)?.len())
    }

    /// Makes a retrieval for an index. It has no answers until [`Grammar::retrieve`].
    pub fn retrieval(&mut self, index: &TermIndex) -> Result<Retrieval> {
        self.index_count(index)?;
        self.store.budget.begin();
        let retrievals = &mut self.objects.indexes.retrievals;
        Ok(Retrieval {
            state: retrievals.grant(&self.store, Default::default())?,
            index: index.0.clone(),
        })
    }

    /// Turns a retrieval to a new first-order query, with the entries' variables in `entry_bank`.
    /// The search is left to [`Grammar::next_entry`].
    #[inline]
    pub fn retrieve(
        &mut self,
        retrieval: &mut Retrieval,
        relation: Relation,
        query: impl Into<BankedTerm>,
        entry_bank: u32,
    ) -> Result<()> {
        let BankedTerm { term, bank } = query.into();
        let query = self.indexable_id(term)?.in_bank(check_bank(bank)?);
        let (store, all) = (&self.store, &mut self.objects.indexes);
        let index = all.indexes.get(store, &retrieval.index)?;
        let state = all.retrievals.get_mut(store, &retrieval.state)?;
        state.start(index, relation, query, check_bank(entry_bank)?);
        Ok(())
    }

    /// The term and the word of an answer that has not been given yet. A failure loses none.
    ///
    /// With a substitution, an answer is an entry for which [`Grammar::unify`] or
    /// [`Grammar::match_term`] would extend it, and it is so extended. A variant is matched as a
    /// generalisation is. Undo those bindings before the next call, or it is an error.
    ///
    /// The index may change between calls: an entry that was inserted since [`Grammar::retrieve`]
    /// or has been removed is not given, and every other answer is given once.
    #[inline(always)]
    pub fn next_entry(
        &mut self,
        retrieval: &mut Retrieval,
        substitution: Option<&mut Substitution>,
    ) -> Result<Option<(Term, u64)>> {
        let substitution = substitution.as_deref();
        let entry = match self.next_entry_quickly(retrieval, substitution) {
            Some(entry) => entry,
            None => self.next_entry_in_full(retrieval, substitution)?,
        };
        Ok(entry.map(|(term, word)| (self.term_handle(term), word)))
    }

    /// The fast path. It leaves other cases to [`Grammar::next_entry_in_full`], errors included.
    #[inline(always)]
    fn next_entry_quickly(
        &mut self,
        retrieval: &Retrieval,
        substitution: Option<&Substitution>,
    ) -> Option<Option<(NodeId, u64)>> {
        let (store, all) = (&self.store, &mut self.objects.indexes);
        let index = all.indexes.get(store, &retrieval.index).ok()?;
        let state = all.retrievals.get_mut(store, &retrieval.state).ok()?;
        let bindings = match substitution {
            Some(kept) => self.objects.substitutions.get_mut(store, &kept.0).ok()?,
            None => &mut all.bindings,
        };
        if mode_of(state.relation).claim(bindings).is_err() || store.budget.is_interrupted() {
            return None;
        }
        let stacks = &mut self.stacks;
        let entry = state.next_quickly(store, index, Solver { bindings, stacks })?;
        if substitution.is_none() {
            all.bindings.undo(0);
        }
        Some(entry.map(|entry| (entry.term, entry.tag)))
    }

    #[inline(never)]
    fn next_entry_in_full(
        &mut self,
        retrieval: &Retrieval,
        substitution: Option<&Substitution>,
    ) -> Result<Option<(NodeId, u64)>> {
        let needs_rules = |entry: &Option<_>| entry.is_some() && substitution.is_some();
        self.call_keeping(needs_rules, |grammar| {
            let (store, objects) = (&mut grammar.store, &mut grammar.objects);
            let all = &mut objects.indexes;
            let index = all.indexes.get(store, &retrieval.index)?;
            let state = all.retrievals.get_mut(store, &retrieval.state)?;
            let mut kept = None;
            if let Some(substitution) = &substitution {
                let bindings = objects.substitutions.get_mut(store, &substitution.0)?;
                mode_of(state.relation).claim(bindings)?;
                kept = Some(bindings);
            }
            let own = Solver {
                bindings: &mut all.bindings,
                stacks: &mut grammar.stacks,
            };
            let entry = state.next(store, index, own, kept)?;
            Ok(entry.map(|entry| (entry.term, entry.tag)))
        })
    }

    /// Follows a path as far as every instance of the term has the same: until it ends, meets a
    /// variable of either kind, or asks for an argument that is not there. Gives the head at that
    /// place and the steps taken. It makes no rule.
    ///
    /// If steps are left, the path ends below a variable if the head is one, and else in no
    /// instance of the term.
    pub fn follow_path(&self, term: Term, path: &[usize]) -> Result<(Head, usize)> {
        let term = self.term_id(term)?;
        let (head, depth) = self.read(|store| index::follow_path(store, term, path))?;
        Ok((self.head_handle(head), depth))
    }

    #[inline(always)]
    pub(super) fn indexable_id(&self, term: Term) -> Result<NodeId> {
        let id = self.term_id(term)?;
        match self.store[id].has_context_variable() {
            true => Err(Error::NotFirstOrder),
            false => Ok(id),
        }
    }

    fn change_index(
        &mut self,
        index: &TermIndex,
        term: Term,
        word: u64,
        change: Change,
    ) -> Result<bool> {
        let term = self.indexable_id(term)?;
        self.call_without_trace(|Grammar { store, objects, .. }| {
            let Indexes { indexes, key, .. } = &mut objects.indexes;
            change(indexes.get_mut(store, &index.0)?, store, key, term, word)
        })
    }
}
