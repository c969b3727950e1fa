//! One step down through the rules of a term, and the contexts that it leaves above and below.

use crate::base::{Number, Result};
use crate::store::{Kind, NodeId, Store};

#[derive(Debug)]
pub(super) struct Turn {
    pub rule: NodeId,
    /// The child that is entered, never a hole.
    pub child: usize,
    /// Of a power, the copies of its base above the one that is entered.
    pub skipped: Number,
}

impl Turn {
    /// The context whose hole path the turn runs along, and how often; `None` at a symbol.
    pub fn passed_context(&self, store: &Store) -> Option<(NodeId, Number)> {
        let times = match self.child {
            1 => Number::ONE,
            _ => self.skipped.clone(),
        };
        let node = &store[self.rule];
        (!node.has_symbol()).then_some((node.outer(), times))
    }

    /// Of a power, the copies of its base below the one that is entered.
    pub fn copies_below(&self, store: &Store) -> Result<Number> {
        let (budget, copies) = (&store.budget, store.exponent(self.rule));
        copies.minus(&self.skipped, budget)?.minus(1, budget)
    }

    /// Of a turn in a plug, a composition or a power, the context that it leaves above itself.
    pub fn passed(&self, store: &mut Store) -> Result<NodeId> {
        let (context, times) = self.passed_context(store).expect("it is at no symbol");
        store.power(context, &times)
    }

    /// What such a turn leaves below the child that it enters.
    pub fn rest(&self, store: &mut Store) -> Result<NodeId> {
        let node = store[self.rule];
        match node.kind {
            Kind::Power => store.power(node.outer(), &self.copies_below(store)?),
            _ if self.child == 0 => Ok(node.inner()),
            _ => Ok(NodeId::HOLE),
        }
    }

    /// What fills the hole of that child, if `filler` fills the hole of the rule.
    pub fn filler(&self, store: &mut Store, filler: NodeId) -> Result<NodeId> {
        store.budget.step()?;
        let rest = self.rest(store)?;
        store.plug(rest, filler)
    }
}

/// A term that is cut along some turns: it is `above[0][above[1][.. end[filler]]]`, where `end` is
/// the child that the last turn entered.
#[derive(Default)]
pub(super) struct Zipper {
    pub above: Vec<NodeId>,
    pub filler: NodeId,
}

impl Zipper {
    pub fn pass(&mut self, store: &mut Store, turn: &Turn) -> Result<()> {
        let (node, filler) = (store[turn.rule], std::mem::take(&mut self.filler));
        let passed = match node.kind {
            Kind::Application => store.layer_at(turn.rule, turn.child)?,
            Kind::Layer => store.scoped(|store| {
                let mut arguments = store.arguments_with(turn.rule, filler)?;
                arguments[turn.child] = NodeId::HOLE;
                store.layer(node.symbol, &arguments)
            })?,
            _ => {
                self.filler = turn.filler(store, filler)?;
                turn.passed(store)?
            }
        };
        match passed {
            NodeId::HOLE => Ok(()),
            _ => store.budget.push(&mut self.above, passed),
        }
    }
}
