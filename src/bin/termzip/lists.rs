//! Lists as long as an answer, whose failure to grow costs only that answer.

use termzip::{Error, Result};

/// [`Vec::push`] that reports a refused allocation.
pub fn push<T>(list: &mut Vec<T>, item: T) -> Result<()> {
    list.try_reserve(1).map_err(|_| Error::OutOfMemory)?;
    list.push(item);
    Ok(())
}

/// [`Iterator::collect`] by way of [`push`].
pub fn collect<T>(mut items: impl Iterator<Item = Result<T>>) -> Result<Vec<T>> {
    let mut list = Vec::new();
    items.try_for_each(|item| push(&mut list, item?))?;
    Ok(list)
}
