//! The term index, whose entries carry Python's values in the place of the library's words.
//!
//! Each entry has a slot, whose number is its word. Which entries are equal is decided here, since
//! only Python can compare the values. That may run any code, so a change first finds its
//! candidates, and starts over if the index has changed by the time that it has the turn.

use hashbrown::HashTable;
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use pyo3::{PyTraverseError, PyVisit};
use smallvec::SmallVec;
use termzip::{Result, Term, TermIndex};

use crate::Object;
use crate::arguments::{self, Argument};
use crate::exit::interpreting;
use crate::gil::Guarded;
use crate::grammar::{Grammar, Library};
use crate::handles::{hash_of, hash_to_release};
use crate::owned::{Owned, lives_in_a_grammar};

/// A set of entries `(term, value)`: a first-order term, and anything hashable of yours.
///
/// A retrieval is exact and lazy, and can go on after a limit. It gives the entries in no promised
/// order, and leaves out those that were added or discarded since it began.
///
/// The entries' variables are in `bank`. With a `substitution`, the answers are those for which it
/// can be extended. It holds each answer's bindings until the next is asked for, when all that was
/// bound since is undone.
#[pyclass(module = "termzip", frozen, subclass, generic, weakref)]
pub struct Index {
    pub owned: Owned<State>,
    entries: Guarded<Entries>,
}

lives_in_a_grammar!(Index);

pub struct State {
    pub index: TermIndex,
    /// As in [`Entries`], which follows before any Python runs.
    changes: u64,
}

struct Entry {
    /// `(term, value)`, as they were added.
    pair: Py<PyTuple>,
    term: Term,
    hash: u64,
    /// The number of changes before this one.
    born: u64,
}

#[derive(Default)]
struct Entries {
    slots: Vec<Option<Entry>>,
    vacant: Vec<usize>,
    /// The slots in use, by their hashes.
    table: HashTable<usize>,
    changes: u64,
}

impl Entries {
    fn next_slot(&self) -> usize {
        self.vacant.last().copied().unwrap_or(self.slots.len())
    }

    fn add(&mut self, entry: Entry) {
        let (slot, hash) = (self.next_slot(), entry.hash);
        match self.vacant.pop() {
            Some(_) => self.slots[slot] = Some(entry),
            None => self.slots.push(Some(entry)),
        }
        let hash_at = |&slot: &usize| self.slots[slot].as_ref().expect("it is in use").hash;
        self.table.insert_unique(hash, slot, hash_at);
        self.changes += 1;
    }

    fn remove(&mut self, slot: usize) -> Entry {
        let entry = self.slots[slot].take().expect("it is in use");
        let listed = self.table.find_entry(entry.hash, |&other| other == slot);
        listed.expect("every entry is listed").remove();
        self.vacant.push(slot);
        self.changes += 1;
        entry
    }
}

/// The entries with an equal value and perhaps an equal term, at one time.
struct Candidates {
    entries: SmallVec<[(usize, Term); 1]>,
    changes: u64,
}

impl Candidates {
    fn find(&self, library: &mut Library, term: Term) -> Result<Option<(usize, Term)>> {
        for &(slot, stored) in &self.entries {
            if library.equal(stored, term)? {
                return Ok(Some((slot, stored)));
            }
        }
        Ok(None)
    }
}

impl Index {
    /// The entry that has this word.
    pub fn pair(&self, py: Python<'_>, word: u64) -> Option<Py<PyTuple>> {
        let entries = self.entries.read(py);
        let entry = entries.slots.get(word as usize)?.as_ref();
        entry.map(|entry| entry.pair.clone_ref(py))
    }

    pub fn pairs(&self, py: Python<'_>) -> Vec<Py<PyTuple>> {
        let entries = self.entries.read(py);
        let used = entries.slots.iter().flatten();
        used.map(|entry| entry.pair.clone_ref(py)).collect()
    }

    fn candidates(&self, hash: u64, value: &Object<'_>) -> PyResult<Candidates> {
        let (py, mut alike) = (value.py(), SmallVec::<[_; 1]>::new());
        let entries = self.entries.read(py);
        for &slot in entries.table.iter_hash(hash) {
            let entry = entries.slots[slot].as_ref().expect("it is in use");
            if entry.hash == hash {
                alike.push((slot, entry.term, entry.pair.bind(py).clone()));
            }
        }
        let (changes, mut equal) = (entries.changes, SmallVec::new());
        drop(entries);
        for (slot, term, pair) in alike {
            let stored = pair.get_item(1)?;
            if stored.is(value) || interpreting(|| stored.eq(value))? {
                equal.push((slot, term));
            }
        }
        Ok(Candidates {
            entries: equal,
            changes,
        })
    }
}

