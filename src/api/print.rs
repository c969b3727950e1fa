//! Saving terms as text, and looking at them.

use super::{Expr, Grammar};
use crate::base::{Natural, Result};
use crate::grammar::NodeId;
use crate::text::{self, Listing};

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
    /// Writes rules from which [`Grammar::parse`] gives back equal terms and contexts under these
    /// names. A name is letters, digits and `_`, with or without an `@` before it.
    ///
    /// Shared parts become numbered rules, so the text grows with the rules and not the terms.
    pub fn write_rules(&self, named: &[(&str, Expr)]) -> Result<String> {
        Ok(self.write_listing(named, &[])?.text)
    }

    /// Writes terms and contexts as expressions over one set of rules. The rules followed by one
    /// of the expressions are input for [`Grammar::parse_expr`].
    ///
    /// ```
    /// let mut grammar = termzip::Grammar::new()?;
    /// let term = grammar.parse_expr("f(g(a), s^100(g(a)))")?;
    /// let listing = grammar.write_values(&[term])?;
    /// assert_eq!(listing.rules(), "@1 := g(a).\n");
    /// assert_eq!(listing.value(0), Some("f(@1,s^100(@1))"));
    /// # termzip::Result::Ok(())
    /// ```
    pub fn write_values(&self, values: &[Expr]) -> Result<Listing> {
        self.write_listing(&[], values)
    }

    /// [`Grammar::write_rules`] and [`Grammar::write_values`] at once: the values share the rules.
    pub fn write_listing(&self, named: &[(&str, Expr)], values: &[Expr]) -> Result<Listing> {
        self.read(|store| {
            let mut named = self.named_ids(named)?;
            for (name, _) in &mut named {
                *name = name.strip_prefix('@').unwrap_or(name);
            }
            text::write_listing(store, &named, &self.expr_ids(values)?)
        })
    }

    /// Writes a term or context out in full. If that takes more than `max_bytes`, it is cut there
    /// and `...` is added, which no complete text ends with.
    pub fn write_expanded(&self, expr: impl Into<Expr>, max_bytes: usize) -> Result<String> {
        let id = self.expr_id(expr)?;
        self.read(|store| text::write_expanded(store, id, max_bytes))
    }

    /// Draws the rules of these terms and contexts in Graphviz's DOT. A caption is any text.
    pub fn write_dot(&self, captioned: &[(&str, Expr)]) -> Result<String> {
        self.read(|store| text::write_dot(store, &self.named_ids(captioned)?))
    }

    /// Measures a term or context.
    pub fn info(&self, expr: impl Into<Expr>) -> Result<Info> {
        let id = self.expr_id(expr)?;
        self.read(|store| {
            let (rules, depth) = text::rules_and_depth(store, id)?;
            Ok(Info {
                rules,
                depth,
                size: Natural(store.size(id)? + u8::from(!store[id].is_term())),
                height: Natural(store.heights(id)?.height),
            })
        })
    }

    /// The decimal logarithm of each one's [`Grammar::size`], up to rounding. This is one pass over
    /// the rules for all of them, and needs no big numbers.
    pub fn log_sizes(&self, exprs: &[Expr]) -> Result<Vec<f64>> {
        self.read(|store| text::log_sizes(store, &self.expr_ids(exprs)?))
    }

    fn named_ids<'a>(&self, named: &[(&'a str, Expr)]) -> Result<Vec<(&'a str, NodeId)>> {
        self.each_checked(named, |&(name, expr)| Ok((name, self.expr_id(expr)?)))
    }
}
