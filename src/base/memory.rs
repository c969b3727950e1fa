//! Fallible, counted allocation. Library code grows its collections through these methods only.
//!
//! The memory limit holds for the sum of three counts:
//!
//! - *Scratch* is what the running call has allocated. All growth starts as scratch, and the count
//!   is reset when the next call begins. Freeing does not lower it, so a loop that frees as it goes
//!   takes a [`Budget::scratch_mark`] and goes back to it with [`Budget::release_scratch`].
//! - *Held* bytes outlive the call. Grow such a collection inside [`Budget::keep`] or with
//!   [`Budget::reserve_kept`]; count one that was built as scratch with [`Budget::hold`]; and call
//!   [`Budget::let_go`] after freeing either.
//! - Big numbers add themselves when they are made, and take themselves off when they are dropped.
//!
//! Each type with held memory has a `bytes` method, which adds up its capacities but no big number.
//! That is what to hold and let go, and a collection sets the count anew from these methods. So a
//! new field that outlives calls must both grow as held and be in its owner's `bytes`.

use std::cell::{Cell, OnceCell};
use std::collections::BinaryHeap;
use std::fmt::{self, Write};
use std::hash::{BuildHasher, Hash};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use foldhash::fast::FixedState;
use hashbrown::HashTable;

use super::number::Ledger;
use super::{Budget, Error, Result};

pub(crate) type Map<K, V> = hashbrown::HashMap<K, V, FixedState>;
/// Filled by [`Budget::add`].
pub(crate) type Set<K> = Map<K, ()>;

/// A probe asks for this much more than is needed, so that it serves many small numbers.
const PROBE_MARGIN: usize = 32 << 10;
/// From this size on a vector grows by an eighth, which keeps the slack per rule small.
const DOUBLING_BYTES: usize = 64 << 10;

#[inline(always)]
pub(crate) fn hash_of(value: impl Hash) -> u64 {
    FixedState::default().hash_one(value)
}

/// Widens a stored hash: a table takes its bucket from the low bits and its tag from the high ones.
#[inline]
pub(crate) fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

/// The bytes that a vector has allocated.
pub(crate) fn bytes_of<T>(vector: &Vec<T>) -> usize {
    vector.capacity() * size_of::<T>()
}

/// Makes sure that the system has at least `bytes` to give, and says how many it has.
pub(super) fn probe(bytes: usize) -> Result<usize> {
    let (mut probe, bytes) = (Vec::<u8>::new(), bytes.saturating_add(PROBE_MARGIN));
    // Twice, for what the allocator loses to headers and gaps.
    let reserved = probe.try_reserve_exact(bytes.saturating_mul(2));
    std::hint::black_box(&probe);
    reserved.map(|()| bytes).map_err(|_| Error::OutOfMemory)
}

#[derive(Debug, Default)]
pub(super) struct Account {
    held: Cell<usize>,
    scratch: Cell<usize>,
    numbers: OnceCell<Ledger>,
    /// How much the system is known to have left, since the last probe of this call.
    probed: Cell<usize>,
}

impl Account {
    #[inline]
    pub fn forget_scratch(&self) {
        self.scratch.set(0);
        self.probed.set(0);
    }
}

impl Budget {
    /// The bytes that the grammar and its objects hold between calls, and all live big numbers.
    pub fn held(&self) -> usize {
        let numbers = self.account.numbers.get();
        self.account.held.get() + numbers.map_or(0, |ledger| ledger.load(Relaxed))
    }

    pub fn set_held(&self, bytes: usize) {
        self.account.held.set(bytes);
    }

    pub fn hold(&self, bytes: usize) {
        self.set_held(self.account.held.get() + bytes);
    }

    pub fn let_go(&self, bytes: usize) {
        self.set_held(self.account.held.get().saturating_sub(bytes));
    }

    /// Runs `grow`, and counts what it allocates as outliving the call.
    pub fn keep<T>(&self, grow: impl FnOnce() -> Result<T>) -> Result<T> {
        let mark = self.scratch_mark();
        let result = grow();
        self.hold(self.account.scratch.replace(mark) - mark);
        result
    }

    /// Counts `bytes` as held in place of `counted`, for something that grew as scratch.
    pub fn recount(&self, counted: &mut usize, bytes: usize) {
        self.release_scratch(
            self.scratch_mark()
                .saturating_sub(bytes.saturating_sub(*counted)),
        );
        self.let_go(std::mem::replace(counted, bytes));
        self.hold(bytes);
    }

