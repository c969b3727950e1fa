//! The limits of one query, which spans many calls of the library.

use std::time::{Duration, Instant};

use termzip::{Error, Grammar, Result};

use crate::memory;

#[derive(Clone, Copy, Debug)]
pub struct Clock {
    started: Instant,
    timeout: Option<Duration>,
}

impl Clock {
    pub fn start(timeout: Option<Duration>) -> Self {
        let started = Instant::now();
        Self { started, timeout }
    }

    pub fn restart(&mut self) {
        self.started = Instant::now();
    }

    /// A clock that runs out earlier, which leaves time to print what was found by then.
    pub fn for_searching(self) -> Self {
        let timeout = self.timeout.map(|timeout| timeout / 2);
        Self { timeout, ..self }
    }

    /// The time that is left, or an error if there is none.
    pub fn check(self) -> Result<Option<Duration>> {
        let left = |timeout: Duration| timeout.checked_sub(self.started.elapsed());
        let left = self
            .timeout
            .map(|timeout| left(timeout).ok_or(Error::TimeLimit));
        left.transpose()
    }

    /// Gives the grammar's next call the time and the memory that are left. It then sizes its
    /// caches to fit, and stops before the allocator has to refuse the command's own small needs.
    pub fn limit(self, grammar: &mut Grammar) -> Result<&mut Grammar> {
        grammar.set_time_limit(self.check()?);
        let room = memory::room();
        grammar.set_memory_limit(Some(grammar.statistics().bytes + (room - room / 16)));
        Ok(grammar)
    }
}
