//! Reading statements: rules and queries.
//!
//! One pass builds nodes straight from the bytes, with no tokens or syntax tree in between. A
//! statement that uses a rule not built yet is only checked for form, and is read a second time
//! at the end (see `forward`). So the time is linear in the text.

use std::fmt;
use std::ops::Range;

use super::advice::{Excerpt, Found, leading_name};
use super::expression::Stacks;
use super::forward::{Postponed, Reference};
use super::fresh::FreshVariables;
use super::names::{RuleTable, State};
use super::scanner::{Scanner, fault, line_breaks};
use crate::bank::{NodeId, Store, SymbolId};
use crate::base::{Error, Result};
use crate::text::spelling::tail_length;

/// What a query asks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum QueryKind {
    /// The most general unifier of the equations.
    Unify,
    /// A substitution that turns the left sides into the right sides.
    Match,
    /// The number of such substitutions.
    Count,
    /// Whether the sides are equal as they stand.
    Equal,
}

impl QueryKind {
    /// The word that starts such a query.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Unify => "unify",
            Self::Match => "match",
            Self::Count => "count",
            Self::Equal => "equal",
        }
    }
}

/// What a text must hold besides rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    Queries,
    /// One expression, at the end.
    Expression,
}

#[derive(Debug)]
pub(crate) struct ParsedQuery {
    pub kind: QueryKind,
    pub line: usize,
    /// Its part of [`Parsed::equations`].
    pub equations: Range<usize>,
    /// Where its first equation starts in the text.
    pub(super) body: usize,
}

#[derive(Debug, Default)]
pub(crate) struct Parsed {
    pub rules: RuleTable,
    pub queries: Vec<ParsedQuery>,
    pub equations: Vec<[NodeId; 2]>,
    /// The variables that were written `_`, in ascending order.
    pub anonymous: Vec<SymbolId>,
    /// The result for [`Goal::Expression`].
    pub expression: NodeId,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Statement {
    Rule(u32),
    Query(usize),
    Expression,
}

pub(super) struct Parser<'a> {
    pub store: &'a mut Store,
    pub scanner: Scanner<'a>,
    pub parsed: Parsed,
    pub stacks: Stacks<'a>,
    pub fresh: FreshVariables,
    pub postponed: Vec<Postponed>,
    /// The uses of rules that were not built at the time, in the order of the text.
    pub references: Vec<Reference>,
    /// The current statement has such a use, so nothing more of it is built.
    pub is_waiting: bool,
    /// While an error is being located: each variable and nonterminal read, and its place.
    pub trace: Option<Vec<(NodeId, usize)>>,
}

pub(crate) fn parse(store: &mut Store, bytes: &[u8], goal: Goal) -> Result<Parsed> {
    let mut parser = Parser {
        scanner: Scanner::new(&store.budget, bytes)?,
        store,
        parsed: Parsed::default(),
        stacks: Stacks::default(),
        fresh: FreshVariables::default(),
        postponed: Vec::new(),
        references: Vec::new(),
        is_waiting: false,
        trace: None,
    };
    parser.statements(goal)?;
    parser.build_postponed()?;
    parser.check_variables()?;
    parser.parsed.anonymous = parser.fresh.made;
    Ok(parser.parsed)
}

