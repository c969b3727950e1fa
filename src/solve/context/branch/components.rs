//! Splitting the goals of a branch into components that share nothing unknown.
//!
//! Components are solved one by one, so their counts multiply. A component depends on the rest of its branch
//! only through the values that its patterns mention, so its count can be remembered under those.

use super::assignment::Value;
use crate::bank::{NodeId, Store};
use crate::base::{Map, Result, bytes_of};
use crate::solve::context::engine::Engine;
use crate::solve::context::problem::Equation;

/// The goals of a component, and the pattern rules just below them that have values, with those values.
pub(crate) type ComponentKey = Vec<[NodeId; 3]>;

#[derive(Default)]
pub(crate) struct Component {
    pub goals: Vec<Equation>,
    /// The context variables of the goals that are in a set `Contexts(B, B')`. They are unknowns
    /// of this component, since it may fix them.
    pub free: Vec<NodeId>,
    pub key: ComponentKey,
}

impl Component {
    pub fn bytes(&self) -> usize {
        bytes_of(&self.goals) + bytes_of(&self.free) + bytes_of(&self.key)
    }
}

/// The first goal of the component that holds `goal`.
fn leader(links: &mut [usize], mut goal: usize) -> usize {
    while links[goal] != goal {
        links[goal] = links[links[goal]];
        goal = links[goal];
    }
    goal
}

impl Engine {
    /// The components of the goals, in the order of their first goals.
    pub fn split(&self, store: &Store) -> Result<Vec<Component>> {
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
                    if let Some(Value::Contexts(term, subterm)) = value {
                        budget.push(&mut reached, (goal, [id, term, subterm]))?;
                    }
                }
            }
        }
        let (mut components, mut places) =
            (Vec::<Component>::new(), budget.filled(links.len(), 0)?);
        for (goal, &equation) in self.goals.iter().enumerate() {
            let first = leader(&mut links, goal);
            if first == goal {
                places[goal] = components.len();
                budget.push(&mut components, Component::default())?;
            }
            places[goal] = places[first];
            let component = &mut components[places[goal]];
            budget.push(&mut component.goals, equation)?;
            let entry = [equation.pattern, equation.target, NodeId::MARKER];
            budget.push(&mut component.key, entry)?;
        }
        for (goal, entry) in reached {
            let component = &mut components[places[goal]];
            budget.push(&mut component.key, entry)?;
            if entry[2] != NodeId::HOLE {
                budget.push(&mut component.free, entry[0])?;
            }
        }
        Ok(components)
    }
}
