//! What heavy paths can solve of a component: goals `F(F(..(A))) = t` with a first-order `A`.
//!
//! A goal with a nested search implies some of those. Its top must match with a variable in place
//! of each nested search, and each first-order part must occur somewhere in the target.

use crate::base::{Map, Number, Result, Set, hash_of};
use crate::position::outermost_apart;
use crate::solve::context::guess::branch::Branch;
use crate::solve::context::guess::branch::components::Component;
use crate::solve::context::query::Equation;
use crate::store::{Kind, NodeId, Store};

/// No more first-order parts are taken of one goal, since each costs a pass over its target.
const PARTS: usize = 4;

/// `pattern` below some copies of a context variable gives `target`.
pub(crate) struct Subgoal {
    /// `None` for a part of a goal, which may lie anywhere.
    pub variable: Option<NodeId>,
    pub copies: Number,
    pub pattern: NodeId,
    pub target: NodeId,
    /// Whether the pattern holds a context variable without a value.
    pub is_nested: bool,
}

pub(crate) struct Subgoals {
    pub list: Vec<Subgoal>,
    /// Whether the component asks no more, except that contexts are joint.
    pub is_complete: bool,
    /// Whether a goal of the component has a nested search.
    pub has_nested: bool,
    /// How many letters have to be guessed at most.
    pub guesses: usize,
}

impl Subgoals {
    /// Goals with nested searches are left out unless `takes_nested`.
    pub fn new(
        store: &mut Store,
        branch: &mut Branch,
        component: &Component,
        takes_nested: bool,
    ) -> Result<Self> {
        // The number of goals that each variable occurs in.
        let (mut users, mut goals, mut parts) = (Map::default(), Vec::new(), Vec::new());
        let (mut unknowns, mut forks, mut has_nested) = (Set::default(), 0usize, false);
        for &Equation { pattern, target } in &component.goals {
            let (copies, below) = leading_copies(store, branch, pattern)?;
            let open = OpenRules::of(store, branch, below)?;
            let (budget, is_nested) = (&store.budget, !open.nested.is_empty());
            has_nested |= is_nested;
            for &variable in &open.variables {
                budget.reserve_entry(&mut users)?;
                *users.entry(variable).or_insert(0) += 1;
            }
            if is_nested && !takes_nested {
                continue;
            }
            forks = forks.saturating_add(open.forks_in(below));
            for &variable in &open.variables {
                budget.add(&mut unknowns, variable)?;
            }
            let subgoal = |variable, copies, pattern| Subgoal {
                variable,
                copies,
                pattern,
                target,
                is_nested: is_nested && variable.is_some(),
            };
            budget.push(
                &mut goals,
                subgoal(Some(store[pattern].outer()), copies, below),
            )?;
            for &part in open.parts.iter().take(PARTS) {
                // What is lone must not have a value before the goal's context variable has.
                if branch.lone.get(store, part)?.is_none() {
                    budget.push(&mut parts, subgoal(None, Number::ONE, part))?;
                    forks = forks.saturating_add(open.forks_in(part));
                }
            }
        }
        let is_idle = |goal: &Subgoal| goal.copies.is_one() && users.get(&goal.pattern) == Some(&1);
        // A context variable needs a goal that asks nothing only if it has no other.
        let mut idle = Vec::new();
        for goal in goals.extract_if(.., |goal| is_idle(goal)) {
            store.budget.push(&mut idle, goal)?;
        }
        let (mut list, mut taken, mut is_complete) = (Vec::new(), Set::default(), !has_nested);
        for goal in goals.into_iter().chain(idle) {
            let is_first = store.budget.add(&mut taken, goal.variable)?;
            if is_first || !is_idle(&goal) {
                let is_free = |own| branch.constraints.restriction_of(own).is_none();
                is_complete &= is_first && goal.variable.is_none_or(is_free);
                store.budget.push(&mut list, goal)?;
            }
        }
        parts.retain(|part| !is_idle(part));
        store.budget.extend(&mut list, parts)?;
        Ok(Self {
            list,
            is_complete,
            has_nested,
            guesses: forks.min(unknowns.len()),
        })
    }

