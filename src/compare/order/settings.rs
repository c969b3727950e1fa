//! The order object: a precedence and weights, which may grow as symbols are made.
//!
//! Only what the caller has set is stored, so a symbol that is made later needs no entry.
//! Invariant: a Knuth-Bendix order is admissible at all times.

use std::cell::RefCell;
use std::cmp::Ordering;

use super::counts::Counts;
use super::stacks::Stacks;
use super::weights::Weights;
use crate::base::{Budget, Error, Number, Result, bytes_of};
use crate::store::{Lost, NodeId, Resident, Role, Store, SymbolId};

/// Which order on terms a precedence and weights give.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum OrderKind {
    /// The Knuth-Bendix order.
    #[default]
    Kbo,
    /// The lexicographic path order, which does not look at weights.
    Lpo,
}

#[derive(Debug, Default)]
pub(crate) struct Order {
    kind: OrderKind,
    /// By symbol, up to the last that was set. The others have rank 0.
    ranks: Vec<i64>,
    /// The unary symbol of weight 0 in a Knuth-Bendix order. It stays above those made later.
    weightless: Option<SymbolId>,
    version: u64,
    pub(super) weights: Weights,
    pub(super) counts: RefCell<Counts>,
    pub(super) stacks: RefCell<Stacks>,
}

impl Order {
    pub fn new(kind: OrderKind) -> Self {
        Self {
            kind,
            ..Self::default()
        }
    }

    #[inline]
    pub fn kind(&self) -> OrderKind {
        self.kind
    }

    /// Grows whenever a setting changes, which outdates what was concluded from comparisons.
    #[inline]
    pub fn version(&self) -> u64 {
        self.version
    }

    #[inline]
    fn rank(&self, symbol: SymbolId) -> i64 {
        self.ranks.get(symbol.index()).copied().unwrap_or(0)
    }

    /// The precedence, which is total.
    #[inline(never)]
    pub fn precedence(&self, store: &Store, f: SymbolId, g: SymbolId) -> Ordering {
        match self.weightless {
            _ if f == g => Ordering::Equal,
            Some(top) if top == f => Ordering::Greater,
            Some(top) if top == g => Ordering::Less,
            _ => by_rank(store, (f, self.rank(f)), (g, self.rank(g))),
        }
    }

    /// Whether `f` is above `g`. Only a tie between different symbols takes a branch.
    #[inline(always)]
    pub(super) fn is_above(&self, store: &Store, f: SymbolId, g: SymbolId) -> bool {
        let (ours, theirs) = (self.rank(f), self.rank(g));
        if ((ours == theirs) & (f != g)) | self.weightless.is_some() {
            return self.precedence(store, f, g).is_gt();
        }
        ours > theirs
    }

    pub fn set_rank(&mut self, store: &Store, symbol: SymbolId, rank: i64) -> Result<()> {
        if rank == self.rank(symbol) {
            return Ok(());
        }
        match self.weightless {
            Some(top) if top == symbol => self.check_greatest(store, top, rank)?,
            Some(top) => check_below(store, (symbol, rank), (top, self.rank(top)))?,
            None => {}
        }
        let ranks = &mut self.ranks;
        store.budget.lengthen_kept(ranks, symbol.index() + 1, 0)?;
        ranks[symbol.index()] = rank;
        self.version += 1;
        Ok(())
    }

    pub fn set_weight(&mut self, store: &Store, symbol: SymbolId, weight: &Number) -> Result<()> {
        if *weight == self.weights.symbols.get(symbol) {
            return Ok(());
        }
        let mut weightless = self.weightless.filter(|&top| top != symbol);
        if self.kind == OrderKind::Kbo && weight.is_zero() {
            match store.symbols[symbol].arity {
                0 => {
                    let reason = format_args!("a constant must weigh at least 1");
                    return refuse(store, symbol, reason);
                }
                1 => {
                    if let Some(top) = weightless {
                        return refuse_below(store, symbol, top);
                    }
                    self.check_greatest(store, symbol, self.rank(symbol))?;
                    weightless = Some(symbol);
                }
                _ => {}
            }
        }
        self.weights.set(&store.budget, symbol, weight)?;
        self.weightless = weightless;
        self.version += 1;
        Ok(())
    }

