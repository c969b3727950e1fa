//! The public Rust API: checks handles, starts the budget, and rolls a failed call back.
//! The algorithms are in the layers below; each file here adds one topic to [`Grammar`].

mod apply;
mod build;
mod calls;
mod compress;
mod context_matching;
mod dags;
#[cfg(feature = "capi")]
mod foreign;
mod generalize;
mod handles;
mod index;
mod inspect;
mod invariants;
mod leases;
mod lifetime;
mod measure;
mod objects;
mod order;
mod positions;
mod print;
mod rewrite;
mod search;
mod solve;
mod substitution;
mod subsume;
mod template;
mod text;

use std::time::Duration;

use static_assertions::{assert_impl_all, assert_not_impl_any};

pub use apply::Renumbering;
#[cfg(feature = "capi")]
pub(crate) use context_matching::Pairs;
pub use context_matching::{Solutions, SolvedForm, SolvedForms, SolvedValue};
pub use dags::Dag;
pub use handles::{BankedTerm, Context, ContextVariable, Expr, Head, Symbol, Term, Variable};
pub use index::*;
pub use inspect::{ContextRule, TermRule};
pub use lifetime::Statistics;
pub use measure::Info;
pub use order::*;
pub use rewrite::*;
pub use search::{Places, Search, Step};
pub use substitution::*;
pub use subsume::*;
pub use template::*;
pub use text::*;

use crate::base::{Error, Interrupt, Result};
use crate::store::Store;
use objects::Objects;

/// A store of symbols, terms and contexts, and the home of every operation on them.
///
/// One thread uses a grammar at a time, and it may be any thread. Grammars are independent.
/// A call that fails changes nothing that the caller can see.
pub struct Grammar {
    store: Store,
    objects: Objects,
    stacks: crate::solve::Stacks,
    plan: crate::substitution::Plan,
}

assert_impl_all!(Grammar: Send);
assert_not_impl_any!(Grammar: Sync);
assert_impl_all!(Interrupt: Send, Sync);
assert_impl_all!(Error: Send, Sync);

impl Grammar {
    /// Makes an empty grammar. Its only limit is on memory: half of what the machine has, or the
    /// container if that is less.
    pub fn new() -> Result<Self> {
        Ok(Self {
            store: Store::new()?,
            objects: Objects::default(),
            stacks: Default::default(),
            plan: Default::default(),
        })
    }

    /// Limits each later call to this many steps. A step is about one visit to a rule.
    pub fn set_step_limit(&mut self, steps: Option<u64>) {
        self.store.budget.step_limit = steps;
    }

    /// The steps that the latest call counted towards its limit.
    pub fn steps_spent(&self) -> u64 {
        self.store.budget.spent()
    }

    /// Limits each later call to this much time.
    pub fn set_time_limit(&mut self, time: Option<Duration>) {
        self.store.budget.time_limit = time;
    }

    /// The limit of [`Grammar::set_memory_limit`], or that of a new grammar.
    pub fn memory_limit(&self) -> Option<usize> {
        self.store.budget.memory_limit
    }

    /// Limits the bytes that the grammar, its objects and a running call hold together. `None`
    /// lifts the limit that a new grammar has.
    pub fn set_memory_limit(&mut self, bytes: Option<usize>) {
        self.store.budget.memory_limit = bytes;
    }

    /// Makes calls that take time fail with [`Error::Interrupted`] while `token` is tripped.
    pub fn set_interrupt(&mut self, token: Option<Interrupt>) {
        self.store.budget.interrupt = token;
    }

    /// Has each call ask `must_stop` once in about a thousand steps, on the caller's thread. If
    /// that says so, the call fails with [`Error::Interrupted`].
    pub fn set_poll(
        &mut self,
        must_stop: Option<Box<dyn Fn() -> bool + Send + std::panic::UnwindSafe>>,
    ) {
        self.store.budget.poll = must_stop.map(crate::base::Poll);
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
    pub(crate) fn set_thresholds(&mut self, thresholds: impl crate::store::Thresholds) {
        self.store.set_thresholds(thresholds);
    }
}
