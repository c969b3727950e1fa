//! Context matching.
//!
//! A problem is `count` equations `patterns[i] = targets[i]`, whose patterns may hold context
//! variables. A solution is a match that binds every variable of the patterns, in bank 0. The
//! targets' variables, of either kind, are constants, even where a pattern has the same ones.
//!
//! Cost: that of backtracking for small targets and early solutions, and near-linear for joins on
//! one key in trees. It is polynomial in the rules if the targets are plain and the number of
//! context variables is fixed (Theorem 3.19), and for searches, squares and joins on any target, as
//! docs/context-matching.md lists them. The general problem is NP-complete, so set a limit where
//! input is not trusted.

use static_assertions::assert_impl_all;

use super::arguments::gather;
use super::prelude::*;
use super::substitution::termzip_substitution;
use crate::api::Pairs;
use crate::{Natural, Solutions};

/// The solutions of a problem that are yet to be given. It belongs to one grammar, and keeps what
/// it needs through termzip_collect().
pub struct termzip_solutions(pub(super) Solutions);

assert_impl_all!(termzip_solutions: Send);

#[inline]
pub(super) unsafe fn equations(
    patterns: *const termzip_term,
    targets: *const termzip_term,
    count: usize,
) -> Outcome<impl Pairs> {
    let (patterns, targets) = (terms!(patterns, count), terms!(targets, count));
    Ok(patterns.iter().copied().zip(targets.iter().copied()))
}

/// Whether a problem has a solution. If so, one replaces all bindings of `substitution`; if not,
/// those stay.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_match_contexts(
    grammar: *mut termzip_grammar,
    substitution: *mut termzip_substitution,
    patterns: *const termzip_term,
    targets: *const termzip_term,
    count: usize,
    matched: *mut bool,
) -> termzip_status {
    call(grammar, |grammar| {
        let equations = equations(patterns, targets, count)?;
        out!(matched).set(grammar.match_pairs(object_mut!(substitution), equations)?)
    })
}

/// The exact number of solutions of a problem. It does not list them, and adds no rule.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_count_matches(
    grammar: *mut termzip_grammar,
    patterns: *const termzip_term,
    targets: *const termzip_term,
    count: usize,
    number: *mut *mut c_char,
    length: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        let equations = equations(patterns, targets, count)?;
        out!(number, length).set_number(&grammar.count_pairs(equations)?)
    })
}

/// termzip_count_matches() in 64 bits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_count_matches_u64(
    grammar: *mut termzip_grammar,
    patterns: *const termzip_term,
    targets: *const termzip_term,
    count: usize,
    number: *mut u64,
) -> termzip_status {
    call(grammar, |grammar| {
        let equations = equations(patterns, targets, count)?;
        out!(number).set_number(&grammar.count_pairs(equations)?)
    })
}

/// Prepares to list the solutions of a problem. The search is left to termzip_solutions_next().
/// Free the result with termzip_solutions_free().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_solutions_new(
    grammar: *mut termzip_grammar,
    patterns: *const termzip_term,
    targets: *const termzip_term,
    count: usize,
    solutions: *mut *mut termzip_solutions,
) -> termzip_status {
    call(grammar, |grammar| {
        let equations = equations(patterns, targets, count)?;
        out!(solutions).set_object(|| Ok(termzip_solutions(grammar.solutions_of(equations)?)))
    })
}

/// Frees a list of solutions, finished or not, or does nothing for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_solutions_free(solutions: *mut termzip_solutions) {
    free(solutions);
}

/// Replaces all bindings of `substitution` by a solution that has not been given yet. A failure
/// loses none: repeat the call with higher limits.
///
/// @param found Gets false, and the bindings stay, once there are no more.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_solutions_next(
    grammar: *mut termzip_grammar,
    solutions: *mut termzip_solutions,
    substitution: *mut termzip_substitution,
    found: *mut bool,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(found).set(grammar.next_solution(object_mut!(solutions), object_mut!(substitution))?)
    })
}

/// Whether `substitution`, applied to the patterns as by termzip_apply(), gives the targets.
/// It adds no rule. Cost: always polynomial in the rules (Theorem 5.10).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_verify(
    grammar: *mut termzip_grammar,
    substitution: *const termzip_substitution,
    patterns: *const termzip_term,
    targets: *const termzip_term,
    count: usize,
    holds: *mut bool,
) -> termzip_status {
    call(grammar, |grammar| {
        let equations = gather(equations(patterns, targets, count)?.map(Ok))?;
        out!(holds).set(grammar.verify(object!(substitution), &equations)?)
    })
}

/// The context with its hole at `depth` that two different terms have in common (JointCon,
/// Def. 3.1). Variables are compared as symbols. Cost: always polynomial in the rules.
///
/// @param context Gets TERMZIP_NONE if there is none. Equal terms have none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_joint_context(
    grammar: *mut termzip_grammar,
    left: termzip_term,
    right: termzip_term,
    depth: *const c_char,
    depth_length: usize,
    context: *mut termzip_context,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(context).set(joint_context(
            grammar,
            left,
            right,
            &decimal!(depth, depth_length),
        )?)
    })
}

/// termzip_joint_context() with a 64-bit depth.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_joint_context_u64(
    grammar: *mut termzip_grammar,
    left: termzip_term,
    right: termzip_term,
    depth: u64,
    context: *mut termzip_context,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(context).set(joint_context(grammar, left, right, &depth.into())?)
    })
}

fn joint_context(
    grammar: &mut Grammar,
    left: termzip_term,
    right: termzip_term,
    depth: &Natural,
) -> Outcome<termzip_context> {
    let context = grammar.joint_context(Term(left), Term(right), depth)?;
    Ok(context.map_or(TERMZIP_NONE, Raw::raw))
}
