//! Dags in and out.
//!
//! A dag is two flat arrays. Its nodes are numbered from 0, children before parents. `heads` has
//! the head of each node. `arguments` has the children of all nodes, one node after another, each
//! with as many as its head's arity. So `f(a, g(a))` has the heads {a, g, f} and the arguments
//! {0, 0, 1}.

use super::arguments::gather;
use super::limits::size_limit;
use super::prelude::*;

/// Makes the term of every node of a dag, which need not be minimal. Cost: linear in the dag.
///
/// @param terms Gets `head_count` terms.
/// @retval TERMZIP_INVALID_ARGUMENT An argument is not the number of an earlier node, or
///     `argument_count` is not the sum of the arities.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_import_dag(
    grammar: *mut termzip_grammar,
    heads: *const termzip_head,
    head_count: usize,
    arguments: *const usize,
    argument_count: usize,
    terms: *mut termzip_term,
) -> termzip_status {
    call(grammar, |grammar| {
        let (terms, heads) = (out!(terms[head_count]), array!(heads, head_count));
        let heads = gather(heads.iter().map(|&head| Ok(grammar.head_from_raw(head)?)))?;
        let imported = grammar.import_dag(&heads, array!(arguments, argument_count))?;
        terms.set(imported.into_iter().map(Raw::raw))
    })
}

/// The joint minimal dag of some terms. Cost: as for termzip_minimal_dag().
///
/// @param limit The most nodes to make, or TERMZIP_NO_LIMIT.
/// @param roots Gets the node of each of the `count` terms.
/// @retval TERMZIP_TOO_LARGE The terms have more than `limit` distinct subterms.
/// @retval TERMZIP_BUFFER_TOO_SMALL Either array is too short. Both counts are set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_export_dag(
    grammar: *mut termzip_grammar,
    terms: *const termzip_term,
    count: usize,
    limit: u64,
    roots: *mut usize,
    heads: *mut termzip_head,
    head_capacity: usize,
    head_count: *mut usize,
    arguments: *mut usize,
    argument_capacity: usize,
    argument_count: *mut usize,
) -> termzip_status {
    call(grammar, |grammar| {
        let (roots, heads) = (out!(roots[count]), out!(heads[head_capacity], head_count));
        let arguments = out!(arguments[argument_capacity], argument_count);
        grammar.atomically(|grammar| {
            let dag = grammar.export_dag(terms!(terms, count), size_limit(limit))?;
            let (heads, arguments) = (
                heads.announce(dag.heads.len()),
                arguments.announce(dag.arguments.len()),
            );
            let (heads, arguments) = (heads?, arguments?);
            heads.set(dag.heads.into_iter().map(Raw::raw))?;
            arguments.set(dag.arguments.into_iter())?;
            roots.set(dag.roots.into_iter())
        })
    })
}

/// An equal term that is free of contexts, context variables aside. Cost: linear in the term's
/// rules and in the result, which can be exponentially larger.
///
/// @param limit The most nodes to make, or TERMZIP_NO_LIMIT.
/// @retval TERMZIP_TOO_LARGE The term has more than `limit` distinct subterms.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn termzip_minimal_dag(
    grammar: *mut termzip_grammar,
    term: termzip_term,
    limit: u64,
    dag: *mut termzip_term,
) -> termzip_status {
    call(grammar, |grammar| {
        out!(dag).set_handle(grammar.minimal_dag(Term(term), size_limit(limit))?)
    })
}
