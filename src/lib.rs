//! Unify, match, order, index and rewrite grammar-compressed terms.
//!
//! A [`Grammar`] holds terms and contexts as shared rules, so a term of 2^200 symbols can take
//! a few kilobytes. Every operation works on the rules and never expands them.

// A layer uses only those listed before it.
mod base;

mod word;

mod store;

mod facts;

mod position;

mod substitution;

mod compare;

mod solve;

mod index;

mod rewrite;

mod template;

mod compress;

mod text;

mod api;

#[cfg(feature = "capi")]
mod ffi;

pub use api::*;
pub use base::{Error, Interrupt, Natural, Result, SyntaxError, limits};
pub use position::Position;
pub use store::Spelling;
pub use text::{Listing, QueryKind};

// Unit tests share the naive oracles with the integration tests.
#[cfg(test)]
extern crate self as termzip;
#[cfg(test)]
#[path = "../tests/support"]
#[allow(dead_code, reason = "the integration tests use the rest")]
mod support {
    pub mod contexts;
    pub mod robinson;
    pub mod tree;
}
