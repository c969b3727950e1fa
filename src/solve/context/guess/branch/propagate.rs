//! Simplifying equations without a guess, until each is `F(A) = B` with a new `F`.
//!
//! A pattern context whose value is known is taken off its target in one go. Any other is opened.
//! It is opened at most twice on one path, since a context variable is fixed by its second target.
//! So no power is unfolded, and the work is polynomial in the rules.

use super::Branch;
use super::assignment::Value;
use crate::base::{Natural, Result, limits};
use crate::compare;
use crate::facts::{self, Extent};
use crate::position::outermost_apart;
use crate::position::{self, Position};
use crate::solve::context::guess::targets::root_and_arguments;
use crate::solve::context::query::Equation;
use crate::solve::match_all;
use crate::store::{Banked, Kind, NodeId, Resident, Role, Store};
use crate::substitution;
use crate::substitution::Bindings;

/// The patterns' bank in first-order matching. New bindings in so high a bank take room for their
/// own variables only, not for all of the grammar's.
const BANK: u32 = limits::MAX_BANK;

impl Branch {
    /// Adds an equation. `false` means that the branch has no solution, here and below.
    pub fn require(&mut self, store: &mut Store, pattern: NodeId, target: NodeId) -> Result<bool> {
        store.budget.step()?;
        if let Some(value) = self.assignment.known(store, pattern) {
            return compare::equal(store, value, target);
        }
        let node = &store[pattern];
        if !node.has_context_variable() && node.capped_size > store[target].capped_size {
            return Ok(false);
        }
        if node.kind != Kind::Variable {
            (store.budget).push(&mut self.agenda, Equation { pattern, target })?;
        }
        self.assignment.set(store, pattern, Value::Known(target))?;
        Ok(true)
    }

