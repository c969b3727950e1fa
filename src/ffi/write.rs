//! Writing.
//!
//! Shared parts become numbered rules, so text and time grow with the rules and not with the
//! terms. Only termzip_write_expanded() differs.

use std::iter::once;

use super::arguments::{AUTO_LENGTH, gather, text};
use super::limits::size_limit;
use super::prelude::*;
use super::results::{OutItems, OutString};
use crate::{Expr, Listing};

/// A term or context as text that termzip_parse_expr() reads back as an equal one: any rules that
/// it needs, a line each, and then the expression.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_write(
    grammar: *mut termzip_grammar,
    expr: termzip_expr,
    text: *mut *mut c_char,
    length: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        let text = out!(text, length);
        let listing = grammar.write_values(&[grammar.expr_from_raw(expr)?])?;
        text.set_joined(once(listing.rules()).chain(listing.value(0)))
    })
}

/// A term or context written out in full, without rules. Cost: linear in the text and in the depth
/// of the rules.
///
/// @param max_bytes Longer text is cut there and gets "...", with which no complete text ends.
///     With TERMZIP_NO_LIMIT, a huge term ends at the memory limit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_write_expanded(
    grammar: *mut termzip_grammar,
    expr: termzip_expr,
    max_bytes: u64,
    text: *mut *mut c_char,
    length: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(text, length)
            .set(&grammar.write_expanded(grammar.expr_from_raw(expr)?, size_limit(max_bytes))?)
    })
}

/// Several terms or contexts as expressions over one set of rules, such as the values of a unifier.
/// The one string holds the rules, and then a NUL and an expression for each of `exprs`. So `text`
/// prints as the rules, and `text + starts[i]` as the expression for `exprs[i]`.
///
/// @param starts Gets `count` offsets into `text`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_write_values(
    grammar: *mut termzip_grammar,
    exprs: *const termzip_expr,
    count: usize,
    starts: *mut usize,
    text: *mut *mut c_char,
    length: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        let (starts, text) = (out!(starts[count]), out!(text, length));
        let listing = grammar.write_values(&exprs!(grammar, exprs, count))?;
        set_listing(&listing, starts, text)
    })
}

/// Saves terms and contexts as rules, from which termzip_parse() gives back equal ones under these
/// names.
///
/// @param names `count` different names of letters, digits and `_`, with or without an `@`.
/// @param name_lengths Optional. The length of each name; NULL if all end in NUL.
/// @retval TERMZIP_INVALID_ARGUMENT A name is not of that form, or comes twice.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_write_rules(
    grammar: *mut termzip_grammar,
    names: *const *const c_char,
    name_lengths: *const usize,
    exprs: *const termzip_expr,
    count: usize,
    text: *mut *mut c_char,
    length: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        let named = named(grammar, names, name_lengths, exprs, count)?;
        out!(text, length).set(&grammar.write_rules(&named)?)
    })
}

/// termzip_write_rules() and termzip_write_values() at once: the `count` named `exprs` are among the
/// rules, which the `value_count` values share.
///
/// @param name_lengths Optional.
/// @param starts Gets `value_count` offsets into `text`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_write_listing(
    grammar: *mut termzip_grammar,
    names: *const *const c_char,
    name_lengths: *const usize,
    exprs: *const termzip_expr,
    count: usize,
    values: *const termzip_expr,
    value_count: usize,
    starts: *mut usize,
    text: *mut *mut c_char,
    length: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        let (starts, text) = (out!(starts[value_count]), out!(text, length));
        let named = named(grammar, names, name_lengths, exprs, count)?;
        let listing = grammar.write_listing(&named, &exprs!(grammar, values, value_count))?;
        set_listing(&listing, starts, text)
    })
}

/// Draws the rules of terms and contexts in Graphviz's DOT.
///
/// @param names `count` captions, each any text.
/// @param name_lengths Optional. The length of each name; NULL if all end in NUL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_write_dot(
    grammar: *mut termzip_grammar,
    names: *const *const c_char,
    name_lengths: *const usize,
    exprs: *const termzip_expr,
    count: usize,
    text: *mut *mut c_char,
    length: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        let named = named(grammar, names, name_lengths, exprs, count)?;
        out!(text, length).set(&grammar.write_dot(&named)?)
    })
}

unsafe fn named<'a>(
    grammar: &Grammar,
    names: *const *const c_char,
    lengths: *const usize,
    exprs: *const termzip_expr,
    count: usize,
) -> Outcome<Vec<(&'a str, Expr)>> {
    let pairs = array!(names, count).iter().zip(array!(exprs, count));
    gather(pairs.enumerate().map(|(index, (&name, &expr))| {
        let length = if lengths.is_null() {
            AUTO_LENGTH
        } else {
            *lengths.add(index)
        };
        Ok((text(name, length, "names")?, grammar.expr_from_raw(expr)?))
    }))
}

fn set_listing(listing: &Listing, starts: OutItems<usize>, text: OutString) -> Outcome {
    let values = (0..).map_while(|index| listing.value(index));
    text.set_joined(once(listing.rules()).chain(values.flat_map(|value| ["\0", value])))?;
    starts.set(
        listing
            .values()
            .scan(listing.rules().len() + 1, |next, value| {
                Some(std::mem::replace(next, *next + value.len() + 1))
            }),
    )
}
