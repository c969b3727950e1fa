//! Statements that use a rule before it is built.
//!
//! A depth-first search along their references reads each a second time, after the rules that it
//! needs. A reference to a rule that is still open closes a cycle. The time is linear in the text.

use std::ops::Range;

use super::names::State;
use super::parsed::Statement;
use super::parser::Parser;
use crate::base::Result;

#[derive(Clone, Copy, Debug)]
pub(super) struct Reference {
    pub rule: u32,
    pub place: usize,
}

#[derive(Debug)]
pub(super) struct Postponed {
    statement: Statement,
    /// Its keyword or name in the text, which is not read again.
    opening: Range<usize>,
    /// The part of [`Parser::references`] that the search has yet to follow.
    references: Range<usize>,
}

impl Parser<'_> {
    pub fn postpone(
        &mut self,
        statement: Statement,
        opening: Range<usize>,
        first: usize,
    ) -> Result<()> {
        if let Some(number) = statement.rule() {
            self.parsed.rules[number].state = State::Postponed(self.postponed.len() as u32);
        }
        let postponed = Postponed {
            statement,
            opening,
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
                let (statement, opening) = (postponed.statement, postponed.opening.clone());
                if let Some(next) = postponed.references.next() {
                    self.follow(self.references[next], statement, &mut path)?;
                } else {
                    self.scanner.at = opening.end;
                    self.body(statement)?;
                    self.conclude(statement, opening.start)?;
                    path.pop();
                }
            }
        }
        Ok(())
    }

    /// Puts a postponed statement on the path, unless it is a rule that is built by now.
    fn enter(&mut self, index: usize, path: &mut Vec<usize>) -> Result<()> {
        if let Some(number) = self.postponed[index].statement.rule() {
            match &mut self.parsed.rules[number].state {
                state @ State::Postponed(_) => *state = State::Open,
                _ => return Ok(()),
            }
        }
        self.store.budget.push(path, index)
    }

    fn follow(&mut self, to: Reference, from: Statement, path: &mut Vec<usize>) -> Result<()> {
        let (place, name) = (to.place, || self.name_at(to.place));
        Err(match (self.parsed.rules[to.rule].state, from.rule()) {
            (State::Built(_) | State::Derived(_) | State::Template(_), _) => return Ok(()),
            (State::Postponed(index), _) => return self.enter(index as usize, path),
            (State::Mentioned, _) => fault!(self, place, "{} is undefined: it has no rule", name()),
            (State::Open, Some(user)) if user != to.rule => {
                let (name, user) = (name(), self.name_at(self.parsed.rules[user].place));
                fault!(
                    self,
                    place,
                    "a cycle: {name} depends on itself through {user}"
                )
            }
            (State::Open, _) => fault!(self, place, "a cycle: {} depends on itself", name()),
        })
    }
}
