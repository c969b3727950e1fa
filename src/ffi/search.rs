//! Constraints and places.
//!
//! A search is a context matching problem to which constraints can be added; all of them must hold.
//! A step leads from a symbol to one of its arguments, and a context's hole path is a word of steps.
//! A search can also mark one subterm of a pattern. Its places are the positions of that equation's
//! target at which the marked term stands in some solution, each once.
//!
//! A constraint on a variable that occurs in no pattern gives TERMZIP_INVALID_ARGUMENT.
//!
//! Cost: polynomial on every target for a fixed pattern that repeats no variable, and near-linear
//! on trees and lists for joins on one key. docs/searching.md has the borders.

use static_assertions::assert_impl_all;

use super::arguments::gather;
use super::context_matching::{equations, termzip_solutions};
use super::prelude::*;
use super::results::{Out, set_optional};
use super::substitution::termzip_substitution;
use crate::{ContextVariable, Natural, Places, Position, Search, Step};

/// A context matching problem with constraints. It belongs to one grammar, and keeps its terms
/// through termzip_collect().
pub struct termzip_search(pub(super) Search);

/// The places of a search that are yet to be given. It belongs to one grammar, and keeps what it
/// needs through termzip_collect().
pub struct termzip_places(Places);

assert_impl_all!(termzip_search: Send);
assert_impl_all!(termzip_places: Send);

/// Makes a search without constraints, for a problem as termzip_match_contexts() takes it. Free it
/// with termzip_search_free().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_search_new(
    grammar: *mut termzip_grammar,
    patterns: *const termzip_term,
    targets: *const termzip_term,
    count: usize,
    search: *mut *mut termzip_search,
) -> termzip_status {
    call(grammar, |grammar| {
        let equations = gather(equations(patterns, targets, count)?.map(Ok))?;
        out!(search).set_object(|| Ok(termzip_search(grammar.search(&equations)?)))
    })
}

/// Frees a search, or does nothing for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_search_free(search: *mut termzip_search) {
    free(search);
}

/// Keeps the solutions in which each step of a context variable's hole path is one of `count` given
/// steps, if `is_along`, and else those in which none is.
///
/// @param symbols Optional. The symbol of each step, or TERMZIP_NONE for any. NULL is any for all.
/// @param arguments Optional. The argument of each step, or SIZE_MAX for any. NULL is any for all.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_search_steps(
    grammar: *mut termzip_grammar,
    search: *mut termzip_search,
    variable: termzip_context,
    is_along: bool,
    symbols: *const termzip_symbol,
    arguments: *const usize,
    count: usize,
) -> termzip_status {
    call(grammar, |grammar| {
        let step = |at| Step {
            symbol: (!symbols.is_null())
                .then(|| Symbol(*symbols.add(at)))
                .filter(|own| own.0 != TERMZIP_NONE),
            argument: (!arguments.is_null())
                .then(|| *arguments.add(at))
                .filter(|&own| own != usize::MAX),
        };
        let (search, steps) = (object_mut!(search), gather((0..count).map(step).map(Ok))?);
        let restrict = if is_along {
            Grammar::along
        } else {
            Grammar::avoids
        };
        Ok(restrict(
            grammar,
            search,
            ContextVariable(variable),
            &steps,
        )?)
    })
}

/// Keeps the solutions in which a context variable's hole path has exactly `depth` steps.
///
/// @retval TERMZIP_TOO_LARGE `depth` is past 64.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_search_depth(
    grammar: *mut termzip_grammar,
    search: *mut termzip_search,
    variable: termzip_context,
    depth: usize,
) -> termzip_status {
    call(grammar, |grammar| {
        Ok(grammar.depth(object_mut!(search), ContextVariable(variable), depth)?)
    })
}

/// Keeps the solutions in which a variable of either kind differs from `other`. Each such constraint
/// can double the time of a count.
///
/// @param other A variable of the same kind, or a term or context without variables.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_search_differ(
    grammar: *mut termzip_grammar,
    search: *mut termzip_search,
    variable: termzip_expr,
    other: termzip_expr,
) -> termzip_status {
    call(grammar, |grammar| {
        let (variable, other) = (
            grammar.expr_from_raw(variable)?,
            grammar.expr_from_raw(other)?,
        );
        Ok(grammar.differ(object_mut!(search), variable, other)?)
    })
}

