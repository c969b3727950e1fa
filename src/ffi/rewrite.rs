//! Rewriting.
//!
//! A system holds rules and ordered equations, which may come and go between calls. Each has a word
//! of yours, such as a clause's number, by which it is removed and reported.
//!
//! Rewriting is innermost: arguments first, then the oldest rule that matches at the root. The
//! variables of the term are never bound, and stay variables for the order. All terms must be
//! first-order: a context variable gives TERMZIP_NOT_FIRST_ORDER. Results are always those of that
//! strategy, but many loops over compressed terms are made in one leap: see docs/rewriting.md.

use static_assertions::assert_impl_all;

use super::order::termzip_order;
use super::prelude::*;
use super::results::{Out, set_optional};
use crate::{Natural, RewriteStep, RewriteSystem};

/// A rewrite system, with the normal forms that it has found. It belongs to one grammar, and keeps
/// the sides of its rules through termzip_collect(), but not the normal forms.
pub struct termzip_system(pub(super) RewriteSystem);

assert_impl_all!(termzip_system: Send);

/// Makes a system without rules. Free it with termzip_system_free().
///
/// @param order Optional, but equations need it. The system follows its later changes, at the cost
///     of one comparison per equation, and keeps it even if you free it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_system_new(
    grammar: *mut termzip_grammar,
    order: *const termzip_order,
    system: *mut *mut termzip_system,
) -> termzip_status {
    call(grammar, |grammar| {
        let order = order.as_ref().map(|order| &order.0);
        out!(system).set_object(|| Ok(termzip_system(grammar.rewrite_system(order)?)))
    })
}

/// Frees a system, or does nothing for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_system_free(system: *mut termzip_system) {
    free(system);
}

/// Adds the rule `left -> right` after all others. The left side may repeat variables, and either
/// side may be compressed. Cost: the rules of both sides and the topmost symbols of the left one,
/// however many rules the system has.
///
/// @param word Any number. Several rules may have the same.
/// @retval TERMZIP_INVALID_ARGUMENT `left` is a variable, or lacks a variable of `right`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_system_add_rule(
    grammar: *mut termzip_grammar,
    system: *mut termzip_system,
    left: termzip_term,
    right: termzip_term,
    word: u64,
) -> termzip_status {
    call(grammar, |grammar| {
        Ok(grammar.add_rewrite_rule(object_mut!(system), Term(left), Term(right), word)?)
    })
}

/// Adds both directions of `left = right`, left to right first. Each is used only where it makes the
/// instance smaller in the order, and is left out if it would be no rule. If one side is greater as
/// it is, the equation is as fast as a rule. Cost: two rules and two comparisons.
///
/// @retval TERMZIP_INVALID_ARGUMENT The system has no order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_system_add_equation(
    grammar: *mut termzip_grammar,
    system: *mut termzip_system,
    left: termzip_term,
    right: termzip_term,
    word: u64,
) -> termzip_status {
    call(grammar, |grammar| {
        Ok(grammar.add_equation(object_mut!(system), Term(left), Term(right), word)?)
    })
}

/// Removes the rules and equations that have `word`. Cost: the topmost symbols of their left sides.
///
/// @param removed Optional. Gets whether there were any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_system_remove(
    grammar: *mut termzip_grammar,
    system: *mut termzip_system,
    word: u64,
    removed: *mut bool,
) -> termzip_status {
    call(grammar, |grammar| {
        set_optional(
            removed,
            grammar.remove_rewrite_rules(object_mut!(system), word)?,
        );
        Ok(())
    })
}

/// The normal form of a term. It is the same handle exactly if the term is normal.
///
/// Cost: time and memory for each distinct step that is not accelerated. Normal forms are
/// remembered until the rules or the order change. Rules need not terminate, so set a limit unless
/// you know that they do.
///
/// @retval TERMZIP_LOOP Rewriting comes back to a term, and so would never end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_normalize(
    grammar: *mut termzip_grammar,
    system: *const termzip_system,
    term: termzip_term,
    normal_form: *mut termzip_term,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(normal_form).set_handle(grammar.normalize(object!(system), Term(term))?)
    })
}

/// termzip_normalize() that says which rules it used, as a proof needs. Of what earlier calls have
/// found it can use only which terms are normal.
///
/// @param words Gets the words of those rules and equations, each once and in ascending order.
/// @retval TERMZIP_LOOP Rewriting comes back to a term, and so would never end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_normalize_traced(
    grammar: *mut termzip_grammar,
    system: *const termzip_system,
    term: termzip_term,
    normal_form: *mut termzip_term,
    words: *mut u64,
    capacity: usize,
    count: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        let (normal_form, words) = (out!(normal_form), out!(words[capacity], count));
        let (form, used) =
            grammar.normalize_traced_within(object!(system), Term(term), capacity)?;
        words.set(used.into_iter())?;
        normal_form.set_handle(form)
    })
}

/// Whether no rule applies anywhere in a term. Cost: polynomial in the term's rules, if the left
/// sides hold no context and the order orients each equation as it is. Otherwise it may be that of
/// the expanded term. What is found normal is remembered.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_is_normal(
    grammar: *mut termzip_grammar,
    system: *const termzip_system,
    term: termzip_term,
    is_normal: *mut bool,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(is_normal).set(grammar.is_normal(object!(system), Term(term))?)
    })
}

/// Rewrites the leftmost innermost redex once. Cost: as for termzip_is_normal().
///
/// @param result Gets the whole term after the step, or TERMZIP_NONE if the term is normal.
/// @param word Gets the word of the rule, or 0.
/// @param index Gets the preorder index of the redex, or "0".
/// @param index_length Optional.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_rewrite_step(
    grammar: *mut termzip_grammar,
    system: *const termzip_system,
    term: termzip_term,
    result: *mut termzip_term,
    word: *mut u64,
    index: *mut *mut c_char,
    index_length: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        let (result, word, index) = (out!(result), out!(word), out!(index, index_length));
        let accept = |found: &Natural| index.set_number(found);
        let step = grammar.rewrite_step_if(object!(system), Term(term), accept)?;
        set_step(step, result, word)
    })
}

/// termzip_rewrite_step() for an index that fits in 64 bits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_rewrite_step_u64(
    grammar: *mut termzip_grammar,
    system: *const termzip_system,
    term: termzip_term,
    result: *mut termzip_term,
    word: *mut u64,
    index: *mut u64,
) -> termzip_status {
    call(grammar, |grammar| {
        let (result, word, index) = (out!(result), out!(word), out!(index));
        let accept = |found: &Natural| index.set_number(found);
        let step = grammar.rewrite_step_if(object!(system), Term(term), accept)?;
        set_step(step, result, word)
    })
}

fn set_step(step: Option<RewriteStep>, result: Out<termzip_term>, word: Out<u64>) -> Outcome {
    result.set(step.as_ref().map_or(TERMZIP_NONE, |step| step.result.raw()))?;
    word.set(step.map_or(0, |step| step.word))
}
