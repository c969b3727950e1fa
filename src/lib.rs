//! Unification and matching on grammar-compressed terms.
//!
//! A [`Grammar`] holds terms and contexts as shared rules, so a term of 2^200 symbols can take
//! a few kilobytes. Every operation works on the rules and never expands them.

// A layer uses only those listed before it.
mod base;

mod grammar;

mod compress;

mod text;

mod api;

mod ffi;

pub use api::{
    BankedTerm, Context, ContextRule, ContextVariable, Dag, Expr, Grammar, Head, Statistics,
    Symbol, Term, TermRule, Variable,
};
pub use api::{Document, Info, Query};
pub use base::{Error, Interrupt, Natural, Result, SyntaxError, limits};
pub use grammar::{Position, Spelling};
pub use text::{Listing, QueryKind};
