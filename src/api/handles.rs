//! The handles that callers hold, and the checks that turn them into indices.
//!
//! A handle is `stamp << 31 | is_symbol << 30 | index`: never 0, and below 2^62. It is live if
//! its slot has the same stamp, and no two grammars or collections share a stamp.

use static_assertions::assert_eq_size;

use super::Grammar;
use crate::base::{Error, Result, limits};
use crate::store::{Banked, Kind, Node, NodeId, Role, Store, SymbolId};

const STAMP_SHIFT: u32 = 31;
const SYMBOL_BIT: u64 = 1 << 30;
const INDEX_MASK: u64 = SYMBOL_BIT - 1;

macro_rules! handle {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(transparent)]
        pub struct $name(pub(crate) u64);

        assert_eq_size!($name, u64);
    };
}

handle! {
    /// A function symbol: a name and an arity. It lasts as long as its grammar.
    Symbol
}
handle! {
    /// A term. Equal handles are equal terms; the converse holds for terms free of contexts.
    Term
}
handle! {
    /// A term with exactly one hole.
    Context
}
handle! {
    /// A first-order variable, which converts into a [`Term`]. It lasts as long as its grammar.
    Variable
}
handle! {
    /// A context variable `F`, which converts into the [`Context`] `F([.])`. It lasts as long as
    /// its grammar.
    ContextVariable
}

/// A term or a context, for the calls that take either.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    /// A term.
    Term(Term),
    /// A context.
    Context(Context),
}

/// What stands at a position of a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    /// A function symbol.
    Symbol(Symbol),
    /// A first-order variable.
    Variable(Variable),
    /// A context variable, which has one argument.
    ContextVariable(ContextVariable),
}

impl Head {
    /// The handle, whatever its kind.
    #[inline]
    pub(crate) fn handle(self) -> u64 {
        match self {
            Self::Symbol(Symbol(raw))
            | Self::Variable(Variable(raw))
            | Self::ContextVariable(ContextVariable(raw)) => raw,
        }
    }
}

/// A term whose variables are read in one bank. One variable in two banks is two variables, so
/// banks rename clauses apart without copying them. A bare term is in bank 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BankedTerm {
    /// The term.
    pub term: Term,
    /// The bank, at most [`MAX_BANK`](crate::limits::MAX_BANK).
    pub bank: u32,
}

impl Term {
    /// This term with its variables in `bank`.
    #[inline]
    pub fn in_bank(self, bank: u32) -> BankedTerm {
        BankedTerm { term: self, bank }
    }
}

macro_rules! conversions {
    ($($from:ty => $to:ty: $convert:expr;)*) => {$(
        impl From<$from> for $to {
            #[inline]
            fn from(value: $from) -> Self {
                $convert(value)
            }
        }
    )*};
}

conversions! {
    Variable => Term: |variable: Variable| Term(variable.0);
    ContextVariable => Context: |variable: ContextVariable| Context(variable.0);
    Term => Expr: Expr::Term;
    Context => Expr: Expr::Context;
    Variable => Expr: |variable: Variable| Expr::Term(variable.into());
    ContextVariable => Expr: |variable: ContextVariable| Expr::Context(variable.into());
    Symbol => Head: Head::Symbol;
    Variable => Head: Head::Variable;
    ContextVariable => Head: Head::ContextVariable;
    Term => BankedTerm: |term: Term| term.in_bank(0);
    Variable => BankedTerm: |variable: Variable| Term::from(variable).in_bank(0);
}

impl TryFrom<Expr> for Term {
    type Error = Error;

    fn try_from(expr: Expr) -> Result<Self> {
        let (expected, found) = ("a term", "a context");
        match expr {
            Expr::Term(term) => Ok(term),
            Expr::Context(_) => Err(Error::WrongKind { expected, found }),
        }
    }
}

impl TryFrom<Expr> for Context {
    type Error = Error;

