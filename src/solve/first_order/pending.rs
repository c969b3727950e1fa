//! The pairs that wait to be solved, on the fixed stacks of tier 1.

use std::array::from_fn;

use crate::store::{Banked, Node, NodeId, Store};

pub(crate) type Pair = (Banked, Banked);

/// A problem that needs more goes to tier 2.
const SLOTS: usize = 128;

/// A [`Banked`] in one register, of which the loops have too few.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Packed(u64);

impl Packed {
    #[inline(always)]
    pub fn new(at: Banked) -> Self {
        Self(u64::from(at.node.0) | u64::from(at.bank) << 32)
    }

    #[inline(always)]
    pub fn node(self) -> NodeId {
        NodeId(self.0 as u32)
    }

    #[inline(always)]
    pub fn bank(self) -> u32 {
        (self.0 >> 32) as u32
    }

    #[inline(always)]
    pub fn get(self) -> Banked {
        self.node().in_bank(self.bank())
    }
}

/// Kept between calls, so that a call does not pay for clearing them.
#[derive(Debug)]
pub(crate) struct Stacks {
    pub(super) pairs: Slots<2>,
    pub(super) terms: Slots<1>,
    /// Patterns and their targets. A match has the same two banks throughout.
    pub(super) matches: [[NodeId; 2]; SLOTS],
}

impl Default for Stacks {
    fn default() -> Self {
        Self {
            pairs: Default::default(),
            terms: Default::default(),
            matches: [[NodeId::HOLE; 2]; SLOTS],
        }
    }
}

/// Room for `N` stacks of terms side by side. Siblings lie next to each other, as in their parent,
/// so that one move copies two.
#[derive(Debug)]
pub(super) struct Slots<const N: usize> {
    nodes: [[NodeId; SLOTS]; N],
    banks: [[u32; N]; SLOTS],
}

impl<const N: usize> Default for Slots<N> {
    fn default() -> Self {
        Self {
            nodes: [[NodeId::HOLE; SLOTS]; N],
            banks: [[0; N]; SLOTS],
        }
    }
}

/// What is still to be visited.
pub(super) struct Pending<'a, const N: usize> {
    slots: &'a mut Slots<N>,
    top: usize,
}

impl<'a, const N: usize> Pending<'a, N> {
    #[inline(always)]
    pub fn new(slots: &'a mut Slots<N>) -> Self {
        Self { slots, top: 0 }
    }

    /// The next nodes, and the banks that they were pushed with.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<([NodeId; N], [u32; N])> {
        self.top = self.top.wrapping_sub(1);
        let banks = *self.slots.banks.get(self.top)?;
        Some((from_fn(|side| self.slots.nodes[side][self.top]), banks))
    }

    /// Returns the first children of nodes with equally many, and pushes the others, with their
    /// banks. Each child takes one of `fuel`.
    #[inline(always)]
    pub fn descend(
        &mut self,
        store: &Store,
        nodes: [&Node; N],
        banks: [u32; N],
        fuel: &mut usize,
    ) -> Option<[NodeId; N]> {
        let (top, count) = (self.top, usize::from(nodes[0].inline_count()));
        if count == 0 {
            self.top = self.slots.push_wide(store, top, nodes[0], nodes[N - 1])?;
            *fuel = fuel.checked_sub(self.top + 1 - top)?;
            self.slots.banks.get_mut(top..self.top)?.fill(banks);
        } else if top <= SLOTS - 2 {
            *fuel = fuel.checked_sub(count)?;
            // Writing both and counting the real ones saves a branch that is hard to predict.
            for (stack, node) in self.slots.nodes.iter_mut().zip(nodes) {
                stack[top..top + 2].copy_from_slice(&node.inline_children()[1..]);
            }
            self.slots.banks[top..top + 2].fill(banks);
            self.top += count - 1;
        } else {
            return None;
        }
        Some(nodes.map(|node| node.inline_children()[0]))
    }
}

impl<const N: usize> Slots<N> {
    /// Pushes all but the first of the children in the pool. Returns the new top.
    #[cold]
    #[inline(never)]
    fn push_wide(&mut self, store: &Store, top: usize, first: &Node, last: &Node) -> Option<usize> {
        let end = top + store.children_of(first).len() - 1;
        for (stack, node) in self.nodes.iter_mut().zip([first, last]) {
            let children = store.children_of(node).iter().rev();
            for (slot, &child) in stack.get_mut(top..end)?.iter_mut().zip(children) {
                *slot = child;
            }
        }
        Some(end)
    }
}
