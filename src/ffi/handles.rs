//! Handles.
//!
//! A handle is never 0 and is below 2^62. Every call checks its handles: one that was reclaimed
//! or is another grammar's gives TERMZIP_BAD_HANDLE, and one of another kind TERMZIP_WRONG_KIND.
//! Equal handles are equal terms. The converse holds for plain terms, which are built without
//! contexts; for the rest there is termzip_equal().

use super::prelude::*;
use crate::{Expr, Head};

/// No handle: the result of a search that found nothing.
pub const TERMZIP_NONE: u64 = 0;

/// A function symbol: a name and an arity.
pub type termzip_symbol = u64;

/// A term. A first-order variable is a term.
pub type termzip_term = u64;

/// A term with exactly one hole. A context variable F is the context `F([.])`.
pub type termzip_context = u64;

/// A termzip_term or a termzip_context.
pub type termzip_expr = u64;

/// What stands at a position: a termzip_symbol, a variable or a context variable.
pub type termzip_head = u64;

/// What a handle stands for.
#[repr(C)]
pub enum termzip_kind {
    /// A function symbol.
    TERMZIP_KIND_SYMBOL = 0,
    /// A first-order variable: a term and a head.
    TERMZIP_KIND_VARIABLE = 1,
    /// Any other term.
    TERMZIP_KIND_TERM = 2,
    /// A context variable: a context and a head.
    TERMZIP_KIND_CONTEXT_VARIABLE = 3,
    /// Any other context.
    TERMZIP_KIND_CONTEXT = 4,
}

impl From<Head> for termzip_kind {
    fn from(head: Head) -> Self {
        match head {
            Head::Symbol(_) => Self::TERMZIP_KIND_SYMBOL,
            Head::Variable(_) => Self::TERMZIP_KIND_VARIABLE,
            Head::ContextVariable(_) => Self::TERMZIP_KIND_CONTEXT_VARIABLE,
        }
    }
}

/// Tells what any handle stands for. Cost: constant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_kind_of(
    grammar: *mut termzip_grammar,
    handle: u64,
    kind: *mut termzip_kind,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(kind).set(match grammar.head_from_raw(handle) {
            Ok(head) => head.into(),
            Err(_) => match grammar.expr_from_raw(handle)? {
                Expr::Term(_) => termzip_kind::TERMZIP_KIND_TERM,
                Expr::Context(_) => termzip_kind::TERMZIP_KIND_CONTEXT,
            },
        })
    })
}
