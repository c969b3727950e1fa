//! Gear 1: Robinson's loop on fixed stacks, for the small terms that make up most calls.
//!
//! It gives up, with `None`, when its fuel or a stack runs out or it would have to look into a
//! context. Hash-consing does much of the work: the same node needs no visit, and different
//! ground plain nodes clash at once. The loops are written for few instructions, and each has a
//! function of its own so that its state stays in registers.

use std::array::from_fn;

use crate::bank::{Banked, Kind, Node, NodeId, Store};
use crate::compare;
use crate::substitution::Bindings;

/// The most steps that one equation takes, and the most in all its occurs checks.
pub(super) const STEPS: u64 = 2048;

const SLOTS: usize = 128;

/// Kept between calls, so that a call does not pay for clearing them.
#[derive(Debug, Default)]
pub(crate) struct Stacks {
    pairs: Slots<2>,
    terms: Slots<1>,
}

/// Room for `N` stacks of terms side by side. Siblings lie next to each other, as in their parent,
/// so that one move copies two.
#[derive(Debug)]
struct Slots<const N: usize> {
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
struct Pending<'a, const N: usize> {
    slots: &'a mut Slots<N>,
    top: usize,
}

impl<'a, const N: usize> Pending<'a, N> {
    #[inline(always)]
    fn new(slots: &'a mut Slots<N>) -> Self {
        Self { slots, top: 0 }
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<[Banked; N]> {
        self.top = self.top.wrapping_sub(1);
        let banks = self.slots.banks.get(self.top)?;
        Some(from_fn(|side| {
            self.slots.nodes[side][self.top].in_bank(banks[side])
        }))
    }

    /// Returns the first children of nodes with equally many, and pushes the others.
    #[inline(always)]
    fn descend(
        &mut self,
        store: &Store,
        at: [Banked; N],
        nodes: [&Node; N],
    ) -> Option<[Banked; N]> {
        let (top, banks) = (self.top, at.map(|at| at.bank));
        match usize::from(nodes[0].inline_count()) {
            0 => self.top = push_wide(store, self.slots, top, at[0], at[N - 1])?,
            _ if top > SLOTS - 2 => return None,
            count => {
                // Writing both and counting the real ones saves a branch that is hard to predict.
                for (stack, node) in self.slots.nodes.iter_mut().zip(nodes) {
                    stack[top..top + 2].copy_from_slice(&node.inline_children()[1..]);
                }
                self.slots.banks[top..top + 2].fill(banks);
                self.top += count - 1;
            }
        }
        Some(from_fn(|side| {
            nodes[side].inline_children()[0].in_bank(banks[side])
        }))
    }
}

/// [`Pending::descend`] for children in the pool. Returns the new top.
#[cold]
fn push_wide<const N: usize>(
    store: &Store,
    slots: &mut Slots<N>,
    top: usize,
    first: Banked,
    last: Banked,
) -> Option<usize> {
    let (sides, end) = ([first, last], top + store.children(first.node).len() - 1);
    let banks = from_fn(|side| sides[side].bank);
    slots.banks.get_mut(top..end)?.fill(banks);
    for (stack, at) in slots.nodes.iter_mut().zip(sides) {
        let children = store.children(at.node).iter().rev();
        for (slot, &child) in stack[top..end].iter_mut().zip(children) {
            *slot = child;
        }
    }
    Some(end)
}

#[inline(never)]
pub(super) fn unify_pair(
    store: &Store,
    bindings: &mut Bindings,
    stacks: &mut Stacks,
    &(mut a, mut b): &(Banked, Banked),
    mut fuel: usize,
) -> Option<bool> {
    let (nodes, mut pending, mut occurs_fuel) =
        (store.nodes(), Pending::new(&mut stacks.pairs), fuel);
    loop {
        let (left, right) = (nodes.get(a.node.index())?, nodes.get(b.node.index())?);
        if a.node != b.node || (!left.is_ground() && a.bank != b.bank) {
            fuel = fuel.checked_sub(1)?;
            if left.kind == Kind::Application && right.kind == Kind::Application {
                if left.symbol != right.symbol {
                    return Some(false);
                }
                if left.variables | right.variables == 0 {
                    return (left.is_plain() && right.is_plain()).then_some(false);
                }
                [a, b] = pending.descend(store, [a, b], [left, right])?;
                continue;
            } else if let Some(value) = bindings.value_of(left, a.bank) {
                a = value;
                continue;
            } else if let Some(value) = bindings.value_of(right, b.bank) {
                b = value;
                continue;
            } else {
                let (variable, unknown, value, node) = match (left.kind, right.kind) {
                    (Kind::Variable, _) => (a, left, b, right),
                    (_, Kind::Variable) => (b, right, a, left),
                    _ => return None,
                };
                let filter = bindings.filter() | unknown.variables;
                if node.variables & filter != 0
                    && node.kind != Kind::Variable
                    && occurs(
                        store,
                        bindings,
                        Pending::new(&mut stacks.terms),
                        (variable, filter),
                        value,
                        &mut occurs_fuel,
                    )?
                {
                    return Some(false);
                }
                bindings
                    .bind(store, unknown.symbol, variable.bank, value)
                    .ok()?;
            }
        }
        let Some(next) = pending.pop() else {
            return Some(true);
        };
        [a, b] = next;
    }
}

/// Whether `variable` occurs in `at`. It enters only the nodes that share a bit with `filter`.
#[inline(always)]
fn occurs(
    store: &Store,
    bindings: &Bindings,
    mut pending: Pending<'_, 1>,
    (variable, filter): (Banked, u16),
    mut at: Banked,
    fuel: &mut usize,
) -> Option<bool> {
    loop {
        let node = store.nodes().get(at.node.index())?;
        if node.variables & filter != 0 {
            *fuel = fuel.checked_sub(1)?;
            if node.kind != Kind::Variable {
                [at] = pending.descend(store, [at], [node])?;
                continue;
            } else if at == variable {
                return Some(true);
            } else if let Some(value) = bindings.get(node.symbol, at.bank) {
                at = value;
                continue;
            }
        }
        let Some([next]) = pending.pop() else {
            return Some(false);
        };
        at = next;
    }
}

#[inline(never)]
pub(super) fn match_pair(
    store: &Store,
    bindings: &mut Bindings,
    stacks: &mut Stacks,
    &(mut pattern, mut target): &(Banked, Banked),
    mut fuel: usize,
) -> Option<bool> {
    let (nodes, mut pending) = (store.nodes(), Pending::new(&mut stacks.pairs));
    loop {
        fuel = fuel.checked_sub(1)?;
        let (left, right) = (
            nodes.get(pattern.node.index())?,
            nodes.get(target.node.index())?,
        );
        if let Some(value) = bindings.value_of(left, pattern.bank) {
            let same_variables = value.bank == target.bank || right.is_ground();
            if !(same_variables && compare::obviously_equal(store, value.node, target.node)?) {
                return Some(false);
            }
        } else if left.kind == Kind::Variable {
            bindings
                .bind(store, left.symbol, pattern.bank, target)
                .ok()?;
        } else if left.capped_size > right.capped_size || right.kind == Kind::Variable {
            return Some(false);
        } else if left.is_ground() {
            if !compare::obviously_equal(store, pattern.node, target.node)? {
                return Some(false);
            }
        } else if left.kind != Kind::Application || right.kind != Kind::Application {
            return None;
        } else if left.symbol != right.symbol {
            return Some(false);
        } else {
            [pattern, target] = pending.descend(store, [pattern, target], [left, right])?;
            continue;
        }
        let Some(next) = pending.pop() else {
            return Some(true);
        };
        [pattern, target] = next;
    }
}
