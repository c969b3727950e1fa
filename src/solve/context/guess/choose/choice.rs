//! The branches of one guess, made one at a time. They are disjoint, and miss no solution.
//!
//! Their order depends on the branch above alone, never on a cache or a node's index. So the
//! numbers of the branches taken are enough to find it again.

use crate::base::{Number, Result, Set, bytes_of};
use crate::facts;
use crate::position::halves;
use crate::solve::context::guess::branch::assignment::Value;
use crate::solve::context::guess::branch::components::Component;
use crate::solve::context::guess::engine::Engine;
use crate::solve::context::guess::filter::select::Selector;
use crate::solve::context::guess::filter::shape::Shape;
use crate::solve::context::guess::heavy::Matches;
use crate::solve::context::guess::targets::joint::JointWalk;
use crate::store::{Kind, NodeId, Store};

#[derive(Default)]
pub(crate) struct Choice {
    /// What is guessed: a variable, or a first-order part of a pattern.
    pub variable: NodeId,
    /// The `B` of the goal `F(A) = B`.
    pub target: NodeId,
    pub branches: Branches,
    /// The number of the current branch, and of the next. Numbers may be left out.
    pub current: u64,
    pub cursor: u64,
    /// A restricted variable is never in a set. It takes each member that it allows, and those are
    /// the branches that count.
    pub members: Option<Members>,
    pub allowed: u64,
}

/// The contexts around one subterm that a restriction allows, and the number of the next.
pub(crate) struct Members(Shape, Selector, u64);

#[allow(clippy::large_enum_variant, reason = "making a box could abort")]
pub(crate) enum Branches {
    /// The variable is one of these distinct terms or contexts.
    Values(Vec<NodeId>),
    /// `A` is one of these distinct subterms.
    Subterms(Vec<NodeId>),
    /// `A` is a subterm of a compressed target.
    Stretches(Stretches),
    /// `F` is a joint context of a plain target and this other one, maybe of a known size.
    Joint(JointWalk, NodeId, Option<Number>),
    /// `F` is the context above a match of this exact shape.
    Occurrences(Shape, Selector),
    /// A pattern is one of its instances in the solutions of a query.
    Matches(Matches),
}

impl Default for Branches {
    fn default() -> Self {
        Self::Subterms(Vec::new())
    }
}

/// The distinct subterms of a compressed term that match a shape, found by halving its contexts.
pub(crate) struct Stretches {
    pub shape: Shape,
    /// The subterms that lie on the hole's path of `C[T]` and above the hole, for each `(C, T)`;
    /// `(hole, T)` is `T` alone. The last comes first.
    pub due: Vec<(NodeId, NodeId)>,
    /// The size that `A` has at least.
    pub least: Number,
    /// If `F` has another target, the stretches are the way down to their first difference.
    pub other: Option<NodeId>,
    pub seen: Set<NodeId>,
}

impl Stretches {
    fn next(&mut self, store: &mut Store, engine: &mut Engine) -> Result<Option<NodeId>> {
        let automaton = engine.automata.saturating(store, &self.shape)?;

        while let Some((context, filler)) = self.due.pop() {
            let term = store.plug(context, filler)?;
            let matches = match context {
                NodeId::HOLE => automaton.root_matches(store, term)?,
                _ => automaton.own_matches(store, term)?,
            };
            if matches.is_zero() || facts::size(store, term)? < self.least {
                continue;
            }
            if matches!(store[context].kind, Kind::Compose | Kind::Power) {
                let (outer, inner) = halves(store, context)?;
                let below = store.plug(inner, filler)?;
                (store.budget).extend(&mut self.due, [(inner, filler), (outer, below)])?;
                continue;
            }
            let class = engine.branch.targets.classes.representative(store, term)?;
            if store.budget.add(&mut self.seen, class)? {
                return Ok(Some(term));
            }
        }
        Ok(None)
    }
}

impl Choice {
    /// Takes the next branch that survives simplification, from the state where `mark` was made,
    /// and returns the components that it leaves of `component`.
    pub fn advance(
        &mut self,
        store: &mut Store,
        engine: &mut Engine,
        (component, mark): (&Component, usize),
    ) -> Result<Option<Vec<Component>>> {
        let others = engine.outside.saturating_sub(self.bytes());
        loop {
            engine.branch.assignment.undo(mark);
            let Some(value) = self.next_allowed(store, engine)? else {
                return Ok(None);
            };
            match value {
                Value::Known(term) if store[term].is_term() => {
                    if !engine.branch.require(store, self.variable, term)? {
                        continue;
                    }
                }
                _ => engine.branch.assignment.set(store, self.variable, value)?,
            }
            (store.budget).extend(
                &mut engine.branch.agenda,
                component.goals.iter().rev().copied(),
            )?;
            let survives = engine.branch.propagate(store)?;
            engine.branch.targets.stripped = Default::default();
            if survives {
                return engine.branch.split(store).map(Some);
            }
            engine.audit(&store.budget, || others + self.bytes());
        }
    }

