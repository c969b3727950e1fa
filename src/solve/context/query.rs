//! A context matching problem: its equations, and the constraints on their solutions.

use crate::bank::{NodeId, SymbolId};
use crate::base::{Budget, Result, bytes_of};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Equation {
    pub pattern: NodeId,
    pub target: NodeId,
}

/// What a call asks about a problem.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Wanted {
    Count,
    /// Any one solution.
    First,
    #[default]
    Solutions,
    Forms,
}

/// What a solved form says about a variable. A solution has only the first kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FormValue {
    /// It is this term or context.
    One(NodeId),
    /// It is any context that gives the first term around the second.
    Contexts(NodeId, NodeId),
}

impl FormValue {
    /// The term or context; of a set, the whole term.
    #[inline]
    pub fn node(self) -> NodeId {
        let (Self::One(node) | Self::Contexts(node, _)) = self;
        node
    }
}

/// Each variable of the patterns with its value, in the order in which they first occur.
pub(crate) type Form = Vec<(NodeId, FormValue)>;

/// One alternative of an `along` or an `avoids`. `None` stands for any symbol or argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct StepTest {
    /// The alternatives of one constraint are neighbours with one number.
    pub constraint: u32,
    pub is_along: bool,
    pub symbol: Option<SymbolId>,
    pub argument: Option<u32>,
}

/// Whether a hole path may go from `symbol` to this argument of it.
#[inline]
pub(crate) fn allows(tests: &[StepTest], symbol: SymbolId, argument: u32) -> bool {
    let names = |test: &StepTest| {
        test.symbol.is_none_or(|own| own == symbol)
            && test.argument.is_none_or(|own| own == argument)
    };
    let mut constraints = tests.chunk_by(|a, b| a.constraint == b.constraint);
    constraints.all(|tests| tests.iter().any(names) == tests[0].is_along)
}

/// What the constraints ask of the hole path of one context variable.
#[derive(Debug, Default)]
pub(crate) struct Restriction {
    pub variable: NodeId,
    pub depth: Option<u32>,
    pub steps: Vec<StepTest>,
}

#[derive(Debug, Default)]
pub(crate) struct Query {
    pub equations: Vec<Equation>,
    /// Sorted by variable, with at most one for each.
    pub restrictions: Vec<Restriction>,
    /// The context variable whose hole marks the places.
    pub mark: Option<NodeId>,
}

impl Query {
    /// Where the restriction of a variable stands in `restrictions`.
    #[inline]
    pub fn restriction_of(&self, variable: NodeId) -> Option<usize> {
        (self.restrictions)
            .binary_search_by_key(&variable, |own| own.variable)
            .ok()
    }

    #[inline]
    pub fn clear(&mut self) {
        self.equations.clear();
        self.restrictions.clear();
        self.mark = None;
    }

    /// The same constraints on other equations.
    pub fn with_equations(&self, budget: &Budget, equations: &[Equation]) -> Result<Self> {
        let mut restrictions = Vec::new();
        for own in &self.restrictions {
            let steps = budget.collect(own.steps.iter().copied())?;
            budget.push(&mut restrictions, Restriction { steps, ..*own })?;
        }
        Ok(Self {
            equations: budget.collect(equations.iter().copied())?,
            restrictions,
            mark: self.mark,
        })
    }

    pub fn roots(&self) -> impl Iterator<Item = NodeId> {
        (self.equations.iter()).flat_map(|equation| [equation.pattern, equation.target])
    }

    pub fn bytes(&self) -> usize {
        let steps = self.restrictions.iter().map(|own| bytes_of(&own.steps));
        bytes_of(&self.equations) + bytes_of(&self.restrictions) + steps.sum::<usize>()
    }
}
