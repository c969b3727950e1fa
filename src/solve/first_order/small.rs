//! Gear 1: Robinson's loop on fixed stacks, for the small terms that make up most calls.
//!
//! It gives up, with `None`, when its fuel or a stack runs out or it would have to look into a
//! context. Hash-consing does much of the work: the same node needs no visit, and different
//! ground plain nodes clash at once. Half of a call's time goes to branches that no predictor can
//! learn, so the loops ask few questions, and Bloom filters answer the rest.

use std::hint::select_unpredictable;

use super::Pair;
use super::pending::{Pending, Slots, Stacks};
use crate::bank::{Banked, Kind, Node, NodeId, Store};
use crate::compare;
use crate::substitution::{Bindings, SHORT_CHAIN, seldom};

/// The most steps that one equation takes, its occurs checks included.
pub(super) const STEPS: u64 = 2048;

/// What passing a binding costs an occurs check. Gear 2 has better means against a deep stack of them.
const STEPS_PER_BINDING: usize = 40;

/// False if the roots show that `pattern` cannot match `target`, as they do for most that do not.
#[inline(always)]
pub(super) fn may_match(pattern: &Node, target: &Node) -> bool {
    let is_too_large = u32::from(pattern.capped_size > target.capped_size);
    let outline = select_unpredictable(pattern.is_plain(), pattern.outline, 0);
    outline & !target.outline | is_too_large == 0
}

#[inline(always)]
pub(super) fn match_pair(
    store: &Store,
    bindings: &mut Bindings,
    stacks: &mut Stacks,
    (mut pattern, mut target): Pair,
    mut fuel: usize,
) -> Option<bool> {
    let (nodes, mut pending) = (store.nodes(), Pending::new(&mut stacks.pairs));
    loop {
        let left = nodes.get(pattern.node.index())?;
        if left.kind == Kind::Variable {
            if !bindings.try_bind(left.symbol, pattern.bank, target) {
                let value = bindings.get_from_slot(left.symbol, pattern.bank);
                if value != Some(target) && !assign(store, bindings, pattern, target)? {
                    return Some(false);
                }
            }
        } else if left.is_ground() {
            if pattern.node != target.node && !are_equal(store, pattern.node, target.node)? {
                return Some(false);
            }
        } else {
            let right = nodes.get(target.node.index())?;
            if left.kind != Kind::Application {
                return None;
            } else if left.symbol != right.symbol {
                return (right.kind != Kind::Plug).then_some(false);
            }
            [pattern.node, target.node] = pending.descend(store, [left, right], None, &mut fuel)?;
            continue;
        }
        let Some((next, _)) = pending.pop() else {
            return Some(true);
        };
        [pattern.node, target.node] = next;
    }
}

#[cold]
#[inline(never)]
fn are_equal(store: &Store, left: NodeId, right: NodeId) -> Option<bool> {
    compare::obviously_equal(store, left, right)
}

/// Binds the variable of a pattern, or else says whether its value is `target`.
#[cold]
#[inline(never)]
fn assign(
    store: &Store,
    bindings: &mut Bindings,
    variable: Banked,
    target: Banked,
) -> Option<bool> {
    let symbol = store[variable.node].symbol;
    match bindings.get(symbol, variable.bank) {
        Some(value) if value.bank != target.bank && !store[target.node].is_ground() => Some(false),
        Some(value) => compare::obviously_equal(store, value.node, target.node),
        None => (bindings.bind(store, symbol, variable.bank, target).ok()).map(|()| true),
    }
}

/// A Bloom filter of the variables of `node`, in which four banks do not collide.
#[inline(always)]
fn banked_variables(node: &Node, bank: u32) -> u64 {
    u64::from(node.variables).rotate_left(bank.wrapping_mul(u16::BITS))
}

