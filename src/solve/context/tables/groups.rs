//! Items in numbered groups, in one array.

use crate::base::{Budget, Result, bytes_of, limits};

#[derive(Default)]
pub(super) struct Groups<T> {
    /// Where each group starts in `items`, and last where they end.
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy + Default> Groups<T> {
    /// Sorts items into `count` groups by counting. Within a group they keep their order.
    pub fn new(
        budget: &Budget,
        count: usize,
        items: impl Iterator<Item = (u32, T)> + Clone,
    ) -> Result<Self> {
        let (mut starts, mut total) = (budget.filled(count + 2, 0u32)?, 0);
        items.clone().try_for_each(|(group, _)| {
            total += 1;
            limits::check("the number of arguments held", total, u32::MAX as usize)?;
            starts[group as usize + 2] += 1;
            budget.step()
        })?;
        for group in 2..starts.len() {
            starts[group] += starts[group - 1];
        }
        let mut sorted = budget.filled(total, T::default())?;
        items.for_each(|(group, item)| {
            let next = &mut starts[group as usize + 1];
            sorted[*next as usize] = item;
            *next += 1;
        });
        Ok(Self {
            starts,
            items: sorted,
        })
    }

    #[inline]
    pub fn get(&self, group: u32) -> &[T] {
        let group = group as usize;
        &self.items[self.starts[group] as usize..self.starts[group + 1] as usize]
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.starts) + bytes_of(&self.items)
    }
}