#[pymethods]
impl Index {
    #[new]
    pub fn new(grammar: &Object<'_>) -> PyResult<Self> {
        let grammar = arguments::instance::<Grammar>(grammar)?;
        let index = grammar
            .get()
            .run(grammar.py(), |library| library.term_index())?;
        Ok(Self {
            owned: Owned::new(grammar, State { index, changes: 0 }),
            entries: Guarded::default(),
        })
    }

    /// Whether the entry is new.
    pub fn add(&self, term: &Object<'_>, value: &Object<'_>) -> PyResult<bool> {
        let (py, raw) = (term.py(), Term::read(term)?);
        let hash = hash_of((term.hash()?, interpreting(|| value.hash())?));
        let pair = PyTuple::new(py, [term, value])?.unbind();
        loop {
            let candidates = self.candidates(hash, value)?;
            let slot = self.entries.read(py).next_slot();
            let is_new = self.owned.run(py, |library, state| {
                if state.changes != candidates.changes {
                    return Ok(None);
                } else if candidates.find(library, raw)?.is_some() {
                    return Ok(Some(false));
                }
                library.index_insert(&mut state.index, raw, slot as u64)?;
                state.changes += 1;
                Ok(Some(true))
            })?;
            match is_new {
                None => continue,
                Some(false) => return Ok(false),
                Some(true) => {}
            }
            self.entries.write(py).add(Entry {
                pair,
                term: raw,
                hash,
                born: candidates.changes,
            });
            return Ok(true);
        }
    }

    /// Whether there was an entry with an equal term and value.
    fn discard(&self, term: &Object<'_>, value: &Object<'_>) -> PyResult<bool> {
        let (py, raw) = (term.py(), Term::read(term)?);
        hash_to_release(term).and_then(|()| hash_to_release(value))?;
        let hash = hash_of((term.hash()?, interpreting(|| value.hash())?));
        loop {
            let candidates = self.candidates(hash, value)?;
            let removed = self.owned.grammar.get().release(py, |library| {
                // This refuses a term of another grammar.
                library.is_ground(raw)?;
                let mut state = self.owned.write(library)?;
                if state.changes != candidates.changes {
                    return Ok(None);
                }
                let Some((slot, stored)) = candidates.find(library, raw)? else {
                    return Ok(Some(None));
                };
                library.index_remove(&mut state.index, stored, slot as u64)?;
                state.changes += 1;
                Ok(Some(Some(slot)))
            })?;
            if let Some(slot) = removed {
                // The value's finalizer must not run during the borrow.
                let entry = slot.map(|slot| self.entries.write(py).remove(slot));
                return Ok(entry.is_some());
            }
        }
    }

    fn __iter__(slf: Bound<'_, Self>) -> AllEntries {
        let began = slf.get().entries.read(slf.py()).changes;
        AllEntries {
            index: slf.unbind(),
            began,
            next_slot: 0,
        }
    }

    fn __len__(&self, py: Python<'_>) -> usize {
        self.entries.read(py).table.len()
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.owned.grammar)?;
        self.entries.traverse(visit, |entries, visit| {
            let mut used = entries.slots.iter().flatten();
            used.try_for_each(|entry| visit.call(&entry.pair))
        })
    }

    fn __clear__(&self, py: Python<'_>) {
        let mut entries = self.entries.write(py);
        let cleared = Entries {
            changes: entries.changes,
            ..Entries::default()
        };
        let old = std::mem::replace(&mut *entries, cleared);
        drop(entries);
        drop(old);
    }
}

/// The entries of an index. It needs no room in the grammar, so it can help to empty a full one.
#[pyclass(module = "termzip._native")]
struct AllEntries {
    index: Py<Index>,
    began: u64,
    next_slot: usize,
}

#[pymethods]
impl AllEntries {
    fn __iter__(slf: Bound<'_, Self>) -> Bound<'_, Self> {
        slf
    }

    fn __next__(&mut self, py: Python<'_>) -> Option<Py<PyTuple>> {
        let entries = self.index.get().entries.read(py);
        while let Some(slot) = entries.slots.get(self.next_slot) {
            self.next_slot += 1;
            if let Some(entry) = slot.as_ref().filter(|entry| entry.born < self.began) {
                return Some(entry.pair.clone_ref(py));
            }
        }
        None
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.index)
    }
}

#[pymethods]
impl Grammar {
    /// An empty index of terms.
    fn index(slf: &Bound<'_, Self>) -> PyResult<Index> {
        Index::new(slf)
    }
}