#[inline(always)]
pub(super) fn unify_pair(
    store: &Store,
    bindings: &mut Bindings,
    stacks: &mut Stacks,
    (mut a, mut b): Pair,
    mut fuel: usize,
) -> Option<bool> {
    let (nodes, mut pending) = (store.nodes(), Pending::new(&mut stacks.pairs));
    // Covers the variables that values hold. No other is reached through a binding.
    let mut mentioned = if bindings.len() == 0 { 0 } else { u64::MAX };
    loop {
        let (left, right) = (nodes.get(a.node.index())?, nodes.get(b.node.index())?);
        if left.kind as u8 | right.kind as u8 == Kind::Application as u8 {
            if left.symbol != right.symbol {
                return Some(false);
            } else if left.variables | right.variables == 0 {
                if a.node != b.node {
                    return (left.is_plain() && right.is_plain()).then_some(false);
                }
            } else if a != b {
                let banks = Some([a.bank, b.bank]);
                [a.node, b.node] = pending.descend(store, [left, right], banks, &mut fuel)?;
                continue;
            }
        } else {
            // Only a variable's symbol is ever bound.
            let is_bound = |node: &Node, at: Banked| {
                (node.kind == Kind::Variable) & bindings.may_bind(node.symbol, at.bank)
            };
            if is_bound(left, a) | is_bound(right, b) {
                let ends = (end_of(nodes, bindings, a)?, end_of(nodes, bindings, b)?);
                if ends != (a, b) {
                    (a, b) = ends;
                    continue;
                }
            }
            if a != b {
                let binds_left = left.kind == Kind::Variable;
                let (variable, unknown) = select_unpredictable(binds_left, (a, left), (b, right));
                let (value, node) = select_unpredictable(binds_left, (b, right), (a, left));
                if unknown.kind != Kind::Variable {
                    return None;
                }
                mentioned |= banked_variables(node, value.bank);
                let has_below = (node.kind != Kind::Variable) & !node.is_ground();
                let suspects = select_unpredictable(has_below, mentioned, 0);
                if suspects & banked_variables(unknown, variable.bank) != 0 {
                    seldom();
                    let terms = &mut stacks.terms;
                    match search(store, bindings, terms, variable, value, fuel)? {
                        Some(rest) => fuel = rest,
                        None => return Some(false),
                    }
                }
                (bindings.bind(store, unknown.symbol, variable.bank, value)).ok()?;
            }
        }
        let Some(([left, right], banks)) = pending.pop() else {
            return Some(true);
        };
        (a, b) = (left.in_bank(banks[0]), right.in_bank(banks[1]));
    }
}

/// [`Bindings::resolve`] for a short chain.
#[inline(always)]
fn end_of(nodes: &[Node], bindings: &Bindings, mut at: Banked) -> Option<Banked> {
    let mut hops_left = SHORT_CHAIN;
    while let Some(value) = bindings.get(nodes.get(at.node.index())?.symbol, at.bank) {
        (at, hops_left) = (value, hops_left.checked_sub(1)?);
    }
    Some(at)
}

/// The occurs check: the fuel that is left, if `variable` does not occur in `at`.
#[inline(never)]
fn search(
    store: &Store,
    bindings: &Bindings,
    slots: &mut Slots<1>,
    variable: Banked,
    mut at: Banked,
    mut fuel: usize,
) -> Option<Option<usize>> {
    let (nodes, mut pending) = (store.nodes(), Pending::new(slots));
    let filter = bindings.filter() | nodes.get(variable.node.index())?.variables;
    loop {
        let node = nodes.get(at.node.index())?;
        if node.variables & filter != 0 {
            if node.kind != Kind::Variable {
                [at.node] = pending.descend(store, [node], Some([at.bank]), &mut fuel)?;
                continue;
            } else if at == variable {
                return Some(None);
            } else if let Some(value) = bindings.get(node.symbol, at.bank) {
                (at, fuel) = (value, fuel.checked_sub(STEPS_PER_BINDING)?);
                continue;
            }
        }
        let Some(([next], [bank])) = pending.pop() else {
            return Some(Some(fuel));
        };
        at = next.in_bank(bank);
    }
}
