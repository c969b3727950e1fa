//! What identifies a node, and the pools for what does not fit in one.

use std::hash::{BuildHasher, Hasher};

use foldhash::fast::FixedState;

use super::{Kind, Node, NodeId, SymbolId};
use crate::base::{Budget, Number, Result, bytes_of, hash_of, limits};

#[derive(Clone, Copy)]
pub(super) enum Key<'a> {
    Rule(Kind, SymbolId, &'a [NodeId]),
    Power(NodeId, &'a Number),
}

impl Key<'_> {
    /// The child with the highest index, which is mostly the newest.
    #[inline(always)]
    pub fn anchor(self) -> NodeId {
        match self {
            Self::Rule(_, _, children) => children.iter().copied().fold(NodeId::HOLE, NodeId::max),
            Self::Power(base, _) => base,
        }
    }

    #[inline(always)]
    pub fn hash(self) -> u64 {
        match self {
            Self::Rule(kind, symbol, children) => {
                let mut hasher = FixedState::default().build_hasher();
                hasher.write_u32(symbol.0.wrapping_mul(8).wrapping_add(kind as u32));
                // Holes fill up a short rule, so that it can be hashed without a branch.
                for index in 0..Node::INLINE {
                    hasher.write_u32(children.get(index).unwrap_or(&NodeId::HOLE).0);
                }
                for id in children.iter().skip(Node::INLINE) {
                    hasher.write_u32(id.0);
                }
                hasher.finish()
            }
            Self::Power(base, exponent) => hash_of((base, exponent)),
        }
    }

    #[inline(always)]
    pub fn identifies(self, node: &Node, pools: &Pools) -> bool {
        match self {
            // One symbol or kind has one number of children. A loop beats the call to `memcmp`.
            Self::Rule(kind, symbol, children) => {
                (node.symbol, node.kind) == (symbol, kind)
                    && (pools.children_of(node).iter().zip(children)).all(|(a, b)| a == b)
            }
            Self::Power(base, exponent) => {
                (node.kind, node.outer()) == (Kind::Power, base)
                    && pools.exponents[node.exponent_place()] == *exponent
            }
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Pools {
    /// The children of wide nodes.
    pub children: Vec<NodeId>,
    pub exponents: Vec<Number>,
}

impl Pools {
    #[inline]
    pub fn children_of<'a>(&'a self, node: &'a Node) -> &'a [NodeId] {
        if node.flags & Node::WIDE == 0 {
            &node.slots[..usize::from(node.flags & Node::COUNT)]
        } else {
            &self.children[node.slots[1].index()..][..node.slots[2].index()]
        }
    }

    #[inline]
    pub fn key_of<'a>(&'a self, node: &'a Node) -> Key<'a> {
        match node.kind {
            Kind::Power => Key::Power(node.outer(), &self.exponents[node.exponent_place()]),
            kind => Key::Rule(kind, node.symbol, self.children_of(node)),
        }
    }

    /// Stores the children of a wide node or the exponent of a power, and tells `node` where.
    #[inline(always)]
    pub fn take_in(&mut self, budget: &Budget, node: &mut Node, key: Key<'_>) -> Result<()> {
        match key {
            Key::Rule(_, _, children) if children.len() > Node::INLINE => {
                let end = self.children.len() + children.len();
                limits::check("the number of arguments held", end, u32::MAX as usize)?;
                budget.reserve_kept(&mut self.children, children.len())?;
            }
            Key::Rule(..) => return Ok(()),
            Key::Power(..) => budget.reserve_kept(&mut self.exponents, 1)?,
        }
        self.append(node, key);
        Ok(())
    }

    /// [`Pools::take_in`] for a wide node or a power, where there is room.
    pub fn append(&mut self, node: &mut Node, key: Key<'_>) {
        match key {
            Key::Rule(_, _, children) => {
                node.slots[1] = NodeId(self.children.len() as u32);
                node.slots[2] = NodeId(children.len() as u32);
                self.children.extend_from_slice(children);
            }
            Key::Power(_, exponent) => {
                node.slots[1] = NodeId(self.exponents.len() as u32);
                self.exponents.push(exponent.clone());
            }
        }
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.children) + bytes_of(&self.exponents)
    }
}
