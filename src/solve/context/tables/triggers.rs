//! Finding the rows for one key of a piece that is no site, but lies above some.
//!
//! Each match waits at the smallest of its gaps that lead to a site, and is tried for the keys below
//! that gap. On a tree that is logarithmically many matches for each site, if the piece has two such
//! gaps. With one it is a *relay*, as `lock` is in `F(seq(open(X),G(seq(lock,H(seq(use(X),R))))))`,
//! and a list may have it above every key. So a count merges the relays that lie between two sites.

use super::climb::Counting;
use super::index::Index;
use super::join::Tables;
use crate::base::{Budget, Number, Result, bytes_of};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Trigger {
    /// Where the gap starts.
    place: u32,
    matched: u32,
}

/// The matches of the piece above that wait at one gap, sorted by place.
#[derive(Default)]
pub(super) struct Triggers {
    single: Vec<Trigger>,
    /// The relays that lie on one chain with their gap, and the sums of their sides so far.
    relays: Vec<Trigger>,
    sums: Vec<Number>,
    /// The places at which the site above the relay asks for the current key.
    asked: Vec<u32>,
    /// The current key's merged rows, each with the start and the end of its relays.
    pub merged: Vec<[usize; 3]>,
}

impl Triggers {
    pub fn has_relays(&self) -> bool {
        !self.relays.is_empty()
    }

    /// The match of each relay.
    pub fn relays(&self) -> impl ExactSizeIterator<Item = u32> {
        self.relays.iter().map(|relay| relay.matched)
    }

    pub fn bytes(&self) -> usize {
        let relays = bytes_of(&self.relays) + bytes_of(&self.sums) + bytes_of(&self.asked);
        bytes_of(&self.single) + bytes_of(&self.merged) + relays
    }
}

impl Tables {
    /// The site just above a relay, if both gaps of the relay are free and it has a fixed shape.
    fn site_above_relay(&self, piece: usize) -> Option<usize> {
        let (pieces, own) = (&self.plan.pieces, &self.plan.pieces[piece]);
        let below = crate::base::only(own.nested.clone().filter(|&at| self.is_keyed(at)))?;
        let is_free = self.tables[piece].gap.is_free() && self.tables[below].gap.is_free();
        (own.parent).filter(|&above| pieces[above].is_site && is_free && !own.has_search)
    }

    pub(super) fn set_triggers(
        &mut self,
        budget: &Budget,
        index: &Index,
        piece: usize,
    ) -> Result<()> {
        let (gaps, is_relay) = (
            self.plan.pieces[piece].nested.clone(),
            self.site_above_relay(piece).is_some(),
        );
        for matched in 0..self.tables[piece].matches.nodes.len() as u32 {
            budget.steps(gaps.len())?;
            let entry = |nested: usize| self.entry(piece, matched, nested);
            let keyed = gaps.clone().filter(|&nested| self.is_keyed(nested));
            let smallest = keyed.min_by_key(|&nested| index.dag.size(entry(nested)));
            let smallest = smallest.expect("a site lies below");
            let (node, gap) = (
                self.tables[piece].matches.nodes[matched as usize],
                &self.tables[smallest].gap,
            );
            let [place, own] = [entry(smallest), node].map(|node| gap.place(index, node));
            let is_along = is_relay && gap.top(index, place) == gap.top(index, own);
            let Triggers { single, relays, .. } = &mut self.tables[smallest].triggers;
            budget.push(
                if is_along { relays } else { single },
                Trigger { place, matched },
            )?;
        }
        for nested in gaps {
            let mut triggers = std::mem::take(&mut self.tables[nested].triggers);
            triggers.single.sort_unstable();
            triggers.relays.sort_unstable();
            budget.push(&mut triggers.sums, Number::ZERO)?;
            for (at, relay) in triggers.relays.iter().enumerate() {
                let sum = triggers.sums[at].plus(self.side(piece, relay.matched), budget)?;
                budget.push(&mut triggers.sums, sum)?;
            }
            self.tables[nested].triggers = triggers;
        }
        Ok(())
    }

    /// Adds the rows that the junctions below a piece trigger. Given their key, it merges relays.
    pub(super) fn take_triggered(
        &mut self,
        (counting, index): (Counting<'_>, &Index),
        piece: usize,
        key: Option<u32>,
    ) -> Result<()> {
        for nested in self.plan.pieces[piece].nested.clone() {
            if self.is_keyed(nested) {
                let mut triggers = std::mem::take(&mut self.tables[nested].triggers);
                let taken = self.take_at((counting, index), (piece, nested), &mut triggers, key);
                self.tables[nested].triggers = triggers;
                taken?;
            }
        }
        Ok(())
    }

    fn take_at(
        &mut self,
        (counting, index): (Counting<'_>, &Index),
        (piece, nested): (usize, usize),
        triggers: &mut Triggers,
        key: Option<u32>,
    ) -> Result<()> {
        let Triggers {
            single,
            relays,
            sums,
            asked,
            merged,
        } = triggers;
        merged.clear();
        let site = key
            .filter(|_| !relays.is_empty())
            .zip(self.plan.pieces[piece].parent);
        if let Some((key, site)) = site {
            let matches = self.with_key(site, key).expect("it is a site").iter();
            let place = |&matched| {
                self.tables[piece]
                    .gap
                    .place(index, self.entry(site, matched, piece))
            };
            asked.clear();
            counting.budget.extend(asked, matches.map(place))?;
            asked.sort_unstable();
        }
        for at in 0..self.tables[nested].climb.visible().len() {
            let junctions = &self.tables[nested].climb.visible()[at..];
            // The places that have the ways of this junction.
            let next = junctions.get(1).map_or(u32::MAX, |next| next.place);
            let ends = [junctions[0].place, next.min(junctions[0].top + 1)];
            let range =
                |all: &[Trigger]| ends.map(|end| all.partition_point(|own| own.place < end));
            let ([start, end], [mut first, last]) = (range(single), range(relays));
            let each = if site.is_some() {
                &[]
            } else {
                &relays[first..last]
            };
            for &Trigger { matched, .. } in single[start..end].iter().chain(each) {
                self.add_row(
                    (counting, index),
                    (piece, matched),
                    self.side(piece, matched),
                    true,
                )?;
            }
            while site.is_some() && first < last {
                let table = &self.tables[piece];
                let place = |own: &Trigger| {
                    table
                        .gap
                        .place(index, table.matches.nodes[own.matched as usize])
                };
                let lowest = place(&relays[first]);
                let next = asked.get(asked.partition_point(|&asked| asked < lowest));
                let is_below = |own: &Trigger| next.is_none_or(|&next| place(own) <= next);
                let end = first + relays[first..last].partition_point(is_below);
                let side = sums[end].minus(&sums[first], counting.budget)?;
                let row = table.rows.len();
                self.add_row(
                    (counting, index),
                    (piece, relays[first].matched),
                    side,
                    true,
                )?;
                if row < self.tables[piece].rows.len() {
                    counting.budget.push(merged, [row, first, end])?;
                }
                first = end;
            }
        }
        Ok(())
    }
}
