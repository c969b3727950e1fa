//! Lengths and offsets in two widths. Most words have fewer than 2^128 letters, and on those a
//! descent through the rules takes half the instructions in machine numbers.

use std::borrow::Cow;
use std::hash::Hash;

use crate::base::{Budget, Number, Result};

/// Each word knows the smallest words that hold this many letters at its ends, so a factor there is
/// reached without a descent.
const SHORT: u128 = 8;

pub(crate) trait Length: Clone + Ord + Hash + Into<Number> {
    const ZERO: Self;

    /// Converts a number, which must fit.
    fn of(number: &Number) -> Cow<'_, Self>;
    fn sum(&self, other: &Self, budget: &Budget) -> Result<Self>;
    fn subtract(&mut self, other: &Self, budget: &Budget) -> Result<()>;
    /// Leaves the remainder, and returns the quotient.
    fn divide(&mut self, divisor: &Self, budget: &Budget) -> Result<Number>;
    /// The number, or `u128::MAX` if that is less.
    fn capped(&self) -> u128;

    #[inline(always)]
    fn difference(&self, other: &Self, budget: &Budget) -> Result<Self> {
        let mut difference = self.clone();
        difference.subtract(other, budget).map(|()| difference)
    }

    #[inline(always)]
    fn is_short(&self) -> bool {
        self.capped() < SHORT
    }
}

impl Length for u128 {
    const ZERO: Self = 0;

    #[inline(always)]
    fn of(number: &Number) -> Cow<'_, Self> {
        Cow::Owned(number.saturated())
    }

    #[inline(always)]
    fn sum(&self, other: &Self, _: &Budget) -> Result<Self> {
        Ok(self + other)
    }

    #[inline(always)]
    fn subtract(&mut self, other: &Self, _: &Budget) -> Result<()> {
        *self -= other;
        Ok(())
    }

    #[inline(always)]
    fn divide(&mut self, divisor: &Self, _: &Budget) -> Result<Number> {
        let quotient = *self / divisor;
        *self -= quotient * divisor;
        Ok(quotient.into())
    }

    #[inline(always)]
    fn capped(&self) -> u128 {
        *self
    }
}

impl Length for Number {
    const ZERO: Self = Self::ZERO;

    #[inline]
    fn of(number: &Number) -> Cow<'_, Self> {
        Cow::Borrowed(number)
    }

    #[inline]
    fn sum(&self, other: &Self, budget: &Budget) -> Result<Self> {
        self.plus(other, budget)
    }

    #[inline]
    fn subtract(&mut self, other: &Self, budget: &Budget) -> Result<()> {
        self.decrease(other, budget)
    }

    #[inline]
    fn divide(&mut self, divisor: &Self, budget: &Budget) -> Result<Number> {
        let quotient;
        (quotient, *self) = self.divided(divisor, budget)?;
        Ok(quotient)
    }

    #[inline]
    fn capped(&self) -> u128 {
        self.saturated()
    }
}
