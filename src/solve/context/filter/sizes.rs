//! What the sizes of the targets say about the sizes of the variables.
//!
//! Each goal gives `constant + Σ occurrences(V) · size(V) = size(target)`. Elimination among these
//! equations may refute a part, or leave a context variable one size, and so few candidates.

use dashu_int::IBig;
use dashu_int::ops::Gcd;

use crate::bank::{Kind, Node, NodeId, Store};
use crate::base::{Budget, Map, Result, UBig};
use crate::solve::context::branch::assignment::Value;
use crate::solve::context::descendants;
use crate::solve::context::engine::Engine;
use crate::solve::context::problem::Equation;

/// Elimination takes the equations of no more variables than this.
const UNKNOWNS: usize = 7;

/// The coefficients of the unknowns, and last what their sum is.
type Linear = [IBig; UNKNOWNS + 1];

#[derive(Default)]
pub(crate) struct Sizes {
    unknowns: Vec<NodeId>,
    /// Each equation with the unknown that it alone has.
    solved: Vec<(usize, Linear)>,
    /// For each goal `F(A) = B`, a size that `A` has at least.
    pub least: Vec<UBig>,
    /// Whether every unknown of every goal is among `unknowns`.
    is_complete: bool,
}

impl Sizes {
    /// The one size that a context variable can have.
    pub fn forced(&self, variable: NodeId) -> Option<UBig> {
        let is_it = |(unknown, _): &&(usize, Linear)| self.unknowns[*unknown] == variable;
        let (unknown, equation) = self.solved.iter().find(is_it)?;
        let size = is_single(equation).then(|| &equation[UNKNOWNS] / &equation[*unknown])?;
        size.to_string()
            .parse::<crate::Natural>()
            .ok()
            .map(|size| size.0)
    }

    pub fn forces_all(&self) -> bool {
        self.is_complete && self.solved.len() == self.unknowns.len()
    }

    /// Adds an equation, and says whether natural numbers may still solve them all.
    fn add(&mut self, budget: &Budget, terms: Vec<(NodeId, UBig)>, sum: UBig) -> Result<bool> {
        let is_new = |term: &&(NodeId, UBig)| !self.unknowns.contains(&term.0);
        if self.unknowns.len() + terms.iter().filter(is_new).count() > UNKNOWNS {
            self.is_complete = false;
            return Ok(true);
        }
        let mut new = Linear::default();
        new[UNKNOWNS] = sum.to_string().parse().unwrap();
        for (variable, occurrences) in terms {
            let place = self.unknowns.iter().take_while(|&&v| v != variable).count();
            if place == self.unknowns.len() {
                budget.push(&mut self.unknowns, variable)?;
            }
            new[place] = occurrences.to_string().parse().unwrap();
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
        Ok(self
            .solved
            .iter()
            .all(|(_, equation)| is_solvable(equation)))
    }
}

fn is_single(equation: &Linear) -> bool {
    equation[..UNKNOWNS].iter().filter(|c| !c.is_zero()).count() == 1
}

fn eliminate(budget: &Budget, equation: &mut Linear, by: &Linear, unknown: usize) -> Result<()> {
    let factor = equation[unknown].clone();
    for (own, other) in equation.iter_mut().zip(by).filter(|_| !factor.is_zero()) {
        *own = &*own * &by[unknown] - other * &factor;
        budget.steps(1 + own.as_sign_words().1.len())?;
    }
    Ok(())
}

/// Some coefficient must have the sign of the sum, and their common divisor must divide it.
fn is_solvable(equation: &Linear) -> bool {
    let sum = &equation[UNKNOWNS];
    let coefficients = || equation[..UNKNOWNS].iter().filter(|c| !c.is_zero());
    let divisor = coefficients().fold(IBig::ZERO, |divisor, c| divisor.gcd(c).into());
    sum.is_zero() || coefficients().any(|c| c.sign() == sum.sign()) && (sum % divisor).is_zero()
}

impl Engine {
    /// What sizes say about some goals, or `None` if they refute them.
    pub fn sizes(&mut self, store: &Store, goals: &[Equation]) -> Result<Option<Sizes>> {
        let mut sizes = Sizes {
            is_complete: true,
            ..Sizes::default()
        };
        for goal in goals {
            // The exact sizes in a huge dag can take far more room than the search that they save.
            if store[goal.target].is_plain() && store[goal.target].capped_size == Node::HUGE {
                sizes.is_complete = false;
                store.budget.push(&mut sizes.least, UBig::ZERO)?;
                continue;
            }
            let (least, terms) = self.linear_form(store, goal.pattern)?;
            let size = self.targets.size(store, goal.target)?;
            if least > size {
                return Ok(None);
            }
            // All occurrences of the variable at the root share what the pattern leaves spare.
            let (spare, root) = (&size - least, store[goal.pattern].outer());
            let occurrences = terms.iter().find(|term| term.0 == root);
            let most = &spare / occurrences.map_or(&UBig::ONE, |term| &term.1);
            if !sizes.add(&store.budget, terms, spare)? {
                return Ok(None);
            }
            store.budget.push(&mut sizes.least, size - most)?;
        }
        Ok(Some(sizes))
    }

    /// The least size of a goal's pattern, and how often each variable that can add to it occurs.
    fn linear_form(&mut self, store: &Store, goal: NodeId) -> Result<(UBig, Vec<(NodeId, UBig)>)> {
        let (budget, assignment) = (&store.budget, &self.assignment);
        let known = |id| assignment.known(store, id).filter(|_| id != goal);
        let (mut least, mut terms) = (UBig::ZERO, Vec::new());
        let mut occurrences = Map::default();
        budget.insert(&mut occurrences, goal, UBig::ONE)?;
        for &id in descendants(store, goal, |id| known(id).is_none())?
            .iter()
            .rev()
        {
            let mut times = occurrences.remove(&id).unwrap_or_default();
            match (store[id].kind, assignment.get(id)) {
                (_, Some(Value::Free(term, subterm))) => {
                    let size =
                        self.targets.size(store, term)? - self.targets.size(store, subterm)?;
                    least += size * &times;
                }
                (Kind::Variable | Kind::ContextVariable, _) => {
                    least += &times * u8::from(store[id].is_term());
                    budget.push(&mut terms, (id, times.clone()))?;
                }
                (Kind::Application | Kind::Layer, _) => least += &times,
                (Kind::Power, _) => times *= store.exponent(id),
                _ => {}
            }
            for &child in store.children(id) {
                budget.arithmetic(&times)?;
                if let Some(value) = known(child) {
                    least += self.targets.size(store, value)? * &times;
                } else {
                    budget.reserve_entry(&mut occurrences)?;
                    *occurrences.entry(child).or_default() += &times;
                }
            }
        }
        Ok((least, terms))
    }
}
