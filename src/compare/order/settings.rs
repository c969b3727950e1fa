//! The order object: a precedence and weights, which may grow as symbols are made.
//!
//! Only what the caller has set is stored, so a symbol that is made later needs no entry.
//! Invariant: a Knuth-Bendix order is admissible at all times.

use std::cell::RefCell;
use std::cmp::Ordering;

use super::counts::Counts;
use super::small::Stacks;
use super::weights::Weights;
use crate::bank::{Lost, Resident, Role, Store, SymbolId};
use crate::base::{Budget, Error, Number, Result, bytes_of};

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

#[derive(Clone, Debug)]
struct Setting {
    rank: i64,
    weight: Number,
}

const DEFAULT: Setting = Setting {
    rank: 0,
    weight: Number::ONE,
};

#[derive(Debug, Default)]
pub(crate) struct Order {
    kind: OrderKind,
    /// By symbol, up to the last that was set.
    settings: Vec<Setting>,
    /// The unary symbol of weight 0 in a Knuth-Bendix order. It stays above those made later.
    weightless: Option<SymbolId>,
    /// The number of symbols that do not weigh 1.
    weighted: usize,
    version: u64,
    pub(super) weights: RefCell<Weights>,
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
        let setting = self.settings.get(symbol.index());
        setting.map_or(DEFAULT.rank, |setting| setting.rank)
    }

    /// The weight of a function symbol or a variable.
    #[inline]
    pub fn symbol_weight(&self, symbol: SymbolId) -> Number {
        let setting = self.settings.get(symbol.index());
        setting.map_or(DEFAULT.weight, |setting| setting.weight.clone())
    }

    /// [`Order::symbol_weight`] if it fits in 32 bits.
    #[inline]
    pub(super) fn light_symbol_weight(&self, symbol: SymbolId) -> Option<u32> {
        match self.settings.get(symbol.index()) {
            Some(setting) => setting.weight.saturated().try_into().ok(),
            None => Some(1),
        }
    }

    /// Whether every symbol weighs 1, so that weights are sizes.
    #[inline]
    pub(super) fn is_uniform(&self) -> bool {
        self.weighted == 0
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
        self.change(&store.budget, symbol)?.rank = rank;
        Ok(())
    }

    pub fn set_weight(&mut self, store: &Store, symbol: SymbolId, weight: &Number) -> Result<()> {
        if *weight == self.symbol_weight(symbol) {
            return Ok(());
        }
        let mut weightless = self.weightless.filter(|&top| top != symbol);
        if self.kind == OrderKind::Kbo && weight.is_zero() {
            match store.symbols[symbol].arity {
                0 => {
                    return refuse(
                        store,
                        symbol,
                        format_args!("a constant must weigh at least 1"),
                    );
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
        let setting = self.change(&store.budget, symbol)?;
        let before = std::mem::replace(&mut setting.weight, weight.clone());
        self.weighted = self.weighted + usize::from(before.is_one()) - usize::from(weight.is_one());
        self.weightless = weightless;
        self.weights.get_mut().outdate(&store.budget, symbol);
        Ok(())
    }

    fn change(&mut self, budget: &Budget, symbol: SymbolId) -> Result<&mut Setting> {
        let missing = (symbol.index() + 1).saturating_sub(self.settings.len());
        budget.reserve_kept(&mut self.settings, missing)?;
        self.settings.resize(self.settings.len() + missing, DEFAULT);
        self.version += 1;
        Ok(&mut self.settings[symbol.index()])
    }

    fn check_greatest(&self, store: &Store, top: SymbolId, rank: i64) -> Result<()> {
        // Symbol 0 is the marker's.
        for other in (1..store.symbols.len() as u32).map(SymbolId) {
            store.budget.step()?;
            if other != top && matches!(store.symbols[other].role, Role::Function(_)) {
                check_below(store, (other, self.rank(other)), (top, rank))?;
            }
        }
        Ok(())
    }
}

#[inline]
fn by_rank(store: &Store, f: (SymbolId, i64), g: (SymbolId, i64)) -> Ordering {
    f.1.cmp(&g.1).then_with(|| by_default(store, f.0, g.0))
}

/// The greater arity is above, then the later name. UTF-8 sorts as its code points do.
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
        bytes_of(&self.settings) + self.weights.borrow().bytes() + self.counts.borrow().bytes()
    }

    fn forget(&mut self, lost: &Lost<'_>) {
        self.weights.get_mut().forget(lost);
        self.counts.get_mut().forget(lost);
    }

    fn drop_facts(&self, budget: &Budget) {
        self.weights.borrow_mut().clear(budget);
        self.counts.borrow_mut().clear(budget);
    }
}
