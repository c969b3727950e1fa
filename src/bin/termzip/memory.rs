//! `--memory`: counting all that the command holds, and ending with a message when it is too much.
//!
//! The allocator refuses what would pass the limit. A refusal ends the command, except during the
//! queries of `solve`, where the library and [`lists`](crate::lists) report it as an error and the
//! next query starts. An allocation there that cannot report it aborts or panics, and the handlers
//! here turn that into the same exit.
#![allow(
    unsafe_code,
    reason = "an allocator and a signal handler have no safe form"
)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::{panic, ptr};

use clap::Arg;
use termzip::Error;

use crate::failure::LIMIT_STATUS;

const LEAST_DEFAULT: usize = 2 << 30;
const DEFAULT_PER_INPUT_BYTE: usize = 50;
/// About what the system's allocator adds to each block.
const BLOCK_OVERHEAD: usize = 16;

const PAST_LIMIT: &str = "the memory limit was reached: allow more with --memory";
const EXHAUSTED: &str = "out of memory";

// The command has one thread, so a load and a store count without the cost of a locked addition.
static HELD: AtomicUsize = AtomicUsize::new(0);
static LIMIT: AtomicUsize = AtomicUsize::new(usize::MAX);
static SURVIVES_REFUSALS: AtomicBool = AtomicBool::new(false);
static WAS_REFUSED: AtomicBool = AtomicBool::new(false);
/// Whether the latest refusal was the system's, and not the limit's.
static IS_EXHAUSTED: AtomicBool = AtomicBool::new(false);

pub fn argument() -> Arg {
    Arg::new("memory")
        .long("memory")
        .value_name("SIZE")
        .global(true)
        .display_order(usize::MAX)
        .allow_negative_numbers(true)
        .value_parser(parse_size)
        .help("Hold at most this much, such as 50M or 8G [default: 2G, or 50 times the input]")
}

fn parse_size(text: &str) -> Result<usize, &'static str> {
    let text = text.to_ascii_uppercase();
    let number = text.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let shift = match &text[number.len()..] {
        "" | "B" => 0,
        "K" | "KB" | "KIB" => 10,
        "M" | "MB" | "MIB" => 20,
        "G" | "GB" | "GIB" => 30,
        "T" | "TB" | "TIB" => 40,
        _ => return Err("expected a size in K, M, G or T, such as 50M or 8G"),
    };
    let bytes = number.parse().map(|count: f64| count * 2f64.powi(shift));
    let bytes = bytes.ok().filter(|&bytes| bytes >= 1.0);
    Ok(bytes.ok_or("expected a size above 0, such as 50M or 8G")? as usize)
}

pub fn default_limit(input_bytes: usize) -> usize {
    LEAST_DEFAULT.max(input_bytes.saturating_mul(DEFAULT_PER_INPUT_BYTE))
}

pub fn set_limit(bytes: usize) {
    LIMIT.store(bytes, Relaxed);
    // glibc comes to keep freed blocks of up to 32 MiB, which a small limit cannot afford.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    if bytes < LEAST_DEFAULT {
        let largest_kept = (bytes / 256).max(128 << 10);
        // SAFETY: this only tunes the allocator, which takes any such size.
        unsafe { libc::mallopt(libc::M_MMAP_THRESHOLD, largest_kept as libc::c_int) };
    }
}

/// The bytes that are left below the limit.
pub fn room() -> usize {
    LIMIT.load(Relaxed).saturating_sub(HELD.load(Relaxed))
}

/// What to say of an error that means a lack of memory.
pub fn shortage(error: &Error) -> Option<&'static str> {
    match error {
        Error::OutOfMemory if IS_EXHAUSTED.load(Relaxed) => Some(EXHAUSTED),
        Error::OutOfMemory | Error::MemoryLimit => Some(PAST_LIMIT),
        _ => None,
    }
}

/// From now on a refused allocation is left to whoever asked for it.
pub fn survive_refusals() {
    SURVIVES_REFUSALS.store(true, Relaxed);
    let handler: extern "C" fn(libc::c_int) = exit_if_refused;
    // SAFETY: the handler has the type that `signal` expects. If it returns, the abort goes on.
    unsafe { libc::signal(libc::SIGABRT, handler as libc::sighandler_t) };
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        handler(0);
        report(panic);
    }));
}

extern "C" fn exit_if_refused(_signal: libc::c_int) {
    let cause = shortage(&Error::OutOfMemory).filter(|_| WAS_REFUSED.load(Relaxed));
    let Some(cause) = cause else { return };
    // SAFETY: each pointer and length are a string's. Both calls are safe in a signal handler.
    unsafe {
        for piece in ["termzip: ", cause, "\n"] {
            libc::write(2, piece.as_ptr().cast(), piece.len() as _);
        }
        libc::_exit(LIMIT_STATUS.into());
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

struct Counting;

/// Runs `allocate`, which takes `more` bytes and frees `less`, if that stays within the limit.
#[inline]
fn counted(more: usize, less: usize, allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
    if more > less && more - less > room() {
        return refuse(false);
    }
    let block = allocate();
    if block.is_null() {
        return refuse(true);
    }
    HELD.store(HELD.load(Relaxed) + more - less, Relaxed);
    block
}

#[cold]
fn refuse(is_exhausted: bool) -> *mut u8 {
    WAS_REFUSED.store(true, Relaxed);
    IS_EXHAUSTED.store(is_exhausted, Relaxed);
    if !SURVIVES_REFUSALS.load(Relaxed) {
        exit_if_refused(0);
    }
    ptr::null_mut()
}

// SAFETY: each method returns null, or hands its arguments to the system's allocator and returns
// its result.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let bytes = layout.size() + BLOCK_OVERHEAD;
        counted(bytes, 0, || unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        let bytes = layout.size() + BLOCK_OVERHEAD;
        counted(bytes, 0, || unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let resize = || unsafe { System.realloc(block, layout, size) };
        counted(size, layout.size(), resize)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        HELD.store(HELD.load(Relaxed) - layout.size() - BLOCK_OVERHEAD, Relaxed);
        unsafe { System.dealloc(block, layout) }
    }
}
