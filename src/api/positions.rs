//! Looking inside terms and contexts and cutting them: the paper's sections 4 and 5.
//!
//! Nothing is expanded. A call that makes rules makes a few per level of the grammar.

use super::{Context, Grammar, Head, Term};
use crate::base::{Natural, Result};
use crate::compare;
use crate::facts;
use crate::position;
use crate::position::{Descent, Position};

impl Grammar {
    /// The subterm at a path or a preorder index (the paper's `kExt`, Lemma 4.5).
    ///
    /// Here and below, a position outside the term is [`OutOfRange`](crate::Error::OutOfRange).
    ///
    /// ```
    /// # fn main() -> termzip::Result<()> {
    /// let mut grammar = termzip::Grammar::new()?;
    /// let (f, a, b) = (grammar.symbol("f", 2)?, grammar.constant("a")?, grammar.constant("b")?);
    /// let term = grammar.term(f, &[a, b])?;
    /// assert_eq!(grammar.subterm(term, &[1])?, b);
    /// assert_eq!(grammar.subterm(term, &termzip::Natural::from(1))?, a);
    /// # Ok(()) }
    /// ```
    #[inline]
    pub fn subterm<'a>(&mut self, term: Term, position: impl Into<Position<'a>>) -> Result<Term> {
        let position = position.into();
        let term = self.term_id(term)?;
        let subterm = self.call(|grammar| position::subterm(&mut grammar.store, term, position))?;
        Ok(self.term_handle(subterm))
    }

    /// `term` with `new` in the place of its subterm at `position`. If both are free of contexts,
    /// so is the result.
    #[inline]
    pub fn replace<'a>(
        &mut self,
        term: Term,
        position: impl Into<Position<'a>>,
        new: impl Into<Term>,
    ) -> Result<Term> {
        let position = position.into();
        let (term, new) = (self.term_id(term)?, self.term_id(new.into())?);
        let replaced =
            self.call(|grammar| position::replace(&mut grammar.store, term, position, new))?;
        Ok(self.term_handle(replaced))
    }

    /// `term` with a hole in the place of its subterm at `position`: the prefix context (`pCon`,
    /// Lemma 5.8).
    pub fn context_at<'a>(
        &mut self,
        term: Term,
        position: impl Into<Position<'a>>,
    ) -> Result<Context> {
        let position = position.into();
        let term = self.term_id(term)?;
        let context =
            self.call(|Grammar { store, .. }| Descent::to(store, term, position)?.above(store))?;
        Ok(self.context_handle(context))
    }

    /// The symbol or variable at a position.
    pub fn head_at<'a>(&self, term: Term, position: impl Into<Position<'a>>) -> Result<Head> {
        let position = position.into();
        let term = self.term_id(term)?;
        let head = self.read(|store| Descent::to(store, term, position)?.head(store))?;
        Ok(self.head_handle(head))
    }

    /// The preorder index of the position with this path.
    pub fn path_to_index(&self, term: Term, path: &[usize]) -> Result<Natural> {
        let term = self.term_id(term)?;
        self.read(|store| {
            Descent::to(store, term, path.into())?
                .index(store)
                .map(Natural)
        })
    }

    /// The path of the position with this preorder index (`iPos`).
    ///
    /// A path can be exponentially long, so one of more than `limit` steps is
    /// [`TooLarge`](crate::Error::TooLarge). [`Grammar::depth_at`] gives its length, and the
    /// [`Grammar::hole_path`] of the [`Grammar::context_at`] is the path, compressed.
    pub fn index_to_path(&self, term: Term, index: &Natural, limit: usize) -> Result<Vec<usize>> {
        let term = self.term_id(term)?;
        self.read(|store| Descent::to_index(store, term, &index.0)?.path(store, limit))
    }

    /// The length of the path of the position with this preorder index.
    pub fn depth_at(&self, term: Term, index: &Natural) -> Result<Natural> {
        let term = self.term_id(term)?;
        let depth = self.read(|store| Descent::to_index(store, term, &index.0)?.depth(store))?;
        Ok(Natural(depth))
    }

    /// The first preorder index at which two terms have different symbols, or `None` if they are
    /// equal (Lemma 4.3). Variables are compared as symbols.
    pub fn first_difference(&mut self, left: Term, right: Term) -> Result<Option<Natural>> {
        let (left, right) = (self.term_id(left)?, self.term_id(right)?);
        let index = self.call_without_trace(|Grammar { store, .. }| {
            compare::first_difference(store, left, right)
        })?;
        Ok(index.map(Natural))
    }

    /// Whether the subterm of `term` at `position` equals `part` (Lemma 4.2). It adds no rule.
    pub fn occurs_at<'a>(
        &mut self,
        part: impl Into<Term>,
        term: Term,
        position: impl Into<Position<'a>>,
    ) -> Result<bool> {
        let position = position.into();
        let (part, term) = (self.term_id(part.into())?, self.term_id(term)?);
        self.call_without_trace(|Grammar { store, .. }| {
            let subterm = position::subterm(store, term, position)?;
            compare::equal(store, part, subterm)
        })
    }

    /// The length of the path to a context's hole.
    pub fn hole_depth(&self, context: impl Into<Context>) -> Result<Natural> {
        let context = self.context_id(context.into())?;
        self.read(|store| facts::hole_depth(store, context).map(Natural))
    }

    /// The path to a context's hole, compressed (Lemma 5.2): a context over the unary symbols `0`,
    /// `1`, `2` and so on, with at most as many rules. That of `f(a, g([.], b))` is `1(0([.]))`.
    pub fn hole_path(&mut self, context: impl Into<Context>) -> Result<Context> {
        let context = self.context_id(context.into())?;
        let path = self.call(|grammar| position::hole_path(&mut grammar.store, context))?;
        Ok(self.context_handle(path))
    }

    /// `context` with its hole moved up to `depth` (`Pref`, Lemma 5.4). A depth past the hole's is
    /// [`OutOfRange`](crate::Error::OutOfRange).
    pub fn prefix(&mut self, context: impl Into<Context>, depth: &Natural) -> Result<Context> {
        let context = self.context_id(context.into())?;
        let prefix =
            self.call(|grammar| position::prefix(&mut grammar.store, context, &depth.0))?;
        Ok(self.context_handle(prefix))
    }

    /// The part of `context` that [`Grammar::prefix`] leaves out at the same `depth` (`Suff`,
    /// Lemma 5.6). The two compose to the whole.
    pub fn suffix(&mut self, context: impl Into<Context>, depth: &Natural) -> Result<Context> {
        let context = self.context_id(context.into())?;
        let suffix =
            self.call(|grammar| position::suffix(&mut grammar.store, context, &depth.0))?;
        Ok(self.context_handle(suffix))
    }
}
