//! Building one context from a chain: a path of rules that each have the next as a child.
//!
//! The callers decide which chains are worth it. [`cut_chain`] looks for a run at every seam, so
//! it finds any short period. A [`Chain`] is for the rewriter, whose chains have millions of
//! layers: it merges only equal neighbours, and looks at one seam in [`BLOCK`]. Both are linear.

use super::join::join_all;
use super::powers::{base_of, compose_all_runs, run_length};
use super::turn::{Turn, Zipper};
use crate::base::{Number, Result};
use crate::store::{Kind, NodeId, Store};

/// A shorter chain stays as it is. Plain terms are faster to work on, but cannot share a path.
pub(crate) const LONG_CHAIN: usize = 64;
/// This many levels stay plain above a context, so that predicates and connectives remain in sight.
pub(crate) const PLAIN_TOP: usize = 8;
/// The layers that are composed without a look for periods. More are faster, and hide more runs.
const BLOCK: usize = 64;

/// The context that a chain passes, and the subterm at its end. Each link is a rule other than a
/// power, and the child that comes next. The chain may lead into a side argument of a context.
pub(crate) fn cut_chain(
    store: &mut Store,
    links: impl Iterator<Item = (NodeId, usize)>,
) -> Result<(NodeId, NodeId)> {
    store.scoped(|store| {
        let (mut zipper, mut end) = (Zipper::default(), NodeId::HOLE);
        for (rule, child) in links {
            let skipped = Number::ZERO;
            zipper.pass(
                store,
                &Turn {
                    rule,
                    child,
                    skipped,
                },
            )?;
            end = store.children(rule)[child];
        }
        let below = store.plug(end, zipper.filler)?;
        Ok((join_all(store, &mut zipper.above)?, below))
    })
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
