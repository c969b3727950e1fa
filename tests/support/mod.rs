//! What the tests share: expanded terms, and naive algorithms that share no code with the library.
#![allow(dead_code, reason = "each test binary uses a part")]

#[cfg(unix)]
pub mod c;
pub mod contexts;
pub mod header;
pub mod paper;
pub mod process;
pub mod robinson;
pub mod tree;

/// Runs `work` on a stack of 256 KiB, where recursion on a deep input overflows.
pub fn on_a_small_stack(work: impl FnOnce() + Send + 'static) {
    let thread = std::thread::Builder::new().stack_size(256 << 10);
    thread.spawn(work).unwrap().join().unwrap();
}
