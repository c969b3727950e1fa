//! Parent edges within a substitution's values, so that an occurs check can search upwards from the
//! variable. For a variable that no value holds, it then ends at once.
//!
//! The edges are listed lazily, in no more time than downward searches have taken so far. So they
//! at most double the cost of the checks, and cheap checks never get them.

use super::Entry;
use crate::base::{Map, Result, Set, bytes_of};
use crate::store::{Banked, Store};

/// Listing an edge takes about as long as this many steps of a search.
const STEPS_PER_EDGE: usize = 4;

#[derive(Clone, Copy, Debug)]
struct Edge {
    /// A node with variables.
    child: Banked,
    /// A rule that has the child, or a variable that is bound to it.
    parent: Banked,
    /// The previous edge to the same child.
    previous: Option<usize>,
}

/// Invariant: each edge comes from a binding or from the child of an earlier edge.
#[derive(Debug, Default)]
pub(crate) struct Mentions {
    edges: Vec<Edge>,
    latest: Map<Banked, usize>,
    /// Where the edges of each of the first bindings start.
    starts: Vec<usize>,
    /// The children of this many edges have their own edges listed.
    expanded: usize,
    /// The steps of downward searches, less those spent on listing.
    credit: usize,
}

impl Mentions {
    pub(super) fn bytes(&self) -> usize {
        bytes_of(&self.edges) + self.latest.allocation_size() + bytes_of(&self.starts)
    }

    /// Forgets all but the first `length` bindings. Their nodes may be gone, so it reads none.
    pub(super) fn truncate(&mut self, length: usize) {
        let Some(&start) = self.starts.get(length) else {
            return;
        };
        for edge in self.edges.drain(start..).rev() {
            match (edge.previous, self.latest.get_mut(&edge.child)) {
                (Some(previous), Some(latest)) => *latest = previous,
                _ => drop(self.latest.remove(&edge.child)),
            }
        }
        self.starts.truncate(length);
        self.expanded = start;
    }

    /// Notes the steps of a search that did without the edges.
    pub fn earn(&mut self, steps: usize) {
        self.credit = self.credit.saturating_add(steps);
    }

    /// Lists as much of `trail` as the credit allows, and says whether that is all.
    pub fn catch_up(&mut self, store: &Store, trail: &[Entry]) -> Result<bool> {
        self.truncate(trail.len());
        while self.expanded < self.edges.len() || self.starts.len() < trail.len() {
            if self.credit == 0 {
                return Ok(false);
            }
            if let Some(&edge) = self.edges.get(self.expanded) {
                if edge.previous.is_none() {
                    for child in store.children(edge.child.node) {
                        self.add(store, child.in_bank(edge.child.bank), edge.child)?;
                    }
                }
                self.expanded += 1;
            } else {
                let (entry, start) = (trail[self.starts.len()], self.edges.len());
                let variable = store.symbols[entry.symbol].leaf.in_bank(entry.bank);
                store.budget.reserve_kept(&mut self.starts, 1)?;
                self.add(store, entry.value, variable)?;
                self.starts.push(start);
            }
        }
        Ok(true)
    }

    fn add(&mut self, store: &Store, child: Banked, parent: Banked) -> Result<()> {
        let budget = &store.budget;
        budget.step()?;
        self.credit = self.credit.saturating_sub(STEPS_PER_EDGE);
        if !store[child.node].is_ground() {
            budget.reserve_kept(&mut self.edges, 1)?;
            let previous =
                budget.keep(|| budget.insert(&mut self.latest, child, self.edges.len()))?;
            self.edges.push(Edge {
                child,
                parent,
                previous,
            });
        }
        Ok(())
    }

    /// Whether a node with variables lies in a listed value.
    pub fn contains(&self, node: Banked) -> bool {
        self.latest.contains_key(&node)
    }

    /// The variables of `entries` and all that leads to them, unless that takes over `steps` steps.
    pub fn ancestors(
        &self,
        store: &Store,
        entries: &[Entry],
        steps: usize,
    ) -> Result<Option<Set<Banked>>> {
        let (budget, mut found, mut steps_left) = (&store.budget, Set::default(), steps);
        let variable = |entry: &Entry| store.symbols[entry.symbol].leaf.in_bank(entry.bank);
        let mut pending = budget.collect(entries.iter().map(variable))?;
        while let Some(node) = pending.pop() {
            budget.step()?;
            if !budget.add(&mut found, node)? {
                continue;
            }
            let mut next = self.latest.get(&node).copied();
            while let Some(index) = next {
                let Some(fewer) = steps_left.checked_sub(1) else {
                    return Ok(None);
                };
                budget.step()?;
                budget.push(&mut pending, self.edges[index].parent)?;
                (next, steps_left) = (self.edges[index].previous, fewer);
            }
        }
        Ok(Some(found))
    }
}
