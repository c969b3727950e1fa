//! Matching with context variables: deciding, counting and listing (the paper's sections 3 and 5).
//!
//! Every call takes pairs of a pattern and a target. The patterns' variables are in bank 0. The
//! targets' variables, of either kind, are constants, even where a pattern has the same ones.

use static_assertions::assert_impl_all;

use super::handles::term_id;
use super::leases::Lease;
use super::{Context, Grammar, Head, Substitution, Term};
use crate::base::{Natural, Result};
use crate::solve::context::{self, Equation, Form, FormValue, Query, Wanted};
use crate::store::{Banked, NodeId, Store};
use crate::substitution::Bindings;

/// Pairs of a pattern and a target, which C gives as two arrays.
pub(crate) trait Pairs: ExactSizeIterator<Item = (Term, Term)> + Clone {}

impl<T: ExactSizeIterator<Item = (Term, Term)> + Clone> Pairs for T {}

/// The solutions of a matching problem that [`Grammar::next_solution`] has yet to give.
///
/// It belongs to the grammar that made it, and keeps what it needs alive there. It may be dropped
/// on any thread, before or after the grammar.
#[derive(Debug)]
pub struct Solutions(pub(super) Lease);

/// The solved forms of a matching problem that [`Grammar::next_solved_form`] has yet to give.
///
/// It lives as [`Solutions`] does.
#[derive(Debug)]
pub struct SolvedForms(Lease);

assert_impl_all!(Solutions: Send, Sync);
assert_impl_all!(SolvedForms: Send, Sync);

/// A set of solutions: every way to give each variable one of its values.
///
/// Its handles are not retained.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SolvedForm {
    /// Each variable of the patterns, in the order of first occurrence, and its values.
    pub entries: Vec<(Head, SolvedValue)>,
    /// The number of solutions, at least 1.
    pub count: Natural,
}

/// The values of one variable in a [`SolvedForm`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SolvedValue {
    /// A first-order variable is this term.
    Term(Term),
    /// A context variable is this context.
    Context(Context),
    /// A context variable is any `C` with `C[subterm] = term`: the paper's `Contexts(B, B')`.
    Contexts {
        /// The whole term, `B`.
        term: Term,
        /// A proper subterm of it, `B'`.
        subterm: Term,
    },
}

impl Grammar {
    /// Says whether some substitution, applied once to the patterns, gives the targets. If so, it
    /// replaces the bindings of `substitution`; if not, or on an error, those stay.
    ///
    /// The time is polynomial if the targets are dags and the number of context variables is
    /// fixed. The general problem is NP-complete, so set a limit where input is not trusted.
    ///
    /// ```
    /// # use termzip::{Grammar, Term};
    /// let mut grammar = Grammar::new()?;
    /// let (s, zero) = (grammar.symbol("s", 1)?, grammar.constant("zero")?);
    /// let step = grammar.context(s, &[], grammar.hole(), &[])?;
    /// let tower = grammar.power(step, &"1000000000000000000000000".parse()?)?;
    /// let target = grammar.plug(tower, zero)?;
    ///
    /// // F(F(zero)) = s^(10^24)(zero)
    /// let f = grammar.named_context_variable("F")?;
    /// let once = grammar.plug(f, zero)?;
    /// let twice = grammar.plug(f, once)?;
    /// let mut solution = grammar.substitution()?;
    /// assert!(grammar.match_contexts(&mut solution, &[(twice, target)])?);
    /// let half = grammar.apply(&solution, once)?;
    /// assert_eq!(grammar.size(half)?.to_string(), "500000000000000000000001");
    /// # Ok::<(), termzip::Error>(())
    /// ```
    pub fn match_contexts(
        &mut self,
        substitution: &mut Substitution,
        equations: &[(Term, Term)],
    ) -> Result<bool> {
        self.match_pairs(substitution, equations.iter().copied())
    }

    #[inline]
    pub(crate) fn match_pairs(
        &mut self,
        substitution: &mut Substitution,
        pairs: impl Pairs,
    ) -> Result<bool> {
        self.bindings(substitution)?;
        self.call_keeping(
            |&found| found,
            |Self { store, objects, .. }| {
                let bindings = objects.substitutions.get_mut(store, &substitution.0)?;
                let (solver, history) = (&mut objects.solver, &mut objects.history);
                solver.load(store, Wanted::First, |query| {
                    write(store, pairs.clone(), query)
                })?;
                let found =
                    solver.next(store, history, |store, form| replace(store, bindings, form));
                solver.end(store, history);
                found
            },
        )
    }

    /// The number of substitutions, over the variables of the patterns, that
    /// [`Grammar::match_contexts`] could give. It does not list them.
    pub fn count_matches(&mut self, equations: &[(Term, Term)]) -> Result<Natural> {
        self.count_pairs(equations.iter().copied())
    }

    #[inline]
    pub(crate) fn count_pairs(&mut self, pairs: impl Pairs) -> Result<Natural> {
        self.call_without_trace(|Self { store, objects, .. }| {
            let solver = &mut objects.solver;
            solver.load(store, Wanted::Count, |query| {
                write(store, pairs.clone(), query)
            })?;
            solver.count(store, &mut objects.history).map(Natural)
        })
    }

    /// Prepares to list the solutions of a matching problem. The search is left to
    /// [`Grammar::next_solution`].
    pub fn solutions(&mut self, equations: &[(Term, Term)]) -> Result<Solutions> {
        self.solutions_of(equations.iter().copied())
    }

