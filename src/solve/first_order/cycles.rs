//! The occurs check, for all new bindings in one depth-first pass.
//!
//! It is half of the work on a dag, so it has a loop of its own: a node whose children are all
//! known to be finite never reaches the stack, and a variable shares the colour of its value.

use crate::bank::{Banked, Kind, NodeId, NodeMap, Store};
use crate::base::Result;
use crate::substitution::Bindings;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Colour {
    #[default]
    Unseen,
    OnPath,
    Finite,
}

struct Search<'a> {
    store: &'a Store,
    bindings: &'a Bindings,
    colours: NodeMap<Colour>,
    /// The nodes on the path, and the children that each has left.
    path: Vec<(Banked, &'a [NodeId])>,
}

/// Whether no variable occurs in its own value, given that none did in the first `mark` bindings.
pub(super) fn are_absent(store: &Store, bindings: &Bindings, mark: usize) -> Result<bool> {
    let mut search = Search {
        store,
        bindings,
        colours: NodeMap::default(),
        path: Vec::new(),
    };
    for unknown in &bindings.trail()[mark..] {
        store.budget.step()?;
        let value = bindings.get(unknown.symbol, unknown.bank);
        if let Some(root) = value.and_then(|value| search.in_doubt(value))
            && !search.is_finite(root)?
        {
            return Ok(false);
        }
    }
    Ok(true)
}

impl<'a> Search<'a> {
    /// The node whose colour `at` has, unless it is known to be finite. A variable that is bound to
    /// another has its own, so that a chain of them is followed once.
    #[inline(always)]
    fn in_doubt(&self, mut at: Banked) -> Option<Banked> {
        let node = &self.store[at.node];
        if node.kind == Kind::Variable {
            let value = self.bindings.get(node.symbol, at.bank)?;
            if self.store[value.node].kind != Kind::Variable {
                at = value;
            }
        }
        let may_loop = self.bindings.may_change(self.store, at);
        (may_loop && self.colours.get(at) != Colour::Finite).then_some(at)
    }

    /// The first thing in doubt below `at`, whose `children` are those not yet passed.
    #[inline(always)]
    fn next_below(&self, at: Banked, children: &mut &'a [NodeId]) -> Result<Option<Banked>> {
        let mut passed = NodeId::HOLE;
        while let Some((&child, rest)) = children.split_first() {
            *children = rest;
            if std::mem::replace(&mut passed, child) != child {
                self.store.budget.step()?;
                if let Some(next) = self.in_doubt(child.in_bank(at.bank)) {
                    return Ok(Some(next));
                }
            }
        }
        Ok(None)
    }

    #[inline(always)]
    fn is_finite(&mut self, mut at: Banked) -> Result<bool> {
        let store = self.store;
        loop {
            let mut children = store.children(at.node);
            let mut next = match self.bindings.value(store, at) {
                Some(value) => self.in_doubt(value),
                None => self.next_below(at, &mut children)?,
            };
            at = loop {
                if let Some(next) = next {
                    break self.descend(at, children).map(|()| next)?;
                }
                self.colours.set(store, at, Colour::Finite)?;
                let Some(parent) = self.path.pop() else {
                    return Ok(true);
                };
                (at, children) = parent;
                next = self.next_below(at, &mut children)?;
            };
            if self.colours.get(at) == Colour::OnPath {
                return Ok(false);
            }
        }
    }

    #[inline]
    fn descend(&mut self, parent: Banked, children: &'a [NodeId]) -> Result<()> {
        self.store.budget.step()?;
        self.colours.set(self.store, parent, Colour::OnPath)?;
        self.store.budget.push(&mut self.path, (parent, children))
    }
}
