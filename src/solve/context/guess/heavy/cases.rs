//! Solving some [`Subgoals`] together.
//!
//! Where a symbol of a pattern has two open arguments, it is one of the target's letters, and that
//! gives values to all but the heavy one. After such a guess per variable at most, each pattern is
//! ground or a ground context around a variable. Those *cases* are disjoint, provided that the
//! argument left open does turn out to be the heavy one.

use super::instances::{Below, Instances, Reduced};
use super::subgoals::{Subgoal, Subgoals};
use crate::base::{Map, Number, Result, bytes_of};
use crate::facts;
use crate::solve::context::guess::branch::Branch;
use crate::solve::context::guess::branch::components::Component;
use crate::solve::subterms::{Demand, Fillers, HeavyPaths, Scope, least_heavy, occurrences};
use crate::store::{NodeId, Store, SymbolId};

pub(crate) struct Cases {
    pub goals: Vec<Subgoal>,
    /// Whether its solutions are those of its component.
    pub is_complete: bool,
    pub(super) scopes: Vec<Scope>,
    /// The branching to take next at each level of guesses; `None` after the last case.
    cursor: Option<Vec<usize>>,
}

/// A fork whose letter is being guessed.
struct Guess {
    goal: usize,
    symbol: SymbolId,
    arguments: Vec<NodeId>,
    mark: usize,
    /// The argument that the letter leaves open, and the size that makes it heavy.
    heavy: (NodeId, Number),
}

/// The solutions with one letter for each fork.
pub(super) struct Case {
    solutions: Number,
    /// For each goal: its ground instance, or its context and the number of its fillers.
    pub goals: Vec<(NodeId, Option<usize>)>,
    pub fillers: Vec<Fillers>,
}

enum Outcome {
    Refuted,
    Open(Guess),
    Solved(Case),
}

impl Cases {
    /// Confines each context variable to the contexts that are joint with all of its targets.
    pub fn new(
        store: &mut Store,
        branch: &mut Branch,
        component: &Component,
        subgoals: Subgoals,
    ) -> Result<Self> {
        let mut scopes = Vec::new();
        for own in &subgoals.list {
            let mut others = Vec::new();
            for goal in &component.goals {
                if Some(store[goal.pattern].outer()) == own.variable {
                    store.budget.push(&mut others, goal.target)?;
                }
            }
            store.budget.steps(component.goals.len() / 4)?;
            let scope = Scope {
                target: own.target,
                path: branch.targets.joint_path(store, own.target, others)?,
                copies: own.copies.clone(),
            };
            store.budget.push(&mut scopes, scope)?;
        }
        Ok(Self {
            goals: subgoals.list,
            is_complete: subgoals.is_complete,
            scopes,
            cursor: Some(Vec::new()),
        })
    }

    /// The number of solutions, and for each goal a bound on the distinct instances of its pattern.
    pub fn count(
        &mut self,
        store: &mut Store,
        branch: &mut Branch,
        paths: &mut HeavyPaths,
    ) -> Result<(Number, Vec<Number>)> {
        let (mut solutions, mut instances) = (
            Number::ZERO,
            store.budget.filled(self.goals.len(), Number::ZERO)?,
        );
        while let Some(case) = self.next_case(store, branch, paths)? {
            solutions.increase(&case.solutions, &store.budget)?;
            for (bound, (_, fillers)) in instances.iter_mut().zip(&case.goals) {
                let own = fillers.map_or(Number::ONE, |at| case.fillers[at].distinct.clone());
                bound.increase(own, &store.budget)?;
            }
        }
        self.cursor = Some(Vec::new());
        Ok((solutions, instances))
    }

    /// The next case that has a solution. The values of the branch are left as they were.
    pub(super) fn next_case(
        &mut self,
        store: &mut Store,
        branch: &mut Branch,
        paths: &mut HeavyPaths,
    ) -> Result<Option<Case>> {
        let Some(mut cursor) = self.cursor.take() else {
            return Ok(None);
        };
        let (mark, mut guesses) = (branch.assignment.mark(), Vec::new());
        let (scratch, held) = (store.budget.scratch_mark(), branch.bytes() + paths.bytes());
        // The guesses that led to the last case are made again first.
        let case = loop {
            match self.inspect(store, branch, paths, &guesses, cursor.len() > guesses.len())? {
                Outcome::Solved(case) => break Some(case),
                Outcome::Open(guess) => {
                    store.budget.push(&mut guesses, guess)?;
                    if cursor.len() < guesses.len() {
                        store.budget.push(&mut cursor, 0)?;
                    }
                }
                Outcome::Refuted => step_on(&mut cursor),
            }
            while let Some(level) = guesses.len().checked_sub(1)
                && !self.take_letter(
                    store,
                    branch,
                    paths,
                    &mut guesses[level],
                    &mut cursor[level],
                )?
            {
                guesses.pop();
                cursor.truncate(level);
                step_on(&mut cursor);
            }
            if guesses.is_empty() {
                break None;
            }
            // Of all that a case allocates, only what the caches gain stays.
            let gained = (branch.bytes() + paths.bytes()).saturating_sub(held);
            store
                .budget
                .release_scratch(scratch + gained + bytes_of(&guesses));
        };
        branch.assignment.undo(mark);
        step_on(&mut cursor);
        self.cursor = Some(cursor).filter(|cursor| !cursor.is_empty());
        Ok(case)
    }

