//! What the tests share: expanded terms, and naive algorithms that share no code with the library.
#![allow(dead_code, reason = "each test binary uses a part")]

#[cfg(unix)]
pub mod c;
pub mod header;
pub mod tree;
