//! The top layers of the plugs that one call has met. Taking a layer off makes rules, and matching
//! asks for the same ones again and again, so this caches them.

use super::tuning::Tuning;
use crate::base::{Map, Result};
use crate::position;
use crate::store::{Kind, Node, NodeId, Store, SymbolId};

/// A top layer below more rules than this is slow to find, and is kept for the whole call.
const SHALLOW: usize = 8;
/// The size of the table of recent plugs.
const RECENT: usize = 1 << 12;

#[derive(Default)]
pub(super) struct OpenedPlugs {
    /// For a term whose top lies deep in its rules, an equal one that has it in its first rule.
    deep: Map<NodeId, NodeId>,
    /// A direct-mapped cache of plugs, each with its first layer and what fills that. It is
    /// allocated only once a call has opened many, so a short call does not pay for clearing it.
    recent: Vec<[NodeId; 3]>,
    opened: usize,
}

impl OpenedPlugs {
    /// The root symbol of a term, its arguments and how many they are, if that takes no work.
    #[inline(always)]
    pub fn at_hand(
        &self,
        store: &Store,
        term: NodeId,
    ) -> Option<(SymbolId, [NodeId; Node::INLINE], usize)> {
        let node = &store[term];
        let (arguments, count) = (*node.inline_children(), node.inline_count().into());
        if node.kind == Kind::Application {
            let is_inline = count > 0 || arguments[0] == NodeId::HOLE;
            return is_inline.then_some((node.symbol, arguments, count));
        }
        let &[plug, layer, filler] = self.recent.get(place(term))?;
        let layer = &store[layer];
        let count = layer.inline_count().into();
        let fill = |child| if child == NodeId::HOLE { filler } else { child };
        (plug == term && layer.kind == Kind::Layer && count > 0)
            .then(|| (layer.symbol, layer.inline_children().map(fill), count))
    }

    /// The root symbol of a plug, unless that is symbolic.
    pub fn symbol(&mut self, store: &mut Store, term: NodeId) -> Result<Option<SymbolId>> {
        let mut top = &store[term];
        for _ in 0..SHALLOW {
            top = &store[top.outer()];
            if top.has_symbol() {
                return Ok((top.kind == Kind::Layer).then_some(top.symbol));
            }
        }
        let (layer, _) = self.open(store, term)?;
        Ok(Some(store[layer].symbol))
    }

    /// The first layer of a plug, and what fills it.
    #[inline]
    pub fn open(&mut self, store: &mut Store, term: NodeId) -> Result<(NodeId, NodeId)> {
        match self.recent.get(place(term)) {
            Some(&[plug, layer, filler]) if plug == term => Ok((layer, filler)),
            _ => self.open_anew(store, term),
        }
    }

    fn open_anew(&mut self, store: &mut Store, term: NodeId) -> Result<(NodeId, NodeId)> {
        let plug = store[*self.deep.get(&term).unwrap_or(&term)];
        let (context, filler, depth) = position::top_layer(store, plug.outer(), plug.inner())?;
        if depth >= SHALLOW {
            let opened = store.plug(context, filler)?;
            store.budget.insert(&mut self.deep, term, opened)?;
        }
        self.opened += 1;
        if self.opened == store.thresholds::<Tuning>().many_plugs {
            self.recent = store.budget.filled(RECENT, [NodeId::HOLE; 3])?;
        }
        if let Some(entry) = self.recent.get_mut(place(term)) {
            *entry = [term, context, filler];
        }
        Ok((context, filler))
    }
}

#[inline(always)]
fn place(term: NodeId) -> usize {
    (term.0.wrapping_mul(0x9e37_79b1) >> (u32::BITS - RECENT.ilog2())) as usize
}
