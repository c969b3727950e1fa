//! Making rules. Empty contexts are normalised away; nothing else is rewritten.

use dashu_int::Word;
use dashu_int::ops::BitTest;

use super::store::Key;
use super::{Kind, Node, NodeId, Store, SymbolId};
use crate::base::{Result, UBig, reduce_pairwise};

impl Store {
    /// The term `symbol(arguments)`, for a function symbol of that arity.
    #[inline]
    pub fn application(&mut self, symbol: SymbolId, arguments: &[NodeId]) -> Result<NodeId> {
        if arguments.is_empty() {
            return Ok(self.symbols[symbol].leaf);
        }
        self.intern(Key(Kind::Application, symbol.0, arguments))
    }

    /// The context `symbol(arguments)`, where exactly one argument is [`NodeId::HOLE`].
    pub fn layer(&mut self, symbol: SymbolId, arguments: &[NodeId]) -> Result<NodeId> {
        self.intern(Key(Kind::Layer, symbol.0, arguments))
    }

    /// `context[filler]`: a term if `filler` is one, else the composed context.
    #[inline]
    pub fn plug(&mut self, context: NodeId, filler: NodeId) -> Result<NodeId> {
        if context == NodeId::HOLE {
            Ok(filler)
        } else if filler == NodeId::HOLE {
            Ok(context)
        } else if self[filler].is_term() {
            self.intern(Key(Kind::Plug, 0, &[context, filler]))
        } else {
            self.intern(Key(Kind::Compose, 0, &[context, filler]))
        }
    }

    /// Composes `contexts`, outermost first, as a balanced tree. The slice serves as scratch.
    pub fn compose_all(&mut self, contexts: &mut [NodeId]) -> Result<NodeId> {
        reduce_pairwise(contexts, |outer, inner| self.plug(outer, inner))
    }

    pub fn power(&mut self, context: NodeId, exponent: &UBig) -> Result<NodeId> {
        if exponent.is_zero() || context == NodeId::HOLE {
            return Ok(NodeId::HOLE);
        }
        if exponent.is_one() {
            return Ok(context);
        }
        let (words, word_bits) = (exponent.as_words(), Word::BITS as usize);
        let limb = |bit: usize| NodeId((words[bit / word_bits] >> (bit % word_bits)) as u32);
        self.scoped(|store| {
            let limbs = (0..exponent.bit_len()).step_by(32).map(limb);
            let limbs = store.budget.collect(limbs)?;
            store.intern(Key(Kind::Power, context.0, &limbs))
        })
    }

    /// The exponent of a power.
    pub fn exponent(&self, power: NodeId) -> UBig {
        let limbs = &self.pool[self[power].run().unwrap_or_default()];
        if limbs.len() <= 4 {
            let shift_in = |high: u128, low: &NodeId| high << 32 | u128::from(low.0);
            return limbs.iter().rfold(0, shift_in).into();
        }
        let bytes: Vec<u8> = limbs.iter().flat_map(|limb| limb.0.to_le_bytes()).collect();
        UBig::from_le_bytes(&bytes)
    }

    /// Which child of a layer or a context variable is the hole.
    pub fn hole_position(&self, layer: NodeId) -> usize {
        let children = self.children(layer).iter();
        children.take_while(|&&id| id != NodeId::HOLE).count()
    }

    /// Whether a context is `s([.])` or `F([.])`, so that `s^n` or `F^n` can stand for its powers.
    pub fn is_unary(&self, context: NodeId) -> bool {
        self.children(context) == [NodeId::HOLE]
    }

    /// The children of an application or a layer, with `filler` for the hole.
    pub fn arguments_with(&self, id: NodeId, filler: NodeId) -> Result<Vec<NodeId>> {
        let fill = |&child: &NodeId| if child == NodeId::HOLE { filler } else { child };
        self.budget.collect(self.children(id).iter().map(fill))
    }

    /// The rule of `id` with other children of the same kinds.
    pub fn with_children(&mut self, id: NodeId, children: &[NodeId]) -> Result<NodeId> {
        match self[id].kind {
            Kind::Application => self.application(self[id].symbol, children),
            Kind::Layer => self.layer(self[id].symbol, children),
            Kind::Plug | Kind::Compose => self.plug(children[0], children[1]),
            Kind::Power => self.power(children[0], &self.exponent(id)),
            Kind::Variable | Kind::ContextVariable | Kind::Hole | Kind::Free => Ok(id),
        }
    }

    /// The node for `key`, with its facts, but without its stamp and its run in the pool.
    #[inline]
    pub(super) fn describe(&self, Key(kind, head, children): Key<'_>) -> Node {
        if kind == Kind::Power {
            return self.describe_power(NodeId(head), children);
        }
        let mut node = Node {
            symbol: SymbolId(head),
            capped_size: u32::from(matches!(kind, Kind::Application | Kind::Layer)),
            kind,
            ..Node::FREE
        };
        let mut inherited = Node::HAS_CONTEXT | Node::HAS_CONTEXT_VARIABLE;
        if kind == Kind::Compose {
            inherited |= Node::HAS_RIGHT;
        }
        for child in children.iter().map(|&id| &self[id]) {
            node.capped_size = capped(node.capped_size.saturating_add(child.capped_size));
            node.variables |= child.variables;
            node.flags |= child.flags & inherited;
        }
        if kind == Kind::Layer && children.last() != Some(&NodeId::HOLE) {
            node.flags |= Node::HAS_RIGHT;
        }
        if children.len() <= Node::INLINE {
            node.slots = std::array::from_fn(|i| children.get(i).copied().unwrap_or_default());
            node.flags |= children.len() as u8;
        } else {
            node.slots[0] = children[0];
            node.flags |= Node::WIDE;
        }
        node
    }

    fn describe_power(&self, base: NodeId, limbs: &[NodeId]) -> Node {
        let node = &self[base];
        Node {
            slots: [base, NodeId::HOLE, NodeId::HOLE],
            capped_size: match limbs {
                [exponent] => capped(node.capped_size.saturating_mul(exponent.0)),
                _ => Node::HUGE,
            },
            variables: node.variables,
            kind: Kind::Power,
            flags: node.flags & (Node::HAS_CONTEXT | Node::HAS_CONTEXT_VARIABLE | Node::HAS_RIGHT)
                | 1,
            ..Node::FREE
        }
    }
}

#[inline(always)]
fn capped(size: u32) -> u32 {
    size.clamp(0, Node::HUGE)
}
