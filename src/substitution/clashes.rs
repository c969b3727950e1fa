//! Refusing an instance in which two variables would have one name.
//!
//! A term has no banks, so `Y` of bank 0 and `Y` of bank 1 would become one variable in it. While
//! an instance is built, a [`BankFilters`] compares the variable filters of its banks, at a few
//! instructions per leaf. Only if they overlap does [`check`] decide exactly, in time linear in the
//! rules; for several instances, once per 64 names that they have in more than one bank.

use super::{Bindings, Traversal, Visit, Visitor, unbound_variables};
use crate::base::{Error, Result};
use crate::store::{Banked, NodeMap, Store};

/// The filters of the variables that an instance has in its root's bank, and in one other.
#[derive(Clone, Copy, Debug)]
pub(super) struct BankFilters {
    home: u32,
    at_home: u16,
    other: u32,
    elsewhere: u16,
}

impl BankFilters {
    #[inline(always)]
    pub fn new(home: u32) -> Self {
        Self {
            home,
            at_home: 0,
            other: home,
            elsewhere: 0,
        }
    }

    /// Notes a part of the instance that stays as it is, and has the filter `variables`.
    #[inline(always)]
    pub fn note(&mut self, bank: u32, variables: u16) {
        if bank == self.home {
            self.at_home |= variables;
        } else if variables != 0 {
            if bank != self.other {
                // With a third bank, any overlap counts.
                self.at_home |= self.elsewhere;
                self.other = bank;
            }
            self.elsewhere |= variables;
        }
    }

    /// False only if the instance needs no [`check`]. A match's needs none: its values are meant to
    /// keep their names.
    #[inline(always)]
    pub fn may_clash(&self, bindings: &Bindings) -> bool {
        self.at_home & self.elsewhere != 0 && !bindings.is_match
    }
}

/// Fails if the instance of one of `roots` holds a variable in two banks.
#[cold]
pub(super) fn check(store: &mut Store, bindings: &Bindings, roots: &[Banked]) -> Result<()> {
    let mut variables = unbound_variables(store, bindings, roots)?;
    variables.sort_unstable_by_key(|at| (store[at.node].symbol, at.bank));
    // Number each name's banks from 0. Two of these numbers differ if one of their bits does.
    let mut tests = Vec::new();
    for namesakes in variables.chunk_by(|left, right| left.node == right.node) {
        let bits = namesakes.len().next_power_of_two().ilog2();
        (store.budget).extend(&mut tests, (0..bits).map(|bit| (namesakes, bit)))?;
    }
    for tests in tests.chunks(u64::BITS as usize) {
        let failing = store.scoped(|store| first_failing(store, bindings, roots, tests))?;
        if let Some((root, namesakes)) = failing {
            let mut banks = unbound_variables(store, bindings, &[root])?;
            banks.retain(|at| at.node == namesakes[0].node);
            let mut name = String::new();
            let symbol = store[namesakes[0].node].symbol;
            store
                .budget
                .push_str(&mut name, store.symbols.name(symbol))?;
            let banks = [banks[0].bank, banks[1].bank];
            return Err(Error::NameClash { name, banks });
        }
    }
    Ok(())
}

/// Runs up to 64 tests in one pass. Returns a root that fails one, and that test's variables.
fn first_failing<'a>(
    store: &mut Store,
    bindings: &Bindings,
    roots: &[Banked],
    tests: &[(&'a [Banked], u32)],
) -> Result<Option<(Banked, &'a [Banked])>> {
    let (masks, mut traversal) = (NodeMap::default(), Traversal::default());
    let mut pass = Pass { bindings, masks };
    for (test, &(namesakes, bit)) in tests.iter().enumerate() {
        for (number, &variable) in namesakes.iter().enumerate() {
            store.budget.step()?;
            let mut masks = pass.masks.get(variable).unwrap_or_default();
            masks[number >> bit & 1] |= 1 << test;
            pass.masks.set(store, variable, Some(masks))?;
        }
    }
    for &root in roots {
        traversal.run(store, bindings, root, &mut pass)?;
        let [zeros, ones] = pass.masks.get(root).unwrap_or_default();
        if let Some(&(namesakes, _)) = tests.get((zeros & ones).trailing_zeros() as usize) {
            return Ok(Some((root, namesakes)));
        }
    }
    Ok(None)
}

struct Pass<'a> {
    bindings: &'a Bindings,
    /// The tests in which a node's instance has a variable whose bit is 0, and those where it is 1.
    masks: NodeMap<Option<[u64; 2]>>,
}

impl Visitor for Pass<'_> {
    fn arrive(&mut self, store: &Store, at: Banked) -> Result<Visit> {
        let is_known = store[at.node].is_ground() || self.masks.get(at).is_some();
        Ok(if is_known { Visit::Skip } else { Visit::Enter })
    }

    fn leave(&mut self, store: &mut Store, at: Banked) -> Result<()> {
        let below = (0..).map_while(|index| self.bindings.below(store, at, index));
        let masks = below.filter_map(|child| self.masks.get(child));
        let union = masks.fold([0; 2], |all, one| [all[0] | one[0], all[1] | one[1]]);
        self.masks.set(store, at, Some(union))
    }
}
