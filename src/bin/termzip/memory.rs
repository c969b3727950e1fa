//! Ending with a message, and not a signal, when memory runs out.
//!
//! The library reports most refused allocations as an error. Any other ends in an abort, or in a
//! panic if it was for a big integer. The allocator cannot tell which kind it serves, so it only
//! notes the refusal, and an abort or a panic after one becomes an exit.
#![allow(
    unsafe_code,
    reason = "an allocator and a signal handler have no safe form"
)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::panic;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::failure::LIMIT_STATUS;

static WAS_REFUSED: AtomicBool = AtomicBool::new(false);

#[global_allocator]
static ALLOCATOR: Watched = Watched;

struct Watched;

#[inline]
fn watch(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        WAS_REFUSED.store(true, Relaxed);
    }
    block
}

// SAFETY: each method hands its arguments to the system's allocator and returns its result.
unsafe impl GlobalAlloc for Watched {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        watch(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        watch(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        watch(unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

extern "C" fn exit_if_refused(_signal: libc::c_int) {
    const MESSAGE: &str = "termzip: out of memory\n";
    if WAS_REFUSED.load(Relaxed) {
        // SAFETY: the pointer and length are a string's. Both calls are safe in a signal handler.
        unsafe {
            libc::write(2, MESSAGE.as_ptr().cast(), MESSAGE.len() as _);
            libc::_exit(LIMIT_STATUS.into());
        }
    }
}

pub fn exit_when_exhausted() {
    let handler: extern "C" fn(libc::c_int) = exit_if_refused;
    // SAFETY: the handler has the type that `signal` expects. If it returns, the abort goes on.
    unsafe { libc::signal(libc::SIGABRT, handler as libc::sighandler_t) };
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        handler(0);
        report(panic);
    }));
}
