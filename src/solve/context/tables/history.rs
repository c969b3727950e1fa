//! What earlier searches of a set of targets have cost, and its index once that has paid.
//!
//! An index is built when the searches have together taken about as long as building it does, so it
//! never loses more than a constant factor. All this counts as remembered facts: it goes with its
//! targets, when memory is short, and least recently used first when there is too much.

use std::cell::{Cell, RefCell};

use hashbrown::HashTable;

use super::index::{Index, note_age};
use crate::base::{Budget, Result, bytes_of, hash_of};
use crate::store::{Keep, Lost, NodeId, Postorder, Resident, Store};

/// The most sets of targets that are remembered, since a rollback may have to look at each.
const MOST_RECORDS: usize = 4096;
/// The bytes that they may take beside the one in use, or a quarter of a memory limit.
const SHARE: usize = 256 << 20;

pub(crate) struct Record {
    targets: Vec<NodeId>,
    /// The steps that searches have taken without an index.
    pub spent: u64,
    /// How many edges the targets have, or a number that they have more than.
    edges: Result<u64, u64>,
    /// The largest limit under which they could not be written out.
    refused: usize,
    pub index: Option<Index>,
    last_use: u64,
    /// Its bytes that count as held.
    held: usize,
}

impl Record {
    pub fn is_plain(&self, store: &Store) -> bool {
        self.targets.iter().all(|&target| store[target].is_plain())
    }

    /// The edges of the targets' rules, if there are at most `limit`. Counting stops there, and is
    /// not tried again before the limit has doubled.
    pub fn edges(&mut self, store: &mut Store, limit: u64) -> Result<Option<u64>> {
        if self.edges.is_err_and(|fewer| fewer <= limit / 2) {
            let (mut order, seen) = (Postorder::default(), Cell::new(0));
            let enter = |_| seen.replace(seen.get() + 1) < limit;
            let mut targets = self.targets.iter();
            store.scoped(|store| {
                targets.try_for_each(|&own| order.extend_by_id(store, own, enter))
            })?;
            self.edges = Some(seen.get()).filter(|&all| all <= limit).ok_or(limit);
        }
        Ok(self.edges.ok())
    }

    /// Builds the index, unless the targets are compressed and their dag has over `limit` nodes.
    /// Says whether there is one.
    pub fn build(&mut self, store: &mut Store, limit: usize) -> Result<bool> {
        if self.index.is_none() && (limit / 2 > self.refused || self.is_plain(store)) {
            self.index = Index::new(store, &self.targets, limit)?;
            self.refused = if self.index.is_some() { 0 } else { limit };
        }
        Ok(self.index.is_some())
    }

    fn bytes(&self) -> usize {
        bytes_of(&self.targets) + self.index.as_ref().map_or(0, Index::bytes)
    }
}

#[derive(Default)]
struct Records {
    table: HashTable<Record>,
    uses: u64,
    /// The youngest rule that any record names.
    youngest: NodeId,
    /// What counts as held for the table itself, and for its records.
    table_bytes: usize,
    held: usize,
}

#[derive(Default)]
pub(crate) struct History(RefCell<Records>);

impl History {
    #[inline]
    fn record(&mut self, targets: &[NodeId]) -> Option<&mut Record> {
        let table = &mut self.0.get_mut().table;
        table.find_mut(hash_of(targets), |record| record.targets == targets)
    }

    /// The index of some targets, if there is one.
    #[inline]
    pub fn index(&mut self, targets: &[NodeId]) -> Option<&Index> {
        self.record(targets)?.index.as_ref()
    }

    /// Notes steps that an index of some targets might have saved, if they have a record.
    pub fn add_steps(&mut self, targets: &[NodeId], steps: u64) {
        if let Some(record) = self.record(targets) {
            record.spent = record.spent.saturating_add(steps);
        }
    }

    /// Lets `work` use the index of some targets, which are plain or have had one.
    #[inline]
    pub fn with_index<T>(
        &mut self,
        store: &mut Store,
        targets: &[NodeId],
        work: impl FnOnce(&mut Store, &mut Index) -> Result<T>,
    ) -> Result<T> {
        self.with(store, targets, |store, record| {
            record.build(store, usize::MAX)?;
            work(store, record.index.as_mut().expect("there is no limit"))
        })
    }

