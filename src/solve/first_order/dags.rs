//! Gear 2: union-find over nodes, in near-linear time and without a single length.
//!
//! A left node that is met for the second time is merged with its partner before their children
//! are compared. So no pair is met a third time, and a tree needs no merge at all. Cycles are left
//! for one check at the end.
//!
//! A merge only *assumes* that two nodes are equal: it is true once the bindings are acyclic and
//! the open pairs are solved without the help of merges. Merges go from left to right, so in a
//! match every value is a node of a target.

use super::Pair;
use crate::bank::{Banked, Kind, NodeMap, Store};
use crate::base::Result;
use crate::position;
use crate::substitution::Bindings;

/// A context of at most this many symbols is unfolded here and not left to gear 3.
const SMALL_CONTEXT: u32 = 64;

struct Merger<'a> {
    store: &'a mut Store,
    bindings: &'a mut Bindings,
    links: NodeMap<Banked>,
    is_met: NodeMap<bool>,
    /// Nodes that face each other, and the next of their children to compare.
    pending: Vec<(Pair, u32)>,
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
        store,
        bindings,
        links: NodeMap::default(),
        is_met: NodeMap::default(),
        pending: Vec::new(),
        open: Vec::new(),
    };
    for &first in pairs {
        let mut next = Some(first);
        while let Some(pair) = next {
            if !merger.merge(pair)? {
                return Ok(None);
            }
            next = merger.next_children();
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

    #[inline(always)]
    fn find(&mut self, at: Banked) -> Result<Banked> {
        let at = self.store.banked(at.node, at.bank);
        self.bindings.follow(self.store, &mut self.links, at)
    }

    /// False after a clash.
    #[inline]
    fn merge(&mut self, (mut a, mut b): Pair) -> Result<bool> {
        loop {
            self.store.budget.step()?;
            (a, b) = (self.find(a)?, self.find(b)?);
            if a == b {
                return Ok(true);
            }
            let store = &*self.store;
            let (left, right) = (&store[a.node], &store[b.node]);
            let first_child = match (left.kind, right.kind) {
                (Kind::Variable, _) if !a.is_rigid() => {
                    return self
                        .bindings
                        .bind(store, left.symbol, a.bank, b)
                        .map(|()| true);
                }
                (_, Kind::Variable) if !b.is_rigid() => {
                    return self
                        .bindings
                        .bind(store, right.symbol, b.bank, a)
                        .map(|()| true);
                }
                (Kind::Variable, _) | (_, Kind::Variable) => return Ok(false),
                (Kind::Application, Kind::Application) if left.symbol == right.symbol => Some(0),
                (Kind::Application, Kind::Application) => return Ok(false),
                // `C[A] = C[B]` reduces to `A = B`.
                (Kind::Plug, Kind::Plug)
                    if store.banked(left.outer(), a.bank)
                        == store.banked(right.outer(), b.bank) =>
                {
                    Some(1)
                }
                _ if self.unfold(a)? || self.unfold(b)? => continue,
                _ => None,
            };
            if self.is_met.get(a) {
                self.links.set(self.store, a, b)?;
            } else {
                self.is_met.set(self.store, a, true)?;
            }
            match first_child {
                Some(child) => self.store.budget.push(&mut self.pending, ((a, b), child))?,
                None => self.store.budget.push(&mut self.open, (a, b))?,
            }
            return Ok(true);
        }
    }

    /// Merges `C[A]` with the application that it is, if `C` is small.
    #[inline(never)]
    fn unfold(&mut self, at: Banked) -> Result<bool> {
        let node = &self.store[at.node];
        if node.kind != Kind::Plug {
            return Ok(false);
        }
        let context = &self.store[node.outer()];
        let is_small = context
            .known_size()
            .is_some_and(|size| size <= SMALL_CONTEXT);
        if context.has_context_variable() || !(is_small || context.kind == Kind::Layer) {
            return Ok(false);
        }
        let application = self.store.scoped(|store| {
            let (symbol, arguments) = position::unfold(store, at.node)?;
            store.application(symbol, &arguments)
        })?;
        // Its class never ends in `at`: only a plug that cannot unfold is merged into by an application.
        self.links
            .set(self.store, at, application.in_bank(at.bank))?;
        Ok(true)
    }
}
