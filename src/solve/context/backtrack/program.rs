//! A pattern as the order in which the matcher tests its parts.
//!
//! Each part has a register for the subterm that it faces. All tests that need no choice come before
//! the next *search*, which chooses the hole of a context variable, so failures come early.

use std::ops::Range;

use crate::base::{Budget, Result, bytes_of};
use crate::solve::context::pattern::{Pattern, Test};
use crate::store::{NodeId, SymbolId};

/// The numbers are registers, unless they are named otherwise.
#[derive(Clone, Copy, Debug)]
pub(super) enum Instruction<N> {
    /// Checks a symbol, and loads its arguments from register `first` on.
    Symbol {
        at: u32,
        symbol: SymbolId,
        first: u32,
    },
    Equals {
        at: u32,
        term: N,
    },
    Same {
        at: u32,
        other: u32,
    },
    Copy {
        at: u32,
        to: u32,
    },
    /// Takes off the context that an earlier search has chosen.
    Strip {
        at: u32,
        search: u32,
        to: u32,
    },
}

#[derive(Clone, Debug)]
pub(super) struct Search {
    pub variable: usize,
    /// The registers of the root and of the hole.
    pub registers: [usize; 2],
    /// The same for a second occurrence, whose term is walked in step.
    pub partner: Option<[usize; 2]>,
    pub restriction: Option<usize>,
    /// Whether it has neither.
    pub is_free: bool,
    /// Whether its variable occurs again in its hole, which then holds half of the root at least.
    pub is_nested: bool,
    pub filter: Filter,
    /// What runs once the hole is chosen.
    pub instructions: Range<usize>,
}

/// What the term in the hole of a search must have.
#[derive(Clone, Copy, Debug)]
pub(super) struct Filter {
    pub least: u32,
    outline: u32,
    symbol: Option<SymbolId>,
}

impl Filter {
    #[inline(always)]
    pub fn accepts(self, symbol: SymbolId, outline: u32) -> bool {
        outline & self.outline == self.outline && self.symbol.is_none_or(|own| own == symbol)
    }
}

/// Where the value of a variable lies.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Home {
    Register(usize),
    Search(usize),
}

#[derive(Default)]
pub(super) struct Program<N> {
    pub instructions: Vec<Instruction<N>>,
    /// How many of them run before the first search.
    pub opening: usize,
    pub searches: Vec<Search>,
    /// By variable.
    pub homes: Vec<Option<Home>>,
    /// The variables that have one.
    pub variables: Vec<usize>,
    /// The parts whose registers are loaded, and the context variables among them that wait.
    ready: Vec<usize>,
    waiting: Vec<usize>,
}

impl<N> Program<N> {
    /// Compiles the parts from `roots` down. It ends above the context variables that `is_cut`
    /// names, and `term` gives a term of the pattern as one of the targets.
    pub fn compile(
        &mut self,
        budget: &Budget,
        (pattern, roots): (&Pattern, Range<usize>),
        is_cut: impl Fn(usize) -> bool,
        term: impl Fn(usize, NodeId) -> N,
    ) -> Result<()> {
        self.clear(budget, pattern.variables.len())?;
        budget.extend(&mut self.ready, roots.rev())?;
        for next in 0.. {
            while let Some(at) = self.ready.pop() {
                budget.step()?;
                match pattern.parts[at].test {
                    Test::Context(variable) if is_cut(variable) => {}
                    Test::Equals(own) => {
                        let (at, term) = (at as u32, term(at, own));
                        budget.push(&mut self.instructions, Instruction::Equals { at, term })?;
                    }
                    _ => self.add_test(budget, pattern, at)?,
                }
            }
            match self.searches.last_mut() {
                Some(search) => search.instructions.end = self.instructions.len(),
                None => self.opening = self.instructions.len(),
            }
            if next == self.waiting.len() {
                break;
            }
            self.add_search(budget, pattern, next)?;
        }
        Ok(())
    }

