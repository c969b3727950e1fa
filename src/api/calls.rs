//! The frame around a call: it starts the budget, and takes back what a failed call made.
//!
//! A call that meets the memory limit runs again if dropping remembered facts freed anything. So
//! its closure must be safe to run twice.

use super::Grammar;
use crate::base::{Error, Result};
use crate::store::{Checkpoint, Lost, Resident, Store};

impl Grammar {
    /// Runs a call that may take long, and forgets the rules and symbols that it made if it fails.
    #[inline]
    pub(super) fn call<T>(&mut self, work: impl FnMut(&mut Self) -> Result<T>) -> Result<T> {
        if self.store.budget.is_interrupted() {
            return Err(Error::Interrupted);
        }
        // Taken apart, since copying a whole result just after writing a little of it stalls.
        match self.quick_call(work) {
            Ok(value) => {
                self.store.settle_facts();
                Ok(value)
            }
            Err(error) => {
                self.store.settle_facts();
                Err(error)
            }
        }
    }

    /// [`Grammar::call`] for a call that makes a rule or two, and need not be interrupted.
    #[inline]
    pub(super) fn quick_call<T>(
        &mut self,
        mut work: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.store.budget.begin();
        let (checkpoint, mut is_retry) = (self.store.checkpoint(), false);
        loop {
            match work(self) {
                Ok(value) => return Ok(value),
                Err(error) if self.abandon(checkpoint, &error) && !is_retry => is_retry = true,
                Err(error) => return Err(error),
            }
        }
    }

    /// [`Grammar::call`] for work whose result needs the rules that it made only if `needs_rules`.
    #[inline]
    pub(super) fn call_keeping<T>(
        &mut self,
        needs_rules: impl FnOnce(&T) -> bool,
        work: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let checkpoint = self.store.checkpoint();
        let result = self.call(work)?;
        if !needs_rules(&result) && self.store.has_changed_since(checkpoint) {
            self.rollback(checkpoint);
        }
        Ok(result)
    }

    /// [`Grammar::call`] for work whose result needs none of the rules that it made.
    pub(super) fn call_without_trace<T>(
        &mut self,
        work: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.call_keeping(|_| false, work)
    }

    /// [`Grammar::call`] for a call that makes nothing.
    #[inline]
    pub(super) fn read<T>(&self, mut work: impl FnMut(&Store) -> Result<T>) -> Result<T> {
        if self.store.budget.is_interrupted() {
            return Err(Error::Interrupted);
        }
        self.store.budget.begin();
        let mut is_retry = false;
        loop {
            match work(&self.store) {
                Err(error) if self.made_room_after(&error) && !is_retry => is_retry = true,
                result => {
                    self.store.settle_facts();
                    return result;
                }
            }
        }
    }

    /// Takes back the rules and symbols made since `checkpoint`, and all that is known of them.
    pub(super) fn rollback(&mut self, checkpoint: Checkpoint) {
        if self.store.has_grown_since(checkpoint) {
            self.objects.forget(&Lost::Since(&self.store, checkpoint));
        }
        self.store.rollback(checkpoint);
    }

    /// Takes back a failed call and the room that it took. True if it is worth another try.
    #[cold]
    fn abandon(&mut self, checkpoint: Checkpoint, error: &Error) -> bool {
        self.rollback(checkpoint);
        self.store.give_back_room();
        self.made_room_after(error)
    }

    #[cold]
    fn made_room_after(&self, error: &Error) -> bool {
        let (budget, before) = (&self.store.budget, self.store.budget.held());
        budget.release_scratch(0);
        if *error == Error::MemoryLimit {
            self.store.drop_facts();
            self.objects.drop_facts(budget);
        }
        budget.held() < before
    }
}
