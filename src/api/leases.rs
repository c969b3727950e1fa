//! State that a grammar keeps for an object of the caller.
//!
//! The object is only a [`Lease`]. Dropping it is one atomic decrement, so it may happen on any
//! thread, before or after the grammar is gone; the grammar finds out when it next looks.

use triomphe::Arc;

use crate::bank::Store;
use crate::base::{Error, Result, bytes_of};

#[derive(Debug)]
pub(super) struct Lease {
    grammar: u64,
    index: usize,
    _alive: Arc<()>,
}

#[derive(Debug, Default)]
pub(super) struct Leases<T> {
    /// A vacant slot has no token.
    slots: Vec<(T, Option<Arc<()>>)>,
    vacant: Vec<usize>,
    /// How many leases to grant before looking for dropped ones again.
    until_reaping: usize,
}

impl<T: Default> Leases<T> {
    /// Takes over `state`, whose memory the caller has counted as held. `bytes` measures a state.
    pub fn grant(&mut self, store: &Store, state: T, bytes: impl Fn(&T) -> usize) -> Result<Lease> {
        let budget = &store.budget;
        if self.until_reaping == 0 {
            budget.let_go(self.reap(bytes));
        }
        let alive = Arc::try_new(()).map_err(|_| Error::OutOfMemory)?;
        if self.vacant.is_empty() {
            budget.reserve_kept(&mut self.slots, 1)?;
            // Room for every slot, so that reaping never allocates.
            budget.reserve_kept(&mut self.vacant, self.slots.len() + 1)?;
            self.vacant.push(self.slots.len());
            self.slots.push((T::default(), None));
        }
        let index = self.vacant.pop().unwrap_or_default();
        self.slots[index] = (state, Some(alive.clone()));
        self.until_reaping = self.until_reaping.saturating_sub(1);
        Ok(Lease {
            grammar: store.id,
            index,
            _alive: alive,
        })
    }

    /// Frees the states of dropped leases, and says how many bytes they held.
    pub fn reap(&mut self, bytes: impl Fn(&T) -> usize) -> usize {
        let mut freed = 0;
        for (index, slot) in self.slots.iter_mut().enumerate() {
            if slot.1.as_ref().is_some_and(Arc::is_unique) {
                freed += bytes(&std::mem::take(slot).0);
                self.vacant.push(index);
            }
        }
        self.until_reaping = self.slots.len() / 4;
        freed
    }

    #[inline]
    pub fn get(&self, store: &Store, lease: &Lease) -> Result<&T> {
        match self.slots.get(lease.index) {
            Some((state, _)) if lease.grammar == store.id => Ok(state),
            _ => Err(Error::BadHandle),
        }
    }

    #[inline]
    pub fn get_mut(&mut self, store: &Store, lease: &Lease) -> Result<&mut T> {
        match self.slots.get_mut(lease.index) {
            Some((state, _)) if lease.grammar == store.id => Ok(state),
            _ => Err(Error::BadHandle),
        }
    }

    /// Every state; those of vacant slots are empty.
    pub fn states(&self) -> impl Iterator<Item = &T> {
        self.slots.iter().map(|(state, _)| state)
    }

    pub fn states_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.slots.iter_mut().map(|(state, _)| state)
    }

    pub fn bytes(&self, bytes: impl Fn(&T) -> usize) -> usize {
        bytes_of(&self.slots) + bytes_of(&self.vacant) + self.states().map(bytes).sum::<usize>()
    }
}
