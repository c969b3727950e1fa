//! Variants and generalisation.

use super::{Grammar, Substitution, Term};
use crate::base::{Error, Result};
use crate::compare::generalize::{self, Generalization};
use crate::store::Banked;

impl Grammar {
    /// Whether two first-order terms differ only by a one-to-one renaming of their variables. The
    /// time is polynomial in their rules.
    pub fn is_variant(&mut self, left: Term, right: Term) -> Result<bool> {
        let (left, right) = (self.first_order_id(left)?, self.first_order_id(right)?);
        self.call_without_trace(|grammar| {
            generalize::are_variants(&mut grammar.store, left.node, right.node)
        })
    }

    /// The least general generalisation of two first-order terms.
    ///
    /// Where they agree it has their symbols and variables. Each distinct pair of subterms at which
    /// they differ becomes a numbered variable, the lowest that neither term has, in order of first
    /// occurrence. `to_left` and `to_right` must be empty, and get the matches, in bank 0, that
    /// turn the result into `left` and `right`.
    ///
    /// ```
    /// let mut grammar = termzip::Grammar::new()?;
    /// let left = grammar.parse_term("f(a, s^1000000(a))")?;
    /// let right = grammar.parse_term("f(b, s^1000000(b))")?;
    /// let general = grammar.generalize(left, right, None, None)?;
    /// let expected = grammar.parse_term("f(X, s^1000000(X))")?;
    /// assert!(grammar.is_variant(general, expected)?);
    /// # Ok::<(), termzip::Error>(())
    /// ```
    pub fn generalize(
        &mut self,
        left: Term,
        right: Term,
        to_left: Option<&mut Substitution>,
        to_right: Option<&mut Substitution>,
    ) -> Result<Term> {
        let (left, right) = (self.first_order_id(left)?, self.first_order_id(right)?);
        let matches = [to_left.as_deref(), to_right.as_deref()];
        for substitution in matches.into_iter().flatten() {
            if self.mark(substitution)? > 0 {
                return Err(Error::InvalidArgument(
                    "a generalisation needs empty substitutions: undo their bindings first",
                ));
            }
        }
        self.call(|grammar| {
            let found = generalize::generalize(&mut grammar.store, left.node, right.node)?;
            if let Err(error) = grammar.bind_differences(&found, matches) {
                let Self { store, objects, .. } = grammar;
                for substitution in matches.into_iter().flatten() {
                    let bindings = objects.substitutions.get_mut(store, &substitution.0)?;
                    bindings.undo(0);
                }
                return Err(error);
            }
            Ok(grammar.term_handle(found.term))
        })
    }

    fn bind_differences(
        &mut self,
        found: &Generalization,
        matches: [Option<&Substitution>; 2],
    ) -> Result<()> {
        let Self { store, objects, .. } = self;
        for (side, substitution) in matches.into_iter().enumerate() {
            let Some(Substitution(lease)) = substitution else {
                continue;
            };
            let bindings = objects.substitutions.get_mut(store, lease)?;
            bindings.is_match = true;
            for &(variable, values) in &found.differences {
                store.budget.step()?;
                let value = values[side].in_bank(Banked::RIGID);
                bindings.bind(store, store[variable].symbol, 0, value)?;
            }
        }
        Ok(())
    }
}
