//! Finding a position of a term in its rules, without making any.
//!
//! A path, a preorder index and a depth on a hole path all become a [`Descent`]: the rules passed from
//! the root, with the turn taken at each. It is no longer than the grammar is deep, and every
//! construction and conversion is one pass over it.

use crate::bank::{Kind, NodeId, Store, SymbolId};
use crate::base::{Error, Natural, Result, UBig};
use crate::facts::{Capped, Extent, Tally};

const NO_SUCH_PATH: Error = Error::OutOfRange("the path leaves the term");
const NO_SUCH_INDEX: Error = Error::OutOfRange("the index is not below the size of the term");
const NO_SUCH_DEPTH: Error = Error::OutOfRange("the depth is more than the hole depth");

/// A place in a term. A slice of steps and a [`Natural`] both convert into one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Position<'a> {
    /// The arguments to take from the root, counted from 0. The root's path is empty.
    Path(&'a [usize]),
    /// The number of symbols that come earlier in preorder. The root's index is 0.
    Index(&'a Natural),
}

impl<'a> From<&'a [usize]> for Position<'a> {
    fn from(path: &'a [usize]) -> Self {
        Self::Path(path)
    }
}

impl<'a, const LENGTH: usize> From<&'a [usize; LENGTH]> for Position<'a> {
    fn from(path: &'a [usize; LENGTH]) -> Self {
        Self::Path(path)
    }
}

impl<'a> From<&'a Vec<usize>> for Position<'a> {
    fn from(path: &'a Vec<usize>) -> Self {
        Self::Path(path)
    }
}

impl<'a> From<&'a Natural> for Position<'a> {
    fn from(index: &'a Natural) -> Self {
        Self::Index(index)
    }
}

#[derive(Debug)]
pub(super) struct Turn {
    pub rule: NodeId,
    /// The child that is entered, never a hole.
    pub child: usize,
    /// Of a power, the copies of its base above the one that is entered.
    pub skipped: UBig,
}

/// The position is the root of `end`, which may be a context.
#[derive(Debug)]
pub(crate) struct Descent {
    pub(super) turns: Vec<Turn>,
    pub(super) end: NodeId,
}

impl Descent {
    fn at(end: NodeId) -> Self {
        let turns = Vec::new();
        Self { turns, end }
    }

    pub fn to(store: &Store, term: NodeId, position: Position<'_>) -> Result<Self> {
        match position {
            Position::Path(path) => Self::to_path(store, term, path),
            Position::Index(index) => Self::to_index(store, term, &index.0),
        }
    }

    fn turn(&mut self, store: &Store, child: usize, skipped: UBig) -> Result<()> {
        store.budget.number(&skipped)?;
        let rule = self.end;
        self.end = store.children(rule)[child];
        let turn = Turn {
            rule,
            child,
            skipped,
        };
        store.budget.push(&mut self.turns, turn)
    }

    /// Takes time for the path's length plus the grammar's depth, and needs no size.
    fn to_path(store: &Store, term: NodeId, path: &[usize]) -> Result<Self> {
        let mut descent = Self::at(term);
        for &step in path {
            while !store[descent.end].has_symbol() {
                descent.turn(store, 0, UBig::ZERO)?;
            }
            match store.children(descent.end).get(step) {
                None => return Err(NO_SUCH_PATH),
                Some(&NodeId::HOLE) => descent.pass_hole(store)?,
                Some(_) => descent.turn(store, step, UBig::ZERO)?,
            }
        }
        Ok(descent)
    }

    /// Goes on to the rule that fills the hole of the layer at the end.
    fn pass_hole(&mut self, store: &Store) -> Result<()> {
        while let Some(turn) = self.turns.pop() {
            store.budget.step()?;
            self.end = turn.rule;
            if store[turn.rule].kind == Kind::Power {
                let skipped = turn.skipped + 1u8;
                if skipped < store.exponent(turn.rule) {
                    return self.turn(store, 0, skipped);
                }
            } else if turn.child == 0 {
                return self.turn(store, 1, UBig::ZERO);
            }
        }
        Err(NO_SUCH_PATH)
    }

