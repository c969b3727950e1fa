//! What can be asked of an order, and its answers.

use std::cmp::Ordering;

/// How the left term stands to the right one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    /// The left term is smaller.
    Less,
    /// The terms are the same.
    Equal,
    /// The left term is greater.
    Greater,
    /// None of these, which takes variables.
    Incomparable,
}

impl Comparison {
    /// How the right term stands to the left one.
    #[inline]
    #[must_use]
    pub fn reverse(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::Greater => Self::Less,
            Self::Equal | Self::Incomparable => self,
        }
    }
}

impl From<Ordering> for Comparison {
    #[inline]
    fn from(ordering: Ordering) -> Self {
        match ordering {
            Ordering::Less => Self::Less,
            Ordering::Equal => Self::Equal,
            Ordering::Greater => Self::Greater,
        }
    }
}

/// What a caller wants to know of two terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Question {
    Compare,
    /// Any answer but [`Comparison::Greater`] stands for "no".
    IsGreater,
}
