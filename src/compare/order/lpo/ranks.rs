//! Ranks of layers: which of two leads, as far as their heads and left arguments tell.
//!
//! The layers of the right term must be totally ordered; they are sorted and get odd ranks. Those
//! of the left term need not be: each is ranked just above the greatest right layer that it
//! reaches, so "incomparable" counts as "lower". As a rule, n layers take O(n log n) comparisons.

use std::ops::Range;

use super::memo::{Memo, Pair, Reach};
use crate::base::{Map, Result};
use crate::compare::order::Order;
use crate::store::{NodeId, Side, Store};

pub(super) enum Ranking {
    /// It must be repeated once the memo's wanted pairs are known.
    Waits,
    /// These two layers of the right term are incomparable.
    Incomparable(Pair),
    Ranks(Map<NodeId, u32>),
}

pub(super) struct Ranker<'a> {
    pub order: &'a Order,
    pub memo: &'a mut Memo,
}

impl Ranker<'_> {
    /// Compares two layers or applications by their heads, and then by the arguments that both
    /// have left of any hole. `None` if the memo does not know those yet.
    pub fn fronts(&mut self, store: &Store, rules: Pair) -> Result<Option<Reach>> {
        let [f, g] = rules.map(|rule| store[rule].symbol);
        store.budget.step()?;
        if f != g {
            return Ok(Some(match self.order.is_above(store, f, g) {
                true => Reach::Greater,
                false => Reach::Neither,
            }));
        }
        let [ours, theirs] = rules.map(|rule| store.arguments_in(rule, Side::Left));
        for (&left, &right) in ours.iter().zip(theirs) {
            match self.memo.ask(store, [left, right])? {
                Some(Reach::Equal) => {}
                unequal => return Ok(unequal),
            }
        }
        Ok(Some(Reach::Equal))
    }

    /// [`Ranker::fronts`] for layers, with a hole above any argument in its place.
    pub fn layers(&mut self, store: &Store, layers: Pair) -> Result<Option<Reach>> {
        let [ours, theirs] = layers.map(|layer| store.hole_position(layer));
        Ok(match self.fronts(store, layers)? {
            Some(Reach::Equal) if ours < theirs => Some(Reach::Greater),
            Some(Reach::Equal) if ours > theirs => Some(Reach::Neither),
            reach => reach,
        })
    }

    /// Ranks the layers of the left term, and those of the right, which it sorts.
    pub fn rank(
        &mut self,
        store: &Store,
        ours: &[NodeId],
        chain: &mut [NodeId],
    ) -> Result<Ranking> {
        let mut ranks = match self.sort(store, chain)? {
            Ranking::Ranks(ranks) => ranks,
            other => return Ok(other),
        };
        for &layer in ours {
            if !ranks.contains_key(&layer)
                && let Some(rank) = self.place(store, layer, chain, &ranks)?
            {
                store.budget.insert(&mut ranks, layer, rank)?;
            }
        }
        Ok(self.unless_waiting(ranks))
    }

    /// The rank of a layer that is not in the chain: an even one, unless it ties.
    fn place(
        &mut self,
        store: &Store,
        layer: NodeId,
        chain: &[NodeId],
        ranks: &Map<NodeId, u32>,
    ) -> Result<Option<u32>> {
        let (mut low, mut high) = (0, chain.len());
        while low < high {
            let middle = low.midpoint(high);
            match self.layers(store, [layer, chain[middle]])? {
                None => return Ok(None),
                Some(Reach::Equal) => return Ok(Some(ranks[&chain[middle]])),
                Some(Reach::Greater) => low = middle + 1,
                Some(Reach::Neither) => high = middle,
            }
        }
        Ok(Some(2 * low as u32))
    }

    /// Gives odd ranks by quicksort, which asks for all comparisons with the pivots at once.
    fn sort(&mut self, store: &Store, layers: &mut [NodeId]) -> Result<Ranking> {
        let (budget, mut ranks) = (&store.budget, Map::default());
        let mut unsorted: Vec<Range<usize>> = Vec::new();
        budget.push(&mut unsorted, 0..layers.len())?;
        while let Some(range) = unsorted.pop() {
            let pivot = layers[range.start.midpoint(range.end)];
            let wanted = self.memo.wanted.len();
            let (mut lower, mut next, mut higher) = (range.start, range.start, range.end);
            while next < higher {
                let layer = layers[next];
                match self.layers(store, [layer, pivot])? {
                    Some(Reach::Equal) | None => next += 1,
                    Some(Reach::Greater) => {
                        higher -= 1;
                        layers.swap(next, higher);
                    }
                    Some(Reach::Neither) => {
                        if self.layers(store, [pivot, layer])? == Some(Reach::Neither) {
                            self.memo.wanted.clear();
                            return Ok(Ranking::Incomparable([layer, pivot]));
                        }
                        layers.swap(lower, next);
                        (lower, next) = (lower + 1, next + 1);
                    }
                }
            }
            if self.memo.wanted.len() > wanted {
                continue;
            }
            for &layer in &layers[lower..higher] {
                budget.insert(&mut ranks, layer, 2 * lower as u32 + 1)?;
            }
            budget.reserve(&mut unsorted, 2)?;
            let parts = [range.start..lower, higher..range.end];
            unsorted.extend(parts.into_iter().filter(|part| !part.is_empty()));
        }
        Ok(self.unless_waiting(ranks))
    }

    fn unless_waiting(&self, ranks: Map<NodeId, u32>) -> Ranking {
        match self.memo.wanted.is_empty() {
            true => Ranking::Ranks(ranks),
            false => Ranking::Waits,
        }
    }
}