    /// Lets `work` use the record of some targets. What that then holds outlives the call.
    #[inline]
    pub fn with<T>(
        &mut self,
        store: &mut Store,
        targets: &[NodeId],
        work: impl FnOnce(&mut Store, &mut Record) -> Result<T>,
    ) -> Result<T> {
        let (records, hash) = (self.0.get_mut(), hash_of(targets));
        let is_it = |record: &Record| record.targets == targets;
        let record = match records.table.find_mut(hash, is_it) {
            Some(record) => record,
            None => {
                records.add(store, targets)?;
                records.table.find_mut(hash, is_it).expect("it was added")
            }
        };
        records.uses += 1;
        record.last_use = records.uses;
        let mark = store.budget.scratch_mark();
        let result = work(store, record);
        if let Some(index) = &record.index {
            note_age(store, &mut records.youngest, index.youngest);
        }
        if record.held == 0 || store.budget.scratch_mark() != mark {
            let bytes = record.bytes();
            records.held = records.held - record.held + bytes;
            store.budget.recount(&mut record.held, bytes);
            records.evict(&store.budget);
        }
        result
    }
}

impl Records {
    fn add(&mut self, store: &Store, targets: &[NodeId]) -> Result<()> {
        let (budget, hash) = (&store.budget, |record: &Record| {
            hash_of(&record.targets[..])
        });
        budget.reserve_slot(&mut self.table, hash)?;
        budget.recount(&mut self.table_bytes, self.table.allocation_size());
        let record = Record {
            targets: budget.collect(targets.iter().copied())?,
            spent: 0,
            edges: Err(0),
            refused: 0,
            index: None,
            last_use: 0,
            held: 0,
        };
        self.table.insert_unique(hash(&record), record, hash);
        (targets.iter()).for_each(|&target| note_age(store, &mut self.youngest, target));
        Ok(())
    }

    /// Drops the older half of the time since the least recent use, until the rest is little.
    fn evict(&mut self, budget: &Budget) {
        let share = (budget.memory_limit).map_or(SHARE, |limit| SHARE.min(limit / 4));
        while self.held > share || self.table.len() > MOST_RECORDS {
            let is_idle = |record: &Record| {
                record.last_use < self.uses && !record.index.as_ref().is_some_and(Index::is_in_use)
            };
            let idle = self.table.iter().filter(|record| is_idle(record));
            let Some(oldest) = idle.map(|record| record.last_use).min() else {
                return;
            };
            let is_old = |record: &mut Record| {
                is_idle(record) && record.last_use <= oldest.midpoint(self.uses)
            };
            let freed: usize = self.table.extract_if(is_old).map(|old| old.held).sum();
            self.held -= freed;
            budget.let_go(freed);
        }
    }
}

impl Resident for History {
    fn bytes(&self) -> usize {
        let records = self.0.borrow();
        records.table_bytes + records.held
    }

    fn roots(&self, keep: Keep<'_>) -> Result<()> {
        let records = self.0.borrow();
        let mut indexes = records.table.iter().flat_map(|record| &record.index);
        indexes.try_for_each(|index| index.roots(keep))
    }

    fn forget(&mut self, lost: &Lost<'_>) {
        let records = self.0.get_mut();
        let is_touched = |youngest| matches!(lost, Lost::Unmarked(_)) || lost.contains(youngest);
        if !is_touched(records.youngest) {
            return;
        }
        records.youngest = NodeId::HOLE;
        let is_lost = |record: &mut Record| record.targets.iter().any(|&id| lost.contains(id));
        let freed: usize = records.table.extract_if(is_lost).map(|old| old.held).sum();
        records.held -= freed;
        // A collection counts all that is held anew.
        if let Lost::Since(store, _) = lost {
            store.budget.let_go(freed);
        }
        let indexes = records
            .table
            .iter_mut()
            .flat_map(|record| &mut record.index);
        for index in indexes.filter(|index| is_touched(index.youngest)) {
            index.forget(lost);
        }
        if records.table.is_empty() && matches!(lost, Lost::Unmarked(_)) {
            *records = Records::default();
        }
    }

    fn drop_facts(&self, budget: &Budget) {
        budget.let_go(self.bytes());
        self.0.take();
    }
}
