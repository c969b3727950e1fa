//! Substitutions.
//!
//! Terms never change: bindings live in a substitution, which each solving call extends. An answer
//! of "no" leaves it as it was, like a failure. Make one and reuse it, with marks and undo.
//!
//! A variable is read in a bank, a number up to TERMZIP_MAX_BANK. One variable in two banks is
//! two variables, so banks rename clauses apart without copying them. Use 0 if you need none.
//!
//! A substitution holds a unifier or a match, and may change sides once it is empty. A call that
//! would mix the two gives TERMZIP_MIXED_SUBSTITUTION. A unifier's values may hold variables that
//! it binds too. A match's values are final: their variables are constants.

use static_assertions::assert_impl_all;

use super::prelude::*;
use super::results::{OutItems, set_optional};
use crate::{ContextVariable, Substitution, Variable};

/// Bindings of variables, in the order in which they were made. It belongs to one grammar, and
/// keeps its values through termzip_collect().
pub struct termzip_substitution(pub(super) Substitution);

assert_impl_all!(termzip_substitution: Send);

/// Makes an empty substitution. Free it with termzip_substitution_free().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_substitution_new(
    grammar: *mut termzip_grammar,
    substitution: *mut *mut termzip_substitution,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(substitution).set_object(|| Ok(termzip_substitution(grammar.substitution()?)))
    })
}

/// Frees a substitution, or does nothing for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_substitution_free(substitution: *mut termzip_substitution) {
    free(substitution);
}

/// The number of bindings, which termzip_undo() can go back to. Cost: constant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_mark(
    grammar: *mut termzip_grammar,
    substitution: *const termzip_substitution,
    mark: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(mark).set(grammar.mark(object!(substitution))?)
    })
}

/// Drops all bindings but the first `mark`, so 0 empties the substitution. Cost: linear in the
/// bindings dropped.
///
/// @retval TERMZIP_OUT_OF_RANGE There are fewer than `mark` bindings.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_undo(
    grammar: *mut termzip_grammar,
    substitution: *mut termzip_substitution,
    mark: usize,
) -> termzip_status {
    // This follows every success, and the usual case needs no stack frame.
    if let (Some(grammar), Some(substitution), 0) = (grammar.as_mut(), substitution.as_mut(), mark)
        && grammar.inner.clear_if_small(&mut substitution.0)
    {
        return termzip_status::TERMZIP_OK;
    }
    undo_any(grammar, substitution, mark)
}

#[inline(never)]
unsafe extern "C" fn undo_any(
    grammar: *mut termzip_grammar,
    substitution: *mut termzip_substitution,
    mark: usize,
) -> termzip_status {
    call(grammar, |grammar| {
        Ok(grammar.undo(object_mut!(substitution), mark)?)
    })
}

/// Binding number `index`, counted from the oldest. Cost: constant.
///
/// @param variable Gets a variable or a context variable.
/// @param bank Optional. Gets the variable's bank.
/// @param value Gets a term or a context, as it was bound: termzip_apply() resolves it.
/// @param value_bank Optional. Gets the bank of the value's variables; any bank if it is ground.
/// @retval TERMZIP_OUT_OF_RANGE `index` is not below termzip_mark().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_binding(
    grammar: *mut termzip_grammar,
    substitution: *const termzip_substitution,
    index: usize,
    variable: *mut termzip_head,
    bank: *mut u32,
    value: *mut termzip_expr,
    value_bank: *mut u32,
) -> termzip_status {
    call(grammar, |grammar| {
        let (variable, value) = (out!(variable), out!(value));
        let binding = grammar.binding(object!(substitution), index)?;
        set_optional(bank, binding.bank);
        set_optional(value_bank, binding.value_bank);
        variable.set_handle(binding.variable)?;
        value.set_handle(binding.value)
    })
}

