//! The instances of two terms under bindings, without building them.
//!
//! One traversal lists the rules that the terms reach, through bound variables too. Handing counts
//! down that list tells how often each variable occurs. Both take time linear in those rules.

use super::counts::Counts;
use crate::base::{Budget, Error, Number, Result};
use crate::compare::layers::Tuning;
use crate::store::{Banked, Kind, NodeId, NodeMap, Resident, Store};
use crate::substitution::{self, Bindings, Renumbering, Traversal, Visit, Visitor};

/// How often something occurs in the left term and in the right one, less what they have in common.
pub(super) type Balance = [Number; 2];

/// The rules with variables below two terms, each in its bank, children before parents. It does not
/// go below a rule that the bindings leave alone and whose counts are remembered.
pub(super) struct Instances<'a> {
    bindings: &'a Bindings,
    counts: &'a mut Counts,
    roots: [Banked; 2],
    rules: Vec<Banked>,
    /// One more than each rule's place.
    places: NodeMap<u32>,
}

impl Visitor for Instances<'_> {
    fn arrive(&mut self, store: &Store, at: Banked) -> Result<Visit> {
        let node = &store[at.node];
        if node.has_context_variable() {
            return Err(Error::NotFirstOrder);
        } else if node.is_ground() || self.places.get(at) != 0 {
            return Ok(Visit::Skip);
        } else if let Some(value) = self.bindings.last_value(store, at)? {
            return Ok(Visit::EnterAt(value));
        }
        let small_size = store.thresholds::<Tuning>().small_size;
        if node.known_size().is_none_or(|size| size > small_size) {
            self.counts.fill(store, at.node)?;
        }
        match self.remembered(store, at) {
            Some(_) => self.add(store, at).map(|()| Visit::Skip),
            None => Ok(Visit::Enter),
        }
    }

    fn leave(&mut self, store: &mut Store, at: Banked) -> Result<()> {
        self.add(store, at)
    }
}

impl<'a> Instances<'a> {
    pub fn new(
        store: &mut Store,
        bindings: &'a Bindings,
        counts: &'a mut Counts,
        roots: [Banked; 2],
    ) -> Result<Self> {
        if counts.is_full(store) {
            counts.clear(&store.budget);
        }
        let mut instances = Self {
            bindings,
            counts,
            roots,
            rules: Vec::new(),
            places: NodeMap::default(),
        };
        let mut traversal = Traversal::default();
        for root in roots {
            traversal.run(store, bindings, root, &mut instances)?;
        }
        Ok(instances)
    }

    fn add(&mut self, store: &Store, at: Banked) -> Result<()> {
        store.budget.push(&mut self.rules, at)?;
        self.places.set(store, at, self.rules.len() as u32)
    }

    /// The variables in the instance of a rule and their counts, if they need no look below it.
    fn remembered(&self, store: &Store, at: Banked) -> Option<&[(NodeId, Number)]> {
        let is_unbound = |(variable, _): &(NodeId, _)| {
            let variable = variable.in_bank(at.bank);
            self.bindings.value(store, variable).is_none()
        };
        let counts = self.counts.get(at.node);
        counts.filter(|counts| counts.iter().all(is_unbound))
    }

    /// Calls `visit` with each variable that one side reaches more often than the other, and with
    /// its value if it is bound. Counts are handed down and dropped, so few are alive at a time.
    pub fn balances(
        &self,
        store: &Store,
        mut visit: impl FnMut(Banked, Option<Banked>, &Balance) -> Result<()>,
    ) -> Result<()> {
        let budget = &store.budget;
        let mut balances = budget.filled(self.rules.len(), Balance::default())?;
        let add = |balances: &mut [Balance], at: Banked, more: &Balance| {
            budget.step()?;
            match self.places.get(at).checked_sub(1) {
                Some(place) => add_balance(budget, &mut balances[place as usize], more),
                None => Ok(()),
            }
        };
        add(&mut balances, self.roots[0], &[Number::ONE, Number::ZERO])?;
        add(&mut balances, self.roots[1], &[Number::ZERO, Number::ONE])?;
        for (place, &at) in self.rules.iter().enumerate().rev() {
            let mut balance = std::mem::take(&mut balances[place]);
            if balance.iter().all(Number::is_zero) {
                continue;
            } else if let Some(counts) = self.remembered(store, at) {
                for (variable, count) in counts {
                    let balance = scaled(budget, &balance, count)?;
                    visit(variable.in_bank(at.bank), None, &balance)?;
                }
                continue;
            }
            match store[at.node].kind {
                Kind::Variable => {
                    let value = self.bindings.last_value(store, at)?;
                    visit(at, value, &balance)?;
                    value.map_or(Ok(()), |value| add(&mut balances, value, &balance))?;
                }
                Kind::Power => balance = scaled(budget, &balance, &store.exponent(at.node))?,
                _ => {}
            }
            for &child in store.children(at.node) {
                add(&mut balances, store.banked(child, at.bank), &balance)?;
            }
        }
        Ok(())
    }

    /// Builds the two instances. Variables of several banks are renamed apart.
    pub fn build(&self, store: &mut Store) -> Result<[NodeId; 2]> {
        let has_unbound = |&&at: &&Banked| {
            (store[at.node].kind == Kind::Variable && self.bindings.value(store, at).is_none())
                || self.remembered(store, at).is_some()
        };
        let unbound = self.rules.iter().filter(has_unbound);
        let mut banks = unbound.map(|at| at.bank & !Banked::RIGID);
        let first = banks.next();
        let has_several = banks.any(|bank| Some(bank) != first);
        let mut names = has_several.then(Renumbering::default);
        let mut roots = self.roots;
        let applied = substitution::apply_all(store, self.bindings, &mut roots, names.as_mut());
        // A renumbering counts its memory as that of an object which outlives the call.
        let held = names.as_ref().map_or(0, Resident::bytes);
        store.budget.let_go(held);
        applied.map(|()| roots.map(|root| root.node))
    }
}

fn scaled(budget: &Budget, [left, right]: &Balance, factor: &Number) -> Result<Balance> {
    Ok([left.times(factor, budget)?, right.times(factor, budget)?])
}

/// Adds `more` to `balance`, and cancels what the sides then have in common.
pub(super) fn add_balance(budget: &Budget, balance: &mut Balance, more: &Balance) -> Result<()> {
    let [left, right] = balance;
    left.increase(&more[0], budget)?;
    right.increase(&more[1], budget)?;
    let (smaller, larger) = match left < right {
        true => (left, right),
        false => (right, left),
    };
    larger.decrease(std::mem::take(smaller), budget)
}
