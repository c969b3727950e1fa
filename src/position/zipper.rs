//! Cutting a term in two along a descent through its rules.
//!
//! A [`Zipper`] follows one child of one rule at a time, and keeps what lies above and what fills
//! the hole of the context that it is in. Each turn adds at most two rules, which gives the bounds
//! of the paper's `kExt` and `pCon` (Lemmas 4.5 and 5.8).

use super::descent::Turn;
use crate::bank::{Kind, NodeId, Store};
use crate::base::{Number, Result};

/// Invariant: the term at the start is `above[0][above[1][.. node[filler]]]`.
#[derive(Debug, Default)]
pub(super) struct Zipper {
    /// The contexts passed, outermost first; not kept by [`Zipper::to_subterm`].
    above: Option<Vec<NodeId>>,
    /// The rule that the zipper has reached.
    node: NodeId,
    /// What stands in the hole if `node` is a context, and else the hole.
    filler: NodeId,
}

impl Zipper {
    /// A zipper that yields the context above its end as well as the subterm there.
    pub fn new(node: NodeId) -> Self {
        Self {
            above: Some(Vec::new()),
            ..Self::to_subterm(node)
        }
    }

    /// A zipper that yields only the subterm at its end, and so makes fewer rules.
    pub fn to_subterm(node: NodeId) -> Self {
        Self {
            above: None,
            node,
            filler: NodeId::HOLE,
        }
    }

    pub fn follow(mut self, store: &mut Store, turns: &[Turn]) -> Result<Self> {
        for turn in turns {
            match store[turn.rule].kind {
                Kind::Power => self.enter_copy(store, &turn.skipped)?,
                _ => self.descend(store, turn.child)?,
            }
        }
        Ok(self)
    }

    /// Goes to a child of the current rule, other than a layer's hole. Of a power, it enters the
    /// outermost copy.
    pub fn descend(&mut self, store: &mut Store, child: usize) -> Result<()> {
        store.budget.step()?;
        let (from, node) = (self.node, store[self.node]);
        let next = store.children(self.node)[child];
        match node.kind {
            Kind::Power => return self.enter_copy(store, &Number::ZERO),
            Kind::Plug | Kind::Compose if child == 0 => {
                self.filler = store.plug(node.inner(), self.filler)?;
            }
            Kind::Plug | Kind::Compose => self.pass(store, |_| Ok(node.outer()))?,
            Kind::Application => self.pass(store, |store| store.layer_at(from, child))?,
            _ => {
                let filler = std::mem::take(&mut self.filler);
                self.pass(store, |store| {
                    let mut arguments = store.arguments_with(from, filler)?;
                    arguments[child] = NodeId::HOLE;
                    store.layer(node.symbol, &arguments)
                })?;
            }
        }
        self.node = next;
        Ok(())
    }

    /// Goes to the base of the current power, below `skipped` copies of it.
    fn enter_copy(&mut self, store: &mut Store, skipped: &Number) -> Result<()> {
        let base = store[self.node].outer();
        let rest = store.exponent(self.node).minus(skipped, &store.budget)?;
        let below = store.power(base, &rest.minus(1, &store.budget)?)?;
        self.filler = store.plug(below, self.filler)?;
        self.pass(store, |store| store.power(base, skipped))?;
        self.node = base;
        Ok(())
    }

    fn pass(
        &mut self,
        store: &mut Store,
        context: impl FnOnce(&mut Store) -> Result<NodeId>,
    ) -> Result<()> {
        let Some(above) = &mut self.above else {
            return Ok(());
        };
        let context = store.scoped(context)?;
        store.budget.push(above, context)
    }

    /// The subterm whose root is that of the current rule.
    pub fn subterm(&self, store: &mut Store) -> Result<NodeId> {
        store.plug(self.node, self.filler)
    }

    /// The contexts passed, outermost first.
    pub fn into_passed(self) -> Vec<NodeId> {
        self.above.expect("the zipper keeps what it passes")
    }
}
