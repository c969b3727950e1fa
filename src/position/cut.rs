//! Subterms, replacement and sub-contexts: the constructions of the paper's sections 4.3 and 5.1.
//!
//! Each follows a [`Descent`], and adds at most a few rules per turn, so per level of the grammar.

use std::io::Write;

use super::descent::{Descent, Turn};
use super::{Position, Zipper};
use crate::bank::{Kind, Node, NodeId, Role, Spelling, Store};
use crate::base::{Result, UBig};

/// A descent with at most this many turns, and a rule with at most this many arguments, is rebuilt
/// without an allocation.
const FEW: usize = 24;

impl Zipper {
    fn follow(mut self, store: &mut Store, turns: &[Turn]) -> Result<Self> {
        for turn in turns {
            match store[turn.rule].kind {
                Kind::Power => self.enter_copy(store, &turn.skipped)?,
                _ => self.descend(store, turn.child)?,
            }
        }
        Ok(self)
    }
}

impl Descent {
    /// What stands at the position (`kExt`, and `Suff` in a context).
    pub fn below(&self, store: &mut Store) -> Result<NodeId> {
        // Nothing above the last symbol that was passed matters.
        let is_inside = |turn: &&Turn| !store[turn.rule].has_symbol();
        let inside = self.turns.iter().rev().take_while(is_inside).count();
        let turns = &self.turns[self.turns.len() - inside..];
        let start = turns.first().map_or(self.end, |turn| turn.rule);
        let zipper = Zipper::to_subterm(start).follow(store, turns)?;
        zipper.subterm(store)
    }

    /// The context above the position (`pCon`, and `Pref` in a context).
    pub fn above(&self, store: &mut Store) -> Result<NodeId> {
        // After the last symbol, what lies below the position is not needed: no zipper builds it.
        let at_symbol = |turn: &Turn| store[turn.rule].has_symbol();
        let last = self.turns.iter().rposition(at_symbol);
        let (through, inside) = self.turns.split_at(last.map_or(0, |last| last + 1));
        let start = through.first().map_or(self.end, |turn| turn.rule);
        let outer = Zipper::new(start)
            .follow(store, through)?
            .into_prefix(store)?;
        let mut passed = store.budget.filled(1, outer)?;
        for turn in inside {
            store.budget.step()?;
            let context = store.power(store[turn.rule].outer(), &(&turn.skipped + turn.child))?;
            store.budget.push(&mut passed, context)?;
        }
        store.compose_all(&mut passed)
    }

    /// The term with `new` at the position. Rules keep their forms, so plain terms stay plain.
    fn replaced(&self, store: &mut Store, mut new: NodeId) -> Result<NodeId> {
        for turn in self.turns.iter().rev() {
            store.budget.step()?;
            let node = store[turn.rule];
            // A term in the place of a context also replaces what stood in its hole.
            let keeps_below = !store[new].is_term();
            new = match node.kind {
                Kind::Plug | Kind::Compose if turn.child == 1 => store.plug(node.outer(), new)?,
                Kind::Plug | Kind::Compose if keeps_below => store.plug(new, node.inner())?,
                Kind::Plug | Kind::Compose => new,
                Kind::Power => {
                    if keeps_below {
                        let copies = store.exponent(turn.rule) - &turn.skipped - 1u8;
                        let below = store.power(node.outer(), &copies)?;
                        new = store.plug(new, below)?;
                    }
                    let above = store.power(node.outer(), &turn.skipped)?;
                    store.plug(above, new)?
                }
                _ => with_child(store, turn.rule, turn.child, new)?,
            };
        }
        Ok(new)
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
    let rebuild = |new, &(rule, child)| with_child(store, rule, child as usize, new);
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
        Position::Index(index) => match u32::try_from(&index.0) {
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

/// An application or a layer with one child changed.
fn with_child(store: &mut Store, rule: NodeId, child: usize, new: NodeId) -> Result<NodeId> {
    let (mut few, old) = ([NodeId::HOLE; FEW], store.children(rule));
    if let Some(children) = few.get_mut(..old.len()) {
        children.copy_from_slice(old);
        children[child] = new;
        return store.with_children(rule, children);
    }
    store.scoped(|store| {
        let mut children = store.arguments_with(rule, NodeId::HOLE)?;
        children[child] = new;
        store.with_children(rule, &children)
    })
}

/// The first `depth` levels of a context's hole path (Def. 5.3).
pub(crate) fn prefix(store: &mut Store, context: NodeId, depth: &UBig) -> Result<NodeId> {
    Descent::to_depth(store, context, depth)?.map_or(Ok(context), |descent| descent.above(store))
}

/// What [`prefix`] leaves (Def. 5.5).
pub(crate) fn suffix(store: &mut Store, context: NodeId, depth: &UBig) -> Result<NodeId> {
    Descent::to_depth(store, context, depth)?
        .map_or(Ok(NodeId::HOLE), |descent| descent.below(store))
}

/// The context with each layer replaced by the unary symbol that names its hole's place
/// (Def. 5.1).
pub(crate) fn hole_path(store: &mut Store, context: NodeId) -> Result<NodeId> {
    let order = store.postorder(&[context], |node: &Node| !node.is_term())?;
    let mut paths = Vec::new();
    store.budget.reserve(&mut paths, order.nodes.len())?;
    for &id in &order.nodes {
        let node = store[id];
        let path_of = |child| order.place(child).map_or(NodeId::HOLE, |at| paths[at]);
        let path = match node.kind {
            Kind::Compose => store.plug(path_of(node.outer()), path_of(node.inner()))?,
            Kind::Power => store.with_children(id, &[path_of(node.outer())])?,
            Kind::Hole => id,
            _ => step_layer(store, store.hole_position(id))?,
        };
        paths.push(path);
    }
    Ok(paths.pop().unwrap_or_default())
}

fn step_layer(store: &mut Store, step: usize) -> Result<NodeId> {
    let mut buffer = [0; 20];
    // Twenty digits always fit.
    let _ = write!(&mut buffer[..], "{step}");
    let name = str::from_utf8(&buffer).unwrap_or_default();
    let role = Role::Function(Spelling::Natural);
    let symbol = store.symbol(name.trim_end_matches('\0'), 1, role)?;
    store.layer(symbol, &[NodeId::HOLE])
}
