//! Limits and interrupts.
//!
//! A call that hits a limit fails like any other: the grammar and its objects stay as they were.
//! Each call here takes constant time.

use std::time::Duration;

use static_assertions::{assert_impl_all, const_assert_eq};

use super::call::call_alone;
use super::prelude::*;
use crate::{Interrupt, limits};

/// The most arguments that a symbol may take.
pub const TERMZIP_MAX_ARITY: usize = 67_108_864;

/// The most bytes in the name of a symbol or variable.
pub const TERMZIP_MAX_NAME_BYTES: usize = 16_777_216;

/// The most decimal digits in the exponent of a power.
pub const TERMZIP_MAX_POWER_DIGITS: usize = 100_000;

/// The most rules that a grammar holds at one time, and the most symbols.
pub const TERMZIP_MAX_RULES: usize = 1_073_741_823;

/// The highest bank number.
pub const TERMZIP_MAX_BANK: u32 = 2_147_483_646;

/// As a limit: there is none.
pub const TERMZIP_NO_LIMIT: u64 = u64::MAX;

const_assert_eq!(TERMZIP_MAX_ARITY, limits::MAX_ARITY);
const_assert_eq!(TERMZIP_MAX_NAME_BYTES, limits::MAX_NAME_BYTES);
const_assert_eq!(TERMZIP_MAX_POWER_DIGITS, limits::MAX_POWER_DIGITS);
const_assert_eq!(TERMZIP_MAX_RULES, limits::MAX_RULES);
const_assert_eq!(TERMZIP_MAX_BANK, limits::MAX_BANK);

/// A flag that stops running calls from outside. It belongs to no grammar and may serve many.
/// Any number of threads may use it at once.
pub struct termzip_interrupt(Interrupt);

assert_impl_all!(termzip_interrupt: Send, Sync);

fn optional_limit(limit: u64) -> Option<u64> {
    (limit != TERMZIP_NO_LIMIT).then_some(limit)
}

/// A limit on something in memory, which cannot pass `usize::MAX` anyway.
pub(super) fn size_limit(limit: u64) -> usize {
    limit.try_into().unwrap_or(usize::MAX)
}

/// Limits each later call to `steps`, or lifts the limit with TERMZIP_NO_LIMIT. A step is about
/// one visit to a rule.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_set_step_limit(
    grammar: *mut termzip_grammar,
    steps: u64,
) -> termzip_status {
    call(grammar, |grammar| {
        grammar.set_step_limit(optional_limit(steps));
        Ok(())
    })
}

/// Limits each later call to this much elapsed time, or lifts the limit with TERMZIP_NO_LIMIT.
/// The clock is read once in about a thousand steps, so a short call never reads it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_set_time_limit(
    grammar: *mut termzip_grammar,
    nanoseconds: u64,
) -> termzip_status {
    call(grammar, |grammar| {
        grammar.set_time_limit(optional_limit(nanoseconds).map(Duration::from_nanos));
        Ok(())
    })
}

/// Limits the bytes that the grammar, its objects and a running call hold together, or lifts the
/// limit with TERMZIP_NO_LIMIT. Strings that you own, and copies of your arrays, do not count.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_set_memory_limit(
    grammar: *mut termzip_grammar,
    bytes: u64,
) -> termzip_status {
    call(grammar, |grammar| {
        grammar.set_memory_limit(optional_limit(bytes).map(size_limit));
        Ok(())
    })
}

/// Makes a token that is not tripped. Free it with termzip_interrupt_free().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_interrupt_new(
    interrupt: *mut *mut termzip_interrupt,
) -> termzip_status {
    call_alone(|| out!(interrupt).set_object(|| Ok(termzip_interrupt(Interrupt::new()?))))
}

/// Frees a token, or does nothing for NULL. A grammar that watches it keeps its last state.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_interrupt_free(interrupt: *mut termzip_interrupt) {
    free(interrupt);
}

/// Has the grammar watch a token in place of any earlier one. While the token is tripped, calls
/// that may take long fail with TERMZIP_INTERRUPTED, running ones within about a thousand steps.
///
/// @param interrupt Optional: with NULL the grammar watches none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_set_interrupt(
    grammar: *mut termzip_grammar,
    interrupt: *const termzip_interrupt,
) -> termzip_status {
    call(grammar, |grammar| {
        grammar.set_interrupt(interrupt.as_ref().map(|token| token.0.clone()));
        Ok(())
    })
}

/// Trips a token, or does nothing for NULL. This is one atomic store, safe in a signal handler.
/// The token stays tripped until you clear it: the library never does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_interrupt_trip(interrupt: *mut termzip_interrupt) {
    if let Some(token) = interrupt.as_ref() {
        token.0.trip();
    }
}

/// Lets calls run again, or does nothing for NULL. Safe in a signal handler.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_interrupt_clear(interrupt: *mut termzip_interrupt) {
    if let Some(token) = interrupt.as_ref() {
        token.0.clear();
    }
}

/// Whether a token is tripped; false for NULL. Safe in a signal handler.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_interrupt_is_tripped(interrupt: *const termzip_interrupt) -> bool {
    interrupt.as_ref().is_some_and(|token| token.0.is_tripped())
}
