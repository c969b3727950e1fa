//! The public Rust API: checks handles, starts the budget, and rolls a failed call back.
//! The algorithms are in the layers below; each file here adds one topic to [`Grammar`].

mod apply;
mod build;
mod compress;
mod context_matching;
mod dags;
mod foreign;
mod handles;
mod inspect;
mod leases;
mod lifetime;
mod measure;
mod positions;
mod print;
mod solve;
mod substitution;
mod text;

use std::time::Duration;

use static_assertions::{assert_impl_all, assert_not_impl_any};

pub use apply::Renumbering;
pub use context_matching::{Solutions, SolvedForm, SolvedForms, SolvedValue};
pub use dags::Dag;
pub use handles::{BankedTerm, Context, ContextVariable, Expr, Head, Symbol, Term, Variable};
pub use inspect::{ContextRule, TermRule};
pub use lifetime::Statistics;
pub use measure::Info;
pub use substitution::{Binding, Substitution};
pub use text::{Document, Query};

use crate::bank::{NodeId, Store};
use crate::base::{Error, Interrupt, Result};
use crate::substitution::Bindings;
use leases::Leases;

/// A bank of symbols, terms and contexts, and the home of every operation on them.
///
/// One thread uses a grammar at a time, and it may be any thread. Grammars are independent.
/// A call that fails changes nothing that the caller can see.
pub struct Grammar {
    store: Store,
    substitutions: Leases<Bindings>,
    renumberings: Leases<crate::substitution::Renumbering>,
    enumerations: Leases<crate::solve::context::Enumeration>,
    stacks: crate::solve::Stacks,
    /// Nodes that an object of the caller keeps alive.
    pins: Leases<Vec<NodeId>>,
}

assert_impl_all!(Grammar: Send);
assert_not_impl_any!(Grammar: Sync);
assert_impl_all!(Interrupt: Send, Sync);
assert_impl_all!(Error: Send, Sync);

impl Grammar {
    /// Makes an empty grammar without limits.
    pub fn new() -> Result<Self> {
        Ok(Self {
            store: Store::new()?,
            substitutions: Leases::default(),
            renumberings: Leases::default(),
            enumerations: Leases::default(),
            stacks: Default::default(),
            pins: Leases::default(),
        })
    }

    /// Limits each later call to this many steps. A step is about one visit to a rule.
    pub fn set_step_limit(&mut self, steps: Option<u64>) {
        self.store.budget.step_limit = steps;
    }

    /// Limits each later call to this much time.
    pub fn set_time_limit(&mut self, time: Option<Duration>) {
        self.store.budget.time_limit = time;
    }

    /// Limits the bytes that the grammar, its objects and a running call hold together.
    pub fn set_memory_limit(&mut self, bytes: Option<usize>) {
        self.store.budget.memory_limit = bytes;
    }

    /// Makes calls that take time fail with [`Error::Interrupted`] while `token` is tripped.
    pub fn set_interrupt(&mut self, token: Option<Interrupt>) {
        self.store.budget.interrupt = token;
    }

    /// Runs a call that may take long, and forgets the rules and symbols that it made if it fails.
    #[inline]
    fn call<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.store.budget.is_interrupted() {
            return Err(Error::Interrupted);
        }
        self.quick_call(work)
    }

    /// [`Grammar::call`] for a call that makes a rule or two, and need not be interrupted.
    #[inline]
    fn quick_call<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.store.budget.begin();
        let checkpoint = self.store.checkpoint();
        let result = work(self);
        if result.is_err() {
            self.store.abandon(checkpoint);
        }
        result
    }

    /// [`Grammar::call`] for work whose result needs the rules that it made only if `needs_rules`.
    #[inline]
    fn call_keeping<T>(
        &mut self,
        needs_rules: impl FnOnce(&T) -> bool,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let checkpoint = self.store.checkpoint();
        let result = self.call(work)?;
        if !needs_rules(&result) {
            self.store.rollback(checkpoint);
        }
        Ok(result)
    }

    /// [`Grammar::call`] for work whose result needs none of the rules that it made.
    fn call_without_trace<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.call_keeping(|_| false, work)
    }

    /// [`Grammar::call`] for a call that makes nothing.
    #[inline]
    fn read<T>(&self, work: impl FnOnce(&Store) -> Result<T>) -> Result<T> {
        if self.store.budget.is_interrupted() {
            return Err(Error::Interrupted);
        }
        self.store.budget.begin();
        work(&self.store)
    }
}

impl std::fmt::Debug for Grammar {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_tuple("Grammar")
            .field(&self.statistics())
            .finish()
    }
}

#[cfg(test)]
impl Grammar {
    pub(crate) fn set_thresholds(&mut self, thresholds: impl crate::bank::Thresholds) {
        self.store.set_thresholds(thresholds);
    }
}
