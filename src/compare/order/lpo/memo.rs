//! What one comparison has found out about pairs of terms, and which pairs it waits for.

use crate::bank::{Kind, NodeId, Store};
use crate::base::{Map, Result};
use crate::compare::order::Comparison::{self, Equal, Greater, Incomparable, Less};

pub(super) type Pair = [NodeId; 2];

#[derive(Debug, Default)]
pub(super) struct Memo {
    /// With the lower node on the left.
    answers: Map<Pair, Comparison>,
    /// Whether a variable occurs in a rule.
    occurrences: Map<(NodeId, NodeId), bool>,
    path: Vec<(NodeId, usize)>,
    /// The pairs that were asked for and are not known.
    pub wanted: Vec<Pair>,
}

/// Whether the filters prove that the right term has a variable which the left one lacks.
pub(super) fn lacks_variable(store: &Store, [left, right]: Pair) -> bool {
    store[right].variables & !store[left].variables != 0
}

impl Memo {
    pub fn record(&mut self, store: &Store, [left, right]: Pair, answer: Comparison) -> Result<()> {
        let (pair, answer) = match left < right {
            true => ([left, right], answer),
            false => ([right, left], answer.reverse()),
        };
        store
            .budget
            .insert(&mut self.answers, pair, answer)
            .map(drop)
    }

    /// The answer if it was recorded, or needs no other comparison.
    pub fn known(&mut self, store: &Store, [left, right]: Pair) -> Result<Option<Comparison>> {
        let mut if_occurs = |variable, term, answer| {
            let occurs = self.occurs(store, variable, term)?;
            Ok(Some(if occurs { answer } else { Incomparable }))
        };
        if left == right {
            Ok(Some(Equal))
        } else if store[right].kind == Kind::Variable {
            if_occurs(right, left, Greater)
        } else if store[left].kind == Kind::Variable {
            if_occurs(left, right, Less)
        } else if lacks_variable(store, [left, right]) && lacks_variable(store, [right, left]) {
            Ok(Some(Incomparable))
        } else if left < right {
            Ok(self.answers.get(&[left, right]).copied())
        } else {
            Ok(self
                .answers
                .get(&[right, left])
                .map(|known| known.reverse()))
        }
    }

    /// [`Memo::known`], which notes the pair as wanted if it is not.
    pub fn ask(&mut self, store: &Store, pair: Pair) -> Result<Option<Comparison>> {
        store.budget.step()?;
        let answer = self.known(store, pair)?;
        if answer.is_none() {
            store.budget.push(&mut self.wanted, pair)?;
        }
        Ok(answer)
    }

    fn occurs(&mut self, store: &Store, variable: NodeId, mut rule: NodeId) -> Result<bool> {
        let budget = &store.budget;
        loop {
            budget.step()?;
            let known = match rule == variable {
                false if lacks_variable(store, [rule, variable]) => Some(false),
                false => self.occurrences.get(&(variable, rule)).copied(),
                true => Some(true),
            };
            if known.is_none() {
                budget.push(&mut self.path, (rule, 0))?;
            }
            let is_found = known == Some(true);
            rule = loop {
                let Some((parent, next)) = self.path.last_mut() else {
                    return Ok(is_found);
                };
                if let Some(&child) = store.children(*parent).get(*next).filter(|_| !is_found) {
                    *next += 1;
                    break child;
                }
                budget.insert(&mut self.occurrences, (variable, *parent), is_found)?;
                self.path.pop();
            };
        }
    }
}
