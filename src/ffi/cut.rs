//! Cutting contexts.
//!
//! Cost: one pass over the context's new rules, and one descent through its rules. A result is
//! balanced: the depth of its compositions is logarithmic in the depth of its hole.

use super::prelude::*;

/// The length of the path to a context's hole.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_hole_depth(
    grammar: *mut termzip_grammar,
    context: termzip_context,
    depth: *mut *mut c_char,
    length: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(depth, length).set_number(&grammar.hole_depth(Context(context))?)
    })
}

/// termzip_hole_depth() in 64 bits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_hole_depth_u64(
    grammar: *mut termzip_grammar,
    context: termzip_context,
    depth: *mut u64,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(depth).set_number(&grammar.hole_depth(Context(context))?)
    })
}

/// The path to a context's hole, compressed (Lemma 5.2): a context over the unary symbols `0`, `1`,
/// `2` and so on, with at most as many rules. That of `f(a, g([.], b))` is `1(0([.]))`.
/// Cost: one pass over the rules.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_hole_path(
    grammar: *mut termzip_grammar,
    context: termzip_context,
    path: *mut termzip_context,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(path).set_handle(grammar.hole_path(Context(context))?)
    })
}

/// `context` with its hole moved up to `depth` (Pref, Lemma 5.4).
///
/// @retval TERMZIP_OUT_OF_RANGE `depth` is more than the hole depth.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_prefix(
    grammar: *mut termzip_grammar,
    context: termzip_context,
    depth: *const c_char,
    depth_length: usize,
    prefix: *mut termzip_context,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(prefix).set_handle(grammar.prefix(Context(context), &decimal!(depth, depth_length))?)
    })
}

/// termzip_prefix() with a 64-bit depth.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_prefix_u64(
    grammar: *mut termzip_grammar,
    context: termzip_context,
    depth: u64,
    prefix: *mut termzip_context,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(prefix).set_handle(grammar.prefix(Context(context), &depth.into())?)
    })
}

/// What termzip_prefix() leaves out at the same `depth` (Suff, Lemma 5.6). The two compose to
/// `context`.
///
/// @retval TERMZIP_OUT_OF_RANGE `depth` is more than the hole depth.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_suffix(
    grammar: *mut termzip_grammar,
    context: termzip_context,
    depth: *const c_char,
    depth_length: usize,
    suffix: *mut termzip_context,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(suffix).set_handle(grammar.suffix(Context(context), &decimal!(depth, depth_length))?)
    })
}

/// termzip_suffix() with a 64-bit depth.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_suffix_u64(
    grammar: *mut termzip_grammar,
    context: termzip_context,
    depth: u64,
    suffix: *mut termzip_context,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(suffix).set_handle(grammar.suffix(Context(context), &depth.into())?)
    })
}
