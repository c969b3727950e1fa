//! Deciding what to guess about a component: whatever promises the fewest branches.

use super::choice::{Branches, Choice, Stretches};
use super::separator::separator;
use crate::base::{Map, Number, Result, Set};
use crate::position::cut_by_size;
use crate::solve::context::guess::branch::components::Component;
use crate::solve::context::guess::engine::Engine;
use crate::solve::context::guess::filter::matrix::saturated;
use crate::solve::context::guess::filter::shape::Shape;
use crate::solve::context::guess::filter::sizes::Sizes;
use crate::solve::context::guess::targets::joint::JointWalk;
use crate::solve::context::query::Equation;
use crate::store::{Kind, NodeId, Store};
use crate::{compare, facts};

/// Of the goals of a component, this many compete for the guess.
const CONTENDERS: usize = 8;

/// A guess, and a bound on its branches.
pub(super) struct Bid {
    pub branches: u64,
    pub choice: Choice,
}

impl Bid {
    pub fn new(branches: u64, choice: Choice) -> Self {
        Self { branches, choice }
    }

    pub fn lower(&mut self, branches: u64, choice: Choice) {
        if branches < self.branches {
            *self = Self { branches, choice };
        }
    }
}

/// The places of the goals that compete for the guess. Among many, those that mention a value are
/// the likeliest to have few branches.
fn contenders(store: &Store, component: &Component) -> Result<Vec<usize>> {
    let mut places = Vec::new();
    for place in component
        .narrowed
        .iter()
        .copied()
        .chain(0..component.goals.len())
    {
        if places.len() == CONTENDERS {
            break;
        } else if !places.contains(&place) {
            store.budget.push(&mut places, place)?;
        }
    }
    places.sort_unstable();
    Ok(places)
}

impl Choice {
    pub fn about(store: &Store, goal: Equation, branches: Branches) -> Self {
        Self {
            variable: store[goal.pattern].outer(),
            target: goal.target,
            branches,
            ..Self::default()
        }
    }
}

impl Engine {
    /// The shape of a component that an automaton should solve on its own. Below a guess, an index is
    /// cheaper than a pass over a dag for each value.
    pub fn exact_shape(
        &mut self,
        store: &mut Store,
        component: &Component,
        is_top: bool,
    ) -> Result<Option<Shape>> {
        let (goals, goal) = (&component.goals[..], component.goals[0]);
        if goals.len() == 1 {
            let shape = Shape::new(store, &mut self.branch, goal.pattern)?;
            let is_indexed = !is_top && store[goal.target].is_plain() && !shape.anchors.is_empty();
            if !shape.is_restricted {
                return Ok((shape.is_exact && !is_indexed).then_some(shape));
            }
        }
        let root = |goal: &Equation| (store[goal.pattern].outer(), goal.target);
        match component.narrowed.is_empty() && goals.iter().all(|other| root(other) == root(&goal))
        {
            true => Shape::exact(store, &self.branch, goals),
            false => Ok(None),
        }
    }