    /// The same settings, with nothing remembered.
    pub fn copy_without_facts(&self) -> Self {
        let mut copy = Self::new(self.kind);
        (copy.ranks, copy.weightless) = (self.ranks.clone(), self.weightless);
        copy.weights.symbols = self.weights.symbols.clone();
        copy
    }

    /// Each weight and count that it remembers is what an order without facts computes in `copy`.
    pub fn check(&self, store: &Store, copy: &Store) -> Result<()> {
        let fresh = self.copy_without_facts();
        self.weights.check(store, |id| weight(copy, &fresh, id))?;
        self.counts.borrow().check(store, copy)
    }

    fn check_greatest(&self, store: &Store, top: SymbolId, rank: i64) -> Result<()> {
        for other in store.symbols.functions() {
            store.budget.step()?;
            if other != top {
                check_below(store, (other, self.rank(other)), (top, rank))?;
            }
        }
        Ok(())
    }
}

/// The weight of a term or context. A hole weighs nothing.
pub(crate) fn weight(store: &Store, order: &Order, root: NodeId) -> Result<Number> {
    order.weights.exact(store, root)
}

#[inline]
fn by_rank(store: &Store, f: (SymbolId, i64), g: (SymbolId, i64)) -> Ordering {
    f.1.cmp(&g.1).then_with(|| by_default(store, f.0, g.0))
}

/// Breaks a tie of ranks: the greater arity is above, then the later name by code points.
fn by_default(store: &Store, f: SymbolId, g: SymbolId) -> Ordering {
    let symbols = &store.symbols;
    let spelling = |symbol| match symbols[symbol].role {
        Role::Function(spelling) => spelling as u8,
        Role::Variable | Role::ContextVariable => unreachable!("variables have no precedence"),
    };
    (symbols[f].arity.cmp(&symbols[g].arity))
        .then_with(|| symbols.name(f).cmp(symbols.name(g)))
        .then_with(|| (spelling(f), f).cmp(&(spelling(g), g)))
}

fn check_below(store: &Store, other: (SymbolId, i64), top: (SymbolId, i64)) -> Result<()> {
    match by_rank(store, other, top) {
        Ordering::Greater => refuse_below(store, top.0, other.0),
        _ => Ok(()),
    }
}

fn refuse_below(store: &Store, weightless: SymbolId, above: SymbolId) -> Result<()> {
    refuse(
        store,
        weightless,
        format_args!(
            "a unary symbol of weight 0 must be the greatest, and `{}/{}` would be above it",
            store.symbols.name(above),
            store.symbols[above].arity
        ),
    )
}

fn refuse(store: &Store, symbol: SymbolId, reason: std::fmt::Arguments<'_>) -> Result<()> {
    let (name, arity) = (store.symbols.name(symbol), store.symbols[symbol].arity);
    let mut message = String::new();
    store.budget.write(
        &mut message,
        format_args!("weight 0 is not admissible for `{name}/{arity}`: {reason}"),
    )?;
    Err(Error::Inadmissible(message))
}

impl Resident for Order {
    const REMEMBERS: bool = true;

    fn bytes(&self) -> usize {
        bytes_of(&self.ranks) + self.weights.bytes() + self.counts.borrow().bytes()
    }

    fn forget(&mut self, lost: &Lost<'_>) {
        self.weights.rules.get_mut().forget(lost);
        self.counts.get_mut().forget(lost);
    }

    fn drop_facts(&self, budget: &Budget) {
        self.weights.rules.borrow_mut().clear(budget);
        self.counts.borrow_mut().clear(budget);
    }
}
