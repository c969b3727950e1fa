//! Rewrite systems: normal forms, redexes and single steps.

use static_assertions::assert_impl_all;

use super::leases::{Lease, Leases};
use super::{Grammar, Order, Term};
use crate::base::{Budget, Error, Natural, Result};
use crate::rewrite::{Scratch, Session, System};
use crate::store::{Keep, Lost, NodeId, Resident};

/// Rules and ordered equations, each with a word of the caller's, and the normal forms found so far.
///
/// Rewriting is innermost: arguments first, then the oldest rule that matches at the root. The
/// variables of the term are constants. The system belongs to the grammar that made it, keeps its
/// rules and its order alive there, and may be dropped on any thread at any time.
///
/// ```
/// let mut grammar = termzip::Grammar::new()?;
/// let mut system = grammar.rewrite_system(None)?;
/// for (left, right) in [("double(0)", "0"), ("double(s(X))", "s(s(double(X)))")] {
///     let (left, right) = (grammar.parse_term(left)?, grammar.parse_term(right)?);
///     grammar.add_rewrite_rule(&mut system, left, right, 0)?;
/// }
/// let term = grammar.parse_term("double^100(s(0))")?;
/// let normal = grammar.normalize(&system, term)?;
/// let expected = grammar.parse_term("s^1267650600228229401496703205376(0)")?;
/// assert!(grammar.equal(normal, expected)?);
/// # Ok::<(), termzip::Error>(())
/// ```
#[derive(Debug)]
pub struct RewriteSystem(Lease);

assert_impl_all!(RewriteSystem: Send, Sync);

/// One step of rewriting.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RewriteStep {
    /// The whole term after the step.
    pub result: Term,
    /// The word of the rule or equation.
    pub word: u64,
    /// The preorder index of the redex, which is also that of what replaced it.
    pub index: Natural,
}

#[derive(Default)]
pub(super) struct State {
    pub system: System,
    pub order: Option<Lease>,
}

#[derive(Default)]
pub(super) struct Systems {
    pub states: Leases<State>,
    scratch: Scratch,
}

/// Makes `$owner` a resident through one of its fields, and with so many bytes besides.
macro_rules! resident_through {
    ($owner:ty, $field:ident, $more_bytes:expr) => {
        impl Resident for $owner {
            const REMEMBERS: bool = true;

            fn bytes(&self) -> usize {
                self.$field.bytes() + $more_bytes(self)
            }

            fn roots(&self, keep: Keep<'_>) -> Result<()> {
                self.$field.roots(keep)
            }

            fn before_collection(&mut self) {
                self.$field.before_collection();
            }

            fn forget(&mut self, lost: &Lost<'_>) {
                self.$field.forget(lost);
            }

            fn drop_facts(&self, budget: &Budget) {
                self.$field.drop_facts(budget);
            }
        }
    };
}

resident_through!(State, system, |_| 0);
resident_through!(Systems, states, |all: &Systems| all.scratch.bytes());

impl Grammar {
    /// Makes a system without rules. It can take equations only if it has an order, whose later
    /// changes it follows.
    pub fn rewrite_system(&mut self, order: Option<&Order>) -> Result<RewriteSystem> {
        if let Some(order) = order {
            self.objects.orders.get(&self.store, &order.0)?;
        }
        self.quick_call(|Self { store, objects, .. }| {
            let state = State {
                system: System::default(),
                order: order.map(|order| order.0.clone()),
            };
            objects
                .systems
                .states
                .grant(store, state)
                .map(RewriteSystem)
        })
    }

    /// Adds the rule `left → right` after all others. Several may have the same `word`.
    ///
    /// Fails with [`Error::Inadmissible`] if `left` is a variable or lacks one of `right`, and with
    /// [`Error::NotFirstOrder`] for a context variable.
    pub fn add_rewrite_rule(
        &mut self,
        system: &mut RewriteSystem,
        left: impl Into<Term>,
        right: impl Into<Term>,
        word: u64,
    ) -> Result<()> {
        let sides = [self.rewritable(left)?, self.rewritable(right)?];
        self.call(|grammar| {
            let session = grammar.session(system)?;
            session.system.add_rule(session.store, sides, word)
        })
    }

    /// Adds both directions of `left = right`, left to right first. Each is used only where it makes
    /// the instance smaller in the system's order, and is left out if it would be no rule.
    pub fn add_equation(
        &mut self,
        system: &mut RewriteSystem,
        left: impl Into<Term>,
        right: impl Into<Term>,
        word: u64,
    ) -> Result<()> {
        const NO_ORDER: Error = Error::InvalidArgument("an equation needs a system with an order");
        let sides = [self.rewritable(left)?, self.rewritable(right)?];
        self.call(|grammar| {
            let session = grammar.session(system)?;
            let order = session.order.ok_or(NO_ORDER)?;
            session
                .system
                .add_equation(session.store, order, sides, word)
        })
    }

