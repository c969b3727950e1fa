//! Fixed limits on input. What is past one is refused at once with [`Error::TooLarge`], or in
//! text with an [`Error::Syntax`] that gives the place.

use super::{Error, Result, UBig, bytes_of_number};

/// The most arguments that a symbol may take.
pub const MAX_ARITY: usize = 1 << 26;
/// The most bytes in the name of a symbol or variable.
pub const MAX_NAME_BYTES: usize = 1 << 24;
/// The most decimal digits in the exponent of a power.
pub const MAX_POWER_DIGITS: usize = 100_000;
/// The most rules that a grammar holds at one time, and the most symbols.
pub const MAX_RULES: usize = (1 << 30) - 1;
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

/// Whether an exponent may have too many digits. If not, they need no exact count.
pub(crate) fn may_have_too_many_digits(exponent: &UBig) -> bool {
    // A digit takes more than three bits.
    8 * bytes_of_number(exponent) > 3 * MAX_POWER_DIGITS
}
