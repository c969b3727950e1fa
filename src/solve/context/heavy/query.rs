//! Goals `F1(A1) = t1, F2(A2) = t2, ..` in which each `A` is a first-order pattern.
//!
//! Where a symbol of a pattern has two open arguments, it is one of the target's letters, and that
//! gives values to all but the heavy one. After such a guess per variable at most, each pattern is
//! ground or a ground context around a variable. Those *cases* are disjoint, provided that the
//! argument left open does turn out to be the heavy one.

use super::fillers::{Demand, Fillers, as_in_target, occurrences};
use super::tops::Scope;
use super::words::least_heavy;
use crate::bank::{Kind, NodeId, Store, SymbolId};
use crate::base::{Map, Number, Result, Set, bytes_of};
use crate::facts;
use crate::solve::context::branch::components::Component;
use crate::solve::context::descendants;
use crate::solve::context::engine::Engine;
use crate::solve::context::problem::Equation;
use crate::solve::context::targets::outermost_apart;

/// Those goals of a component that are first-order below their context variables, one for each.
pub(crate) struct Query {
    pub goals: Vec<Equation>,
    /// Whether the other goals only ask that a context is joint.
    pub is_complete: bool,
    /// How many letters have to be guessed at most.
    pub guesses: usize,
    scopes: Vec<Scope>,
    /// The branching to take next at each level of guesses; `None` after the last case.
    cursor: Option<Vec<usize>>,
}

/// A pattern under the current values, as a ground context and what stands in its hole.
struct Reduced {
    context: NodeId,
    below: Below,
}

enum Below {
    Ground(NodeId),
    Variable(NodeId),
    /// A symbol with two or more open arguments.
    Fork(SymbolId, Vec<NodeId>),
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
struct Case {
    solutions: Number,
    /// For each goal: its ground instance, or its context and the number of its fillers.
    goals: Vec<(NodeId, Option<usize>)>,
    fillers: Vec<Fillers>,
}

enum Outcome {
    Refuted,
    Open(Guess),
    Solved(Case),
}

impl Query {
    pub fn new(store: &Store, engine: &Engine, component: &Component) -> Result<Self> {
        let budget = &store.budget;
        let (mut users, mut usable) = (Map::<NodeId, usize>::default(), Vec::new());
        let mut query = Self {
            goals: Vec::new(),
            is_complete: true,
            guesses: 0,
            scopes: Vec::new(),
            cursor: Some(Vec::new()),
        };
        let mut has_fork = false;
        for &goal in &component.goals {
            let is_open = |id: NodeId| engine.assignment.known(store, id).is_none();
            let open = descendants(store, store[goal.pattern].inner(), is_open)?;
            for &variable in open.iter().filter(|&&id| store[id].kind == Kind::Variable) {
                budget.reserve_entry(&mut users)?;
                *users.entry(variable).or_default() += 1;
            }
            if open
                .iter()
                .any(|&id| store[id].kind == Kind::ContextVariable)
            {
                query.is_complete = false;
                continue;
            }
            let open_children = |id| store.children(id).iter().filter(|&&id| is_open(id)).count();
            let has_hole = |id: NodeId| matches!(store[id].kind, Kind::Layer | Kind::Power);
            has_fork |= open
                .iter()
                .any(|&id| open_children(id) + usize::from(has_hole(id)) > 1);
            budget.push(&mut usable, goal)?;
        }
        query.guesses = if has_fork { users.len() } else { 0 };
        // The goal of each context variable: one that asks for something, if there is one.
        let is_idle = |goal: &Equation| users.get(&store[goal.pattern].inner()) == Some(&1);
        let mut chosen = Set::default();
        for wants_idle in [false, true] {
            for goal in usable.iter().filter(|goal| is_idle(goal) == wants_idle) {
                match budget.add(&mut chosen, store[goal.pattern].outer())? {
                    true => budget.push(&mut query.goals, *goal)?,
                    false => query.is_complete &= wants_idle,
                }
            }
        }
        Ok(query)
    }

