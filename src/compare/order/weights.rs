//! The weights of symbols, and those of terms and contexts, remembered per rule.
//!
//! A rule is weighed once, after its children. A weight is *light* if it fits in 32 bits, and else
//! *heavy*. Heavy weights of many digits are *long*, and a doubling dag has quadratically many bits
//! of those. So they are summed from the top down, and only those that were asked for are kept.

use std::cell::RefCell;
use std::num::NonZeroU32;

use crate::base::{Budget, Number, Result, bytes_of};
use crate::facts;
use crate::store::{Kind, Lost, Node, NodeId, SideTable, Store, SymbolId};

/// Stands for every weight from this one on.
const HEAVY: u32 = Node::HUGE - 1;
/// Every weight of up to this many bits is remembered.
const SHORT_BITS: usize = if cfg!(test) { 4 } else { 1024 };
/// The bytes of long weights that are kept. Past that they are dropped, and cost a pass each again.
const SHARE: usize = 1 << 20;

#[derive(Clone, Debug, Default)]
pub(super) struct SymbolWeights {
    /// By symbol, up to the last that was set. The others weigh 1.
    weights: Vec<Number>,
    /// The number of symbols that do not weigh 1. If there is none, weights are sizes.
    weighted: usize,
}

impl SymbolWeights {
    #[inline]
    pub fn get(&self, symbol: SymbolId) -> Number {
        let set = self.weights.get(symbol.index());
        set.cloned().unwrap_or(Number::ONE)
    }

    /// The weight of a symbol, if it is light.
    #[inline]
    pub fn light(&self, symbol: SymbolId) -> Option<u32> {
        match self.weights.get(symbol.index()) {
            Some(weight) => weight.saturated().try_into().ok(),
            None => Some(1),
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct Weights {
    pub symbols: SymbolWeights,
    pub rules: RefCell<RuleWeights>,
}

#[derive(Debug, Default)]
pub(super) struct RuleWeights {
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

impl RuleWeights {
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

    /// Weighs the rules of `root` that are new, and returns its capped weight. Unlike
    /// [`Store::bottom_up`] it allocates no path, since it runs on each new small term.
    fn fill(&mut self, store: &Store, symbols: &SymbolWeights, root: NodeId) -> Result<u32> {
        let budget = &store.budget;
        self.path.clear();
        let (mut id, mut next, mut sum) = (root, 0, 0);
        loop {
            budget.step()?;
            let node = &store[id];
            let Some(&child) = store.children_of(node).get(next as usize) else {
                let capped = self.weigh(store, symbols, (id, node), sum)?;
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
        symbols: &SymbolWeights,
        (id, node): (NodeId, &Node),
        below: u32,
    ) -> Result<u32> {
        let own = match node.kind {
            Kind::Application | Kind::Layer => {
                self.unseen = self.unseen.max(SymbolId(node.symbol.0 + 1));
                symbols.light(node.symbol)
            }
            Kind::Power => None,
            _ => Some(node.has_symbol().into()),
        };
        let capped = match own.map(|own| own.saturating_add(below)) {
            Some(light) if light < HEAVY => light,
            _ => self.weigh_exactly(store, symbols, id)?,
        };
        let stored = NonZeroU32::MIN.saturating_add(capped);
        self.light.set(&store.budget, id, stored)?;
        Ok(capped)
    }

    /// Remembers a heavy weight if it is short, and returns the capped one.
    #[cold]
    fn weigh_exactly(&mut self, store: &Store, symbols: &SymbolWeights, id: NodeId) -> Result<u32> {
        let (sum, is_whole) = self.known_part(store, symbols, id)?;
        if is_whole && sum.saturated() < HEAVY.into() {
            return Ok(sum.saturated() as u32);
        } else if is_whole && sum.bit_length() <= SHORT_BITS {
            self.heavy.set(&store.budget, id, sum)?;
        }
        Ok(HEAVY)
    }

    /// The weight of a rule without the children whose own is not kept, and whether there are none.
    fn known_part(
        &self,
        store: &Store,
        symbols: &SymbolWeights,
        id: NodeId,
    ) -> Result<(Number, bool)> {
        let (budget, node) = (&store.budget, &store[id]);
        let (mut sum, mut is_whole) = (Number::ZERO, true);
        if node.has_symbol() {
            sum = symbols.get(node.symbol);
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

    fn long_weight(
        &mut self,
        store: &Store,
        symbols: &SymbolWeights,
        root: NodeId,
    ) -> Result<Number> {
        let (budget, mut total) = (&store.budget, Number::ZERO);
        let mark = budget.scratch_mark();
        let is_missing = |id| self.exact(id).is_none();
        facts::multiplicities(store, &[(root, Number::ONE)], is_missing, |id, count| {
            let (part, _) = self.known_part(store, symbols, id)?;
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

impl Weights {
    /// A failure changes nothing.
    pub fn set(&mut self, budget: &Budget, symbol: SymbolId, weight: &Number) -> Result<()> {
        let SymbolWeights { weights, weighted } = &mut self.symbols;
        budget.lengthen_kept(weights, symbol.index() + 1, Number::ONE)?;
        let before = std::mem::replace(&mut weights[symbol.index()], weight.clone());
        *weighted = *weighted + usize::from(before.is_one()) - usize::from(weight.is_one());
        if symbol < self.rules.get_mut().unseen {
            self.rules.get_mut().clear(budget);
        }
        Ok(())
    }

    pub fn exact(&self, store: &Store, root: NodeId) -> Result<Number> {
        if self.symbols.weighted == 0 {
            return facts::size(store, root);
        }
        let mut rules = self.rules.borrow_mut();
        if rules.capped(root).is_none() {
            rules.fill(store, &self.symbols, root)?;
        }
        match rules.exact(root) {
            Some(weight) => Ok(weight),
            None => rules.long_weight(store, &self.symbols, root),
        }
    }

    /// The weight of a rule if it is light, and either remembered or that of a small term.
    #[inline(always)]
    pub fn quick(&self, store: &Store, id: NodeId, node: &Node) -> Option<u32> {
        if self.symbols.weighted == 0 {
            return node.known_size();
        }
        let known = self.rules.borrow().capped(id);
        let capped = known.or_else(|| self.weigh_small(store, id))?;
        (capped != HEAVY).then_some(capped)
    }

    #[inline(never)]
    fn weigh_small(&self, store: &Store, id: NodeId) -> Option<u32> {
        const SMALL: u32 = 256;
        store[id].known_size().filter(|&size| size <= SMALL)?;
        // If a limit stops this, the algorithm on rules meets it again, and reports it.
        self.rules.borrow_mut().fill(store, &self.symbols, id).ok()
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.symbols.weights) + self.rules.borrow().bytes()
    }

    pub fn check(&self, store: &Store, fresh: impl Fn(NodeId) -> Result<Number>) -> Result<()> {
        let RuleWeights { light, heavy, .. } = &*self.rules.borrow();
        store.check_table(heavy, "a weight", |id, known| Ok(*known == fresh(id)?))?;
        store.check_table(light, "a capped weight", |id, stored| {
            Ok(u128::from(stored.get() - 1) == fresh(id)?.saturated().min(HEAVY.into()))
        })
    }
}
