//! Reading the constraints of a query.
//!
//! A constraint may stand before the equation that has its variable, and a step may name a symbol
//! that only a later rule has. So names are kept as places in the text, and looked up at the end.

use super::advice::{Excerpt, leading_name};
use super::parser::Parser;
use crate::base::{Result, limits};
use crate::solve::context::{Equation, Query, StepTest, check_disequation};
use crate::store::{Kind, NodeId, Role, SymbolId};
use crate::substitution::variables;
use crate::text::spelling::{starts_variable, word_length};

/// One alternative of an `along` or an `avoids`, or another constraint.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Constraint {
    /// Where its variable stands.
    variable: usize,
    demand: Demand,
}

#[derive(Clone, Copy, Debug)]
enum Demand {
    /// Whether it is an `along`, where the symbol's name stands, and the argument.
    Step(bool, Option<usize>, Option<usize>),
    Depth(u32),
    /// Where the other side stands, and what it is unless it is a variable's bare name.
    Differs(usize, Option<NodeId>),
}

impl Parser<'_> {
    /// The length of the variable that starts here, or 0.
    fn variable_length(&mut self) -> usize {
        let rest = self.scanner.peek().map_or("", |_| self.scanner.rest());
        if starts_variable(rest) {
            word_length(rest)
        } else {
            0
        }
    }

    /// Whether a variable and the word of a constraint follow.
    pub fn is_at_constraint(&mut self) -> bool {
        let (length, start) = (self.variable_length(), self.scanner.at);
        if length == 0 {
            return false;
        }
        self.scanner.at += length;
        let rest = self.scanner.peek().map_or("", |_| self.scanner.rest());
        self.scanner.at = start;
        rest.starts_with("!=") || ["along", "avoids", "depth"].contains(&&rest[..word_length(rest)])
    }

    pub fn constraint(&mut self) -> Result<()> {
        let (length, variable) = (self.variable_length(), self.scanner.at);
        self.scanner.at += length;
        if self.scanner.eat_str("!=") {
            let other = self.other_side()?;
            return self.add_constraint(variable, other);
        }
        let word = self.scanner.take(word_length(self.scanner.rest()));
        if word == "depth" {
            let (place, depth) = (
                self.scanner.next_place(),
                self.digits("the digits of a depth")?,
            );
            let checked =
                limits::check("the depth of a context variable", depth, limits::MAX_DEPTH);
            checked.map_err(|error| self.located(place, error))?;
            return self.add_constraint(variable, Demand::Depth(depth as u32));
        }
        loop {
            let place = self.scanner.next_place();
            if self.variable_length() > 0 {
                let name = self.name_at(place);
                return Err(fault!(
                    self,
                    place,
                    "{name} is a variable, but a step names a symbol: quote it"
                ));
            }
            let name = (self.scanner.peek() != Some(b'#')).then_some(place);
            if name.is_some() {
                self.name_step()?;
            }
            let argument = self
                .scanner
                .eat(b'#')
                .then(|| self.digits("the number of an argument"));
            self.add_constraint(
                variable,
                Demand::Step(word == "along", name, argument.transpose()?),
            )?;
            if !self.scanner.eat(b'|') {
                return Ok(());
            }
        }
    }

    fn add_constraint(&mut self, variable: usize, demand: Demand) -> Result<()> {
        let constraint = Constraint { variable, demand };
        self.store.budget.step()?;
        (self.store.budget).push(&mut self.parsed.constraints, constraint)
    }

    /// A number, or the greatest there is.
    fn digits(&mut self, expected: &str) -> Result<usize> {
        let rest = self.scanner.peek().map_or("", |_| self.scanner.rest());
        match rest.bytes().take_while(u8::is_ascii_digit).count() {
            0 => Err(self.unexpected(expected)),
            length => Ok(self.scanner.take(length).parse().unwrap_or(usize::MAX)),
        }
    }

    fn other_side(&mut self) -> Result<Demand> {
        let (length, place) = (self.variable_length(), self.scanner.at);
        self.scanner.at += length;
        if length > 0 && !matches!(self.scanner.peek(), Some(b'(' | b'^')) {
            return Ok(Demand::Differs(place, None));
        }
        self.scanner.at = place;
        Ok(Demand::Differs(place, Some(self.expression()?)))
    }

    /// Makes the search of each query that has constraints or a mark.
    pub fn build_searches(&mut self) -> Result<()> {
        if !self.parsed.constraints.is_empty() {
            self.look_up_steps()?;
        }
        for index in 0..self.parsed.queries.len() {
            let query = &self.parsed.queries[index];
            if !query.constraints.is_empty() || query.mark.is_some() {
                let search = self.search(index)?;
                self.parsed.queries[index].search = Some(self.parsed.searches.len());
                self.store.budget.push(&mut self.parsed.searches, search)?;
            }
        }
        Ok(())
    }

    fn search(&mut self, index: usize) -> Result<Query> {
        let (budget, parsed) = (&self.store.budget, &self.parsed.queries[index]);
        let sides = &self.parsed.equations[parsed.equations.clone()];
        let mut query = Query {
            equations: budget.collect(
                sides
                    .iter()
                    .map(|&[pattern, target]| Equation { pattern, target }),
            )?,
            mark: parsed.mark,
            ..Query::default()
        };
        let mut known = variables(
            self.store,
            &budget.collect(sides.iter().map(|sides| sides[0]))?,
        )?;
        known.sort_unstable();
        let constraints = budget.collect(
            self.parsed.constraints[parsed.constraints.clone()]
                .iter()
                .copied(),
        )?;
        for alternatives in constraints.chunk_by(|a, b| a.variable == b.variable) {
            let Constraint {
                variable: place,
                demand,
            } = alternatives[0];
            let variable = self.known_variable(place, &known)?;
            if let Demand::Differs(place, other) = demand {
                let pair = [
                    variable,
                    other.map_or_else(|| self.known_variable(place, &known), Ok)?,
                ];
                let checked = check_disequation(self.store, pair);
                checked.map_err(|cause| fault!(self, place, "{cause}"))?;
                if !self.store[pair[1]].is_ground() && known.binary_search(&pair[1]).is_err() {
                    return Err(fault!(
                        self,
                        place,
                        "this variable occurs in no left side of the query"
                    ));
                }
                self.store.budget.push(&mut query.disequations, pair)?;
                continue;
            } else if self.store[variable].kind != Kind::ContextVariable {
                let name = self.name_at(place);
                let cause = "stands for a term, but only a context variable has a hole path";
                return Err(fault!(self, place, "{name} {cause}"));
            }
            let (mut depth, mut tests) = (None, Vec::new());
            for alternative in alternatives {
                match alternative.demand {
                    Demand::Step(is_along, name, argument) => {
                        let symbols = name.map(|place| self.symbols_of_step(place)).transpose()?;
                        let test =
                            |symbol: Option<SymbolId>| StepTest::new(is_along, symbol, argument);
                        match symbols {
                            Some(all) => (self.store.budget)
                                .extend(&mut tests, all.into_iter().map(Some).map(test)),
                            None => self.store.budget.push(&mut tests, test(None)),
                        }?;
                    }
                    Demand::Depth(own) => depth = Some(own),
                    Demand::Differs(..) => {}
                }
            }
            if tests.is_empty() && matches!(demand, Demand::Step(true, ..)) {
                self.store.budget.push(&mut tests, StepTest::NO_STEP)?;
            }
            query.restrict(&self.store.budget, variable, depth, &tests)?;
        }
        Ok(query)
    }

    /// The variable of the left sides whose name stands at `place`.
    fn known_variable(&self, place: usize, known: &[NodeId]) -> Result<NodeId> {
        let (name, symbols) = (
            leading_name(&self.scanner.text[place..]),
            &self.store.symbols,
        );
        let kinds = [(0, Role::Variable), (1, Role::ContextVariable)].into_iter();
        let mut leaves =
            kinds.filter_map(|(arity, role)| Some(symbols[symbols.find(name, arity, role)?].leaf));
        let found = leaves.find(|leaf| known.binary_search(leaf).is_ok());
        let name = Excerpt(name);
        found.ok_or_else(|| {
            fault!(
                self,
                place,
                "the variable {name} occurs in no left side of this query"
            )
        })
    }
}