    fn try_from(expr: Expr) -> Result<Self> {
        let (expected, found) = ("a context", "a term");
        match expr {
            Expr::Context(context) => Ok(context),
            Expr::Term(_) => Err(Error::WrongKind { expected, found }),
        }
    }
}

#[inline]
pub(super) fn check_bank(bank: u32) -> Result<u32> {
    limits::check("the bank", bank as usize, limits::MAX_BANK as usize).map(|()| bank)
}

/// The node of a live handle, if `accept` takes it.
#[inline]
pub(super) fn live_node(store: &Store, raw: u64, accept: impl Fn(&Node) -> bool) -> Option<NodeId> {
    let index = (raw & INDEX_MASK) as u32;
    let node = store.nodes().get(index as usize)?;
    // The symbol bit takes part in the comparison, as 0.
    let live = raw >> (STAMP_SHIFT - 1) == u64::from(node.stamp) << 1;
    (live && accept(node)).then_some(NodeId(index))
}

#[inline]
pub(super) fn term_id(store: &Store, term: Term) -> Result<NodeId> {
    live_node(store, term.0, Node::is_term).ok_or_else(|| refuse(store, term.0, "a term"))
}

#[inline]
fn symbol_handle(store: &Store, id: SymbolId) -> Symbol {
    Symbol(u64::from(store.symbol_stamp) << STAMP_SHIFT | SYMBOL_BIT | u64::from(id.0))
}

#[inline]
fn live_symbol(store: &Store, raw: u64) -> Option<SymbolId> {
    let id = SymbolId((raw & INDEX_MASK) as u32);
    // Symbol 0 is the marker's.
    let live = symbol_handle(store, id).0 == raw
        && (1..store.symbols.len()).contains(&id.index())
        && matches!(store.symbols[id].role, Role::Function(_));
    live.then_some(id)
}

/// Why `raw` is not the `expected` thing.
#[cold]
fn refuse(store: &Store, raw: u64, expected: &'static str) -> Error {
    let found = match live_node(store, raw, |node| node.kind != Kind::Free).map(|id| &store[id]) {
        Some(node) if node.kind == Kind::Variable => "a variable",
        Some(node) if node.is_term() => "a term",
        Some(_) => "a context",
        None if live_symbol(store, raw).is_some() => "a symbol",
        None => return Error::BadHandle,
    };
    Error::WrongKind { expected, found }
}

impl Grammar {
    #[inline]
    pub(super) fn live_node(&self, raw: u64, accept: impl Fn(&Node) -> bool) -> Option<NodeId> {
        live_node(&self.store, raw, accept)
    }

    fn any_node(&self, raw: u64) -> Option<NodeId> {
        self.live_node(raw, |node| node.kind != Kind::Free)
    }

    #[inline]
    pub(super) fn term_id(&self, term: Term) -> Result<NodeId> {
        term_id(&self.store, term)
    }

    #[inline]
    pub(super) fn banked_id(&self, term: BankedTerm) -> Result<Banked> {
        Ok(self.term_id(term.term)?.in_bank(check_bank(term.bank)?))
    }

    pub(super) fn context_id(&self, context: Context) -> Result<NodeId> {
        self.any_node(context.0)
            .filter(|&id| !self.store[id].is_term())
            .ok_or_else(|| refuse(&self.store, context.0, "a context"))
    }

    pub(super) fn expr_id(&self, expr: impl Into<Expr>) -> Result<NodeId> {
        match expr.into() {
            Expr::Term(term) => self.term_id(term),
            Expr::Context(context) => self.context_id(context),
        }
    }

    pub(super) fn term_ids(&self, terms: &[Term]) -> Result<Vec<NodeId>> {
        self.each_checked(terms, |&term| self.term_id(term))
    }

    pub(super) fn expr_ids(&self, exprs: &[Expr]) -> Result<Vec<NodeId>> {
        self.each_checked(exprs, |&expr| self.expr_id(expr))
    }

