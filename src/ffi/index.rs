//! Indexing terms.
//!
//! An index is a set of entries, each a first-order term and a word of yours, such as a pointer. A
//! retrieval gives, one at a time and exactly, those that stand in a relation to a query.
//!
//! Cost: an index is a discrimination tree over the topmost 64 or so symbols of each term. Terms
//! that agree there are kept in order of the sizes and hashes of what lies below, for which a term
//! that is not small takes a few passes over its rules. Each entry that this does not rule out
//! costs one termzip_unify() or termzip_match().

use static_assertions::assert_impl_all;

use super::prelude::*;
use super::results::set_optional;
use super::substitution::termzip_substitution;
use crate::{Head, Relation, Retrieval, TermIndex};

/// A set of entries. It belongs to one grammar, and keeps its terms through termzip_collect().
pub struct termzip_index(TermIndex);

/// The place of a query among its answers in one index. It keeps that index alive, and its query
/// through termzip_collect(). An index can have any number of them at once.
pub struct termzip_retrieval(Retrieval);

assert_impl_all!(termzip_index: Send);
assert_impl_all!(termzip_retrieval: Send);

/// What an entry must be to a query.
#[repr(C)]
pub enum termzip_relation {
    /// The two unify.
    TERMZIP_RELATION_UNIFIABLE = 0,
    /// The entry, as a pattern, matches the query.
    TERMZIP_RELATION_GENERALIZATION = 1,
    /// The query, as a pattern, matches the entry.
    TERMZIP_RELATION_INSTANCE = 2,
    /// The two differ only by a one-to-one renaming. The entry is matched onto the query.
    TERMZIP_RELATION_VARIANT = 3,
}

/// Where a path ends: the four cases of fingerprint indexing.
#[repr(C)]
pub enum termzip_path_end {
    /// At a function symbol.
    TERMZIP_PATH_AT_SYMBOL = 0,
    /// At a variable of either kind.
    TERMZIP_PATH_AT_VARIABLE = 1,
    /// Below a variable of either kind, so an instance of the term may have anything there.
    TERMZIP_PATH_BELOW_VARIABLE = 2,
    /// Below a constant, or past a symbol's last argument: no instance has that position.
    TERMZIP_PATH_NOWHERE = 3,
}

/// Makes an empty index. Free it with termzip_index_free().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_index_new(
    grammar: *mut termzip_grammar,
    index: *mut *mut termzip_index,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(index).set_object(|| Ok(termzip_index(grammar.term_index()?)))
    })
}

/// Frees an index, or does nothing for NULL. Its entries last until its retrievals are freed too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_index_free(index: *mut termzip_index) {
    free(index);
}

/// Adds an entry, unless the index has one with this word and an equal term.
///
/// @param inserted Optional. Gets whether the entry is new.
/// @retval TERMZIP_NOT_FIRST_ORDER The term holds a context variable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_index_insert(
    grammar: *mut termzip_grammar,
    index: *mut termzip_index,
    term: termzip_term,
    word: u64,
    inserted: *mut bool,
) -> termzip_status {
    call(grammar, |grammar| {
        let is_new = grammar.index_insert(object_mut!(index), Term(term), word)?;
        set_optional(inserted, is_new);
        Ok(())
    })
}

/// Removes the entry with this word and an equal term, however that is cut, if there is one.
///
/// @param removed Optional. Gets whether there was.
/// @retval TERMZIP_NOT_FIRST_ORDER The term holds a context variable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_index_remove(
    grammar: *mut termzip_grammar,
    index: *mut termzip_index,
    term: termzip_term,
    word: u64,
    removed: *mut bool,
) -> termzip_status {
    call(grammar, |grammar| {
        let was_there = grammar.index_remove(object_mut!(index), Term(term), word)?;
        set_optional(removed, was_there);
        Ok(())
    })
}

/// The number of entries. Cost: constant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_index_count(
    grammar: *mut termzip_grammar,
    index: *const termzip_index,
    count: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(count).set(grammar.index_count(object!(index))?)
    })
}

/// Makes a retrieval for an index, without a query and so without answers. One can serve any
/// number of queries in turn. Free it with termzip_retrieval_free().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_retrieval_new(
    grammar: *mut termzip_grammar,
    index: *const termzip_index,
    retrieval: *mut *mut termzip_retrieval,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(retrieval).set_object(|| Ok(termzip_retrieval(grammar.retrieval(object!(index))?)))
    })
}

