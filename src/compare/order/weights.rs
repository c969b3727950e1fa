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
    /// Each rule that waits for a child, its next child, and the capped weight of the earlier ones.
    path: Vec<(NodeId, u32, u32)>,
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

    /// Weighs the rules of `root` that are new, and returns its capped weight.
    fn fill(&mut self, store: &Store, order: &Order, root: NodeId) -> Result<u32> {
        let budget = &store.budget;
        self.path.clear();
        let (mut id, mut next, mut sum) = (root, 0, 0);
        loop {
            budget.step()?;
            let node = &store[id];
            let Some(&child) = store.children_of(node).get(next as usize) else {
                let capped = self.weigh(store, order, (id, node), sum)?;
                let Some(parent) = self.path.pop() else {
                    return Ok(capped);
                };
                (id, next, sum) = (parent.0, parent.1, parent.2.saturating_add(capped));
                continue;
            };
            next += 1;
            if let Some(capped) = self.capped(child) {
                sum = sum.saturating_add(capped);
            } else {
                budget.reserve_kept(&mut self.path, 1)?;
                self.path.push((id, next, sum));
                (id, next, sum) = (child, 0, 0);
            }
        }
    }

    /// Remembers the weight of a rule, whose children's capped weights add up to `below`.
    #[inline(always)]
    fn weigh(
        &mut self,
        store: &Store,
        order: &Order,
        (id, node): (NodeId, &Node),
        below: u32,
    ) -> Result<u32> {
        let own = match node.kind {
            Kind::Application | Kind::Layer => {
                self.unseen = self.unseen.max(SymbolId(node.symbol.0 + 1));
                order.light_symbol_weight(node.symbol)
            }
            Kind::Power => None,
            _ => Some(node.has_symbol().into()),
        };
        let capped = match own.map(|own| own.saturating_add(below)) {
            Some(light) if light < HEAVY => light,
            _ => self.weigh_exactly(store, order, id)?,
        };
        self.light
            .set(&store.budget, id, NonZeroU32::MIN.saturating_add(capped))?;
        Ok(capped)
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
    weights.fill(store, order, id).ok()
}