    /// Matches the light arguments of the first letter that fits, from number `next` on.
    fn take_letter(
        &self,
        store: &mut Store,
        branch: &mut Branch,
        paths: &mut HeavyPaths,
        guess: &mut Guess,
        next: &mut usize,
    ) -> Result<bool> {
        loop {
            store.budget.step()?;
            branch.assignment.undo(guess.mark);
            let (_, tops) = paths.with_tops(store, &self.scopes)?;
            let Some(&(rule, heavy)) = tops.branchings[guess.goal].get(*next) else {
                return Ok(false);
            };
            let mut fits = store[rule].symbol == guess.symbol;
            for (place, &pattern) in guess.arguments.iter().enumerate() {
                fits = fits
                    && (place == heavy
                        || branch.require(store, pattern, store.children(rule)[place])?);
            }
            if fits && branch.propagate(store)? {
                guess.heavy = (guess.arguments[heavy], least_heavy(store, rule, heavy)?);
                return Ok(true);
            }
            branch.agenda.clear();
            *next += 1;
        }
    }

    /// What the guesses lead to. If they are only made again, they are known to lead to a fork.
    fn inspect(
        &self,
        store: &mut Store,
        branch: &mut Branch,
        paths: &mut HeavyPaths,
        guesses: &[Guess],
        is_known_fork: bool,
    ) -> Result<Outcome> {
        let (mut instances, mut patterns) = (Instances::default(), Vec::new());
        for goal in &self.goals {
            let reduced = instances.reduce(store, branch, goal.pattern)?;
            store.budget.push(&mut patterns, reduced)?;
        }
        // The size that each variable needs for the open arguments to be heavy.
        let mut least = Map::<NodeId, Number>::default();
        for (argument, heavy) in guesses.iter().map(|guess| &guess.heavy) {
            let Reduced { context, below } = instances.reduce(store, branch, *argument)?;
            let missing = heavy.minus(heavy.min(&facts::size(store, context)?), &store.budget)?;
            match below {
                Below::Ground(term) if facts::size(store, term)? < missing => {
                    return Ok(Outcome::Refuted);
                }
                Below::Variable(variable)
                    if least.get(&variable).is_none_or(|old| *old < missing) =>
                {
                    store.budget.insert(&mut least, variable, missing)?;
                }
                _ => {}
            }
        }
        let (words, tops) = paths.with_tops(store, &self.scopes)?;
        let mut case = Case {
            solutions: Number::ONE,
            goals: Vec::new(),
            fillers: Vec::new(),
        };
        let (mut variables, mut demands, mut fork) = (Map::default(), Vec::new(), None);
        for (scope, Reduced { context, below }) in patterns.into_iter().enumerate() {
            let (demand, budget) = (Demand { context, scope }, &store.budget);
            match below {
                Below::Ground(term) => {
                    budget.push(&mut case.goals, (term, None))?;
                    let count = occurrences(store, (words, tops), scope, term)?;
                    case.solutions = case.solutions.times(count, &store.budget)?;
                }
                Below::Variable(variable) => {
                    budget.reserve_entry(&mut variables)?;
                    let place = *variables.entry(variable).or_insert(demands.len());
                    if place == demands.len() {
                        budget.push(&mut demands, (variable, Vec::new()))?;
                    }
                    budget.push(&mut demands[place].1, demand)?;
                    budget.push(&mut case.goals, (context, Some(place)))?;
                }
                Below::Fork(symbol, arguments) => fork = fork.or(Some((demand, symbol, arguments))),
            }
        }
        if case.solutions.is_zero() {
            return Ok(Outcome::Refuted);
        }
        if let Some((demand, symbol, arguments)) = fork {
            // Guessing on is of no use unless the part above the fork occurs.
            let is_checked = is_known_fork || demand.context == NodeId::HOLE;
            if !is_checked
                && Fillers::new(store, (words, tops), &[demand], &Number::ZERO)?
                    .solutions
                    .is_zero()
            {
                return Ok(Outcome::Refuted);
            }
            let (goal, mark, heavy) = (demand.scope, branch.assignment.mark(), Default::default());
            return Ok(Outcome::Open(Guess {
                goal,
                symbol,
                arguments,
                mark,
                heavy,
            }));
        }
        for (variable, demands) in demands {
            let fillers = Fillers::new(
                store,
                (words, tops),
                &demands,
                least.get(&variable).unwrap_or(&Number::ZERO),
            )?;
            if fillers.solutions.is_zero() {
                return Ok(Outcome::Refuted);
            }
            case.solutions = case.solutions.times(&fillers.solutions, &store.budget)?;
            store.budget.push(&mut case.fillers, fillers)?;
        }
        Ok(Outcome::Solved(case))
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.goals) + bytes_of(&self.scopes) + self.cursor.as_ref().map_or(0, bytes_of)
    }
}

fn step_on(cursor: &mut [usize]) {
    if let Some(last) = cursor.last_mut() {
        *last += 1;
    }
}