/// Frees a retrieval, finished or not, or does nothing for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_retrieval_free(retrieval: *mut termzip_retrieval) {
    free(retrieval);
}

/// Turns a retrieval, finished or not, to a new query. The search is left to
/// termzip_retrieval_next(). Cost: constant.
///
/// @param relation A termzip_relation.
/// @param entry_bank The bank of the entries' variables. If it is the query's, a unifier takes
///     their common variables to be the same.
/// @retval TERMZIP_INVALID_ARGUMENT `relation` is unknown.
/// @retval TERMZIP_NOT_FIRST_ORDER The query holds a context variable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_retrieval_start(
    grammar: *mut termzip_grammar,
    retrieval: *mut termzip_retrieval,
    relation: c_int,
    query: termzip_term,
    query_bank: u32,
    entry_bank: u32,
) -> termzip_status {
    use termzip_relation::*;
    call(grammar, |grammar| {
        let relations = [
            (TERMZIP_RELATION_UNIFIABLE as c_int, Relation::Unifiable),
            (
                TERMZIP_RELATION_GENERALIZATION as c_int,
                Relation::Generalization,
            ),
            (TERMZIP_RELATION_INSTANCE as c_int, Relation::Instance),
            (TERMZIP_RELATION_VARIANT as c_int, Relation::Variant),
        ];
        let Some(&(_, relation)) = relations.iter().find(|known| known.0 == relation) else {
            return Err(Error::InvalidArgument("not a termzip_relation").into());
        };
        let query = Term(query).in_bank(query_bank);
        Ok(grammar.retrieve(object_mut!(retrieval), relation, query, entry_bank)?)
    })
}

/// An answer that has not been given yet. They come in no promised order. A failure loses none:
/// repeat the call with higher limits.
///
/// The index may change between calls. An entry that was inserted since termzip_retrieval_start()
/// or has been removed is not given, and every other answer is given once. The first call after
/// the first change walks the tree for all the rest.
///
/// @param substitution Optional. With it, an answer is an entry for which termzip_unify() or
///     termzip_match() would extend it, and it is so extended. Undo that before the next call.
/// @param term Optional. Gets the term as it was inserted, or TERMZIP_NONE after the last answer.
/// @param word Optional. Gets the word, or 0 after the last answer.
/// @param found Gets false, and the bindings stay, once there are no more.
/// @retval TERMZIP_INVALID_ARGUMENT The bindings of the last answer have not been undone.
/// @retval TERMZIP_MIXED_SUBSTITUTION The substitution holds a match and the relation needs a
///     unifier, or the other way round.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_retrieval_next(
    grammar: *mut termzip_grammar,
    retrieval: *mut termzip_retrieval,
    substitution: *mut termzip_substitution,
    term: *mut termzip_term,
    word: *mut u64,
    found: *mut bool,
) -> termzip_status {
    call(grammar, |grammar| {
        let (found, substitution) = (out!(found), substitution.as_mut().map(|kept| &mut kept.0));
        let entry = grammar.next_entry(object_mut!(retrieval), substitution)?;
        set_optional(term, entry.map_or(TERMZIP_NONE, |entry| entry.0.raw()));
        set_optional(word, entry.map_or(0, |entry| entry.1));
        found.set(entry.is_some())
    })
}

/// Where a path ends, for an index of your own. Unlike with termzip_head_at_path(), one that leaves
/// the term is no error. It makes no rule. Cost: the path's length, and one descent through the
/// term's rules.
///
/// @param head Gets the symbol or variable at which the path ends, or below which.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_follow_path(
    grammar: *mut termzip_grammar,
    term: termzip_term,
    path: *const usize,
    path_length: usize,
    head: *mut termzip_head,
    end: *mut termzip_path_end,
) -> termzip_status {
    use termzip_path_end::*;
    call(grammar, |grammar| {
        let (head, end) = (out!(head), out!(end));
        let (last, depth) = grammar.follow_path(Term(term), array!(path, path_length))?;
        head.set_handle(last)?;
        end.set(match (last, depth == path_length) {
            (Head::Symbol(_), true) => TERMZIP_PATH_AT_SYMBOL,
            (Head::Symbol(_), false) => TERMZIP_PATH_NOWHERE,
            (_, true) => TERMZIP_PATH_AT_VARIABLE,
            (_, false) => TERMZIP_PATH_BELOW_VARIABLE,
        })
    })
}
