//! First-order unification, matching and equality.

use super::{BankedTerm, Expr, Grammar, Substitution};
use crate::base::{Error, Result};
use crate::grammar::{Banked, Bindings};
use crate::solve::{self, Pair};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Unify,
    Match,
}

impl Mode {
    /// Makes `bindings` of this kind, unless they hold some of the other.
    #[inline]
    pub fn claim(self, bindings: &mut Bindings) -> Result<()> {
        if bindings.is_match != (self == Self::Match) {
            if bindings.len() > 0 {
                return Err(Error::MixedSubstitution);
            }
            bindings.is_match = self == Self::Match;
        }
        Ok(())
    }

    /// The flag for the bank of a right side or a value.
    #[inline]
    pub fn rigidity(self) -> u32 {
        if self == Self::Match {
            Banked::RIGID
        } else {
            0
        }
    }
}

impl Grammar {
    /// Extends `substitution` to a most general unifier of two terms, with the occurs check, and
    /// says whether there is one. If not, or on an error, it stays as it was.
    ///
    /// The time is polynomial in the rules of the terms, whatever their size.
    #[inline]
    pub fn unify(
        &mut self,
        substitution: &mut Substitution,
        left: impl Into<BankedTerm>,
        right: impl Into<BankedTerm>,
    ) -> Result<bool> {
        let pair = self.pair(Mode::Unify, left.into(), right.into())?;
        self.solve(substitution, Mode::Unify, &[pair])
    }

    /// [`Grammar::unify`] for several equations at once.
    pub fn unify_all(
        &mut self,
        substitution: &mut Substitution,
        equations: &[(BankedTerm, BankedTerm)],
    ) -> Result<bool> {
        self.solve_all(substitution, Mode::Unify, equations)
    }

    /// Extends `substitution` so that, applied once to `pattern`, it gives `target`, and says
    /// whether that is possible. If not, or on an error, it stays as it was.
    ///
    /// The target's variables are constants, in this call and in later ones, even where a pattern
    /// has the same variables in the same bank.
    #[inline]
    pub fn match_term(
        &mut self,
        substitution: &mut Substitution,
        pattern: impl Into<BankedTerm>,
        target: impl Into<BankedTerm>,
    ) -> Result<bool> {
        let pair = self.pair(Mode::Match, pattern.into(), target.into())?;
        self.solve(substitution, Mode::Match, &[pair])
    }

    /// [`Grammar::match_term`] for several pairs of pattern and target at once.
    pub fn match_all(
        &mut self,
        substitution: &mut Substitution,
        equations: &[(BankedTerm, BankedTerm)],
    ) -> Result<bool> {
        self.solve_all(substitution, Mode::Match, equations)
    }

    /// Whether two terms, or two contexts, are equal, however they are cut (Theorem 2.9).
    /// Variables are compared as symbols.
    pub fn equal(&mut self, left: impl Into<Expr>, right: impl Into<Expr>) -> Result<bool> {
        let (left, right) = (self.expr_id(left)?, self.expr_id(right)?);
        let kind = |id| {
            if self.store[id].is_term() {
                "a term"
            } else {
                "a context"
            }
        };
        let (expected, found) = (kind(left), kind(right));
        if expected != found {
            return Err(Error::WrongKind { expected, found });
        }
        self.call_without_trace(|grammar| solve::equal(&mut grammar.store, left, right))
    }

    /// A hash that equal terms of this grammar share, however they are cut. It takes one pass over
    /// the rules, and may change between releases.
    pub fn hash(&self, expr: impl Into<Expr>) -> Result<u64> {
        let id = self.expr_id(expr)?;
        self.read(|store| store.hash(id))
    }

    #[inline(always)]
    fn pair(&self, mode: Mode, left: BankedTerm, right: BankedTerm) -> Result<Pair> {
        let (left, mut right) = (self.banked_id(left)?, self.banked_id(right)?);
        right.bank |= mode.rigidity();
        solve::check_first_order(&self.store, left)?;
        solve::check_first_order(&self.store, right)?;
        Ok((left, right))
    }

    fn solve_all(
        &mut self,
        substitution: &mut Substitution,
        mode: Mode,
        equations: &[(BankedTerm, BankedTerm)],
    ) -> Result<bool> {
        self.store.budget.begin();
        let pairs = self.each_checked(equations, |&(left, right)| self.pair(mode, left, right))?;
        self.solve(substitution, mode, &pairs)
    }

    #[inline(always)]
    fn solve(
        &mut self,
        substitution: &mut Substitution,
        mode: Mode,
        pairs: &[Pair],
    ) -> Result<bool> {
        let bindings = self.substitutions.get_mut(&self.store, &substitution.0)?;
        mode.claim(bindings)?;
        if self.store.budget.is_interrupted() {
            return Err(Error::Interrupted);
        }
        match solve::solve_small(&self.store, bindings, &mut self.stacks, pairs) {
            Some(answer) => Ok(answer),
            None => self.solve_large(substitution, pairs),
        }
    }

    #[inline(never)]
    fn solve_large(&mut self, substitution: &mut Substitution, pairs: &[Pair]) -> Result<bool> {
        self.call_keeping(
            |&solved| solved,
            |grammar| {
                let bindings = grammar
                    .substitutions
                    .get_mut(&grammar.store, &substitution.0)?;
                solve::solve_large(&mut grammar.store, bindings, pairs)
            },
        )
    }
}
