//! Numbers to and from decimal text.
//!
//! Big integers allocate infallibly, so a conversion first makes sure that there is room for it.

use std::fmt::Write;

use crate::base::bytes_of_number;
use crate::{Error, Natural, Result};

/// Numbers of up to this many digits lie inline.
const INLINE_DIGITS: usize = 38;
/// Well above what a conversion needs: the number, its powers of ten and their products.
const BYTES_PER_DIGIT: usize = 8;

pub(super) fn parse(digits: &str) -> Result<Natural> {
    probe(digits.len())?;
    digits.parse()
}

pub(super) fn format(number: &Natural) -> Result<String> {
    // A byte makes less than two and a half digits.
    let most_digits = 1 + bytes_of_number(&number.0) * 5 / 2;
    let mut digits = with_room(most_digits)?;
    probe(most_digits)?;
    // Writing to a string does not fail.
    let _ = write!(digits, "{number}");
    Ok(digits)
}

fn probe(digits: usize) -> Result<()> {
    if digits > INLINE_DIGITS {
        std::hint::black_box(with_room(digits.saturating_mul(BYTES_PER_DIGIT))?);
    }
    Ok(())
}

fn with_room(bytes: usize) -> Result<String> {
    let mut text = String::new();
    let reserved = text.try_reserve_exact(bytes);
    reserved.map(|()| text).map_err(|_| Error::OutOfMemory)
}