/// termzip_binding() for all bindings made since `mark`, oldest first, so all of them for 0. Each
/// array has room for `capacity` items. Cost: linear in those bindings, without allocation.
///
/// @param banks Optional.
/// @param value_banks Optional.
/// @retval TERMZIP_OUT_OF_RANGE There are fewer than `mark` bindings.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_bindings_since(
    grammar: *mut termzip_grammar,
    substitution: *const termzip_substitution,
    mark: usize,
    variables: *mut termzip_head,
    banks: *mut u32,
    values: *mut termzip_expr,
    value_banks: *mut u32,
    capacity: usize,
    count: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        let (variables, values) = (out!(variables[capacity], count), out!(values[capacity]));
        let bindings = grammar.bindings_since(object!(substitution), mark)?;
        variables.set(bindings.clone().map(|binding| binding.variable.raw()))?;
        values.set(bindings.clone().map(|binding| binding.value.raw()))?;
        OutItems::optional(banks, capacity).set(bindings.clone().map(|binding| binding.bank))?;
        OutItems::optional(value_banks, capacity).set(bindings.map(|binding| binding.value_bank))
    })
}

/// The value of a variable in `bank`, as it was bound. Cost: constant.
///
/// @param value Gets TERMZIP_NONE if the variable is not bound.
/// @param value_bank Optional. Gets the bank of the value's variables, or 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_lookup(
    grammar: *mut termzip_grammar,
    substitution: *const termzip_substitution,
    variable: termzip_term,
    bank: u32,
    value: *mut termzip_term,
    value_bank: *mut u32,
) -> termzip_status {
    call(grammar, |grammar| {
        let value = out!(value);
        let found = grammar.lookup(object!(substitution), Variable(variable), bank)?;
        set_optional(value_bank, found.map_or(0, |found| found.bank));
        value.set(found.map_or(TERMZIP_NONE, |found| found.term.raw()))
    })
}

/// termzip_lookup() for a context variable.
///
/// @param value_bank Optional.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_lookup_context(
    grammar: *mut termzip_grammar,
    substitution: *const termzip_substitution,
    variable: termzip_context,
    bank: u32,
    value: *mut termzip_context,
    value_bank: *mut u32,
) -> termzip_status {
    call(grammar, |grammar| {
        let (value, variable) = (out!(value), ContextVariable(variable));
        let found = grammar.lookup_context(object!(substitution), variable, bank)?;
        set_optional(value_bank, found.map_or(0, |found| found.1));
        value.set(found.map_or(TERMZIP_NONE, |found| found.0.raw()))
    })
}

/// Adds a binding to a unifier, for an index of your own. Binding a variable to itself succeeds
/// and adds nothing. Cost: that of the occurs check, at most one pass over the rules of `value`
/// and of the bindings that it reaches.
///
/// @param bound Gets false, and nothing is bound, if the variable occurs in the value.
/// @retval TERMZIP_INVALID_ARGUMENT The variable is bound already.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_bind(
    grammar: *mut termzip_grammar,
    substitution: *mut termzip_substitution,
    variable: termzip_term,
    bank: u32,
    value: termzip_term,
    value_bank: u32,
    bound: *mut bool,
) -> termzip_status {
    call(grammar, |grammar| {
        let value = Term(value).in_bank(value_bank);
        out!(bound).set(grammar.bind(object_mut!(substitution), Variable(variable), bank, value)?)
    })
}

/// Adds a binding to a match. It needs no occurs check. Cost: constant.
///
/// @retval TERMZIP_INVALID_ARGUMENT The variable is bound already.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_assign(
    grammar: *mut termzip_grammar,
    substitution: *mut termzip_substitution,
    variable: termzip_term,
    bank: u32,
    value: termzip_term,
    value_bank: u32,
) -> termzip_status {
    call(grammar, |grammar| {
        let value = Term(value).in_bank(value_bank);
        Ok(grammar.assign(object_mut!(substitution), Variable(variable), bank, value)?)
    })
}

/// termzip_assign() for a context variable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_assign_context(
    grammar: *mut termzip_grammar,
    substitution: *mut termzip_substitution,
    variable: termzip_context,
    bank: u32,
    value: termzip_context,
    value_bank: u32,
) -> termzip_status {
    call(grammar, |grammar| {
        let (variable, value) = (ContextVariable(variable), Context(value));
        Ok(grammar.assign_context(object_mut!(substitution), variable, bank, value, value_bank)?)
    })
}
