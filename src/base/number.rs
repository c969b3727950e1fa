//! Natural numbers of any size, whose arithmetic goes through the budget.
//!
//! This is the only module that knows the big-integer crate, and [`Number`] has no operators. So
//! no arithmetic can be written that is not paid for in steps and checked for room. A number below
//! 2^128 lies inline and costs nothing. A larger one is shared, so a clone never allocates, and it
//! counts against the memory limit for exactly as long as it lives.

mod big;
mod decimal;

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use triomphe::Arc;

use super::{Budget, Result};
use big::Big;
pub(super) use big::Ledger;

#[derive(Clone, Default)]
pub(crate) struct Number {
    /// The low and the high half, or all ones if the number is big. Halves keep the alignment small.
    inline: [u64; 2],
    big: Option<Arc<Big>>,
}

/// The right side of an operation: a [`Number`], a reference to one, or a `u64`.
pub(crate) trait Operand {
    fn with<T>(self, work: impl FnOnce(&Number) -> T) -> T;
}

impl Operand for &Number {
    #[inline(always)]
    fn with<T>(self, work: impl FnOnce(&Number) -> T) -> T {
        work(self)
    }
}

impl Operand for Number {
    #[inline(always)]
    fn with<T>(self, work: impl FnOnce(&Number) -> T) -> T {
        work(&self)
    }
}

impl Operand for u64 {
    #[inline(always)]
    fn with<T>(self, work: impl FnOnce(&Number) -> T) -> T {
        work(&self.into())
    }
}

impl Number {
    pub const ZERO: Self = Self::small(0);
    pub const ONE: Self = Self::small(1);

    #[inline(always)]
    const fn small(value: u128) -> Self {
        Self {
            inline: [value as u64, (value >> 64) as u64],
            big: None,
        }
    }

    /// The number, or `u128::MAX` if that is less.
    #[inline(always)]
    pub fn saturated(&self) -> u128 {
        u128::from(self.inline[1]) << 64 | u128::from(self.inline[0])
    }

    #[inline(always)]
    pub fn to_u128(&self) -> Option<u128> {
        self.big.is_none().then(|| self.saturated())
    }

    #[inline(always)]
    pub fn to_u64(&self) -> Option<u64> {
        (self.inline[1] == 0).then_some(self.inline[0])
    }

    #[inline(always)]
    pub fn to_usize(&self) -> Option<usize> {
        self.to_u64()?.try_into().ok()
    }

    #[inline(always)]
    pub fn is_zero(&self) -> bool {
        self.saturated() == 0
    }

    #[inline(always)]
    pub fn is_one(&self) -> bool {
        self.saturated() == 1
    }

    #[inline]
    pub fn bit(&self, index: usize) -> bool {
        match &self.big {
            None => index < 128 && self.saturated() >> index & 1 == 1,
            Some(big) => big.bit(index),
        }
    }

    /// The number of binary digits: none for 0.
    #[inline]
    pub fn bit_length(&self) -> usize {
        match &self.big {
            None => 128 - self.saturated().leading_zeros() as usize,
            Some(big) => big.bit_length(),
        }
    }

    /// The bytes that the number takes on the heap, which the budget already counts.
    #[inline]
    pub fn heap_bytes(&self) -> usize {
        self.big.as_ref().map_or(0, |big| big.bytes())
    }

    /// A number that a caller makes, which no budget counts.
    pub fn from_le_bytes(bytes: &[u8]) -> Result<Self> {
        big::from_le_bytes(bytes)
    }

    pub fn to_le_bytes(&self) -> Box<[u8]> {
        big::view(self, |own| own.to_le_bytes())
    }

    /// The binary logarithm, up to rounding.
    pub fn log2(&self) -> f64 {
        let dropped = self.bit_length().saturating_sub(64);
        let shift_in = |top: u64, index| top << 1 | u64::from(self.bit(dropped + index));
        dropped as f64 + ((0..64).rev().fold(0, shift_in) as f64).log2()
    }

