//! The limits of one call, and its progress towards them.
//!
//! Every loop whose length depends on input calls [`Budget::step`], which is a decrement and a
//! branch. The clock and the interrupt token are read only once in [`POLL_INTERVAL`] steps.

use std::cell::Cell;
use std::time::{Duration, Instant};

use super::memory::Account;
use super::system::machine_memory;
use super::{Error, Interrupt, Number, Result};

/// More steps between polls would make limits and interrupts later; fewer would read the clock
/// more.
const POLL_INTERVAL: u64 = 1024;

#[derive(Debug)]
pub(crate) struct Budget {
    pub step_limit: Option<u64>,
    pub time_limit: Option<Duration>,
    pub memory_limit: Option<usize>,
    pub interrupt: Option<Interrupt>,
    pub poll: Option<super::Poll>,
    pub(super) account: Account,
    /// Steps left until the next poll.
    fuel: Cell<u64>,
    /// The steps that this call has spent, plus `fuel`.
    granted: Cell<u64>,
    phase: Cell<Phase>,
}

impl Default for Budget {
    #[inline]
    fn default() -> Self {
        Self {
            step_limit: None,
            time_limit: None,
            memory_limit: Some(machine_memory() / 2),
            interrupt: None,
            poll: None,
            account: Account::default(),
            fuel: Cell::new(0),
            granted: Cell::new(0),
            phase: Cell::new(Phase::Untimed),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    /// Until the first poll, so that short calls never read the clock.
    Untimed,
    Since(Instant),
    /// The host has said stop. It is not asked again, since it may say so only once.
    Stopped,
}

impl Budget {
    /// Starts a call.
    #[inline]
    pub fn begin(&self) {
        let fuel = self.at_most(POLL_INTERVAL);
        self.fuel.set(fuel);
        self.granted.set(fuel);
        self.phase.set(Phase::Untimed);
        self.account.forget_scratch();
    }

    /// `steps`, or the step limit if that is less.
    #[inline]
    pub fn at_most(&self, steps: u64) -> u64 {
        self.step_limit.map_or(steps, |limit| limit.min(steps))
    }

    #[inline]
    pub fn is_interrupted(&self) -> bool {
        self.interrupt.as_ref().is_some_and(Interrupt::is_tripped)
    }

    #[inline]
    pub fn step(&self) -> Result<()> {
        self.steps(1)
    }

    #[inline]
    pub fn steps(&self, count: usize) -> Result<()> {
        match self.fuel.get().checked_sub(count as u64) {
            Some(fuel) => {
                self.fuel.set(fuel);
                Ok(())
            }
            None => self.poll(count as u64),
        }
    }

    /// The steps that this call has taken.
    pub fn spent(&self) -> u64 {
        self.granted.get() - self.fuel.get()
    }

    /// A step of a loop that compares or hashes numbers of this size. Arithmetic counts its own
    /// steps.
    #[inline]
    pub fn arithmetic(&self, number: &Number) -> Result<()> {
        self.steps(1 + number.heap_bytes() / 256)
    }

    #[cold]
    fn poll(&self, count: u64) -> Result<()> {
        let spent = self.spent().saturating_add(count);
        let left = self.step_limit.unwrap_or(u64::MAX).checked_sub(spent);
        let fuel = left.ok_or(Error::StepLimit)?.min(POLL_INTERVAL);
        self.check_clock()?;
        self.fuel.set(fuel);
        self.granted.set(spent + fuel);
        Ok(())
    }

    /// Looks at the clock and the token, for upkeep that takes time but is not the call's own steps.
    pub fn check_clock(&self) -> Result<()> {
        let is_stopped = self.phase.get() == Phase::Stopped || self.is_interrupted();
        if is_stopped || self.poll.as_ref().is_some_and(|poll| poll.0()) {
            self.phase.set(Phase::Stopped);
            return Err(Error::Interrupted);
        }
        if let Some(limit) = self.time_limit {
            let now = Instant::now();
            let started = match self.phase.get() {
                Phase::Since(started) => started,
                _ => now,
            };
            self.phase.set(Phase::Since(started));
            if now.duration_since(started) >= limit {
                return Err(Error::TimeLimit);
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

    use super::*;

    #[test]
    fn a_poll_that_says_stop_once_stops_the_whole_call() {
        let is_first = AtomicBool::new(true);
        let poll = Box::new(move || is_first.swap(false, Relaxed));
        let budget = Budget {
            poll: Some(crate::base::Poll(poll)),
            ..Budget::default()
        };
        let many = 2 * POLL_INTERVAL as usize;
        budget.begin();
        assert_eq!(budget.steps(many), Err(Error::Interrupted));
        assert_eq!(budget.steps(many), Err(Error::Interrupted));
        budget.begin();
        assert_eq!(budget.steps(many), Ok(()));
    }
}
