//! Grammars and their errors.

use static_assertions::assert_impl_all;

use super::call::{LastError, call_alone};
use super::prelude::*;

/// A store of symbols, terms and contexts, and the home of every operation on them.
/// One thread uses it at a time, and it may be any thread.
pub struct termzip_grammar {
    pub(super) inner: Grammar,
    pub(super) last_error: LastError,
}

assert_impl_all!(termzip_grammar: Send);

/// Makes an empty grammar. Its only limit is on memory: half of what the machine has, or the
/// container if that is less. Free it with termzip_grammar_free().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_grammar_new(grammar: *mut *mut termzip_grammar) -> termzip_status {
    call_alone(|| {
        out!(grammar).set_object(|| {
            Ok(termzip_grammar {
                inner: Grammar::new()?,
                last_error: LastError::NONE,
            })
        })
    })
}

/// Frees a grammar with all its rules, or does nothing for NULL. Its objects must still be freed,
/// and are good for nothing else. Strings that it returned stay valid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_grammar_free(grammar: *mut termzip_grammar) {
    free(grammar);
}

/// Why the latest failed call on this grammar failed, in UTF-8; empty if none has. A call that
/// succeeds leaves it as it is. The text is valid until the next failure or until the grammar is
/// freed. Never NULL, even for a NULL grammar.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_error_message(grammar: *const termzip_grammar) -> *const c_char {
    match grammar.as_ref() {
        Some(grammar) => grammar.last_error.message(),
        None => c"`grammar` is NULL".as_ptr(),
    }
}

/// The line of the latest failure, from 1, if that was TERMZIP_SYNTAX_ERROR; else 0.
/// The message of a syntax error starts with "LINE:COLUMN: ".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_error_line(grammar: *const termzip_grammar) -> usize {
    (grammar.as_ref()).map_or(0, |grammar| grammar.last_error.line)
}

/// The column that goes with termzip_error_line(), in code points from 1; else 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_error_column(grammar: *const termzip_grammar) -> usize {
    (grammar.as_ref()).map_or(0, |grammar| grammar.last_error.column)
}
