//! Reading symbols, terms and rules, and measuring terms without expanding them.

use super::{Context, ContextVariable, Expr, Grammar, Symbol, Term, Variable};
use crate::base::{Natural, Result};
use crate::grammar::{Kind, NodeId, Role, Spelling, SymbolId};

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

impl From<Symbol> for Head {
    fn from(symbol: Symbol) -> Self {
        Self::Symbol(symbol)
    }
}

impl From<Variable> for Head {
    fn from(variable: Variable) -> Self {
        Self::Variable(variable)
    }
}

impl From<ContextVariable> for Head {
    fn from(variable: ContextVariable) -> Self {
        Self::ContextVariable(variable)
    }
}

/// The rule that defines a term.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TermRule {
    /// A variable.
    Variable(Variable),
    /// A symbol and its arguments.
    Application(Symbol, Vec<Term>),
    /// A context and the term in its hole.
    Plug(Context, Term),
}

/// The rule that defines a context.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ContextRule {
    /// `[.]`.
    Hole,
    /// `F([.])`.
    Variable(ContextVariable),
    /// `symbol(before.., [.], after..)`.
    Layer {
        /// The root symbol.
        symbol: Symbol,
        /// The arguments left of the hole.
        before: Vec<Term>,
        /// The arguments right of the hole.
        after: Vec<Term>,
    },
    /// An outer context and the context in its hole.
    Compose(Context, Context),
    /// A context and how often it is repeated, at least twice.
    Power(Context, Natural),
}

impl Grammar {
    /// The name of a symbol or variable, without quotes.
    pub fn name(&self, head: impl Into<Head>) -> Result<&str> {
        Ok(self.store.symbols.name(self.head_id(head)?))
    }

    /// The number of arguments that a symbol or variable takes.
    pub fn arity(&self, head: impl Into<Head>) -> Result<usize> {
        Ok(self.store.symbols[self.head_id(head)?].arity as usize)
    }

    /// How a symbol is spelled.
    pub fn spelling(&self, symbol: Symbol) -> Result<Spelling> {
        match self.store.symbols[self.symbol_id(symbol)?].role {
            Role::Function(spelling) => Ok(spelling),
            _ => Ok(Spelling::Natural),
        }
    }

    /// The number of a numbered variable of either kind.
    pub fn variable_number(&self, head: impl Into<Head>) -> Result<Option<u32>> {
        let (symbols, id) = (&self.store.symbols, self.head_id(head)?);
        let is_variable = !matches!(symbols[id].role, Role::Function(_));
        Ok(symbols.number(id).filter(|_| is_variable))
    }

    /// The root of a term and its arguments, whatever its rule. If the root lies inside a
    /// context, this adds at most one rule per level of the grammar.
    pub fn root(&mut self, term: Term) -> Result<(Head, Vec<Term>)> {
        let id = self.term_id(term)?;
        self.quick_call(|grammar| {
            let (symbol, arguments) = grammar.store.unfold(id)?;
            Ok((
                grammar.head_handle(symbol),
                grammar.term_handles(&arguments)?,
            ))
        })
    }

    /// The rule that defines a term.
    pub fn term_rule(&self, term: Term) -> Result<TermRule> {
        let id = self.term_id(term)?;
        let node = &self.store[id];
        self.store.budget.begin();
        Ok(match node.kind {
            Kind::Variable => TermRule::Variable(Variable(term.0)),
            Kind::Plug => TermRule::Plug(
                self.context_handle(node.outer()),
                self.term_handle(node.inner()),
            ),
            _ => TermRule::Application(
                self.symbol_handle(node.symbol),
                self.term_handles(self.store.children(id))?,
            ),
        })
    }

