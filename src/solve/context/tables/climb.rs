//! All the ways up through a gap from the matches of the piece below it.
//!
//! Only *junctions* are kept: the nodes that have a match, or an argument beside their chain with
//! one below it. Any other node has just the ways of the next junction down its chain. So k matches
//! in a tree of n nodes cost about k log n, however far apart they lie.
//!
//! Invariant: an arc leads to an earlier junction, and those that [`Climb::find`] sees are sorted.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::index::Index;
use crate::base::{Budget, Number, Result, bytes_of};
use crate::solve::context::query::{StepTest, allows};

/// Arithmetic on counts. A listing asks only which are not 0, and then all others are 1.
#[derive(Clone, Copy)]
pub(super) struct Counting<'a> {
    pub budget: &'a Budget,
    pub is_exact: bool,
}

impl Counting<'_> {
    #[inline(always)]
    pub fn add(self, sum: &mut Number, term: &Number) -> Result<()> {
        match self.is_exact {
            true => sum.increase(term, self.budget),
            false if term.is_zero() => Ok(()),
            false => {
                *sum = Number::ONE;
                Ok(())
            }
        }
    }

    #[inline(always)]
    pub fn times(self, a: &Number, b: &Number) -> Result<Number> {
        match self.is_exact {
            true => a.times(b, self.budget),
            false => Ok((!a.is_zero() && !b.is_zero()).into()),
        }
    }
}

/// The hole paths that a gap allows.
#[derive(Default)]
pub(super) struct Gap {
    pub steps: Vec<StepTest>,
    /// With a depth there is nothing to skip, so each node is a chain and its own place.
    pub depth: Option<u32>,
    /// Without one, its chains in the index, or its reaches.
    pub chains: usize,
}

impl Gap {
    pub fn is_free(&self) -> bool {
        self.steps.is_empty() && self.depth.is_none()
    }

    #[inline]
    pub fn place(&self, index: &Index, node: u32) -> u32 {
        match self.depth {
            None => index.chains[self.chains].places[node as usize],
            Some(_) => node,
        }
    }

    #[inline]
    pub fn node(&self, index: &Index, place: u32) -> u32 {
        match self.depth {
            None => index.chains[self.chains].links[place as usize].node,
            Some(_) => place,
        }
    }

    #[inline]
    pub fn top(&self, index: &Index, place: u32) -> u32 {
        match self.depth {
            None => index.chains[self.chains].links[place as usize].top,
            Some(_) => place,
        }
    }
}

/// One way on from a junction.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Arc {
    /// The hole is here, around the match of this row.
    Hole(u32),
    /// Through an argument beside the chain, to a junction.
    Beside { argument: u32, junction: u32 },
    /// Down the chain, to the junction before.
    Along,
}

pub(super) struct Junction {
    pub place: u32,
    /// The last place of its chain.
    pub top: u32,
    pub arcs: Range<u32>,
    /// The ways down from it, each as often as its row counts.
    pub count: Number,
}

#[derive(Default)]
pub(super) struct Climb {
    pub junctions: Vec<Junction>,
    pub arcs: Vec<Arc>,
    /// The first junction at which the gap may start. Those before it lie too few steps up.
    visible: usize,
    /// The arcs that are yet to get their junctions, by place: a sorted list, and those found on
    /// the way.
    listed: Vec<(u32, Arc)>,
    arrived: BinaryHeap<Reverse<(u32, Arc)>>,
}

