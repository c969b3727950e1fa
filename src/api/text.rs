//! Reading the problem syntax.

mod document;

pub use document::{Document, Passage, Query, RewriteSetting};

use super::{Context, ContextVariable, Expr, Grammar, Term, Variable};
use crate::base::Result;
use crate::store::Role;
use crate::text::{self, Goal};

impl Grammar {
    /// Reads and checks UTF-8 text of rules, settings and queries. Any fault in it is a
    /// [`Syntax`](crate::Error::Syntax) error.
    ///
    /// Symbols and variables are the grammar's own of the same name, while nonterminals are local
    /// to the text. Each lone `_` becomes a variable with a name that no other grammar of the
    /// process makes; see [`Grammar::reuse_anonymous`] and [`Grammar::tag_anonymous`].
    ///
    /// ```
    /// let mut grammar = termzip::Grammar::new()?;
    /// let document = grammar.parse("@t := s^1000(zero).  unify s(X) = @t.")?;
    /// assert_eq!(grammar.size(document.rule("t").unwrap())?, 1001.into());
    /// assert_eq!(document.queries().len(), 1);
    /// # Ok::<(), termzip::Error>(())
    /// ```
    pub fn parse(&mut self, text: impl AsRef<[u8]>) -> Result<Document> {
        self.call(|grammar| {
            let parsed = text::parse(&mut grammar.store, text.as_ref(), Goal::Queries)?;
            let spent = parsed.spent_anonymous;
            let document = grammar.document(parsed)?;
            grammar.store.symbols.anonymous.spent = spent;
            Ok(document)
        })
    }

    /// Reads one term or context, such as `f(X,s^8(a))`. Rules for it may come before it.
    pub fn parse_expr(&mut self, text: impl AsRef<[u8]>) -> Result<Expr> {
        self.parse_as(text.as_ref(), Ok)
    }

    /// [`Grammar::parse_expr`] for text that must be a term.
    pub fn parse_term(&mut self, text: impl AsRef<[u8]>) -> Result<Term> {
        self.parse_as(text.as_ref(), Term::try_from)
    }

    /// [`Grammar::parse_expr`] for text that must be a context.
    pub fn parse_context(&mut self, text: impl AsRef<[u8]>) -> Result<Context> {
        self.parse_as(text.as_ref(), Context::try_from)
    }

    fn parse_as<T>(&mut self, text: &[u8], convert: fn(Expr) -> Result<T>) -> Result<T> {
        self.call(|grammar| {
            let parsed = text::parse(&mut grammar.store, text, Goal::Expression)?;
            let expression = convert(grammar.expr_handle(parsed.expression))?;
            grammar.store.symbols.anonymous.spent = parsed.spent_anonymous;
            Ok(expression)
        })
    }

    /// Lets later texts use again, for a lone `_`, the variables that were made for one since the
    /// grammar had `symbols` [symbols](super::Statistics::symbols).
    ///
    /// Variables are never reclaimed, so a server calls this after each request to stay flat. They
    /// remain the variables that they were, and texts from before and after the call may share them
    /// as they share an `X`.
    ///
    /// ```
    /// let mut grammar = termzip::Grammar::new()?;
    /// let symbols = grammar.statistics().symbols;
    /// for _ in 0..1000 {
    ///     grammar.parse_term("f(_, _)")?;
    ///     grammar.reuse_anonymous(symbols);
    /// }
    /// assert_eq!(grammar.statistics().symbols, symbols + 3);
    /// # Ok::<(), termzip::Error>(())
    /// ```
    pub fn reuse_anonymous(&mut self, symbols: usize) {
        // The caller's count leaves out the marker's symbol.
        let first = symbols.saturating_add(1);
        self.store.symbols.anonymous.reuse(first);
    }

    /// Ends the names of the variables that are made for a lone `_` from now on in a random tag.
    ///
    /// Call it on a grammar that exchanges terms with another process, such as one that was
    /// unpickled: the first grammar of each process makes the same names. Grammars of one process,
    /// and the two sides of a fork, stay apart without it. Earlier variables stay as they are, and
    /// [`Grammar::reuse_anonymous`] no longer hands them out.
    ///
    /// ```
    /// let mut worker = termzip::Grammar::new()?;
    /// worker.tag_anonymous();
    /// let variable = worker.parse_term("_")?;
    /// assert_eq!(worker.write_expanded(variable, 99)?.len(), "_G1_0123456789abcdef".len());
    /// # Ok::<(), termzip::Error>(())
    /// ```
    pub fn tag_anonymous(&mut self) {
        self.store.symbols.anonymous.draw_suffix();
    }

    /// The variable with this name, if the grammar has it. This makes nothing.
    pub fn find_variable(&self, name: &str) -> Option<Variable> {
        self.find_leaf(name, 0, Role::Variable).map(Variable)
    }

    /// [`Grammar::find_variable`] for a context variable.
    pub fn find_context_variable(&self, name: &str) -> Option<ContextVariable> {
        self.find_leaf(name, 1, Role::ContextVariable)
            .map(ContextVariable)
    }

    fn find_leaf(&self, name: &str, arity: usize, role: Role) -> Option<u64> {
        let symbol = self.store.symbols.find(name, arity, role)?;
        Some(self.raw_handle(self.store.symbols[symbol].leaf))
    }
}