    /// The rule that defines a context. `f(A, C)` reads back as `f(A, [.])` composed with `C`.
    pub fn context_rule(&self, context: Context) -> Result<ContextRule> {
        let id = self.context_id(context)?;
        let node = &self.store[id];
        let outer = || self.context_handle(node.outer());
        self.store.budget.begin();
        Ok(match node.kind {
            Kind::ContextVariable => ContextRule::Variable(ContextVariable(context.0)),
            Kind::Compose => ContextRule::Compose(outer(), self.context_handle(node.inner())),
            Kind::Power => ContextRule::Power(outer(), Natural(self.store.exponent(id))),
            Kind::Layer => {
                let (children, hole) = (self.store.children(id), self.store.hole_position(id));
                ContextRule::Layer {
                    symbol: self.symbol_handle(node.symbol),
                    before: self.term_handles(&children[..hole])?,
                    after: self.term_handles(&children[hole + 1..])?,
                }
            }
            _ => ContextRule::Hole,
        })
    }

    /// Whether it has no variable of either kind. Constant time.
    pub fn is_ground(&self, expr: impl Into<Expr>) -> Result<bool> {
        Ok(self.store[self.expr_id(expr)?].is_ground())
    }

    /// Whether a term is free of contexts, so that only its own handle is an equal plain term.
    /// Constant time.
    pub fn is_plain(&self, term: Term) -> Result<bool> {
        Ok(self.store[self.term_id(term)?].is_plain())
    }

    /// The number of symbols and variables (Lemma 2.10). A context's hole counts as one.
    pub fn size(&self, expr: impl Into<Expr>) -> Result<Natural> {
        let id = self.expr_id(expr)?;
        let hole = u8::from(!self.store[id].is_term());
        self.read(|store| Ok(Natural(store.size(id)? + hole)))
    }

    /// The length of the longest path down from the root: 0 for a constant.
    pub fn height(&self, expr: impl Into<Expr>) -> Result<Natural> {
        let id = self.expr_id(expr)?;
        self.read(|store| Ok(Natural(store.heights(id)?.height)))
    }

    /// Whether a symbol or variable occurs (Lemma 2.11).
    pub fn occurs(&self, head: impl Into<Head>, expr: impl Into<Expr>) -> Result<bool> {
        let (symbol, id) = (self.head_id(head)?, self.expr_id(expr)?);
        self.read(|store| store.occurs(symbol, id))
    }

    /// How often a symbol or variable occurs.
    pub fn occurrences(&self, head: impl Into<Head>, expr: impl Into<Expr>) -> Result<Natural> {
        let head = head.into();
        self.head_id(head)?;
        self.weighted_size(expr, |other| u64::from(other == head))
    }

    /// The distinct variables of either kind, in the order in which they first occur in the
    /// expanded term or context. The time is linear in the rules.
    ///
    /// ```
    /// let mut grammar = termzip::Grammar::new()?;
    /// let term = grammar.parse_term("f(Y, s^1000(F(X)), Y)")?;
    /// let variables = grammar.variables(term)?;
    /// let names: termzip::Result<Vec<_>> = variables.iter().map(|&v| grammar.name(v)).collect();
    /// assert_eq!(names?, ["Y", "F", "X"]);
    /// # termzip::Result::Ok(())
    /// ```
    pub fn variables(&self, expr: impl Into<Expr>) -> Result<Vec<Head>> {
        let id = self.expr_id(expr)?;
        self.read(|store| {
            let head = |leaf: NodeId| self.head_handle(store[leaf].symbol);
            store
                .budget
                .collect(store.variables(&[id])?.into_iter().map(head))
        })
    }

    /// The sum of `weight` over all occurrences of symbols and variables, as term orders need it.
    pub fn weighted_size(
        &self,
        expr: impl Into<Expr>,
        weight: impl Fn(Head) -> u64,
    ) -> Result<Natural> {
        let id = self.expr_id(expr)?;
        let weight = |symbol| weight(self.head_handle(symbol));
        self.read(|store| store.weighted_size(id, weight).map(Natural))
    }

    pub(super) fn head_id(&self, head: impl Into<Head>) -> Result<SymbolId> {
        match head.into() {
            Head::Symbol(symbol) => self.symbol_id(symbol),
            Head::Variable(variable) => self.variable_id(variable),
            Head::ContextVariable(variable) => self.context_variable_id(variable),
        }
    }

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
