//! Making symbols, terms and contexts: the rule forms of the paper's Def. 2.2.

use super::{Context, ContextVariable, Grammar, Symbol, Term, Variable};
use crate::base::{Error, Natural, Result, limits};
use crate::store::{NodeId, Role, Spelling, SymbolId};
use crate::text::spelling::{function_role, is_variable_name};

/// This many arguments are checked on the stack, without an allocation.
const FEW_ARGUMENTS: usize = 16;

impl Grammar {
    /// The function symbol with this name and arity. The name is any text, and is quoted in print
    /// where it has to be.
    pub fn symbol(&mut self, name: &str, arity: usize) -> Result<Symbol> {
        self.spelled_symbol(name, arity, Spelling::Natural)
    }

    /// [`Grammar::symbol`] for the symbols that only their quotes tell apart: `'1'` and `"a"`.
    pub fn spelled_symbol(
        &mut self,
        name: &str,
        arity: usize,
        spelling: Spelling,
    ) -> Result<Symbol> {
        self.quick_call(|grammar| {
            let id = grammar
                .store
                .symbol(name, arity, function_role(name, spelling))?;
            Ok(grammar.symbol_handle(id))
        })
    }

    /// The term that is the symbol `name` of arity 0.
    pub fn constant(&mut self, name: &str) -> Result<Term> {
        let role = Role::Function(Spelling::Natural);
        self.leaf(name, 0, role).map(Term)
    }

    /// Variable number `number`, whose name is `_` and that number.
    pub fn variable(&mut self, number: u32) -> Result<Variable> {
        self.make(|grammar| grammar.store.numbered_variable(number))
            .map(Variable)
    }

    /// The variable with this name: a word that starts with an upper-case letter or `_`.
    pub fn named_variable(&mut self, name: &str) -> Result<Variable> {
        self.leaf(variable_name(name)?, 0, Role::Variable)
            .map(Variable)
    }

    /// Context variable number `number`, whose name is `_` and that number.
    pub fn context_variable(&mut self, number: u32) -> Result<ContextVariable> {
        self.make(|grammar| grammar.store.numbered_leaf(number, Role::ContextVariable))
            .map(ContextVariable)
    }

    /// The context variable with this name: a word that starts with an upper-case letter or `_`.
    pub fn named_context_variable(&mut self, name: &str) -> Result<ContextVariable> {
        self.leaf(variable_name(name)?, 1, Role::ContextVariable)
            .map(ContextVariable)
    }

    /// The term `symbol(arguments)`.
    #[inline]
    pub fn term(&mut self, symbol: Symbol, arguments: &[Term]) -> Result<Term> {
        let symbol = self.symbol_with_arity(symbol, arguments.len())?;
        self.make(|grammar| {
            if arguments.len() > FEW_ARGUMENTS {
                let ids = grammar.term_ids(arguments)?;
                return grammar.store.application(symbol, &ids);
            }
            let mut ids = [NodeId::HOLE; FEW_ARGUMENTS];
            for (id, &argument) in ids.iter_mut().zip(arguments) {
                *id = grammar.term_id(argument)?;
            }
            grammar.store.application(symbol, &ids[..arguments.len()])
        })
        .map(Term)
    }

    /// The empty context `[.]`.
    pub fn hole(&self) -> Context {
        self.context_handle(NodeId::HOLE)
    }

    /// The context `symbol(before.., inner, after..)`.
    pub fn context(
        &mut self,
        symbol: Symbol,
        before: &[Term],
        inner: impl Into<Context>,
        after: &[Term],
    ) -> Result<Context> {
        let symbol = self.symbol_with_arity(symbol, before.len() + 1 + after.len())?;
        let inner = self.context_id(inner.into())?;
        self.make(|grammar| {
            let (mut ids, after) = (grammar.term_ids(before)?, grammar.term_ids(after)?);
            let store = &mut grammar.store;
            store.budget.push(&mut ids, NodeId::HOLE)?;
            store.budget.extend(&mut ids, after)?;
            let layer = store.layer(symbol, &ids)?;
            store.plug(layer, inner)
        })
        .map(Context)
    }

    /// The term `context[term]`.
    pub fn plug(&mut self, context: impl Into<Context>, term: impl Into<Term>) -> Result<Term> {
        let (context, term) = (self.context_id(context.into())?, self.term_id(term.into())?);
        self.make(|grammar| grammar.store.plug(context, term))
            .map(Term)
    }

    /// The context `outer[inner]`.
    pub fn compose(
        &mut self,
        outer: impl Into<Context>,
        inner: impl Into<Context>,
    ) -> Result<Context> {
        let outer = self.context_id(outer.into())?;
        let inner = self.context_id(inner.into())?;
        self.make(|grammar| grammar.store.plug(outer, inner))
            .map(Context)
    }

    /// `context` composed with itself `exponent` times, as one rule.
    pub fn power(&mut self, context: impl Into<Context>, exponent: &Natural) -> Result<Context> {
        let context = self.context_id(context.into())?;
        self.make(|Grammar { store, .. }| {
            limits::check_exponent(&exponent.0, &store.budget)?;
            store.power(context, &exponent.0)
        })
        .map(Context)
    }

    #[inline]
    fn make(&mut self, work: impl FnMut(&mut Self) -> Result<NodeId>) -> Result<u64> {
        self.quick_call(work).map(|id| self.raw_handle(id))
    }

    fn leaf(&mut self, name: &str, arity: usize, role: Role) -> Result<u64> {
        self.make(|Grammar { store, .. }| {
            let symbol = store.symbol(name, arity, role)?;
            Ok(store.symbols[symbol].leaf)
        })
    }

    #[inline]
    pub(super) fn symbol_with_arity(&self, symbol: Symbol, given: usize) -> Result<SymbolId> {
        let id = self.symbol_id(symbol)?;
        match self.store.symbols[id].arity as usize {
            expected if expected != given => Err(Error::WrongArity { expected, given }),
            _ => Ok(id),
        }
    }
}

fn variable_name(name: &str) -> Result<&str> {
    is_variable_name(name).then_some(name).ok_or(Error::InvalidArgument(
        "a variable's name is a word that starts with an upper-case letter or `_`, but not `_` alone",
    ))
}
