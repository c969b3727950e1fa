//! Compressing.

use std::ffi::c_void;

use super::prelude::*;

/// Is told now and then how much of the work is done, from 0 to 1. It must return normally, and
/// must not use the grammar. To stop the work, it trips the grammar's interrupt token.
pub type termzip_progress_function = Option<unsafe extern "C" fn(data: *mut c_void, done: f64)>;

/// An equal term in which repeated contexts are shared, found by digram replacement. It has fewer
/// termzip_edges(), or is `term` itself. The old rules stay until termzip_collect().
/// A context that many cuts have made larger comes back to about its first size.
/// Cost: about linear in the term's rules. A dag is not unfolded.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_compress(
    grammar: *mut termzip_grammar,
    term: termzip_term,
    compressed: *mut termzip_term,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(compressed).set_handle(grammar.compress(Term(term))?)
    })
}

/// termzip_compress() for terms and contexts that are to share their rules.
///
/// @param progress Optional.
/// @param data Optional. Passed on to `progress`.
/// @param compressed Gets `count` handles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_compress_all(
    grammar: *mut termzip_grammar,
    exprs: *const termzip_expr,
    count: usize,
    progress: termzip_progress_function,
    data: *mut c_void,
    compressed: *mut termzip_expr,
) -> termzip_status {
    call(grammar, |grammar| {
        let (compressed, exprs) = (out!(compressed[count]), exprs!(grammar, exprs, count));
        let report = |done| progress.map_or((), |progress| progress(data, done));
        compressed.set(
            grammar
                .compress_all(&exprs, report)?
                .into_iter()
                .map(Raw::raw),
        )
    })
}

/// The size of the rules of `exprs` together: their arguments as they are printed, holes included
/// and the constant `nil` not. `f(a, g(b))` has three, and `s^9(a)` one.
/// Cost: one pass over the rules.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_edges(
    grammar: *mut termzip_grammar,
    exprs: *const termzip_expr,
    count: usize,
    edges: *mut u64,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(edges).set(grammar.edges(&exprs!(grammar, exprs, count))?)
    })
}
