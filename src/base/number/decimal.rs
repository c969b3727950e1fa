//! Numbers to and from decimal text.

use std::fmt;

use super::{Number, big};
use crate::base::memory::probe;
use crate::base::{Budget, Error, Result};

/// Numbers of up to this many digits lie inline.
const INLINE_DIGITS: usize = 38;
/// Well above what a conversion needs: the number, its powers of ten and their products.
const BYTES_PER_DIGIT: usize = 8;

fn make_room(digits: usize, budget: Option<&Budget>) -> Result<()> {
    let bytes = digits.saturating_mul(BYTES_PER_DIGIT);
    match budget {
        _ if digits <= INLINE_DIGITS => Ok(()),
        Some(budget) => budget.steps(digits / 16).and(budget.make_room(bytes)),
        None => probe(bytes).map(drop),
    }
}

impl Number {
    /// Reads one or more decimal digits. Only a caller's own number comes without a budget.
    pub fn parse(digits: &str, budget: Option<&Budget>) -> Result<Self> {
        const NO_NUMBER: Error =
            Error::InvalidArgument("a number must be one or more decimal digits");
        if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(NO_NUMBER);
        }
        if let Ok(small) = digits.parse::<u128>() {
            return Ok(small.into());
        }
        make_room(digits.len(), budget)?;
        big::wrap(digits.parse().map_err(|_| NO_NUMBER)?, budget)
    }

    /// At least the number of decimal digits.
    pub fn most_digits(&self) -> usize {
        // A digit holds more than 3.3 bits.
        1 + self.bit_length() * 10 / 33
    }

    /// The number for `format_args!`, after making the room that printing it takes.
    pub fn decimal(&self, budget: Option<&Budget>) -> Result<impl fmt::Display + '_> {
        make_room(self.most_digits(), budget).map(|()| Decimal(self))
    }

    /// Prints without making room, for callers that have no way to hear of a failure.
    pub(in crate::base) fn print(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.to_u128() {
            Some(small) => fmt::Display::fmt(&small, formatter),
            None => big::view(self, |value| fmt::Display::fmt(value, formatter)),
        }
    }
}

struct Decimal<'a>(&'a Number);

impl fmt::Display for Decimal<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.print(formatter)
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.print(formatter)
    }
}
