//! Fixed limits on input. What is past one is refused at once with [`Error::TooLarge`], or in
//! text with an [`Error::Syntax`] that gives the place.

use super::{Budget, Error, Number, Result};

/// The most arguments that a symbol may take.
pub const MAX_ARITY: usize = 1 << 26;
/// The most bytes in the name of a symbol or variable.
pub const MAX_NAME_BYTES: usize = 1 << 24;
/// The most decimal digits in the exponent of a power.
pub const MAX_POWER_DIGITS: usize = 100_000;
/// The most rules that a grammar holds at one time, and the most symbols.
pub const MAX_RULES: usize = (1 << 30) - 1;
/// The greatest depth that a constraint may ask of a context variable.
pub const MAX_DEPTH: usize = 64;
/// The highest bank number.
pub const MAX_BANK: u32 = (1 << 31) - 2;

#[inline]
pub(crate) fn check(what: &'static str, value: usize, limit: usize) -> Result<()> {
    if value > limit {
        let limit = limit as u64;
        return Err(Error::TooLarge { what, limit });
    }
    Ok(())
}

pub(crate) fn check_power_digits(digits: usize) -> Result<()> {
    check("the number of digits of a power", digits, MAX_POWER_DIGITS)
}

/// Checks the digits of an exponent that a caller gives.
pub(crate) fn check_exponent(exponent: &Number, budget: &Budget) -> Result<()> {
    if exponent.most_digits() <= MAX_POWER_DIGITS {
        return Ok(());
    }
    let mut limit = Number::ONE;
    for bit in (0..usize::BITS).rev() {
        limit = limit.times(&limit, budget)?;
        if MAX_POWER_DIGITS >> bit & 1 == 1 {
            limit = limit.times(10, budget)?;
        }
    }
    check_power_digits(MAX_POWER_DIGITS + usize::from(*exponent >= limit))
}
