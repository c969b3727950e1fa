//! The variables that a grammar makes for a lone `_`.
//!
//! Terms move between grammars as text, where a variable is only its name. So these names end in
//! a [`Suffix`] that no other grammar has: `_G6` in a process's first grammar, `_G6_2` in its
//! second, and a random one where counting cannot tell two grammars apart.

use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::SystemTime;

use super::SymbolId;
use crate::base::{forks, hash_of};

static GRAMMARS: AtomicU64 = AtomicU64::new(0);

#[derive(Clone, Copy, Debug, Hash)]
pub(crate) enum Suffix {
    /// Which grammar of its process this is, from 1.
    Serial(u64),
    Random(u64),
}

impl fmt::Display for Suffix {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Serial(1) => Ok(()),
            Self::Serial(serial) => write!(formatter, "_{serial}"),
            Self::Random(bits) => write!(formatter, "_{bits:016x}"),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Anonymous {
    /// The variables with the present suffix, by arity and in ascending order.
    pub made: [Vec<SymbolId>; 2],
    /// How many of each are in use. The caller has given the others back, for later texts.
    pub spent: [usize; 2],
    pub suffix: Suffix,
    /// The [`forks`] of the process that owns the suffix.
    forks: u32,
}

impl Default for Anonymous {
    fn default() -> Self {
        Self {
            made: Default::default(),
            spent: [0; 2],
            suffix: Suffix::Serial(GRAMMARS.fetch_add(1, Relaxed) + 1),
            forks: 0,
        }
    }
}

impl Anonymous {
    /// Leaves the present suffix, and the reuse of its variables, to another process.
    #[cold]
    pub fn draw_suffix(&mut self) {
        // Two processes of one machine differ in their ids or in the time, and those of two
        // machines in their addresses too.
        let process = cfg!(any(unix, windows)).then(std::process::id);
        let chance = (process, SystemTime::now(), &raw const *self, self.suffix);
        self.suffix = Suffix::Random(hash_of(chance));
        self.forks = forks();
        self.made.iter_mut().for_each(Vec::clear);
        self.spent = [0; 2];
    }

    /// Draws a new suffix if the present one is a parent process's.
    #[inline]
    pub fn notice_fork(&mut self) {
        if self.forks != forks() {
            self.draw_suffix();
        }
    }

    /// Lets later texts have the variables from symbol `first` on.
    pub fn reuse(&mut self, first: usize) {
        for (spent, made) in self.spent.iter_mut().zip(&self.made) {
            *spent = made[..*spent].partition_point(|id| id.index() < first);
        }
    }

    /// Forgets the variables from `first` on.
    pub(super) fn truncate(&mut self, first: SymbolId) {
        self.reuse(first.index());
        for made in &mut self.made {
            made.truncate(made.partition_point(|&id| id < first));
        }
    }
}
