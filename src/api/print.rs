//! Writing terms as text.

use super::{Expr, Grammar};
use crate::base::Result;
use crate::store::NodeId;
use crate::text::{self, Listing};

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
    /// # Ok::<(), termzip::Error>(())
    /// ```
    pub fn write_values(&self, values: &[Expr]) -> Result<Listing> {
        self.write_listing(&[], values)
    }

    /// [`Grammar::write_rules`] and [`Grammar::write_values`] at once: the values share the rules.
    pub fn write_listing(&self, named: &[(&str, Expr)], values: &[Expr]) -> Result<Listing> {
        self.write_listing_beside(&[], named, values)
    }

    /// [`Grammar::write_listing`] for a text that has other rules too, whose names are `reserved`.
    /// These are without their `@`.
    pub fn write_listing_beside(
        &self,
        reserved: &[&str],
        named: &[(&str, Expr)],
        values: &[Expr],
    ) -> Result<Listing> {
        self.read(|store| {
            let mut named = self.named_ids(named)?;
            for (name, _) in &mut named {
                *name = name.strip_prefix('@').unwrap_or(name);
            }
            text::write_listing(store, &named, &self.expr_ids(values)?, reserved)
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

    fn named_ids<'a>(&self, named: &[(&'a str, Expr)]) -> Result<Vec<(&'a str, NodeId)>> {
        self.each_checked(named, |&(name, expr)| Ok((name, self.expr_id(expr)?)))
    }
}
