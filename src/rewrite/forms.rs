//! The normal forms that a system remembers, without keeping them alive.
//!
//! An entry has the time at which it was written, so that a change of the rules forgets all in
//! constant time. The form of a context is the context with normal forms beside its hole path.
//!
//! Invariant: a node that is the form of another has an entry too. So a rollback that takes no node
//! with an entry takes no form either.

use std::num::NonZeroU32;

use crate::base::{Budget, Result};
use crate::store::{Lost, NodeId, SideTable, Store};

/// In the place of a form: the node is being rewritten.
const PENDING: NodeId = NodeId(u32::MAX);
/// In the place of a form: the node is normal, and as compressed as a result should be.
const FINISHED: NodeId = NodeId(u32::MAX - 1);
/// In the place of a form: none is known, but the node is the form of another.
const MENTIONED: NodeId = NodeId(u32::MAX - 2);
/// A collection drops the table if it has more than so many bytes for each entry that is left, plus
/// this many. That trades a few normal forms for the memory of a large computation.
const WASTEFUL_BYTES: [usize; 2] = [1 << 10, 1 << 16];

#[derive(Clone, Copy, Debug)]
struct Entry {
    form: NodeId,
    /// When it was written, which is odd. One is added if `form` is just what a caller got.
    time: NonZeroU32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    Unknown,
    Pending,
    Known(NodeId),
}

#[derive(Debug)]
pub(super) struct Forms {
    table: SideTable<Entry>,
    now: NonZeroU32,
    /// Earlier entries are void.
    valid_since: NonZeroU32,
    /// Earlier entries count only if they say "normal": a traced call must make each step.
    rewritten_since: NonZeroU32,
}

impl Default for Forms {
    fn default() -> Self {
        Self {
            table: SideTable::default(),
            now: NonZeroU32::MIN,
            valid_since: NonZeroU32::MIN,
            rewritten_since: NonZeroU32::MIN,
        }
    }
}

impl Forms {
    /// Starts a call. A traced one reports its rules, so it trusts no earlier rewriting.
    #[inline]
    pub fn begin(&mut self, is_traced: bool) {
        if is_traced {
            self.tick();
        }
        self.rewritten_since = if is_traced {
            self.now
        } else {
            self.valid_since
        };
    }

    pub fn invalidate(&mut self) {
        self.tick();
        self.valid_since = self.now;
    }

    fn tick(&mut self) {
        self.now = self.now.checked_add(2).unwrap_or_else(|| {
            self.table.retain(|_, _| false);
            self.valid_since = NonZeroU32::MIN;
            NonZeroU32::MIN
        });
    }

    #[inline(always)]
    fn entry(&self, id: NodeId) -> Option<Entry> {
        let entry = *self.table.get(id)?;
        (entry.time >= self.valid_since).then_some(entry)
    }

    #[inline(always)]
    pub fn get(&self, id: NodeId) -> Form {
        match self.entry(id) {
            None => Form::Unknown,
            Some(entry) if entry.form == id || entry.form == FINISHED => Form::Known(id),
            Some(entry) if entry.time < self.rewritten_since => Form::Unknown,
            Some(entry) if entry.form == MENTIONED => Form::Unknown,
            Some(entry) if entry.form == PENDING => Form::Pending,
            Some(entry) => Form::Known(entry.form),
        }
    }

    /// What a call returns for `term`, if that takes no more work. Any other form may still have
    /// to be compressed, or be `term` in another cut.
    #[inline]
    pub fn answer(&self, term: NodeId) -> Option<NodeId> {
        let Form::Known(form) = self.get(term) else {
            return None;
        };
        (form == term || self.entry(term)?.time.get() % 2 == 0).then_some(form)
    }

    pub fn set_answer(&mut self, store: &Store, term: NodeId, form: NodeId) -> Result<()> {
        self.set(store, term, form)?;
        let time = self.now.saturating_add(1);
        self.table.set(&store.budget, term, Entry { form, time })
    }

    pub fn is_finished(&self, id: NodeId) -> bool {
        self.entry(id).is_some_and(|entry| entry.form == FINISHED)
    }

    #[inline(always)]
    fn write(&mut self, budget: &Budget, id: NodeId, form: NodeId) -> Result<()> {
        let time = self.now;
        self.table.set(budget, id, Entry { form, time })
    }

    #[inline(always)]
    pub fn set(&mut self, store: &Store, id: NodeId, form: NodeId) -> Result<()> {
        if form != id && self.entry(form).is_none() {
            // A form with symbolic values is normal only where it arose.
            let is_symbolic = store[form].has_context_variable();
            let own = if is_symbolic { MENTIONED } else { form };
            self.write(&store.budget, form, own)?;
        }
        self.write(&store.budget, id, form)
    }

    #[inline(always)]
    pub fn set_pending(&mut self, budget: &Budget, id: NodeId) -> Result<()> {
        self.write(budget, id, PENDING)
    }

    pub fn set_finished(&mut self, budget: &Budget, id: NodeId) -> Result<()> {
        self.write(budget, id, FINISHED)
    }

    pub fn forget(&mut self, lost: &Lost<'_>) {
        let since = self.valid_since;
        if let Some(ids) = lost.listed() {
            let entries = ids.filter_map(|id| self.table.remove(id));
            if entries.filter(|entry| entry.time >= since).count() > 0 {
                self.invalidate();
            }
            return;
        }
        let mut left = 0;
        self.table.retain(|id, entry| {
            let has_form =
                || matches!(entry.form, FINISHED | MENTIONED) || !lost.contains(entry.form);
            let stays = entry.time >= since && !lost.contains(id) && has_form();
            left += usize::from(stays);
            stays
        });
        if self.bytes() > left * WASTEFUL_BYTES[0] + WASTEFUL_BYTES[1] {
            self.table = SideTable::default();
        }
    }

    /// No entry that counts is pending or names a lost node, and each form `is_form_of` its node.
    pub fn check(
        &self,
        store: &Store,
        mut is_form_of: impl FnMut(NodeId, NodeId) -> Result<bool>,
    ) -> Result<()> {
        let entries = self.table.entries();
        for (id, &Entry { form, .. }) in entries.filter(|it| it.1.time >= self.valid_since) {
            let form = match form {
                FINISHED | MENTIONED => id,
                other => other,
            };
            store.assert_live(id, "a normal form");
            store.assert_live(form, "a normal form");
            // A form with symbolic values depends on the fuel that its run had.
            let is_right = store[id].has_context_variable() || is_form_of(form, id)?;
            assert!(is_right, "the normal form of {id:?} is stale: {form:?}");
        }
        Ok(())
    }

    pub fn clear(&mut self, budget: &Budget) {
        self.table.clear(budget);
    }

    pub fn bytes(&self) -> usize {
        self.table.bytes()
    }
}
