//! The rules of a target, with what lies above each.
//!
//! Going up from a subterm that a guess has fixed finds the places where a pattern can match
//! without a look at the others, as an index does for a join.

use std::ops::Range;

use super::context_sets::SetTables;
use super::shape::{Shape, Test};
use crate::base::{Map, Result, bytes_of};
use crate::store::{NodeId, Store};

/// The least recently used indexes are dropped when all hold more nodes than this, and many times
/// the largest. With a memory limit, a node counts as [`BYTES_PER_NODE`] of a quarter of it.
const KEPT_NODES: usize = 1 << 23;
const BYTES_PER_NODE: usize = 96;

#[derive(Default)]
pub(crate) struct TargetIndexes {
    /// Each with the time of its last use.
    by_root: Map<NodeId, (TargetIndex, u64)>,
    uses: u64,
    nodes: usize,
    largest: usize,
}

impl TargetIndexes {
    pub fn get(&mut self, store: &Store, root: NodeId) -> Result<&mut TargetIndex> {
        let room = |limit: usize| KEPT_NODES.min(limit / 4 / BYTES_PER_NODE);
        let kept = store.budget.memory_limit.map_or(KEPT_NODES, room);
        if self.nodes > kept.max(4 * self.largest) && !self.by_root.contains_key(&root) {
            self.evict(store)?;
        }
        store.budget.reserve_entry(&mut self.by_root)?;
        let (index, last_use) = self.by_root.entry(root).or_default();
        self.uses += 1;
        *last_use = self.uses;
        if index.nodes.is_empty() {
            index.nodes = store.descendants(root, |_| true)?;
            index.nodes.reverse();
            self.nodes += index.nodes.len();
            self.largest = self.largest.max(index.nodes.len());
        }
        Ok(index)
    }

    /// Drops the half of the indexes that was used longest ago.
    fn evict(&mut self, store: &Store) -> Result<()> {
        let mut uses = (store.budget).collect(self.by_root.values().map(|own| own.1))?;
        let (_, &mut median, _) = uses.select_nth_unstable(self.by_root.len() / 2);
        self.by_root.retain(|_, own| own.1 >= median);
        self.nodes = self.by_root.values().map(|own| own.0.nodes.len()).sum();
        Ok(())
    }

    pub fn bytes(&self) -> usize {
        let indexes = self.by_root.values().map(|own| own.0.bytes());
        self.by_root.allocation_size() + indexes.sum::<usize>()
    }
}

/// All but `nodes` is filled on demand, and indexed as `nodes` is.
#[derive(Default)]
pub(crate) struct TargetIndex {
    /// Parents before children.
    pub nodes: Vec<NodeId>,
    pub(super) places: Map<NodeId, u32>,
    pub(super) sets: SetTables,

    /// The parents of node `i` are `parents[starts[i]..starts[i + 1]]`, with its place in each.
    starts: Vec<usize>,
    parents: Vec<(u32, u32)>,
    /// The last climb that reached each node.
    reached: Vec<u64>,
    climbs: u64,
}

impl TargetIndex {
    pub(super) fn place(&mut self, store: &Store, id: NodeId) -> Result<Option<usize>> {
        if self.places.is_empty() {
            for (place, &node) in (0..).zip(&self.nodes) {
                store.budget.step()?;
                store.budget.insert(&mut self.places, node, place)?;
            }
        }
        Ok(self.places.get(&id).map(|&place| place as usize))
    }

    pub(super) fn link_parents(&mut self, store: &Store) -> Result<()> {
        if !self.starts.is_empty() {
            return Ok(());
        }
        self.place(store, NodeId::HOLE)?;
        let budget = &store.budget;
        self.reached = budget.filled(self.nodes.len(), 0)?;
        self.starts = budget.filled(self.nodes.len() + 1, 0)?;
        for child in self.nodes.iter().flat_map(|&id| store.children(id)) {
            budget.step()?;
            self.starts[self.places[child] as usize] += 1;
        }
        let mut edges = 0;
        for start in &mut self.starts {
            edges += *start;
            *start = edges;
        }
        self.parents = budget.filled(edges, (0, 0))?;
        for (parent, &id) in (0..).zip(&self.nodes) {
            for (argument, child) in (0..).zip(store.children(id)) {
                budget.step()?;
                let start = &mut self.starts[self.places[child] as usize];
                *start -= 1;
                self.parents[*start] = (parent, argument);
            }
        }
        Ok(())
    }

    pub(super) fn links_of(&self, place: usize) -> Range<usize> {
        self.starts[place]..self.starts[place + 1]
    }

    pub(super) fn parents_of(&self, place: usize) -> &[(u32, u32)] {
        &self.parents[self.links_of(place)]
    }

    /// The subterms where the `A` of a shape `F(A)` can match, judging by the rarest anchor.
    pub fn above_anchor(&mut self, store: &Store, shape: &Shape) -> Result<Vec<NodeId>> {
        let (budget, mut rarest) = (&store.budget, (usize::MAX, 0, 0));
        for &(row, value) in &shape.anchors {
            let Some(place) = self.place(store, value)? else {
                return Ok(Vec::new());
            };
            self.link_parents(store)?;
            rarest = rarest.min((self.parents_of(place).len(), row, place));
        }
        let (_, mut row, place) = rarest;
        let mut level = budget.filled(1, place)?;
        while row > 1 {
            let above = shape.rows[row].parent;
            level = match shape.rows[above].test {
                Test::Symbol(symbol) => {
                    let mut parents = Vec::new();
                    for &(parent, argument) in level.iter().flat_map(|&at| self.parents_of(at)) {
                        budget.step()?;
                        if argument as usize == shape.place(row)
                            && store[self.nodes[parent as usize]].symbol == symbol
                        {
                            budget.push(&mut parents, parent as usize)?;
                        }
                    }
                    parents
                }
                _ => self.with_ancestors(store, level)?,
            };
            row = above;
        }
        budget.collect(level.iter().map(|&place| self.nodes[place]))
    }

    fn with_ancestors(&mut self, store: &Store, mut found: Vec<usize>) -> Result<Vec<usize>> {
        self.climbs += 1;
        found.iter().for_each(|&at| self.reached[at] = self.climbs);
        let mut next = 0;
        while let Some(&place) = found.get(next) {
            next += 1;
            for &(parent, _) in &self.parents[self.starts[place]..self.starts[place + 1]] {
                store.budget.step()?;
                if std::mem::replace(&mut self.reached[parent as usize], self.climbs) != self.climbs
                {
                    store.budget.push(&mut found, parent as usize)?;
                }
            }
        }
        Ok(found)
    }

    fn bytes(&self) -> usize {
        let links = bytes_of(&self.starts) + bytes_of(&self.parents) + bytes_of(&self.reached);
        bytes_of(&self.nodes) + self.places.allocation_size() + links + self.sets.bytes()
    }
}
