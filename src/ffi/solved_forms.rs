//! Solved forms.
//!
//! A solved form gives each variable of the patterns a set of values, and stands for every way to
//! choose among them. Each solution of a context matching problem is in exactly one. With plain
//! targets and k context variables there are at most rules^k, however many solutions there are.
//!
//! The termzip_solved_form_ functions read the current form, in constant time. Before the first
//! form and after the last they give TERMZIP_OUT_OF_RANGE.

use static_assertions::assert_impl_all;

use super::arguments::{Owner, non_null};
use super::context_matching::equations;
use super::prelude::*;
use super::results::set_optional;
use crate::{SolvedForm, SolvedForms, SolvedValue};

/// The solved forms of a problem, one of them current. It belongs to one grammar, and keeps what
/// later forms need through termzip_collect(). The values of the current form are yours to retain.
pub struct termzip_solved_forms {
    rest: SolvedForms,
    current: Option<SolvedForm>,
    owner: Owner,
}

assert_impl_all!(termzip_solved_forms: Send);

/// What a solved form allows for one variable.
#[repr(C)]
pub enum termzip_solved_kind {
    /// A first-order variable is the term `value`.
    TERMZIP_SOLVED_TERM = 0,
    /// A context variable is the context `value`.
    TERMZIP_SOLVED_CONTEXT = 1,
    /// A context variable is any C with `C[subterm] = value`: the paper's Contexts(B, B').
    TERMZIP_SOLVED_CONTEXTS = 2,
}

unsafe fn current<'a>(
    grammar: &Grammar,
    solved_forms: *const termzip_solved_forms,
) -> Outcome<&'a SolvedForm> {
    let forms = non_null(solved_forms.cast_mut(), "solved_forms")?.as_ref();
    forms.owner.check(grammar)?;
    let none = Error::OutOfRange("no solved form is current");
    Ok(forms.current.as_ref().ok_or(none)?)
}

/// Prepares to list the solved forms of a problem, which is as for termzip_match_contexts().
/// Free the result with termzip_solved_forms_free().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_solved_forms_new(
    grammar: *mut termzip_grammar,
    patterns: *const termzip_term,
    targets: *const termzip_term,
    count: usize,
    solved_forms: *mut *mut termzip_solved_forms,
) -> termzip_status {
    call(grammar, |grammar| {
        let equations = equations(patterns, targets, count)?;
        out!(solved_forms).set_object(|| {
            Ok(termzip_solved_forms {
                rest: grammar.solved_forms_of(equations)?,
                current: None,
                owner: Owner::of(grammar),
            })
        })
    })
}

/// Frees a list of solved forms, finished or not, or does nothing for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_solved_forms_free(solved_forms: *mut termzip_solved_forms) {
    free(solved_forms);
}

/// Makes a form current that has not been yet. A failure loses none: repeat the call with higher
/// limits.
///
/// @param found Gets false once there are no more.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_solved_forms_next(
    grammar: *mut termzip_grammar,
    solved_forms: *mut termzip_solved_forms,
    found: *mut bool,
) -> termzip_status {
    call(grammar, |grammar| {
        let (found, forms) = (
            out!(found),
            non_null(solved_forms, "solved_forms")?.as_mut(),
        );
        forms.current = grammar.next_solved_form(&mut forms.rest)?;
        found.set(forms.current.is_some())
    })
}

/// The number of entries of the current form: one for each variable of the patterns.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_solved_form_entry_count(
    grammar: *mut termzip_grammar,
    solved_forms: *const termzip_solved_forms,
    count: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(count).set(current(grammar, solved_forms)?.entries.len())
    })
}

/// Entry number `index` of the current form, in the order in which the variables first occur.
///
/// @param subterm Optional. Gets a proper subterm of `value` with TERMZIP_SOLVED_CONTEXTS, and
///     else TERMZIP_NONE.
/// @retval TERMZIP_OUT_OF_RANGE There is no such entry.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_solved_form_entry(
    grammar: *mut termzip_grammar,
    solved_forms: *const termzip_solved_forms,
    index: usize,
    variable: *mut termzip_head,
    kind: *mut termzip_solved_kind,
    value: *mut termzip_expr,
    subterm: *mut termzip_term,
) -> termzip_status {
    call(grammar, |grammar| {
        use termzip_solved_kind::*;
        let (variable, kind, value) = (out!(variable), out!(kind), out!(value));
        let entry = current(grammar, solved_forms)?.entries.get(index);
        let &(head, solved) = entry.ok_or(Error::OutOfRange("the index is past the last entry"))?;
        let (found_kind, whole, part) = match solved {
            SolvedValue::Term(term) => (TERMZIP_SOLVED_TERM, term.raw(), TERMZIP_NONE),
            SolvedValue::Context(context) => (TERMZIP_SOLVED_CONTEXT, context.raw(), TERMZIP_NONE),
            SolvedValue::Contexts { term, subterm } => {
                (TERMZIP_SOLVED_CONTEXTS, term.raw(), subterm.raw())
            }
        };
        set_optional(subterm, part);
        variable.set_handle(head)?;
        kind.set(found_kind)?;
        value.set(whole)
    })
}

/// The number of solutions in the current form, which is at least 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_solved_form_solution_count(
    grammar: *mut termzip_grammar,
    solved_forms: *const termzip_solved_forms,
    number: *mut *mut c_char,
    length: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(number, length).set_number(&current(grammar, solved_forms)?.count)
    })
}

/// termzip_solved_form_solution_count() in 64 bits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_solved_form_solution_count_u64(
    grammar: *mut termzip_grammar,
    solved_forms: *const termzip_solved_forms,
    number: *mut u64,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(number).set_number(&current(grammar, solved_forms)?.count)
    })
}
