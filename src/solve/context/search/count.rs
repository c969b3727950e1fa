//! Counting solutions: a sum over the branches of a guess, a product over the parts of a branch.
//!
//! A context variable in a set `Contexts(B, B')` contributes the size of the set on the branch
//! where the last goal that mentions it goes away.

use crate::bank::{Kind, NodeId, Store};
use crate::base::{Result, Set, UBig, bytes_of, bytes_of_number};
use crate::solve::context::branch::assignment::Value;
use crate::solve::context::branch::components::Part;
use crate::solve::context::engine::Engine;
use crate::solve::context::filter::shape::Shape;
use crate::solve::context::guess::choice::Choice;
use crate::solve::context::problem::{Equation, Problem};

/// A part that is being counted.
#[derive(Default)]
struct Frame {
    part: Part,
    choice: Choice,
    mark: usize,
    /// The solutions of the finished branches.
    sum: UBig,
    /// Of the current branch: the parts yet to count, the product of those counted, and the sets
    /// that none of its parts mentions.
    due: Vec<Part>,
    product: UBig,
    sets: Vec<(NodeId, NodeId)>,
}

/// The number of substitutions that solve all equations.
pub(crate) fn count(store: &mut Store, equations: &[Equation]) -> Result<UBig> {
    let problem = store.scoped(|store| Problem::new(store, equations))?;
    let Some((mut engine, due)) = problem.start(store)? else {
        return Ok(UBig::ZERO);
    };
    let mut frames = Vec::new();
    let mut top = Frame {
        due,
        product: UBig::ONE,
        ..Frame::default()
    };
    loop {
        let held = |frames: &Vec<Frame>| frames.iter().map(Frame::bytes).sum::<usize>();
        engine.audit(&store.budget, || {
            problem.bytes() + bytes_of(&frames) + held(&frames) + top.bytes()
        });
        store.budget.arithmetic(&top.product)?;
        if let Some(part) = top.due.pop().filter(|_| !top.product.is_zero()) {
            if let Some(count) = engine.answer(&part.key) {
                top.product *= count;
            } else if let Some(count) = engine.count_at_once(store, &part, frames.is_empty())? {
                top.product *= &count;
                engine.remember(store, &part.key, count)?;
            } else {
                let frame = Frame {
                    choice: engine.plan(store, &part)?,
                    mark: engine.assignment.mark(),
                    part,
                    ..Frame::default()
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
            top.product *= &done.sum;
            engine.remember(store, &done.part.key, done.sum)?;
        }
    }
}

impl Engine {
    /// The solutions of a part, if an automaton can count them without a guess.
    fn count_at_once(
        &mut self,
        store: &mut Store,
        part: &Part,
        is_top: bool,
    ) -> Result<Option<UBig>> {
        let Some(mut count) = self.count_by_automaton(store, part, is_top)? else {
            return Ok(None);
        };
        // An exact shape meets a set only inside a subpattern with a value, which any member gives.
        for &variable in &part.free {
            if let Some(Value::Free(term, subterm)) = self.assignment.get(variable) {
                count *= self.count_contexts(store, term, subterm)?;
            }
        }
        Ok(Some(count))
    }

    /// The ways to give values to the new variables of such a part.
    fn count_by_automaton(
        &mut self,
        store: &mut Store,
        part: &Part,
        is_top: bool,
    ) -> Result<Option<UBig>> {
        if let Some(shape) = self.exact_shape(store, part, is_top)? {
            let automaton = self.automata.exact(store, &shape)?;
            return automaton
                .matches(store, &mut self.targets, part.goals[0].target)
                .map(Some);
        }
        let Some((Equation { target, .. }, shape)) = self.only_demanding_goal(store, part)? else {
            return Ok(None);
        };
        let mut joint = None;
        for other in part.goals.iter().map(|goal| goal.target) {
            if !self.targets.same(store, target, other)? {
                let cut = match joint {
                    Some(cut) => cut,
                    None => self.targets.cut_at_difference(store, target, other)?,
                };
                joint = Some(self.targets.shorten_to_prefix(store, cut, other)?);
            }
        }
        let (automaton, targets) = (self.automata.exact(store, &shape)?, &mut self.targets);
        let Some((context, below)) = joint else {
            return automaton.matches(store, targets, target).map(Some);
        };
        let mut count = automaton.root_matches(store, targets, below)?;
        if context != NodeId::HOLE {
            let term = store.plug(context, below)?;
            count += automaton.own_matches(store, targets, term)?;
        }
        Ok(Some(count))
    }

    /// Of goals `F(A) = B, F(X1) = B1, ..` with a compressed `B`, where no variable but the `F`s at
    /// the roots is repeated, the first and its shape. The others only say that `F` is joint.
    fn only_demanding_goal(
        &mut self,
        store: &mut Store,
        part: &Part,
    ) -> Result<Option<(Equation, Shape)>> {
        let root = store[part.goals[0].pattern].outer();
        let is_idle = |store: &Store, goal: &Equation| {
            let (context, inner) = (store[goal.pattern].outer(), store[goal.pattern].inner());
            context == root
                && store[inner].kind == Kind::Variable
                && self.assignment.get(inner).is_none()
        };
        let mut demanding = part.goals.iter().filter(|goal| !is_idle(store, goal));
        let (goal, second) = (
            *demanding.next().unwrap_or(&part.goals[0]),
            demanding.next(),
        );
        if second.is_some()
            || part.goals.len() == 1
            || store[goal.pattern].outer() != root
            || store[goal.target].is_plain()
        {
            return Ok(None);
        }
        let shape = self.shape(store, goal.pattern)?;
        let is_apart = |other: &Equation| {
            let variable = store[other.pattern].inner();
            other.pattern == goal.pattern || shape.variables.iter().all(|own| own.1 != variable)
        };
        Ok((shape.is_exact && part.goals.iter().all(is_apart)).then_some((goal, shape)))
    }
}

impl Frame {
    /// Adds up the current branch and enters the next, if there is one.
    fn next_branch(&mut self, store: &mut Store, engine: &mut Engine) -> Result<bool> {
        let mut product = std::mem::replace(&mut self.product, UBig::ONE);
        for (term, subterm) in self.sets.drain(..) {
            if !product.is_zero() {
                product *= engine.count_contexts(store, term, subterm)?;
            }
        }
        self.sum += product;
        let Some(parts) = self
            .choice
            .advance(store, engine, (&self.part, self.mark))?
        else {
            return Ok(false);
        };
        let mut mentioned = Set::default();
        for &variable in parts.iter().flat_map(|part| &part.free) {
            store.budget.add(&mut mentioned, variable)?;
        }
        for variable in self.part.free.iter().chain([&self.choice.variable]) {
            if let Some(Value::Free(term, subterm)) = engine.assignment.get(*variable)
                && !mentioned.contains_key(variable)
            {
                store.budget.push(&mut self.sets, (term, subterm))?;
            }
        }
        self.due = parts;
        Ok(true)
    }

    fn bytes(&self) -> usize {
        let due = bytes_of(&self.due) + self.due.iter().map(Part::bytes).sum::<usize>();
        let numbers = bytes_of_number(&self.sum) + bytes_of_number(&self.product);
        self.part.bytes() + self.choice.bytes() + due + numbers + bytes_of(&self.sets)
    }
}
