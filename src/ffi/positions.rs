//! Positions in terms.
//!
//! A position is a path, which lists the arguments to take from the root, or a preorder index,
//! which is the number of symbols that come earlier. The root has the empty path and the index 0.
//! A position outside the term gives TERMZIP_OUT_OF_RANGE. Cost: one pass over the term's new
//! rules, and one descent through its rules. A call that makes rules makes a few per level, and
//! keeps the contexts of its result balanced, so a term stays shallow over any number of edits.

use super::prelude::*;
use super::results::OutArray;
use crate::Natural;

/// The subterm at a path (the paper's kExt, Lemma 4.5).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_subterm_at_path(
    grammar: *mut termzip_grammar,
    term: termzip_term,
    path: *const usize,
    path_length: usize,
    subterm: *mut termzip_term,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(subterm).set_handle(grammar.subterm(Term(term), array!(path, path_length))?)
    })
}

/// termzip_subterm_at_path() for a preorder index.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_subterm_at_index(
    grammar: *mut termzip_grammar,
    term: termzip_term,
    index: *const c_char,
    index_length: usize,
    subterm: *mut termzip_term,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(subterm).set_handle(grammar.subterm(Term(term), &decimal!(index, index_length))?)
    })
}

/// termzip_subterm_at_index() with a 64-bit index.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_subterm_at_index_u64(
    grammar: *mut termzip_grammar,
    term: termzip_term,
    index: u64,
    subterm: *mut termzip_term,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(subterm).set_handle(grammar.subterm(Term(term), &Natural::from(index))?)
    })
}

/// `term` with `replacement` in the place of its subterm at a path. If both are plain, so is the
/// result.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_replace_at_path(
    grammar: *mut termzip_grammar,
    term: termzip_term,
    path: *const usize,
    path_length: usize,
    replacement: termzip_term,
    replaced: *mut termzip_term,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(replaced).set_handle(grammar.replace(
            Term(term),
            array!(path, path_length),
            Term(replacement),
        )?)
    })
}

/// termzip_replace_at_path() for a preorder index.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_replace_at_index(
    grammar: *mut termzip_grammar,
    term: termzip_term,
    index: *const c_char,
    index_length: usize,
    replacement: termzip_term,
    replaced: *mut termzip_term,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(replaced).set_handle(grammar.replace(
            Term(term),
            &decimal!(index, index_length),
            Term(replacement),
        )?)
    })
}

/// termzip_replace_at_index() with a 64-bit index.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_replace_at_index_u64(
    grammar: *mut termzip_grammar,
    term: termzip_term,
    index: u64,
    replacement: termzip_term,
    replaced: *mut termzip_term,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(replaced).set_handle(grammar.replace(
            Term(term),
            &Natural::from(index),
            Term(replacement),
        )?)
    })
}

/// `term` with a hole in the place of its subterm at a path (pCon, Lemma 5.8).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_context_at_path(
    grammar: *mut termzip_grammar,
    term: termzip_term,
    path: *const usize,
    path_length: usize,
    context: *mut termzip_context,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(context).set_handle(grammar.context_at(Term(term), array!(path, path_length))?)
    })
}

/// termzip_context_at_path() for a preorder index.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_context_at_index(
    grammar: *mut termzip_grammar,
    term: termzip_term,
    index: *const c_char,
    index_length: usize,
    context: *mut termzip_context,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(context).set_handle(grammar.context_at(Term(term), &decimal!(index, index_length))?)
    })
}

/// termzip_context_at_index() with a 64-bit index.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_context_at_index_u64(
    grammar: *mut termzip_grammar,
    term: termzip_term,
    index: u64,
    context: *mut termzip_context,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(context).set_handle(grammar.context_at(Term(term), &Natural::from(index))?)
    })
}

/// The symbol or variable at a path. It adds no rule.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_head_at_path(
    grammar: *mut termzip_grammar,
    term: termzip_term,
    path: *const usize,
    path_length: usize,
    head: *mut termzip_head,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(head).set_handle(grammar.head_at(Term(term), array!(path, path_length))?)
    })
}

/// termzip_head_at_path() for a preorder index.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_head_at_index(
    grammar: *mut termzip_grammar,
    term: termzip_term,
    index: *const c_char,
    index_length: usize,
    head: *mut termzip_head,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(head).set_handle(grammar.head_at(Term(term), &decimal!(index, index_length))?)
    })
}

/// termzip_head_at_index() with a 64-bit index.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_head_at_index_u64(
    grammar: *mut termzip_grammar,
    term: termzip_term,
    index: u64,
    head: *mut termzip_head,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(head).set_handle(grammar.head_at(Term(term), &Natural::from(index))?)
    })
}

/// The preorder index of the position with this path.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_path_to_index(
    grammar: *mut termzip_grammar,
    term: termzip_term,
    path: *const usize,
    path_length: usize,
    index: *mut *mut c_char,
    length: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(index, length)
            .set_number(&grammar.path_to_index(Term(term), array!(path, path_length))?)
    })
}

/// termzip_path_to_index() in 64 bits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_path_to_index_u64(
    grammar: *mut termzip_grammar,
    term: termzip_term,
    path: *const usize,
    path_length: usize,
    index: *mut u64,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(index).set_number(&grammar.path_to_index(Term(term), array!(path, path_length))?)
    })
}

/// The path of the position with this preorder index (iPos). A path can be exponentially long:
/// termzip_hole_path() of termzip_context_at_index() is the same path, compressed.
///
/// @retval TERMZIP_TOO_LARGE The path's length does not fit in a `size_t`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_index_to_path(
    grammar: *mut termzip_grammar,
    term: termzip_term,
    index: *const c_char,
    index_length: usize,
    path: *mut usize,
    capacity: usize,
    count: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        let path = out!(path[capacity], count);
        set_path(grammar, Term(term), &decimal!(index, index_length), path)
    })
}

/// termzip_index_to_path() with a 64-bit index.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_index_to_path_u64(
    grammar: *mut termzip_grammar,
    term: termzip_term,
    index: u64,
    path: *mut usize,
    capacity: usize,
    count: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        set_path(
            grammar,
            Term(term),
            &index.into(),
            out!(path[capacity], count),
        )
    })
}

fn set_path(grammar: &Grammar, term: Term, index: &Natural, path: OutArray<usize>) -> Outcome {
    match grammar.index_to_path(term, index, path.capacity()) {
        Err(Error::TooLarge { .. }) => {
            let depth = grammar.depth_at(term, index)?.to_u64();
            let depth = depth.and_then(|depth| depth.try_into().ok());
            let depth = depth.ok_or(Error::TooLarge {
                what: "the length of the path",
                limit: usize::MAX as u64,
            })?;
            path.announce(depth).map(drop)
        }
        steps => path.set(steps?.into_iter()),
    }
}

/// The length of the path of the position with this preorder index.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_depth_at_index(
    grammar: *mut termzip_grammar,
    term: termzip_term,
    index: *const c_char,
    index_length: usize,
    depth: *mut *mut c_char,
    length: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(depth, length)
            .set_number(&grammar.depth_at(Term(term), &decimal!(index, index_length))?)
    })
}

/// termzip_depth_at_index() in 64 bits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_depth_at_index_u64(
    grammar: *mut termzip_grammar,
    term: termzip_term,
    index: u64,
    depth: *mut u64,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(depth).set_number(&grammar.depth_at(Term(term), &index.into())?)
    })
}