impl Parser<'_> {
    fn statements(&mut self, goal: Goal) -> Result<()> {
        while goal == Goal::Expression || self.scanner.peek().is_some() {
            let statement = self.opening(goal)?;
            let (body, first_reference) = (self.scanner.at, self.references.len());
            self.body(statement)?;
            if self.is_waiting {
                self.postpone(statement, body, first_reference)?;
            }
            if let Statement::Expression = statement {
                break;
            }
        }
        Ok(())
    }

    /// Reads what comes before a statement's first expression.
    fn opening(&mut self, goal: Goal) -> Result<Statement> {
        let place = self.scanner.next_place();
        if self.scanner.peek() == Some(b'@') {
            let number = self.nonterminal()?;
            if self.scanner.eat_str(":=") {
                return self.open_rule(number, place);
            } else if goal == Goal::Queries {
                let place = self.scanner.at;
                let cause = format_args!("expected `:=`: a rule is `@name := expression.`");
                return Err(self.fault(place, cause));
            }
            self.scanner.at = place;
        }
        match goal {
            Goal::Queries => self.open_query(place),
            Goal::Expression => Ok(Statement::Expression),
        }
    }

    fn open_rule(&mut self, number: u32, place: usize) -> Result<Statement> {
        let rule = &mut self.parsed.rules[number];
        if rule.state != State::Mentioned {
            let line = 1 + line_breaks(&self.scanner.text[..rule.place]);
            let name = self.name_at(place);
            return Err(self.fault(
                place,
                format_args!("{name} is defined twice: it has a rule on line {line}"),
            ));
        }
        rule.place = place;
        let order = &mut self.parsed.rules.order;
        self.store.budget.push(order, number)?;
        Ok(Statement::Rule(number))
    }

    fn open_query(&mut self, place: usize) -> Result<Statement> {
        let word = leading_name(self.scanner.rest());
        let kind =
            match word {
                "unify" => QueryKind::Unify,
                "match" => QueryKind::Match,
                "count" => QueryKind::Count,
                "equal" => QueryKind::Equal,
                "cnf" | "fof" | "tff" | "tcf" | "thf" | "include" => {
                    return Err(self.fault(place, format_args!(
                    "`{word}(...)` is a TPTP statement: write its atoms in a query instead, \
                     as in `unify p(X) = p(a).`"
                )));
                }
                _ => {
                    let expected =
                        "a rule (`@name := ...`) or `unify`, `match`, `count` or `equal`";
                    return Err(self.unexpected(expected));
                }
            };
        self.scanner.take(word.len());
        let queries = &mut self.parsed.queries;
        let (line, counted) = queries.last().map_or((1, 0), |last| (last.line, last.body));
        let query = ParsedQuery {
            kind,
            line: line + line_breaks(&self.scanner.text[counted..place]),
            equations: 0..0,
            body: self.scanner.at,
        };
        self.store.budget.push(queries, query)?;
        Ok(Statement::Query(queries.len() - 1))
    }

    /// Reads a statement from its first expression to its end.
    pub fn body(&mut self, statement: Statement) -> Result<()> {
        self.is_waiting = false;
        match statement {
            Statement::Rule(number) => {
                self.parsed.rules[number].state = State::Open;
                self.parsed.rules[number].state = State::Built(self.expression()?);
                self.expect(b'.', "`.` at the end of the rule")
            }
            Statement::Query(index) => {
                let first = self.parsed.equations.len();
                self.equations(self.parsed.queries[index].kind)?;
                self.parsed.queries[index].equations = first..self.parsed.equations.len();
                if self.is_waiting {
                    self.parsed.equations.truncate(first);
                }
                self.expect(b'.', "`,` or `.` after the equation")
            }
            Statement::Expression => {
                self.parsed.expression = self.expression()?;
                self.scanner.eat(b'.');
                match self.scanner.peek() {
                    Some(_) => Err(self.unexpected("the end of the text")),
                    None => Ok(()),
                }
            }
        }
    }

    fn equations(&mut self, kind: QueryKind) -> Result<()> {
        let mut open = 0;
        loop {
            // Only its closing tells whether a parenthesis is the left side's or the equation's.
            let opened = self.parentheses(b'(', usize::MAX)?;
            let left = self.side(kind)?;
            open += opened - self.parentheses(b')', opened)?;
            self.expect(b'=', "`=`")?;
            let place = self.scanner.next_place();
            let right = self.side(kind)?;
            if !self.is_waiting && self.store[left].is_term() != self.store[right].is_term() {
                let cause =
                    format_args!("`equal` takes two terms or two contexts, not one of each");
                return Err(self.fault(place, cause));
            }
            let equations = &mut self.parsed.equations;
            self.store.budget.push(equations, [left, right])?;
            open -= self.parentheses(b')', open)?;
            if !self.scanner.eat(b',') {
                break;
            }
        }
        match open {
            0 => Ok(()),
            _ => Err(self.unexpected("`)`")),
        }
    }

    /// Reads up to `most` copies of `parenthesis`, and says how many there were.
    fn parentheses(&mut self, parenthesis: u8, most: usize) -> Result<usize> {
        let mut count = 0;
        while count < most && self.scanner.eat(parenthesis) {
            self.store.budget.step()?;
            count += 1;
        }
        Ok(count)
    }

    fn side(&mut self, kind: QueryKind) -> Result<NodeId> {
        let node = self.expression()?;
        match self.stacks.hole {
            Some(place) if kind != QueryKind::Equal && !self.is_waiting => {
                let cause = format_args!(
                    "this leaves a hole, but the side must be a term: only `equal` takes contexts"
                );
                Err(self.fault(place, cause))
            }
            _ => Ok(node),
        }
    }

    /// Reads the `@name` that starts here.
    #[inline]
    pub fn nonterminal(&mut self) -> Result<u32> {
        let place = self.scanner.at;
        self.scanner.at += 1;
        let name = self.scanner.take(tail_length(self.scanner.rest()));
        if name.is_empty() {
            let cause = format_args!("`@` must be followed by letters, digits or `_`");
            return Err(self.fault(place, cause));
        }
        let number = self.parsed.rules.mention(&self.store.budget, name);
        number.map_err(|error| self.located(place, error))
    }

    #[inline]
    pub fn expect(&mut self, byte: u8, expected: &str) -> Result<()> {
        match self.scanner.eat(byte) {
            true => Ok(()),
            false => Err(self.unexpected(expected)),
        }
    }

    #[cold]
    pub fn unexpected(&mut self, expected: &str) -> Error {
        let rest = self.scanner.peek().map_or("", |_| self.scanner.rest());
        let (place, found) = (self.scanner.at, Found(rest));
        if rest.starts_with("/*") {
            return self.fault(place, format_args!("this comment is never closed"));
        }
        self.fault(
            place,
            format_args!("expected {expected}, but found {found}"),
        )
    }

    #[cold]
    pub fn fault(&self, place: usize, cause: fmt::Arguments<'_>) -> Error {
        fault(&self.store.budget, self.scanner.text, place, cause)
    }

    /// Gives a place to an error about the size of the input.
    #[cold]
    pub fn located(&self, place: usize, error: Error) -> Error {
        match error {
            Error::TooLarge { .. } => self.fault(place, format_args!("{error}")),
            _ => error,
        }
    }

    pub fn name_at(&self, place: usize) -> Excerpt<'_> {
        Excerpt(leading_name(&self.scanner.text[place..]))
    }
}
