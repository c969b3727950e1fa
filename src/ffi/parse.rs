//! Parsing.
//!
//! The syntax is that of the `termzip` command:
//!
//! ```text
//! @step := f(a, [.]).
//! @t := @step^1000000000000000000000000(end).
//! @swap(A, B) := pair(B, A).
//! precedence f > pair.
//! rewrite f(X, end) -> X.
//! unify f(X, Y) = @t.
//! normalize @swap(f(a, end), b).
//! ```
//!
//! Symbols and variables are the grammar's own of the same name, while `@` names are local to the
//! text. Each lone `_` becomes a variable with a name that no other grammar of this process or of
//! its forks makes, and which lasts as long as the grammar: see termzip_reuse_anonymous(). Any
//! fault in the text, bad UTF-8 included, gives TERMZIP_SYNTAX_ERROR with its line and column.
//!
//! Cost: linear in the text to parse it, and constant per item to read a document. But rules that
//! repeat a parameter can take exponential time and memory, so set limits for text that you do not
//! trust. Checking a `rewrite` rule is linear in the rules of its sides.

use static_assertions::assert_impl_all;

use super::arguments::{Owner, non_null};
use super::order::{order_kind, termzip_order};
use super::prelude::*;
use super::results::set_optional;
use super::rewrite::termzip_system;
use super::search::termzip_search;
use super::template::termzip_template;
use crate::{Document, Expr, Query, QueryKind};

/// The rules, settings and queries of a text. It belongs to one grammar, and keeps its terms and
/// contexts through termzip_collect().
pub struct termzip_document {
    inner: Document,
    owner: Owner,
}

assert_impl_all!(termzip_document: Send);

/// What a query asks.
#[repr(C)]
pub enum termzip_query_kind {
    /// The most general unifier of the equations.
    TERMZIP_QUERY_UNIFY = 0,
    /// A substitution that turns the left sides into the right sides.
    TERMZIP_QUERY_MATCH = 1,
    /// The number of such substitutions.
    TERMZIP_QUERY_COUNT = 2,
    /// Whether the sides are equal as they stand.
    TERMZIP_QUERY_EQUAL = 3,
    /// How the left side stands to the right one in the text's Knuth-Bendix order.
    TERMZIP_QUERY_KBO = 4,
    /// The same in its lexicographic path order.
    TERMZIP_QUERY_LPO = 5,
    /// Whether the sides differ only by a renaming of variables.
    TERMZIP_QUERY_VARIANT = 6,
    /// The least general generalisation of the sides.
    TERMZIP_QUERY_GENERALIZE = 7,
    /// The normal form of one term, which is given as both sides.
    TERMZIP_QUERY_NORMALIZE = 8,
    /// Whether the sides have the same normal form.
    TERMZIP_QUERY_JOIN = 9,
    /// The places of a marked term: see termzip_document_search().
    TERMZIP_QUERY_FIND = 10,
}

unsafe fn open<'a>(grammar: &Grammar, document: *const termzip_document) -> Outcome<&'a Document> {
    let document = non_null(document.cast_mut(), "document")?.as_ref();
    document.owner.check(grammar)?;
    Ok(&document.inner)
}

fn rule_at(document: &Document, index: usize) -> crate::Result<(&str, Expr)> {
    let rule = document.rule_at(index);
    rule.ok_or(Error::OutOfRange("the index is past the last rule"))
}

fn query_at(document: &Document, index: usize) -> crate::Result<Query<'_>> {
    let query = document.query_at(index);
    query.ok_or(Error::OutOfRange("the index is past the last query"))
}

/// Reads one term, such as `f(X, s^8(a))`. Rules for it may come before it.
///
/// @retval TERMZIP_WRONG_KIND The text is a context.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_parse_term(
    grammar: *mut termzip_grammar,
    text: *const c_char,
    text_length: usize,
    term: *mut termzip_term,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(term).set_handle(grammar.parse_term(bytes!(text, text_length))?)
    })
}

/// Reads one context, such as `f(a, [.])`. Rules for it may come before it.
///
/// @retval TERMZIP_WRONG_KIND The text is a term.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_parse_context(
    grammar: *mut termzip_grammar,
    text: *const c_char,
    text_length: usize,
    context: *mut termzip_context,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(context).set_handle(grammar.parse_context(bytes!(text, text_length))?)
    })
}

/// Reads one term or context; termzip_kind_of() tells which.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_parse_expr(
    grammar: *mut termzip_grammar,
    text: *const c_char,
    text_length: usize,
    expr: *mut termzip_expr,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(expr).set_handle(grammar.parse_expr(bytes!(text, text_length))?)
    })
}

/// Reads and checks a whole text of rules, settings and queries. Free the result with
/// termzip_document_free().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_parse(
    grammar: *mut termzip_grammar,
    text: *const c_char,
    text_length: usize,
    document: *mut *mut termzip_document,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(document).set_object(|| {
            Ok(termzip_document {
                inner: grammar.parse(bytes!(text, text_length))?,
                owner: Owner::of(grammar),
            })
        })
    })
}

