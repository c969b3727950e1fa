//! Tier 1: Robinson's loop on fixed stacks, for the small terms that make up most calls.
//!
//! It gives up, with `None`, when its fuel or a stack runs out or it would have to look into a
//! context. Hash-consing does much of the work: the same node needs no visit, and different
//! ground plain nodes clash at once. Half of a call's time goes to branches that no predictor can
//! learn, so the loops ask few questions, and Bloom filters answer the rest.

use std::hint::select_unpredictable;

use super::pending::{Packed, Pair, Pending, Slots, Stacks};
use crate::compare;
use crate::store::{Banked, Kind, Node, NodeId, Store};
use crate::substitution::{Bindings, seldom};

/// The most steps that one equation takes, its occurs checks included. It reads a dag as a tree, so
/// more would waste time on large terms, and fewer would send more terms to the slower tier 2.
pub(super) const STEPS: u64 = 2048;

/// The fuel for looking a value up. It is high so that long chains of variables go to tier 2, which
/// has shortcuts through them.
const STEPS_PER_VALUE: usize = 32;

/// The same in an occurs check: tier 2 need not search a deep stack of old bindings each time.
const STEPS_PER_BINDING: usize = 40;

/// False if the roots show that `pattern` cannot match `target`, as they do for most that do not.
#[inline(always)]
pub(super) fn may_match(pattern: &Node, target: &Node) -> bool {
    let is_too_large = u32::from(pattern.capped_size > target.capped_size);
    let outline = select_unpredictable(pattern.is_plain(), pattern.outline, 0);
    outline & !target.outline | is_too_large == 0
}

/// Takes the arguments of one application in a row, and stacks those that have to be opened.
#[inline(always)]
pub(super) fn match_pair(
    store: &Store,
    bindings: &mut Bindings,
    stacks: &mut Stacks,
    (pattern, target): Pair,
    mut fuel: usize,
) -> Option<bool> {
    let (nodes, mut top) = (store.nodes(), 0usize);
    let (mut left, mut right) = (&store[pattern.node], &store[target.node]);
    if left.kind == Kind::Variable {
        return match_variable(store, bindings, left, pattern, target);
    } else if left.is_ground() {
        return compare::obviously_equal(store, pattern.node, target.node);
    }
    loop {
        if left.kind != Kind::Application {
            return None;
        } else if left.symbol != right.symbol {
            return (right.kind != Kind::Plug).then_some(false);
        }
        let (patterns, targets) = store.children_side_by_side(left, right);
        fuel = fuel.checked_sub(patterns.len())?;
        for (&ours, &theirs) in patterns.iter().zip(targets) {
            let left = nodes.get(ours.index())?;
            if left.kind == Kind::Variable {
                let (variable, value) = (ours.in_bank(pattern.bank), theirs.in_bank(target.bank));
                if !match_variable(store, bindings, left, variable, value)? {
                    return Some(false);
                }
            } else if !left.is_ground() {
                *stacks.matches.get_mut(top)? = [ours, theirs];
                top += 1;
            } else if ours != theirs && !are_equal(store, ours, theirs)? {
                return Some(false);
            }
        }
        top = top.wrapping_sub(1);
        let Some(&[ours, theirs]) = stacks.matches.get(top) else {
            return Some(true);
        };
        (left, right) = (nodes.get(ours.index())?, nodes.get(theirs.index())?);
    }
}

#[cold]
#[inline(never)]
fn are_equal(store: &Store, left: NodeId, right: NodeId) -> Option<bool> {
    compare::obviously_equal(store, left, right)
}

/// [`assign`], without a call if the variable is new or has just this value.
#[inline(always)]
fn match_variable(
    store: &Store,
    bindings: &mut Bindings,
    node: &Node,
    variable: Banked,
    target: Banked,
) -> Option<bool> {
    if bindings.try_bind(node.symbol, variable.bank, target)
        || bindings.get_from_slot(node.symbol, variable.bank) == Some(target)
    {
        return Some(true);
    }
    assign(store, bindings, variable, target)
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
    pair: Pair,
    mut fuel: usize,
) -> Option<bool> {
    let (nodes, mut pending) = (store.nodes(), Pending::new(&mut stacks.pairs));
    let (mut a, mut b) = (Packed::new(pair.0), Packed::new(pair.1));
    // A Bloom filter of the variables in values. No other can be reached through a binding.
    let mut mentioned = if bindings.len() == 0 { 0 } else { u64::MAX };
    loop {
        let (left, right) = (nodes.get(a.node().index())?, nodes.get(b.node().index())?);
        if left.kind as u8 | right.kind as u8 == Kind::Application as u8 {
            if left.symbol != right.symbol {
                return Some(false);
            } else if left.variables | right.variables == 0 {
                if a.node() != b.node() {
                    return (left.is_plain() && right.is_plain()).then_some(false);
                }
            } else if a != b {
                let banks = [a.bank(), b.bank()];
                let first = pending.descend(store, [left, right], banks, &mut fuel)?;
                a = Packed::new(first[0].in_bank(banks[0]));
                b = Packed::new(first[1].in_bank(banks[1]));
                continue;
            }
        } else {
            // A variable and what it faces, chosen without a branch.
            let is_left = left.kind == Kind::Variable;
            let (variable, unknown) = select_unpredictable(is_left, (a, left), (b, right));
            let (value, node) = select_unpredictable(is_left, (b, right), (a, left));
            if unknown.kind != Kind::Variable {
                if a != b {
                    return None;
                }
            } else if let Some(bound) = bindings.get(unknown.symbol, variable.bank()) {
                let bound = Packed::new(bound);
                (a, b) = select_unpredictable(is_left, (bound, b), (a, bound));
                fuel = fuel.checked_sub(STEPS_PER_VALUE)?;
                continue;
            } else if let Some(bound) = bindings.get(node.symbol, value.bank()) {
                // Only a variable's symbol is ever bound, so this is the second of two.
                (b, fuel) = (Packed::new(bound), fuel.checked_sub(STEPS_PER_VALUE)?);
                continue;
            } else if a != b {
                mentioned |= banked_variables(node, value.bank());
                let has_below = (node.kind != Kind::Variable) & !node.is_ground();
                let suspects = select_unpredictable(has_below, mentioned, 0);
                let (variable, value) = (variable.get(), value.get());
                if suspects & banked_variables(unknown, variable.bank) != 0 {
                    seldom();
                    match search(store, bindings, &mut stacks.terms, variable, value, fuel)? {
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
        a = Packed::new(left.in_bank(banks[0]));
        b = Packed::new(right.in_bank(banks[1]));
    }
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
                [at.node] = pending.descend(store, [node], [at.bank], &mut fuel)?;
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