    /// What `check` makes of each of the caller's items.
    #[inline]
    pub(super) fn each_checked<T, U>(
        &self,
        items: &[T],
        check: impl Fn(&T) -> Result<U>,
    ) -> Result<Vec<U>> {
        let (budget, mut checked) = (&self.store.budget, Vec::new());
        budget.reserve(&mut checked, items.len())?;
        for item in items {
            budget.step()?;
            checked.push(check(item)?);
        }
        Ok(checked)
    }

    #[inline]
    pub(super) fn symbol_id(&self, symbol: Symbol) -> Result<SymbolId> {
        live_symbol(&self.store, symbol.0).ok_or_else(|| refuse(&self.store, symbol.0, "a symbol"))
    }

    #[inline]
    pub(super) fn variable_id(&self, variable: Variable) -> Result<SymbolId> {
        self.leaf_symbol(variable.0, Kind::Variable, "a variable")
    }

    pub(super) fn context_variable_id(&self, variable: ContextVariable) -> Result<SymbolId> {
        self.leaf_symbol(variable.0, Kind::ContextVariable, "a context variable")
    }

    #[inline]
    fn leaf_symbol(&self, raw: u64, kind: Kind, expected: &'static str) -> Result<SymbolId> {
        let id = self.live_node(raw, |node| node.kind == kind);
        id.map(|id| self.store[id].symbol)
            .ok_or_else(|| refuse(&self.store, raw, expected))
    }

    /// Tells what a handle from C is, where a call takes a term or a context.
    #[cfg(feature = "capi")]
    pub(crate) fn expr_from_raw(&self, raw: u64) -> Result<Expr> {
        let id = self.any_node(raw);
        id.map(|id| self.expr_handle(id))
            .ok_or_else(|| refuse(&self.store, raw, "a term or a context"))
    }

    /// Tells what a handle from C is, where a call takes a symbol or a variable of either kind.
    #[cfg(feature = "capi")]
    pub(crate) fn head_from_raw(&self, raw: u64) -> Result<Head> {
        let is_variable = |node: &Node| matches!(node.kind, Kind::Variable | Kind::ContextVariable);
        let variable = self.live_node(raw, is_variable);
        let id = live_symbol(&self.store, raw).or(variable.map(|id| self.store[id].symbol));
        id.map(|id| self.head_handle(id))
            .ok_or_else(|| refuse(&self.store, raw, "a symbol or a variable"))
    }

    #[inline]
    pub(super) fn raw_handle(&self, id: NodeId) -> u64 {
        u64::from(self.store[id].stamp) << STAMP_SHIFT | u64::from(id.0)
    }

    #[inline]
    pub(super) fn term_handle(&self, id: NodeId) -> Term {
        Term(self.raw_handle(id))
    }

    pub(super) fn context_handle(&self, id: NodeId) -> Context {
        Context(self.raw_handle(id))
    }

    #[inline]
    pub(super) fn expr_handle(&self, id: NodeId) -> Expr {
        if self.store[id].is_term() {
            self.term_handle(id).into()
        } else {
            self.context_handle(id).into()
        }
    }

    #[inline]
    pub(super) fn symbol_handle(&self, id: SymbolId) -> Symbol {
        symbol_handle(&self.store, id)
    }

    pub(super) fn head_id(&self, head: impl Into<Head>) -> Result<SymbolId> {
        match head.into() {
            Head::Symbol(symbol) => self.symbol_id(symbol),
            Head::Variable(variable) => self.variable_id(variable),
            Head::ContextVariable(variable) => self.context_variable_id(variable),
        }
    }

    #[inline]
    pub(super) fn head_handle(&self, id: SymbolId) -> Head {
        let info = &self.store.symbols[id];
        match info.role {
            Role::Function(_) => self.symbol_handle(id).into(),
            Role::Variable => Variable(self.raw_handle(info.leaf)).into(),
            Role::ContextVariable => ContextVariable(self.raw_handle(info.leaf)).into(),
        }
    }

    pub(super) fn term_handles(&self, ids: &[NodeId]) -> Result<Vec<Term>> {
        let handles = ids.iter().map(|&id| self.term_handle(id));
        self.store.budget.collect(handles)
    }
}