/// Frees a document, or does nothing for NULL. Its handles stay live until the next collection.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_document_free(document: *mut termzip_document) {
    free(document);
}

/// The term or context that a document calls `name`, which may be given with or without its `@`.
///
/// @param expr Gets TERMZIP_NONE if no rule without parameters has that name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_document_find(
    grammar: *mut termzip_grammar,
    document: *const termzip_document,
    name: *const c_char,
    name_length: usize,
    expr: *mut termzip_expr,
) -> termzip_status {
    call(grammar, |grammar| {
        let found = open(grammar, document)?.rule(text!(name, name_length));
        out!(expr).set(found.map_or(TERMZIP_NONE, Raw::raw))
    })
}

/// The number of rules without parameters in the text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_document_rule_count(
    grammar: *mut termzip_grammar,
    document: *const termzip_document,
    count: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(count).set(open(grammar, document)?.rules().len())
    })
}

/// The term or context of rule number `index`, in the order of the text.
///
/// @retval TERMZIP_OUT_OF_RANGE There is no such rule.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_document_rule(
    grammar: *mut termzip_grammar,
    document: *const termzip_document,
    index: usize,
    expr: *mut termzip_expr,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(expr).set_handle(rule_at(open(grammar, document)?, index)?.1)
    })
}

/// The name of rule number `index`, without its `@`.
///
/// @retval TERMZIP_OUT_OF_RANGE There is no such rule.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_document_rule_name(
    grammar: *mut termzip_grammar,
    document: *const termzip_document,
    index: usize,
    name: *mut *mut c_char,
    length: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(name, length).set(rule_at(open(grammar, document)?, index)?.0)
    })
}

/// The rule with parameters that a document calls `name`, with or without its `@`.
///
/// @param rule Gets NULL if no rule with parameters has that name. Free it with
///     termzip_template_free(); it may outlive the document.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_document_find_template(
    grammar: *mut termzip_grammar,
    document: *const termzip_document,
    name: *const c_char,
    name_length: usize,
    rule: *mut *mut termzip_template,
) -> termzip_status {
    call(grammar, |grammar| {
        let rule = out!(rule);
        match open(grammar, document)?.template(text!(name, name_length)) {
            Some(template) => rule.set_object(|| Ok(termzip_template(template.clone()))),
            None => rule.set(std::ptr::null_mut()),
        }
    })
}

/// The number of rules with parameters in the text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_document_template_count(
    grammar: *mut termzip_grammar,
    document: *const termzip_document,
    count: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(count).set(open(grammar, document)?.templates().len())
    })
}

/// The name of rule number `index` among those with parameters, without its `@`.
///
/// @retval TERMZIP_OUT_OF_RANGE There is no such rule.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_document_template_name(
    grammar: *mut termzip_grammar,
    document: *const termzip_document,
    index: usize,
    name: *mut *mut c_char,
    length: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        let (name, found) = (
            out!(name, length),
            open(grammar, document)?.template_at(index),
        );
        let past = Error::OutOfRange("the index is past the last rule with parameters");
        name.set(found.ok_or(past)?.0)
    })
}

/// Makes an order with the text's `precedence` and `weight` settings. They hold for all symbols of
/// those names that the grammar has now; one that is not in the text keeps weight 1 if 0 is not
/// admissible for it. Free the order with termzip_order_free(). Cost: linear in the grammar's symbols.
///
/// @param kind A termzip_order_kind.
/// @retval TERMZIP_INVALID_ARGUMENT `kind` is unknown.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_document_order(
    grammar: *mut termzip_grammar,
    document: *const termzip_document,
    kind: c_int,
    order: *mut *mut termzip_order,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(order).set_object(|| {
            let document = open(grammar, document)?;
            Ok(termzip_order(
                grammar.document_order(document, order_kind(kind)?)?,
            ))
        })
    })
}

/// Makes a system with the text's `rewrite` settings, and its Knuth-Bendix order for the equations.
/// The word of each is its index in termzip_document_rewrites(). Free the system with
/// termzip_system_free(). Cost: that of termzip_document_order() and of adding each.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_document_system(
    grammar: *mut termzip_grammar,
    document: *const termzip_document,
    system: *mut *mut termzip_system,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(system).set_object(|| {
            let document = open(grammar, document)?;
            Ok(termzip_system(grammar.document_system(document)?))
        })
    })
}

/// The `rewrite` settings in the order of the text: `lefts[i] -> rights[i]`, or `lefts[i] = rights[i]`
/// where `are_equations[i]`. Each array has room for `capacity` items.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_document_rewrites(
    grammar: *mut termzip_grammar,
    document: *const termzip_document,
    lefts: *mut termzip_term,
    rights: *mut termzip_term,
    are_equations: *mut bool,
    capacity: usize,
    count: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        let (lefts, rights) = (out!(lefts[capacity], count), out!(rights[capacity]));
        let are_equations = out!(are_equations[capacity]);
        let rewrites = open(grammar, document)?.rewrites().iter();
        lefts.set(rewrites.clone().map(|rewrite| rewrite.left.raw()))?;
        rights.set(rewrites.clone().map(|rewrite| rewrite.right.raw()))?;
        are_equations.set(rewrites.map(|rewrite| rewrite.is_equation))
    })
}

