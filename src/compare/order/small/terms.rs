//! Reading small terms through their bindings.

use std::hint::select_unpredictable as select;

use crate::compare::order::Order;
use crate::store::{Banked, Kind, Node, Store};
use crate::substitution::Bindings;

/// The most steps that one pass takes. It reads a dag as a tree, so it must give up in time.
const STEPS: u64 = 4096;

/// What the loops read. Without `BINDS` no variable is bound and all are in one bank.
pub(super) struct Terms<'a, const BINDS: bool> {
    pub store: &'a Store,
    pub order: &'a Order,
    bindings: Option<&'a Bindings>,
    /// The Bloom filter of the bound variables.
    bound: u16,
}

impl<'a, const BINDS: bool> Terms<'a, BINDS> {
    #[inline(always)]
    pub fn new(
        store: &'a Store,
        order: &'a Order,
        bindings: Option<&'a Bindings>,
        bound: u16,
    ) -> Self {
        Self {
            store,
            order,
            bindings,
            bound,
        }
    }

    /// Follows bound variables from `at`, and returns the node that it ends at.
    #[inline(always)]
    pub fn resolve(&self, at: &mut Banked, fuel: &mut u32) -> Option<&'a Node> {
        loop {
            *fuel = fuel.checked_sub(1)?;
            let node = self.store.nodes().get(at.node.index())?;
            if !BINDS || !((node.kind == Kind::Variable) & self.may_change(node, at.bank)) {
                return Some(node);
            }
            match self.bindings?.get(node.symbol, at.bank) {
                Some(value) => *at = value,
                None => return Some(node),
            }
        }
    }

    #[inline(always)]
    pub fn may_change(&self, node: &Node, bank: u32) -> bool {
        (node.variables & self.bound != 0) & (bank & Banked::RIGID == 0)
    }

    /// Whether two resolved terms are the same at a glance. `node` is that of `a`.
    #[inline(always)]
    pub fn are_identical(&self, a: Banked, b: Banked, node: &Node) -> bool {
        a.node == b.node
            && (!BINDS
                || a.bank == b.bank
                || node.is_ground()
                || (have_same_bank(a, b) && node.kind == Kind::Variable))
    }

    /// Whether the filters prove that the instance of `b` has a variable which that of `a` lacks.
    #[inline(always)]
    pub fn lacks(&self, (a, left): (Banked, &Node), (b, right): (Banked, &Node)) -> bool {
        if !BINDS {
            return right.variables & !left.variables != 0;
        }
        let shared = select(have_same_bank(a, b), left.variables, 0);
        let unbound = right.variables & !select(b.is_rigid(), 0, self.bound);
        (unbound & !shared != 0) & !self.may_change(left, a.bank)
    }

    #[inline(always)]
    pub fn fuel(&self) -> u32 {
        self.store.budget.at_most(STEPS) as u32
    }
}

#[inline(always)]
fn have_same_bank(a: Banked, b: Banked) -> bool {
    (a.bank ^ b.bank) & !Banked::RIGID == 0
}