    /// About the most cases that their query can have.
    pub fn cases(&self, store: &Store) -> Result<u64> {
        if self.guesses == 0 {
            return Ok(1);
        }
        let targets = (store.budget).collect(self.list.iter().map(|goal| goal.target))?;
        let mut letters = Set::default();
        for id in store.postorder(&targets, |_| true)?.nodes {
            let (node, arguments) = (&store[id], store.children(id));
            if node.has_symbol() && arguments.len() > 1 {
                // Capped sizes and hashes will do for an estimate.
                let weight = |&at: &usize| {
                    (
                        arguments[at] == NodeId::HOLE,
                        store[arguments[at]].capped_size,
                    )
                };
                let heavy = (0..arguments.len())
                    .max_by_key(weight)
                    .expect("it has arguments");
                let letter = (node.symbol, &arguments[..heavy], &arguments[heavy + 1..]);
                store.budget.add(&mut letters, hash_of(letter))?;
            }
        }
        let letters = letters.len() as u64;
        Ok(letters.saturating_pow(self.guesses.min(64) as u32).max(1))
    }
}

/// What the rules of a pattern that have no value are like.
#[derive(Default)]
struct OpenRules {
    /// Of both kinds.
    variables: Vec<NodeId>,
    /// Those that hold a context variable, and the largest terms in them that do not.
    nested: Set<NodeId>,
    parts: Vec<NodeId>,
    /// For each, the most symbols with two open arguments that a path through it has.
    forks: Map<NodeId, usize>,
}

impl OpenRules {
    fn forks_in(&self, id: NodeId) -> usize {
        self.forks.get(&id).copied().unwrap_or(0)
    }

    fn of(store: &Store, branch: &Branch, pattern: NodeId) -> Result<Self> {
        let (budget, mut open) = (&store.budget, Self::default());
        let is_open = |id: NodeId| branch.assignment.known(store, id).is_none();
        for id in store.descendants(pattern, is_open)? {
            let (kind, children) = (store[id].kind, store.children(id));
            let children = || children.iter().copied().filter(|&id| is_open(id));
            if let Kind::Variable | Kind::ContextVariable = kind {
                budget.push(&mut open.variables, id)?;
            }
            // The first copy of a power's base gives values to all variables of the others.
            let below = children().map(|child| open.forks_in(child));
            let forks = if store[id].has_symbol() {
                let is_fork = children().count() + usize::from(kind == Kind::Layer) > 1;
                below.fold(0, usize::max).saturating_add(is_fork.into())
            } else {
                below.fold(0, usize::saturating_add)
            };
            budget.insert(&mut open.forks, id, forks)?;
            if kind == Kind::ContextVariable || children().any(|id| open.nested.contains_key(&id)) {
                budget.add(&mut open.nested, id)?;
                for child in children().filter(|&child| store[child].is_term()) {
                    if !open.nested.contains_key(&child) {
                        budget.push(&mut open.parts, child)?;
                    }
                }
            }
        }
        Ok(open)
    }
}

/// How many copies of the context variable at its root a goal starts with, and what is below them.
fn leading_copies(store: &mut Store, branch: &Branch, goal: NodeId) -> Result<(Number, NodeId)> {
    let (mut copies, mut below) = (Number::ONE, store[goal].inner());
    // For each context that was looked at, its copies if it is nothing else.
    let mut powers = Map::<NodeId, Option<Number>>::default();
    (store.budget).insert(&mut powers, store[goal].outer(), Some(Number::ONE))?;
    while store[below].kind == Kind::Plug
        && store[below].has_context_variable()
        && branch.assignment.known(store, below).is_none()
    {
        let (context, budget) = (store[below].outer(), &store.budget);
        let is_due = |id: NodeId| !store[id].is_term() && !powers.contains_key(&id);
        for id in store.descendants(context, is_due)? {
            let of = |child| powers[&child].as_ref();
            let node = &store[id];
            let own = match node.kind {
                Kind::Compose => (of(node.outer()).zip(of(node.inner())))
                    .map(|(outer, inner)| outer.plus(inner, budget)),
                Kind::Power => of(node.outer()).map(|base| base.times(store.exponent(id), budget)),
                _ => (branch.assignment.known(store, id) == Some(NodeId::HOLE))
                    .then_some(Ok(Number::ZERO)),
            };
            budget.insert(&mut powers, id, own.transpose()?)?;
        }
        match &powers[&context] {
            Some(more) => {
                copies.increase(more, budget)?;
                below = store[below].inner();
            }
            None if store[context].has_symbol() || !store[context].has_context_variable() => break,
            None => below = outermost_apart(store, below)?,
        }
    }
    Ok((copies, below))
}
