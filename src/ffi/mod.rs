//! The C ABI: checks pointers, calls the safe API, and maps errors to statuses.
//!
//! `build.rs` makes a section of `termzip.h` from each file that exports functions, so their doc
//! comments are written for C. Every function has one safety contract, which is the overview in
//! `termzip.h.in`. A body checks its pointers through [`arguments`] and [`results`] first, and
//! runs inside [`call::call`].
#![allow(unsafe_code, reason = "this is the boundary with C")]
#![allow(unsafe_op_in_unsafe_fn, reason = "all functions share one contract")]
#![allow(non_camel_case_types, reason = "types have their C names")]
#![allow(clippy::too_many_arguments, reason = "no struct crosses the ABI")]

#[macro_use]
mod arguments;
#[macro_use]
mod results;
mod call;
mod decimal;

mod apply;
mod build;
mod compare;
mod compress;
mod context_matching;
mod cut;
mod dags;
mod generalize;
mod grammar;
mod handles;
mod index;
mod inspect;
mod lifetime;
mod limits;
mod measure;
mod order;
mod parse;
mod positions;
mod rewrite;
mod search;
mod solve;
mod solved_forms;
mod status;
mod substitution;
mod subsume;
mod symbols;
mod template;
mod version;
mod write;

/// What nearly every section needs.
mod prelude {
    pub(super) use std::ffi::{c_char, c_int};

    pub(super) use super::call::{Failure, Outcome, call};
    pub(super) use super::grammar::termzip_grammar;
    pub(super) use super::handles::{
        TERMZIP_NONE, termzip_context, termzip_expr, termzip_head, termzip_symbol, termzip_term,
    };
    pub(super) use super::results::{Raw, free};
    pub(super) use super::status::termzip_status;
    pub(super) use crate::{Context, Error, Grammar, Symbol, Term};
}
