//! Reading symbols, terms and rules.

use super::{Context, ContextVariable, Expr, Grammar, Head, Symbol, Term, Variable};
use crate::base::{Natural, Result};
use crate::position;
use crate::store::{Kind, Role, Spelling};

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
            let (symbol, arguments) = position::unfold(&mut grammar.store, id)?;
            Ok((
                grammar.head_handle(symbol),
                grammar.term_handles(&arguments)?,
            ))
        })
    }

    /// [`Grammar::root`] without an allocation, for a term whose rule shows its root.
    #[inline]
    pub fn shallow_root(
        &self,
        term: Term,
    ) -> Result<Option<(Head, impl ExactSizeIterator<Item = Term>)>> {
        let node = &self.store[self.term_id(term)?];
        Ok(node.has_symbol().then(|| {
            let arguments = self.store.children_of(node).iter();
            let arguments = arguments.map(|&id| self.term_handle(id));
            (self.head_handle(node.symbol), arguments)
        }))
    }

    /// The variable of either kind that a term or context is, if it is one. Constant time.
    #[inline]
    pub fn as_variable(&self, expr: impl Into<Expr>) -> Result<Option<Head>> {
        let id = self.expr_id(expr)?;
        Ok(match self.store[id].kind {
            Kind::Variable => Some(Variable(self.raw_handle(id)).into()),
            Kind::ContextVariable => Some(ContextVariable(self.raw_handle(id)).into()),
            _ => None,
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
    pub fn context_rule(&self, context: impl Into<Context>) -> Result<ContextRule> {
        let context = context.into();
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
}
