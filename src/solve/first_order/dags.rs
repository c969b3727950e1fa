//! Gear 2: union-find over nodes, in near-linear time and without a single length.
//!
//! A left node that is met for the second time is merged with its partner before their children
//! are compared. So no pair is met a third time, and a tree needs no merge at all. Cycles are left
//! for one check at the end.
//!
//! A merge only *assumes* that two nodes are equal: it is true once the bindings are acyclic and
//! the open pairs are solved without the help of merges. Merges go from left to right, so in a
//! match every value is a node of a target.
//!
//! Where a side is a context, a [`Walk`] takes the pair apart.

use super::layers::{Outcome, Walk};
use super::{Pair, Tuning};
use crate::bank::{Banked, Kind, NodeId, NodeMap, Store};
use crate::base::Result;
use crate::substitution::Bindings;

struct Merger<'a> {
    store: &'a mut Store,
    bindings: &'a mut Bindings,
    links: NodeMap<Banked>,
    is_met: NodeMap<bool>,
    /// A small problem is over before noting its pairs could pay.
    unnoted_pairs: usize,
    /// Nodes that face each other, and the next of their children to compare.
    pending: Vec<(Pair, u32)>,
    walk: Walk,
    open: Vec<Pair>,
}

/// Binds what is forced, and returns the pairs that are left open, or `None` after a clash.
#[inline(never)]
pub(super) fn solve(
    store: &mut Store,
    bindings: &mut Bindings,
    pairs: &[Pair],
) -> Result<Option<Vec<Pair>>> {
    let mut merger = Merger {
        links: NodeMap::default(),
        is_met: NodeMap::default(),
        unnoted_pairs: store.thresholds::<Tuning>().unnoted_pairs,
        pending: Vec::new(),
        walk: Walk::new(store),
        open: Vec::new(),
        store,
        bindings,
    };
    for &first in pairs {
        let mut next = Some(first);
        while let Some(pair) = next {
            if !merger.merge(pair)? {
                return Ok(None);
            }
            next = (merger.next_children()).or_else(|| merger.walk.equations.pop());
        }
    }
    Ok(Some(merger.open))
}

impl Merger<'_> {
    #[inline]
    fn next_children(&mut self) -> Option<Pair> {
        let ((a, b), next) = self.pending.last_mut()?;
        let (left, right) = (self.store.children(a.node), self.store.children(b.node));
        let first = *next as usize;
        let pair = (left[first].in_bank(a.bank), right[first].in_bank(b.bank));
        // `f(A,A) = f(B,B)` is one equation.
        let repeats = |&index: &usize| (left[index], right[index]) == (left[first], right[first]);
        match (first + 1..left.len()).find(|index| !repeats(index)) {
            Some(index) => *next = index as u32,
            None => drop(self.pending.pop()),
        }
        Some(pair)
    }

    /// The node that stands for the class of `at`.
    #[inline(always)]
    fn find(&mut self, at: Banked) -> Result<Banked> {
        let at = self.bindings.resolve(self.store, at)?;
        let at = self.store.banked(at.node, at.bank);
        match self.links.get(at) {
            link if link.node == NodeId::HOLE => Ok(at),
            link => self.follow_links(at, link),
        }
    }

    /// Splits the path as it goes. No variable is ever linked, or linked to.
    #[inline(never)]
    fn follow_links(&mut self, mut at: Banked, mut link: Banked) -> Result<Banked> {
        loop {
            let further = self.links.get(link);
            if further.node == NodeId::HOLE {
                return Ok(link);
            }
            self.store.budget.step()?;
            self.links.set(self.store, at, further)?;
            (at, link) = (link, further);
        }
    }

    /// False after a clash.
    #[inline]
    fn merge(&mut self, (a, b): Pair) -> Result<bool> {
        self.store.budget.step()?;
        let (a, b) = (self.find(a)?, self.find(b)?);
        if a == b {
            return Ok(true);
        }
        let store = &*self.store;
        let (left, right) = (&store[a.node], &store[b.node]);
        let first_child = match (left.kind, right.kind) {
            (Kind::Variable, _) if !a.is_rigid() => {
                return (self.bindings.bind(store, left.symbol, a.bank, b)).map(|()| true);
            }
            (_, Kind::Variable) if !b.is_rigid() => {
                return (self.bindings.bind(store, right.symbol, b.bank, a)).map(|()| true);
            }
            (Kind::Variable, _) | (_, Kind::Variable) => return Ok(false),
            (Kind::Application, Kind::Application) if left.symbol == right.symbol => Some(0),
            (Kind::Application, Kind::Application) => return Ok(false),
            // `C[A] = C[B]` reduces to `A = B`.
            (Kind::Plug, Kind::Plug)
                if store.banked(left.outer(), a.bank) == store.banked(right.outer(), b.bank) =>
            {
                Some(1)
            }
            _ => None,
        };
        if self.unnoted_pairs > 0 {
            self.unnoted_pairs -= 1;
        } else if self.is_met.get(a) {
            self.links.set(store, a, b)?;
        } else {
            self.is_met.set(store, a, true)?;
        }
        match first_child {
            Some(child) => (store.budget.push(&mut self.pending, ((a, b), child))).map(|()| true),
            None => self.open_contexts((a, b)),
        }
    }

    #[inline(never)]
    fn open_contexts(&mut self, pair: Pair) -> Result<bool> {
        let outcome = self.walk.reduce(self.store, self.bindings, pair)?;
        if outcome == Outcome::Open {
            self.store.budget.push(&mut self.open, pair)?;
        }
        Ok(outcome != Outcome::Clash)
    }
}
