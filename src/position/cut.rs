//! Subterms, replacement and sub-contexts: the constructions of the paper's sections 4.3 and 5.1.
//!
//! Each follows a [`Descent`], and adds at most a few rules per turn, so per level of the grammar
//! (Lemmas 4.5 and 5.8). The contexts that they make are balanced.

use super::balance::{assemble, shallow};
use super::chains::{LONG_CHAIN, cut_chain};
use super::descent::{Descent, Position};
use super::join::{join, join_all};
use super::turn::{Turn, Zipper};
use crate::base::{Number, Result};
use crate::facts;
use crate::store::{Kind, NodeId, Store};

/// A descent with at most this many turns is rebuilt without an allocation.
const FEW: usize = 24;

impl Descent {
    /// What stands at the position (`kExt`, and `Suff` in a context).
    pub fn below(&self, store: &mut Store) -> Result<NodeId> {
        // Nothing above the last symbol that was passed matters.
        let is_inside = |turn: &&Turn| !store[turn.rule].has_symbol();
        let inside = self.turns.iter().rev().take_while(is_inside).count();
        let turns = &self.turns[self.turns.len() - inside..];
        let start = turns.first().map_or(self.end, |turn| turn.rule);
        if store[start].is_term() {
            // Nested plugs, so that taking the layers off one by one costs a rule each.
            let mut filler = NodeId::HOLE;
            for turn in turns {
                filler = turn.filler(store, filler)?;
            }
            return store.plug(self.end, filler);
        }
        let mut pieces = store.budget.filled(1, self.end)?;
        for turn in turns.iter().rev() {
            let piece = turn.rest(store)?;
            store.budget.push(&mut pieces, piece)?;
        }
        assemble(store, &mut pieces)
    }

    /// The context above the position (`pCon`, and `Pref` in a context).
    pub fn above(&self, store: &mut Store) -> Result<NodeId> {
        // Past the last symbol no filler is needed, so those turns do not go through the zipper.
        let at_symbol = |turn: &Turn| store[turn.rule].has_symbol();
        let last = self.turns.iter().rposition(at_symbol);
        let (through, inside) = self.turns.split_at(last.map_or(0, |last| last + 1));
        let mut zipper = Zipper::default();
        for turn in through {
            zipper.pass(store, turn)?;
        }
        // Only between layers that were applications is a seam new, so only there can a run arise.
        let (mut pieces, mut rest) = (Vec::new(), &mut zipper.above[..]);
        while !rest.is_empty() {
            let is_layer = |id: &&NodeId| store[**id].has_symbol();
            let layers = rest.iter().take_while(is_layer).count();
            let stretch = rest.split_off_mut(..layers.max(1)).expect("it is as long");
            let piece = join_all(store, stretch)?;
            store.budget.push(&mut pieces, piece)?;
        }
        for turn in inside {
            let piece = turn.passed(store)?;
            store.budget.push(&mut pieces, piece)?;
        }
        assemble(store, &mut pieces)
    }

    /// The term with `new` at the position. Applications keep their form, but for a long chain of
    /// them in the hole of a context. So plain terms stay plain.
    fn replaced(&self, store: &mut Store, new: NodeId) -> Result<NodeId> {
        let (mut rebuilt, mut turns) = (Rebuilt::default(), &self.turns[..]);
        rebuilt.core = new;
        while let Some((turn, earlier)) = turns.split_last() {
            store.budget.step()?;
            if !store[turn.rule].has_symbol() {
                rebuilt.climb(store, turn)?;
                turns = earlier;
                continue;
            }
            let is_application = |turn: &&Turn| store[turn.rule].kind == Kind::Application;
            let count = turns.iter().rev().take_while(is_application).count().max(1);
            let chain;
            (turns, chain) = turns.split_at(turns.len() - count);
            let is_plug = |turn: &Turn| store[turn.rule].kind == Kind::Plug;
            let is_in_hole = turns.last().is_some_and(is_plug);
            let mut new = rebuilt.close(store)?;
            if is_in_hole && chain.len() >= LONG_CHAIN {
                let links = chain.iter().map(|turn| (turn.rule, turn.child));
                let (context, _) = cut_chain(store, links)?;
                new = join(store, context, new)?;
            } else {
                for turn in chain.iter().rev() {
                    new = store.with_child(turn.rule, turn.child, new)?;
                }
            }
            rebuilt.core = new;
        }
        rebuilt.close(store)
    }
}

/// A replacement on its way up to the root: the changed layer or subterm, and the pieces above and
/// below it of the contexts that it has climbed out of.
#[derive(Default)]
struct Rebuilt {
    core: NodeId,
    /// Innermost first.
    above: Vec<NodeId>,
    /// Outermost first. The last may be a term.
    below: Vec<NodeId>,
}

