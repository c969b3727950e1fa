//! Lengths and offsets in two widths. Most words have fewer than 2^128 letters, and on those a
//! descent through the rules takes half the instructions in machine numbers.

use std::borrow::Cow;
use std::hash::Hash;
use std::ops::{RemAssign, SubAssign};

use crate::base::{Budget, Result, UBig};

/// This many letters at either end of a word are reached without a descent through its rules.
const SHORT: u64 = 8;

pub(crate) trait Length:
    Clone + Ord + Hash + Into<UBig> + for<'a> SubAssign<&'a Self> + for<'a> RemAssign<&'a Self>
{
    const ZERO: Self;

    /// A number that fits.
    fn of(number: &UBig) -> Cow<'_, Self>;
    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn quotient(&self, divisor: &Self) -> UBig;
    /// Whether it is less than [`SHORT`].
    fn is_short(&self) -> bool;
    fn to_i64(&self) -> Option<i64>;
    /// See [`Budget::arithmetic`].
    fn pay_to_compute(&self, budget: &Budget) -> Result<()>;
    /// See [`Budget::number`].
    fn pay_to_store(&self, budget: &Budget) -> Result<()>;
}

impl Length for u128 {
    const ZERO: Self = 0;

    #[inline(always)]
    fn of(number: &UBig) -> Cow<'_, Self> {
        Cow::Owned(number.try_into().unwrap_or(Self::MAX))
    }

    #[inline(always)]
    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    #[inline(always)]
    fn minus(&self, other: &Self) -> Self {
        self - other
    }

    #[inline(always)]
    fn quotient(&self, divisor: &Self) -> UBig {
        (self / divisor).into()
    }

    #[inline(always)]
    fn is_short(&self) -> bool {
        *self < SHORT.into()
    }

    #[inline(always)]
    fn to_i64(&self) -> Option<i64> {
        (*self).try_into().ok()
    }

    #[inline(always)]
    fn pay_to_compute(&self, budget: &Budget) -> Result<()> {
        budget.step()
    }

    #[inline(always)]
    fn pay_to_store(&self, budget: &Budget) -> Result<()> {
        budget.step()
    }
}

impl Length for UBig {
    const ZERO: Self = Self::ZERO;

    #[inline]
    fn of(number: &UBig) -> Cow<'_, Self> {
        Cow::Borrowed(number)
    }

    #[inline]
    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    #[inline]
    fn minus(&self, other: &Self) -> Self {
        self - other
    }

    #[inline]
    fn quotient(&self, divisor: &Self) -> UBig {
        self / divisor
    }

    #[inline]
    fn is_short(&self) -> bool {
        self.saturated() < SHORT.into()
    }

    #[inline]
    fn to_i64(&self) -> Option<i64> {
        self.try_into().ok()
    }

    #[inline]
    fn pay_to_compute(&self, budget: &Budget) -> Result<()> {
        budget.arithmetic(self)
    }

    #[inline]
    fn pay_to_store(&self, budget: &Budget) -> Result<()> {
        budget.number(self)
    }
}
