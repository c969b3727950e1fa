//! Splitting the goals of a branch into parts that share nothing unknown.
//!
//! Parts are solved one by one, so their counts multiply. A part depends on the rest of its branch
//! only through the values that its patterns mention, so its count can be remembered under those.

use super::assignment::Value;
use crate::bank::{NodeId, Store};
use crate::base::{Map, Result, bytes_of};
use crate::solve::context::engine::Engine;
use crate::solve::context::problem::Equation;

/// The goals of a part, and the pattern rules just below them that have values, with those values.
pub(crate) type Key = Vec<[NodeId; 3]>;

#[derive(Default)]
pub(crate) struct Part {
    pub goals: Vec<Equation>,
    /// The context variables of the goals that are in a set `Contexts(B, B')`. They are unknowns
    /// of this part, since it may fix them.
    pub free: Vec<NodeId>,
    pub key: Key,
}

impl Part {
    pub fn bytes(&self) -> usize {
        bytes_of(&self.goals) + bytes_of(&self.free) + bytes_of(&self.key)
    }
}

/// The first goal of the part that holds `goal`.
fn leader(links: &mut [usize], mut goal: usize) -> usize {
    while links[goal] != goal {
        links[goal] = links[links[goal]];
        goal = links[goal];
    }
    goal
}

impl Engine {
    /// The parts of the goals, in the order of their first goals.
    pub fn split(&self, store: &Store) -> Result<Vec<Part>> {
        let budget = &store.budget;
        let mut links = budget.collect(0..self.goals.len())?;
        // The first goal to reach each unknown rule, and the values that each goal reaches.
        let (mut owners, mut reached) = (Map::default(), Vec::new());
        let mut due = Vec::new();
        for (goal, equation) in self.goals.iter().enumerate() {
            budget.extend(&mut due, store.children(equation.pattern).iter().copied())?;
            while let Some(id) = due.pop() {
                budget.step()?;
                let value = self.assignment.get(id);
                if let Some(Value::Known(known) | Value::Matched(known)) = value {
                    budget.push(&mut reached, (goal, [id, known, NodeId::HOLE]))?;
                } else if let Some(&owner) = owners.get(&id) {
                    let (a, b) = (leader(&mut links, owner), leader(&mut links, goal));
                    links[a.max(b)] = a.min(b);
                } else if !store[id].is_ground() {
                    budget.insert(&mut owners, id, goal)?;
                    budget.extend(&mut due, store.children(id).iter().copied())?;
                    if let Some(Value::Free(term, subterm)) = value {
                        budget.push(&mut reached, (goal, [id, term, subterm]))?;
                    }
                }
            }
        }
        let (mut parts, mut places) = (Vec::<Part>::new(), budget.filled(links.len(), 0)?);
        for (goal, &equation) in self.goals.iter().enumerate() {
            let first = leader(&mut links, goal);
            if first == goal {
                places[goal] = parts.len();
                budget.push(&mut parts, Part::default())?;
            }
            places[goal] = places[first];
            let part = &mut parts[places[goal]];
            budget.push(&mut part.goals, equation)?;
            let entry = [equation.pattern, equation.target, NodeId::MARKER];
            budget.push(&mut part.key, entry)?;
        }
        for (goal, entry) in reached {
            let part = &mut parts[places[goal]];
            budget.push(&mut part.key, entry)?;
            if entry[2] != NodeId::HOLE {
                budget.push(&mut part.free, entry[0])?;
            }
        }
        Ok(parts)
    }
}
