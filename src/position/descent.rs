//! Finding a position of a term in its rules, without making any.
//!
//! A path, a preorder index, and a depth or a size on a hole path all become a [`Descent`]: the
//! rules passed from the root, with the turn taken at each. It is no longer than the grammar is
//! deep, and every construction and conversion is one pass over it.

use super::turn::Turn;
use crate::base::{Budget, Error, Natural, Number, Result};
use crate::facts::{self, Extent, Tally, extent_up_to};
use crate::store::{Kind, NodeId, Store, SymbolId};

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

/// The way from a root to a position, which is the root of `end`. That may be a context.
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

    fn turn(&mut self, store: &Store, child: usize, skipped: Number) -> Result<()> {
        store.budget.step()?;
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
                descent.turn(store, 0, Number::ZERO)?;
            }
            match store.children(descent.end).get(step) {
                None => return Err(NO_SUCH_PATH),
                Some(&NodeId::HOLE) => descent.pass_hole(store)?,
                Some(_) => descent.turn(store, step, Number::ZERO)?,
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
                let skipped = turn.skipped.plus(1, &store.budget)?;
                if skipped < store.exponent(turn.rule) {
                    return self.turn(store, 0, skipped);
                }
            } else if turn.child == 0 {
                return self.turn(store, 1, Number::ZERO);
            }
        }
        Err(NO_SUCH_PATH)
    }

    /// The descent to a preorder index. While it is inside a context, the index leaves out the
    /// symbols that fill the hole.
    pub fn to_index(store: &Store, term: NodeId, index: &Number) -> Result<Self> {
        let budget = &store.budget;
        if extent_up_to(store, term, Extent::Whole, index)?.is_some() {
            return Err(NO_SUCH_INDEX);
        }
        let (mut descent, mut index) = (Self::at(term), index.clone());
        while !index.is_zero() {
            let (rule, node) = (descent.end, &store[descent.end]);
            let passed = |id, extent, index: &Number| extent_up_to(store, id, extent, index);
            let (mut child, mut skipped) = (0, Number::ZERO);
            if node.has_symbol() {
                index.decrease(1, budget)?;
                while let Some(size) = passed(store.children(rule)[child], Extent::Whole, &index)? {
                    index.decrease(size, budget)?;
                    child += 1;
                }
            } else if let Some(left) = passed(node.outer(), Extent::Left, &index)? {
                if node.kind == Kind::Power {
                    let right = passed(node.outer(), Extent::Right, &index)?;
                    (skipped, index) =
                        split_power(budget, &index, &store.exponent(rule), left, right)?;
                } else {
                    let below = index.minus(left, budget)?;
                    match passed(node.inner(), Extent::Whole, &below)? {
                        Some(size) => index.decrease(size, budget)?,
                        None => (index, child) = (below, 1),
                    }
                }
            }
            descent.turn(store, child, skipped)?;
        }
        Ok(descent)
    }

    /// The descent to `depth` on a context's hole path, or `None` for the hole itself.
    pub fn to_depth(store: &Store, context: NodeId, depth: &Number) -> Result<Option<Self>> {
        match extent_up_to(store, context, Extent::Depth, depth)? {
            Some(hole_depth) if hole_depth == *depth => Ok(None),
            Some(_) => Err(NO_SUCH_DEPTH),
            None => Self::down_hole_path(store, context, Extent::Depth, depth.clone()),
        }
    }

    /// The descent to the place on a context's hole path that has `size` of its symbols at or below
    /// it, if there is one. The size is not 0.
    pub fn to_size(store: &Store, context: NodeId, size: &Number) -> Result<Option<Self>> {
        let whole = facts::size(store, context)?;
        if *size > whole {
            return Ok(None);
        }
        let above = whole.minus(size, &store.budget)?;
        Self::down_hole_path(store, context, Extent::Whole, above)
    }

    /// The descent past layers whose extents add up to `due`, which is less than the context's.
    fn down_hole_path(
        store: &Store,
        context: NodeId,
        extent: Extent,
        mut due: Number,
    ) -> Result<Option<Self>> {
        let (budget, mut descent) = (&store.budget, Self::at(context));
        while !due.is_zero() {
            let node = &store[descent.end];
            if node.has_symbol() {
                return Ok(None);
            }
            let (mut child, mut skipped) = (0, Number::ZERO);
            match extent_up_to(store, node.outer(), extent, &due)? {
                None => {}
                Some(period) if node.kind == Kind::Power => {
                    (skipped, due) = due.divided(period, budget)?
                }
                Some(outer) => {
                    due.decrease(outer, budget)?;
                    child = 1;
                }
            }
            descent.turn(store, child, skipped)?;
        }
        Ok(Some(descent))
    }

    /// The descent in `term` to its first difference from `other`. They are plain, and so differ
    /// wherever their nodes do.
    pub fn to_plain_difference(store: &Store, term: NodeId, mut other: NodeId) -> Result<Self> {
        let mut descent = Self::at(term);
        while store[descent.end].symbol == store[other].symbol {
            let ours = store.children(descent.end);
            let mut pairs = ours.iter().zip(store.children(other));
            let Some(child) = pairs.position(|(ours, theirs)| ours != theirs) else {
                break;
            };
            store.budget.steps(child / 4)?;
            other = store.children(other)[child];
            descent.turn(store, child, Number::ZERO)?;
        }
        Ok(descent)
    }

    /// The symbol or variable at the position.
    pub fn head(&self, store: &Store) -> Result<SymbolId> {
        super::root_symbol(store, self.end)
    }

    /// The position as a preorder index.
    pub fn index(&self, store: &Store) -> Result<Number> {
        let mut tally = Tally::default();
        // Whether the position comes after the hole of the context that the turn enters.
        let mut is_after_hole = false;
        for turn in self.turns.iter().rev() {
            store.budget.step()?;
            let (node, children) = (&store[turn.rule], store.children(turn.rule));
            let mut add = |id, part, times: &Number| tally.add(store, id, part, times);
            match node.kind {
                Kind::Power if is_after_hole => {
                    let below = turn.copies_below(store)?;
                    add(node.outer(), Extent::Left, &turn.skipped)?;
                    add(node.outer(), Extent::Whole, &below)?;
                }
                Kind::Power => add(node.outer(), Extent::Left, &turn.skipped)?,
                Kind::Plug | Kind::Compose if turn.child == 1 => {
                    add(node.outer(), Extent::Left, &Number::ONE)?;
                }
                Kind::Plug | Kind::Compose if is_after_hole => {
                    add(node.inner(), Extent::Whole, &Number::ONE)?;
                }
                Kind::Plug | Kind::Compose => {}
                _ => {
                    let earlier = &children[..turn.child];
                    for &sibling in earlier {
                        add(sibling, Extent::Whole, &Number::ONE)?;
                    }
                    tally.add_one(store)?;
                    is_after_hole = earlier.contains(&NodeId::HOLE);
                }
            }
        }
        tally.finish(store)
    }

    /// The length of the position's path.
    pub fn depth(&self, store: &Store) -> Result<Number> {
        let mut tally = Tally::default();
        for turn in &self.turns {
            store.budget.step()?;
            match turn.passed_context(store) {
                Some((context, times)) => tally.add(store, context, Extent::Depth, &times)?,
                None => tally.add_one(store)?,
            }
        }
        tally.finish(store)
    }

    /// The position as a path of at most `limit` steps.
    pub fn path(&self, store: &Store, limit: usize) -> Result<Vec<usize>> {
        let (budget, depth) = (&store.budget, self.depth(store)?);
        let length = depth.to_usize().filter(|&steps| steps <= limit);
        let length = length.ok_or(Error::TooLarge {
            what: "the length of the path",
            limit: limit as u64,
        })?;
        let small = |count: Number| count.to_usize().expect("no count is more than the length");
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

/// The copy of a power's base that holds `index`, and the index in it. The power's symbols are
/// `left` per copy going down, then `right` per copy coming up; `None` is more than the index.
fn split_power(
    budget: &Budget,
    index: &Number,
    exponent: &Number,
    left: Number,
    right: Option<Number>,
) -> Result<(Number, Number)> {
    let (copy, inside) = index.divided(&left, budget)?;
    if copy < *exponent {
        return Ok((copy, inside));
    }
    let after_hole = index.minus(exponent.times(&left, budget)?, budget)?;
    let (closed, rest) = match right {
        Some(right) => after_hole.divided(right, budget)?,
        None => (Number::ZERO, after_hole),
    };
    let copy = exponent.minus(closed, budget)?.minus(1, budget)?;
    Ok((copy, left.plus(rest, budget)?))
}
