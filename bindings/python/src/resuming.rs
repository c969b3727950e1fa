//! Keeps a listing alive through the package's own collections.
//!
//! A collection may drop a listing's search, which the next call then repeats as far as it had
//! come. No limit that suits single answers would allow that, so this one call may also take what
//! the earlier ones took.

use std::time::{Duration, Instant};

use termzip::Result;

use crate::grammar::{Library, Limits};

/// The library's state of a listing, and what its answers have cost.
pub struct Resumable<T> {
    state: T,
    steps: u64,
    time: Duration,
    /// The grammar's collections until the last answer.
    collections: u64,
}

impl<T> Resumable<T> {
    pub fn new(state: T) -> Self {
        Self {
            state,
            steps: 0,
            time: Duration::ZERO,
            collections: 0,
        }
    }

    /// Runs `next`, which is one call of the library.
    pub fn advance<R>(
        &mut self,
        library: &mut Library,
        next: impl FnOnce(&mut Library, &mut T) -> Result<R>,
    ) -> Result<R> {
        let (limits, started) = (library.limits(), Instant::now());
        let resumes = self.collections != library.collections();
        if resumes {
            // Twice, since the second time need not go as the first did.
            library.set_limits(Limits {
                steps: limits
                    .steps
                    .map(|steps| steps.saturating_add(2 * self.steps)),
                time: limits.time.map(|time| time.saturating_add(2 * self.time)),
                ..limits
            });
        }
        let answer = next(library, &mut self.state);
        library.set_limits(limits);
        if answer.is_ok() {
            let (steps, time) = (library.steps_spent(), started.elapsed());
            (self.steps, self.time) = match resumes {
                true => (self.steps.max(steps), self.time.max(time)),
                false => (self.steps + steps, self.time + time),
            };
            self.collections = library.collections();
        }
        answer
    }
}