    pub fn plan(&mut self, store: &mut Store, component: &Component) -> Result<Choice> {
        let goals = &component.goals[..];
        let Some(sizes) = Sizes::new(store, &mut self.branch, goals)? else {
            return Ok(Choice::default());
        };
        let others = self.other_targets(store, goals)?;
        let other =
            |store: &Store, goal: &Equation| others.get(&store[goal.pattern].outer()).copied();
        for goal in goals {
            if let Some(size) = sizes.forced(&store.budget, store[goal.pattern].outer())? {
                let branches = self.by_size(store, *goal, other(store, goal), size)?;
                return Ok(Choice::about(store, *goal, branches));
            }
        }
        for goal in goals.iter().filter(|goal| store[goal.target].is_plain()) {
            if let Some(other) = other(store, goal).and_then(|pair| pair.besides(goal.target)) {
                let branches = Branches::Joint(JointWalk::new(goal.target, other), other, None);
                return Ok(Choice::about(store, *goal, branches));
            }
        }
        let places = contenders(store, component)?;
        let contenders = store
            .budget
            .collect(places.iter().map(|&place| goals[place]))?;
        let mut shapes = Vec::new();
        for &goal in &contenders {
            let shape = Shape::new(store, &mut self.branch, goal.pattern)?;
            store.budget.push(&mut shapes, shape)?;
        }
        let bid = |engine: &mut Self, store: &mut Store, place: usize, shape: &Shape| {
            let goal = goals[place];
            let (count, branches) = if store[goal.target].is_plain() {
                let subterms = engine.subterms_of_dag(store, goal.target, shape)?;
                (subterms.len() as u64, Branches::Subterms(subterms))
            } else {
                let other = other(store, &goal).and_then(|pair| pair.besides(goal.target));
                engine.stretches(store, goal, other, sizes.least[place].clone())?
            };
            Result::<_>::Ok(Bid::new(count, Choice::about(store, goal, branches)))
        };
        let is_indexed = |store: &Store, at: usize| {
            store[contenders[at].target].is_plain() && !shapes[at].anchors.is_empty()
        };
        let has_index = (0..shapes.len()).any(|at| is_indexed(store, at));
        let mut best: Option<Bid> = None;
        for (at, shape) in shapes.iter().enumerate() {
            if !has_index || is_indexed(store, at) {
                let own = bid(self, store, places[at], shape)?;
                best = best
                    .filter(|best| best.branches <= own.branches)
                    .or(Some(own));
            }
        }
        let mut best = best.expect("a component has a goal");
        // Each half is searched once for each pair of values at its ends.
        if best.branches > 0
            && goals.len() >= self.branch.tuning.many_goals
            && let Some(place) = separator(store, component)?
            && let shape = Shape::new(store, &mut self.branch, goals[place].pattern)?
            && let middle = bid(self, store, place, &shape)?
            && middle.branches.saturating_pow(2) <= goals.len() as u64
        {
            return Ok(middle.choice);
        }
        let has_no_false_branch = goals.len() == 1 && shapes[0].is_exact;
        if best.branches <= self.branch.tuning.few_subterms
            || has_no_false_branch
            || self.only_demanding_goal(store, component)?.is_some()
        {
            return Ok(best.choice);
        }
        let is_cut_off = shapes.iter().any(|shape| shape.is_cut_off);
        self.bid_by_heavy_paths(store, component, is_cut_off, &mut best)?;
        if best.branches > self.branch.tuning.few_subterms
            && !matches!(best.choice.branches, Branches::Subterms(_))
        {
            if let Some((variable, values)) =
                self.values_beside_paths(store, &contenders, &shapes)?
            {
                let count = values.len() as u64;
                let branches = Branches::Values(values);
                best.lower(
                    count,
                    Choice {
                        variable,
                        branches,
                        ..Choice::default()
                    },
                );
            }
            if best.branches > self.branch.tuning.many_cases {
                self.bid_by_any_cases(store, component, &mut best)?;
            }
        }
        Ok(best.choice)
    }

    /// The context variables that are at the root of goals with different targets.
    fn other_targets(
        &mut self,
        store: &mut Store,
        goals: &[Equation],
    ) -> Result<Map<NodeId, Different>> {
        let (mut first, mut pairs) = (Map::default(), Map::default());
        for goal in goals.iter().filter(|_| goals.len() > 1) {
            store.budget.step()?;
            let variable = store[goal.pattern].outer();
            store.budget.reserve_entry(&mut first)?;
            let target = *first.entry(variable).or_insert(goal.target);
            if !pairs.contains_key(&variable) && !compare::equal(store, target, goal.target)? {
                (store.budget).insert(&mut pairs, variable, Different(target, goal.target))?;
            }
        }
        Ok(pairs)
    }

