//! The arena of immutable, hash-consed nodes.
//!
//! The child with the highest index, mostly the newest, is a node's *anchor*. Most nodes are the
//! only one with their anchor, and are noted in a spare slot of it, which is likely in the cache.
//! Only the others go into the hash table. Finding or adding a node takes constant time.
//!
//! A node takes a vacant slot or the end of the arena, both in ascending order. So a [`Checkpoint`]
//! is a few lengths, and a failed call is rolled back without a journal.

use std::cell::RefCell;
use std::hint::select_unpredictable;
use std::ops::Index;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use hashbrown::HashTable;

use super::key::{Key, Pools};
use super::remembered::Remembered;
use super::slots::{Frontier, Vacancies};
use super::symbols::Symbols;
use super::{Banked, Kind, Lost, Node, NodeId, SymbolId};
use crate::base::{Budget, Map, Result, bytes_of, limits};

/// Counts the grammars and collections of the process, so that no two share a stamp.
static EPOCHS: AtomicU64 = AtomicU64::new(0);

pub(super) fn next_epoch() -> u64 {
    EPOCHS.fetch_add(1, Relaxed)
}

/// An epoch in the 31 bits that a handle has room for, and never 0.
#[inline]
pub(super) fn stamp_of(epoch: u64) -> u32 {
    (epoch % ((1 << 31) - 1)) as u32 + 1
}

/// The default has not even the hole: use [`Store::new`].
#[derive(Debug, Default)]
pub(crate) struct Store {
    pub budget: Budget,
    pub symbols: Symbols,
    /// How often the caller has retained each node.
    pub retained: Map<NodeId, u64>,
    /// The number that the caller has attached to each node.
    pub tags: Map<NodeId, u64>,
    /// Unique in the process.
    pub id: u64,
    /// The stamp of the grammar's symbols.
    pub symbol_stamp: u32,
    /// The stamp that new nodes get. It changes whenever slots are freed.
    pub(super) stamp: u32,
    pub(super) nodes: Vec<Node>,
    pub(super) pools: Pools,
    /// The nodes that are found neither through their symbol nor through their anchor.
    pub(super) table: HashTable<NodeId>,
    /// If a limit stopped the filling of the table, the slot from which it may lack nodes.
    pub(super) unfilled: Option<u32>,
    pub(super) vacancies: Vacancies,
    /// A bit per slot. It is kept between collections, so that one clears only the slots in use.
    pub(super) marks: Vec<u64>,
    pub remembered: RefCell<Remembered>,
    #[cfg(test)]
    pub(super) thresholds: Vec<Box<dyn std::any::Any + Send>>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Checkpoint {
    nodes: usize,
    children: usize,
    exponents: usize,
    frontier: Frontier,
    symbols: usize,
}

impl Index<NodeId> for Store {
    type Output = Node;

    #[inline]
    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }
}

impl Store {
    pub fn new() -> Result<Self> {
        let id = next_epoch();
        let mut store = Self {
            id,
            symbol_stamp: stamp_of(id),
            stamp: stamp_of(id),
            ..Self::default()
        };
        store.budget.hold(store.bytes());
        store.allocate(Node {
            kind: Kind::Hole,
            flags: Node::HAS_CONTEXT,
            ..Node::FREE
        })?;
        store.add_marker()?;
        Ok(store)
    }

    /// Every slot, the free ones too.
    #[inline]
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// One more than the highest node index.
    #[inline]
    pub fn slot_count(&self) -> usize {
        self.nodes.len()
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len() - self.vacancies.frontier.left as usize
    }

    /// The nodes that a rule mentions, from left to right: see [`Kind`].
    #[inline]
    pub fn children(&self, id: NodeId) -> &[NodeId] {
        self.children_of(&self[id])
    }

    #[inline]
    pub fn children_of<'a>(&'a self, node: &'a Node) -> &'a [NodeId] {
        self.pools.children_of(node)
    }