    /// Confines each context variable to the contexts that are joint with all of its targets.
    pub fn confine(
        &mut self,
        store: &mut Store,
        engine: &mut Engine,
        component: &Component,
    ) -> Result<()> {
        for &Equation { pattern, target } in &self.goals {
            let (variable, mut others) = (store[pattern].outer(), Vec::new());
            for goal in component
                .goals
                .iter()
                .filter(|goal| store[goal.pattern].outer() == variable)
            {
                store.budget.push(&mut others, goal.target)?;
            }
            store.budget.steps(component.goals.len() / 4)?;
            let path = engine.targets.joint_path(store, target, others)?;
            store
                .budget
                .push(&mut self.scopes, Scope { target, path })?;
        }
        Ok(())
    }

    /// The number of solutions, and for each goal a bound on the distinct instances of its `A`.
    pub fn count(
        &mut self,
        store: &mut Store,
        engine: &mut Engine,
    ) -> Result<(Number, Vec<Number>)> {
        let (mut solutions, mut instances) = (
            Number::ZERO,
            store.budget.filled(self.goals.len(), Number::ZERO)?,
        );
        while let Some(case) = self.next_case(store, engine)? {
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
    fn next_case(&mut self, store: &mut Store, engine: &mut Engine) -> Result<Option<Case>> {
        let Some(mut cursor) = self.cursor.take() else {
            return Ok(None);
        };
        let (mark, outside, mut guesses) = (engine.assignment.mark(), engine.outside, Vec::new());
        // The guesses that led to the last case are made again first.
        let case = loop {
            match self.inspect(store, engine, &guesses, cursor.len() > guesses.len())? {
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
                && !self.take_letter(store, engine, &mut guesses[level], &mut cursor[level])?
            {
                guesses.pop();
                cursor.truncate(level);
                step_on(&mut cursor);
            }
            if guesses.is_empty() {
                break None;
            }
            engine.audit(&store.budget, || outside);
        };
        engine.assignment.undo(mark);
        step_on(&mut cursor);
        self.cursor = Some(cursor).filter(|cursor| !cursor.is_empty());
        Ok(case)
    }

    /// Matches the light arguments of the first letter that fits, from number `next` on.
    fn take_letter(
        &self,
        store: &mut Store,
        engine: &mut Engine,
        guess: &mut Guess,
        next: &mut usize,
    ) -> Result<bool> {
        loop {
            store.budget.step()?;
            engine.assignment.undo(guess.mark);
            let (_, tops) = engine.heavy.with_tops(store, &self.scopes)?;
            let Some(&(rule, heavy)) = tops.branchings[guess.goal].get(*next) else {
                return Ok(false);
            };
            let mut fits = store[rule].symbol == guess.symbol;
            for (place, &pattern) in guess.arguments.iter().enumerate() {
                fits = fits
                    && (place == heavy
                        || engine.require(store, pattern, store.children(rule)[place])?);
            }
            if fits && engine.propagate(store)? {
                guess.heavy = (guess.arguments[heavy], least_heavy(store, rule, heavy)?);
                return Ok(true);
            }
            engine.agenda.clear();
            *next += 1;
        }
    }

    /// What the guesses lead to. If they are only made again, they are known to lead to a fork.
    fn inspect(
        &self,
        store: &mut Store,
        engine: &mut Engine,
        guesses: &[Guess],
        is_known_fork: bool,
    ) -> Result<Outcome> {
        let (mut instances, mut patterns) = (Instances::default(), Vec::new());
        for goal in &self.goals {
            let reduced = instances.reduce(store, engine, store[goal.pattern].inner())?;
            store.budget.push(&mut patterns, reduced)?;
        }
        // The size that each variable needs for the open arguments to be heavy.
        let mut least = Map::<NodeId, Number>::default();
        for (argument, heavy) in guesses.iter().map(|guess| &guess.heavy) {
            let Reduced { context, below } = instances.reduce(store, engine, *argument)?;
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
        let (words, tops) = engine.heavy.with_tops(store, &self.scopes)?;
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
            let (goal, mark, heavy) = (demand.scope, engine.assignment.mark(), Default::default());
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

/// The value of each pattern rule that was looked at, or `None` if it is open.
#[derive(Default)]
struct Instances(Map<NodeId, Option<NodeId>>);

impl Instances {
    fn of(&mut self, store: &mut Store, engine: &Engine, root: NodeId) -> Result<Option<NodeId>> {
        let get = |own: &Self, store: &Store, id| match engine.assignment.known(store, id) {
            None => own.0.get(&id).copied(),
            known => Some(known),
        };
        let mut values = Vec::new();
        for id in descendants(store, root, |id| get(self, store, id).is_none())? {
            let children = store.children(id);
            values.clear();
            store.budget.reserve(&mut values, children.len())?;
            values.extend(
                children
                    .iter()
                    .map_while(|&child| get(self, store, child).flatten()),
            );
            let is_ground = values.len() == children.len() && store[id].kind != Kind::Variable;
            let value = is_ground
                .then(|| store.with_children(id, &values))
                .transpose()?;
            store.budget.insert(&mut self.0, id, value)?;
        }
        Ok(get(self, store, root).flatten())
    }

    fn reduce(&mut self, store: &mut Store, engine: &Engine, mut term: NodeId) -> Result<Reduced> {
        if let Some(value) = self.of(store, engine, term)? {
            return Ok(Reduced {
                context: NodeId::HOLE,
                below: Below::Ground(value),
            });
        }
        let mut above = Vec::new();
        let below = loop {
            store.budget.step()?;
            let (mut rule, mut filler) = (term, NodeId::HOLE);
            match store[term].kind {
                Kind::Variable => break Below::Variable(term),
                Kind::Plug => (rule, filler) = (store[term].outer(), store[term].inner()),
                _ => {}
            }
            if let Some(context) = self.of(store, engine, rule)? {
                store.budget.push(&mut above, context)?;
                term = filler;
            } else if !store[rule].has_symbol() {
                term = outermost_apart(store, term)?;
            } else {
                let (symbol, arguments) = (store[rule].symbol, store.arguments_with(rule, filler)?);
                let (mut values, mut open) =
                    (store.budget.filled(arguments.len(), NodeId::HOLE)?, 0);
                for (value, &argument) in values.iter_mut().zip(&arguments) {
                    match self.of(store, engine, argument)? {
                        Some(known) => *value = known,
                        None => (term, open) = (argument, open + 1),
                    }
                }
                if open > 1 {
                    break Below::Fork(symbol, arguments);
                }
                let layer = store.layer(symbol, &values)?;
                store.budget.push(&mut above, layer)?;
            }
        };
        Ok(Reduced {
            context: store.compose_all(&mut above)?,
            below,
        })
    }
}

/// The distinct instances of one goal's `A` in the solutions of a query.
pub(crate) struct Matches {
    pub query: Query,
    goal: usize,
    /// Of the current case: that goal's context, and its fillers.
    current: Option<(NodeId, Fillers)>,
    seen: Set<NodeId>,
}

impl Matches {
    pub fn new(query: Query, goal: usize) -> Self {
        Self {
            query,
            goal,
            current: None,
            seen: Set::default(),
        }
    }

    pub fn next(&mut self, store: &mut Store, engine: &mut Engine) -> Result<Option<NodeId>> {
        loop {
            let paths = engine.heavy.with_tops(store, &self.query.scopes)?;
            let mut instance = match &mut self.current {
                Some((context, fillers)) => fillers.next(store, paths, *context)?,
                None => None,
            };
            if instance.is_none() {
                self.current = None;
                let Some(mut case) = self.query.next_case(store, engine)? else {
                    return Ok(None);
                };
                let paths = engine.heavy.with_tops(store, &self.query.scopes)?;
                match case.goals[self.goal] {
                    (term, None) => instance = Some(as_in_target(store, paths, term)?),
                    (context, Some(at)) => {
                        self.current = Some((context, case.fillers.swap_remove(at)))
                    }
                }
            }
            // Cases that differ in the other goals only share instances.
            if let Some(term) = instance
                && let class = engine.targets.class(store, term)?
                && store.budget.add(&mut self.seen, class)?
            {
                return Ok(instance);
            }
        }
    }

    pub fn bytes(&self) -> usize {
        let current = self
            .current
            .as_ref()
            .map_or(0, |(_, fillers)| fillers.bytes());
        self.query.bytes() + current + self.seen.allocation_size()
    }
}
