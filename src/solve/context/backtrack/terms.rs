//! The ways in which targets are held, as the matcher sees them.

use crate::base::{Budget, Result};
use crate::store::{NodeId, Store, SymbolId};
use crate::{compare, position};

pub(crate) trait Terms {
    type Id: Copy + Default + Eq;

    fn budget(&self) -> &Budget;

    /// An equal term whose rule writes its root symbol. The methods below take only such.
    #[inline(always)]
    fn open(&mut self, term: Self::Id) -> Result<Self::Id> {
        Ok(term)
    }

    fn symbol(&self, term: Self::Id) -> SymbolId;

    fn arguments(&self, term: Self::Id) -> &[Self::Id];

    /// Up to two arguments, padded with ones of size 0. A walk takes those without a branch.
    #[inline(always)]
    fn pair(&self, _term: Self::Id) -> Option<[Self::Id; 2]> {
        None
    }

    /// See [`crate::store::Node::outline`].
    #[inline(always)]
    fn outline(&self, _term: Self::Id) -> u32 {
        u32::MAX
    }

    /// The capped size of any term.
    fn size(&self, term: Self::Id) -> u32;

    fn equal(&mut self, a: Self::Id, b: Self::Id) -> Result<bool>;
}

/// Terms of the store that hold no context variable. If all are plain, no method fails.
pub(super) struct Stored<'a, const IS_PLAIN: bool>(pub &'a mut Store);

impl<const IS_PLAIN: bool> Terms for Stored<'_, IS_PLAIN> {
    type Id = NodeId;

    #[inline(always)]
    fn budget(&self) -> &Budget {
        &self.0.budget
    }

    #[inline(always)]
    fn open(&mut self, term: NodeId) -> Result<NodeId> {
        match IS_PLAIN {
            true => Ok(term),
            false => position::opened(self.0, term),
        }
    }

    #[inline(always)]
    fn symbol(&self, term: NodeId) -> SymbolId {
        self.0[term].symbol
    }

    #[inline(always)]
    fn arguments(&self, term: NodeId) -> &[NodeId] {
        self.0.children(term)
    }

    #[inline(always)]
    fn pair(&self, term: NodeId) -> Option<[NodeId; 2]> {
        self.0[term].pair()
    }

    #[inline(always)]
    fn outline(&self, term: NodeId) -> u32 {
        if IS_PLAIN {
            self.0[term].outline
        } else {
            u32::MAX
        }
    }

    #[inline(always)]
    fn size(&self, term: NodeId) -> u32 {
        self.0[term].capped_size
    }

    #[inline(always)]
    fn equal(&mut self, a: NodeId, b: NodeId) -> Result<bool> {
        match IS_PLAIN {
            true => Ok(a == b),
            false => compare::equal(self.0, a, b),
        }
    }
}
