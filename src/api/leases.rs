//! State that a grammar keeps for an object of the caller.
//!
//! The object is only a [`Lease`]. Dropping it is one atomic decrement, so it may happen on any
//! thread, before or after the grammar is gone; the grammar finds out when it next looks.

use triomphe::Arc;

use crate::base::{Budget, Error, Result, bytes_of};
use crate::store::{Keep, Lost, NodeId, Resident, Store};

/// A clone keeps the state alive too.
#[derive(Clone, Debug)]
pub(super) struct Lease {
    grammar: u64,
    index: usize,
    _alive: Arc<()>,
}

#[derive(Debug)]
struct Slot<T> {
    state: T,
    /// Its leases hold clones. It stays with a vacant slot, so that a new lease need not allocate.
    token: Arc<()>,
    is_vacant: bool,
}

#[derive(Debug, Default)]
pub(super) struct Leases<T> {
    slots: Vec<Slot<T>>,
    vacant: Vec<usize>,
    /// How many leases to grant before looking for dropped ones again.
    until_reaping: usize,
}

impl<T: Resident + Default> Leases<T> {
    /// Takes over `state`, whose memory the caller has counted as held.
    pub fn grant(&mut self, store: &Store, state: T) -> Result<Lease> {
        let (index, place) = self.occupy(store)?;
        store.budget.let_go(std::mem::replace(place, state).bytes());
        Ok(self.lease(store, index))
    }

    /// An empty state, with the room that [`Resident::vacate`] has left it, and its index. It is
    /// vacant again unless [`Leases::lease`] follows.
    #[inline]
    pub fn occupy(&mut self, store: &Store) -> Result<(usize, &mut T)> {
        if self.until_reaping == 0 {
            store.budget.let_go(self.reap());
        }
        let index = match self.vacant.pop() {
            Some(index) => index,
            None => self.add_slot(&store.budget)?,
        };
        self.until_reaping = self.until_reaping.saturating_sub(1);
        let slot = &mut self.slots[index];
        slot.is_vacant = false;
        Ok((index, &mut slot.state))
    }

    #[inline]
    pub fn lease(&self, store: &Store, index: usize) -> Lease {
        Lease {
            grammar: store.id,
            index,
            _alive: self.slots[index].token.clone(),
        }
    }

    fn add_slot(&mut self, budget: &Budget) -> Result<usize> {
        let token = Arc::try_new(()).map_err(|_| Error::OutOfMemory)?;
        budget.reserve_kept(&mut self.slots, 1)?;
        // Room for every slot, so that reaping never allocates.
        budget.reserve_kept(&mut self.vacant, self.slots.len() + 1)?;
        self.slots.push(Slot {
            state: T::default(),
            token,
            is_vacant: true,
        });
        Ok(self.slots.len() - 1)
    }

    /// Frees the states of dropped leases, and says how many bytes they held.
    #[inline]
    fn reap(&mut self) -> usize {
        let mut freed = 0;
        for (index, slot) in self.slots.iter_mut().enumerate() {
            if !slot.is_vacant && slot.token.is_unique() {
                freed += slot.state.vacate();
                slot.is_vacant = true;
                self.vacant.push(index);
            }
        }
        self.until_reaping = self.slots.len() / 4;
        freed
    }

    #[inline]
    pub fn get(&self, store: &Store, lease: &Lease) -> Result<&T> {
        match self.slots.get(lease.index) {
            Some(Slot { state, .. }) if lease.grammar == store.id => Ok(state),
            _ => Err(Error::BadHandle),
        }
    }

    #[inline]
    pub fn get_mut(&mut self, store: &Store, lease: &Lease) -> Result<&mut T> {
        match self.slots.get_mut(lease.index) {
            Some(Slot { state, .. }) if lease.grammar == store.id => Ok(state),
            _ => Err(Error::BadHandle),
        }
    }

    /// Every state; those of vacant slots are empty.
    pub fn states(&self) -> impl Iterator<Item = &T> {
        self.slots.iter().map(|slot| &slot.state)
    }
}

impl<T: Resident + Default> Resident for Leases<T> {
    const REMEMBERS: bool = T::REMEMBERS;

    fn bytes(&self) -> usize {
        bytes_of(&self.slots) + bytes_of(&self.vacant) + self.states().map(T::bytes).sum::<usize>()
    }

    fn roots(&self, keep: Keep<'_>) -> Result<()> {
        self.states().try_for_each(|state| state.roots(keep))
    }

    fn before_collection(&mut self) {
        self.reap();
        self.slots
            .iter_mut()
            .for_each(|slot| slot.state.before_collection());
    }

    fn forget(&mut self, lost: &Lost<'_>) {
        if T::REMEMBERS {
            self.slots
                .iter_mut()
                .for_each(|slot| slot.state.forget(lost));
        }
    }

    fn drop_facts(&self, budget: &Budget) {
        self.states().for_each(|state| state.drop_facts(budget));
    }
}

/// Nodes that are only kept alive.
impl Resident for Vec<NodeId> {
    fn bytes(&self) -> usize {
        bytes_of(self)
    }

    fn roots(&self, keep: Keep<'_>) -> Result<()> {
        self.iter().copied().try_for_each(keep)
    }
}
