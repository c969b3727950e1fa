//! Listing under `X != Y`, where `X` gets its value in one piece and `Y` in a later one.
//!
//! The later piece's digit skips all ways that end in a row with the value of `X`. For that each
//! junction knows the one value that all its arcs off the chain lead to, if there is one, and the
//! next junction down the chain with another.

use super::climb::{Arc, Climb};
use crate::base::{Budget, Result, bytes_of};

#[derive(Clone, Copy)]
struct Run {
    value: Option<u32>,
    next: Option<u32>,
}

/// One disequation, for the piece that gets its value last.
pub(super) struct Avoidance {
    /// The earlier piece, and the columns of the two values.
    pub earlier: usize,
    pub columns: [usize; 2],
    /// The value to avoid.
    pub value: u32,
    /// By junction.
    runs: Vec<Run>,
}

impl Avoidance {
    pub fn new(earlier: usize, columns: [usize; 2]) -> Self {
        let (value, runs) = (0, Vec::new());
        Self {
            earlier,
            columns,
            value,
            runs,
        }
    }

    /// Looks at a new climb, given the value of each of its rows.
    pub fn survey(
        &mut self,
        budget: &Budget,
        climb: &Climb,
        value_of: impl Fn(usize) -> u32,
    ) -> Result<()> {
        self.runs.clear();
        for at in 0..climb.junctions.len() {
            let arcs = climb.arcs_of(at);
            budget.steps(arcs.len())?;
            let off_chain = arcs.iter().filter(|&&arc| arc != Arc::Along);
            let mut values = off_chain.map(|arc| match arc.leads_to(at) {
                Ok(below) => self.runs[below]
                    .value
                    .filter(|_| self.runs[below].next.is_none()),
                Err(row) => Some(value_of(row)),
            });
            let first = values.next().flatten();
            let value = first.filter(|_| values.all(|value| value == first));
            let next = match self.runs.last().filter(|_| arcs.contains(&Arc::Along)) {
                Some(below) if below.value == value => below.next,
                below => below.map(|_| at as u32 - 1),
            };
            budget.push(&mut self.runs, Run { value, next })?;
        }
        Ok(())
    }

    /// The first junction from this one down its chain that has a way to another value.
    #[inline]
    pub fn skip(&self, junction: usize) -> Option<usize> {
        match self.runs[junction] {
            Run { value, next } if value == Some(self.value) => next.map(|next| next as usize),
            _ => Some(junction),
        }
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.runs)
    }
}
