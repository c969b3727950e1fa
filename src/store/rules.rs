//! Making rules. Empty contexts are normalised away; nothing else is rewritten.

use std::hint::select_unpredictable;

use super::key::Key;
use super::{Kind, Node, NodeId, Store, SymbolId};
use crate::base::{Number, Result, reduce_pairwise};

/// More children than this are copied to the heap, and not to the stack, to change one of them.
const STACK_CHILDREN: usize = 24;

impl Store {
    /// The term `symbol(arguments)`, for a function symbol of that arity.
    #[inline]
    pub fn application(&mut self, symbol: SymbolId, arguments: &[NodeId]) -> Result<NodeId> {
        if arguments.is_empty() {
            return Ok(self.symbols[symbol].leaf);
        }
        if arguments.len() <= Node::INLINE {
            self.budget.step()?;
            let padded = std::array::from_fn(|i| *arguments.get(i).unwrap_or(&NodeId::HOLE));
            return self.short_application(symbol, padded, arguments.len());
        }
        self.intern(Key::Rule(Kind::Application, symbol, arguments))
    }

    /// The context `symbol(arguments)`, where exactly one argument is [`NodeId::HOLE`].
    pub fn layer(&mut self, symbol: SymbolId, arguments: &[NodeId]) -> Result<NodeId> {
        self.intern(Key::Rule(Kind::Layer, symbol, arguments))
    }

    /// `context[filler]`: a term if `filler` is one, else the composed context.
    #[inline]
    pub fn plug(&mut self, context: NodeId, filler: NodeId) -> Result<NodeId> {
        if context == NodeId::HOLE {
            Ok(filler)
        } else if filler == NodeId::HOLE {
            Ok(context)
        } else {
            let kind = if self[filler].is_term() {
                Kind::Plug
            } else {
                Kind::Compose
            };
            self.intern_pair(kind, SymbolId::NONE, [context, filler], 2)
        }
    }

    /// Composes `contexts`, outermost first, as a balanced tree. The slice serves as scratch.
    pub fn compose_all(&mut self, contexts: &mut [NodeId]) -> Result<NodeId> {
        reduce_pairwise(contexts, |outer, inner| self.plug(outer, inner))
    }

    pub fn power(&mut self, context: NodeId, exponent: &Number) -> Result<NodeId> {
        if exponent.is_zero() || context == NodeId::HOLE {
            return Ok(NodeId::HOLE);
        }
        if exponent.is_one() {
            return Ok(context);
        }
        self.budget.arithmetic(exponent)?;
        self.intern(Key::Power(context, exponent))
    }

