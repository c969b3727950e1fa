//! A context matching problem: its equations, and the constraints on their solutions.

use crate::base::{Budget, Result, bytes_of};
use crate::store::{Keep, NodeId, Resident, SymbolId};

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
    /// How many solutions each place has, or only whether it has any.
    Places {
        is_exact: bool,
    },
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

impl StepTest {
    /// An alternative of constraint 0. No symbol has an argument whose number is past 32 bits.
    pub fn new(is_along: bool, symbol: Option<SymbolId>, argument: Option<usize>) -> Self {
        Self {
            constraint: 0,
            is_along,
            symbol,
            argument: argument.map(|own| own.try_into().unwrap_or(u32::MAX)),
        }
    }

    /// Avoids every step.
    pub const NO_STEP: Self = Self {
        constraint: 0,
        is_along: false,
        symbol: None,
        argument: None,
    };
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

/// The term whose places are wanted.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mark {
    pub equation: usize,
    /// The rest of that equation's pattern, as a context.
    pub above: NodeId,
}

#[derive(Debug, Default)]
pub(crate) struct Query {
    pub equations: Vec<Equation>,
    /// Sorted by variable, with at most one for each.
    pub restrictions: Vec<Restriction>,
    /// A variable, and another of its kind or a ground value.
    pub disequations: Vec<[NodeId; 2]>,
    /// Whether a variable has been given two depths.
    pub is_contradictory: bool,
    pub mark: Option<Mark>,
}

impl Query {
    /// Where the restriction of a variable stands in `restrictions`.
    #[inline]
    pub fn restriction_of(&self, variable: NodeId) -> Option<usize> {
        self.place_of(variable).ok()
    }

    #[inline]
    fn place_of(&self, variable: NodeId) -> Result<usize, usize> {
        (self.restrictions).binary_search_by_key(&variable, |own| own.variable)
    }

    /// Adds to what a context variable must satisfy. The constraints of `steps` count from 0.
    pub fn restrict(
        &mut self,
        budget: &Budget,
        variable: NodeId,
        depth: Option<u32>,
        steps: &[StepTest],
    ) -> Result<()> {
        if let Err(place) = self.place_of(variable) {
            budget.steps(self.restrictions.len() / 4)?;
            budget.reserve(&mut self.restrictions, 1)?;
            let new = Restriction {
                variable,
                ..Restriction::default()
            };
            self.restrictions.insert(place, new);
        }
        let place = self.place_of(variable).expect("it has one now");
        let own = &mut self.restrictions[place];
        let first = own.steps.last().map_or(0, |last| last.constraint + 1);
        let renumbered = |step: &StepTest| StepTest {
            constraint: first + step.constraint,
            ..*step
        };
        budget.extend(&mut own.steps, steps.iter().map(renumbered))?;
        self.is_contradictory |= own.depth.zip(depth).is_some_and(|(old, new)| old != new);
        own.depth = own.depth.or(depth);
        Ok(())
    }

    pub fn has_constraints(&self) -> bool {
        !self.restrictions.is_empty() || !self.disequations.is_empty()
    }

    #[inline]
    pub fn clear(&mut self) {
        self.equations.clear();
        if self.has_constraints() {
            self.restrictions.clear();
            self.disequations.clear();
        }
        (self.is_contradictory, self.mark) = (false, None);
    }

    /// The same constraints and mark on other equations.
    pub fn with_equations(&self, budget: &Budget, equations: &[Equation]) -> Result<Self> {
        let mut restrictions = Vec::new();
        for own in &self.restrictions {
            let steps = budget.collect(own.steps.iter().copied())?;
            budget.push(&mut restrictions, Restriction { steps, ..*own })?;
        }
        Ok(Self {
            equations: budget.collect(equations.iter().copied())?,
            restrictions,
            disequations: budget.collect(self.disequations.iter().copied())?,
            ..*self
        })
    }

    pub fn copy(&self, budget: &Budget) -> Result<Self> {
        self.with_equations(budget, &self.equations)
    }
}

impl Resident for Query {
    fn bytes(&self) -> usize {
        let steps = self.restrictions.iter().map(|own| bytes_of(&own.steps));
        let constraints = bytes_of(&self.restrictions) + bytes_of(&self.disequations);
        bytes_of(&self.equations) + constraints + steps.sum::<usize>()
    }

    fn roots(&self, keep: Keep<'_>) -> Result<()> {
        let sides = self
            .equations
            .iter()
            .flat_map(|own| [own.pattern, own.target]);
        let others = self.disequations.iter().flatten().copied();
        (sides.chain(others).chain(self.mark.map(|mark| mark.above))).try_for_each(keep)
    }
}
