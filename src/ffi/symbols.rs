//! Symbols and variables.
//!
//! They last as long as their grammar, and making one again gives the same handle. A variable is
//! known by its name; variable number n has the name `_n`. Each call here takes time linear in
//! the length of the name.

use super::prelude::*;
use super::results::set_optional;
use crate::Spelling;

/// How a symbol is written, which is part of what it is: `1`, `'1'` and `"1"` differ.
#[repr(C)]
pub enum termzip_spelling {
    /// Bare if the name is a plain word, a `$word` or a number, and in single quotes otherwise.
    TERMZIP_SPELLING_NATURAL = 0,
    /// In single quotes. Only for a `$word` or a number is this another symbol than the natural.
    TERMZIP_SPELLING_QUOTED = 1,
    /// In double quotes: a distinct object.
    TERMZIP_SPELLING_DISTINCT = 2,
}

impl From<Spelling> for termzip_spelling {
    fn from(spelling: Spelling) -> Self {
        match spelling {
            Spelling::Natural => Self::TERMZIP_SPELLING_NATURAL,
            Spelling::Quoted => Self::TERMZIP_SPELLING_QUOTED,
            Spelling::Distinct => Self::TERMZIP_SPELLING_DISTINCT,
        }
    }
}

/// The function symbol with this name and arity: `f/1` and `f/2` differ.
///
/// @param name Any text, without quotes. It is quoted in print where it has to be.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_make_symbol(
    grammar: *mut termzip_grammar,
    name: *const c_char,
    name_length: usize,
    arity: usize,
    symbol: *mut termzip_symbol,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(symbol).set_handle(grammar.symbol(text!(name, name_length), arity)?)
    })
}

/// termzip_make_symbol() for the symbols that only their quotes tell apart.
///
/// @param spelling A termzip_spelling.
/// @retval TERMZIP_INVALID_ARGUMENT `spelling` is unknown.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_make_spelled_symbol(
    grammar: *mut termzip_grammar,
    name: *const c_char,
    name_length: usize,
    arity: usize,
    spelling: c_int,
    symbol: *mut termzip_symbol,
) -> termzip_status {
    call(grammar, |grammar| {
        let spelling = [Spelling::Natural, Spelling::Quoted, Spelling::Distinct]
            .into_iter()
            .find(|&known| termzip_spelling::from(known) as c_int == spelling)
            .ok_or(Error::InvalidArgument("not a termzip_spelling"))?;
        out!(symbol).set_handle(grammar.spelled_symbol(
            text!(name, name_length),
            arity,
            spelling,
        )?)
    })
}

/// The term that is the symbol `name` of arity 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_make_constant(
    grammar: *mut termzip_grammar,
    name: *const c_char,
    name_length: usize,
    term: *mut termzip_term,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(term).set_handle(grammar.constant(text!(name, name_length))?)
    })
}

/// Variable number `number`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_make_variable(
    grammar: *mut termzip_grammar,
    number: u32,
    variable: *mut termzip_term,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(variable).set_handle(grammar.variable(number)?)
    })
}

/// The variable with this name.
///
/// @param name A word that starts with a capital of Unicode 17 or `_`, but not `_` alone.
/// @retval TERMZIP_INVALID_ARGUMENT `name` is no such word.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_make_named_variable(
    grammar: *mut termzip_grammar,
    name: *const c_char,
    name_length: usize,
    variable: *mut termzip_term,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(variable).set_handle(grammar.named_variable(text!(name, name_length))?)
    })
}

/// Context variable number `number`. termzip_plug() gives it its argument.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_make_context_variable(
    grammar: *mut termzip_grammar,
    number: u32,
    variable: *mut termzip_context,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(variable).set_handle(grammar.context_variable(number)?)
    })
}

/// The context variable with this name, which is as for termzip_make_named_variable().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_make_named_context_variable(
    grammar: *mut termzip_grammar,
    name: *const c_char,
    name_length: usize,
    variable: *mut termzip_context,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(variable).set_handle(grammar.named_context_variable(text!(name, name_length))?)
    })
}

/// The variable and the context variable with this name, each TERMZIP_NONE if the grammar does not
/// have it. This makes nothing, so it may be asked for any text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_find_variable(
    grammar: *mut termzip_grammar,
    name: *const c_char,
    name_length: usize,
    variable: *mut termzip_term,
    context_variable: *mut termzip_context,
) -> termzip_status {
    call(grammar, |grammar| {
        let (variable, context_variable) = (out!(variable), out!(context_variable));
        let name = text!(name, name_length);
        let found = (
            grammar.find_variable(name),
            grammar.find_context_variable(name),
        );
        variable.set(found.0.map_or(TERMZIP_NONE, Raw::raw))?;
        context_variable.set(found.1.map_or(TERMZIP_NONE, Raw::raw))
    })
}

/// The name of a symbol or variable, without quotes. Free it with termzip_string_free().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_name(
    grammar: *mut termzip_grammar,
    head: termzip_head,
    name: *mut *mut c_char,
    length: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(name, length).set(grammar.name(grammar.head_from_raw(head)?)?)
    })
}

/// How many arguments a head takes: 0 for a variable, 1 for a context variable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_arity(
    grammar: *mut termzip_grammar,
    head: termzip_head,
    arity: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(arity).set(grammar.arity(grammar.head_from_raw(head)?)?)
    })
}

/// How a symbol is spelled.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_spelling_of(
    grammar: *mut termzip_grammar,
    symbol: termzip_symbol,
    spelling: *mut termzip_spelling,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(spelling).set(grammar.spelling(Symbol(symbol))?.into())
    })
}

/// Whether a head is a numbered variable of either kind, and which.
///
/// @param number Optional. Gets the number, or 0 if there is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_variable_number(
    grammar: *mut termzip_grammar,
    head: termzip_head,
    is_numbered: *mut bool,
    number: *mut u32,
) -> termzip_status {
    call(grammar, |grammar| {
        let is_numbered = out!(is_numbered);
        let found = grammar.variable_number(grammar.head_from_raw(head)?)?;
        set_optional(number, found.unwrap_or(0));
        is_numbered.set(found.is_some())
    })
}