    /// The exponent of a power.
    #[inline]
    pub fn exponent(&self, power: NodeId) -> Number {
        debug_assert_eq!(self[power].kind, Kind::Power);
        self.pools.exponents[self[power].exponent_place()].clone()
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

    /// An application or a layer with `new` for its child at `place`. The result is a layer if a
    /// child is then the hole. Up to [`STACK_CHILDREN`] children need no allocation.
    pub fn with_child(&mut self, id: NodeId, place: usize, new: NodeId) -> Result<NodeId> {
        let node = self[id];
        if node.flags & Node::WIDE != 0 {
            return self.wide_with_child(id, place, new);
        }
        let mut children = node.slots;
        children[place] = new;
        self.application_or_layer(node.symbol, &children[..node.inline_count().into()])
    }

    #[inline(never)]
    fn wide_with_child(&mut self, id: NodeId, place: usize, new: NodeId) -> Result<NodeId> {
        self.scoped(|store| {
            let (mut on_stack, mut on_heap) = ([NodeId::HOLE; STACK_CHILDREN], Vec::new());
            let old = store.children(id);
            let children = match on_stack.get_mut(..old.len()) {
                Some(children) => children,
                None => {
                    store.budget.extend(&mut on_heap, old.iter().copied())?;
                    &mut on_heap[..]
                }
            };
            children.copy_from_slice(old);
            children[place] = new;
            store.application_or_layer(store[id].symbol, children)
        })
    }

    #[inline(always)]
    pub fn application_or_layer(
        &mut self,
        symbol: SymbolId,
        children: &[NodeId],
    ) -> Result<NodeId> {
        match children.contains(&NodeId::HOLE) {
            true => self.layer(symbol, children),
            false => self.application(symbol, children),
        }
    }

    /// An application with the hole for its argument at `place`.
    #[inline(always)]
    pub fn layer_at(&mut self, application: NodeId, place: usize) -> Result<NodeId> {
        let node = &self[application];
        let Some([first, second]) = node.pair() else {
            return self.with_child(application, place, NodeId::HOLE);
        };
        let unless_at = |own, child| select_unpredictable(own == place, NodeId::HOLE, child);
        let pair = [unless_at(0, first), unless_at(1, second)];
        self.intern_pair(Kind::Layer, node.symbol, pair, node.inline_count().into())
    }

    /// `layer[term]` as an application, where [`Store::plug`] would make a plug.
    pub fn fill_layer(&mut self, layer: NodeId, term: NodeId) -> Result<NodeId> {
        self.with_child(layer, self.hole_position(layer), term)
    }

    /// Whether two applications or layers are the same but for their children at `place`.
    pub fn agree_beside(&self, one: NodeId, other: NodeId, place: usize) -> bool {
        let mut pairs = self.children(one).iter().zip(self.children(other)).zip(0..);
        self[one].symbol == self[other].symbol && pairs.all(|((a, b), at)| at == place || a == b)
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

    /// [`Store::with_children`] for the `image` of each child. `children` is scratch.
    pub fn map_children(
        &mut self,
        id: NodeId,
        children: &mut Vec<NodeId>,
        image: impl FnMut(&NodeId) -> NodeId,
    ) -> Result<NodeId> {
        let old = self.children(id);
        children.clear();
        self.budget.steps(old.len())?;
        self.budget.extend(children, old.iter().map(image))?;
        match children == old {
            true => Ok(id),
            false => self.with_children(id, children),
        }
    }

    /// The node for `key`, with what it caches, but without its stamp and its place in a pool.
    #[inline]
    pub(super) fn describe(&self, key: Key<'_>) -> Node {
        let (kind, symbol, children) = match key {
            Key::Rule(kind, symbol, children) => (kind, symbol, children),
            Key::Power(base, exponent) => return self.describe_power(base, exponent),
        };
        let mut node = Node {
            symbol,
            capped_size: u32::from(matches!(kind, Kind::Application | Kind::Layer)),
            outline: match kind {
                Kind::Application => Node::outline_of_root(symbol),
                _ => u32::MAX,
            },
            kind,
            ..Node::FREE
        };
        let mut inherited = Node::HAS_CONTEXT | Node::HAS_CONTEXT_VARIABLE;
        if kind == Kind::Compose {
            inherited |= Node::HAS_RIGHT;
        }
        for (index, child) in children.iter().map(|&id| &self[id]).enumerate() {
            node.outline |= child.outline_as_child(index);
            node.capped_size = capped(node.capped_size.saturating_add(child.capped_size));
            node.variables |= child.variables;
            node.flags |= child.flags & inherited;
        }
        if kind == Kind::Layer && children.last() != Some(&NodeId::HOLE) {
            node.flags |= Node::HAS_RIGHT;
        }
        if children.len() <= Node::INLINE {
            node.slots = std::array::from_fn(|i| *children.get(i).unwrap_or(&NodeId::HOLE));
            node.flags |= children.len() as u8;
        } else {
            node.slots[0] = children[0];
            node.flags |= Node::WIDE;
        }
        node
    }

    fn describe_power(&self, base: NodeId, exponent: &Number) -> Node {
        let node = &self[base];
        Node {
            slots: [base, NodeId::HOLE, NodeId::HOLE],
            capped_size: match u32::try_from(exponent.saturated()) {
                Ok(exponent) => capped(node.capped_size.saturating_mul(exponent)),
                Err(_) => Node::HUGE,
            },
            outline: u32::MAX,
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
