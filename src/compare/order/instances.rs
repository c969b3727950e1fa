//! The rules that two terms reach through the bindings, and what follows from them.

use crate::bank::{Banked, Kind, NodeId, NodeMap, Resident, Store};
use crate::base::{Budget, Error, Number, Result};
use crate::substitution::{self, Bindings, Renumbering, Traversal, Visit, Visitor};

/// How often something occurs in the left term and in the right one, less what they have in common.
pub(super) type Balance = [Number; 2];

/// The rules with variables below two terms, each in its bank, children before parents.
pub(super) struct Instances<'a> {
    bindings: &'a Bindings,
    roots: [Banked; 2],
    rules: Vec<Banked>,
    /// One more than each rule's place.
    places: NodeMap<u32>,
}

impl Visitor for Instances<'_> {
    fn arrive(&mut self, store: &Store, at: Banked) -> Result<Visit> {
        match &store[at.node] {
            node if node.has_context_variable() => Err(Error::NotFirstOrder),
            node if node.is_ground() || self.places.get(at) != 0 => Ok(Visit::Skip),
            _ => Ok(Visit::Enter),
        }
    }

    fn leave(&mut self, store: &mut Store, at: Banked) -> Result<()> {
        store.budget.push(&mut self.rules, at)?;
        self.places.set(store, at, self.rules.len() as u32)
    }
}

impl<'a> Instances<'a> {
    pub fn new(store: &mut Store, bindings: &'a Bindings, roots: [Banked; 2]) -> Result<Self> {
        let mut instances = Self {
            bindings,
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
            match store[at.node].kind {
                _ if balance.iter().all(Number::is_zero) => continue,
                Kind::Variable => visit(at, self.bindings.value(store, at), &balance)?,
                Kind::Power => {
                    for count in &mut balance {
                        *count = count.times(store.exponent(at.node), budget)?;
                    }
                }
                _ => {}
            }
            for below in (0..).map_while(|index| self.bindings.below(store, at, index)) {
                add(&mut balances, below, &balance)?;
            }
        }
        Ok(())
    }

    /// Builds the two instances. Variables of several banks are renamed apart.
    pub fn build(&self, store: &mut Store) -> Result<[NodeId; 2]> {
        let is_unbound = |at: &&Banked| {
            store[at.node].kind == Kind::Variable && self.bindings.value(store, **at).is_none()
        };
        let unbound = self.rules.iter().filter(is_unbound);
        let mut banks = unbound.map(|at| at.bank & !Banked::RIGID);
        let first = banks.next();
        let mut names = banks
            .any(|bank| Some(bank) != first)
            .then(Renumbering::default);
        let mut roots = self.roots;
        let applied = substitution::apply_all(store, self.bindings, &mut roots, names.as_mut());
        // A renumbering counts its memory as that of an object which outlives the call.
        store
            .budget
            .let_go(names.as_ref().map_or(0, Resident::bytes));
        applied.map(|()| roots.map(|root| root.node))
    }
}

/// Adds `more` to `balance`, and cancels what the sides then have in common.
pub(super) fn add_balance(budget: &Budget, balance: &mut Balance, more: &Balance) -> Result<()> {
    let [left, right] = balance;
    left.increase(&more[0], budget)?;
    right.increase(&more[1], budget)?;
    let (smaller, larger) = if left < right {
        (left, right)
    } else {
        (right, left)
    };
    larger.decrease(std::mem::take(smaller), budget)
}
