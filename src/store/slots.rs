//! Which slots of the arena are vacant.
//!
//! Vacant slots are kept as ranges and taken in ascending order. So a rollback restores just a
//! [`Frontier`], and a pass over the slots in use skips any gap in one step.

use std::ops::Range;

use super::NodeId;
use crate::base::bytes_of;

/// How far the vacant slots have been taken.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Frontier {
    /// The range that is being taken, if any is left.
    range: u32,
    /// No slot below this one is vacant.
    pub next: u32,
    /// How many are vacant.
    pub left: u32,
}

#[derive(Debug, Default)]
pub(super) struct Vacancies {
    /// What the last collection freed: ascending, and none empty.
    ranges: Vec<Range<u32>>,
    pub frontier: Frontier,
}

impl Vacancies {
    pub fn new(ranges: Vec<Range<u32>>) -> Self {
        let frontier = Frontier {
            range: 0,
            next: ranges.first().map_or(0, |first| first.start),
            left: ranges.iter().map(|range| range.end - range.start).sum(),
        };
        Self { ranges, frontier }
    }

    #[inline]
    pub fn take(&mut self) -> Option<NodeId> {
        let Frontier { range, next, left } = &mut self.frontier;
        let (end, slot) = (self.ranges.get(*range as usize)?.end, *next);
        (*next, *left) = (slot + 1, *left - 1);
        if *next == end {
            *range += 1;
            let following = self.ranges.get(*range as usize);
            *next = following.map_or(end, |range| range.start);
        }
        Some(NodeId(slot))
    }

    pub fn taken_since(&self, earlier: Frontier) -> impl Iterator<Item = NodeId> {
        let ranges = self.ranges[earlier.range as usize..].iter();
        let slots = ranges.flat_map(move |range| range.start.max(earlier.next)..range.end);
        slots
            .take((earlier.left - self.frontier.left) as usize)
            .map(NodeId)
    }

    /// The slots that are in use, of `count` in all.
    pub fn in_use(&self, count: usize) -> impl Iterator<Item = Range<u32>> + Clone {
        let vacant = &self.ranges[self.frontier.range as usize..];
        let next = self.frontier.next;
        let starts = [0].into_iter().chain(vacant.iter().map(|range| range.end));
        let ends = vacant.iter().map(move |range| range.start.max(next));
        starts
            .zip(ends.chain([count as u32]))
            .map(|(start, end)| start..end)
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.ranges)
    }
}
