//! Gear 1: Robinson's loop on fixed stacks, for the small terms that make up most calls.
//!
//! It gives up, with `None`, when its fuel or a stack runs out or it would have to look into a
//! context. Hash-consing does much of the work: the same node needs no visit, and different
//! ground plain nodes clash at once. The loops are written for few instructions, and each has a
//! function of its own so that its state stays in registers.

use std::array::from_fn;

use crate::grammar::{Banked, Bindings, Kind, Node, NodeId, Store};

/// The most pairs that one equation visits, and the most nodes in all its occurs checks.
pub(super) const STEPS: u64 = 2048;

const SLOTS: usize = 128;

/// A node and its bank in one register.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Packed(u64);

impl Packed {
    #[inline(always)]
    fn id(self) -> NodeId {
        NodeId(self.0 as u32)
    }

    #[inline(always)]
    fn bank(self) -> u32 {
        (self.0 >> 32) as u32
    }

    /// Another node in the same bank.
    #[inline(always)]
    fn with(self, node: NodeId) -> Self {
        Self(self.0 >> 32 << 32 | u64::from(node.0))
    }

    #[inline(always)]
    fn unpack(self) -> Banked {
        self.id().in_bank(self.bank())
    }
}

impl From<Banked> for Packed {
    #[inline(always)]
    fn from(at: Banked) -> Self {
        Self(u64::from(at.bank) << 32 | u64::from(at.node.0))
    }
}

/// Kept between calls, so that a call does not pay for clearing them.
#[derive(Debug)]
pub(crate) struct Stacks {
    pairs: [[Packed; 2]; SLOTS],
    terms: [[Packed; 1]; SLOTS],
}

impl Default for Stacks {
    fn default() -> Self {
        Self {
            pairs: [Default::default(); SLOTS],
            terms: [Default::default(); SLOTS],
        }
    }
}

/// What is still to be visited, `N` terms side by side.
struct Pending<'a, const N: usize> {
    slots: &'a mut [[Packed; N]; SLOTS],
    top: usize,
}

impl<'a, const N: usize> Pending<'a, N> {
    #[inline(always)]
    fn new(slots: &'a mut [[Packed; N]; SLOTS]) -> Self {
        Self { slots, top: 0 }
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<[Packed; N]> {
        self.top = self.top.wrapping_sub(1);
        self.slots.get(self.top).copied()
    }

    /// Returns the first children of nodes with equally many, and pushes the others.
    #[inline(always)]
    fn descend(
        &mut self,
        store: &Store,
        at: [Packed; N],
        nodes: [&Node; N],
    ) -> Option<[Packed; N]> {
        let child =
            |index: usize| from_fn(|side| at[side].with(nodes[side].inline_children()[index]));
        match usize::from(nodes[0].inline_count()) {
            0 => self.top = push_wide(store, self.slots, self.top, at[0], at[N - 1])?,
            count => {
                // Writing both and counting the real ones saves a branch that is hard to predict.
                let room = self.slots.get_mut(self.top..)?.first_chunk_mut::<2>()?;
                room[0] = child(2);
                room[usize::from(count == 3)] = child(1);
                self.top += count - 1;
            }
        }
        Some(child(0))
    }
}

/// [`Pending::descend`] for children in the pool. Returns the new top.
#[cold]
fn push_wide<const N: usize>(
    store: &Store,
    slots: &mut [[Packed; N]],
    top: usize,
    first: Packed,
    last: Packed,
) -> Option<usize> {
    let sides = [first, last].map(|at| (at, store.children(at.id())));
    let count = sides[0].1.len();
    let end = top + count - 1;
    for (slot, index) in slots.get_mut(top..end)?.iter_mut().zip((1..count).rev()) {
        *slot = from_fn(|side| sides[side].0.with(sides[side].1[index]));
    }
    Some(end)
}

#[inline(never)]
pub(super) fn unify_pair(
    store: &Store,
    bindings: &mut Bindings,
    stacks: &mut Stacks,
    mut a: Packed,
    mut b: Packed,
    mut fuel: usize,
) -> Option<bool> {
    let (nodes, mut pending, mut occurs_fuel) =
        (store.nodes(), Pending::new(&mut stacks.pairs), fuel);
    loop {
        if a != b {
            fuel = fuel.checked_sub(1)?;
            let (left, right) = (nodes.get(a.id().index())?, nodes.get(b.id().index())?);
            if left.kind == Kind::Application && right.kind == Kind::Application {
                if left.symbol != right.symbol {
                    return Some(false);
                }
                if left.variables | right.variables != 0 {
                    [a, b] = pending.descend(store, [a, b], [left, right])?;
                    continue;
                }
                if a.id() != b.id() {
                    return (left.is_plain() && right.is_plain()).then_some(false);
                }
            } else if let Some(value) = bindings.value_of(left, a.bank()) {
                a = value.into();
                continue;
            } else if let Some(value) = bindings.value_of(right, b.bank()) {
                b = value.into();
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
                    .bind(store, unknown.symbol, variable.bank(), value.unpack())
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
    (variable, filter): (Packed, u16),
    mut at: Packed,
    fuel: &mut usize,
) -> Option<bool> {
    loop {
        let node = store.nodes().get(at.id().index())?;
        if node.variables & filter != 0 {
            *fuel = fuel.checked_sub(1)?;
            if node.kind != Kind::Variable {
                [at] = pending.descend(store, [at], [node])?;
                continue;
            } else if at == variable {
                return Some(true);
            } else if let Some(value) = bindings.get(node.symbol, at.bank()) {
                at = value.into();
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
    mut pattern: Packed,
    mut target: Packed,
    mut fuel: usize,
) -> Option<bool> {
    let (nodes, mut pending) = (store.nodes(), Pending::new(&mut stacks.pairs));
    loop {
        fuel = fuel.checked_sub(1)?;
        let (left, right) = (
            nodes.get(pattern.id().index())?,
            nodes.get(target.id().index())?,
        );
        if let Some(value) = bindings.value_of(left, pattern.bank()) {
            let same_variables = value.bank == target.bank() || right.is_ground();
            if !(same_variables && store.obviously_equal(value.node, target.id())?) {
                return Some(false);
            }
        } else if left.kind == Kind::Variable {
            bindings
                .bind(store, left.symbol, pattern.bank(), target.unpack())
                .ok()?;
        } else if left.size > right.size || right.kind == Kind::Variable {
            return Some(false);
        } else if left.is_ground() {
            if !store.obviously_equal(pattern.id(), target.id())? {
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
