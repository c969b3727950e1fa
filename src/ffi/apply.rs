//! Applying substitutions.
//!
//! A result stays compressed: long chains in it become contexts, which are kept in balance. Cost:
//! linear in the rules of the term and of the values that it reaches, and the depth of their rules
//! for each two contexts that meet. Over many calls, a chain of aliases costs its logarithm.

use static_assertions::assert_impl_all;

use super::arguments::{gather, in_banks};
use super::prelude::*;
use super::substitution::termzip_substitution;
use crate::Renumbering;

/// Gives unbound variables new numbers in the order in which it meets them, and remembers them
/// from call to call, as the literals of one clause need it. It belongs to one grammar.
pub struct termzip_renumbering(Renumbering);

assert_impl_all!(termzip_renumbering: Send);

/// `term`, read in `bank`, with each bound variable of either kind replaced by its value. Unbound
/// variables keep their names. So do those in a match's values, which are constants of any bank.
///
/// @retval TERMZIP_NAME_CLASH A unifier brings together two unbound variables that differ only in
///     their banks. termzip_apply_renumbered() keeps them apart.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_apply(
    grammar: *mut termzip_grammar,
    substitution: *const termzip_substitution,
    term: termzip_term,
    bank: u32,
    applied: *mut termzip_term,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(applied).set_handle(grammar.apply(object!(substitution), Term(term).in_bank(bank))?)
    })
}

/// termzip_apply() for `count` terms, in one pass over the rules that they share. Each result
/// stands alone: two of them may have one name for variables of different banks.
///
/// @param banks Optional. The bank of each term; NULL puts all in bank 0.
/// @param applied Gets `count` terms.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_apply_all(
    grammar: *mut termzip_grammar,
    substitution: *const termzip_substitution,
    terms: *const termzip_term,
    banks: *const u32,
    count: usize,
    applied: *mut termzip_term,
) -> termzip_status {
    call(grammar, |grammar| {
        let applied = out!(applied[count]);
        let terms = gather(in_banks(terms!(terms, count), banks).map(Ok))?;
        let terms = grammar.apply_all(object!(substitution), &terms)?;
        applied.set(terms.into_iter().map(Raw::raw))
    })
}

/// termzip_apply() for a context.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_apply_context(
    grammar: *mut termzip_grammar,
    substitution: *const termzip_substitution,
    context: termzip_context,
    bank: u32,
    applied: *mut termzip_context,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(applied).set_handle(grammar.apply_context(
            object!(substitution),
            Context(context),
            bank,
        )?)
    })
}

/// Makes a renumbering that starts at 0. Free it with termzip_renumbering_free().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_renumbering_new(
    grammar: *mut termzip_grammar,
    renumbering: *mut *mut termzip_renumbering,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(renumbering).set_object(|| Ok(termzip_renumbering(grammar.renumbering()?)))
    })
}

/// Frees a renumbering, or does nothing for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_renumbering_free(renumbering: *mut termzip_renumbering) {
    free(renumbering);
}

/// termzip_apply(), but each unbound variable, in each bank, becomes the numbered variable that
/// `renumbering` has for it, or else the next one.
///
/// New variables are numbered as they first occur in the written-out result, from left to right.
/// So the numbers do not depend on how the term and the values are cut into rules: after a
/// restart at the same number, two results are equal exactly if the instances are variants.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_apply_renumbered(
    grammar: *mut termzip_grammar,
    substitution: *const termzip_substitution,
    term: termzip_term,
    bank: u32,
    renumbering: *mut termzip_renumbering,
    applied: *mut termzip_term,
) -> termzip_status {
    call(grammar, |grammar| {
        let (term, renumbering) = (Term(term).in_bank(bank), object_mut!(renumbering));
        out!(applied).set_handle(grammar.apply_renumbered(
            object!(substitution),
            term,
            renumbering,
        )?)
    })
}

/// Has a renumbering forget its variables, and go on with the number `first`. Cost: linear in the
/// variables forgotten.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_renumbering_restart(
    grammar: *mut termzip_grammar,
    renumbering: *mut termzip_renumbering,
    first: u32,
) -> termzip_status {
    call(grammar, |grammar| {
        Ok(grammar.restart_renumbering(object_mut!(renumbering), first)?)
    })
}

/// The number that the next new variable gets. After a start at 0, it is the number of variables
/// met. Cost: constant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_renumbering_next_number(
    grammar: *mut termzip_grammar,
    renumbering: *const termzip_renumbering,
    number: *mut u32,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(number).set(grammar.next_number(object!(renumbering))?)
    })
}
