//! The iterative traversal of a term under a substitution, which it does not build.

use super::Bindings;
use crate::base::Result;
use crate::store::{Banked, Kind, NodeId, NodeMap, Store};

/// What to do at a node.
pub(crate) enum Visit {
    Skip,
    /// Visit what is below, then leave.
    Enter,
    /// [`Visit::Enter`], but as if the node were this equal one.
    EnterAs(NodeId),
    /// [`Visit::Enter`] for a bound variable, with this from [`Bindings::last_value`] below it.
    EnterAt(Banked),
    /// End the traversal.
    Stop,
}

pub(crate) trait Visitor {
    /// Called for every use of a node. The visitor itself skips those that it has seen.
    fn arrive(&mut self, store: &Store, at: Banked) -> Result<Visit>;

    fn leave(&mut self, store: &mut Store, at: Banked) -> Result<()>;
}

impl Bindings {
    /// The value of `at`, if it is a bound variable of either kind.
    #[inline(always)]
    pub fn value(&self, store: &Store, at: Banked) -> Option<Banked> {
        let node = &store[at.node];
        if !matches!(node.kind, Kind::Variable | Kind::ContextVariable) {
            return None;
        }
        let value = self.get(node.symbol, at.bank)?;
        Some(store.banked(value.node, value.bank))
    }

    /// [`Bindings::value`], from the end of a chain of aliases.
    #[inline(always)]
    pub fn last_value(&self, store: &Store, at: Banked) -> Result<Option<Banked>> {
        let Some(value) = self.value(store, at) else {
            return Ok(None);
        };
        let end = self.resolve(store, value)?;
        Ok(Some(store.banked(end.node, end.bank)))
    }

    /// What is directly below `at`: a bound variable's value, or else the children.
    #[inline(always)]
    pub fn below(&self, store: &Store, at: Banked, index: usize) -> Option<Banked> {
        if let Some(value) = self.value(store, at) {
            return (index == 0).then_some(value);
        }
        let child = store.children(at.node).get(index)?;
        Some(store.banked(*child, at.bank))
    }

    /// Follows `links` and bound variables from `start` to the end, and links the way to that end.
    #[inline(always)]
    pub fn follow(
        &self,
        store: &Store,
        links: &mut NodeMap<Banked>,
        start: Banked,
    ) -> Result<Banked> {
        let Some(next) = self.hop(store, links, start) else {
            return Ok(start);
        };
        match self.hop(store, links, next) {
            None => Ok(next),
            Some(_) => self.follow_far(store, links, start),
        }
    }

    #[inline(never)]
    fn follow_far(
        &self,
        store: &Store,
        links: &mut NodeMap<Banked>,
        start: Banked,
    ) -> Result<Banked> {
        let (mut end, mut hops) = (start, 0);
        while let Some(further) = self.hop(store, links, end) {
            store.budget.step()?;
            (end, hops) = (further, hops + 1);
        }
        let mut at = start;
        for _ in 2..hops {
            let further = self
                .hop(store, links, at)
                .expect("the chain was just followed");
            links.set(store, std::mem::replace(&mut at, further), end)?;
        }
        Ok(end)
    }

    #[inline(always)]
    fn hop(&self, store: &Store, links: &NodeMap<Banked>, at: Banked) -> Option<Banked> {
        match links.get(at) {
            link if link.node == NodeId::HOLE => self.value(store, at),
            link => Some(link),
        }
    }

    /// Whether `at` may hold a bound variable.
    #[inline]
    pub fn may_change(&self, store: &Store, at: Banked) -> bool {
        store[at.node].variables & self.filter() != 0 && !at.is_rigid()
    }
}

/// The stack of a traversal, kept for the next one.
#[derive(Debug, Default)]
pub(crate) struct Traversal {
    /// Each node, the node that it was entered as, and its next child.
    path: Vec<(Banked, NodeId, u32)>,
}

impl Traversal {
    /// Goes depth first from `root`, through bound variables. False if the visitor stopped it.
    #[inline]
    pub fn run(
        &mut self,
        store: &mut Store,
        bindings: &Bindings,
        root: Banked,
        visitor: &mut impl Visitor,
    ) -> Result<bool> {
        self.path.clear();
        let mut at = store.banked(root.node, root.bank);
        loop {
            store.budget.step()?;
            match visitor.arrive(store, at)? {
                Visit::Skip => {}
                Visit::Enter => store.budget.push(&mut self.path, (at, at.node, 0))?,
                Visit::EnterAs(node) => store.budget.push(&mut self.path, (at, node, 0))?,
                Visit::EnterAt(value) => {
                    store.budget.push(&mut self.path, (at, at.node, 1))?;
                    at = value;
                    continue;
                }
                Visit::Stop => return Ok(false),
            }
            at = loop {
                let Some((parent, node, next)) = self.path.last_mut() else {
                    return Ok(true);
                };
                if let Some(child) =
                    bindings.below(store, node.in_bank(parent.bank), *next as usize)
                {
                    *next += 1;
                    break child;
                }
                visitor.leave(store, *parent)?;
                self.path.pop();
            };
        }
    }
}
