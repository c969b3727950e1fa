//! Matching with context variables: deciding, counting and listing (the paper's sections 3 and 5).
//!
//! Every call takes pairs of a pattern and a target. The patterns' variables are in bank 0. The
//! targets' variables, of either kind, are constants, even where a pattern has the same ones.

use static_assertions::assert_impl_all;

use super::leases::Lease;
use super::{Context, Grammar, Head, Substitution, Term};
use crate::bank::{Banked, NodeId, Store};
use crate::base::{Natural, Result};
use crate::solve::context::{self, Enumeration, Equation, FormValue};
use crate::substitution::Bindings;

/// The solutions of a matching problem that [`Grammar::next_solution`] has yet to give.
///
/// It belongs to the grammar that made it, and keeps what it needs alive there. It may be dropped
/// on any thread, before or after the grammar.
#[derive(Debug)]
pub struct Solutions(Lease);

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
        self.bindings(substitution)?;
        self.call_keeping(
            |&found| found,
            |grammar| {
                let equations = grammar.equations(equations)?;
                let store = &mut grammar.store;
                let bindings = grammar
                    .objects
                    .substitutions
                    .get_mut(store, &substitution.0)?;
                let mut enumeration = Enumeration::new(store, &equations)?;
                let found = enumeration
                    .next_solution(store, |store, values| replace(store, bindings, values));
                enumeration.end(store);
                found
            },
        )
    }

    /// The number of substitutions, over the variables of the patterns, that
    /// [`Grammar::match_contexts`] could give. It does not list them.
    pub fn count_matches(&mut self, equations: &[(Term, Term)]) -> Result<Natural> {
        self.call_without_trace(|grammar| {
            let equations = grammar.equations(equations)?;
            context::count(&mut grammar.store, &equations).map(Natural)
        })
    }

    /// Prepares to list the solutions of a matching problem. The search is left to
    /// [`Grammar::next_solution`].
    pub fn solutions(&mut self, equations: &[(Term, Term)]) -> Result<Solutions> {
        self.enumerate(equations).map(Solutions)
    }

    /// Replaces the bindings of `substitution` by a solution that has not been given yet, and says
    /// whether there was one. If not, they stay.
    ///
    /// An error changes neither argument, so the call can be repeated with higher limits.
    pub fn next_solution(
        &mut self,
        solutions: &mut Solutions,
        substitution: &mut Substitution,
    ) -> Result<bool> {
        self.call(|grammar| {
            let store = &mut grammar.store;
            let bindings = grammar
                .objects
                .substitutions
                .get_mut(store, &substitution.0)?;
            let enumeration = grammar.objects.enumerations.get_mut(store, &solutions.0)?;
            enumeration.next_solution(store, |store, values| replace(store, bindings, values))
        })
    }

    /// Prepares to list the solved forms of a matching problem (Theorem 3.19). Each solution is in
    /// exactly one. With dags as targets and `k` context variables, there are at most `rules^k`.
    pub fn solved_forms(&mut self, equations: &[(Term, Term)]) -> Result<SolvedForms> {
        self.enumerate(equations).map(SolvedForms)
    }

    /// A solved form that has not been given yet, if there is one.
    ///
    /// An error does not change `forms`, so the call can be repeated with higher limits.
    pub fn next_solved_form(&mut self, forms: &mut SolvedForms) -> Result<Option<SolvedForm>> {
        self.call(|grammar| {
            let enumeration = grammar
                .objects
                .enumerations
                .get_mut(&grammar.store, &forms.0)?;
            let mut entries = Vec::new();
            let found = enumeration.next_form(&mut grammar.store, |store, length| {
                store.budget.reserve(&mut entries, length)
            });
            Ok(found?.map(|(form, count)| {
                entries.extend(form.into_iter().map(|entry| grammar.solved_entry(entry)));
                let count = Natural(count);
                SolvedForm { entries, count }
            }))
        })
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
            let equations = grammar.equations(equations)?;
            let bindings = grammar
                .objects
                .substitutions
                .get(&grammar.store, &substitution.0)?;
            context::verify(&mut grammar.store, bindings, &equations)
        })
    }

    fn equations(&self, pairs: &[(Term, Term)]) -> Result<Vec<Equation>> {
        self.each_checked(pairs, |&(pattern, target)| {
            let (pattern, target) = (self.term_id(pattern)?, self.term_id(target)?);
            Ok(Equation { pattern, target })
        })
    }

    fn enumerate(&mut self, equations: &[(Term, Term)]) -> Result<Lease> {
        self.call(|grammar| {
            let equations = grammar.equations(equations)?;
            let enumeration = Enumeration::new(&mut grammar.store, &equations)?;
            let (store, bytes) = (&grammar.store, enumeration.bytes());
            let lease = grammar.objects.enumerations.grant(store, enumeration);
            lease.inspect_err(|_| store.budget.let_go(bytes))
        })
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

/// Makes `bindings` the match that gives each variable its value, or leaves them as they are.
fn replace(store: &Store, bindings: &mut Bindings, values: &[(NodeId, NodeId)]) -> Result<()> {
    let bind_all = |bindings: &mut Bindings| {
        values.iter().try_for_each(|&(variable, value)| {
            let symbol = store[variable].symbol;
            match bindings.get(symbol, 0) {
                Some(_) => Ok(()),
                None => bindings.bind(store, symbol, 0, value.in_bank(Banked::RIGID)),
            }
        })
    };
    // A trial on top of the old bindings makes all the room that the new ones need.
    let mark = bindings.len();
    bind_all(bindings).inspect_err(|_| bindings.undo(mark))?;
    bindings.undo(0);
    bindings.is_match = true;
    bind_all(bindings)
}