    /// Skips the branches before number `cursor`.
    pub fn seek(&mut self, store: &mut Store, engine: &mut Engine, cursor: u64) -> Result<()> {
        if self.restriction(engine).is_some() {
            while self.allowed < cursor && self.next_allowed(store, engine)?.is_some() {}
            return Ok(());
        }
        if let Branches::Values(_) | Branches::Subterms(_) | Branches::Occurrences(..) =
            self.branches
        {
            self.cursor = cursor;
        }
        while self.cursor < cursor && self.next(store, engine)?.is_some() {}
        Ok(())
    }

    /// The solutions of the whole component, if they can be counted without taking the branches.
    pub fn count(&mut self, store: &mut Store, engine: &mut Engine) -> Result<Option<Number>> {
        Ok(match &mut self.branches {
            Branches::Matches(Matches { cases, .. }) if cases.is_complete => {
                Some(cases.count(store, &mut engine.branch, &mut engine.heavy)?.0)
            }
            _ => None,
        })
    }

    /// The restriction that the branches have yet to be tested for.
    fn restriction(&self, engine: &Engine) -> Option<usize> {
        let restriction = engine.branch.constraints.restriction_of(self.variable);
        restriction.filter(|_| !matches!(self.branches, Branches::Occurrences(..)))
    }

    fn next_allowed(&mut self, store: &mut Store, engine: &mut Engine) -> Result<Option<Value>> {
        let Some(restriction) = self.restriction(engine) else {
            return self.next(store, engine);
        };
        let context = loop {
            if let Some(Members(shape, selector, rank)) = &mut self.members {
                let automaton = engine.automata.saturating(store, shape)?;
                if let Some(found) =
                    selector.select(store, (automaton, shape), self.target, *rank)?
                {
                    *rank += 1;
                    break found.context;
                }
                self.members = None;
            }
            match self.next(store, engine)? {
                Some(Value::Contexts(_, subterm)) => {
                    let shape = Shape::around(store, &engine.branch, self.variable, subterm)?;
                    self.members = Some(Members(shape, Selector::default(), 0));
                }
                Some(Value::Known(context)) => {
                    if engine.branch.constraints.restrictions[restriction].admits(store, context)? {
                        break context;
                    }
                }
                _ => return Ok(None),
            }
        };
        (self.current, self.allowed) = (self.allowed, self.allowed + 1);
        Ok(Some(Value::Known(context)))
    }

    fn next(&mut self, store: &mut Store, engine: &mut Engine) -> Result<Option<Value>> {
        store.budget.step()?;
        let (target, rank) = (self.target, self.cursor);
        (self.current, self.cursor) = (rank, rank.saturating_add(1));
        let nth = |terms: &[NodeId]| terms.get(usize::try_from(rank).ok()?).copied();
        let subterm = match &mut self.branches {
            Branches::Values(terms) => return Ok(nth(terms).map(Value::Known)),
            Branches::Subterms(terms) => nth(terms),
            Branches::Stretches(stretches) => {
                match (stretches.next(store, engine)?, stretches.other) {
                    (Some(subterm), Some(other)) => {
                        // Below the first subterm that is off the joint path, all are.
                        let fixed =
                            engine
                                .branch
                                .targets
                                .fix_context(store, (target, subterm), other)?;
                        return Ok(fixed.map(|(context, _)| Value::Known(context)));
                    }
                    (subterm, _) => subterm,
                }
            }
            Branches::Joint(walk, other, size) => {
                let is_above = |store: &Store, term| match &*size {
                    Some(size) => facts::size(store, term).map(|here| *size < here),
                    None => Ok(false),
                };
                let mut must_step = rank > 0;
                if must_step && size.is_some() {
                    return Ok(None);
                }
                while std::mem::take(&mut must_step) || is_above(store, walk.at.0)? {
                    if !walk.step(store)? {
                        return Ok(None);
                    }
                }
                let context = walk.context(store)?;
                engine.branch.targets.stripped[0] = [context, target, walk.at.0];
                if store[*other].is_plain() {
                    engine.branch.targets.stripped[1] = [context, *other, walk.at.1];
                }
                return Ok(Some(Value::Known(context)));
            }
            Branches::Occurrences(shape, selector) => {
                let automaton = engine.automata.saturating(store, shape)?;
                return Ok(selector
                    .select(store, (automaton, shape), target, rank)?
                    .map(|found| {
                        self.cursor = rank.saturating_add(found.matches);
                        engine.branch.targets.stripped[0] = [found.context, target, found.subterm];
                        Value::Known(found.context)
                    }));
            }
            Branches::Matches(matches) => {
                return matches.next(store, &mut engine.branch, &mut engine.heavy);
            }
        };
        (subterm.map(|subterm| Value::above(store, target, subterm))).transpose()
    }

    pub fn bytes(&self) -> usize {
        let members = self
            .members
            .as_ref()
            .map_or(0, |own| own.0.bytes() + own.1.bytes());
        members
            + match &self.branches {
                Branches::Values(terms) | Branches::Subterms(terms) => bytes_of(terms),
                Branches::Stretches(Stretches {
                    shape, due, seen, ..
                }) => shape.bytes() + bytes_of(due) + seen.allocation_size(),
                Branches::Joint(walk, ..) => walk.bytes(),
                Branches::Occurrences(shape, selector) => shape.bytes() + selector.bytes(),
                Branches::Matches(matches) => matches.bytes(),
            }
    }
}