    /// Replaces the bindings of `substitution` by a solution that has not been given yet, and says
    /// whether there was one. If not, they stay.
    ///
    /// An error changes neither argument, so the call can be repeated with higher limits.
    #[inline]
    pub fn next_solution(
        &mut self,
        solutions: &mut Solutions,
        substitution: &mut Substitution,
    ) -> Result<bool> {
        self.call(|Self { store, objects, .. }| {
            let bindings = objects.substitutions.get_mut(store, &substitution.0)?;
            let solver = objects.solvers.get_mut(store, &solutions.0)?;
            solver.next(store, &mut objects.history, |store, form| {
                replace(store, bindings, form)
            })
        })
    }

    /// Prepares to list the solved forms of a matching problem (Theorem 3.19). Each solution is in
    /// exactly one. With dags as targets and `k` context variables, there are at most `rules^k`.
    pub fn solved_forms(&mut self, equations: &[(Term, Term)]) -> Result<SolvedForms> {
        self.solved_forms_of(equations.iter().copied())
    }

    /// A solved form that has not been given yet, if there is one.
    ///
    /// An error does not change `forms`, so the call can be repeated with higher limits.
    pub fn next_solved_form(&mut self, forms: &mut SolvedForms) -> Result<Option<SolvedForm>> {
        let mut entries = Vec::new();
        let found = self.call(|Self { store, objects, .. }| {
            let solver = objects.solvers.get_mut(store, &forms.0)?;
            let reserve =
                |store: &mut Store, form: &Form| store.budget.reserve(&mut entries, form.len());
            solver.next(store, &mut objects.history, reserve)
        })?;
        let (form, count) = self.objects.solvers.get(&self.store, &forms.0)?.last();
        Ok(found.then(|| {
            entries.extend(form.iter().map(|&entry| self.solved_entry(entry)));
            let count = Natural(count.clone());
            SolvedForm { entries, count }
        }))
    }

    /// The context with its hole at `depth` that two different terms have in common, if there is
    /// one: the paper's `JointCon` (Def. 3.1). Equal terms have none. Variables count as symbols.
    pub fn joint_context(
        &mut self,
        left: Term,
        right: Term,
        depth: &Natural,
    ) -> Result<Option<Context>> {
        let terms = (self.term_id(left)?, self.term_id(right)?);
        let context = self.call_keeping(Option::is_some, |grammar| {
            context::joint_context(&mut grammar.store, terms, &depth.0)
        })?;
        Ok(context.map(|context| self.context_handle(context)))
    }

    /// Whether `substitution`, applied to the patterns as [`Grammar::apply`] does, gives the
    /// targets. The time is polynomial in the rules (Theorem 5.10).
    pub fn verify(
        &mut self,
        substitution: &Substitution,
        equations: &[(Term, Term)],
    ) -> Result<bool> {
        self.call_without_trace(|grammar| {
            let mut query = Query::default();
            write(&grammar.store, equations.iter().copied(), &mut query)?;
            let bindings = grammar
                .objects
                .substitutions
                .get(&grammar.store, &substitution.0)?;
            context::verify(&mut grammar.store, bindings, &query)
        })
    }

    #[inline]
    pub(crate) fn solutions_of(&mut self, pairs: impl Pairs) -> Result<Solutions> {
        self.enumerate(Wanted::Solutions, pairs).map(Solutions)
    }

    pub(crate) fn solved_forms_of(&mut self, pairs: impl Pairs) -> Result<SolvedForms> {
        self.enumerate(Wanted::Forms, pairs).map(SolvedForms)
    }

    #[inline(always)]
    fn enumerate(&mut self, wanted: Wanted, pairs: impl Pairs) -> Result<Lease> {
        let index = self.call(|Self { store, objects, .. }| {
            let (index, solver) = objects.solvers.occupy(store)?;
            solver.load(store, wanted, |query| write(store, pairs.clone(), query))?;
            Ok(index)
        })?;
        Ok(self.objects.solvers.lease(&self.store, index))
    }

    fn solved_entry(&self, (variable, entry): (NodeId, FormValue)) -> (Head, SolvedValue) {
        let value = match entry {
            FormValue::One(term) if self.store[term].is_term() => {
                SolvedValue::Term(self.term_handle(term))
            }
            FormValue::One(context) => SolvedValue::Context(self.context_handle(context)),
            FormValue::Contexts(term, subterm) => SolvedValue::Contexts {
                term: self.term_handle(term),
                subterm: self.term_handle(subterm),
            },
        };
        (self.head_handle(self.store[variable].symbol), value)
    }
}

#[inline(always)]
pub(super) fn write(store: &Store, pairs: impl Pairs, query: &mut Query) -> Result<()> {
    store.budget.steps(pairs.len())?;
    store.budget.reserve(&mut query.equations, pairs.len())?;
    for (pattern, target) in pairs {
        let (pattern, target) = (term_id(store, pattern)?, term_id(store, target)?);
        query.equations.push(Equation { pattern, target });
    }
    Ok(())
}

/// Makes `bindings` the match that gives each variable its value, or leaves them as they are.
#[inline(always)]
fn replace(store: &Store, bindings: &mut Bindings, solution: &Form) -> Result<()> {
    bindings.reserve(&store.budget, solution.len())?;
    bindings.undo(0);
    bindings.is_match = true;
    for &(variable, value) in solution {
        let value = value.node().in_bank(Banked::RIGID);
        bindings.bind(store, store[variable].symbol, 0, value)?;
    }
    Ok(())
}
