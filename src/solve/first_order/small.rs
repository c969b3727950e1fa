//! Gear 1: Robinson's loop on fixed stacks, for the small terms that make up most calls.
//!
//! It gives up, with `None`, when its fuel or a stack runs out or it would have to look into a
//! context. Hash-consing does much of the work: the same node needs no visit, and different
//! ground plain nodes clash at once. The loops are written for few instructions, and each has a
//! function of its own so that its state stays in registers.

use super::Pair;
use crate::grammar::{Banked, Bindings, Kind, Node, NodeId, Store};

/// The most pairs that one equation visits, and the most nodes in all its occurs checks.
pub(super) const STEPS: u64 = 2048;

const SLOTS: usize = 128;

/// Kept between calls, so that a call does not pay for clearing them.
#[derive(Debug)]
pub(crate) struct Stacks {
    pairs: [Pair; SLOTS],
    terms: [Banked; SLOTS],
}

impl Default for Stacks {
    fn default() -> Self {
        Self {
            pairs: [Pair::default(); SLOTS],
            terms: [Banked::default(); SLOTS],
        }
    }
}

/// Returns the first children of two nodes with equally many, and pushes what `item` makes of each
/// later pair, the last one first.
#[inline(always)]
fn push_later<T>(
    store: &Store,
    stack: &mut [T; SLOTS],
    top: &mut usize,
    nodes: [&Node; 2],
    item: impl Fn(NodeId, NodeId) -> T,
) -> Option<[NodeId; 2]> {
    let ([a, b, c], [x, y, z]) = (nodes[0].inline_children(), nodes[1].inline_children());
    let count = usize::from(nodes[0].inline_count());
    if count == 0 {
        *top = push_wide(
            stack,
            *top,
            store.children_of(nodes[0]),
            store.children_of(nodes[1]),
            item,
        )?;
    } else {
        // Writing both and counting the real ones saves an unpredictable branch on the arity.
        let room = stack.get_mut(*top..)?.first_chunk_mut::<2>()?;
        room[0] = item(*c, *z);
        room[usize::from(count == 3)] = item(*b, *y);
        *top += count - 1;
    }
    Some([*a, *x])
}

#[inline(never)]
fn push_wide<T>(
    stack: &mut [T],
    top: usize,
    left: &[NodeId],
    right: &[NodeId],
    item: impl Fn(NodeId, NodeId) -> T,
) -> Option<usize> {
    let end = top + left.len() - 1;
    for (slot, (&a, &b)) in stack
        .get_mut(top..end)?
        .iter_mut()
        .zip(left.iter().zip(right).rev())
    {
        *slot = item(a, b);
    }
    Some(end)
}

#[inline(never)]
pub(super) fn unify_pair(
    store: &Store,
    bindings: &mut Bindings,
    stacks: &mut Stacks,
    mut a: Banked,
    mut b: Banked,
    mut fuel: usize,
) -> Option<bool> {
    let (nodes, mut top, mut occurs_fuel) = (store.nodes(), 0, fuel);
    loop {
        if a != b {
            fuel = fuel.checked_sub(1)?;
            let (left, right) = (nodes.get(a.node.index())?, nodes.get(b.node.index())?);
            if left.kind == Kind::Application && right.kind == Kind::Application {
                if left.symbol != right.symbol {
                    return Some(false);
                }
                if left.variables | right.variables != 0 {
                    let pair = move |x: NodeId, y: NodeId| (x.in_bank(a.bank), y.in_bank(b.bank));
                    [a.node, b.node] =
                        push_later(store, &mut stacks.pairs, &mut top, [left, right], pair)?;
                    continue;
                }
                if a.node != b.node {
                    return (left.is_plain() && right.is_plain()).then_some(false);
                }
            } else if let Some(value) = bindings.value_of(left, a.bank) {
                a = value;
                continue;
            } else if let Some(value) = bindings.value_of(right, b.bank) {
                b = value;
                continue;
            } else {
                let (variable, symbol, value, node) = match (left.kind, right.kind) {
                    (Kind::Variable, _) => (a, left.symbol, b, right),
                    (_, Kind::Variable) => (b, right.symbol, a, left),
                    _ => return None,
                };
                let filter = bindings.filter() | symbol.bit();
                if node.variables & filter != 0
                    && node.kind != Kind::Variable
                    && occurs(
                        store,
                        bindings,
                        &mut stacks.terms,
                        (variable, filter),
                        value,
                        &mut occurs_fuel,
                    )?
                {
                    return Some(false);
                }
                bindings.bind(store, symbol, variable.bank, value).ok()?;
            }
        }
        let Some(&next) = stacks.pairs.get(top.wrapping_sub(1)) else {
            return Some(true);
        };
        (top, (a, b)) = (top - 1, next);
    }
}

/// Whether `variable` occurs in `at`. It enters only the nodes that share a bit with `filter`.
#[inline(always)]
fn occurs(
    store: &Store,
    bindings: &Bindings,
    stack: &mut [Banked; SLOTS],
    (variable, filter): (Banked, u16),
    mut at: Banked,
    fuel: &mut usize,
) -> Option<bool> {
    let (nodes, mut top) = (store.nodes(), 0);
    loop {
        let node = nodes.get(at.node.index())?;
        if node.variables & filter != 0 {
            *fuel = fuel.checked_sub(1)?;
            if node.kind != Kind::Variable {
                let term = move |child: NodeId, _| child.in_bank(at.bank);
                at.node = push_later(store, stack, &mut top, [node; 2], term)?[0];
                continue;
            } else if at == variable {
                return Some(true);
            } else if let Some(value) = bindings.get(node.symbol, at.bank) {
                at = value;
                continue;
            }
        }
        let Some(&next) = stack.get(top.wrapping_sub(1)) else {
            return Some(false);
        };
        (top, at) = (top - 1, next);
    }
}

#[inline(never)]
pub(super) fn match_pair(
    store: &Store,
    bindings: &mut Bindings,
    stacks: &mut Stacks,
    mut pattern: Banked,
    mut target: Banked,
    mut fuel: usize,
) -> Option<bool> {
    let (nodes, mut top) = (store.nodes(), 0);
    loop {
        fuel = fuel.checked_sub(1)?;
        let (left, right) = (
            nodes.get(pattern.node.index())?,
            nodes.get(target.node.index())?,
        );
        if let Some(value) = bindings.value_of(left, pattern.bank) {
            let same_variables = value.bank == target.bank || right.is_ground();
            if !(same_variables && store.obviously_equal(value.node, target.node)?) {
                return Some(false);
            }
        } else if left.kind == Kind::Variable {
            bindings
                .bind(store, left.symbol, pattern.bank, target)
                .ok()?;
        } else if left.size > right.size || right.kind == Kind::Variable {
            return Some(false);
        } else if left.is_ground() {
            if !store.obviously_equal(pattern.node, target.node)? {
                return Some(false);
            }
        } else if left.kind != Kind::Application || right.kind != Kind::Application {
            return None;
        } else if left.symbol != right.symbol {
            return Some(false);
        } else {
            let pair =
                move |x: NodeId, y: NodeId| (x.in_bank(pattern.bank), y.in_bank(target.bank));
            [pattern.node, target.node] =
                push_later(store, &mut stacks.pairs, &mut top, [left, right], pair)?;
            continue;
        }
        let Some(&next) = stacks.pairs.get(top.wrapping_sub(1)) else {
            return Some(true);
        };
        (top, (pattern, target)) = (top - 1, next);
    }
}