    /// Removes the rules and equations that have `word`, and says whether there were any.
    pub fn remove_rewrite_rules(&mut self, system: &mut RewriteSystem, word: u64) -> Result<bool> {
        let session = self.session(system)?;
        Ok(session.system.remove(&session.store.budget, word))
    }

    /// The normal form of `term`, which is the same handle exactly if `term` is normal.
    ///
    /// Fails with [`Error::Loop`] if rewriting comes back to a term. If it goes on for ever in
    /// another way, only a limit ends the call.
    #[inline]
    pub fn normalize(&mut self, system: &RewriteSystem, term: impl Into<Term>) -> Result<Term> {
        let term = self.rewritable(term)?;
        let form = self.call(|grammar| grammar.session(system)?.normalize(term, None))?;
        Ok(self.term_handle(form))
    }

    /// [`Grammar::normalize`] with the words of the rules that it takes, each once and in ascending
    /// order. Of what is remembered it can use only which terms are normal.
    pub fn normalize_traced(
        &mut self,
        system: &RewriteSystem,
        term: impl Into<Term>,
    ) -> Result<(Term, Vec<u64>)> {
        self.normalize_traced_within(system, term.into(), usize::MAX)
    }

    /// With more than `room` words the call makes no rule, and so returns `term` as it is.
    pub(crate) fn normalize_traced_within(
        &mut self,
        system: &RewriteSystem,
        term: Term,
        room: usize,
    ) -> Result<(Term, Vec<u64>)> {
        let id = self.rewritable(term)?;
        let fits = |words: &Vec<u64>| words.len() <= room;
        let (form, words) = self.call_keeping(
            |(_, words)| fits(words),
            |grammar| {
                let mut words = Vec::new();
                let form = grammar.session(system)?.normalize(id, Some(&mut words))?;
                Ok((form, words))
            },
        )?;
        Ok((
            self.term_handle(if fits(&words) { form } else { id }),
            words,
        ))
    }

    /// Whether no rule applies anywhere in `term`. For rules whose left sides hold no context, the
    /// time is polynomial in the rules of `term`.
    pub fn is_normal(&mut self, system: &RewriteSystem, term: impl Into<Term>) -> Result<bool> {
        let term = self.rewritable(term)?;
        self.call(|grammar| grammar.session(system)?.lacks_redexes(term))
    }

    /// Rewrites the leftmost innermost redex, unless `term` is normal.
    pub fn rewrite_step(
        &mut self,
        system: &RewriteSystem,
        term: impl Into<Term>,
    ) -> Result<Option<RewriteStep>> {
        self.rewrite_step_if(system, term.into(), |_| Ok(()))
    }

    /// [`Grammar::rewrite_step`] that makes no rule unless `accept` takes the index, or 0 if there
    /// is no step.
    pub(crate) fn rewrite_step_if<E: From<Error>>(
        &mut self,
        system: &RewriteSystem,
        term: Term,
        accept: impl FnOnce(&Natural) -> Result<(), E>,
    ) -> Result<Option<RewriteStep>, E> {
        let (term, checkpoint) = (self.rewritable(term)?, self.store.checkpoint());
        let step = self.call(|grammar| grammar.session(system)?.step(term))?;
        let step = step.map(|(result, word, index)| RewriteStep {
            result: self.term_handle(result),
            word,
            index: Natural(index),
        });
        let accepted = accept(step.as_ref().map_or(&0.into(), |step| &step.index));
        accepted.inspect_err(|_| self.rollback(checkpoint))?;
        Ok(step)
    }

    #[inline]
    fn rewritable(&self, term: impl Into<Term>) -> Result<NodeId> {
        Ok(self.first_order_id(term.into())?.node)
    }

    #[inline]
    pub(super) fn session(&mut self, system: &RewriteSystem) -> Result<Session<'_>> {
        let Self { store, objects, .. } = self;
        let State { system, order } = objects.systems.states.get_mut(store, &system.0)?;
        let order = order.as_ref().map(|order| objects.orders.get(store, order));
        Ok(Session {
            order: order.transpose()?,
            store,
            system,
            scratch: &mut objects.systems.scratch,
        })
    }

    /// How often the system has made each acceleration.
    #[cfg(test)]
    pub(crate) fn accelerations(&mut self, system: &RewriteSystem) -> [u64; 4] {
        self.session(system).unwrap().system.accelerations
    }
}
