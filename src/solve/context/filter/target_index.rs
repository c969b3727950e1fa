//! The rules of a target, with what lies above each.
//!
//! Going up from a subterm that a guess has fixed finds the places where a pattern can match
//! without a look at the others, as an index does for a join.

use std::ops::Range;

use super::context_sets::SetTables;
use super::shape::{Shape, Test};
use crate::bank::{NodeId, Postorder, Store};
use crate::base::{Map, Result, bytes_of};

use crate::position;
use crate::solve::context::descendants;

/// Indexes are forgotten when they hold more nodes than this, and many times the largest.
const KEPT_NODES: usize = 1 << 18;

#[derive(Default)]
pub(crate) struct TargetIndexes {
    by_root: Map<NodeId, TargetIndex>,
    nodes: usize,
    largest: usize,
    /// The plain targets of the problem, and one index for them all.
    pub roots: Vec<NodeId>,
    whole: TargetIndex,
}

impl TargetIndexes {
    pub fn get(&mut self, store: &Store, root: NodeId) -> Result<&mut TargetIndex> {
        if self.nodes > KEPT_NODES.max(4 * self.largest) {
            (self.by_root, self.nodes, self.largest) = (Map::default(), 0, 0);
        }
        store.budget.reserve_entry(&mut self.by_root)?;
        let index = self.by_root.entry(root).or_default();
        if index.nodes.is_empty() {
            index.nodes = descendants(store, root, |_| true)?;
            index.nodes.reverse();
            self.nodes += index.nodes.len();
            self.largest = self.largest.max(index.nodes.len());
        }
        Ok(index)
    }

    /// The contexts of `target` above the few subterms that a ground part near the root of a shape
    /// allows, if there is one way down to each. That takes no pass over the target.
    pub fn sole_contexts(
        &mut self,
        store: &mut Store,
        target: NodeId,
        shape: &Shape,
        few: u64,
    ) -> Result<Option<Vec<NodeId>>> {
        let index = &mut self.whole;
        if index.nodes.is_empty() {
            let mut order = Postorder::default();
            self.roots
                .iter()
                .try_for_each(|&root| order.extend(store, root, |_| true))?;
            index.nodes = order.nodes;
            index.nodes.reverse();
        }
        let anchors = shape.ground_anchors(store)?;
        let (Some(top), false) = (index.place(store, target)?, anchors.is_empty()) else {
            return Ok(None);
        };
        let (subterms, mut contexts) = (index.above_anchor(store, shape, &anchors)?, Vec::new());
        if subterms.len() as u64 > few {
            return Ok(None);
        }
        for subterm in subterms {
            let (mut place, mut links) = (index.places[&subterm] as usize, Vec::new());
            // Parents come first, so nothing before the target lies in it.
            while place > top && !index.parents_of(place).is_empty() {
                store.budget.step()?;
                let &[(parent, argument)] = index.parents_of(place) else {
                    return Ok(None);
                };
                place = parent as usize;
                store
                    .budget
                    .push(&mut links, (index.nodes[place], argument as usize))?;
            }
            if place == top {
                let mut layers = Vec::new();
                for &(term, argument) in links.iter().rev() {
                    let mut arguments = store.arguments_with(term, NodeId::HOLE)?;
                    arguments[argument] = NodeId::HOLE;
                    let layer = store.layer(store[term].symbol, &arguments)?;
                    store.budget.push(&mut layers, layer)?;
                }
                let context = position::join_all(store, &mut layers)?;
                store.budget.push(&mut contexts, context)?;
            }
        }
        Ok(Some(contexts))
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.roots)
            + self.whole.bytes()
            + self.by_root.allocation_size()
            + self.by_root.values().map(TargetIndex::bytes).sum::<usize>()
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
    pub fn above_anchor(
        &mut self,
        store: &Store,
        shape: &Shape,
        anchors: &[(usize, NodeId)],
    ) -> Result<Vec<NodeId>> {
        let (budget, mut rarest) = (&store.budget, (usize::MAX, 0, 0));
        for &(row, value) in anchors {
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