    /// Inside a context, the index counts the context's own symbols only.
    pub fn to_index(store: &Store, term: NodeId, index: &UBig) -> Result<Self> {
        let mut extents = Capped::new(index);
        if extents.get(store, term, Extent::Whole)?.is_some() {
            return Err(NO_SUCH_INDEX);
        }
        let (mut descent, mut index) = (Self::at(term), index.clone());
        while !index.is_zero() {
            let (rule, node) = (descent.end, &store[descent.end]);
            let mut passed = |id, part, index: &UBig| extents.up_to(store, id, part, index);
            let (mut child, mut skipped) = (0, UBig::ZERO);
            if node.has_symbol() {
                index -= 1u8;
                let children = store.children(rule);
                while let Some(size) = passed(children[child], Extent::Whole, &index)? {
                    (index, child) = (index - size, child + 1);
                }
            } else if let Some(left) = passed(node.outer(), Extent::Left, &index)? {
                if node.kind == Kind::Power {
                    let right = passed(node.outer(), Extent::Right, &index)?;
                    (skipped, index) = split_power(index, store.exponent(rule), left, right);
                } else {
                    let below = &index - left;
                    match passed(node.inner(), Extent::Whole, &below)? {
                        Some(size) => index -= size,
                        None => (index, child) = (below, 1),
                    }
                }
            }
            descent.turn(store, child, skipped)?;
        }
        Ok(descent)
    }

    /// The descent to `depth` on a context's hole path, or `None` for the hole itself.
    pub fn to_depth(store: &Store, context: NodeId, depth: &UBig) -> Result<Option<Self>> {
        let mut extents = Capped::new(depth);
        match extents.get(store, context, Extent::Spine)? {
            Some(hole_depth) if hole_depth == *depth => return Ok(None),
            Some(_) => return Err(NO_SUCH_DEPTH),
            None => {}
        }
        let (mut descent, mut depth) = (Self::at(context), depth.clone());
        while !depth.is_zero() {
            let node = &store[descent.end];
            match extents.up_to(store, node.outer(), Extent::Spine, &depth)? {
                None => descent.turn(store, 0, UBig::ZERO)?,
                Some(period) if node.kind == Kind::Power => {
                    descent.turn(store, 0, &depth / &period)?;
                    depth %= period;
                }
                Some(outer) => {
                    descent.turn(store, 1, UBig::ZERO)?;
                    depth -= outer;
                }
            }
        }
        Ok(Some(descent))
    }

    /// The descent in `term` to its first difference from `other`. They are plain, and so differ
    /// wherever their nodes do.
    pub fn to_plain_difference(store: &Store, term: NodeId, mut other: NodeId) -> Result<Self> {
        let mut descent = Self::at(term);
        while store[descent.end].symbol == store[other].symbol {
            let mut pairs = store
                .children(descent.end)
                .iter()
                .zip(store.children(other));
            let Some(child) = pairs.position(|(ours, theirs)| ours != theirs) else {
                break;
            };
            store.budget.steps(child / 4)?;
            other = store.children(other)[child];
            descent.turn(store, child, UBig::ZERO)?;
        }
        Ok(descent)
    }

    /// The symbol or variable at the position.
    pub fn head(&self, store: &Store) -> Result<SymbolId> {
        let mut node = &store[self.end];
        while !node.has_symbol() {
            store.budget.step()?;
            node = &store[node.outer()];
        }
        Ok(node.symbol)
    }

