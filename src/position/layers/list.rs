//! Subterms inside contexts, as persistent lists of the parts that fill each other's holes.
//!
//! Lists share their tails and never change, so taking a layer off one leaves it valid. Each layer
//! costs a link for every rule above it.

use crate::base::{Budget, Number, Result, bytes_of, limits};
use crate::store::{Kind, NodeId, Store};

/// The place of a link among the [`ListArena`], or [`LayerList::END`].
type Rest = u32;

/// A context or a term, and the list that fills its hole.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LayerList {
    pub node: NodeId,
    /// Of a power, the copies that are already taken off. They go one at a time, so this fits.
    passed: u64,
    rest: Rest,
}

impl LayerList {
    const END: Rest = u32::MAX;

    /// The list of just one term.
    #[inline]
    pub fn term(node: NodeId) -> Self {
        Self::above(node, Self::END)
    }

    #[inline]
    fn above(node: NodeId, rest: Rest) -> Self {
        let passed = 0;
        Self { node, passed, rest }
    }
}

/// The tails of all lists. Its memory counts as held, and not as scratch.
#[derive(Debug, Default)]
pub(crate) struct ListArena(Vec<LayerList>);

impl ListArena {
    /// The same subterm, as a list whose first node writes the root symbol.
    pub fn top_layer(&mut self, store: &Store, mut at: LayerList) -> Result<LayerList> {
        loop {
            store.budget.step()?;
            let node = &store[at.node];
            let below = match node.kind {
                Kind::Plug | Kind::Compose => Some(LayerList::above(node.inner(), at.rest)),
                Kind::Power => {
                    let passed = at.passed + 1;
                    let has_more = store.exponent(at.node).saturated() > u128::from(passed);
                    has_more.then_some(LayerList { passed, ..at })
                }
                _ => return Ok(at),
            };
            if let Some(below) = below {
                at.rest = self.add(&store.budget, below)?;
            }
            at = LayerList::above(node.outer(), at.rest);
        }
    }

    #[inline]
    fn add(&mut self, budget: &Budget, link: LayerList) -> Result<Rest> {
        limits::check(
            "the top of a term",
            self.0.len(),
            LayerList::END as usize / 2,
        )?;
        budget.reserve_kept(&mut self.0, 1)?;
        self.0.push(link);
        Ok(self.0.len() as Rest - 1)
    }

    /// The subterm at `child`, which is a child of the first node of `layer`.
    #[inline]
    pub fn argument(&self, layer: LayerList, child: NodeId) -> LayerList {
        match child {
            NodeId::HOLE => self.0[layer.rest as usize],
            _ => LayerList::term(child),
        }
    }

    /// The rules for a list that [`ListArena::top_layer`] gave.
    pub fn build(&self, store: &mut Store, layer: LayerList) -> Result<NodeId> {
        let (mut whole, mut rest) = (layer.node, layer.rest);
        while let Some(link) = self.0.get(rest as usize) {
            let mut piece = link.node;
            if link.passed > 0 {
                let passed = Number::from(link.passed);
                let copies = store.exponent(piece).minus(&passed, &store.budget)?;
                piece = store.power(store[piece].outer(), &copies)?;
            }
            (whole, rest) = (store.plug(whole, piece)?, link.rest);
        }
        Ok(whole)
    }

    #[inline]
    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.0)
    }
}
