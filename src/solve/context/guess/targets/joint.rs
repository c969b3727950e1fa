//! The contexts that two different terms have in common (Def. 3.1).
//!
//! Their holes lie on one path, which leads towards the first difference. A dag is walked along
//! it. A compressed term is cut at the first difference, and the path is searched by size.

use super::{Targets, root_and_arguments};
use crate::base::{Error, Number, Result, bytes_of};
use crate::position::{self, Descent, cut_by_size, halves};
use crate::store::{NodeId, Store};
use crate::{compare, facts};

/// The paper's `JointCon(left, right, depth)`, if it is defined.
pub(crate) fn joint_context(
    store: &mut Store,
    (left, right): (NodeId, NodeId),
    depth: &Number,
) -> Result<Option<NodeId>> {
    let mut targets = Targets::default();
    if compare::equal(store, left, right)? {
        return Ok(None);
    }
    if store[left].is_plain() {
        let mut walk = JointWalk::new(left, right);
        for _ in 0..depth.to_u64().unwrap_or(u64::MAX) {
            if !walk.step(store)? {
                return Ok(None);
            }
        }
        return walk.context(store).map(Some);
    }
    let (path, _) = targets.cut_at_difference(store, left, right)?;
    let context = match position::prefix(store, path, depth) {
        Err(Error::OutOfRange(_)) => return Ok(None),
        context => context?,
    };
    Ok(targets.strip(store, context, right)?.map(|_| context))
}

/// A walk down the joint path of a plain term and a different term.
pub(crate) struct JointWalk {
    /// The subterms reached, the plain one first.
    pub at: (NodeId, NodeId),
    /// The joint context as far as it was asked for.
    context: NodeId,
    /// The plain subterms passed since, and the arguments taken.
    passed: Vec<(NodeId, usize)>,
    arguments: Vec<NodeId>,
}

impl JointWalk {
    pub fn new(plain: NodeId, other: NodeId) -> Self {
        Self {
            at: (plain, other),
            context: NodeId::HOLE,
            passed: Vec::new(),
            arguments: Vec::new(),
        }
    }

    /// Goes one level down, unless the path ends here.
    pub fn step(&mut self, store: &mut Store) -> Result<bool> {
        let (plain, other) = self.at;
        if root_and_arguments(store, other, &mut self.arguments)? != store[plain].symbol {
            return Ok(false);
        }
        let mut different = None;
        for (place, &argument) in self.arguments.iter().enumerate() {
            let own = store.children(plain)[place];
            if !compare::equal(store, own, argument)? && different.replace(place).is_some() {
                return Ok(false);
            }
        }
        let Some(place) = different else {
            return Ok(false);
        };
        store.budget.push(&mut self.passed, (plain, place))?;
        self.at = (store.children(plain)[place], self.arguments[place]);
        Ok(true)
    }

    /// The context above both subterms.
    pub fn context(&mut self, store: &mut Store) -> Result<NodeId> {
        for (term, place) in self.passed.drain(..) {
            let symbol = root_and_arguments(store, term, &mut self.arguments)?;
            self.arguments[place] = NodeId::HOLE;
            let layer = store.layer(symbol, &self.arguments)?;
            self.context = store.plug(self.context, layer)?;
        }
        Ok(self.context)
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.passed) + bytes_of(&self.arguments)
    }
}

impl Targets {
    /// The context above the first place where `term` differs from `other`, and its subterm there.
    pub fn cut_at_difference(
        &mut self,
        store: &mut Store,
        term: NodeId,
        other: NodeId,
    ) -> Result<(NodeId, NodeId)> {
        if let Some(&cut) = self.differences.get(&(term, other)) {
            return Ok(cut);
        }
        let index = compare::first_difference(store, term, other)?;
        let index = index.expect("only different terms have a joint path");
        let cut = store.scoped(|store| -> Result<_> {
            let descent = Descent::to_index(store, term, &index)?;
            Ok((descent.above(store)?, descent.below(store)?))
        })?;
        (store.budget).insert(&mut self.differences, (term, other), cut)?;
        Ok(cut)
    }

    /// A term, cut at the longest context that it has in common with all of `others` that differ
    /// from it; `None` if none does.
    pub fn joint_path(
        &mut self,
        store: &mut Store,
        term: NodeId,
        others: impl IntoIterator<Item = NodeId>,
    ) -> Result<Option<(NodeId, NodeId)>> {
        let mut joint = None;
        for other in others {
            if !compare::equal(store, term, other)? {
                let cut = match joint {
                    Some(cut) => cut,
                    None => self.cut_at_difference(store, term, other)?,
                };
                joint = Some(self.shorten_to_prefix(store, cut, other)?);
            }
        }
        Ok(joint)
    }

    /// Moves the cut of a term up, no further than it takes to make the context a prefix of `other`.
    fn shorten_to_prefix(
        &mut self,
        store: &mut Store,
        (mut context, mut filler): (NodeId, NodeId),
        mut other: NodeId,
    ) -> Result<(NodeId, NodeId)> {
        if self.strip(store, context, other)?.is_some() {
            return Ok((context, filler));
        }
        // The term is `prefix[context[filler]]`, and `context` is no prefix of `other`.
        let mut prefix = NodeId::HOLE;
        while !store[context].has_symbol() {
            let (outer, inner) = halves(store, context)?;
            match self.strip(store, outer, other)? {
                Some(rest) => (prefix, context, other) = (store.plug(prefix, outer)?, inner, rest),
                None => (context, filler) = (outer, store.plug(inner, filler)?),
            }
        }
        Ok((prefix, store.plug(context, filler)?))
    }

    /// The one member of `Contexts(term, subterm)` that is also a prefix of the different term
    /// `other`, and what it leaves of `other`.
    pub fn fix_context(
        &mut self,
        store: &mut Store,
        (term, subterm): (NodeId, NodeId),
        other: NodeId,
    ) -> Result<Option<(NodeId, NodeId)>> {
        if store[term].is_plain() {
            let mut walk = JointWalk::new(term, other);
            while !compare::equal(store, walk.at.0, subterm)? {
                if store[walk.at.0].capped_size < store[subterm].capped_size || !walk.step(store)? {
                    return Ok(None);
                }
            }
            return Ok(Some((walk.context(store)?, walk.at.1)));
        }
        let path = self.cut_at_difference(store, term, other)?;
        let size = facts::size(store, subterm)?;
        match cut_by_size(store, path, &size)? {
            Some((context, below)) if compare::equal(store, below, subterm)? => Ok(self
                .strip(store, context, other)?
                .map(|rest| (context, rest))),
            _ => Ok(None),
        }
    }
}