    pub fn scratch_mark(&self) -> usize {
        self.account.scratch.get()
    }

    pub fn release_scratch(&self, mark: usize) {
        self.account.scratch.set(mark);
    }

    /// Counts as scratch what was allocated by other means.
    pub fn charge(&self, bytes: usize) -> Result<()> {
        self.admit(bytes)?;
        self.record(bytes);
        Ok(())
    }

    /// Checks that `bytes` more stay within the limit.
    fn admit(&self, bytes: usize) -> Result<()> {
        let total = || bytes.saturating_add(self.held() + self.scratch_mark());
        match self.memory_limit {
            Some(limit) if total() > limit => Err(Error::MemoryLimit),
            _ => Ok(()),
        }
    }

    fn record(&self, bytes: usize) {
        self.account.scratch.set(self.scratch_mark() + bytes);
        self.account.probed.set(0);
    }

    /// Checks that the limit and the system have room for an allocation that cannot fail softly.
    pub(super) fn make_room(&self, bytes: usize) -> Result<()> {
        self.admit(bytes)?;
        let probed = match self.account.probed.get() {
            enough if enough >= bytes => enough,
            _ => probe(bytes)?,
        };
        self.account.probed.set(probed - bytes);
        Ok(())
    }

    pub(super) fn ledger(&self) -> Result<&Ledger> {
        if let Some(ledger) = self.account.numbers.get() {
            return Ok(ledger);
        }
        let ledger = Ledger::try_new(AtomicUsize::new(0)).map_err(|_| Error::OutOfMemory)?;
        Ok(self.account.numbers.get_or_init(|| ledger))
    }

    #[inline]
    pub fn reserve<T>(&self, vector: &mut Vec<T>, more: usize) -> Result<()> {
        if vector.capacity() - vector.len() >= more {
            return Ok(());
        }
        self.grow(vector, more)
    }

    /// Fills up a vector that outlives the call, until it has at least `length` items.
    pub fn lengthen_kept<T: Clone>(
        &self,
        vector: &mut Vec<T>,
        length: usize,
        item: T,
    ) -> Result<()> {
        self.reserve_kept(vector, length.saturating_sub(vector.len()))?;
        vector.resize(length.max(vector.len()), item);
        Ok(())
    }

    /// [`Budget::reserve`] for a vector that outlives the call.
    #[inline]
    pub fn reserve_kept<T>(&self, vector: &mut Vec<T>, more: usize) -> Result<()> {
        if vector.capacity() - vector.len() >= more {
            return Ok(());
        }
        self.keep(|| self.grow(vector, more))
    }

    #[cold]
    fn grow<T>(&self, vector: &mut Vec<T>, more: usize) -> Result<()> {
        let (length, before) = (vector.len(), bytes_of(vector));
        let slack = if before < DOUBLING_BYTES {
            length.max(16)
        } else {
            length / 8
        };
        let more = more.max(slack);
        self.admit(length.saturating_add(more).saturating_mul(size_of::<T>()) - before)?;
        vector
            .try_reserve_exact(more)
            .map_err(|_| Error::OutOfMemory)?;
        self.record(bytes_of(vector) - before);
        Ok(())
    }

    #[inline]
    pub fn push<T>(&self, vector: &mut Vec<T>, item: T) -> Result<()> {
        self.reserve(vector, 1)?;
        vector.push(item);
        Ok(())
    }

    /// Makes room for just one item in an empty vector, which then serves as a box.
    pub fn reserve_one<T>(&self, vector: &mut Vec<T>) -> Result<()> {
        self.charge(size_of::<T>())?;
        vector.try_reserve_exact(1).map_err(|_| Error::OutOfMemory)
    }

    #[inline]
    pub fn push_heap<T: Ord>(&self, heap: &mut BinaryHeap<T>, item: T) -> Result<()> {
        if heap.len() == heap.capacity() {
            let mut items = std::mem::take(heap).into_vec();
            let grown = self.grow(&mut items, 1);
            *heap = items.into();
            grown?;
        }
        heap.push(item);
        Ok(())
    }

