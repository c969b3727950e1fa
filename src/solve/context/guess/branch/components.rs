//! Splitting the goals of a branch into components that share nothing unknown.
//!
//! Components are solved one by one, so their counts multiply. A component depends on the rest of its branch
//! only through the values that its patterns mention, so its count can be remembered under those.

use super::Branch;
use super::assignment::Value;
use crate::base::{Budget, Map, Result, bytes_of};
use crate::solve::context::query::Equation;
use crate::store::{NodeId, Store};

/// The goals of a component, and the pattern rules just below them that have values, with those values.
pub(crate) type ComponentKey = Vec<[NodeId; 3]>;

#[derive(Default)]
pub(crate) struct Component {
    pub goals: Vec<Equation>,
    /// The context variables of the goals that are in a set `Contexts(B, B')`. They are unknowns
    /// of this component, since it may fix them.
    pub free: Vec<NodeId>,
    pub key: ComponentKey,
    /// The goals that mention a value, by their places in `goals`.
    pub narrowed: Vec<usize>,
    pub links: Vec<Link>,
}

/// Two goals, and an unknown rule that they share.
#[derive(Clone, Copy)]
pub(crate) struct Link {
    pub goals: [usize; 2],
    pub shared: NodeId,
}

impl Component {
    pub fn bytes(&self) -> usize {
        let graph = bytes_of(&self.narrowed) + bytes_of(&self.links);
        bytes_of(&self.goals) + bytes_of(&self.free) + bytes_of(&self.key) + graph
    }
}

/// Union-find over goals.
pub(crate) struct Partition(Vec<usize>);

impl Partition {
    pub fn new(budget: &Budget, goals: usize) -> Result<Self> {
        budget.collect(0..goals).map(Self)
    }

    /// The first goal of the class that holds `goal`.
    pub fn leader(&mut self, mut goal: usize) -> usize {
        while self.0[goal] != goal {
            self.0[goal] = self.0[self.0[goal]];
            goal = self.0[goal];
        }
        goal
    }

    /// Says whether the two were apart.
    pub fn unite(&mut self, a: usize, b: usize) -> bool {
        let (a, b) = (self.leader(a), self.leader(b));
        self.0[a.max(b)] = a.min(b);
        a != b
    }
}

impl Branch {
    /// The components of the goals, in the order of their first goals.
    pub fn split(&mut self, store: &Store) -> Result<Vec<Component>> {
        let budget = &store.budget;
        let (mut partition, mut links) = (Partition::new(budget, self.goals.len())?, Vec::new());
        // The first goal to reach each unknown rule, and the values that each goal reaches.
        let (mut owners, mut reached) = (Map::default(), Vec::new());
        let mut due = Vec::new();
        for (goal, equation) in self.goals.iter().enumerate() {
            if self.lone.get(store, equation.pattern)?.is_some() {
                continue;
            }
            budget.extend(&mut due, store.children(equation.pattern).iter().copied())?;
            while let Some(id) = due.pop() {
                budget.step()?;
                let value = self.assignment.get(id);
                if let Some(Value::Known(known) | Value::Matched(known)) = value {
                    budget.push(&mut reached, (goal, [id, known, NodeId::HOLE]))?;
                } else if let Some(&owner) = owners.get(&id) {
                    partition.unite(owner, goal);
                    if owner != goal && self.goals.len() >= self.tuning.many_goals {
                        budget.push(
                            &mut links,
                            Link {
                                goals: [owner, goal],
                                shared: id,
                            },
                        )?;
                    }
                } else if !store[id].is_ground() {
                    budget.insert(&mut owners, id, goal)?;
                    budget.extend(&mut due, store.children(id).iter().copied())?;
                    if let Some(Value::Contexts(term, subterm)) = value {
                        budget.push(&mut reached, (goal, [id, term, subterm]))?;
                    }
                }
            }
        }
        // Each goal's component, and its place there.
        let (mut components, mut places) = (Vec::<Component>::new(), Vec::<(usize, usize)>::new());
        for (goal, &equation) in self.goals.iter().enumerate() {
            let number = places
                .get(partition.leader(goal))
                .map_or(components.len(), |first| first.0);
            if number == components.len() {
                budget.push(&mut components, Component::default())?;
            }
            let component = &mut components[number];
            budget.push(&mut places, (number, component.goals.len()))?;
            budget.push(&mut component.goals, equation)?;
            budget.push(
                &mut component.key,
                [equation.pattern, equation.target, NodeId::MARKER],
            )?;
        }
        for (goal, entry) in reached {
            let (component, place) = (&mut components[places[goal].0], places[goal].1);
            budget.push(&mut component.key, entry)?;
            if entry[2] != NodeId::HOLE {
                budget.push(&mut component.free, entry[0])?;
            }
            if component.narrowed.last() != Some(&place) {
                budget.push(&mut component.narrowed, place)?;
            }
        }
        for Link { goals, shared } in links {
            let link = Link {
                goals: goals.map(|goal| places[goal].1),
                shared,
            };
            budget.push(&mut components[places[goals[0]].0].links, link)?;
        }
        Ok(components)
    }
}
