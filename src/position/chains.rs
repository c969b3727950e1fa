//! Building one context from a chain: a path of rules that each have the next as a child.
//!
//! The callers decide which chains are worth it. [`cut_chain`] looks for a run at every seam, so
//! it finds any short period. A [`Chain`] is for the rewriter, whose chains have millions of
//! layers: it merges only equal neighbours, and looks at one seam in [`BLOCK`]. Both take time
//! linear in the chain.

use super::join::{base_of, join_all};
use super::zipper::Zipper;
use crate::bank::{Kind, NodeId, Store};
use crate::base::{Number, Result, reduce_pairwise};

/// A shorter chain stays as it is. Plain terms are faster to work on, but cannot share a path.
pub(crate) const LONG_CHAIN: usize = 64;
/// This many levels stay plain above a context, so that predicates and connectives remain in sight.
pub(crate) const PLAIN_TOP: usize = 8;
/// The layers that are composed without a look for periods. Larger blocks are faster, and hide
/// more runs.
const BLOCK: usize = 64;

/// Goes down from `top` into one child after another, and returns the context above the end and
/// the subterm there. The chain may lead into the side arguments of a context.
pub(crate) fn cut_chain(
    store: &mut Store,
    top: NodeId,
    children: impl Iterator<Item = usize>,
) -> Result<(NodeId, NodeId)> {
    store.scoped(|store| {
        let mut zipper = Zipper::new(top);
        for child in children {
            zipper.descend(store, child)?;
        }
        let below = zipper.subterm(store)?;
        Ok((join_all(store, &mut zipper.into_passed())?, below))
    })
}

/// How often a context repeats its [`base_of`].
pub(crate) fn run_length(store: &Store, context: NodeId) -> Number {
    match store[context].kind {
        Kind::Hole => Number::ZERO,
        Kind::Power => store.exponent(context),
        _ => Number::ONE,
    }
}

/// `outer[inner]`, as one power if they have one base. It takes constant time, and does not balance.
pub(crate) fn compose_runs(store: &mut Store, outer: NodeId, inner: NodeId) -> Result<NodeId> {
    let base = base_of(store, outer);
    if base != base_of(store, inner) {
        return store.plug(outer, inner);
    }
    let sum = run_length(store, outer).plus(run_length(store, inner), &store.budget)?;
    store.power(base, &sum)
}

/// [`compose_runs`] for many contexts, outermost first. The slice serves as scratch.
pub(crate) fn compose_all_runs(store: &mut Store, contexts: &mut [NodeId]) -> Result<NodeId> {
    reduce_pairwise(contexts, |outer, inner| compose_runs(store, outer, inner))
}

/// Contexts from the outside in, each with the number of times that it stands there.
#[derive(Default)]
pub(crate) struct Chain(pub Vec<(NodeId, Number)>);

impl Chain {
    pub fn push(&mut self, store: &Store, context: NodeId) -> Result<()> {
        let (base, length) = (base_of(store, context), run_length(store, context));
        match self.0.last_mut() {
            Some((last, count)) if *last == base => count.increase(length, &store.budget),
            _ => store.budget.push(&mut self.0, (base, length)),
        }
    }

    /// The context of a stretch of a chain.
    pub fn join(store: &mut Store, links: &[(NodeId, Number)]) -> Result<NodeId> {
        store.scoped(|store| {
            let mut contexts = Vec::new();
            for (base, count) in links {
                let run = store.power(*base, count)?;
                store.budget.push(&mut contexts, run)?;
            }
            if links.iter().all(|link| store[link.0].kind == Kind::Layer) {
                let mut blocks = Vec::new();
                for layers in contexts.chunks_mut(BLOCK) {
                    let block = compose_all_runs(store, layers)?;
                    store.budget.push(&mut blocks, block)?;
                }
                contexts = blocks;
            }
            join_all(store, &mut contexts)
        })
    }
}