    /// The children of two nodes that have equally many.
    #[inline(always)]
    pub fn children_side_by_side<'a>(
        &'a self,
        a: &'a Node,
        b: &'a Node,
    ) -> (&'a [NodeId], &'a [NodeId]) {
        if a.flags & Node::WIDE != 0 {
            let ours = self.children_of(a);
            let theirs = &self.pools.children[b.slots[1].index()..][..ours.len()];
            return (ours, theirs);
        }
        let count = usize::from(a.inline_count());
        (&a.slots[..count], &b.slots[..count])
    }

    /// `id` in `bank`; a ground node means the same in every bank, so it goes to bank 0.
    #[inline]
    pub fn banked(&self, id: NodeId, bank: u32) -> Banked {
        id.in_bank(if self[id].is_ground() { 0 } else { bank })
    }

    /// Runs `work`, whose result must own no scratch memory, and stops counting its scratch.
    pub fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.budget.scratch_mark();
        let result = work(self);
        self.budget.release_scratch(mark);
        result
    }

    #[inline(always)]
    pub(super) fn intern(&mut self, key: Key<'_>) -> Result<NodeId> {
        if let Key::Rule(_, _, children) = key {
            self.budget.steps(1 + children.len() / 4)?;
        }
        let anchor = key.anchor();
        let parent = self.nodes[anchor.index()].parent_slot().copied();
        let is_it = |&id: &NodeId| key.identifies(&self[id], &self.pools);
        if let Some(id) = parent.filter(|id| *id != NodeId::HOLE && is_it(id)) {
            return Ok(id);
        }
        if self[anchor].flags & Node::HAS_LISTED_PARENT != 0
            && let Some(&id) = self.table.find(key.hash(), is_it)
        {
            return Ok(id);
        }
        self.insert(key, anchor, parent != Some(NodeId::HOLE))
    }

    /// The application of `symbol` to the first `arity` of `arguments`, at least one, found without
    /// a branch on the arity. It may miss one while the table is unfilled. Each type of `arguments`
    /// gets its own copy of the table's search, which is inlined where it has one caller.
    #[inline(always)]
    pub fn find_short(
        &self,
        symbol: SymbolId,
        arguments: impl std::borrow::Borrow<[NodeId; Node::INLINE]>,
        arity: usize,
    ) -> Option<NodeId> {
        let [first, second, third] = *arguments.borrow();
        let keep = |index, id| select_unpredictable(index < arity, id, NodeId::HOLE);
        let padded = [first, keep(1, second), keep(2, third)];
        let (key, nodes) = (Key::Rule(Kind::Application, symbol, &padded), self.nodes());
        let pack = |low: u32, high: u32| u64::from(low) | u64::from(high) << 32;
        let wanted = (pack(symbol.0, first.0), pack(padded[1].0, padded[2].0));
        // The last slot of a shorter rule holds a parent, so it does not count. A layer of this
        // symbol has a hole where no argument is one.
        let counts = select_unpredictable(arity > 2, u64::MAX, u64::from(u32::MAX));
        let is_it = move |id: &NodeId| {
            nodes
                .get(id.index())
                .is_some_and(|&Node { symbol, slots, .. }| {
                    pack(symbol.0, slots[0].0) == wanted.0
                        && pack(slots[1].0, slots[2].0) & counts == wanted.1
                })
        };
        let anchor = nodes.get(key.anchor().index())?;
        if anchor.flags & Node::HAS_LISTED_PARENT != 0
            && let Some(&id) = self.table.find(key.hash(), is_it)
        {
            return Some(id);
        }
        // An anchor without room for a parent has something else there, which fails the test.
        Some(anchor.slots[2]).filter(is_it)
    }

    /// [`Store::intern`] for a layer, a plug or a composition with at most two children. It is
    /// several times quicker where the rule exists.
    #[inline(always)]
    pub(super) fn intern_pair(
        &mut self,
        kind: Kind,
        symbol: SymbolId,
        pair: [NodeId; 2],
        count: usize,
    ) -> Result<NodeId> {
        let (key, nodes) = (Key::Rule(kind, symbol, &pair), self.nodes());
        let is_it = move |id: &NodeId| {
            let node = nodes.get(id.index());
            node.is_some_and(|own| {
                own.slots[..2] == pair && own.symbol == symbol && own.kind == kind
            })
        };
        let anchor = &self[key.anchor()];
        let found = match anchor.slots[2] {
            parent if is_it(&parent) => Some(parent),
            _ if anchor.flags & Node::HAS_LISTED_PARENT == 0 => None,
            _ => self.table.find(key.hash(), is_it).copied(),
        };
        self.budget.step()?;
        found.map_or_else(|| self.insert_rule(kind, symbol, &pair[..count]), Ok)
    }

    /// [`Store::application`] by [`Store::find_short`]. The caller counts the step.
    #[inline(always)]
    pub fn short_application(
        &mut self,
        symbol: SymbolId,
        arguments: [NodeId; Node::INLINE],
        arity: usize,
    ) -> Result<NodeId> {
        match self.find_short(symbol, arguments, arity) {
            Some(id) => Ok(id),
            None => self.insert_rule(Kind::Application, symbol, &arguments[..arity]),
        }
    }

    #[inline(never)]
    fn insert_rule(&mut self, kind: Kind, symbol: SymbolId, children: &[NodeId]) -> Result<NodeId> {
        let key = Key::Rule(kind, symbol, children);
        let anchor = key.anchor();
        let parent = self.nodes[anchor.index()].parent_slot().copied();
        self.insert(key, anchor, parent != Some(NodeId::HOLE))
    }

    /// Adds a node that was not found.
    #[inline]
    fn insert(&mut self, key: Key<'_>, anchor: NodeId, is_listed: bool) -> Result<NodeId> {
        if self.unfilled.is_some() {
            return self.fill_table_and_intern(key);
        }
        let mut node = self.describe(key);
        if is_listed {
            node.flags |= Node::LISTED;
            if self.table.len() == self.table.capacity() {
                self.rebuild_table()?;
            }
        }
        self.pools.take_in(&self.budget, &mut node, key)?;
        let id = self.allocate(node)?;
        if is_listed {
            self.nodes[anchor.index()].flags |= Node::HAS_LISTED_PARENT;
            let (nodes, pools) = (&self.nodes, &self.pools);
            let hash = |id: &NodeId| pools.key_of(&nodes[id.index()]).hash();
            self.table.insert_unique(key.hash(), id, hash);
        } else if let Some(slot) = self.nodes[anchor.index()].parent_slot() {
            *slot = id;
        }
        Ok(id)
    }

    /// Replaces the table by a larger one, and fills that from the arena. This reads the nodes in
    /// order, where the table's own growth would read them at random, and the old table is freed
    /// before the new one is written. It is never small beside the arena, so the pass is rare.
    #[cold]
    pub(super) fn rebuild_table(&mut self) -> Result<()> {
        self.fill_table()?;
        let room = (self.table.len() + self.table.len() / 2).max(self.node_count() / 16) + 16;
        let table = self.budget.table(room)?;
        self.budget.hold(table.allocation_size());
        self.budget.let_go(self.table.allocation_size());
        (self.table, self.unfilled) = (table, Some(0));
        self.fill_table()
    }

    /// Goes on filling the table. If a limit stops it, the next node that is not found resumes it.
    fn fill_table(&mut self) -> Result<()> {
        let Some(start) = self.unfilled else {
            return Ok(());
        };
        let (nodes, pools) = (&self.nodes, &self.pools);
        let hash = |id: &NodeId| pools.key_of(&nodes[id.index()]).hash();
        let ranges = self.vacancies.in_use(nodes.len());
        let slots = ranges.flat_map(|range| range.start.max(start)..range.end);
        for (id, done) in slots.map(NodeId).zip(1u32..) {
            if done % 4096 == 0 {
                self.unfilled = Some(id.0);
                self.budget.check_clock()?;
            }
            if nodes[id.index()].flags & Node::LISTED != 0 {
                self.table.insert_unique(hash(&id), id, hash);
            }
        }
        self.unfilled = None;
        Ok(())
    }

    #[cold]
    fn fill_table_and_intern(&mut self, key: Key<'_>) -> Result<NodeId> {
        self.fill_table()?;
        self.intern(key)
    }

    #[inline]
    pub(super) fn allocate(&mut self, mut node: Node) -> Result<NodeId> {
        node.stamp = self.stamp;
        if let Some(id) = self.vacancies.take() {
            self.nodes[id.index()] = node;
            return Ok(id);
        }
        let index = self.nodes.len();
        limits::check("the number of rules", index + 1, limits::MAX_RULES)?;
        self.budget.reserve_kept(&mut self.nodes, 1)?;
        self.nodes.push(node);
        Ok(NodeId(index as u32))
    }

    #[inline]
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            nodes: self.nodes.len(),
            children: self.pools.children.len(),
            exponents: self.pools.exponents.len(),
            frontier: self.vacancies.frontier,
            symbols: self.symbols.len(),
        }
    }

    /// Whether any node was made since `checkpoint`.
    #[inline]
    pub fn has_grown_since(&self, checkpoint: Checkpoint) -> bool {
        self.nodes.len() != checkpoint.nodes || self.vacancies.frontier != checkpoint.frontier
    }

    /// Whether any node or symbol was.
    #[inline]
    pub fn has_changed_since(&self, checkpoint: Checkpoint) -> bool {
        self.has_grown_since(checkpoint) || self.symbols.len() != checkpoint.symbols
    }

    pub(super) fn made_since(&self, checkpoint: Checkpoint) -> impl Iterator<Item = NodeId> {
        let appended = (checkpoint.nodes..self.nodes.len()).map(|index| NodeId(index as u32));
        appended.chain(self.vacancies.taken_since(checkpoint.frontier))
    }

    pub fn is_made_since(&self, checkpoint: Checkpoint, id: NodeId) -> bool {
        // Between two collections, slots are taken in ascending order.
        let is_reused = || {
            self[id].stamp == self.stamp
                && checkpoint.frontier.left > 0
                && id.0 >= checkpoint.frontier.next
        };
        id.index() >= checkpoint.nodes || is_reused()
    }

    /// A key that sorts nodes so that a rollback takes away only the greatest.
    pub fn age_rank(&self, id: NodeId) -> impl Ord + use<> {
        (self[id].stamp == self.stamp, id)
    }

    /// Forgets every node and symbol made since `checkpoint`. None may have reached the caller.
    #[cold]
    pub fn rollback(&mut self, checkpoint: Checkpoint) {
        if self.has_grown_since(checkpoint) {
            let lost = Lost::Since(self, checkpoint);
            self.remembered.borrow_mut().forget(&lost);
        }
        let appended = (checkpoint.nodes..self.nodes.len()).map(|index| NodeId(index as u32));
        let reused = self.vacancies.taken_since(checkpoint.frontier);
        for id in appended.chain(reused) {
            let node = std::mem::replace(&mut self.nodes[id.index()], Node::FREE);
            let key = self.pools.key_of(&node);
            if let Ok(entry) = self.table.find_entry(key.hash(), |&other| other == id) {
                entry.remove();
            } else if let Some(slot) = self.nodes[key.anchor().index()].parent_slot()
                && *slot == id
            {
                *slot = NodeId::HOLE;
            }
        }
        self.nodes.truncate(checkpoint.nodes);
        self.pools.children.truncate(checkpoint.children);
        self.pools.exponents.truncate(checkpoint.exponents);
        self.vacancies.frontier = checkpoint.frontier;
        self.symbols.truncate(SymbolId(checkpoint.symbols as u32));
    }

    pub fn bytes(&self) -> usize {
        let vectors = bytes_of(&self.nodes) + self.pools.bytes() + bytes_of(&self.marks);
        let maps = self.retained.allocation_size() + self.tags.allocation_size();
        let others = self.vacancies.bytes() + self.remembered.borrow().bytes();
        vectors + maps + others + self.table.allocation_size() + self.symbols.bytes()
    }
}
