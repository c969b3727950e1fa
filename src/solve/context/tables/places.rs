//! How many solutions have the marked term at each position.
//!
//! That is the ways to complete a match of the marked piece downwards, times those to complete it
//! upwards, summed over the keys. The first is its row's count, and the second is handed down to it
//! from the top. The marked target must be unfolded, so that a node is a position.

use super::index::Index;
use super::join::{Row, Tables};
use crate::base::{Budget, Number, Result};
use crate::solve::context::constraints::SignedSum;

impl Tables {
    /// Calls `visit` with marked nodes and counts that add up to their solutions.
    pub fn weigh_marks(
        &mut self,
        budget: &Budget,
        index: &mut Index,
        visit: &mut impl FnMut(u32, &Number) -> Result<()>,
    ) -> Result<()> {
        let Some(marked) = self.marked.filter(|_| self.is_solvable) else {
            return Ok(());
        };
        let (counting, goal) = (self.counting(budget), self.plan.pieces[marked].goal);
        let (fork, join) = (self.plan.goals[goal].fork, self.plan.goals[goal].join);
        let mut path = Vec::new();
        for piece in std::iter::successors(Some(marked), |&piece| self.plan.pieces[piece].parent) {
            budget.push(&mut path, piece)?;
        }
        path.reverse();
        if self.has_intervals {
            return self.visit_by_intervals(budget, index, &path, visit);
        }
        let others = self.count_but(budget, index, Some(join))?;
        // The pieces on the way to the mark whose rows depend on the key.
        let start = path
            .iter()
            .position(|&piece| piece == fork)
            .unwrap_or(path.len());
        let keyed = &path[start..][..path[start..].partition_point(|&piece| self.is_keyed(piece))];
        let rest = &path[start + keyed.len()..];
        let may_merge =
            rest.is_empty() || (keyed.last()).is_none_or(|&last| self.plan.pieces[last].is_site);
        // If the marked piece is a relay: the piece below it, and by relay the ways of the merged
        // rows that start there, less those that have ended.
        let mut below = self.plan.pieces[marked].nested.clone();
        let below = below.find(|&nested| self.tables[nested].triggers.has_relays());
        let relays = below.map_or(0, |below| self.tables[below].triggers.relays().len());
        let mut changes = budget.filled(relays + 1, SignedSum::default())?;
        // Summed over the keys: the counts of the fork's matches if the mark is not below it, and
        // else the weights of the first junctions on its way that need no key.
        let length = match rest.first() {
            Some(&piece) => self.tables[piece].climb.junctions.len(),
            None if keyed.is_empty() => self.tables[fork].matches.nodes.len(),
            None => 0,
        };
        let mut sums = budget.filled(length, Number::ZERO)?;
        for key in (0..self.key_counts[join]).take_while(|_| !others.is_zero()) {
            let factor = self.count_key_but((counting, index), (join, key), Some(goal))?;
            if factor.is_zero()
                || self
                    .evaluate((counting, index), (goal, key), may_merge)?
                    .is_zero()
            {
                continue;
            }
            let (factor, mark) = (counting.times(&factor, &others)?, budget.scratch_mark());
            let (table, mut weights) = (&self.tables[fork], Vec::new());
            budget.reserve(&mut weights, table.rows.len())?;
            for Row { matched, count, .. } in &table.rows {
                match keyed {
                    [] => counting.add(
                        &mut sums[*matched as usize],
                        &counting.times(count, &factor)?,
                    )?,
                    _ => weights.push(counting.times(&table.weights[*matched as usize], &factor)?),
                }
            }
            let mut weights = self.hand_along((counting, index), keyed, weights)?;
            match (keyed.last(), rest.first()) {
                (Some(&last), Some(&next)) => {
                    self.hand_down((counting, index), (last, next), &weights, &mut sums)?
                }
                (Some(_), None) => {
                    let merged = below.map(|below| &self.tables[below].triggers.merged);
                    for &[row, start, end] in merged.into_iter().flatten() {
                        let own = (marked, self.tables[marked].rows[row].matched);
                        let weight = std::mem::take(&mut weights[row]);
                        let ways =
                            self.product((counting, index), own, weight, |at| Some(at) == below)?;
                        changes[start].add(budget, &ways, false)?;
                        changes[end].add(budget, &ways, true)?;
                    }
                    self.visit_marks(budget, marked, &weights, visit)?
                }
                (None, _) => {}
            }
            budget.release_scratch(mark);
        }
        if let Some(below) = below.filter(|_| !keyed.is_empty()) {
            let mut ways = SignedSum::default();
            for (matched, change) in self.tables[below].triggers.relays().zip(&changes) {
                ways.add_all(budget, change)?;
                let count = counting.times(&ways.total(budget)?, &self.side(marked, matched))?;
                if !count.is_zero() {
                    visit(self.tables[marked].matches.marks[matched as usize], &count)?;
                }
            }
        }
        let (rest, weights) = match rest.first() {
            Some(&piece) => (rest, self.weights_of_rows(counting, piece, &mut sums)?),
            None if keyed.is_empty() => (&path[..], self.count_trunk(budget, index, goal, sums)?),
            None => return Ok(()),
        };
        let weights = self.hand_along((counting, index), rest, weights)?;
        self.visit_marks(budget, marked, &weights, visit)
    }

    /// Gives a goal's trunk its rows for all keys together, from the counts of the fork's matches.
    /// Returns the weights of the top's rows.
    fn count_trunk(
        &mut self,
        budget: &Budget,
        index: &mut Index,
        goal: usize,
        counts: Vec<Number>,
    ) -> Result<Vec<Number>> {
        let (counting, trunk) = (self.counting(budget), self.trunk(budget, goal)?);
        let rows = &mut self.tables[trunk[trunk.len() - 1]].rows;
        rows.clear();
        for (count, matched) in counts.into_iter().zip(0..).filter(|own| !own.0.is_zero()) {
            let side = Number::ONE;
            budget.push(
                rows,
                Row {
                    matched,
                    side,
                    count,
                },
            )?;
        }
        for pair in trunk.windows(2).rev() {
            self.climb(counting, index, pair[1])?;
            self.take_all(counting, index, pair[0], true)?;
        }
        self.weights_of_top(counting, index, trunk[0])
    }

    fn visit_marks(
        &self,
        budget: &Budget,
        marked: usize,
        weights: &[Number],
        visit: &mut impl FnMut(u32, &Number) -> Result<()>,
    ) -> Result<()> {
        let table = &self.tables[marked];
        for (row, weight) in table
            .rows
            .iter()
            .zip(weights)
            .filter(|own| !own.1.is_zero())
        {
            let count = self.counting(budget).times(weight, &row.count)?;
            visit(table.matches.marks[row.matched as usize], &count)?;
        }
        Ok(())
    }
}
