//! The public big integer, which keeps the arithmetic crate out of the API.

use std::fmt;
use std::str::FromStr;

use super::{Error, UBig};

/// The bytes of a number's digits, which is what its time and memory are reckoned in.
#[inline]
pub(crate) fn bytes_of_number(number: &UBig) -> usize {
    size_of_val(number.as_words())
}

/// A size, index, exponent or count: a natural number with no upper bound.
///
/// It converts from `u64`, and from and to decimal text.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Natural(pub(crate) UBig);

impl Natural {
    /// The number, if it fits in 64 bits.
    pub fn to_u64(&self) -> Option<u64> {
        u64::try_from(&self.0).ok()
    }
}

impl From<u64> for Natural {
    fn from(number: u64) -> Self {
        Self(number.into())
    }
}

impl FromStr for Natural {
    type Err = Error;

    fn from_str(digits: &str) -> Result<Self, Error> {
        let plain = digits.bytes().all(|byte| byte.is_ascii_digit());
        // The general parser allocates past 64 bits, and would abort if it could not.
        let short = || digits.parse::<u128>().ok().map(UBig::from);
        let number = plain.then(|| short().or_else(|| digits.parse().ok()));
        let number = number.flatten();
        number.map(Self).ok_or(Error::InvalidArgument(
            "a number must be one or more decimal digits",
        ))
    }
}

impl fmt::Display for Natural {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, formatter)
    }
}

impl fmt::Debug for Natural {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
