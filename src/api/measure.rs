//! Measuring terms and contexts without expanding them.

use super::{Expr, Grammar, Head};
use crate::base::{Natural, Result};
use crate::facts;
use crate::store::{NodeId, Store};
use crate::substitution;

/// How large a term or context is, as rules and expanded.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Info {
    /// The rules that it is made of. Each constant and variable is one.
    pub rules: usize,
    /// The longest chain of rules in which each uses the next: 1 for a constant.
    pub depth: usize,
    /// See [`Grammar::size`].
    pub size: Natural,
    /// See [`Grammar::height`].
    pub height: Natural,
}

impl Grammar {
    /// The number of symbols and variables (Lemma 2.10). A context's hole counts as one.
    pub fn size(&self, expr: impl Into<Expr>) -> Result<Natural> {
        let id = self.expr_id(expr)?;
        self.read(|store| size_with_hole(store, id))
    }

    /// The length of the longest path down from the root: 0 for a constant.
    pub fn height(&self, expr: impl Into<Expr>) -> Result<Natural> {
        let id = self.expr_id(expr)?;
        self.read(|store| Ok(Natural(facts::height(store, id)?)))
    }

    /// Whether a symbol or variable occurs (Lemma 2.11).
    pub fn occurs(&self, head: impl Into<Head>, expr: impl Into<Expr>) -> Result<bool> {
        let (symbol, id) = (self.head_id(head)?, self.expr_id(expr)?);
        self.read(|store| facts::occurs(store, symbol, id))
    }

    /// How often a symbol or variable occurs.
    pub fn occurrences(&self, head: impl Into<Head>, expr: impl Into<Expr>) -> Result<Natural> {
        let (symbol, id) = (self.head_id(head)?, self.expr_id(expr)?);
        self.read(|store| {
            facts::weighted_size(store, id, |other| u64::from(other == symbol)).map(Natural)
        })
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
    /// # Ok::<(), termzip::Error>(())
    /// ```
    pub fn variables(&self, expr: impl Into<Expr>) -> Result<Vec<Head>> {
        let id = self.expr_id(expr)?;
        self.read(|store| {
            let head = |leaf: NodeId| self.head_handle(store[leaf].symbol);
            store
                .budget
                .collect(substitution::variables(store, &[id])?.into_iter().map(head))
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
        self.read(|store| facts::weighted_size(store, id, weight).map(Natural))
    }

    /// Measures a term or context.
    pub fn info(&self, expr: impl Into<Expr>) -> Result<Info> {
        let id = self.expr_id(expr)?;
        self.read(|store| {
            let (rules, depth) = facts::rules_and_depth(store, id)?;
            Ok(Info {
                rules,
                depth,
                size: size_with_hole(store, id)?,
                height: Natural(facts::height(store, id)?),
            })
        })
    }

    /// The part of [`Grammar::info`] that needs no big numbers.
    pub fn rules_and_depth(&self, expr: Expr) -> Result<(usize, usize)> {
        let id = self.expr_id(expr)?;
        self.read(|store| facts::rules_and_depth(store, id))
    }

    /// The decimal logarithm of each one's [`Grammar::size`], up to rounding. This is one pass over
    /// the rules for all of them, and needs no big numbers.
    pub fn log_sizes(&self, exprs: &[Expr]) -> Result<Vec<f64>> {
        self.read(|store| facts::log_sizes(store, &self.expr_ids(exprs)?))
    }
}

fn size_with_hole(store: &Store, id: NodeId) -> Result<Natural> {
    let hole = u64::from(!store[id].is_term());
    facts::size(store, id)?
        .plus(hole, &store.budget)
        .map(Natural)
}
