//! Arithmetic past 128 bits. The big-integer crate cannot report a failed allocation, so each
//! operation first has the budget make room for its result and its scratch.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use dashu_int::UBig;
use dashu_int::ops::{BitTest, DivRem, Gcd};
use triomphe::Arc;

use super::Number;
use crate::base::{Budget, Error, Result};

/// The bytes of a grammar's live big numbers. They may outlive it, and be dropped on any thread.
pub(in crate::base) type Ledger = Arc<AtomicUsize>;

/// A step is about the time to add this many bytes.
const BYTES_PER_STEP: usize = 128;
/// Multiplying and dividing take no more scratch than this many times their operands.
const SCRATCH_FACTOR: usize = 6;

/// A number of at least 2^128.
pub(super) struct Big {
    value: UBig,
    /// What the ledger counts for it.
    bytes: usize,
    /// None for a number that a caller made.
    ledger: Option<Ledger>,
}

impl Big {
    pub fn bit(&self, index: usize) -> bool {
        self.value.bit(index)
    }

    pub fn bit_length(&self) -> usize {
        self.value.bit_len()
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }
}

impl Drop for Big {
    fn drop(&mut self) {
        if let Some(ledger) = &self.ledger {
            ledger.fetch_sub(self.bytes, Relaxed);
        }
    }
}

impl PartialEq for Big {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl Eq for Big {}

impl Ord for Big {
    fn cmp(&self, other: &Self) -> Ordering {
        self.value.cmp(&other.value)
    }
}

impl PartialOrd for Big {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Big {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.value.as_words().hash(hasher);
    }
}

/// The bytes of the digits, with the spare room that the crate keeps.
fn digit_bytes(bits: usize) -> usize {
    bits / 8 + bits / 64 + 32
}

fn length(number: &Number) -> usize {
    digit_bytes(number.bit_length())
}

/// Runs `work` on the number in the crate's form. Up to 128 bits that allocates nothing.
pub(super) fn view<T>(number: &Number, work: impl FnOnce(&UBig) -> T) -> T {
    match &number.big {
        Some(big) => work(&big.value),
        None => work(&number.saturated().into()),
    }
}

pub(super) fn from_le_bytes(bytes: &[u8]) -> Result<Number> {
    wrap(UBig::from_le_bytes(bytes), None)
}

pub(super) fn wrap(value: UBig, budget: Option<&Budget>) -> Result<Number> {
    if let Ok(small) = u128::try_from(&value) {
        return Ok(small.into());
    }
    let ledger = budget.map(Budget::ledger).transpose()?.cloned();
    let bytes = digit_bytes(value.bit_len()) + size_of::<Big>() + size_of::<usize>();
    if let Some(ledger) = &ledger {
        ledger.fetch_add(bytes, Relaxed);
    }
    let big = Arc::try_new(Big {
        value,
        bytes,
        ledger,
    });
    Ok(Number {
        inline: [u64::MAX; 2],
        big: Some(big.map_err(|_| Error::OutOfMemory)?),
    })
}

fn pay_for_one_pass(a: &Number, b: &Number, budget: &Budget) -> Result<()> {
    let bytes = length(a).max(length(b));
    budget.steps(bytes / BYTES_PER_STEP)?;
    budget.make_room(bytes + size_of::<Big>())
}

/// Counts the steps of a pass over `long` bytes for each word of `short`, or less where both are
/// long.
fn pay_for_passes(long: usize, short: usize, budget: &Budget) -> Result<()> {
    let passes = (short / 8).min(8 * short.isqrt());
    budget.steps((long / BYTES_PER_STEP).saturating_mul(passes))?;
    budget.make_room(SCRATCH_FACTOR * (long + short))
}

fn both<T>(a: &Number, b: &Number, work: impl FnOnce(&UBig, &UBig) -> T) -> T {
    view(a, |a| view(b, |b| work(a, b)))
}

pub(super) fn sum(a: &Number, b: &Number, budget: &Budget) -> Result<Number> {
    if a.is_zero() || b.is_zero() {
        return Ok(a.max(b).clone());
    }
    pay_for_one_pass(a, b, budget)?;
    wrap(both(a, b, |a, b| a + b), Some(budget))
}

pub(super) fn difference(a: &Number, b: &Number, budget: &Budget) -> Result<Number> {
    if b.is_zero() {
        return Ok(a.clone());
    }
    pay_for_one_pass(a, b, budget)?;
    wrap(both(a, b, |a, b| a - b), Some(budget))
}

pub(super) fn product(a: &Number, b: &Number, budget: &Budget) -> Result<Number> {
    let (long, short) = (a.max(b), a.min(b));
    match short.to_u64() {
        Some(0) => return Ok(Number::ZERO),
        Some(1) => return Ok(long.clone()),
        _ => {}
    }
    pay_for_passes(length(long), short.bit_length() / 8 + 8, budget)?;
    wrap(both(a, b, |a, b| a * b), Some(budget))
}

/// `a` is at least `b`.
pub(super) fn division(a: &Number, b: &Number, budget: &Budget) -> Result<(Number, Number)> {
    if b.is_one() {
        return Ok((a.clone(), Number::ZERO));
    }
    let shorter = b.bit_length().min(a.bit_length() - b.bit_length());
    pay_for_passes(length(a), shorter / 8 + 8, budget)?;
    let (quotient, remainder) = both(a, b, |a, b| a.div_rem(b));
    Ok((
        wrap(quotient, Some(budget))?,
        wrap(remainder, Some(budget))?,
    ))
}

/// Neither is 0.
pub(super) fn gcd(a: &Number, b: &Number, budget: &Budget) -> Result<Number> {
    if a.big.is_some() || b.big.is_some() {
        let (long, short) = (length(a.max(b)), length(a.min(b)));
        budget.steps((long / BYTES_PER_STEP).saturating_mul(short / 4))?;
        budget.make_room(SCRATCH_FACTOR * (long + short))?;
    }
    wrap(both(a, b, |a, b| a.gcd(b)), Some(budget))
}

pub(super) fn increase(a: &mut Number, b: &Number, budget: &Budget) -> Result<()> {
    // In place if no clone sees it, and the bytes that are counted for it still cover the sum.
    let longest = digit_bytes(a.bit_length().max(b.bit_length()) + 1) + size_of::<Big>();
    pay_for_one_pass(a, b, budget)?;
    match a.big.as_mut().and_then(Arc::get_mut) {
        Some(big) if longest <= big.bytes => view(b, |b| big.value += b),
        _ => *a = sum(a, b, budget)?,
    }
    Ok(())
}

pub(super) fn decrease(a: &mut Number, b: &Number, budget: &Budget) -> Result<()> {
    pay_for_one_pass(a, b, budget)?;
    let Some(big) = a.big.as_mut().and_then(Arc::get_mut) else {
        *a = difference(a, b, budget)?;
        return Ok(());
    };
    view(b, |b| big.value -= b);
    if let Ok(small) = u128::try_from(&big.value) {
        *a = small.into();
    }
    Ok(())
}
