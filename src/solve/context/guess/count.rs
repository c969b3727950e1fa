//! Counting solutions: a sum over the branches of a guess, a product over the components of a branch.
//!
//! A context variable in a set `Contexts(B, B')` contributes the size of the set on the branch
//! where the last goal that mentions it goes away.

use crate::base::{Number, Result, Set, bytes_of};
use crate::store::{Kind, NodeId, Store};

use crate::solve::context::guess::branch::assignment::Value;
use crate::solve::context::guess::branch::components::Component;
use crate::solve::context::guess::choose::choice::Choice;
use crate::solve::context::guess::engine::Engine;
use crate::solve::context::guess::filter::shape::Shape;
use crate::solve::context::guess::problem::Problem;
use crate::solve::context::query::Equation;

/// A component that is being counted.
#[derive(Default)]
struct Summation {
    component: Component,
    choice: Choice,
    mark: usize,
    /// The solutions of the finished branches.
    sum: Number,
    /// Of the current branch: the components yet to count, the product of those counted, and the sets
    /// that none of its components mentions.
    due: Vec<Component>,
    product: Number,
    sets: Vec<(NodeId, NodeId)>,
}

/// The number of substitutions that solve all equations.
pub(crate) fn count(store: &mut Store, problem: &Problem) -> Result<Number> {
    let Some((mut engine, due)) = problem.start(store)? else {
        return Ok(Number::ZERO);
    };
    let mut frames = Vec::new();
    let mut top = Summation {
        due,
        product: Number::ONE,
        ..Summation::default()
    };
    loop {
        let held = |frames: &Vec<Summation>| frames.iter().map(Summation::bytes).sum::<usize>();
        engine.audit(&store.budget, || {
            problem.bytes() + bytes_of(&frames) + held(&frames) + top.bytes()
        });
        store.budget.step()?;
        if let Some(component) = top.due.pop().filter(|_| !top.product.is_zero()) {
            if let Some(count) = engine.answer(&component.key) {
                top.product = top.product.times(count, &store.budget)?;
            } else if let Some(count) =
                engine.count_at_once(store, &component, frames.is_empty())?
            {
                top.product = top.product.times(&count, &store.budget)?;
                engine.remember(store, &component.key, count)?;
            } else {
                let mut choice = engine.plan(store, &component)?;
                if let Some(count) = choice.count(store, &mut engine)? {
                    top.product = top.product.times(&count, &store.budget)?;
                    engine.remember(store, &component.key, count)?;
                    continue;
                }
                let frame = Summation {
                    choice,
                    mark: engine.branch.assignment.mark(),
                    component,
                    ..Summation::default()
                };
                store
                    .budget
                    .push(&mut frames, std::mem::replace(&mut top, frame))?;
            }
        } else if !top.next_branch(store, &mut engine)? {
            let Some(parent) = frames.pop() else {
                return Ok(top.sum);
            };
            let done = std::mem::replace(&mut top, parent);
            top.product = top.product.times(&done.sum, &store.budget)?;
            engine.remember(store, &done.component.key, done.sum)?;
        }
    }
}

impl Engine {
    /// The solutions of a component, if an automaton can count them without a guess.
    fn count_at_once(
        &mut self,
        store: &mut Store,
        component: &Component,
        is_top: bool,
    ) -> Result<Option<Number>> {
        let Some(mut count) = self.count_by_automaton(store, component, is_top)? else {
            return Ok(None);
        };
        // An exact shape meets a set only inside a subpattern with a value, which any member gives.
        for &variable in &component.free {
            if let Some(Value::Contexts(term, subterm)) = self.branch.assignment.get(variable) {
                count = count.times(self.count_contexts(store, term, subterm)?, &store.budget)?;
            }
        }
        Ok(Some(count))
    }

    /// The ways to give values to the new variables of such a component.
    fn count_by_automaton(
        &mut self,
        store: &mut Store,
        component: &Component,
        is_top: bool,
    ) -> Result<Option<Number>> {
        if let Some(shape) = self.exact_shape(store, component, is_top)? {
            let automaton = self.automata.exact(store, &shape)?;
            return automaton
                .matches(store, component.goals[0].target)
                .map(Some);
        }
        let Some((Equation { target, .. }, shape)) = self.only_demanding_goal(store, component)?
        else {
            return Ok(None);
        };
        let others = component.goals.iter().map(|goal| goal.target);
        let joint = self.branch.targets.joint_path(store, target, others)?;
        let automaton = self.automata.exact(store, &shape)?;
        let Some((context, below)) = joint else {
            return automaton.matches(store, target).map(Some);
        };
        let mut count = automaton.root_matches(store, below)?;
        if context != NodeId::HOLE {
            let term = store.plug(context, below)?;
            count.increase(automaton.own_matches(store, term)?, &store.budget)?;
        }
        Ok(Some(count))
    }

    /// Of goals `F(A) = B, F(X1) = B1, ..` with a compressed `B`, where no variable but the `F`s at
    /// the roots is repeated, the first and its shape. The others only say that `F` is joint.
    pub fn only_demanding_goal(
        &mut self,
        store: &mut Store,
        component: &Component,
    ) -> Result<Option<(Equation, Shape)>> {
        let root = store[component.goals[0].pattern].outer();
        let is_idle = |store: &Store, goal: &Equation| {
            let (context, inner) = (store[goal.pattern].outer(), store[goal.pattern].inner());
            context == root
                && store[inner].kind == Kind::Variable
                && self.branch.assignment.get(inner).is_none()
        };
        let mut demanding = component.goals.iter().filter(|goal| !is_idle(store, goal));
        let (goal, second) = (
            *demanding.next().unwrap_or(&component.goals[0]),
            demanding.next(),
        );
        if second.is_some()
            || component.goals.len() == 1
            || store[goal.pattern].outer() != root
            || store[goal.target].is_plain()
        {
            return Ok(None);
        }
        let shape = Shape::new(store, &mut self.branch, goal.pattern)?;
        let is_apart = |other: &Equation| {
            let variable = store[other.pattern].inner();
            other.pattern == goal.pattern || shape.variables.iter().all(|own| own.1 != variable)
        };
        Ok((shape.is_exact && component.goals.iter().all(is_apart)).then_some((goal, shape)))
    }
}

impl Summation {
    /// Adds up the current branch and enters the next, if there is one.
    fn next_branch(&mut self, store: &mut Store, engine: &mut Engine) -> Result<bool> {
        let mut product = std::mem::replace(&mut self.product, Number::ONE);
        for (term, subterm) in self.sets.drain(..) {
            if !product.is_zero() {
                product =
                    product.times(engine.count_contexts(store, term, subterm)?, &store.budget)?;
            }
        }
        self.sum.increase(product, &store.budget)?;
        let Some(components) = self
            .choice
            .advance(store, engine, (&self.component, self.mark))?
        else {
            return Ok(false);
        };
        let mut mentioned = Set::default();
        for &variable in components.iter().flat_map(|component| &component.free) {
            store.budget.add(&mut mentioned, variable)?;
        }
        for variable in self.component.free.iter().chain([&self.choice.variable]) {
            if let Some(Value::Contexts(term, subterm)) = engine.branch.assignment.get(*variable)
                && !mentioned.contains_key(variable)
            {
                store.budget.push(&mut self.sets, (term, subterm))?;
            }
        }
        self.due = components;
        Ok(true)
    }

    fn bytes(&self) -> usize {
        let due = bytes_of(&self.due) + self.due.iter().map(Component::bytes).sum::<usize>();
        self.component.bytes() + self.choice.bytes() + due + bytes_of(&self.sets)
    }
}
