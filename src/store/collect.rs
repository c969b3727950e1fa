//! Reclaiming rules by mark and sweep.
//!
//! Survivors stay in their slots with their stamps, so their handles do not change. A freed slot
//! is reused under a new stamp, so a stale handle never names its new node. All that can fail
//! happens before the first change. The time is linear in the slots that are now in use.

use super::arena::{next_epoch, stamp_of};
use super::key::Pools;
use super::slots::Vacancies;
use super::{Kind, Lost, Node, NodeId, Resident, Store};
use crate::base::Result;

/// The nodes that are known to be live.
struct Marks<'a> {
    store: &'a Store,
    bits: &'a mut [u64],
    pending: Vec<NodeId>,
    count: usize,
}

pub(super) fn is_marked(bits: &[u64], id: NodeId) -> bool {
    (bits.get(id.index() / 64)).is_some_and(|word| word >> (id.index() % 64) & 1 == 1)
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
        if !is_marked(self.bits, id) {
            self.bits[id.index() / 64] |= 1 << (id.index() % 64);
            self.count += 1;
            self.store.budget.push(&mut self.pending, id)?;
        }
        Ok(())
    }
}

impl Store {
    /// Frees every node that is not a leaf, retained, kept by `objects` or below one of those, and
    /// says how many there were.
    pub fn collect(&mut self, objects: &mut impl Resident) -> Result<usize> {
        let mut bits = std::mem::take(&mut self.marks);
        let dead = self.mark(&mut bits, objects).and_then(|live| {
            let dead = self.node_count() - live;
            if dead > 0 {
                self.sweep(&bits)?;
                self.remembered.get_mut().forget(&Lost::Unmarked(&bits));
                objects.forget(&Lost::Unmarked(&bits));
            }
            Ok(dead)
        });
        bits.truncate(self.nodes.len().div_ceil(64));
        self.marks = bits;
        // A grammar that is collected now and then soon fills its room again.
        dead.inspect(|_| self.trim(|used| 4 * used))
    }

    /// Sets the bits of just the live nodes, and counts them.
    fn mark(&self, bits: &mut Vec<u64>, objects: &impl Resident) -> Result<usize> {
        let words = self.nodes.len().div_ceil(64);
        let missing = words.saturating_sub(bits.len());
        self.budget.reserve(bits, missing)?;
        bits.resize(words, 0);
        // Bits are left from the last collection only in the slots that it kept.
        for slots in self.vacancies.in_use(self.nodes.len()) {
            bits[slots.start as usize / 64..slots.end.div_ceil(64) as usize].fill(0);
        }
        let mut marks = Marks {
            store: self,
            bits,
            pending: Vec::new(),
            count: 0,
        };
        marks.keep(NodeId::HOLE)?;
        for root in self.symbols.leaves().chain(self.retained.keys().copied()) {
            marks.keep(root)?;
        }
        objects.roots(&mut |root| marks.keep(root))?;
        Ok(marks.count)
    }

    fn sweep(&mut self, bits: &[u64]) -> Result<()> {
        let ranges = self.vacancies.in_use(self.nodes.len());
        let in_use = ranges.flatten().map(NodeId);
        let (mut vacant, mut end, mut children, mut powers) = (Vec::new(), 0, 0, 0);
        for id in in_use.clone().filter(|&id| is_marked(bits, id)) {
            if end < id.0 {
                self.budget.push(&mut vacant, end..id.0)?;
            }
            end = id.0 + 1;
            children += self[id].pooled_children().map_or(0, |range| range.len());
            powers += usize::from(self[id].kind == Kind::Power);
        }
        let mut pools = Pools::default();
        self.budget.reserve(&mut pools.children, children)?;
        self.budget.reserve(&mut pools.exponents, powers)?;

        self.table.retain(|&mut id| is_marked(bits, id));
        self.tags.retain(|&id, _| is_marked(bits, id));
        for id in in_use.take_while(|id| id.0 < end) {
            let node = &mut self.nodes[id.index()];
            if !is_marked(bits, id) {
                *node = Node::FREE;
                continue;
            }
            if node.pooled_children().is_some() || node.kind == Kind::Power {
                let old = *node;
                pools.append(node, self.pools.key_of(&old));
            }
            if let Some(parent) = node.parent_slot()
                && !is_marked(bits, *parent)
            {
                *parent = NodeId::HOLE;
            }
        }
        self.nodes.truncate(end as usize);
        (self.pools, self.vacancies) = (pools, Vacancies::new(vacant));
        self.stamp = stamp_of(next_epoch());
        Ok(())
    }
}
