//! Variants and generalisation.

use super::prelude::*;
use super::substitution::termzip_substitution;

/// Whether two terms differ only by a one-to-one renaming of their variables. Banks would make no
/// difference. Cost: one pass on small terms and dags, and else that of termzip_equal().
///
/// @retval TERMZIP_NOT_FIRST_ORDER A term holds a context variable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_is_variant(
    grammar: *mut termzip_grammar,
    left: termzip_term,
    right: termzip_term,
    is_variant: *mut bool,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(is_variant).set(grammar.is_variant(Term(left), Term(right))?)
    })
}

/// The least general generalisation of two terms. Where they agree it has their symbols and
/// variables. Each distinct pair of subterms at which they differ becomes a numbered variable, the
/// lowest that neither term has, in order of first occurrence. So the result does not depend on how
/// the terms are cut.
///
/// Cost: at most quadratic on dags, and polynomial on unary words. Elsewhere the result itself can
/// need exponentially many rules, so set a limit.
///
/// @param to_left Optional. An empty substitution, which gets the match, in bank 0, that turns the
///   result into `left`.
/// @param to_right Optional. Another, for `right`.
/// @retval TERMZIP_NOT_FIRST_ORDER A term holds a context variable.
/// @retval TERMZIP_INVALID_ARGUMENT A substitution is not empty, or both are the same one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_generalize(
    grammar: *mut termzip_grammar,
    left: termzip_term,
    right: termzip_term,
    to_left: *mut termzip_substitution,
    to_right: *mut termzip_substitution,
    generalization: *mut termzip_term,
) -> termzip_status {
    call(grammar, |grammar| {
        let generalization = out!(generalization);
        if to_left == to_right && !to_left.is_null() {
            return Err(Error::InvalidArgument("`to_left` and `to_right` are the same").into());
        }
        let to_left = to_left.as_mut().map(|given| &mut given.0);
        let to_right = to_right.as_mut().map(|given| &mut given.0);
        generalization.set_handle(grammar.generalize(Term(left), Term(right), to_left, to_right)?)
    })
}
