//! Limits and interrupts.
//!
//! A call that hits a limit fails like any other: the grammar and its objects stay as they were.
//! Each call here takes constant time.

use std::alloc::{Layout, alloc};
use std::ffi::c_void;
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

/// Says whether the running call must stop. It must return normally, and not use the grammar.
pub type termzip_poll_function = Option<unsafe extern "C" fn(data: *mut c_void) -> bool>;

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
/// A new grammar may take half the machine's memory, so give each of several its share.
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

/// Has each later call ask `poll` once in about a thousand steps, on the caller's thread, and fail
/// with TERMZIP_INTERRUPTED if it returns true. That lets a host with one thread, such as an
/// interpreter, attend to its signals during a long call, which then goes on where it was.
///
/// @param poll Optional: with NULL nothing is asked.
/// @param data Optional. Unlike other pointers it is kept, to be passed on to `poll`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_set_poll(
    grammar: *mut termzip_grammar,
    poll: termzip_poll_function,
    data: *mut c_void,
) -> termzip_status {
    call(grammar, |grammar| {
        // As a number, since the grammar may move to another thread.
        let data = data.expose_provenance();
        let ask = |poll: unsafe extern "C" fn(*mut c_void) -> bool| {
            boxed(move || poll(std::ptr::with_exposed_provenance_mut(data)))
        };
        grammar.set_poll(poll.map(ask).transpose()?.map(|ask| ask as _));
        Ok(())
    })
}

/// `Box::new`, but a refusal is an error.
fn boxed<T>(value: T) -> Outcome<Box<T>> {
    const { assert!(size_of::<T>() > 0) };
    // SAFETY: the layout is not empty, and the global allocator's memory for it may be boxed.
    unsafe {
        let place = std::ptr::NonNull::new(alloc(Layout::new::<T>()).cast::<T>());
        let place = place.ok_or(crate::Error::OutOfMemory)?;
        place.write(value);
        Ok(Box::from_raw(place.as_ptr()))
    }
}
