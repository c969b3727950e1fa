//! Reclaiming rules by mark and sweep.
//!
//! Survivors stay in their slots with their stamps, so their handles do not change. A freed slot
//! is reused under a new stamp, so a stale handle never names its new node. All that can fail
//! happens before the first change.

use super::key::Pools;
use super::store::{next_epoch, stamp_of};
use super::{Kind, Lost, Node, NodeId, Resident, Store};
use crate::base::Result;

/// The nodes that are known to be live.
struct Marks<'a> {
    store: &'a Store,
    bits: Vec<u64>,
    pending: Vec<NodeId>,
}

pub(super) fn is_marked(bits: &[u64], id: NodeId) -> bool {
    bits[id.index() / 64] >> (id.index() % 64) & 1 == 1
}

impl Marks<'_> {
    /// Keeps `root` and all below it.
    fn keep(&mut self, root: NodeId) -> Result<()> {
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
    /// Frees every node that is not a leaf, retained, kept by `objects` or below one of those, and
    /// says how many there were.
    pub fn collect(&mut self, objects: &mut impl Resident) -> Result<usize> {
        let mut marks = Marks {
            store: self,
            bits: self.budget.filled(self.nodes.len().div_ceil(64), 0)?,
            pending: Vec::new(),
        };
        marks.keep(NodeId::HOLE)?;
        for root in self.symbols.leaves().chain(self.retained.keys().copied()) {
            marks.keep(root)?;
        }
        objects.roots(&mut |root| marks.keep(root))?;
        let bits = marks.bits;
        let live: usize = bits.iter().map(|word| word.count_ones() as usize).sum();
        let dead = self.node_count() - live;
        if dead > 0 {
            self.sweep(&bits, live)?;
            objects.forget(&Lost::Unmarked(&bits));
        }
        // A grammar that is collected now and then soon fills its room again.
        self.trim(|used| 4 * used);
        Ok(dead)
    }

    fn sweep(&mut self, bits: &[u64], live: usize) -> Result<()> {
        let ids = || (0..self.nodes.len() as u32).map(NodeId);
        let survivors = || ids().filter(|&id| is_marked(bits, id));
        let slots = survivors().next_back().map_or(0, |id| id.index() + 1);
        let runs = survivors().filter_map(|id| self[id].run());
        let powers = survivors().filter(|&id| self[id].kind == Kind::Power);
        let (mut pools, mut free) = (Pools::default(), Vec::new());
        self.budget
            .reserve(&mut pools.children, runs.map(|run| run.len()).sum())?;
        self.budget.reserve(&mut pools.exponents, powers.count())?;
        self.budget.reserve(&mut free, slots - live)?;

        self.table.retain(|&mut id| is_marked(bits, id));
        self.user_words.retain(|&id, _| is_marked(bits, id));
        self.nodes.truncate(slots);
        for (node, id) in self.nodes.iter_mut().zip((0..).map(NodeId)) {
            if !is_marked(bits, id) {
                *node = Node::FREE;
                free.push(id);
                continue;
            }
            if node.run().is_some() || node.kind == Kind::Power {
                let old = *node;
                pools.append(node, self.pools.key_of(&old));
            }
            if let Some(parent) = node.parent_slot()
                && !is_marked(bits, *parent)
            {
                *parent = NodeId::HOLE;
            }
        }
        (self.pools, self.free, self.reused) = (pools, free, 0);
        self.stamp = stamp_of(next_epoch());
        Ok(())
    }
}