impl Rebuilt {
    fn climb(&mut self, store: &mut Store, turn: &Turn) -> Result<()> {
        let passed = turn.passed(store)?;
        store.budget.push(&mut self.above, passed)?;
        // A term in the place of a context also replaces what stood in its hole.
        if store[*self.below.last().unwrap_or(&self.core)].is_term() {
            return Ok(());
        }
        let rest = turn.rest(store)?;
        store.budget.push(&mut self.below, rest)
    }

    /// Joins all, and forgets the pieces.
    fn close(&mut self, store: &mut Store) -> Result<NodeId> {
        let filler = self.below.pop_if(|last| store[*last].is_term());
        self.above.reverse();
        let above = assemble(store, &mut self.above)?;
        let below = assemble(store, &mut self.below)?;
        self.above.clear();
        self.below.clear();
        let lower = join(store, self.core, below)?;
        let whole = join(store, above, lower)?;
        filler.map_or(Ok(whole), |filler| store.plug(whole, filler))
    }
}

#[inline]
pub(crate) fn subterm(store: &mut Store, term: NodeId, position: Position<'_>) -> Result<NodeId> {
    match find_plainly(store, term, position, |_, _| true)? {
        Some(subterm) => Ok(subterm),
        None => Descent::to(store, term, position)?.below(store),
    }
}

pub(crate) fn replace(
    store: &mut Store,
    term: NodeId,
    position: Position<'_>,
    new: NodeId,
) -> Result<NodeId> {
    let (mut turns, mut count) = ([(NodeId::HOLE, 0); FEW], 0);
    let record = |rule, child: usize| {
        count += 1;
        let slot = turns.get_mut(count - 1);
        slot.map(|slot| *slot = (rule, child as u32)).is_some()
    };
    if find_plainly(store, term, position, record)?.is_none() {
        return Descent::to(store, term, position)?.replaced(store, new);
    }
    let rebuild = |new, &(rule, child)| store.with_child(rule, child as usize, new);
    turns[..count].iter().rev().try_fold(new, rebuild)
}

/// The subterm at a position that is reached through applications alone, each of which `pass`
/// allows. `None` leaves all else to a [`Descent`], errors included.
#[inline]
fn find_plainly(
    store: &Store,
    mut term: NodeId,
    position: Position<'_>,
    mut pass: impl FnMut(NodeId, usize) -> bool,
) -> Result<Option<NodeId>> {
    let (mut path, mut index) = match position {
        Position::Path(path) => (path.iter(), 0),
        Position::Index(index) => match u32::try_from(index.0.saturated()) {
            Ok(index) if index < store[term].capped_size => ([].iter(), index),
            _ => return Ok(None),
        },
    };
    loop {
        let children = store.children(term);
        let is_application = store[term].kind == Kind::Application;
        let child = match path.next() {
            None if index == 0 => return Ok(Some(term)),
            _ if !is_application => return Ok(None),
            Some(&step) => step,
            None => {
                index -= 1;
                let mut child = 0;
                while let Some(rest) = index.checked_sub(store[children[child]].capped_size) {
                    (index, child) = (rest, child + 1);
                }
                store.budget.steps(child / 4)?;
                child
            }
        };
        store.budget.step()?;
        match children.get(child) {
            Some(&next) if pass(term, child) => term = next,
            _ => return Ok(None),
        }
    }
}

/// The first `depth` levels of a context's hole path (Def. 5.3).
pub(crate) fn prefix(store: &mut Store, context: NodeId, depth: &Number) -> Result<NodeId> {
    let shallow = shallow(store, context)?;
    Descent::to_depth(store, shallow, depth)?.map_or(Ok(context), |descent| descent.above(store))
}

/// What [`prefix`] leaves (Def. 5.5).
pub(crate) fn suffix(store: &mut Store, context: NodeId, depth: &Number) -> Result<NodeId> {
    let context = shallow(store, context)?;
    Descent::to_depth(store, context, depth)?
        .map_or(Ok(NodeId::HOLE), |descent| descent.below(store))
}

/// Cuts `context[filler]` above the subterm of `size` symbols on the hole's path, if there is one.
/// The filler counts as on the path.
pub(crate) fn cut_by_size(
    store: &mut Store,
    (context, filler): (NodeId, NodeId),
    size: &Number,
) -> Result<Option<(NodeId, NodeId)>> {
    let least = facts::size(store, filler)?;
    if *size <= least {
        return Ok((*size == least).then_some((context, filler)));
    }
    store.scoped(|store| {
        let Some(descent) = Descent::to_size(store, context, &size.minus(least, &store.budget)?)?
        else {
            return Ok(None);
        };
        let below = descent.below(store)?;
        Ok(Some((descent.above(store)?, store.plug(below, filler)?)))
    })
}
