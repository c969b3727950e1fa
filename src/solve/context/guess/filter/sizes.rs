//! What the sizes of the targets say about the sizes of the variables.
//!
//! Each goal gives `constant + Σ occurrences(V) · size(V) = size(target)`. Elimination among these
//! equations may refute a component, or leave a context variable one size, and so few candidates.

use crate::base::{Budget, Number, Result};
use crate::facts;
use crate::solve::context::guess::branch::Branch;
use crate::solve::context::guess::branch::assignment::Value;
use crate::solve::context::query::Equation;
use crate::store::{Kind, Node, NodeId, Store};

/// Elimination takes the equations of no more variables than this.
const UNKNOWNS: usize = 7;

/// The coefficients of the unknowns, and last what their sum is.
type Linear = [Integer; UNKNOWNS + 1];

/// Zero may have either sign.
#[derive(Clone, Default)]
struct Integer {
    magnitude: Number,
    is_negative: bool,
}

impl Integer {
    fn is_zero(&self) -> bool {
        self.magnitude.is_zero()
    }

    fn times(&self, other: &Self, budget: &Budget) -> Result<Self> {
        Ok(Self {
            magnitude: self.magnitude.times(&other.magnitude, budget)?,
            is_negative: self.is_negative != other.is_negative,
        })
    }

    fn minus(&self, other: &Self, budget: &Budget) -> Result<Self> {
        let (a, b) = (&self.magnitude, &other.magnitude);
        let (magnitude, flips) = match self.is_negative == other.is_negative {
            true => (a.max(b).minus(a.min(b), budget)?, a < b),
            false => (a.plus(b, budget)?, false),
        };
        Ok(Self {
            magnitude,
            is_negative: self.is_negative != flips,
        })
    }
}

/// The size of a pattern: `least`, and what its variables add to that.
#[derive(Default)]
struct PatternSize {
    least: Number,
    /// How often each occurs. The one at the root comes first. Past [`UNKNOWNS`] and one more,
    /// they are left out.
    variables: Vec<(NodeId, Number)>,
}

#[derive(Default)]
pub(crate) struct Sizes {
    unknowns: Vec<NodeId>,
    /// Each equation with the unknown that it alone has.
    solved: Vec<(usize, Linear)>,
    /// For each goal `F(A) = B`, a size that `A` has at least.
    pub least: Vec<Number>,
    /// Whether every unknown of every goal is among `unknowns`.
    is_complete: bool,
}

impl Sizes {
    /// The one size that a context variable can have.
    pub fn forced(&self, budget: &Budget, variable: NodeId) -> Result<Option<Number>> {
        let is_it = |(unknown, equation): &&(usize, Linear)| {
            self.unknowns[*unknown] == variable && is_single(equation)
        };
        let size = |(unknown, equation): &(usize, Linear)| {
            equation[UNKNOWNS]
                .magnitude
                .quotient(&equation[*unknown].magnitude, budget)
        };
        self.solved.iter().find(is_it).map(size).transpose()
    }

    pub fn forces_all(&self) -> bool {
        self.is_complete && self.solved.len() == self.unknowns.len()
    }

