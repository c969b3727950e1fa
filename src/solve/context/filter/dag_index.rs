//! The distinct subterms of a plain target, with how often each occurs and what lies above it.
//!
//! Going up from a subterm that a guess has fixed finds the places where a pattern can match
//! without a look at the others, as an index does for a join.

use super::shape::{Shape, Test};
use crate::bank::{NodeId, Store};
use crate::base::{Map, Number, Result, bytes_of};
use crate::facts;
use crate::solve::context::descendants;

/// Indexes are forgotten when they hold more nodes than this, and many times the largest.
const KEPT_NODES: usize = 1 << 18;

#[derive(Default)]
pub(crate) struct DagIndexes {
    by_root: Map<NodeId, DagIndex>,
    nodes: usize,
    largest: usize,
}

impl DagIndexes {
    pub fn get(&mut self, store: &Store, root: NodeId) -> Result<&mut DagIndex> {
        if self.nodes > KEPT_NODES.max(4 * self.largest) {
            *self = Self::default();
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

    pub fn bytes(&self) -> usize {
        self.by_root.allocation_size() + self.by_root.values().map(DagIndex::bytes).sum::<usize>()
    }
}

/// All but `nodes` is filled on demand, and indexed as `nodes` is.
#[derive(Default)]
pub(crate) struct DagIndex {
    /// Parents before children.
    pub nodes: Vec<NodeId>,
    places: Map<NodeId, u32>,
    occurrences: Vec<Number>,

    /// The parents of node `i` are `parents[starts[i]..starts[i + 1]]`, with its place in each.
    starts: Vec<usize>,
    parents: Vec<(u32, u32)>,
    /// The last climb that reached each node.
    reached: Vec<u64>,
    climbs: u64,
}

impl DagIndex {
    fn place(&mut self, store: &Store, id: NodeId) -> Result<Option<usize>> {
        if self.places.is_empty() {
            for (place, &node) in (0..).zip(&self.nodes) {
                store.budget.step()?;
                store.budget.insert(&mut self.places, node, place)?;
            }
        }
        Ok(self.places.get(&id).map(|&place| place as usize))
    }

    /// The number of paths from the root to a plain term.
    pub fn occurrences(&mut self, store: &Store, subterm: NodeId) -> Result<Number> {
        let Some(place) = self.place(store, subterm)? else {
            return Ok(Number::ZERO);
        };
        if self.occurrences.is_empty() {
            let mut occurrences = store.budget.filled(self.nodes.len(), Number::ZERO)?;
            let note = |id, count: &Number| {
                occurrences[self.places[&id] as usize] = count.clone();
                Ok(())
            };
            facts::multiplicities(store, &[(self.nodes[0], Number::ONE)], |_| true, note)?;
            self.occurrences = occurrences;
        }
        Ok(self.occurrences[place].clone())
    }

    fn link_parents(&mut self, store: &Store) -> Result<()> {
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

    fn parents_of(&self, place: usize) -> &[(u32, u32)] {
        &self.parents[self.starts[place]..self.starts[place + 1]]
    }

    /// The subterms where the `A` of a shape `F(A)` can match, judging by its rarest anchor.
    pub fn above_anchor(&mut self, store: &Store, shape: &Shape) -> Result<Vec<NodeId>> {
        let (budget, mut rarest) = (&store.budget, (usize::MAX, 0, 0));
        for &(row, value) in &shape.anchors {
            let Some(place) = self.place(store, value)? else {
                return Ok(Vec::new());
            };
            if self.starts.is_empty() {
                self.link_parents(store)?;
            }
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
        let counts = bytes_of(&self.occurrences);
        bytes_of(&self.nodes) + self.places.allocation_size() + links + counts
    }
}
