//! Counting solutions: a sum over the branches of a guess, a product over the parts of a branch.
//!
//! A context variable in a set `Contexts(B, B')` contributes the size of the set on the branch
//! where the last goal that mentions it goes away.

use super::assignment::Value;
use super::choice::Choice;
use super::engine::Engine;
use super::parts::Part;
use super::problem::{Equation, Problem};
use crate::base::{Result, Set, UBig, bytes_of};
use crate::grammar::{NodeId, Store};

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
            } else if let Some(shape) = engine.exact_shape(store, &part, frames.is_empty())? {
                let automaton = engine.automata.exact(store, &shape)?;
                let count = automaton.matches(store, &mut engine.targets, part.goals[0].target)?;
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
        let numbers = size_of_val(self.sum.as_words()) + size_of_val(self.product.as_words());
        self.part.bytes() + self.choice.bytes() + due + numbers + bytes_of(&self.sets)
    }
}