    /// Turns the agenda into goals.
    pub fn propagate(&mut self, store: &mut Store) -> Result<bool> {
        self.goals.clear();
        while let Some(equation) = self.agenda.pop() {
            if !self.simplify(store, equation)? {
                self.agenda.clear();
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn simplify(&mut self, store: &mut Store, equation: Equation) -> Result<bool> {
        let (Equation { pattern, target }, node) = (equation, store[equation.pattern]);
        if self.is_for_first_order(store, pattern, target) {
            return self.match_first_order(store, &[equation]);
        }
        if node.kind == Kind::Application {
            return self.decompose(store, pattern, NodeId::HOLE, target);
        }
        let (context, inner) = (node.outer(), node.inner());
        let rest = if let Some(value) = self.assignment.context(store, context)? {
            self.targets.strip(store, value, target)?
        } else if self.is_for_first_order(store, context, target) {
            self.match_prefix(store, context, target)?
        } else if let Some(Value::Contexts(term, subterm)) = self.assignment.get(context) {
            self.meet_again(store, context, (term, subterm), target)?
        } else {
            return self.open(store, equation);
        };
        rest.map_or(Ok(false), |rest| self.require(store, inner, rest))
    }

    /// Takes one step into the context at the root of a pattern.
    fn open(&mut self, store: &mut Store, equation: Equation) -> Result<bool> {
        let (Equation { pattern, target }, node) = (equation, store[equation.pattern]);
        match store[node.outer()].kind {
            Kind::Layer => self.decompose(store, node.outer(), node.inner(), target),
            Kind::ContextVariable => store.budget.push(&mut self.goals, equation).map(|()| true),
            _ => {
                let pattern = outermost_apart(store, pattern)?;
                self.require(store, pattern, target)
            }
        }
    }

    /// Matches an application, or a layer around `filler`, argument by argument.
    fn decompose(
        &mut self,
        store: &mut Store,
        rule: NodeId,
        filler: NodeId,
        target: NodeId,
    ) -> Result<bool> {
        if root_and_arguments(store, target, &mut self.arguments)? != store[rule].symbol {
            return Ok(false);
        }
        for place in (0..self.arguments.len()).rev() {
            let pattern = match store.children(rule)[place] {
                NodeId::HOLE => filler,
                argument => argument,
            };
            if !self.require(store, pattern, self.arguments[place])? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// What a variable in `Contexts(term, subterm)` leaves of `target`.
    fn meet_again(
        &mut self,
        store: &mut Store,
        variable: NodeId,
        (term, subterm): (NodeId, NodeId),
        target: NodeId,
    ) -> Result<Option<NodeId>> {
        if compare::equal(store, term, target)? {
            return Ok(Some(subterm));
        }
        let Some((context, rest)) = self.targets.fix_context(store, (term, subterm), target)?
        else {
            return Ok(None);
        };
        self.assignment
            .set(store, variable, Value::Known(context))?;
        Ok(Some(rest))
    }

    fn is_for_first_order(&self, store: &Store, pattern: NodeId, target: NodeId) -> bool {
        let node = &store[pattern];
        node.capped_size >= self.tuning.large_pattern
            && !(node.has_context_variable() || node.is_plain() || store[target].is_plain())
    }

    /// Solves equations free of context variables by first-order matching.
    pub fn match_first_order(&mut self, store: &mut Store, equations: &[Equation]) -> Result<bool> {
        with_match(store, equations, |store, bindings| {
            self.adopt(store, bindings)
        })
    }

    /// What a context free of context variables leaves of `target`.
    fn match_prefix(
        &mut self,
        store: &mut Store,
        context: NodeId,
        target: NodeId,
    ) -> Result<Option<NodeId>> {
        let Some(hole) = hole_index(store, context, target)? else {
            return Ok(None);
        };
        let hole = Position::Index(&hole);
        let marked = Equation {
            pattern: store.plug(context, NodeId::MARKER)?,
            target: store.scoped(|store| position::replace(store, target, hole, NodeId::MARKER))?,
        };
        with_match(store, &[marked], |store, bindings| {
            if !self.adopt(store, bindings)? {
                return Ok(None);
            }
            let value = store
                .scoped(|store| substitution::apply(store, bindings, context.in_bank(BANK)))?;
            self.assignment.set(store, context, Value::Known(value))?;
            store
                .scoped(|store| position::subterm(store, target, hole))
                .map(Some)
        })
    }

    /// Requires the bindings of a first-order match.
    fn adopt(&mut self, store: &mut Store, bindings: &Bindings) -> Result<bool> {
        for (unknown, value) in bindings.trail().iter().zip(bindings.values()) {
            let variable = store.symbols[unknown.symbol].leaf;
            match self.assignment.known(store, variable) {
                None => self
                    .assignment
                    .set(store, variable, Value::Matched(value.node))?,
                Some(old) if compare::equal(store, old, value.node)? => {}
                Some(_) => return Ok(false),
            }
        }
        Ok(true)
    }
}

/// The preorder index in `target` of the hole of a first-order context that matches its top. That
/// takes a variable for the hole, which is gone again afterwards with all rules that were made.
fn hole_index(store: &mut Store, context: NodeId, target: NodeId) -> Result<Option<Natural>> {
    let checkpoint = store.checkpoint();
    // No caller can give a variable this name.
    let symbol = store.symbol("[.]", 0, Role::Variable)?;
    let pattern = store.plug(context, store.symbols[symbol].leaf)?;
    let index = with_match(store, &[Equation { pattern, target }], |store, bindings| {
        let value =
            store.scoped(|store| substitution::apply(store, bindings, context.in_bank(BANK)))?;
        facts::extent(store, value, Extent::Left).map(Some)
    })?;
    store.rollback(checkpoint);
    Ok(index.map(Natural))
}

/// Hands the first-order match of `equations` to `read`; without one, the result is the default.
fn with_match<T: Default>(
    store: &mut Store,
    equations: &[Equation],
    read: impl FnOnce(&mut Store, &Bindings) -> Result<T>,
) -> Result<T> {
    let mut bindings = Bindings::default();
    let matched = store.scoped(|store| {
        let pair = |e: &Equation| (e.pattern.in_bank(BANK), e.target.in_bank(Banked::RIGID));
        let pairs = store.budget.collect(equations.iter().map(pair))?;
        match_all(store, &mut bindings, &pairs)
    });
    let result = match matched {
        Ok(true) => read(store, &bindings),
        other => other.map(|_| T::default()),
    };
    // Bindings count as held, but these end here.
    let budget = &store.budget;
    budget.let_go(bindings.bytes());
    result
}
