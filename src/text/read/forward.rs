//! Statements that use a rule before it is built.
//!
//! A depth-first search along their references reads each a second time, after the rules that it
//! needs. A reference to a rule that is still open closes a cycle.

use std::ops::Range;

use super::names::State;
use super::parser::{Parser, Statement};
use crate::base::Result;

#[derive(Clone, Copy, Debug)]
pub(super) struct Reference {
    pub rule: u32,
    pub place: usize,
}

#[derive(Debug)]
pub(super) struct Postponed {
    statement: Statement,
    /// Where its first expression starts in the text.
    body: usize,
    /// The part of [`Parser::references`] that the search has yet to follow.
    references: Range<usize>,
}

impl Parser<'_> {
    pub fn postpone(&mut self, statement: Statement, body: usize, first: usize) -> Result<()> {
        if let Statement::Rule(number) = statement {
            self.parsed.rules[number].state = State::Postponed(self.postponed.len() as u32);
        }
        let postponed = Postponed {
            statement,
            body,
            references: first..self.references.len(),
        };
        self.store.budget.push(&mut self.postponed, postponed)
    }

    pub fn build_postponed(&mut self) -> Result<()> {
        let mut path = Vec::new();
        for root in 0..self.postponed.len() {
            self.enter(root, &mut path)?;
            while let Some(&current) = path.last() {
                self.store.budget.step()?;
                let postponed = &mut self.postponed[current];
                let (statement, body) = (postponed.statement, postponed.body);
                if let Some(next) = postponed.references.next() {
                    self.follow(self.references[next], statement, &mut path)?;
                } else {
                    self.scanner.at = body;
                    self.body(statement)?;
                    path.pop();
                }
            }
        }
        Ok(())
    }

    /// Puts a postponed statement on the path, unless it is a rule that is built by now.
    fn enter(&mut self, index: usize, path: &mut Vec<usize>) -> Result<()> {
        if let Statement::Rule(number) = self.postponed[index].statement {
            match &mut self.parsed.rules[number].state {
                State::Built(_) => return Ok(()),
                state => *state = State::Open,
            }
        }
        self.store.budget.push(path, index)
    }

    fn follow(&mut self, to: Reference, from: Statement, path: &mut Vec<usize>) -> Result<()> {
        let name = || self.name_at(to.place);
        Err(match (self.parsed.rules[to.rule].state, from) {
            (State::Built(_), _) => return Ok(()),
            (State::Postponed(index), _) => return self.enter(index as usize, path),
            (State::Mentioned, _) => self.fault(
                to.place,
                format_args!("{} is undefined: it has no rule", name()),
            ),
            (State::Open, Statement::Rule(user)) if user != to.rule => {
                let (name, user) = (name(), self.name_at(self.parsed.rules[user].place));
                self.fault(
                    to.place,
                    format_args!("a cycle: {name} depends on itself through {user}"),
                )
            }
            (State::Open, _) => self.fault(
                to.place,
                format_args!("a cycle: {} depends on itself", name()),
            ),
        })
    }
}
