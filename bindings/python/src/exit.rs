//! Daemon threads at Python's exit.
//!
//! Before 3.14, Python ends one that asks for the GIL with `pthread_exit`. On glibc that unwinds its
//! stack, which aborts the process when it meets Rust's frames. So such a thread stays where it is
//! instead, as in later versions. PyO3 sees to that where it takes the GIL itself.

/// Runs `python`, which may run bytecode, such as a generator's or a value's `__hash__`.
#[inline]
pub fn interpreting<T>(python: impl FnOnce() -> T) -> T {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    let _handler = glibc::Handler::push();
    python()
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[allow(
    unsafe_code,
    reason = "only the C library can catch the end of a thread"
)]
mod glibc {
    use std::ffi::{c_int, c_void};

    /// A `struct _pthread_cleanup_buffer`.
    type Buffer = [usize; 4];

    unsafe extern "C" {
        fn _pthread_cleanup_push(at: *mut Buffer, run: extern "C" fn(*mut c_void), on: *mut c_void);
        fn _pthread_cleanup_pop(at: *mut Buffer, runs: c_int);
    }

    extern "C" fn stay(_: *mut c_void) {
        loop {
            std::thread::park();
        }
    }

    /// Its buffer is not on the stack, so glibc runs it before it unwinds any frame.
    pub struct Handler(*mut Buffer);

    impl Handler {
        pub fn push() -> Self {
            let buffer = Box::into_raw(Box::default());
            // SAFETY: the buffer lives until it is popped.
            unsafe { _pthread_cleanup_push(buffer, stay, std::ptr::null_mut()) };
            Self(buffer)
        }
    }

    impl Drop for Handler {
        fn drop(&mut self) {
            // SAFETY: handlers are locals, so this is the last that its thread has pushed.
            unsafe {
                _pthread_cleanup_pop(self.0, 0);
                drop(Box::from_raw(self.0));
            }
        }
    }
}
