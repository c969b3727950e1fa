//! The tables in which later layers remember what they computed about rules.
//!
//! They lie here because a rollback and a sweep reuse slots, and must clear them first. All are
//! filled on demand, so a client who never asks pays nothing, and any may be dropped between calls.

use super::{Lost, NodeId, SideTable, Store};
use crate::base::{Budget, Number, Result};
use crate::word::{Fingerprint, Program, Word};

/// The big numbers in the tables may take this much between calls, or an eighth of a memory limit.
const BIG_NUMBER_SHARE: usize = 32 << 20;

/// A number of symbols.
#[derive(Clone, Debug)]
pub(crate) enum Measure {
    Exact(Number),
    /// It has more binary digits than this.
    Beyond(usize),
}

/// How balanced a context is.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Balance {
    /// The most compositions on a way down to a layer.
    pub levels: u32,
    /// The binary logarithm of the hole depth.
    pub log_depth: f64,
}

/// The preorder words of the rules that comparisons have met, with what is proved about them.
#[derive(Debug)]
pub(crate) struct Spelled {
    pub program: Program,
    /// The words left and right of the hole.
    pub words: SideTable<[Word; 2]>,
}

#[derive(Debug, Default)]
pub(crate) struct Remembered {
    /// One table for each kind of extent.
    pub extents: [SideTable<Measure>; 4],
    pub heights: SideTable<Number>,
    /// Those of the preorder words left and right of the hole.
    pub fingerprints: SideTable<[Fingerprint; 2]>,
    pub shapes: SideTable<Balance>,
    /// A rule that is proved equal. Between collections it is the older one, so a rollback never
    /// leaves a link dangling.
    pub equals: SideTable<NodeId>,
    /// A balanced rule for an unbalanced one. See [`Remembered::rebalanced`].
    rebalanced: SideTable<NodeId>,
    pub spelled: Option<Spelled>,
    /// At least the bytes of the big numbers in `extents` and `heights`.
    pub big_bytes: usize,
    /// How often this call has found the share of big numbers used up.
    pub overflows: u32,
}

impl Remembered {
    /// The balanced rule may have been reclaimed, and its slot reused. Then its entry in `equals`
    /// has gone too, which is how we know.
    pub fn rebalanced(&self, unbalanced: NodeId) -> Option<NodeId> {
        let balanced = *self.rebalanced.get(unbalanced)?;
        (self.equals.get(balanced) == Some(&unbalanced)).then_some(balanced)
    }

    pub fn note_rebalanced(
        &mut self,
        budget: &Budget,
        unbalanced: NodeId,
        balanced: NodeId,
    ) -> Result<()> {
        self.equals.set(budget, balanced, unbalanced)?;
        self.rebalanced.set(budget, unbalanced, balanced)
    }

    pub(super) fn forget(&mut self, lost: &Lost<'_>) {
        self.extents.iter_mut().for_each(|table| table.forget(lost));
        self.heights.forget(lost);
        self.fingerprints.forget(lost);
        self.shapes.forget(lost);
        self.rebalanced.forget(lost);
        if let Lost::Unmarked(_) = lost {
            self.equals.retain(|_, &older| !lost.contains(older));
            // A program cannot shrink.
            self.spelled = None;
        }
        self.equals.forget(lost);
        if let Some(spelled) = &mut self.spelled {
            spelled.words.forget(lost);
        }
    }

    pub(super) fn bytes(&self) -> usize {
        let numbers =
            self.extents.iter().map(SideTable::bytes).sum::<usize>() + self.heights.bytes();
        let others = self.fingerprints.bytes()
            + self.shapes.bytes()
            + self.equals.bytes()
            + self.rebalanced.bytes();
        numbers + others + self.spelled.as_ref().map_or(0, Spelled::bytes)
    }

    #[cold]
    fn drop_numbers(&mut self, budget: &Budget) {
        self.extents
            .iter_mut()
            .for_each(|table| table.clear(budget));
        self.heights.clear(budget);
        (self.big_bytes, self.overflows) = (0, 0);
    }
}

impl Spelled {
    pub fn bytes(&self) -> usize {
        self.program.bytes() + self.words.bytes()
    }
}

impl Store {
    /// The bytes that remembered big numbers may take between calls.
    pub fn big_number_share(&self) -> usize {
        let limit = self.budget.memory_limit;
        limit.map_or(BIG_NUMBER_SHARE, |limit| BIG_NUMBER_SHARE.min(limit / 8))
    }

    /// Ends a call, which may have remembered more big numbers than their share.
    #[inline]
    pub fn settle_facts(&self) {
        let mut remembered = self.remembered.borrow_mut();
        if remembered.overflows > 0 {
            remembered.drop_numbers(&self.budget);
        }
    }

    pub fn drop_facts(&self) {
        self.budget.let_go(self.remembered.take().bytes());
    }
}
