//! Measuring.
//!
//! Each call here takes at most one pass over the rules of its term or context, and adds none.
//! Sizes and heights are remembered, so they take a pass over new rules only.

use std::ffi::c_void;

use super::handles::termzip_kind;
use super::prelude::*;
use crate::Natural;

/// Gives the weight of one occurrence of `head`, whose kind and termzip_symbol_word() come with
/// it. It may be asked any number of times, and must give the same answer each time. It must
/// return normally, and must not use the grammar.
pub type termzip_weight_function = Option<
    unsafe extern "C" fn(
        data: *mut c_void,
        head: termzip_head,
        kind: termzip_kind,
        word: u64,
    ) -> u64,
>;

/// The number of symbols and variables (Lemma 2.10). A context's hole counts as one.
/// Constant time for a size below 2^32 - 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_size(
    grammar: *mut termzip_grammar,
    expr: termzip_expr,
    size: *mut *mut c_char,
    length: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(size, length).set_number(&grammar.size(grammar.expr_from_raw(expr)?)?)
    })
}

/// termzip_size() in 64 bits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_size_u64(
    grammar: *mut termzip_grammar,
    expr: termzip_expr,
    size: *mut u64,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(size).set_number(&grammar.size(grammar.expr_from_raw(expr)?)?)
    })
}

/// The length of the longest path down from the root: 0 for a constant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_height(
    grammar: *mut termzip_grammar,
    expr: termzip_expr,
    height: *mut *mut c_char,
    length: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(height, length).set_number(&grammar.height(grammar.expr_from_raw(expr)?)?)
    })
}

/// termzip_height() in 64 bits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_height_u64(
    grammar: *mut termzip_grammar,
    expr: termzip_expr,
    height: *mut u64,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(height).set_number(&grammar.height(grammar.expr_from_raw(expr)?)?)
    })
}

/// Whether a symbol or variable occurs in `expr` (Lemma 2.11).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_occurs(
    grammar: *mut termzip_grammar,
    head: termzip_head,
    expr: termzip_expr,
    occurs: *mut bool,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(occurs)
            .set(grammar.occurs(grammar.head_from_raw(head)?, grammar.expr_from_raw(expr)?)?)
    })
}

/// How often a symbol or variable occurs in `expr`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_occurrences(
    grammar: *mut termzip_grammar,
    head: termzip_head,
    expr: termzip_expr,
    count: *mut *mut c_char,
    length: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(count, length).set_number(&occurrences(grammar, head, expr)?)
    })
}

/// termzip_occurrences() in 64 bits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_occurrences_u64(
    grammar: *mut termzip_grammar,
    head: termzip_head,
    expr: termzip_expr,
    count: *mut u64,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(count).set_number(&occurrences(grammar, head, expr)?)
    })
}

fn occurrences(
    grammar: &Grammar,
    head: termzip_head,
    expr: termzip_expr,
) -> crate::Result<Natural> {
    grammar.occurrences(grammar.head_from_raw(head)?, grammar.expr_from_raw(expr)?)
}

/// The distinct variables of either kind in `expr`, in the order in which they first occur when
/// it is written out.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_variables(
    grammar: *mut termzip_grammar,
    expr: termzip_expr,
    variables: *mut termzip_head,
    capacity: usize,
    count: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        let variables = out!(variables[capacity], count);
        if let Some(found) = grammar.few_variables(Term(expr)) {
            return variables.set(found.map(Raw::raw));
        }
        let found = grammar.variables(grammar.expr_from_raw(expr)?)?;
        variables.set(found.into_iter().map(Raw::raw))
    })
}

/// The sum of `weight` over all occurrences of symbols and variables, as term orders need it.
/// A hole weighs nothing.
///
/// @param data Optional. Passed on to `weight`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_weighted_size(
    grammar: *mut termzip_grammar,
    expr: termzip_expr,
    weight: termzip_weight_function,
    data: *mut c_void,
    size: *mut *mut c_char,
    length: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(size, length).set_number(&weighted_size(grammar, expr, weight, data)?)
    })
}

/// termzip_weighted_size() in 64 bits.
///
/// @param data Optional.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_weighted_size_u64(
    grammar: *mut termzip_grammar,
    expr: termzip_expr,
    weight: termzip_weight_function,
    data: *mut c_void,
    size: *mut u64,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(size).set_number(&weighted_size(grammar, expr, weight, data)?)
    })
}

unsafe fn weighted_size(
    grammar: &Grammar,
    expr: termzip_expr,
    weight: termzip_weight_function,
    data: *mut c_void,
) -> Outcome<Natural> {
    let weight = weight.ok_or(Failure::Null("weight"))?;
    Ok(grammar.weighted_size(grammar.expr_from_raw(expr)?, |head| {
        let word = grammar.symbol_word(head).unwrap_or(0);
        weight(data, head.raw(), head.into(), word)
    })?)
}

/// The decimal logarithm of the size of each of `count` terms or contexts, up to rounding. It is
/// one pass for all of them, and needs no big numbers.
///
/// @param logarithms Gets `count` numbers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_log_sizes(
    grammar: *mut termzip_grammar,
    exprs: *const termzip_expr,
    count: usize,
    logarithms: *mut f64,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(logarithms[count]).set(
            grammar
                .log_sizes(&exprs!(grammar, exprs, count))?
                .into_iter(),
        )
    })
}

/// How large a term or context is as it is stored.
///
/// @param rules Gets the number of its rules. Each constant and variable is one.
/// @param depth Gets the longest chain of rules in which each uses the next: 1 for a constant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_rules_and_depth(
    grammar: *mut termzip_grammar,
    expr: termzip_expr,
    rules: *mut usize,
    depth: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        let (rules, depth) = (out!(rules), out!(depth));
        let measured = grammar.rules_and_depth(grammar.expr_from_raw(expr)?)?;
        rules.set(measured.0)?;
        depth.set(measured.1)
    })
}
