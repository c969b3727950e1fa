//! What every layer needs: errors, big numbers, and the budget that meters time and memory.

mod budget;
mod error;
mod interrupt;
pub mod limits;
mod memory;
mod name_hash;
mod natural;
mod number;
mod slab;
mod system;

pub(crate) use budget::Budget;
pub use error::{Error, Result, SyntaxError};
pub use interrupt::Interrupt;
pub(crate) use interrupt::Poll;
pub(crate) use memory::{Map, Set, bytes_of, hash_of, spread};
pub(crate) use name_hash::{hash_name, same_name};
pub use natural::Natural;
pub(crate) use number::Number;
pub(crate) use slab::{NONE, Slab};
pub(crate) use system::forks;

/// Joins `items` as a balanced tree, using the slice as scratch. No items give the default.
#[inline]
pub(crate) fn reduce_pairwise<T: Copy + Default>(
    items: &mut [T],
    mut join: impl FnMut(T, T) -> Result<T>,
) -> Result<T> {
    let mut count = items.len();
    while count > 1 {
        for pair in 0..count / 2 {
            items[pair] = join(items[2 * pair], items[2 * pair + 1])?;
        }
        if count % 2 == 1 {
            items[count / 2] = items[count - 1];
        }
        count = count.div_ceil(2);
    }
    Ok(items.first().copied().unwrap_or_default())
}

/// The item of an iterator that has exactly one.
#[inline]
pub(crate) fn only<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|_| items.next().is_none())
}
