//! Numbers to and from decimal text.

use std::fmt::Write;

use crate::{Error, Natural, Result};

pub(super) fn parse(digits: &str) -> Result<Natural> {
    digits.parse()
}

pub(super) fn format(Natural(number): &Natural) -> Result<String> {
    let mut digits = String::new();
    let reserved = digits.try_reserve_exact(number.most_digits());
    reserved.map_err(|_| Error::OutOfMemory)?;
    // Writing to a string does not fail.
    let _ = write!(digits, "{}", number.decimal(None)?);
    Ok(digits)
}
