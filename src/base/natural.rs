//! The public big integer, which keeps the arithmetic crate out of the API.

use std::fmt;
use std::str::FromStr;

use super::{Error, Number};

/// A size, index, exponent or count: a natural number with no upper bound.
///
/// It converts from `u64`, and from and to decimal text and bytes.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Natural(pub(crate) Number);

impl Natural {
    /// The number, if it fits in 64 bits.
    pub fn to_u64(&self) -> Option<u64> {
        self.0.to_u64()
    }

    /// The number with these bytes, the least significant first. The time is linear.
    ///
    /// ```
    /// let number = termzip::Natural::from_le_bytes(&[255; 20])?;
    /// assert_eq!(number.to_string(), "1461501637330902918203684832716283019655932542975");
    /// assert_eq!(*number.to_le_bytes(), [255; 20]);
    /// # Ok::<(), termzip::Error>(())
    /// ```
    pub fn from_le_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Number::from_le_bytes(bytes).map(Self)
    }

    /// Its bytes, the least significant first and without zeros at the end.
    pub fn to_le_bytes(&self) -> Box<[u8]> {
        self.0.to_le_bytes()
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
        Number::parse(digits, None).map(Self)
    }
}

impl fmt::Display for Natural {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.print(formatter)
    }
}

impl fmt::Debug for Natural {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