    #[inline]
    pub fn extend<T>(
        &self,
        vector: &mut Vec<T>,
        items: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator>,
    ) -> Result<()> {
        let items = items.into_iter();
        self.reserve(vector, items.len())?;
        vector.extend(items);
        Ok(())
    }

    pub fn collect<T>(
        &self,
        items: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator>,
    ) -> Result<Vec<T>> {
        let mut vector = Vec::new();
        self.extend(&mut vector, items)?;
        Ok(vector)
    }

    pub fn filled<T: Clone>(&self, length: usize, item: T) -> Result<Vec<T>> {
        let mut vector = Vec::new();
        self.reserve(&mut vector, length)?;
        vector.resize(length, item);
        Ok(vector)
    }

    /// Appends formatted text: `budget.write(&mut text, format_args!(..))`.
    pub fn write(&self, text: &mut String, arguments: fmt::Arguments<'_>) -> Result<()> {
        struct Sink<'a>(&'a Budget, &'a mut String, Result<()>);
        impl Write for Sink<'_> {
            fn write_str(&mut self, piece: &str) -> fmt::Result {
                self.2 = self.0.push_str(self.1, piece);
                self.2.as_ref().map_err(|_| fmt::Error).copied()
            }
        }
        let mut sink = Sink(self, text, Ok(()));
        // The sink keeps the cause of a failure, which `fmt::Error` cannot carry.
        let _ = sink.write_fmt(arguments);
        sink.2
    }

    #[inline]
    pub fn push_str(&self, text: &mut String, piece: &str) -> Result<()> {
        if text.capacity() - text.len() < piece.len() {
            self.grow_text(text, piece.len())?;
        }
        text.push_str(piece);
        Ok(())
    }

    #[cold]
    fn grow_text(&self, text: &mut String, more: usize) -> Result<()> {
        let (before, more) = (text.capacity(), more.max(64 + text.len() / 2));
        self.admit(text.len() + more - before)?;
        text.try_reserve_exact(more)
            .map_err(|_| Error::OutOfMemory)?;
        self.record(text.capacity() - before);
        Ok(())
    }

    /// Makes room for one more entry, so that `insert` and `entry` do not allocate.
    #[inline]
    pub fn reserve_entry<K: Hash + Eq, V>(&self, map: &mut Map<K, V>) -> Result<()> {
        if map.len() < map.capacity() {
            return Ok(());
        }
        let before = map.allocation_size();
        self.rehash(before, || {
            map.try_reserve(1).ok().map(|()| map.allocation_size())
        })
    }

    /// [`Budget::reserve_entry`] for a table of indices, which `hash` hashes.
    #[inline]
    pub fn reserve_slot<T>(
        &self,
        table: &mut HashTable<T>,
        hash: impl Fn(&T) -> u64,
    ) -> Result<()> {
        if table.len() < table.capacity() {
            return Ok(());
        }
        let before = table.allocation_size();
        self.rehash(before, || {
            let reserved = table.try_reserve(1, hash);
            reserved.ok().map(|()| table.allocation_size())
        })
    }

    /// An empty table with room for `capacity` items. The caller counts it once it is in use.
    pub fn table<T>(&self, capacity: usize) -> Result<HashTable<T>> {
        self.admit(2 * capacity * (size_of::<T>() + 1))?;
        let mut table = HashTable::new();
        let reserved = table.try_reserve(capacity, |_| 0);
        reserved.map_err(|_| Error::OutOfMemory)?;
        self.record(0);
        Ok(table)
    }

    #[cold]
    fn rehash(&self, bytes: usize, grow: impl FnOnce() -> Option<usize>) -> Result<()> {
        // A table doubles, and holds both copies for a moment.
        self.admit(2 * bytes + 64)?;
        self.record(grow().ok_or(Error::OutOfMemory)?.saturating_sub(bytes));
        Ok(())
    }

    /// Inserts an entry and returns the value that it replaces.
    #[inline]
    pub fn insert<K: Hash + Eq, V>(
        &self,
        map: &mut Map<K, V>,
        key: K,
        value: V,
    ) -> Result<Option<V>> {
        self.reserve_entry(map)?;
        Ok(map.insert(key, value))
    }

    /// Adds a key and says whether it is new.
    #[inline]
    pub fn add<K: Hash + Eq>(&self, set: &mut Set<K>, key: K) -> Result<bool> {
        Ok(self.insert(set, key, ())?.is_none())
    }
}
