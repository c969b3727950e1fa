//! First-order unification, matching and equality.

use super::handles::live_node;
use super::{BankedTerm, Expr, Grammar, Substitution};
use crate::base::{Error, Result, limits};
use crate::solve::{self, Pair, Stacks};
use crate::store::{Banked, Node, Store};
use crate::substitution::Bindings;
use crate::{compare, facts};

type Equation = (BankedTerm, BankedTerm);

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

/// Checks an equation. Finding the cause of a refusal is left to [`Grammar::refuse_pair`].
#[inline(always)]
fn checked(store: &Store, mode: Mode, (left, right): Equation) -> Option<Pair> {
    let side = |BankedTerm { term, bank }, rigidity: u32| {
        let accept =
            |node: &Node| node.is_term() && (rigidity != 0 || !node.has_context_variable());
        let id = live_node(store, term.0, accept)?;
        (bank <= limits::MAX_BANK).then_some(id.in_bank(bank | rigidity))
    };
    Some((side(left, 0)?, side(right, mode.rigidity())?))
}

impl Grammar {
    /// Extends `substitution` to a most general unifier of two terms, with the occurs check, and
    /// says whether there is one. If not, or on an error, it stays as it was.
    ///
    /// The time is polynomial in the rules of the terms, whatever their size.
    #[inline(always)]
    pub fn unify(
        &mut self,
        substitution: &mut Substitution,
        left: impl Into<BankedTerm>,
        right: impl Into<BankedTerm>,
    ) -> Result<bool> {
        self.solve_one(substitution, Mode::Unify, (left.into(), right.into()))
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
    #[inline(always)]
    pub fn match_term(
        &mut self,
        substitution: &mut Substitution,
        pattern: impl Into<BankedTerm>,
        target: impl Into<BankedTerm>,
    ) -> Result<bool> {
        self.solve_one(substitution, Mode::Match, (pattern.into(), target.into()))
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
        self.call_without_trace(|grammar| compare::equal(&mut grammar.store, left, right))
    }

    /// A hash that equal terms of this grammar share, however they are cut. It is remembered per
    /// rule, and may change between releases.
    pub fn hash(&self, expr: impl Into<Expr>) -> Result<u64> {
        let id = self.expr_id(expr)?;
        self.read(|store| facts::hash(store, id))
    }

    #[cold]
    fn refuse_pair(&self, left: BankedTerm, right: BankedTerm) -> Error {
        let handles = self.banked_id(left).and(self.banked_id(right));
        handles.err().unwrap_or(Error::NotFirstOrder)
    }

    #[inline(always)]
    fn solve_one(
        &mut self,
        substitution: &mut Substitution,
        mode: Mode,
        equation: Equation,
    ) -> Result<bool> {
        // In this order nothing is written between the checks of the terms and their use.
        let Ok((store, bindings, stacks)) = self.first_tier(substitution, mode) else {
            return self.solve_unusual(substitution, mode, equation.0, equation.1);
        };
        let Some(pair) = checked(store, mode, equation) else {
            return self.solve_unusual(substitution, mode, equation.0, equation.1);
        };
        let answer = match mode {
            Mode::Unify => solve::unify_small(store, bindings, stacks, pair),
            Mode::Match => solve::match_small(store, bindings, stacks, pair),
        };
        match answer {
            Some(answer) => Ok(answer),
            None => self.solve_large(substitution, &[pair]),
        }
    }

    /// Finds the error, so that the usual call need not prepare for one.
    #[cold]
    #[inline(never)]
    fn solve_unusual(
        &mut self,
        substitution: &mut Substitution,
        mode: Mode,
        left: BankedTerm,
        right: BankedTerm,
    ) -> Result<bool> {
        self.solve_all(substitution, mode, &[(left, right)])
    }

    fn solve_all(
        &mut self,
        substitution: &mut Substitution,
        mode: Mode,
        equations: &[(BankedTerm, BankedTerm)],
    ) -> Result<bool> {
        self.store.budget.begin();
        let pairs = self.each_checked(equations, |&(left, right)| {
            checked(&self.store, mode, (left, right)).ok_or_else(|| self.refuse_pair(left, right))
        })?;
        let (store, bindings, stacks) = self.first_tier(substitution, mode)?;
        match solve::solve_small(store, bindings, stacks, &pairs) {
            Some(answer) => Ok(answer),
            None => self.solve_large(substitution, &pairs),
        }
    }

    /// What tier 1 works on. It needs no frame, since it makes no rule and has fuel of its own.
    #[inline(always)]
    fn first_tier(
        &mut self,
        substitution: &mut Substitution,
        mode: Mode,
    ) -> Result<(&Store, &mut Bindings, &mut Stacks)> {
        let bindings = self
            .objects
            .substitutions
            .get_mut(&self.store, &substitution.0)?;
        mode.claim(bindings)?;
        if self.store.budget.is_interrupted() {
            return Err(Error::Interrupted);
        }
        Ok((&self.store, bindings, &mut self.stacks))
    }

    #[inline(never)]
    fn solve_large(&mut self, substitution: &mut Substitution, pairs: &[Pair]) -> Result<bool> {
        self.call_keeping(
            |&solved| solved,
            |grammar| {
                let (store, bindings) = grammar.bindings_mut(substitution)?;
                solve::solve_large(store, bindings, pairs)
            },
        )
    }
}
