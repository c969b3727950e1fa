//! Reclaiming, and your words on handles.
//!
//! Nothing is reclaimed until termzip_collect(). What survives it: retained terms and contexts,
//! whatever an object that is not yet freed holds, the rules of all these, and every symbol,
//! constant and variable. A survivor keeps its handle. Any other handle gives TERMZIP_BAD_HANDLE
//! from then on, even if the same term is built again. All calls here but termzip_collect() take
//! constant time.

use super::prelude::*;
use super::results::set_optional;

/// What termzip_statistic() can report.
#[repr(C)]
pub enum termzip_statistic_key {
    /// The rules, live or not yet collected. Each constant and variable is one.
    TERMZIP_STATISTIC_RULES = 0,
    /// The function symbols and variables.
    TERMZIP_STATISTIC_SYMBOLS = 1,
    /// The bytes that the grammar and its objects hold, as the memory limit counts them.
    TERMZIP_STATISTIC_BYTES = 2,
}

/// Keeps a term or context through every collection, until it is released as often as it was
/// retained. No limit stops retaining it again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_retain(
    grammar: *mut termzip_grammar,
    expr: termzip_expr,
) -> termzip_status {
    call(grammar, |grammar| {
        Ok(grammar.retain(grammar.expr_from_raw(expr)?)?)
    })
}

/// Takes back one termzip_retain(). The handle stays live at least until the next collection.
///
/// @retval TERMZIP_INVALID_ARGUMENT The handle is not retained.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_release(
    grammar: *mut termzip_grammar,
    expr: termzip_expr,
) -> termzip_status {
    call(grammar, |grammar| {
        Ok(grammar.release(grammar.expr_from_raw(expr)?)?)
    })
}

/// Reclaims every rule that does not survive. The memory limit does not stop it, but the others
/// do: lift a step or time limit that is meant for single inferences.
/// Cost: linear in the rules that the grammar holds now, not in the most that it ever held.
///
/// @param reclaimed Optional. Gets the number of rules that were reclaimed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_collect(
    grammar: *mut termzip_grammar,
    reclaimed: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        set_optional(reclaimed, grammar.collect()?);
        Ok(())
    })
}

/// How much the grammar holds now.
///
/// @param key A termzip_statistic_key.
/// @retval TERMZIP_INVALID_ARGUMENT `key` is unknown.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_statistic(
    grammar: *mut termzip_grammar,
    key: c_int,
    value: *mut u64,
) -> termzip_status {
    use termzip_statistic_key::*;
    call(grammar, |grammar| {
        // The key with which c_tests/model has a debug build check itself.
        if cfg!(debug_assertions) && key == 0x7e57 {
            return Ok(grammar.check_invariants()?);
        }
        let statistics = grammar.statistics();
        let entries = [
            (TERMZIP_STATISTIC_RULES as c_int, statistics.rules),
            (TERMZIP_STATISTIC_SYMBOLS as c_int, statistics.symbols),
            (TERMZIP_STATISTIC_BYTES as c_int, statistics.bytes),
        ];
        let entry = entries.iter().find(|entry| entry.0 == key);
        let entry = entry.ok_or(Error::InvalidArgument("not a termzip_statistic_key"))?;
        out!(value).set(entry.1 as u64)
    })
}

/// Attaches a word of yours, such as a pointer, to the handle of a term or context. It does not
/// retain the handle, and is forgotten with it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_set_user_word(
    grammar: *mut termzip_grammar,
    expr: termzip_expr,
    word: u64,
) -> termzip_status {
    call(grammar, |grammar| {
        Ok(grammar.set_user_word(grammar.expr_from_raw(expr)?, word)?)
    })
}

/// Your word on a term or context: 0 until it is set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_user_word(
    grammar: *mut termzip_grammar,
    expr: termzip_expr,
    word: *mut u64,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(word).set(grammar.user_word(grammar.expr_from_raw(expr)?)?)
    })
}

/// Attaches a word of yours to a symbol or variable. A variable has this word as a head, and
/// another as a term.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_set_symbol_word(
    grammar: *mut termzip_grammar,
    head: termzip_head,
    word: u64,
) -> termzip_status {
    call(grammar, |grammar| {
        Ok(grammar.set_symbol_word(grammar.head_from_raw(head)?, word)?)
    })
}

/// Your word on a symbol or variable: 0 until it is set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_symbol_word(
    grammar: *mut termzip_grammar,
    head: termzip_head,
    word: *mut u64,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(word).set(grammar.symbol_word(grammar.head_from_raw(head)?)?)
    })
}
