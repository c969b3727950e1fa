//! A set of entries, each a term with the caller's tag, in lists at the leaves of a trie.

use hashbrown::HashTable;

use super::key::Key;
use super::trie::Trie;
use crate::base::{Budget, NONE, Result, Slab, hash_of};
use crate::compare;
use crate::store::{Keep, NodeId, Resident, Store, SymbolId};

/// The variables that an entry knows, to bind them without a match. They fill its cache line.
const VARIABLES: usize = 7;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub term: NodeId,
    pub tag: u64,
    /// The index's clock when the entry was added. In a vacant slot it is later than any.
    pub(super) born: u64,
    leaf: u32,
    previous: u32,
    pub(super) next: u32,
    /// The first variables of the key.
    variables: [SymbolId; VARIABLES],
    variable_count: u8,
    /// Whether the key holds all of the term.
    pub(super) is_whole: bool,
}

impl Default for Entry {
    fn default() -> Self {
        Self {
            term: NodeId::HOLE,
            tag: 0,
            born: u64::MAX,
            leaf: NONE,
            previous: NONE,
            next: NONE,
            variables: Default::default(),
            variable_count: 0,
            is_whole: false,
        }
    }
}

impl Entry {
    fn new(key: &Key, leaf: u32, term: NodeId, tag: u64) -> Self {
        let mut variables = [SymbolId::default(); VARIABLES];
        let known = key.variables.len().min(VARIABLES);
        variables[..known].copy_from_slice(&key.variables[..known]);
        Self {
            term,
            tag,
            leaf,
            variables,
            variable_count: key.variables.len().min(VARIABLES + 1) as u8,
            is_whole: key.is_whole(),
            ..Self::default()
        }
    }

    /// The variables of the key by their numbers, unless they are too many.
    #[inline(always)]
    pub(super) fn variables(&self) -> Option<&[SymbolId]> {
        self.variables.get(..self.variable_count.into())
    }

    /// What equal entries share, however their terms are cut.
    fn traits(&self) -> (u32, u64, [SymbolId; VARIABLES]) {
        (self.leaf, self.tag, self.variables)
    }
}

#[derive(Debug, Default)]
pub(crate) struct Index {
    pub(super) trie: Trie,
    pub(super) entries: Slab<Entry>,
    /// The entries by their traits.
    table: HashTable<u32>,
    /// Advances whenever the trie or the entries may have changed.
    pub(super) clock: u64,
    /// The most variables that a key has had.
    pub(super) most_variables: usize,
}

impl Index {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Adds an entry unless it is there, and says whether it did. The rules that it makes may go.
    pub fn insert(
        &mut self,
        store: &mut Store,
        key: &mut Key,
        term: NodeId,
        tag: u64,
    ) -> Result<bool> {
        key.write(store, term)?;
        if self.find(store, key, term, tag)?.is_some() {
            return Ok(false);
        }
        let (budget, born) = (&store.budget, self.clock);
        self.clock += 1;
        self.most_variables = self.most_variables.max(key.variables.len());
        let leaf = self.trie.add(budget, key)?;
        let entry = Entry {
            born,
            ..Entry::new(key, leaf, term, tag)
        };
        let added = self.add(budget, entry);
        added.inspect_err(|_| self.trie.prune(budget, leaf))?;
        Ok(true)
    }

    /// Removes an entry, and says whether it was there. The rules that it makes may go.
    pub fn remove(
        &mut self,
        store: &mut Store,
        key: &mut Key,
        term: NodeId,
        tag: u64,
    ) -> Result<bool> {
        key.write(store, term)?;
        let Some(slot) = self.find(store, key, term, tag)? else {
            return Ok(false);
        };
        self.clock += 1;
        let entry = self.entries.remove(slot);
        let listed = (self.table).find_entry(hash_of(entry.traits()), |&other| other == slot);
        listed.expect("every entry is listed").remove();
        match entry.previous {
            NONE => self.trie.branches[entry.leaf].entries = entry.next,
            previous => self.entries[previous].next = entry.next,
        }
        if entry.next != NONE {
            self.entries[entry.next].previous = entry.previous;
        }
        self.trie.prune(&store.budget, entry.leaf);
        Ok(true)
    }

    fn find(&self, store: &mut Store, key: &Key, term: NodeId, tag: u64) -> Result<Option<u32>> {
        let Some(leaf) = self.trie.leaf(key) else {
            return Ok(None);
        };
        let traits = Entry::new(key, leaf, term, tag).traits();
        for &slot in self.table.iter_hash(hash_of(traits)) {
            store.budget.step()?;
            let entry = &self.entries[slot];
            if entry.traits() == traits && compare::equal(store, entry.term, term)? {
                return Ok(Some(slot));
            }
        }
        Ok(None)
    }

    /// The lists at the leaves hold all entries, each where its key leads and `find` finds it.
    pub fn check(&self, copy: &mut Store) -> Result<()> {
        let (mut key, mut count) = (Key::default(), 0);
        for (branch, leaf) in self.trie.branches.slots().iter().zip(0..) {
            let (mut previous, mut slot) = (NONE, branch.entries);
            while let Some(entry) = self.entries.slots().get(slot as usize) {
                assert_eq!((entry.leaf, entry.previous), (leaf, previous));
                key.write(copy, entry.term)?;
                assert_eq!(self.find(copy, &key, entry.term, entry.tag)?, Some(slot));
                assert!(entry.born < self.clock && key.variables.len() <= self.most_variables);
                self.trie.check_path(leaf, &key);
                (previous, slot, count) = (slot, entry.next, count + 1);
            }
        }
        assert_eq!([self.entries.len(), self.table.len()], [count; 2]);
        Ok(())
    }

    fn add(&mut self, budget: &Budget, mut entry: Entry) -> Result<()> {
        let hash = |&slot: &u32| hash_of(self.entries[slot].traits());
        budget.keep(|| budget.reserve_slot(&mut self.table, hash))?;
        let first = &mut self.trie.branches[entry.leaf].entries;
        entry.next = *first;
        let slot = self.entries.add(budget, entry)?;
        *first = slot;
        if entry.next != NONE {
            self.entries[entry.next].previous = slot;
        }
        let hash = |&slot: &u32| hash_of(self.entries[slot].traits());
        self.table.insert_unique(hash(&slot), slot, hash);
        Ok(())
    }
}

impl Resident for Index {
    fn bytes(&self) -> usize {
        self.trie.bytes() + self.entries.bytes() + self.table.allocation_size()
    }

    fn roots(&self, keep: Keep<'_>) -> Result<()> {
        let mut entries = self.entries.slots().iter();
        entries.try_for_each(|entry| keep(entry.term))
    }
}
