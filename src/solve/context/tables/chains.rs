//! A dag cut into chains, along which a climb can skip.
//!
//! A chain goes from each node to the largest argument that has no other parent. So it is entered
//! only at its top, and on a tree any way up meets logarithmically many chains. *Places* number
//! the nodes chain by chain, from the bottom up and children before parents.

use super::dag::Dag;
use crate::base::{Budget, Result, bytes_of, only};
use crate::solve::context::query::{StepTest, allows};
use crate::store::{NodeId, Store};

/// What stands at a place.
#[derive(Clone, Copy, Default)]
pub(super) struct Link {
    pub node: u32,
    /// The argument that lies at the place before, unless the chain starts here.
    pub argument: u32,
    /// The last place of its chain.
    pub top: u32,
}

#[derive(Default)]
pub(super) struct Chains {
    /// Only the steps that these allow count as edges.
    pub steps: Vec<StepTest>,
    /// By node.
    pub places: Vec<u32>,
    pub links: Vec<Link>,
    /// The contexts that were built for aligned blocks of 2^k places, as a binary heap. The others
    /// are the hole.
    pub blocks: Vec<NodeId>,
}

impl Chains {
    pub fn new(budget: &Budget, dag: &Dag, steps: &[StepTest]) -> Result<Self> {
        let is_edge =
            |&&(parent, argument): &&(u32, u32)| allows(steps, dag.symbol(parent), argument);
        // Of each node: the size of the argument that its chain goes on in, and which that is.
        let mut heavy = budget.filled(dag.len(), (0, 0))?;
        let mut sole_parents = budget.filled(dag.len(), None)?;
        for node in dag.nodes() {
            budget.step()?;
            if let Some(&(parent, argument)) = only(dag.parents(node).iter().filter(is_edge)) {
                let best = &mut heavy[parent as usize];
                *best = (dag.size(node), argument).max(*best);
                sole_parents[node as usize] = Some(parent);
            }
        }
        let below = |node: u32| match heavy[node as usize] {
            (0, _) => None,
            (_, argument) => Some(dag.arguments(node)[argument as usize]),
        };
        let (mut places, mut links) = (budget.filled(dag.len(), 0)?, Vec::new());
        budget.reserve(&mut links, dag.len())?;
        let is_top = |&node: &u32| sole_parents[node as usize].and_then(below) != Some(node);
        for top in dag.nodes().filter(is_top) {
            let (start, chain) = (
                links.len(),
                std::iter::successors(Some(top), |&at| below(at)),
            );
            links.extend(chain.map(|node| Link {
                node,
                argument: heavy[node as usize].1,
                top: 0,
            }));
            links[start..].reverse();
            let top = links.len() as u32 - 1;
            for (link, place) in links[start..].iter_mut().zip(start as u32..) {
                budget.step()?;
                (link.top, places[link.node as usize]) = (top, place);
            }
        }
        Ok(Self {
            steps: budget.collect(steps.iter().copied())?,
            places,
            links,
            blocks: Vec::new(),
        })
    }

    /// The context from the node at place `high` down to that at `low`, on one chain. It is made of
    /// logarithmically many blocks, and `note` sees each block that is new.
    pub fn context(
        &mut self,
        store: &mut Store,
        terms: &[NodeId],
        (high, low): (u32, u32),
        mut note: impl FnMut(&Store, NodeId),
    ) -> Result<NodeId> {
        let leaves = self.links.len().next_power_of_two();
        if self.blocks.is_empty() && high > low {
            self.blocks = store.budget.filled(2 * leaves, NodeId::HOLE)?;
        }
        let (mut start, mut end) = (leaves + low as usize + 1, leaves + high as usize + 1);
        // The small blocks lie at both ends, and are composed first.
        let (mut upper, mut lower) = (NodeId::HOLE, NodeId::HOLE);
        while start < end {
            if start % 2 == 1 {
                let block = self.block(store, terms, start, &mut note)?;
                lower = store.plug(block, lower)?;
            }
            if end % 2 == 1 {
                let block = self.block(store, terms, end - 1, &mut note)?;
                upper = store.plug(upper, block)?;
            }
            (start, end) = (start.div_ceil(2), end / 2);
        }
        store.plug(upper, lower)
    }

    fn block(
        &mut self,
        store: &mut Store,
        terms: &[NodeId],
        wanted: usize,
        note: &mut impl FnMut(&Store, NodeId),
    ) -> Result<NodeId> {
        let (leaves, mut at) = (self.blocks.len() / 2, wanted);
        while self.blocks[wanted] == NodeId::HOLE {
            let block = if let Some(place) = at.checked_sub(leaves) {
                let Link { node, argument, .. } = self.links[place];
                store.layer_at(terms[node as usize], argument as usize)?
            } else if let Some(half) =
                (2 * at..2 * at + 2).find(|&half| self.blocks[half] == NodeId::HOLE)
            {
                at = half;
                continue;
            } else {
                store.plug(self.blocks[2 * at + 1], self.blocks[2 * at])?
            };
            note(store, block);
            (self.blocks[at], at) = (block, at / 2);
        }
        Ok(self.blocks[wanted])
    }

    pub fn bytes(&self) -> usize {
        let chains = bytes_of(&self.places) + bytes_of(&self.links);
        bytes_of(&self.steps) + chains + bytes_of(&self.blocks)
    }
}
