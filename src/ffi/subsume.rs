//! Subsumption.
//!
//! Cost: signs, sizes and root symbols are compared first, and rule out most pairs of lists without
//! a match. The problem is NP-complete, so set a limit where input is not trusted. It is polynomial
//! in the rules if the general list has a bounded length, or its literals share no unbound variable.

use super::prelude::*;
use super::substitution::termzip_substitution;
use crate::Literal;

/// Whether one match turns the atoms of `general` into as many distinct atoms of `special`, each of
/// the same sign. So the lists are multisets: `p(X), p(Y)` does not subsume `p(a)`. The variables
/// of `special` are constants, as in termzip_match().
///
/// @param substitution Optional. It is extended by the match, with both lists in bank 0, and stays
///     as it was on "no".
/// @param general_negated Optional. Whether each atom is negated; NULL makes all positive.
/// @param special_negated Optional. The same for `special`.
/// @param equality Optional. A symbol of arity 2, or TERMZIP_NONE. An atom with it as its root may
///     be matched either way round.
/// @retval TERMZIP_INVALID_ARGUMENT `equality` has another arity.
/// @retval TERMZIP_NOT_FIRST_ORDER An atom holds a context variable.
/// @retval TERMZIP_MIXED_SUBSTITUTION The substitution holds a unifier.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_subsumes(
    grammar: *mut termzip_grammar,
    substitution: *mut termzip_substitution,
    general: *const termzip_term,
    general_negated: *const bool,
    general_count: usize,
    special: *const termzip_term,
    special_negated: *const bool,
    special_count: usize,
    equality: termzip_symbol,
    subsumes: *mut bool,
) -> termzip_status {
    call(grammar, |grammar| {
        let lists = [
            literals(terms!(general, general_count), general_negated),
            literals(terms!(special, special_count), special_negated),
        ];
        let substitution = substitution.as_mut().map(|kept| &mut kept.0);
        let equality = (equality != TERMZIP_NONE).then_some(Symbol(equality));
        out!(subsumes).set(grammar.subsumes_lists(substitution, lists, equality)?)
    })
}

/// Pairs atoms with an optional array of as many signs.
unsafe fn literals(
    atoms: &[Term],
    negated: *const bool,
) -> impl ExactSizeIterator<Item = Literal> + Clone {
    atoms.iter().enumerate().map(move |(place, &atom)| Literal {
        atom,
        // As a byte, since not every language that calls C keeps a `bool` to 0 and 1.
        is_negative: !negated.is_null() && *negated.cast::<u8>().add(place) != 0,
    })
}