    /// The branches for a context variable of a known size: at most one per term rule.
    fn by_size(
        &mut self,
        store: &mut Store,
        Equation { pattern, target }: Equation,
        pair: Option<Different>,
        context_size: Number,
    ) -> Result<Branches> {
        let whole = facts::size(store, target)?;
        if context_size >= whole {
            return Ok(Branches::default());
        }
        let (size, mut subterms) = (whole.minus(context_size, &store.budget)?, Vec::new());
        let other = pair.and_then(|pair| pair.besides(target));
        if store[target].is_plain() {
            if let Some(other) = other {
                return Ok(Branches::Joint(
                    JointWalk::new(target, other),
                    other,
                    Some(size),
                ));
            }
            let shape = Shape::new(store, &mut self.branch, pattern)?;
            let index = self.indexes.get(store, target)?;
            if !shape.anchors.is_empty() {
                return index.above_anchor(store, &shape).map(Branches::Subterms);
            }
            for &term in &index.nodes {
                store.budget.step()?;
                if facts::size(store, term)? == size {
                    store.budget.push(&mut subterms, term)?;
                }
            }
            return Ok(Branches::Subterms(subterms));
        }
        let mut seen = Set::default();
        for path in self.paths(store, target, other)? {
            if let Some((_, term)) = cut_by_size(store, path, &size)? {
                self.add_distinct(store, term, (&mut subterms, &mut seen))?;
            }
        }
        Ok(Branches::Subterms(subterms))
    }

    pub fn add_distinct(
        &mut self,
        store: &mut Store,
        term: NodeId,
        (terms, classes): (&mut Vec<NodeId>, &mut Set<NodeId>),
    ) -> Result<()> {
        let class = self.branch.targets.classes.representative(store, term)?;
        if store.budget.add(classes, class)? {
            store.budget.push(terms, term)?;
        }
        Ok(())
    }

    /// Stretches, the outermost last, that hold every subterm of a compressed target; or all that
    /// can lie below a joint context with `other`.
    fn paths(
        &mut self,
        store: &mut Store,
        target: NodeId,
        other: Option<NodeId>,
    ) -> Result<Vec<(NodeId, NodeId)>> {
        if let Some(other) = other {
            let (context, term) = self
                .branch
                .targets
                .cut_at_difference(store, target, other)?;
            return store
                .budget
                .collect([(NodeId::HOLE, term), (context, term)]);
        }
        let mut paths = Vec::new();
        for id in store.descendants(target, |_| true)? {
            match store[id] {
                node if node.kind == Kind::Plug => {
                    store
                        .budget
                        .push(&mut paths, (node.outer(), node.inner()))?;
                }
                node if node.is_term() => store.budget.push(&mut paths, (NodeId::HOLE, id))?,
                _ => {}
            }
        }
        Ok(paths)
    }

    fn subterms_of_dag(
        &mut self,
        store: &mut Store,
        target: NodeId,
        shape: &Shape,
    ) -> Result<Vec<NodeId>> {
        let index = self.indexes.get(store, target)?;
        if !shape.anchors.is_empty() {
            return index.above_anchor(store, shape);
        }
        let (automaton, mut subterms) = (self.automata.saturating(store, shape)?, Vec::new());
        for &term in &index.nodes {
            if !automaton.root_matches(store, term)?.is_zero() {
                store.budget.push(&mut subterms, term)?;
            }
        }
        Ok(subterms)
    }

    /// The branches for a compressed target, after a bound on their number.
    fn stretches(
        &mut self,
        store: &mut Store,
        goal: Equation,
        other: Option<NodeId>,
        least: Number,
    ) -> Result<(u64, Branches)> {
        let shape = Shape::new(store, &mut self.branch, goal.pattern)?;
        let due = self.paths(store, goal.target, other)?;
        let (automaton, mut count) = (self.automata.saturating(store, &shape)?, 0u64);
        for &(context, filler) in &due {
            let term = store.plug(context, filler)?;
            // The subterms of one stretch differ in size.
            let sizes = facts::size(store, term)?.plus(1, &store.budget)?;
            if sizes > least {
                let matches = automaton.own_matches(store, term)?;
                count = count
                    .saturating_add(saturated(&matches.min(sizes.minus(&least, &store.budget)?)));
            }
        }
        let stretches = Stretches {
            shape,
            due,
            least,
            other,
            seen: Set::default(),
        };
        Ok((count, Branches::Stretches(stretches)))
    }
}

/// Two different targets of one context variable.
#[derive(Clone, Copy)]
struct Different(NodeId, NodeId);

impl Different {
    fn besides(self, target: NodeId) -> Option<NodeId> {
        (target == self.0)
            .then_some(self.1)
            .or((target == self.1).then_some(self.0))
    }
}
