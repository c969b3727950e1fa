//! Before a substitution is applied, long paths to the variables that it replaces become contexts,
//! so that the instance shares them and need not copy them.
//!
//! A node is *growing* if it holds a variable whose value is no variable. A *chain* is a path of
//! growing nodes, each used once and with one growing child. It may run into a context's side
//! arguments, so that the new context can have its hole at a variable there. Chains are
//! disjoint, which makes the pass linear.

use super::Bindings;
use super::instance::{Traversal, Visit, Visitor};
use crate::base::{Result, only};
use crate::position::{LONG_CHAIN, PLAIN_TOP, cut_chain};
use crate::store::{Banked, Kind, NodeId, NodeMap, Store};

#[derive(Clone, Copy, Debug, Default)]
struct Fact {
    is_seen: bool,
    is_shared: bool,
    is_growing: bool,
}

struct Survey<'a> {
    bindings: &'a Bindings,
    facts: NodeMap<Fact>,
    /// The growing terms other than variables, children first.
    growing: Vec<Banked>,
}

impl Visitor for Survey<'_> {
    #[inline]
    fn arrive(&mut self, store: &Store, at: Banked) -> Result<Visit> {
        if !self.bindings.may_change(store, at) {
            return Ok(Visit::Skip);
        }
        let mut fact = self.facts.get(at);
        (fact.is_shared, fact.is_seen) = (fact.is_seen, true);
        self.facts.set(store, at, fact)?;
        if fact.is_shared {
            return Ok(Visit::Skip);
        }
        let value = self.bindings.last_value(store, at)?;
        Ok(value.map_or(Visit::Enter, Visit::EnterAt))
    }

    #[inline]
    fn leave(&mut self, store: &mut Store, at: Banked) -> Result<()> {
        let is_growing = |at| self.facts.get(at).is_growing;
        let grows = match self.bindings.last_value(store, at)? {
            Some(value) if store[at.node].kind == Kind::Variable => {
                store[value.node].kind != Kind::Variable
            }
            Some(context) => is_growing(context),
            None => {
                (store.children(at.node).iter()).any(|child| is_growing(child.in_bank(at.bank)))
            }
        };
        if !grows {
            return Ok(());
        }
        if matches!(store[at.node].kind, Kind::Application | Kind::Plug) {
            store.budget.push(&mut self.growing, at)?;
        }
        let mut fact = self.facts.get(at);
        fact.is_growing = true;
        self.facts.set(store, at, fact)
    }
}

impl Survey<'_> {
    /// Which child continues a chain through `at`.
    fn turn(&self, store: &Store, at: Banked) -> Option<usize> {
        let children = store.children(at.node);
        let is_growing =
            |&place: &usize| self.facts.get(children[place].in_bank(at.bank)).is_growing;
        only((0..children.len()).filter(is_growing)).filter(|_| store[at.node].kind != Kind::Power)
    }

    /// Fills `chain` with the nodes from `top` down and their turns, and takes them off the list.
    fn trace(
        &mut self,
        store: &Store,
        top: Banked,
        chain: &mut Vec<(NodeId, usize)>,
    ) -> Result<()> {
        let mut at = top;
        chain.clear();
        while let Some(turn) = self.turn(store, at) {
            store.budget.step()?;
            store.budget.push(chain, (at.node, turn))?;
            let mut fact = self.facts.get(at);
            fact.is_seen = false;
            self.facts.set(store, at, fact)?;
            at.node = store.children(at.node)[turn];
            if self.facts.get(at).is_shared {
                break;
            }
        }
        Ok(())
    }
}

/// Maps the top of each long chain below `roots` to an equal term `C[A]`.
pub(super) fn cut_chains(
    store: &mut Store,
    bindings: &Bindings,
    roots: &[Banked],
    traversal: &mut Traversal,
) -> Result<NodeMap<NodeId>> {
    let mut survey = Survey {
        bindings,
        facts: NodeMap::default(),
        growing: Vec::new(),
    };
    for &root in roots {
        traversal.run(store, bindings, root, &mut survey)?;
    }
    let (mut cuts, mut chain) = (NodeMap::default(), Vec::new());
    while let Some(top) = survey.growing.pop() {
        if !survey.facts.get(top).is_seen {
            continue;
        }
        survey.trace(store, top, &mut chain)?;
        let rules = &*store;
        let has_kind = |kind| move |step: &&(NodeId, usize)| rules[step.0].kind == kind;
        let top = chain
            .iter()
            .take(PLAIN_TOP)
            .take_while(has_kind(Kind::Application));
        let chain = &chain[top.count()..];
        if chain.len() < LONG_CHAIN && chain.iter().filter(has_kind(Kind::Plug)).count() < 2 {
            continue;
        }
        let (above, below) = cut_chain(store, chain.iter().copied())?;
        let cut = store.plug(above, below)?;
        cuts.set(store, chain[0].0, cut)?;
    }
    Ok(cuts)
}
