//! Reclaiming rules by mark and sweep.
//!
//! Survivors stay in their slots with their stamps, so their handles do not change. A freed slot
//! is reused under a new stamp, so a stale handle never names its new node. All that can fail
//! happens before the first change.

use super::store::{next_epoch, stamp_of};
use super::{Node, NodeId, Store};
use crate::base::Result;

/// The nodes that are known to be live.
pub(crate) struct Marks<'a> {
    store: &'a Store,
    bits: Vec<u64>,
    pending: Vec<NodeId>,
}

fn is_marked(bits: &[u64], id: NodeId) -> bool {
    bits[id.index() / 64] >> (id.index() % 64) & 1 == 1
}

impl Marks<'_> {
    /// Keeps `root` and all below it.
    pub fn keep(&mut self, root: NodeId) -> Result<()> {
        let store = self.store;
        self.mark(root)?;
        while let Some(id) = self.pending.pop() {
            for &child in store.children(id) {
                self.mark(child)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn mark(&mut self, id: NodeId) -> Result<()> {
        self.store.budget.step()?;
        if !is_marked(&self.bits, id) {
            self.bits[id.index() / 64] |= 1 << (id.index() % 64);
            self.store.budget.push(&mut self.pending, id)?;
        }
        Ok(())
    }
}

impl Store {
    /// Frees every node that is not a leaf, retained, kept by `roots` or below one of those, and
    /// says how many there were.
    pub fn collect(&mut self, roots: impl FnOnce(&mut Marks<'_>) -> Result<()>) -> Result<usize> {
        let mut marks = Marks {
            store: self,
            bits: self.budget.filled(self.nodes.len().div_ceil(64), 0)?,
            pending: Vec::new(),
        };
        marks.keep(NodeId::HOLE)?;
        for root in self.symbols.leaves().chain(self.retained.keys().copied()) {
            marks.keep(root)?;
        }
        roots(&mut marks)?;
        let bits = marks.bits;
        let live: usize = bits.iter().map(|word| word.count_ones() as usize).sum();
        let dead = self.node_count() - live;
        if dead > 0 {
            self.sweep(&bits, live)?;
        }
        // A grammar that is collected now and then soon fills its room again.
        self.trim(|used| 4 * used);
        Ok(dead)
    }

    fn sweep(&mut self, bits: &[u64], live: usize) -> Result<()> {
        let ids = || (0..self.nodes.len() as u32).map(NodeId);
        let survivors = || ids().filter(|&id| is_marked(bits, id));
        let slots = survivors().next_back().map_or(0, |id| id.index() + 1);
        let pooled = survivors().filter_map(|id| self[id].run());
        let (mut pool, mut free) = (Vec::new(), Vec::new());
        self.budget
            .reserve(&mut pool, pooled.map(|run| run.len()).sum())?;
        self.budget.reserve(&mut free, slots - live)?;

        self.table.retain(|&mut id| is_marked(bits, id));
        self.user_words.retain(|&id, _| is_marked(bits, id));
        self.nodes.truncate(slots);
        for (node, id) in self.nodes.iter_mut().zip((0..).map(NodeId)) {
            if !is_marked(bits, id) {
                *node = Node::FREE;
                free.push(id);
            } else if let Some(run) = node.run() {
                node.slots[1] = NodeId(pool.len() as u32);
                pool.extend_from_slice(&self.pool[run]);
            } else if let Some(parent) = node.parent_slot()
                && !is_marked(bits, *parent)
            {
                *parent = NodeId::HOLE;
            }
        }
        (self.pool, self.free, self.reused) = (pool, free, 0);
        self.stamp = stamp_of(next_epoch());
        Ok(())
    }
}
