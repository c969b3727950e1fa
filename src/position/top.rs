//! Compressing a term that grows at its root, a few symbols at a time.
//!
//! From the root it follows the argument that has most of the symbols. If that chain is long enough
//! below the plain top, and ends in a compressed term or is a run, it becomes a context. Other
//! plain terms stay plain, since a context would not make them smaller. It reads 72 levels at most.

use super::chains::{LONG_CHAIN, PLAIN_TOP, cut_chain};
use super::join::join;
use super::runs::LONGEST_PERIOD;
use crate::base::{Result, only};
use crate::store::{Kind, NodeId, Store};

/// An application, and the argument that continues the chain.
type Link = (NodeId, usize);

/// Whether `term` is large enough for [`fold_top`] to change it.
#[inline]
pub(crate) fn may_have_long_top(store: &Store, term: NodeId) -> bool {
    (store[term].known_size()).is_none_or(|size| size as usize >= PLAIN_TOP + LONG_CHAIN)
}

/// `term`, or an equal one with the long chain at its top as a context.
#[inline(never)]
pub(crate) fn fold_top(store: &mut Store, term: NodeId) -> Result<NodeId> {
    let (mut links, mut below) = ([(NodeId::HOLE, 0); PLAIN_TOP + LONG_CHAIN], term);
    for link in &mut links {
        let Some(child) = heavy_argument(store, below)? else {
            return Ok(term);
        };
        (*link, below) = ((below, child), store.children(below)[child]);
    }
    let (top, chain) = links.split_at(PLAIN_TOP);
    if store[below].is_plain() && !is_run(store, chain) {
        return Ok(term);
    }
    let (context, _) = cut_chain(store, chain.iter().copied())?;
    let folded = join(store, context, below)?;
    let rebuild = |new, &(application, child): &Link| store.with_child(application, child, new);
    top.iter().rev().try_fold(folded, rebuild)
}

fn heavy_argument(store: &Store, term: NodeId) -> Result<Option<usize>> {
    if store[term].kind != Kind::Application {
        return Ok(None);
    }
    let children = store.children(term);
    store.budget.steps(children.len() / 4)?;
    let is_heavy = |&at: &usize| store[children[at]].capped_size > store[term].capped_size / 2;
    let heavy = (0..children.len()).filter(is_heavy);
    // Past the cap several can seem heavy, as in a list of huge numerals.
    let applications = (heavy.clone()).filter(|&at| store[children[at]].kind == Kind::Application);
    Ok(only(heavy).or_else(|| only(applications)))
}

fn is_run(store: &Store, chain: &[Link]) -> bool {
    let is_same_layer = |(&(one, hole), &(other, other_hole)): (&Link, &Link)| {
        hole == other_hole && store.agree_beside(one, other, hole)
    };
    (1..=LONGEST_PERIOD).any(|period| chain.iter().zip(&chain[period..]).all(is_same_layer))
}