/// Marks the subterm at `path` in the pattern of equation number `equation`, in place of any earlier
/// mark. A context variable counts as a symbol with one argument.
///
/// @retval TERMZIP_OUT_OF_RANGE There is no such equation or position.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_search_mark(
    grammar: *mut termzip_grammar,
    search: *mut termzip_search,
    equation: usize,
    path: *const usize,
    path_length: usize,
) -> termzip_status {
    call(grammar, |grammar| {
        let position = Position::Path(array!(path, path_length));
        Ok(grammar.mark_term(object_mut!(search), equation, position)?)
    })
}

/// termzip_count_matches() under the constraints.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_search_count(
    grammar: *mut termzip_grammar,
    search: *const termzip_search,
    number: *mut *mut c_char,
    length: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(number, length).set_number(&grammar.search_count(object!(search))?)
    })
}

/// termzip_search_count() in 64 bits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_search_count_u64(
    grammar: *mut termzip_grammar,
    search: *const termzip_search,
    number: *mut u64,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(number).set_number(&grammar.search_count(object!(search))?)
    })
}

/// termzip_solutions_new() under the constraints that the search has now. The first
/// termzip_solutions_next() says whether there is a solution.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_search_solutions(
    grammar: *mut termzip_grammar,
    search: *const termzip_search,
    solutions: *mut *mut termzip_solutions,
) -> termzip_status {
    call(grammar, |grammar| {
        let search = object!(search);
        out!(solutions).set_object(|| Ok(termzip_solutions(grammar.search_solutions(search)?)))
    })
}

/// termzip_verify(), and whether `substitution` satisfies the constraints.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_search_verify(
    grammar: *mut termzip_grammar,
    substitution: *const termzip_substitution,
    search: *const termzip_search,
    holds: *mut bool,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(holds).set(grammar.search_verify(object!(substitution), object!(search))?)
    })
}

/// The exact number of places. It adds no rule.
///
/// @retval TERMZIP_INVALID_ARGUMENT The search has no mark.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_count_places(
    grammar: *mut termzip_grammar,
    search: *const termzip_search,
    number: *mut *mut c_char,
    length: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(number, length).set_number(&grammar.count_places(object!(search))?)
    })
}

/// termzip_count_places() in 64 bits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_count_places_u64(
    grammar: *mut termzip_grammar,
    search: *const termzip_search,
    number: *mut u64,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(number).set_number(&grammar.count_places(object!(search))?)
    })
}

/// Prepares to list the places of the search as it is now. The work is left to termzip_places_next().
/// Free the result with termzip_places_free().
///
/// @retval TERMZIP_INVALID_ARGUMENT The search has no mark.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_places_new(
    grammar: *mut termzip_grammar,
    search: *const termzip_search,
    places: *mut *mut termzip_places,
) -> termzip_status {
    call(grammar, |grammar| {
        let search = object!(search);
        out!(places).set_object(|| Ok(termzip_places(grammar.places(search)?)))
    })
}

/// Frees a list of places, finished or not, or does nothing for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_places_free(places: *mut termzip_places) {
    free(places);
}

/// The preorder index of the next place, in ascending order. A failure loses none: repeat the call
/// with higher limits.
///
/// @param subterm Optional. Gets the subterm at the place.
/// @param found Gets false, and the other results stay, once there are no more.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_places_next(
    grammar: *mut termzip_grammar,
    places: *mut termzip_places,
    index: *mut *mut c_char,
    length: *mut usize,
    subterm: *mut termzip_term,
    found: *mut bool,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(index);
        let write = |own: &Natural| out!(index, length).set_number(own);
        next_place(grammar, object_mut!(places), (subterm, out!(found)), write)
    })
}

/// termzip_places_next() with a 64-bit index.
///
/// @param subterm Optional.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_places_next_u64(
    grammar: *mut termzip_grammar,
    places: *mut termzip_places,
    index: *mut u64,
    subterm: *mut termzip_term,
    found: *mut bool,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(index);
        let write = |own: &Natural| out!(index).set_number(own);
        next_place(grammar, object_mut!(places), (subterm, out!(found)), write)
    })
}

/// Writing the index is the last thing that can fail, and then the place stays the next.
#[inline]
unsafe fn next_place(
    grammar: &mut Grammar,
    places: &mut Places,
    (subterm, found): (*mut termzip_term, Out<bool>),
    write: impl Fn(&Natural) -> Outcome,
) -> Outcome {
    let mut written = Ok(());
    let next = grammar.next_place_with(places, !subterm.is_null(), |index| {
        written = write(index);
        written.as_ref().map_err(|_| Error::OutOfMemory).copied()
    });
    written?;
    let next = next?;
    if let Some((_, Some(term))) = next {
        set_optional(subterm, term.raw());
    }
    found.set(next.is_some())
}
