//! Unifying and matching.
//!
//! Cost: on small terms, that of a plain recursive algorithm, without allocation. On dags, almost
//! linear in the rules. A small term that faces a context opens only the layers that it looks at,
//! each at the depth of the context's rules, and a value that is cut from a context adds as many
//! rules. Where large contexts are cut differently, polynomial in the rules.
//!
//! The rules of the bindings that the terms reach count too. Over many calls, a chain of aliases
//! costs its logarithm, and an occurs check the lesser of what the value reaches through the
//! bindings and what reaches the variable.

use super::arguments::{gather, in_banks};
use super::prelude::*;
use super::substitution::termzip_substitution;
use crate::BankedTerm;

/// Extends a unifier to a most general one that makes `left` and `right` equal, if there is one.
/// The occurs check is included.
///
/// @retval TERMZIP_NOT_FIRST_ORDER A term holds a context variable.
/// @retval TERMZIP_MIXED_SUBSTITUTION The substitution holds a match.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_unify(
    grammar: *mut termzip_grammar,
    substitution: *mut termzip_substitution,
    left: termzip_term,
    left_bank: u32,
    right: termzip_term,
    right_bank: u32,
    unified: *mut bool,
) -> termzip_status {
    call(grammar, |grammar| {
        let (left, right) = (
            Term(left).in_bank(left_bank),
            Term(right).in_bank(right_bank),
        );
        out!(unified).set(grammar.unify(object_mut!(substitution), left, right)?)
    })
}

/// termzip_unify() for the `count` equations `lefts[i] = rights[i]` together: all or none.
///
/// @param left_banks Optional. The bank of each left side; NULL puts all in bank 0.
/// @param right_banks Optional. The same for the right sides.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_unify_all(
    grammar: *mut termzip_grammar,
    substitution: *mut termzip_substitution,
    lefts: *const termzip_term,
    left_banks: *const u32,
    rights: *const termzip_term,
    right_banks: *const u32,
    count: usize,
    unified: *mut bool,
) -> termzip_status {
    call(grammar, |grammar| {
        let (lefts, rights) = (terms!(lefts, count), terms!(rights, count));
        let equations = equations(lefts, left_banks, rights, right_banks)?;
        out!(unified).set(grammar.unify_all(object_mut!(substitution), &equations)?)
    })
}

/// Extends a match so that, applied once, it turns `pattern` into `target`, if it can. The target's
/// variables are constants, in this call and in later ones, even if the pattern has the same ones
/// in the same bank: `X` matches `f(X)`.
///
/// @retval TERMZIP_NOT_FIRST_ORDER The pattern holds a context variable.
/// @retval TERMZIP_MIXED_SUBSTITUTION The substitution holds a unifier.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_match(
    grammar: *mut termzip_grammar,
    substitution: *mut termzip_substitution,
    pattern: termzip_term,
    pattern_bank: u32,
    target: termzip_term,
    target_bank: u32,
    matched: *mut bool,
) -> termzip_status {
    call(grammar, |grammar| {
        let (pattern, target) = (
            Term(pattern).in_bank(pattern_bank),
            Term(target).in_bank(target_bank),
        );
        out!(matched).set(grammar.match_term(object_mut!(substitution), pattern, target)?)
    })
}

/// termzip_match() for `count` patterns and their targets together: all or none.
///
/// @param pattern_banks Optional. The bank of each pattern; NULL puts all in bank 0.
/// @param target_banks Optional. The same for the targets.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_match_all(
    grammar: *mut termzip_grammar,
    substitution: *mut termzip_substitution,
    patterns: *const termzip_term,
    pattern_banks: *const u32,
    targets: *const termzip_term,
    target_banks: *const u32,
    count: usize,
    matched: *mut bool,
) -> termzip_status {
    call(grammar, |grammar| {
        let (patterns, targets) = (terms!(patterns, count), terms!(targets, count));
        let equations = equations(patterns, pattern_banks, targets, target_banks)?;
        out!(matched).set(grammar.match_all(object_mut!(substitution), &equations)?)
    })
}

unsafe fn equations(
    lefts: &[Term],
    left_banks: *const u32,
    rights: &[Term],
    right_banks: *const u32,
) -> Outcome<Vec<(BankedTerm, BankedTerm)>> {
    gather(
        in_banks(lefts, left_banks)
            .zip(in_banks(rights, right_banks))
            .map(Ok),
    )
}
