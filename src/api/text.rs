//! Reading the problem syntax.

use super::leases::Lease;
use super::{Context, Expr, Grammar, Head, Term};
use crate::base::{Result, bytes_of};
use crate::text::{self, Goal, Parsed, ParsedQuery, QueryKind, RuleTable};

/// The rules and queries of a text. Its terms and contexts survive [`Grammar::collect`] for as
/// long as it lives.
#[derive(Debug)]
pub struct Document {
    rules: RuleTable,
    /// What each nonterminal of `rules` stands for.
    values: Vec<Expr>,
    queries: Vec<ParsedQuery>,
    equations: Vec<(Expr, Expr)>,
    /// The handles of the variables that were written `_`, in ascending order.
    anonymous: Vec<u64>,
    _pins: Lease,
}

/// A query of a [`Document`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Query<'a> {
    /// What it asks.
    pub kind: QueryKind,
    /// The line on which it starts, from 1.
    pub line: usize,
    /// Its left and right sides. They are terms, but `equal` may also have pairs of contexts.
    pub equations: &'a [(Expr, Expr)],
}

impl Document {
    /// The term or context with this name, which may be given with or without its `@`.
    pub fn rule(&self, name: &str) -> Option<Expr> {
        let number = self.rules.find(name.strip_prefix('@').unwrap_or(name))?;
        Some(self.values[number as usize])
    }

    /// The rule at `index` of [`Document::rules`].
    pub fn rule_at(&self, index: usize) -> Option<(&str, Expr)> {
        self.rules
            .order
            .get(index)
            .map(|&number| self.named(number))
    }

    /// The rules in the order of the text, with their names without the `@`.
    pub fn rules(&self) -> impl ExactSizeIterator<Item = (&str, Expr)> {
        self.rules.order.iter().map(|&number| self.named(number))
    }

    /// The query at `index` of [`Document::queries`].
    pub fn query_at(&self, index: usize) -> Option<Query<'_>> {
        self.queries.get(index).map(|query| self.view(query))
    }

    /// The queries in the order of the text.
    pub fn queries(&self) -> impl ExactSizeIterator<Item = Query<'_>> {
        self.queries.iter().map(|query| self.view(query))
    }

    /// Whether this is a variable that the text writes as a lone `_`.
    pub fn is_anonymous(&self, variable: impl Into<Head>) -> bool {
        self.anonymous
            .binary_search(&variable.into().handle())
            .is_ok()
    }

    fn named(&self, number: u32) -> (&str, Expr) {
        (self.rules.name(number), self.values[number as usize])
    }

    fn view(&self, query: &ParsedQuery) -> Query<'_> {
        Query {
            kind: query.kind,
            line: query.line,
            equations: &self.equations[query.equations.clone()],
        }
    }
}

impl Grammar {
    /// Reads and checks UTF-8 text of rules and queries. Any fault in it is a
    /// [`Syntax`](crate::Error::Syntax) error.
    ///
    /// Symbols and variables are the grammar's own of the same name, while nonterminals are local
    /// to the text. Each lone `_` becomes a variable with a new name.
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
            grammar.document(parsed)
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
            convert(grammar.expr_handle(parsed.expression))
        })
    }

    fn document(&mut self, parsed: Parsed) -> Result<Document> {
        let (budget, sides) = (&self.store.budget, parsed.equations.as_flattened());
        let values = budget.collect(parsed.rules.nodes().map(|id| self.expr_handle(id)))?;
        let equations = parsed.equations.iter();
        let equations = equations.map(|sides| sides.map(|id| self.expr_handle(id)).into());
        let equations = budget.collect(equations)?;
        let anonymous = parsed.anonymous.iter();
        let mut anonymous = budget.collect(anonymous.map(|&id| self.head_handle(id).handle()))?;
        anonymous.sort_unstable();

        let mut pinned = Vec::new();
        budget.reserve(&mut pinned, values.len() + sides.len())?;
        pinned.extend(parsed.rules.nodes().chain(sides.iter().copied()));
        let bytes = bytes_of(&pinned);
        let pins = self.objects.pins.grant(&self.store, pinned)?;
        budget.hold(bytes);
        Ok(Document {
            rules: parsed.rules,
            values,
            queries: parsed.queries,
            equations,
            anonymous,
            _pins: pins,
        })
    }
}
