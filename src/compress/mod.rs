//! From trees and dags to small grammars: digram replacement with one hole, after TreeRePair.
//!
//! The input is a minimal dag already, so all that is left to share is contexts. A layer
//! `f(A, [.], B)` can repeat only if `A` and `B` do, which decides where nearly every hole goes.
//! So the rules fall apart into words over layers ([`chains`]), in which frequent pairs and runs
//! are replaced as in a string ([`pairing`]); what does not pay is pruned ([`rebuild`]).
//! Contexts that were cut and joined many times are first parsed anew ([`reparse`]).
//!
//! Every step is linear in the edges of the rules: nothing is unfolded.

mod chains;
mod pairing;
mod progress;
mod rebuild;
mod reparse;

use crate::base::{Result, Set};
use crate::store::{Kind, NodeId, Role, Sharing, Spelling, Store};
use progress::Progress;

/// The rules below `roots`, and which of them are shared. A root counts as shared.
fn rules_below(store: &Store, roots: &[NodeId]) -> Result<Sharing> {
    Sharing::new(store, store.postorder(roots, |_| true)?, roots, 2)
}

fn count_edges(store: &Store, rules: &Sharing, roots: &[NodeId]) -> Result<u64> {
    let (budget, nil) = (&store.budget, nil(store));
    let is_edge = |&&child: &&NodeId| Some(child) != nil;
    let own = |id: NodeId| store.children(id).iter().filter(is_edge).count();
    // Naming a context of one edge costs an edge too, so it is printed in place, unless it is a
    // root or the base of a power.
    let is_short =
        |id: NodeId| !store[id].is_term() && store.children(id).len() <= 2 && own(id) == 1;
    let is_name = |&&id: &&NodeId| is_short(id) || (!store[id].is_term() && rules.is_shared(id));
    let (mut edges, mut named) = (0, Set::default());
    for &root in roots.iter().filter(|&&root| is_short(root)) {
        budget.add(&mut named, root)?;
    }
    for &id in &rules.order.nodes {
        let (node, children) = (&store[id], store.children(id));
        budget.steps(1 + children.len())?;
        edges += match node.kind {
            Kind::Plug | Kind::Compose => children.iter().filter(is_name).count(),
            _ if is_short(id) => 0,
            _ => own(id),
        };
        // The context's hole has been counted, and here it holds no edge.
        edges -= usize::from(node.kind == Kind::Plug && Some(node.inner()) == nil);
        if node.kind == Kind::Power && is_short(node.outer()) && !store.is_unary(node.outer()) {
            budget.add(&mut named, node.outer())?;
        }
    }
    Ok((edges + named.len()) as u64)
}

/// The arguments other than `nil` in the rules below `roots`, as they are printed.
pub(crate) fn edges(store: &Store, roots: &[NodeId]) -> Result<u64> {
    count_edges(store, &rules_below(store, roots)?, roots)
}

/// Equal terms and contexts, with fewer [`edges`] or the same rules.
pub(crate) fn compress(
    store: &mut Store,
    roots: &[NodeId],
    report: &mut dyn FnMut(f64),
) -> Result<Vec<NodeId>> {
    let stage = (0.0, 0.0);
    let mut progress = Progress { report, stage };
    let mut best = store.budget.collect(roots.iter().copied())?;
    let mut fewest = u64::MAX;
    let mut offer = |store: &Store, candidate: &[NodeId], edges: u64| -> Result<bool> {
        if edges < fewest {
            fewest = edges;
            best.copy_from_slice(candidate);
        }
        store.budget.steps(candidate.len())?;
        Ok(edges == fewest)
    };
    let smaller = store.scoped(|store| -> Result<_> {
        let mut rules = rules_below(store, roots)?;
        offer(store, roots, count_edges(store, &rules, roots)?)?;
        let (parsed, mut roots) = (reparse::reparse(store, &rules, roots)?, roots);
        if let Some(parsed) = &parsed {
            let others = rules_below(store, parsed)?;
            if offer(store, parsed, count_edges(store, &others, parsed)?)? {
                (rules, roots) = (others, parsed);
            }
        }
        let (fates, mut words) = chains::cut(store, &rules, roots, &mut progress)?;
        words.replace_pairs(&store.budget, &mut progress)?;
        rebuild::rebuild(store, &rules, &fates, &words, roots, &mut progress)
    })?;
    store.budget.charge(size_of_val(roots))?;
    offer(store, &smaller, edges(store, &smaller)?)?;
    progress.begin_stage(1.0);
    Ok(best)
}

/// The constant `nil`, if there is one. In the binary encoding of a document it marks a missing
/// child, and so counts as no edge.
pub(crate) fn nil(store: &Store) -> Option<NodeId> {
    let symbol = store
        .symbols
        .find("nil", 0, Role::Function(Spelling::Natural))?;
    Some(store.symbols[symbol].leaf)
}
