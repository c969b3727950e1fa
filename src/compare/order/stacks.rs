//! The fixed stacks of the loops for small terms. An order keeps them between calls, so that a call
//! does not pay for clearing them.

use super::Comparison::{self, Equal};
use crate::store::Banked;

/// A term that needs more goes to the algorithms on rules. Larger stacks only make an order larger.
pub(super) const SLOTS: usize = 128;
pub(super) const VARIABLES: usize = u64::BITS as usize;

#[derive(Debug)]
pub(super) struct Stacks {
    pub siblings: [Siblings; SLOTS],
    pub terms: [Banked; SLOTS],
    /// An open hash table of variables and their balances.
    pub variables: [(Banked, i32); VARIABLES],
    pub frames: [Frame; SLOTS],
}

impl Default for Stacks {
    fn default() -> Self {
        let frame = Frame {
            terms: Default::default(),
            next: 0,
            goal: Equal,
            if_equal: Equal,
        };
        Self {
            siblings: [Siblings::default(); SLOTS],
            terms: [Banked::default(); SLOTS],
            variables: [Default::default(); VARIABLES],
            frames: [frame; SLOTS],
        }
    }
}

/// For KBO: arguments in the same place of the two terms.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Siblings {
    pub terms: [Banked; 2],
    pub are_last: bool,
}

/// For LPO: a comparison that has arguments left to compare.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    pub terms: [Banked; 2],
    pub next: u32,
    /// The answer unless an argument changes it, which also says what to compare:
    /// - `Equal`: the arguments in pairs, as long as they are equal;
    /// - `Greater`: the left term with each argument of the right, as long as it is greater;
    /// - `Incomparable`: each argument of the left term with the right, until one reaches it.
    pub goal: Comparison,
    /// What the frame below is told if these terms are equal.
    pub if_equal: Comparison,
}
