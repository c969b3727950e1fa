//! Gear 1: Robinson's loop on fixed stacks, for the small terms that make up most calls.
//!
//! It gives up, with `None`, when its fuel or a stack runs out or it would have to look into a
//! context. Hash-consing does much of the work: the same node needs no visit, and different
//! ground plain nodes clash at once.

use super::Pair;
use crate::grammar::{Banked, Bindings, Kind, Node, NodeId, Store, SymbolId};

pub(super) const STEPS: u64 = 2048;

/// With this many slots, a `u8` index needs no bounds check.
const SLOTS: usize = 1 << u8::BITS;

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

/// Pushes the pairs of arguments of two applications of one symbol, the first one last.
#[inline(always)]
fn push_arguments(
    store: &Store,
    stack: &mut [Pair; SLOTS],
    top: &mut u8,
    (a, left): (Banked, &Node),
    (b, right): (Banked, &Node),
) -> Option<()> {
    let arity = store.children_of(left).len();
    if usize::from(*top) + arity.max(Node::INLINE) >= SLOTS {
        return None;
    }
    // Writing every pair and counting only those that matter saves unpredictable branches.
    let mut push = |(x, y): (&NodeId, &NodeId)| {
        stack[usize::from(*top)] = (x.in_bank(a.bank), y.in_bank(b.bank));
        *top += u8::from((x != y) | ((a.bank != b.bank) & (*x != NodeId::HOLE)));
    };
    if arity <= Node::INLINE {
        left.padded_children()
            .iter()
            .zip(right.padded_children())
            .rev()
            .for_each(&mut push);
    } else {
        store
            .children_of(left)
            .iter()
            .zip(store.children_of(right))
            .rev()
            .for_each(push);
    }
    Some(())
}

#[inline(always)]
fn resolve<'a>(
    store: &'a Store,
    bindings: &Bindings,
    mut at: Banked,
    fuel: &mut usize,
) -> Option<(Banked, &'a Node)> {
    loop {
        let node = &store[at.node];
        if node.kind != Kind::Variable {
            return Some((at, node));
        }
        match bindings.get(node.symbol, at.bank) {
            Some(value) => (at, *fuel) = (value, fuel.checked_sub(1)?),
            None => return Some((at, node)),
        }
    }
}

#[inline]
pub(super) fn unify_pair(
    store: &Store,
    bindings: &mut Bindings,
    stacks: &mut Stacks,
    mut pair: Pair,
    fuel: &mut usize,
) -> Option<bool> {
    let mut top = 0u8;
    loop {
        *fuel = fuel.checked_sub(1)?;
        let (a, left) = resolve(store, bindings, pair.0, fuel)?;
        let (b, right) = resolve(store, bindings, pair.1, fuel)?;
        if left.kind == Kind::Application && right.kind == Kind::Application {
            if left.symbol != right.symbol {
                return Some(false);
            }
            if left.variables | right.variables != 0 || !(left.is_plain() && right.is_plain()) {
                push_arguments(store, &mut stacks.pairs, &mut top, (a, left), (b, right))?;
            } else if a.node != b.node {
                return Some(false);
            }
        } else if a != b {
            let (symbol, bank, value, node) = match (left.kind, right.kind) {
                (Kind::Variable, _) => (left.symbol, a.bank, b, right),
                (_, Kind::Variable) => (right.symbol, b.bank, a, left),
                _ => return None,
            };
            if node.kind != Kind::Variable
                && node.variables & (bindings.filter() | symbol.bit()) != 0
                && occurs(
                    store,
                    bindings,
                    &mut stacks.terms,
                    (symbol, bank),
                    value,
                    fuel,
                )?
            {
                return Some(false);
            }
            bindings.bind(store, symbol, bank, value).ok()?;
        }
        let Some(below) = top.checked_sub(1) else {
            return Some(true);
        };
        (top, pair) = (below, stacks.pairs[usize::from(below)]);
    }
}

/// Whether a variable occurs in `at`. It enters only the nodes that may hold it or a bound one.
#[inline]
fn occurs(
    store: &Store,
    bindings: &Bindings,
    stack: &mut [Banked; SLOTS],
    (symbol, bank): (SymbolId, u32),
    mut at: Banked,
    fuel: &mut usize,
) -> Option<bool> {
    let (filter, mut top) = (bindings.filter() | symbol.bit(), 0u8);
    loop {
        *fuel = fuel.checked_sub(1)?;
        let (end, node) = resolve(store, bindings, at, fuel)?;
        if node.kind == Kind::Variable && (node.symbol, end.bank) == (symbol, bank) {
            return Some(true);
        }
        let children = store.children_of(node);
        if usize::from(top) + children.len() >= SLOTS {
            return None;
        }
        for &child in children {
            stack[usize::from(top)] = child.in_bank(end.bank);
            top += u8::from(store[child].variables & filter != 0);
        }
        let Some(below) = top.checked_sub(1) else {
            return Some(false);
        };
        (top, at) = (below, stack[usize::from(below)]);
    }
}

#[inline]
pub(super) fn match_pair(
    store: &Store,
    bindings: &mut Bindings,
    stacks: &mut Stacks,
    mut pair: Pair,
    fuel: &mut usize,
) -> Option<bool> {
    let mut top = 0u8;
    loop {
        *fuel = fuel.checked_sub(1)?;
        let ((pattern, target), left, right) = (pair, &store[pair.0.node], &store[pair.1.node]);
        if left.kind == Kind::Variable {
            match bindings.get(left.symbol, pattern.bank) {
                None => bindings
                    .bind(store, left.symbol, pattern.bank, target)
                    .ok()?,
                Some(value) => {
                    let same_variables = value.bank == target.bank || right.is_ground();
                    if !(same_variables && store.obviously_equal(value.node, target.node)?) {
                        return Some(false);
                    }
                }
            }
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
            push_arguments(
                store,
                &mut stacks.pairs,
                &mut top,
                (pattern, left),
                (target, right),
            )?;
        }
        let Some(below) = top.checked_sub(1) else {
            return Some(true);
        };
        (top, pair) = (below, stacks.pairs[usize::from(below)]);
    }
}