    /// Adds an equation, and says whether natural numbers may still solve them all.
    fn add(&mut self, budget: &Budget, terms: Vec<(NodeId, Number)>, sum: Number) -> Result<bool> {
        let is_new = |term: &&(NodeId, Number)| !self.unknowns.contains(&term.0);
        if self.unknowns.len() + terms.iter().filter(is_new).count() > UNKNOWNS {
            self.is_complete = false;
            return Ok(true);
        }
        let mut new = Linear::default();
        new[UNKNOWNS].magnitude = sum;
        for (variable, occurrences) in terms {
            let place = self.unknowns.iter().take_while(|&&v| v != variable).count();
            if place == self.unknowns.len() {
                budget.push(&mut self.unknowns, variable)?;
            }
            new[place].magnitude = occurrences;
        }
        for (unknown, old) in &self.solved {
            eliminate(budget, &mut new, old, *unknown)?;
        }
        let Some(unknown) = new[..UNKNOWNS].iter().position(|c| !c.is_zero()) else {
            return Ok(new[UNKNOWNS].is_zero());
        };
        for (_, old) in &mut self.solved {
            eliminate(budget, old, &new, unknown)?;
        }
        budget.push(&mut self.solved, (unknown, new))?;
        for (_, equation) in &self.solved {
            if !is_solvable(budget, equation)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

fn is_single(equation: &Linear) -> bool {
    equation[..UNKNOWNS].iter().filter(|c| !c.is_zero()).count() == 1
}

fn eliminate(budget: &Budget, equation: &mut Linear, by: &Linear, unknown: usize) -> Result<()> {
    let factor = equation[unknown].clone();
    for (own, other) in equation.iter_mut().zip(by).filter(|_| !factor.is_zero()) {
        budget.step()?;
        *own = own
            .times(&by[unknown], budget)?
            .minus(&other.times(&factor, budget)?, budget)?;
    }
    Ok(())
}

/// Some coefficient must have the sign of the sum, and their common divisor must divide it.
fn is_solvable(budget: &Budget, equation: &Linear) -> Result<bool> {
    let sum = &equation[UNKNOWNS];
    let coefficients = || equation[..UNKNOWNS].iter().filter(|c| !c.is_zero());
    if sum.is_zero() || coefficients().all(|c| c.is_negative != sum.is_negative) {
        return Ok(sum.is_zero());
    }
    let divisor = coefficients().try_fold(Number::ZERO, |gcd, c| gcd.gcd(&c.magnitude, budget))?;
    Ok(sum.magnitude.remainder(divisor, budget)?.is_zero())
}

impl Sizes {
    /// What sizes say about some goals, or `None` if they refute them.
    pub fn new(store: &Store, branch: &mut Branch, goals: &[Equation]) -> Result<Option<Sizes>> {
        let mut sizes = Sizes {
            is_complete: true,
            ..Sizes::default()
        };
        for goal in goals {
            // The exact sizes in a huge dag can take far more room than the search that they save.
            if store[goal.target].is_plain() && store[goal.target].capped_size == Node::HUGE {
                sizes.is_complete = false;
                store.budget.push(&mut sizes.least, Number::ZERO)?;
                continue;
            }
            if let Some(lone) = branch
                .lone
                .get(store, goal.pattern)?
                .filter(|lone| lone.all > UNKNOWNS)
            {
                let least =
                    facts::size(store, goal.pattern)?.minus(lone.contexts as u64, &store.budget)?;
                sizes.is_complete = false;
                store.budget.push(&mut sizes.least, least)?;
                continue;
            }
            let PatternSize { least, variables } = Self::pattern_size(store, branch, goal.pattern)?;
            let size = facts::size(store, goal.target)?;
            if least > size {
                return Ok(None);
            }
            // All occurrences of the variable at the root share what the pattern leaves spare.
            let spare = size.minus(least, &store.budget)?;
            let most = spare.quotient(&variables[0].1, &store.budget)?;
            if !sizes.add(&store.budget, variables, spare)? {
                return Ok(None);
            }
            store
                .budget
                .push(&mut sizes.least, size.minus(most, &store.budget)?)?;
        }
        Ok(Some(sizes))
    }

    fn pattern_size(store: &Store, branch: &Branch, goal: NodeId) -> Result<PatternSize> {
        let (budget, mut size) = (&store.budget, PatternSize::default());
        let is_variable =
            |id: NodeId| matches!(store[id].kind, Kind::Variable | Kind::ContextVariable);
        let is_open =
            |id| id == goal || !is_variable(id) && branch.assignment.known(store, id).is_none();
        facts::multiplicities(store, &[(goal, Number::ONE)], is_open, |id, count| {
            let times = match store[id].kind {
                Kind::Power => count.times(store.exponent(id), budget)?,
                _ => count.clone(),
            };
            let mut each = Number::from(store[id].has_symbol());
            for &child in store.children(id).iter().filter(|&&child| !is_open(child)) {
                budget.step()?;
                let least = if let Some(value) = branch.assignment.known(store, child) {
                    facts::size(store, value)?
                } else if let Some(Value::Contexts(term, subterm)) = branch.assignment.get(child) {
                    facts::size(store, term)?.minus(facts::size(store, subterm)?, budget)?
                } else {
                    let known = size.variables.len();
                    match size.variables.iter_mut().find(|entry| entry.0 == child) {
                        Some((_, occurrences)) => occurrences.increase(&times, budget)?,
                        None if known > UNKNOWNS => {}
                        None => budget.push(&mut size.variables, (child, times.clone()))?,
                    }
                    store[child].is_term().into()
                };
                each.increase(least, budget)?;
            }
            size.least.increase(each.times(times, budget)?, budget)
        })?;
        Ok(size)
    }
}
