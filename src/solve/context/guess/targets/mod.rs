//! Comparing, measuring and cutting the terms on the right, whose variables are constants.
//!
//! A plain target is a minimal dag, so it is walked and compared by its nodes. Any other is cut by
//! arithmetic on sizes, and compared exactly wherever fingerprints agree.

pub(crate) mod joint;

use crate::base::{Map, Result, bytes_of};
use crate::compare;
use crate::position;
use crate::solve::subterms::strip_by_size;
use crate::store::{Kind, NodeId, Store, SymbolId};

/// The context above a long path is joined from chunks of this many steps, which are kept for the
/// paths that follow.
pub(crate) const LAYERS_PER_JOIN: usize = 16;

#[derive(Default)]
pub(crate) struct Targets {
    pub classes: compare::Classes,

    /// The first term of a pair, cut where they first differ.
    pub differences: Map<(NodeId, NodeId), (NodeId, NodeId)>,
    /// `[context, term, rest]` with `context[rest] = term`, as the guess that is being tried left them.
    pub stripped: [[NodeId; 3]; 2],
    /// The contexts that a walk has yet to pass, and how often.
    due: Vec<(NodeId, u64)>,
}

/// The root symbol of a term. Its arguments replace those in `arguments`.
pub(crate) fn root_and_arguments(
    store: &mut Store,
    term: NodeId,
    arguments: &mut Vec<NodeId>,
) -> Result<SymbolId> {
    arguments.clear();
    if store[term].kind == Kind::Plug {
        let (symbol, unfolded) = store.scoped(|store| position::unfold(store, term))?;
        store.budget.extend(arguments, unfolded)?;
        return Ok(symbol);
    }
    let children = store.children(term);
    store.budget.steps(1 + children.len() / 4)?;
    store.budget.extend(arguments, children.iter().copied())?;
    Ok(store[term].symbol)
}

impl Targets {
    /// The term that gives `term` in the hole of `context`, if there is one.
    pub fn strip(
        &mut self,
        store: &mut Store,
        context: NodeId,
        term: NodeId,
    ) -> Result<Option<NodeId>> {
        let node = store[term];
        if context == NodeId::HOLE {
            return Ok(Some(term));
        }
        if (node.known_size()).is_some_and(|size| store[context].capped_size >= size) {
            return Ok(None);
        }
        if let Some(known) = self.stripped.iter().find(|s| s[..2] == [context, term]) {
            return Ok(Some(known[2]));
        }
        if node.is_plain() {
            return self.strip_plain(store, context, term);
        }
        if node.kind == Kind::Plug && node.outer() == context {
            return Ok(Some(node.inner()));
        }
        strip_by_size(store, context, term)
    }

    /// Walks down the dag, whose height bounds the work whatever the context's exponents are.
    fn strip_plain(
        &mut self,
        store: &mut Store,
        context: NodeId,
        mut term: NodeId,
    ) -> Result<Option<NodeId>> {
        self.due.clear();
        store.budget.push(&mut self.due, (context, 1))?;
        while let Some((id, times)) = self.due.pop() {
            store.budget.step()?;
            store.budget.reserve(&mut self.due, 3)?;
            if times > 1 {
                self.due.push((id, times - 1));
            }
            let node = store[id];
            match node.kind {
                Kind::Compose => self.due.extend([(node.inner(), 1), (node.outer(), 1)]),
                Kind::Power => {
                    let times = store.exponent(id).to_u64().unwrap_or(u64::MAX);
                    self.due.push((node.outer(), times));
                }
                _ if node.symbol != store[term].symbol => return Ok(None),
                _ => {
                    let parent = term;
                    for place in 0..store.children(id).len() {
                        store.budget.step()?;
                        let (own, other) =
                            (store.children(id)[place], store.children(parent)[place]);
                        if own == NodeId::HOLE {
                            term = other;
                        } else if !compare::equal(store, own, other)? {
                            return Ok(None);
                        }
                    }
                }
            }
        }
        Ok(Some(term))
    }

    pub fn bytes(&self) -> usize {
        self.classes.bytes() + self.differences.allocation_size() + bytes_of(&self.due)
    }
}
