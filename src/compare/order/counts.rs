//! How often each variable occurs in a rule, remembered for rules that have few of them.
//!
//! With them and the weights, a comparison of large terms costs only the rules that are new.

use crate::base::{Budget, Number, Result};
use crate::store::{Kind, Lost, NodeId, SideTable, Store};

/// The most variables of a rule with counts. Every entry of the table has room for as many.
const FEW: usize = if cfg!(test) { 2 } else { 4 };
/// A longer count is not kept, since a doubling dag has quadratically many bits of them.
const SHORT_BITS: usize = if cfg!(test) { 4 } else { 1024 };

/// Variables and their counts. The slots to spare come last, and hold the hole.
type Few = [(NodeId, Number); FEW];

#[derive(Debug, Default)]
pub(super) struct Counts {
    /// `None` for a rule with too many variables, or a long count.
    rules: SideTable<Option<Few>>,
    /// At least the bytes of the big numbers among them.
    number_bytes: usize,
}

impl Counts {
    pub fn clear(&mut self, budget: &Budget) {
        self.rules.clear(budget);
        self.number_bytes = 0;
    }

    pub fn forget(&mut self, lost: &Lost<'_>) {
        self.rules.forget(lost);
    }

    pub fn bytes(&self) -> usize {
        self.rules.bytes()
    }

    pub fn is_full(&self, store: &Store) -> bool {
        self.bytes() + self.number_bytes > store.big_number_share()
    }

    /// The variables of a rule and their counts, if they are remembered.
    pub fn get(&self, id: NodeId) -> Option<&[(NodeId, Number)]> {
        let few = self.rules.get(id)?.as_ref()?;
        Some(&few[..few.partition_point(|slot| slot.0 != NodeId::HOLE)])
    }

    /// Counts in the rules of a first-order `root` that are new, until the table is full.
    pub fn fill(&mut self, store: &Store, root: NodeId) -> Result<()> {
        let (budget, mark) = (&store.budget, store.budget.scratch_mark());
        let is_done = |counts: &Self, id: NodeId| {
            store[id].is_ground() || counts.rules.get(id).is_some() || counts.is_full(store)
        };
        store.bottom_up(self, root, is_done, |counts, id| {
            if counts.is_full(store) {
                return Ok(());
            }
            let few = counts.count(store, id)?;
            let numbers = few.iter().flatten().map(|slot| slot.1.heap_bytes());
            counts.number_bytes += numbers.sum::<usize>();
            counts.rules.set(budget, id, few)
        })?;
        budget.release_scratch(mark);
        Ok(())
    }

    pub fn check(&self, store: &Store, copy: &Store) -> Result<()> {
        let mut fresh = Self::default();
        store.check_table(&self.rules, "a count of variables", |id, known| {
            fresh.fill(copy, id)?;
            Ok(fresh.rules.get(id) == Some(known))
        })
    }

    fn count(&self, store: &Store, id: NodeId) -> Result<Option<Few>> {
        let (budget, mut few) = (&store.budget, Few::default());
        if store[id].kind == Kind::Variable {
            few[0] = (id, Number::ONE);
        }
        budget.steps(1 + store.children(id).len())?;
        for &child in store.children(id) {
            if store[child].is_ground() {
                continue;
            }
            let Some(below) = self.get(child) else {
                return Ok(None);
            };
            for (variable, count) in below {
                let mut slots = few.iter_mut();
                let Some(slot) = slots.find(|slot| [*variable, NodeId::HOLE].contains(&slot.0))
                else {
                    return Ok(None);
                };
                slot.0 = *variable;
                slot.1.increase(count, budget)?;
            }
        }
        if store[id].kind == Kind::Power {
            for (_, count) in &mut few {
                *count = count.times(store.exponent(id), budget)?;
            }
        }
        let is_short = few.iter().all(|slot| slot.1.bit_length() <= SHORT_BITS);
        Ok(is_short.then_some(few))
    }
}
