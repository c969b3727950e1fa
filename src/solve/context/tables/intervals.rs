//! Places where no key is joined and no gap has a depth, by intervals.
//!
//! In an unfolded target the nodes below one are a range of numbers. A *region* is a part of the tree
//! that a gap can cross. So with nodes sorted by region and number, those that a gap reaches from its
//! start are an interval. A pass up the pattern keeps the matches whose intervals hold one, and a pass
//! down to the mark those that lie in an interval. For k matches that takes k log k.

use std::ops::Range;

use super::dag::Dag;
use super::index::Index;
use super::join::Tables;
use crate::base::{Budget, Number, Result};
use crate::solve::context::query::{StepTest, allows};

#[derive(Clone, Copy, Default)]
pub(super) struct Reach {
    /// The top of the node's region.
    region: u32,
    /// The least node below it.
    least: u32,
}

/// For each node of a tree, what a gap with these steps reaches.
pub(super) fn reaches(budget: &Budget, tree: &Dag, steps: &[StepTest]) -> Result<Vec<Reach>> {
    let mut all = budget.filled(tree.len(), Reach::default())?;
    all[tree.roots[0] as usize].region = tree.roots[0];
    for node in tree.nodes().rev() {
        budget.step()?;
        let own = all[node as usize];
        let arguments = tree.arguments(node);
        for (argument, &child) in arguments.iter().enumerate() {
            let is_crossed = allows(steps, tree.symbol(node), argument as u32);
            all[child as usize] = Reach {
                region: if is_crossed { own.region } else { child },
                least: arguments
                    .get(argument + 1)
                    .map_or(own.least, |next| next + 1),
            };
        }
    }
    Ok(all)
}

/// The matches of a piece that can be completed downwards: the rank of each one's node, and its number.
type Live = Vec<(u64, u32)>;

impl Tables {
    /// Whether [`Tables::visit_by_intervals`] takes the pattern.
    pub(super) fn fits_intervals(&self, index: &Index) -> bool {
        let mut pieces = self.plan.pieces.iter().zip(&self.tables);
        index.dag.roots.len() == 1
            && self.plan.goals.iter().all(|goal| goal.key.is_none())
            && pieces.all(|(piece, table)| piece.gap.is_none() || table.gap.depth.is_none())
    }

    /// Calls `visit` with each marked node that has a solution.
    pub(super) fn visit_by_intervals(
        &mut self,
        budget: &Budget,
        index: &mut Index,
        path: &[usize],
        visit: &mut impl FnMut(u32, &Number) -> Result<()>,
    ) -> Result<()> {
        for table in &mut self.tables {
            table.gap.chains = index.reaches_for(budget, &table.gap.steps)?;
        }
        let reach =
            |piece: usize, node: u32| index.reaches[self.tables[piece].gap.chains].1[node as usize];
        let rank = |region: u32, node: u32| u64::from(region) << 32 | u64::from(node);
        let within = |live: &Live, piece: usize, start: u32| -> Range<usize> {
            let Reach { region, least } = reach(piece, start);
            let first = live.partition_point(|own| own.0 < rank(region, least));
            let is_inside = |own: &(u64, u32)| own.0 <= rank(region, start);
            // Most intervals are short.
            let near = live[first..]
                .iter()
                .take(4)
                .take_while(|own| is_inside(own));
            match near.count() {
                4 => first..first + live[first..].partition_point(is_inside),
                length => first..first + length,
            }
        };

        let mut lives = budget.filled(self.tables.len(), Live::new())?;
        // For the pieces on the way to the mark, by match of the piece above.
        let mut intervals = budget.filled(self.tables.len(), Vec::new())?;
        for (piece, own) in self.plan.pieces.iter().enumerate().rev() {
            let (nodes, mut live) = (&self.tables[piece].matches.nodes, Live::new());
            budget.reserve(&mut live, nodes.len())?;
            budget.steps(nodes.len() * (1 + own.nested.len()))?;
            let next = own.nested.clone().find(|nested| path.contains(nested));
            if let Some(next) = next {
                intervals[next] = budget.filled(nodes.len(), 0..0)?;
            }
            for (&node, matched) in nodes.iter().zip(0..) {
                let mut is_live = true;
                for nested in own.nested.clone() {
                    let interval =
                        within(&lives[nested], nested, self.entry(piece, matched, nested));
                    is_live &= !interval.is_empty();
                    if Some(nested) == next {
                        intervals[nested][matched as usize] = interval;
                    }
                }
                if is_live {
                    live.push((rank(reach(piece, node).region, node), matched));
                }
            }
            live.sort_unstable();
            if own.parent.is_none() {
                let reached = within(&live, piece, self.tables[piece].start);
                if reached.is_empty() {
                    return Ok(());
                }
                live.truncate(reached.end);
                live.drain(..reached.start);
            }
            lives[piece] = live;
        }

        for pair in path.windows(2) {
            // By live match, the furthest end of an interval that starts at it.
            let mut ends = budget.filled(lives[pair[1]].len(), 0)?;
            for &(_, matched) in &lives[pair[0]] {
                let Range { start, end } = intervals[pair[1]][matched as usize];
                ends[start] = end.max(ends[start]);
            }
            let (mut at, mut end) = (0, 0);
            lives[pair[1]].retain(|_| {
                (end, at) = (end.max(ends[at]), at + 1);
                at <= end
            });
        }
        let marked = path[path.len() - 1];
        let marks = &self.tables[marked].matches.marks;
        (lives[marked].iter()).try_for_each(|own| visit(marks[own.1 as usize], &Number::ONE))
    }
}
