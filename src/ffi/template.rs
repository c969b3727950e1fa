//! Rules with parameters.
//!
//! A template is a rule such as `@swap(A,B) := pair(B,A)`, as tree compressors and libraries of
//! proofs have them. A call gives an ordinary term or context. If no parameter is repeated, n rules
//! that call each other stay as small as their text, where termzip_apply() could need 2^n rules.
//! With repeated parameters a call can need that many too, and then ends at a limit.

use static_assertions::assert_impl_all;

use super::arguments::gather;
use super::prelude::*;
use crate::{Template, Variable};

/// A rule with parameters. It belongs to one grammar, and keeps what it needs through
/// termzip_collect().
pub struct termzip_template(pub(super) Template);

assert_impl_all!(termzip_template: Send);

/// Makes the rule whose calls give `body` with their arguments for `parameters`. Free it with
/// termzip_template_free(). Cost: linear in the rules of `body` that hold variables.
///
/// @param parameters `count` different first-order variables. `body` may hold each any number of
///     times. Its other variables stay as they are.
/// @retval TERMZIP_INVALID_ARGUMENT A variable comes twice in `parameters`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_template_new(
    grammar: *mut termzip_grammar,
    body: termzip_term,
    parameters: *const termzip_term,
    count: usize,
    rule: *mut *mut termzip_template,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(rule).set_object(|| {
            let parameters = array!(parameters, count).iter();
            let parameters = gather(parameters.map(|&raw| Ok(Variable(raw))))?;
            Ok(termzip_template(grammar.template(Term(body), &parameters)?))
        })
    })
}

/// Frees a template, or does nothing for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_template_free(rule: *mut termzip_template) {
    free(rule);
}

/// The number of parameters. Cost: constant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_template_arity(
    grammar: *mut termzip_grammar,
    rule: *const termzip_template,
    arity: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(arity).set(grammar.template_arity(object!(rule))?)
    })
}

/// The body of `rule` with `arguments` for its parameters, all at once. Cost, in time and in new
/// rules: linear in `count` if no parameter is repeated, and else at most linear in the rules of the
/// body that hold a parameter.
///
/// @param arguments `count` terms. One may be a context if its parameter occurs exactly once.
/// @param result Gets a context if an argument is one, and else a term.
/// @retval TERMZIP_WRONG_ARITY `count` is not the number of parameters.
/// @retval TERMZIP_INVALID_ARGUMENT Two arguments are contexts, or the rule drops or repeats one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_template_call(
    grammar: *mut termzip_grammar,
    rule: *const termzip_template,
    arguments: *const termzip_expr,
    count: usize,
    result: *mut termzip_expr,
) -> termzip_status {
    call(grammar, |grammar| {
        let (result, rule) = (out!(result), object!(rule));
        result.set_handle(grammar.call_template(rule, &exprs!(grammar, arguments, count))?)
    })
}