/// The number of queries in the text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_document_query_count(
    grammar: *mut termzip_grammar,
    document: *const termzip_document,
    count: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(count).set(open(grammar, document)?.queries().len())
    })
}

/// What query number `index` asks, in the order of the text.
///
/// @param line Optional. Gets the line on which the query starts, from 1.
/// @retval TERMZIP_OUT_OF_RANGE There is no such query.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_document_query(
    grammar: *mut termzip_grammar,
    document: *const termzip_document,
    index: usize,
    kind: *mut termzip_query_kind,
    line: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        let (kind, query) = (out!(kind), query_at(open(grammar, document)?, index)?);
        set_optional(line, query.line);
        kind.set(match query.kind {
            QueryKind::Unify => termzip_query_kind::TERMZIP_QUERY_UNIFY,
            QueryKind::Match => termzip_query_kind::TERMZIP_QUERY_MATCH,
            QueryKind::Count => termzip_query_kind::TERMZIP_QUERY_COUNT,
            QueryKind::Equal => termzip_query_kind::TERMZIP_QUERY_EQUAL,
            QueryKind::Kbo => termzip_query_kind::TERMZIP_QUERY_KBO,
            QueryKind::Lpo => termzip_query_kind::TERMZIP_QUERY_LPO,
            QueryKind::Variant => termzip_query_kind::TERMZIP_QUERY_VARIANT,
            QueryKind::Generalize => termzip_query_kind::TERMZIP_QUERY_GENERALIZE,
            QueryKind::Normalize => termzip_query_kind::TERMZIP_QUERY_NORMALIZE,
            QueryKind::Join => termzip_query_kind::TERMZIP_QUERY_JOIN,
            QueryKind::Find => termzip_query_kind::TERMZIP_QUERY_FIND,
        })
    })
}

/// The equations `lefts[i] = rights[i]` of query number `index`. The sides are terms, but an
/// `equal` query may also have pairs of contexts. Each array has room for `capacity` handles.
///
/// @retval TERMZIP_OUT_OF_RANGE There is no such query.
/// @retval TERMZIP_INVALID_ARGUMENT It has constraints or a mark: use termzip_document_search().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_document_equations(
    grammar: *mut termzip_grammar,
    document: *const termzip_document,
    index: usize,
    lefts: *mut termzip_expr,
    rights: *mut termzip_expr,
    capacity: usize,
    count: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        let (lefts, rights) = (out!(lefts[capacity], count), out!(rights[capacity]));
        let query = query_at(open(grammar, document)?, index)?;
        let dropped = "the query has constraints or a mark: use termzip_document_search()";
        let equations = (!query.is_search)
            .then_some(query.equations)
            .ok_or(Error::InvalidArgument(dropped))?;
        lefts.set(equations.iter().map(|sides| sides.0.raw()))?;
        rights.set(equations.iter().map(|sides| sides.1.raw()))
    })
}

/// Makes the search of query number `index`, with its constraints and its mark. Free it with
/// termzip_search_free().
///
/// @retval TERMZIP_OUT_OF_RANGE There is no such query.
/// @retval TERMZIP_INVALID_ARGUMENT It is no `match`, `count` or `find`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_document_search(
    grammar: *mut termzip_grammar,
    document: *const termzip_document,
    index: usize,
    search: *mut *mut termzip_search,
) -> termzip_status {
    call(grammar, |grammar| {
        let document = open(grammar, document)?;
        out!(search).set_object(|| Ok(termzip_search(grammar.document_search(document, index)?)))
    })
}

/// Whether `head` is a variable that the text writes as a lone `_`. Cost: logarithmic.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_document_is_anonymous(
    grammar: *mut termzip_grammar,
    document: *const termzip_document,
    head: termzip_head,
    is_anonymous: *mut bool,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(is_anonymous).set(open(grammar, document)?.is_anonymous(grammar.head_from_raw(head)?))
    })
}

/// Lets later texts use again, for a lone `_`, the variables that were made for one since
/// TERMZIP_STATISTIC_SYMBOLS was `symbols`. Cost: logarithmic.
///
/// Symbols and variables are never reclaimed. So that a server stays flat, read the statistic once
/// its own terms are loaded, and call this after each request. Each `_` then still differs from all
/// in those terms and in its own request, but two requests may share one as they share an `X`. No
/// handle changes its meaning. Each new name in a request costs a symbol too: if those have no
/// bound, move to a new grammar when the statistic passes one of yours.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_reuse_anonymous(
    grammar: *mut termzip_grammar,
    symbols: u64,
) -> termzip_status {
    call(grammar, |grammar| {
        grammar.reuse_anonymous(usize::try_from(symbols).unwrap_or(usize::MAX));
        Ok(())
    })
}