    fn clear(&mut self, budget: &Budget, variables: usize) -> Result<()> {
        self.instructions.clear();
        self.searches.clear();
        self.ready.clear();
        self.waiting.clear();
        for variable in self.variables.drain(..) {
            self.homes[variable] = None;
        }
        let missing = variables.saturating_sub(self.homes.len());
        budget.extend(&mut self.homes, (0..missing).map(|_| None))
    }

    fn settle(&mut self, budget: &Budget, variable: usize, home: Home) -> Result<()> {
        budget.push(&mut self.variables, variable)?;
        self.homes[variable] = Some(home);
        Ok(())
    }

    fn add_test(&mut self, budget: &Budget, pattern: &Pattern, part: usize) -> Result<()> {
        let (at, children) = (part as u32, pattern.parts[part].children.clone());
        let first = children.start as u32;
        let instruction = match pattern.parts[part].test {
            Test::Symbol(symbol) => Instruction::Symbol { at, symbol, first },
            Test::Variable(variable) | Test::Context(variable) => match self.homes[variable] {
                Some(Home::Register(other)) => {
                    let other = other as u32;
                    Instruction::Same { at, other }
                }
                Some(Home::Search(search)) => {
                    let (search, to) = (search as u32, first);
                    Instruction::Strip { at, search, to }
                }
                None if children.is_empty() => {
                    return self.settle(budget, variable, Home::Register(part));
                }
                None => return budget.push(&mut self.waiting, part),
            },
            _ => {
                let copy = |to| Instruction::Copy { at, to: to as u32 };
                budget.extend(&mut self.instructions, children.clone().map(copy))?;
                return budget.extend(&mut self.ready, children.rev());
            }
        };
        budget.push(&mut self.instructions, instruction)?;
        budget.extend(&mut self.ready, children.rev())
    }

    /// Searches for the variable of the waiting part number `next`. Its other parts need wait no more.
    fn add_search(&mut self, budget: &Budget, pattern: &Pattern, next: usize) -> Result<()> {
        let registers = |part: usize| [part, pattern.parts[part].children.start];
        let ([root, hole], mut partner) = (registers(self.waiting[next]), None);
        let test @ Test::Context(variable) = pattern.parts[root].test else {
            unreachable!("only context variables wait");
        };
        let mut is_nested = false;
        if pattern.variables[variable].occurrences > 1 {
            budget.push(&mut self.ready, hole)?;
            while let Some(below) = self.ready.pop() {
                budget.step()?;
                is_nested |= pattern.parts[below].test == test;
                budget.extend(&mut self.ready, pattern.parts[below].children.clone())?;
            }
            budget.steps((self.waiting.len() - next) / 4)?;
            budget.reserve(&mut self.ready, pattern.variables[variable].occurrences)?;
            let is_other = |part: &mut usize| pattern.parts[*part].test == test;
            let mut others = self.waiting.extract_if(next + 1.., is_other);
            partner = others.next().map(registers);
            self.ready.extend(others.chain(partner.map(|own| own[1])));
        }
        budget.push(&mut self.ready, hole)?;
        self.settle(budget, variable, Home::Search(self.searches.len()))?;
        let (own, restriction) = (
            &pattern.parts[hole],
            pattern.variables[variable].restriction,
        );
        let filter = Filter {
            least: own.least,
            outline: own.outline,
            symbol: match own.test {
                Test::Symbol(symbol) => Some(symbol),
                _ => None,
            },
        };
        let search = Search {
            variable,
            registers: [root, hole],
            partner,
            restriction,
            is_free: partner.is_none() && restriction.is_none(),
            is_nested,
            filter,
            instructions: self.instructions.len()..0,
        };
        budget.push(&mut self.searches, search)
    }

    pub fn bytes(&self) -> usize {
        let code = bytes_of(&self.instructions) + bytes_of(&self.searches);
        let variables = bytes_of(&self.homes) + bytes_of(&self.variables);
        code + variables + bytes_of(&self.ready) + bytes_of(&self.waiting)
    }
}
