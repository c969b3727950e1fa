//! The weights of terms and contexts, remembered per rule.
//!
//! A rule is weighed once, after its children. Long numbers are the exception, since a doubling
//! dag has quadratically many bits of them: they are summed from the top down, and only those that
//! were asked for are kept, within a fixed share of memory.

use std::num::NonZeroU32;

use super::Order;
use crate::bank::{Kind, Lost, Node, NodeId, SideTable, Store, SymbolId};
use crate::base::{Budget, Number, Result, bytes_of};
use crate::facts;

/// Stands for every weight from this one on.
const HEAVY: u32 = Node::HUGE - 1;
/// Every weight of up to this many bits is remembered.
const SHORT_BITS: usize = if cfg!(test) { 4 } else { 1024 };
/// The bytes of longer ones that are.
const SHARE: usize = 1 << 20;

#[derive(Debug, Default)]
pub(super) struct Weights {
    /// For each rule that was weighed, one more than its weight or than [`HEAVY`].
    light: SideTable<NonZeroU32>,
    /// The exact weights of heavy rules, but for most long ones.
    heavy: SideTable<Number>,
    long_bytes: usize,
    /// No remembered weight counts a function symbol from this one on.
    unseen: SymbolId,
    /// The rules that wait for a child, and the next child of each.
    path: Vec<(NodeId, u32)>,
}

impl Weights {
    /// Forgets what a new weight for `symbol` makes wrong.
    pub fn outdate(&mut self, budget: &Budget, symbol: SymbolId) {
        if symbol < self.unseen {
            self.clear(budget);
        }
    }

    pub fn clear(&mut self, budget: &Budget) {
        budget.let_go(self.bytes());
        *self = Self::default();
    }

    pub fn forget(&mut self, lost: &Lost<'_>) {
        self.light.forget(lost);
        self.heavy.forget(lost);
    }

    pub fn bytes(&self) -> usize {
        self.light.bytes() + self.heavy.bytes() + bytes_of(&self.path)
    }

    #[inline(always)]
    fn capped(&self, id: NodeId) -> Option<u32> {
        self.light.get(id).map(|stored| stored.get() - 1)
    }

    /// The weight of a rule that was weighed, unless it is long and was not kept.
    fn exact(&self, id: NodeId) -> Option<Number> {
        match self.capped(id).expect("children are weighed first") {
            HEAVY => self.heavy.get(id).cloned(),
            light => Some(light.into()),
        }
    }

    /// Weighs the rules of `root` that are new.
    fn fill(&mut self, store: &Store, order: &Order, root: NodeId) -> Result<()> {
        let budget = &store.budget;
        self.path.clear();
        let (mut id, mut next) = (root, 0);
        loop {
            budget.step()?;
            match store.children(id).get(next as usize) {
                Some(&child) if self.capped(child).is_some() => next += 1,
                Some(&child) => {
                    budget.reserve_kept(&mut self.path, 1)?;
                    self.path.push((id, next + 1));
                    (id, next) = (child, 0);
                }
                None => {
                    self.weigh(store, order, id)?;
                    let Some(parent) = self.path.pop() else {
                        return Ok(());
                    };
                    (id, next) = parent;
                }
            }
        }
    }

    /// Remembers the weight of a rule whose children are weighed.
    #[inline]
    fn weigh(&mut self, store: &Store, order: &Order, id: NodeId) -> Result<()> {
        let (budget, node) = (&store.budget, &store[id]);
        if matches!(node.kind, Kind::Application | Kind::Layer) {
            self.unseen = self.unseen.max(SymbolId(node.symbol.0 + 1));
        }
        let own = match node.has_symbol() {
            true => order.light_symbol_weight(node.symbol),
            false => (node.kind != Kind::Power).then_some(0),
        };
        let add = |sum: u32, &child| sum.checked_add(self.capped(child)?);
        let sum = own.and_then(|own| store.children(id).iter().try_fold(own, add));
        let capped = match sum {
            Some(light) if light < HEAVY => light,
            _ => self.weigh_exactly(store, order, id)?,
        };
        self.light
            .set(budget, id, NonZeroU32::MIN.saturating_add(capped))
    }

    /// Remembers a heavy weight if it is short, and returns the capped one.
    #[cold]
    fn weigh_exactly(&mut self, store: &Store, order: &Order, id: NodeId) -> Result<u32> {
        let (sum, is_whole) = self.known_part(store, order, id)?;
        if is_whole && sum.saturated() < HEAVY.into() {
            return Ok(sum.saturated() as u32);
        } else if is_whole && sum.bit_length() <= SHORT_BITS {
            self.heavy.set(&store.budget, id, sum)?;
        }
        Ok(HEAVY)
    }

    /// The weight of a rule without the children whose own is not kept, and whether there are none.
    fn known_part(&self, store: &Store, order: &Order, id: NodeId) -> Result<(Number, bool)> {
        let (budget, node) = (&store.budget, &store[id]);
        let (mut sum, mut is_whole) = (Number::ZERO, true);
        if node.has_symbol() {
            sum = order.symbol_weight(node.symbol);
        }
        for &child in store.children(id) {
            match self.exact(child) {
                Some(weight) => sum.increase(weight, budget)?,
                None => is_whole = false,
            }
        }
        if node.kind == Kind::Power {
            sum = sum.times(store.exponent(id), budget)?;
        }
        Ok((sum, is_whole))
    }

    fn long_weight(&mut self, store: &Store, order: &Order, root: NodeId) -> Result<Number> {
        let (budget, mut total) = (&store.budget, Number::ZERO);
        let mark = budget.scratch_mark();
        let is_missing = |id| self.exact(id).is_none();
        facts::multiplicities(store, &[(root, Number::ONE)], is_missing, |id, count| {
            let (part, _) = self.known_part(store, order, id)?;
            total.increase(part.times(count, budget)?, budget)
        })?;
        budget.release_scratch(mark);
        if self.long_bytes > SHARE {
            self.heavy.retain(|_, kept| kept.bit_length() <= SHORT_BITS);
            self.long_bytes = 0;
        }
        self.heavy.set(budget, root, total.clone())?;
        self.long_bytes += total.heap_bytes();
        Ok(total)
    }
}

/// The weight of a term or context. A hole weighs nothing.
pub(crate) fn weight(store: &Store, order: &Order, root: NodeId) -> Result<Number> {
    if order.is_uniform() {
        return facts::size(store, root);
    }
    let mut weights = order.weights.borrow_mut();
    if weights.capped(root).is_none() {
        weights.fill(store, order, root)?;
    }
    match weights.exact(root) {
        Some(weight) => Ok(weight),
        None => weights.long_weight(store, order, root),
    }
}

/// [`weight`] if it is light, and either remembered or that of a small term.
#[inline(always)]
pub(super) fn quick_weight(store: &Store, order: &Order, id: NodeId, node: &Node) -> Option<u32> {
    if order.is_uniform() {
        return node.known_size();
    }
    let known = order.weights.borrow().capped(id);
    let capped = known.or_else(|| weigh_small(store, order, id))?;
    (capped != HEAVY).then_some(capped)
}

#[inline(never)]
fn weigh_small(store: &Store, order: &Order, id: NodeId) -> Option<u32> {
    const SMALL: u32 = 256;
    store[id].known_size().filter(|&size| size <= SMALL)?;
    let mut weights = order.weights.borrow_mut();
    // The general method meets a limit again, and reports it.
    weights.fill(store, order, id).ok()?;
    weights.capped(id)
}