impl Climb {
    /// Climbs from some rows, each of which has a node and a count.
    pub fn build<'a>(
        &mut self,
        (index, gap): (&Index, &Gap),
        counting: Counting<'_>,
        rows: usize,
        row: impl Fn(usize) -> (u32, &'a Number),
    ) -> Result<()> {
        self.junctions.clear();
        self.arcs.clear();
        self.listed.clear();
        self.arrived.clear();
        let hole = |at: usize| (gap.place(index, row(at).0), Arc::Hole(at as u32));
        (counting.budget).extend(&mut self.listed, (0..rows).map(hole))?;
        for level in 0..=gap.depth.unwrap_or(0) {
            for last in (self.visible..self.junctions.len()).take_while(|_| level > 0) {
                for arc in self.arcs_into_chain(index, gap, last) {
                    counting.budget.push(&mut self.listed, arc)?;
                }
            }
            self.visible = self.junctions.len();
            self.listed.sort_unstable_by_key(|&arc| Reverse(arc));
            while let Some(place) = self.next_place() {
                self.add_junction((place, gap.top(index, place)), counting, |at| row(at).1)?;
                let last = self.junctions.len() - 1;
                let stays = self
                    .next_place()
                    .is_some_and(|next| next <= self.junctions[last].top);
                if !stays && gap.depth.is_none() {
                    for arc in self.arcs_into_chain(index, gap, last) {
                        counting.budget.push_heap(&mut self.arrived, Reverse(arc))?;
                    }
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn next_place(&self) -> Option<u32> {
        let listed = self.listed.last().map(|arc| arc.0);
        let arrived = self.arrived.peek().map(|arc| arc.0.0);
        listed.into_iter().chain(arrived).min()
    }

    /// The arcs from the parents of a chain, whose last junction is given, each with its place.
    #[inline]
    fn arcs_into_chain<'a>(
        &self,
        index: &'a Index,
        gap: &'a Gap,
        last: usize,
    ) -> impl Iterator<Item = (u32, Arc)> + use<'a> {
        let (dag, junction) = (&index.dag, last as u32);
        let parents = dag
            .parents(gap.node(index, self.junctions[last].top))
            .iter();
        let allowed = parents.filter(|edge| allows(&gap.steps, dag.symbol(edge.0), edge.1));
        allowed.map(move |&(parent, argument)| {
            (gap.place(index, parent), Arc::Beside { argument, junction })
        })
    }

    #[inline]
    fn add_junction<'a>(
        &mut self,
        (place, top): (u32, u32),
        counting: Counting<'_>,
        count_of_row: impl Fn(usize) -> &'a Number,
    ) -> Result<()> {
        let (budget, start, mut count) = (counting.budget, self.arcs.len(), Number::ZERO);
        while let Some((_, arc)) = self.listed.pop_if(|arc| arc.0 == place) {
            budget.push(&mut self.arcs, arc)?;
        }
        while let Some(&Reverse((_, arc))) = self.arrived.peek().filter(|arc| arc.0.0 == place) {
            budget.push(&mut self.arcs, arc)?;
            self.arrived.pop();
        }
        if (self.junctions[self.visible..].last()).is_some_and(|before| before.top == top) {
            budget.push(&mut self.arcs, Arc::Along)?;
        }
        for arc in &self.arcs[start..] {
            let ways = match *arc {
                Arc::Hole(row) => count_of_row(row as usize),
                Arc::Beside { junction, .. } => &self.junctions[junction as usize].count,
                Arc::Along => &self.junctions[self.junctions.len() - 1].count,
            };
            counting.add(&mut count, ways)?;
        }
        budget.steps(2 * (self.arcs.len() - start))?;
        crate::base::limits::check(
            "the number of arguments held",
            self.arcs.len(),
            u32::MAX as usize,
        )?;
        let junction = Junction {
            place,
            top,
            arcs: start as u32..self.arcs.len() as u32,
            count,
        };
        budget.push(&mut self.junctions, junction)
    }

    /// The junctions at which the gap may start.
    pub fn visible(&self) -> &[Junction] {
        &self.junctions[self.visible..]
    }

    /// The junction that has the ways down from a place, if there are any.
    #[inline]
    pub fn find(&self, place: u32) -> Option<usize> {
        let below = self
            .visible()
            .partition_point(|junction| junction.place <= place);
        let last = self.visible + below.checked_sub(1)?;
        (self.junctions[last].top >= place).then_some(last)
    }

    /// Hands each junction's weight down its arcs. `junctions` has all that get one, last first, and
    /// `hole` gets each row that they reach.
    pub fn spread(
        &self,
        counting: Counting<'_>,
        junctions: impl Iterator<Item = usize>,
        weights: &mut [Number],
        mut hole: impl FnMut(usize, &Number) -> Result<()>,
    ) -> Result<()> {
        for at in junctions {
            let weight = std::mem::take(&mut weights[at]);
            for arc in self.arcs_of(at) {
                counting.budget.step()?;
                match arc.leads_to(at) {
                    Ok(below) => counting.add(&mut weights[below], &weight)?,
                    Err(row) => hole(row, &weight)?,
                }
            }
        }
        Ok(())
    }

    pub fn arcs_of(&self, junction: usize) -> &[Arc] {
        let arcs = &self.junctions[junction].arcs;
        &self.arcs[arcs.start as usize..arcs.end as usize]
    }

    pub fn bytes(&self) -> usize {
        let due = bytes_of(&self.listed) + self.arrived.capacity() * size_of::<(u32, Arc)>();
        bytes_of(&self.junctions) + bytes_of(&self.arcs) + due
    }
}

impl Arc {
    /// The junction that an arc of junction `from` leads to, or else its row.
    #[inline]
    pub fn leads_to(self, from: usize) -> Result<usize, usize> {
        match self {
            Self::Hole(row) => Err(row as usize),
            Self::Beside { junction, .. } => Ok(junction as usize),
            Self::Along => Ok(from - 1),
        }
    }
}
