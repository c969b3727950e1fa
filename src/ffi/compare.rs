//! Comparing.
//!
//! Variables are compared as symbols. Every answer is exact, and none adds a rule. Cost:
//! polynomial in the rules, unless a function says otherwise.

use super::prelude::*;
use crate::Natural;

/// Whether two terms, or two contexts, are equal, however they are cut (Theorem 2.9).
/// Constant time for two plain terms. Unequal ones cost, as a rule, a pass over new rules, and
/// a proved equality is remembered.
///
/// @retval TERMZIP_WRONG_KIND One is a term and the other a context.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_equal(
    grammar: *mut termzip_grammar,
    left: termzip_expr,
    right: termzip_expr,
    equal: *mut bool,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(equal).set(grammar.equal(grammar.expr_from_raw(left)?, grammar.expr_from_raw(right)?)?)
    })
}

/// A hash that equal terms or contexts of one grammar share, however they are cut. Unequal ones
/// may share it too, and it may change between releases. Cost: one pass over new rules.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_hash(
    grammar: *mut termzip_grammar,
    expr: termzip_expr,
    hash: *mut u64,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(hash).set(grammar.hash(grammar.expr_from_raw(expr)?)?)
    })
}

/// The first preorder index at which two terms have different symbols (Lemma 4.3).
///
/// @param differ Gets false if the terms are equal. The index is then 0, and a string all the same.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_first_difference(
    grammar: *mut termzip_grammar,
    left: termzip_term,
    right: termzip_term,
    differ: *mut bool,
    index: *mut *mut c_char,
    length: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        let (differ, index) = (out!(differ), out!(index, length));
        let found = grammar.first_difference(Term(left), Term(right))?;
        index.set_number(found.as_ref().unwrap_or(&Natural::default()))?;
        differ.set(found.is_some())
    })
}

/// termzip_first_difference() in 64 bits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_first_difference_u64(
    grammar: *mut termzip_grammar,
    left: termzip_term,
    right: termzip_term,
    differ: *mut bool,
    index: *mut u64,
) -> termzip_status {
    call(grammar, |grammar| {
        let (differ, index) = (out!(differ), out!(index));
        let found = grammar.first_difference(Term(left), Term(right))?;
        index.set_number(found.as_ref().unwrap_or(&Natural::default()))?;
        differ.set(found.is_some())
    })
}

/// Whether the subterm of `term` at a path equals `part` (Lemma 4.2).
///
/// @retval TERMZIP_OUT_OF_RANGE The position lies outside `term`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_occurs_at_path(
    grammar: *mut termzip_grammar,
    part: termzip_term,
    term: termzip_term,
    path: *const usize,
    path_length: usize,
    occurs: *mut bool,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(occurs).set(grammar.occurs_at(Term(part), Term(term), array!(path, path_length))?)
    })
}

/// termzip_occurs_at_path() for a preorder index.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_occurs_at_index(
    grammar: *mut termzip_grammar,
    part: termzip_term,
    term: termzip_term,
    index: *const c_char,
    index_length: usize,
    occurs: *mut bool,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(occurs).set(grammar.occurs_at(
            Term(part),
            Term(term),
            &decimal!(index, index_length),
        )?)
    })
}

/// termzip_occurs_at_index() with a 64-bit index.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_occurs_at_index_u64(
    grammar: *mut termzip_grammar,
    part: termzip_term,
    term: termzip_term,
    index: u64,
    occurs: *mut bool,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(occurs).set(grammar.occurs_at(Term(part), Term(term), &Natural::from(index))?)
    })
}
