//! What is known on one branch of the search, what follows from it, and how the rest falls apart.

pub(super) mod assignment;
pub(super) mod components;
pub(super) mod lone;
mod propagate;

use super::targets::Targets;
use crate::base::bytes_of;
use crate::solve::context::query::{Equation, Query};
use crate::solve::context::tuning::Tuning;
use crate::store::{NodeId, Resident};
use assignment::Assignment;
use lone::LonePatterns;

pub(crate) struct Branch {
    pub tuning: Tuning,
    /// The restrictions of the problem, without its equations.
    pub constraints: Query,
    pub assignment: Assignment,
    /// The equations that are yet to be simplified.
    pub agenda: Vec<Equation>,
    /// The equations `F(A) = B` that wait for a guess about `F`.
    pub goals: Vec<Equation>,
    pub arguments: Vec<NodeId>,
    pub targets: Targets,
    pub lone: LonePatterns,
}

impl Branch {
    pub fn new(tuning: Tuning, constraints: Query) -> Self {
        Self {
            tuning,
            constraints,
            assignment: Assignment::default(),
            agenda: Vec::new(),
            goals: Vec::new(),
            arguments: Vec::new(),
            targets: Targets::default(),
            lone: LonePatterns::default(),
        }
    }

    pub fn bytes(&self) -> usize {
        let vectors = bytes_of(&self.agenda) + bytes_of(&self.goals) + bytes_of(&self.arguments);
        self.constraints.bytes()
            + self.assignment.bytes()
            + vectors
            + self.targets.bytes()
            + self.lone.bytes()
    }
}
