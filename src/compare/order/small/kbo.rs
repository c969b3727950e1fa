//! The Knuth-Bendix order in one pass (Löchner, "Things to Know when Implementing KBO").
//!
//! It goes down to the first difference, and from there up again, adding the right siblings of each
//! level to the balances of weight and of each variable. So every symbol is read at most once.

use super::terms::Terms;
use crate::compare::order::Comparison::{self, Equal, Greater, Incomparable, Less};
use crate::compare::order::stacks::{SLOTS, Siblings, Stacks, VARIABLES};
use crate::store::{Banked, Kind, Node, Store};

/// What the left term has more than the right one.
#[derive(Default)]
struct Surplus {
    weight: i64,
    /// The slots of [`Stacks::variables`] that are in use.
    used: u64,
    /// How many variables each side has more often than the other.
    ahead: [i32; 2],
}

impl Surplus {
    /// Counts an occurrence in the left term for side 0, and else in the right one.
    #[inline(always)]
    fn count<const SIDE: usize>(
        &mut self,
        variables: &mut [(Banked, i32); VARIABLES],
        at: Banked,
    ) -> Option<()> {
        let variable = at.node.in_bank(at.bank & !Banked::RIGID);
        let mut slot = (variable.node.0 ^ (variable.bank << 5)) as usize % VARIABLES;
        let before = loop {
            if self.used >> slot & 1 == 0 {
                self.used |= 1 << slot;
                break 0;
            } else if variables[slot].0 == variable {
                break variables[slot].1;
            } else if self.used == u64::MAX {
                return None;
            }
            slot = (slot + 1) % VARIABLES;
        };
        let sign = 1 - 2 * SIDE as i32;
        variables[slot] = (variable, before + sign);
        self.ahead[SIDE] += i32::from(before == 0);
        self.ahead[1 - SIDE] -= i32::from(before == -sign);
        Some(())
    }

    /// Adds the instance of `at` to one side.
    #[inline(always)]
    fn add<const SIDE: usize, const BINDS: bool>(
        &mut self,
        terms: &Terms<'_, BINDS>,
        stacks: &mut Stacks,
        mut at: Banked,
        fuel: &mut u32,
    ) -> Option<()> {
        let (mut top, mut weight) = (0usize, 0);
        loop {
            let node = terms.resolve(&mut at, fuel)?;
            if node.is_ground() {
                weight += i64::from(terms.order.weights.quick(terms.store, at.node, node)?);
            } else if node.kind == Kind::Variable {
                weight += 1;
                self.count::<SIDE>(&mut stacks.variables, at)?;
            } else if node.kind == Kind::Application {
                weight += i64::from(terms.order.weights.symbols.light(node.symbol)?);
                top = push_later_arguments(terms.store, &mut stacks.terms, top, node, at.bank)?;
                at.node = node.inline_children()[0];
                continue;
            } else {
                return None;
            }
            top = top.wrapping_sub(1);
            let Some(&next) = stacks.terms.get(top) else {
                self.weight += if SIDE == 0 { weight } else { -weight };
                return Some(());
            };
            at = next;
        }
    }

    /// The answer for the terms added so far, given the one that holds if their weights tie.
    #[inline(always)]
    fn verdict(&self, on_tie: Comparison) -> Comparison {
        let leader = match self.weight {
            0 => on_tie,
            weight => weight.cmp(&0).into(),
        };
        match leader {
            Greater if self.ahead[1] == 0 => Greater,
            Less if self.ahead[0] == 0 => Less,
            _ => Incomparable,
        }
    }
}

/// Pushes all arguments of `node` but the first, and returns the new top.
#[inline(always)]
fn push_later_arguments(
    store: &Store,
    stack: &mut [Banked; SLOTS],
    top: usize,
    node: &Node,
    bank: u32,
) -> Option<usize> {
    // Writing two and counting the real ones saves a branch that is hard to predict.
    let (arguments, count) = match usize::from(node.inline_count()) {
        0 => {
            let all = store.children_of(node);
            (&all[1..], all.len())
        }
        count => (&node.inline_children()[1..], count),
    };
    let slots = stack.get_mut(top..top + arguments.len())?;
    for (slot, argument) in slots.iter_mut().zip(arguments) {
        *slot = argument.in_bank(bank);
    }
    Some(top + count - 1)
}

/// `possible` says whether the left term may be the greater, and whether the right one may.
#[inline(always)]
pub(super) fn compare<const BINDS: bool>(
    terms: &Terms<'_, BINDS>,
    [(a, left), (b, right)]: [(Banked, &Node); 2],
    possible: [bool; 2],
) -> Option<Comparison> {
    let weight = |at: Banked, node| terms.order.weights.quick(terms.store, at.node, node);
    let may_decide = possible != [true; 2] || left.is_ground() || right.is_ground();
    if may_decide
        && !(terms.may_change(left, a.bank) | terms.may_change(right, b.bank))
        && let (Some(ours), Some(theirs)) = (weight(a, left), weight(b, right))
        && ours != theirs
    {
        let lighter = if ours < theirs { left } else { right };
        if !possible[usize::from(ours < theirs)] {
            return Some(Incomparable);
        } else if lighter.is_ground() {
            return Some(ours.cmp(&theirs).into());
        }
    }
    pass(terms, a, b)
}

#[inline(never)]
fn pass<const BINDS: bool>(
    terms: &Terms<'_, BINDS>,
    mut a: Banked,
    mut b: Banked,
) -> Option<Comparison> {
    let stacks = &mut *terms.order.stacks.borrow_mut();
    let (mut top, mut fuel) = (0usize, terms.fuel());
    let mut answer = loop {
        let left = terms.resolve(&mut a, &mut fuel)?;
        let right = terms.resolve(&mut b, &mut fuel)?;
        if terms.are_identical(a, b, left) {
            top = top.wrapping_sub(1);
            let Some(next) = stacks.siblings.get(top) else {
                return Some(Equal);
            };
            [a, b] = next.terms;
            continue;
        }
        match (left.kind, right.kind) {
            (Kind::Application, Kind::Application) if left.symbol == right.symbol => {}
            (Kind::Application, Kind::Application) => {
                let leads = terms.order.is_above(terms.store, left.symbol, right.symbol);
                break if leads { Greater } else { Less };
            }
            // The variable condition sees to it that the loser occurs in the winner.
            (_, Kind::Variable) => break Greater,
            (Kind::Variable, _) => break Less,
            _ => return None,
        }
        let ours = terms.store.children_of(left);
        let theirs = terms.store.children_of(right);
        for index in (1..ours.len()).rev() {
            let terms = [
                ours[index].in_bank(a.bank),
                theirs.get(index)?.in_bank(b.bank),
            ];
            let are_last = index == ours.len() - 1;
            *stacks.siblings.get_mut(top)? = Siblings { terms, are_last };
            top += 1;
        }
        (a.node, b.node) = (left.inline_children()[0], right.inline_children()[0]);
    };
    let (mut balance, mut ends_level) = (Surplus::default(), true);
    loop {
        if a != b {
            balance.add::<0, BINDS>(terms, stacks, a, &mut fuel)?;
            balance.add::<1, BINDS>(terms, stacks, b, &mut fuel)?;
        }
        if ends_level {
            answer = balance.verdict(answer);
        }
        top = top.wrapping_sub(1);
        let Some(next) = stacks.siblings.get(top) else {
            return Some(answer);
        };
        ([a, b], ends_level) = (next.terms, next.are_last);
    }
}