    /// The position as a preorder index.
    pub fn index(&self, store: &Store) -> Result<UBig> {
        let mut tally = Tally::default();
        // Whether the position comes after the hole of the context that the turn enters.
        let mut is_after_hole = false;
        for turn in self.turns.iter().rev() {
            store.budget.step()?;
            let (node, children) = (&store[turn.rule], store.children(turn.rule));
            let mut add = |id, part, times: &UBig| tally.add(store, id, part, times);
            match node.kind {
                Kind::Power if is_after_hole => {
                    let below = store.exponent(turn.rule) - &turn.skipped - 1u8;
                    add(node.outer(), Extent::Left, &turn.skipped)?;
                    add(node.outer(), Extent::Whole, &below)?;
                }
                Kind::Power => add(node.outer(), Extent::Left, &turn.skipped)?,
                Kind::Plug | Kind::Compose if turn.child == 1 => {
                    add(node.outer(), Extent::Left, &UBig::ONE)?;
                }
                Kind::Plug | Kind::Compose if is_after_hole => {
                    add(node.inner(), Extent::Whole, &UBig::ONE)?;
                }
                Kind::Plug | Kind::Compose => {}
                _ => {
                    let earlier = &children[..turn.child];
                    for &sibling in earlier {
                        add(sibling, Extent::Whole, &UBig::ONE)?;
                    }
                    tally.add_one();
                    is_after_hole = earlier.contains(&NodeId::HOLE);
                }
            }
        }
        tally.finish(store)
    }

    /// The length of the position's path.
    pub fn depth(&self, store: &Store) -> Result<UBig> {
        let mut tally = Tally::default();
        for turn in &self.turns {
            store.budget.step()?;
            match turn.passed_context(store) {
                Some((context, times)) => tally.add(store, context, Extent::Spine, &times)?,
                None => tally.add_one(),
            }
        }
        tally.finish(store)
    }

    /// The position as a path of at most `limit` steps.
    pub fn path(&self, store: &Store, limit: usize) -> Result<Vec<usize>> {
        let (budget, depth) = (&store.budget, self.depth(store)?);
        let length = usize::try_from(&depth).ok().filter(|&steps| steps <= limit);
        let length = length.ok_or(Error::TooLarge {
            what: "the length of the path",
            limit: limit as u64,
        })?;
        // No count below is more than the length.
        let small = |count: UBig| usize::try_from(count).unwrap_or(length);
        let (mut path, mut due) = (Vec::new(), Vec::new());
        budget.reserve(&mut path, length)?;
        for turn in &self.turns {
            match turn.passed_context(store) {
                Some((context, times)) => budget.push(&mut due, (context, small(times)))?,
                None => path.push(turn.child),
            }
            while let Some((context, times)) = due.pop() {
                budget.step()?;
                let (node, Some(left)) = (&store[context], times.checked_sub(1)) else {
                    continue;
                };
                budget.reserve(&mut due, 3)?;
                due.push((context, left));
                match node.kind {
                    Kind::Compose => due.extend([(node.inner(), 1), (node.outer(), 1)]),
                    Kind::Power => due.push((node.outer(), small(store.exponent(context)))),
                    _ => path.push(store.hole_position(context)),
                }
            }
        }
        Ok(path)
    }
}

impl Turn {
    /// The context whose hole path the turn runs along, and how often; `None` at a symbol.
    fn passed_context(&self, store: &Store) -> Option<(NodeId, UBig)> {
        let node = &store[self.rule];
        (!node.has_symbol()).then(|| (node.outer(), &self.skipped + self.child))
    }
}

/// The copy of a power's base that holds `index`, and the index in it. The power's symbols are
/// `left` per copy going down, then `right` per copy coming up; `None` is more than the index.
fn split_power(index: UBig, exponent: UBig, left: UBig, right: Option<UBig>) -> (UBig, UBig) {
    let copy = &index / &left;
    if copy < exponent {
        return (copy, index % left);
    }
    let after_hole = index - &exponent * &left;
    let (closed, rest) = match right {
        Some(right) => (&after_hole / &right, after_hole % right),
        None => (UBig::ZERO, after_hole),
    };
    (exponent - closed - 1u8, left + rest)
}
