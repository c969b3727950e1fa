//! Building terms and contexts.
//!
//! These are the rule forms of the paper's Def. 2.2, and powers. Rules are immutable and shared:
//! the same call gives the same handle. Unless it says otherwise, a call here adds at most one
//! rule, in time linear in its arguments.

use super::decimal;
use super::prelude::*;
use crate::{Expr, limits};

/// The term `symbol(arguments)`.
///
/// @retval TERMZIP_WRONG_ARITY `count` is not the symbol's arity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_make_term(
    grammar: *mut termzip_grammar,
    symbol: termzip_symbol,
    arguments: *const termzip_term,
    count: usize,
    term: *mut termzip_term,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(term).set_handle(grammar.term(Symbol(symbol), terms!(arguments, count))?)
    })
}

/// The empty context `[.]`. It lasts as long as its grammar.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_make_hole(
    grammar: *mut termzip_grammar,
    hole: *mut termzip_context,
) -> termzip_status {
    call(grammar, |grammar| out!(hole).set_handle(grammar.hole()))
}

/// The context `symbol(arguments)`, in at most two rules.
///
/// @param arguments Exactly one context, which may be the hole, and else terms.
/// @retval TERMZIP_WRONG_ARITY `count` is not the symbol's arity.
/// @retval TERMZIP_WRONG_KIND No argument is a context, or more than one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_make_context(
    grammar: *mut termzip_grammar,
    symbol: termzip_symbol,
    arguments: *const termzip_expr,
    count: usize,
    context: *mut termzip_context,
) -> termzip_status {
    call(grammar, |grammar| {
        let (context, arguments) = (out!(context), terms!(arguments, count));
        for (position, argument) in arguments.iter().enumerate() {
            if let Expr::Context(inner) = grammar.expr_from_raw(argument.raw())? {
                let (before, after) = (&arguments[..position], &arguments[position + 1..]);
                return context.set_handle(grammar.context(
                    Symbol(symbol),
                    before,
                    inner,
                    after,
                )?);
            }
        }
        Err(Failure::Library(Error::WrongKind {
            expected: "a context among the arguments",
            found: "none",
        }))
    })
}

/// The term `context[filler]`: `context` with the term `filler` in its hole.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_plug(
    grammar: *mut termzip_grammar,
    context: termzip_context,
    filler: termzip_term,
    term: *mut termzip_term,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(term).set_handle(grammar.plug(Context(context), Term(filler))?)
    })
}

/// The context `outer[inner]`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_compose(
    grammar: *mut termzip_grammar,
    outer: termzip_context,
    inner: termzip_context,
    context: *mut termzip_context,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(context).set_handle(grammar.compose(Context(outer), Context(inner))?)
    })
}

/// `base` composed with itself `exponent` times. The power 0 is the hole.
///
/// @param exponent At most TERMZIP_MAX_POWER_DIGITS decimal digits, leading zeros aside.
/// @retval TERMZIP_INVALID_ARGUMENT `exponent` is empty, or holds anything but digits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_power(
    grammar: *mut termzip_grammar,
    base: termzip_context,
    exponent: *const c_char,
    exponent_length: usize,
    context: *mut termzip_context,
) -> termzip_status {
    call(grammar, |grammar| {
        let (context, exponent) = (out!(context), text!(exponent, exponent_length));
        // Refused before the conversion, which takes more than linear time.
        limits::check_power_digits(exponent.trim_start_matches('0').len())?;
        context.set_handle(grammar.power(Context(base), &decimal::parse(exponent)?)?)
    })
}

/// termzip_power() with a 64-bit exponent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_power_u64(
    grammar: *mut termzip_grammar,
    base: termzip_context,
    exponent: u64,
    context: *mut termzip_context,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(context).set_handle(grammar.power(Context(base), &exponent.into())?)
    })
}