    /// The result of an operation on two inline numbers, if it is one too.
    #[inline(always)]
    fn quickly(&self, other: &Self, work: impl FnOnce(u128, u128) -> Option<u128>) -> Option<Self> {
        work(self.to_u128()?, other.to_u128()?).map(Self::small)
    }

    #[inline(always)]
    pub fn plus(&self, other: impl Operand, budget: &Budget) -> Result<Self> {
        other.with(|other| match self.quickly(other, u128::checked_add) {
            Some(sum) => Ok(sum),
            None => big::sum(self, other, budget),
        })
    }

    /// `other` must be at most this number.
    #[inline(always)]
    pub fn minus(&self, other: impl Operand, budget: &Budget) -> Result<Self> {
        other.with(|other| match self.quickly(other, u128::checked_sub) {
            Some(difference) => Ok(difference),
            None => big::difference(self, other, budget),
        })
    }

    #[inline(always)]
    pub fn times(&self, other: impl Operand, budget: &Budget) -> Result<Self> {
        other.with(|other| match self.quickly(other, u128::checked_mul) {
            Some(product) => Ok(product),
            None => big::product(self, other, budget),
        })
    }

    /// The quotient and the remainder. `divisor` must not be 0.
    #[inline]
    pub fn divided(&self, divisor: impl Operand, budget: &Budget) -> Result<(Self, Self)> {
        divisor.with(|divisor| match (self.to_u128(), divisor.to_u128()) {
            (Some(a), Some(b)) => Ok((Self::small(a / b), Self::small(a % b))),
            _ if self < divisor => Ok((Self::ZERO, self.clone())),
            _ => big::division(self, divisor, budget),
        })
    }

    #[inline]
    pub fn quotient(&self, divisor: impl Operand, budget: &Budget) -> Result<Self> {
        Ok(self.divided(divisor, budget)?.0)
    }

    #[inline]
    pub fn remainder(&self, divisor: impl Operand, budget: &Budget) -> Result<Self> {
        Ok(self.divided(divisor, budget)?.1)
    }

    /// The greatest common divisor, which is the other number if one is 0.
    pub fn gcd(&self, other: &Self, budget: &Budget) -> Result<Self> {
        match self.is_zero() || other.is_zero() {
            true => Ok(self.max(other).clone()),
            false => big::gcd(self, other, budget),
        }
    }

    /// [`Number::plus`] in place.
    #[inline(always)]
    pub fn increase(&mut self, other: impl Operand, budget: &Budget) -> Result<()> {
        other.with(|other| match self.quickly(other, u128::checked_add) {
            Some(sum) => {
                self.inline = sum.inline;
                Ok(())
            }
            None => big::increase(self, other, budget),
        })
    }

    /// [`Number::minus`] in place.
    #[inline(always)]
    pub fn decrease(&mut self, other: impl Operand, budget: &Budget) -> Result<()> {
        other.with(|other| match self.quickly(other, u128::checked_sub) {
            Some(difference) => {
                self.inline = difference.inline;
                Ok(())
            }
            None => big::decrease(self, other, budget),
        })
    }
}

macro_rules! from_machine_numbers {
    ($($from:ty),*) => {$(
        impl From<$from> for Number {
            #[inline(always)]
            fn from(value: $from) -> Self {
                Self::small(value as u128)
            }
        }
    )*};
}

from_machine_numbers!(bool, u8, u32, u64, u128, usize);

impl PartialEq for Number {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.inline == other.inline && self.big == other.big
    }
}

impl Eq for Number {}

impl Ord for Number {
    #[inline(always)]
    fn cmp(&self, other: &Self) -> Ordering {
        (self.saturated().cmp(&other.saturated())).then_with(|| self.big.cmp(&other.big))
    }
}

impl PartialOrd for Number {
    #[inline(always)]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Number {
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        match &self.big {
            None => hasher.write_u128(self.saturated()),
            Some(big) => big.hash(hasher),
        }
    }
}
