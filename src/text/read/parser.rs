//! Reading statements: rules, settings and queries.
//!
//! One pass builds nodes straight from the bytes, with no tokens or syntax tree in between. A
//! statement that uses a rule not built yet is only checked for form, and is read a second time
//! at the end (see `forward`). So the time is linear in the text.

use std::fmt;

use super::advice::{BINARY, Excerpt, Found, foreign_format, leading_name, wide_or_binary};
use super::expression::Stacks;
use super::forward::{Postponed, Reference};
use super::fresh::FreshVariables;
use super::names::State;
use super::parameters::Parameters;
use super::parsed::{Parsed, ParsedQuery, ParsedRewrite, QueryKind, Statement};
use super::scanner::{Scanner, fault, line_breaks};
use crate::base::{Error, Result, Set};
use crate::store::{NodeId, Store, SymbolId};

const STATEMENTS: &str = "a rule (`@name := ...`), a setting (`precedence`, `weight`, `rewrite`) \
                          or a query (`unify`, `match`, `count`, `find`, `equal`, `variant`, `kbo`, `lpo`, \
                          `generalize`, `normalize`, `join`)";

/// What a text must hold besides rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    /// Settings and queries.
    Queries,
    /// One expression, at the end.
    Expression,
}

pub(super) struct Parser<'a> {
    pub store: &'a mut Store,
    pub scanner: Scanner<'a>,
    pub goal: Goal,
    pub parsed: Parsed,
    pub stacks: Stacks<'a>,
    pub parameters: Parameters<'a>,
    pub fresh: FreshVariables,
    pub postponed: Vec<Postponed>,
    /// The uses of rules that were not built at the time, in the order of the text.
    pub references: Vec<Reference>,
    /// The current statement has such a use, so nothing more of it is built.
    pub is_waiting: bool,
    /// The current statement is one of [`Parsed::passages`].
    pub is_passage: bool,
    /// While an error is being located: each variable and nonterminal read, and its place.
    pub trace: Option<Vec<(NodeId, usize)>>,
    /// While the text is read only for its symbols: those so far.
    pub symbols_seen: Option<Set<SymbolId>>,
    /// A place, and the line that it is on.
    counted: (usize, usize),
}

pub(crate) fn parse(store: &mut Store, bytes: &[u8], goal: Goal) -> Result<Parsed> {
    read(store, bytes, goal).map_err(|error| {
        // A file of another kind gets a word on its kind, not on its first fault.
        let foreign = || foreign_format(bytes).filter(|_| goal == Goal::Queries);
        let advice = wide_or_binary(bytes).map(|advice| (0, advice));
        let (Error::Syntax(_), Some((place, advice))) = (&error, advice.or_else(foreign)) else {
            return error;
        };
        let blanks = str::from_utf8(&bytes[..place]).expect("blanks are text");
        fault(&store.budget, blanks, place, format_args!("{advice}"))
    })
}

fn read(store: &mut Store, bytes: &[u8], goal: Goal) -> Result<Parsed> {
    // In a wider encoding this would pass for comments.
    if bytes.starts_with(b"%\0") {
        return Err(fault(&store.budget, "", 0, format_args!("{BINARY}")));
    }
    let scanner = Scanner::new(&store.budget, bytes)?;
    let mut parser = Parser::new(store, scanner, goal);
    parser.statements()?;
    parser.build_postponed()?;
    parser.check_variables()?;
    parser.build_searches()?;
    parser.check_rewrites()?;
    parser.check_weights()?;
    let (mut parsed, fresh) = (parser.parsed, parser.fresh);
    parsed.passages.sort_unstable_by_key(|(_, span)| span.start);
    (parsed.anonymous, parsed.spent_anonymous) = (fresh.made, fresh.spent);
    Ok(parsed)
}

impl<'a> Parser<'a> {
    fn new(store: &'a mut Store, scanner: Scanner<'a>, goal: Goal) -> Self {
        Self {
            fresh: FreshVariables::new(store),
            store,
            scanner,
            goal,
            parsed: Parsed::default(),
            stacks: Stacks::default(),
            parameters: Parameters::default(),
            postponed: Vec::new(),
            references: Vec::new(),
            is_waiting: false,
            is_passage: false,
            trace: None,
            symbols_seen: None,
            counted: (0, 1),
        }
    }

    /// The function symbols that occur in the text, which is read again for them.
    pub fn symbols_in_text(&mut self) -> Result<Set<SymbolId>> {
        let scanner = Scanner {
            at: 0,
            ..self.scanner
        };
        let mut skimmer = Parser::new(self.store, scanner, Goal::Queries);
        skimmer.symbols_seen = Some(Set::default());
        skimmer.statements()?;
        Ok(skimmer.symbols_seen.expect("nothing takes it"))
    }

    fn statements(&mut self) -> Result<()> {
        let goal = self.goal;
        while goal == Goal::Expression || self.scanner.peek().is_some() {
            let start = self.scanner.next_place();
            let statement = self.opening(goal, start)?;
            let (body, first_reference) = (self.scanner.at, self.references.len());
            self.body(statement)?;
            if self.is_waiting {
                self.postpone(statement, start..body, first_reference)?;
            } else {
                self.conclude(statement, start)?;
            }
            if let Statement::Expression = statement {
                break;
            }
        }
        Ok(())
    }

    /// Follows the reading of a statement that builds it.
    #[inline(always)]
    pub fn conclude(&mut self, statement: Statement, start: usize) -> Result<()> {
        if !self.is_passage {
            return Ok(());
        }
        let passage = (statement, start..self.scanner.at);
        self.store.budget.push(&mut self.parsed.passages, passage)
    }

    /// Reads a statement's keyword, or the name of its rule.
    fn opening(&mut self, goal: Goal, place: usize) -> Result<Statement> {
        if self.scanner.peek() == Some(b'@') {
            let number = self.nonterminal()?;
            if self.scanner.eat_str(":=") {
                self.open_rule(number, place)?;
                self.store
                    .budget
                    .push(&mut self.parsed.rules.order, number)?;
                return Ok(Statement::Rule(number));
            } else if self.scanner.peek() == Some(b'(')
                && (goal == Goal::Queries || self.has_parameter_list())
            {
                self.open_rule(number, place)?;
                let templates = &mut self.parsed.templates;
                self.store
                    .budget
                    .push(templates, (number, Default::default()))?;
                return Ok(Statement::Template(number, templates.len() as u32 - 1));
            } else if goal == Goal::Queries {
                return Err(self.missing_definition());
            }
            self.scanner.at = place;
        }
        match goal {
            Goal::Queries => self.keyword(place),
            Goal::Expression => Ok(Statement::Expression),
        }
    }

    #[cold]
    pub fn missing_definition(&self) -> Error {
        let cause = "expected `:=`: a rule is `@name := expression.`";
        fault!(self, self.scanner.at, "{cause}")
    }

    #[inline(always)]
    fn open_rule(&mut self, number: u32, place: usize) -> Result<()> {
        let rule = &mut self.parsed.rules[number];
        if rule.state != State::Mentioned {
            let line = 1 + line_breaks(&self.scanner.text[..rule.place]);
            let name = self.name_at(place);
            return Err(fault!(
                self,
                place,
                "{name} is defined twice: it has a rule on line {line}"
            ));
        }
        (rule.place, rule.state) = (place, State::Open);
        Ok(())
    }

    fn keyword(&mut self, place: usize) -> Result<Statement> {
        let word = self.scanner.take(leading_name(self.scanner.rest()).len());
        let (counted, line) = self.counted;
        let line = line + line_breaks(&self.scanner.text[counted..place]);
        self.counted = (place, line);
        let (budget, body) = (&self.store.budget, self.scanner.at);
        let Parsed {
            queries, rewrites, ..
        } = &mut self.parsed;
        if let Some(kind) = QueryKind::of(word) {
            let equations = 0..0;
            budget.push(
                queries,
                ParsedQuery {
                    kind,
                    line,
                    equations,
                    constraints: 0..0,
                    mark: None,
                    search: None,
                    body,
                },
            )?;
            return Ok(Statement::Query(queries.len() - 1));
        }
        match word {
            "rewrite" => {
                budget.push(
                    rewrites,
                    ParsedRewrite {
                        line,
                        body,
                        ..Default::default()
                    },
                )?;
                Ok(Statement::Rewrite(rewrites.len() - 1))
            }
            "precedence" => self.open_precedence(place).map(|()| Statement::Precedence),
            "weight" => Ok(Statement::Weight),
            "cnf" | "fof" | "tff" | "tcf" | "thf" | "include" => Err(fault!(
                self,
                place,
                "`{word}(...)` is a TPTP statement: write its atoms in a query instead, \
                 as in `unify p(X) = p(a).`"
            )),
            _ => {
                self.scanner.at = place;
                Err(self.unexpected(match word {
                    "" => "a rule (`@name := ...`), a setting or a query",
                    _ => STATEMENTS,
                }))
            }
        }
    }

    /// Reads a statement from where [`Parser::opening`] stopped to its end.
    pub fn body(&mut self, statement: Statement) -> Result<()> {
        self.is_waiting = self.symbols_seen.is_some();
        self.is_passage = !matches!(statement, Statement::Rule(_) | Statement::Query(_));
        match statement {
            Statement::Rule(number) => {
                let node = self.expression()?;
                self.parsed.rules[number].state = match self.is_passage {
                    true => State::Derived(node),
                    false => State::Built(node),
                };
                self.expect(b'.', "`.` at the end of the rule")
            }
            Statement::Template(number, index) => {
                self.template(index)?;
                self.parsed.rules[number].state = State::Template(index);
                self.expect(b'.', "`.` at the end of the rule")
            }
            Statement::Query(index) => self.query(index),
            Statement::Rewrite(index) => self.rewrite(index),
            Statement::Precedence => self.precedence(),
            Statement::Weight => self.weights(),
            Statement::Expression => {
                self.parsed.expression = self.expression()?;
                self.is_passage = false;
                self.scanner.eat(b'.');
                match self.scanner.peek() {
                    Some(_) => Err(self.unexpected("the end of the text")),
                    None => Ok(()),
                }
            }
        }
    }

    /// Reads the `@name` that starts here.
    #[inline]
    pub fn nonterminal(&mut self) -> Result<u32> {
        let place = self.scanner.at;
        self.scanner.at += 1;
        match self
            .parsed
            .rules
            .mention(&self.store.budget, self.scanner.rest())
        {
            Ok(Some((number, length))) => {
                self.scanner.at += length;
                Ok(number)
            }
            Ok(None) => Err(fault!(
                self,
                place,
                "`@` must be followed by letters, digits or `_`"
            )),
            Err(error) => Err(self.located(place, error)),
        }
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

    /// Notes a probable slip. Finding its line takes a pass over the text, so only the first few count.
    #[cold]
    pub fn warn(&mut self, place: usize, cause: fmt::Arguments<'_>) -> Result<()> {
        const MOST_WARNINGS: usize = 100;
        if self.parsed.warnings.len() == MOST_WARNINGS {
            return Ok(());
        }
        match self.fault(place, cause) {
            Error::Syntax(warning) => self.store.budget.push(&mut self.parsed.warnings, warning),
            limit => Err(limit),
        }
    }

    /// Gives a place to an error about the size of the input.
    #[cold]
    pub fn located(&self, place: usize, error: Error) -> Error {
        match error {
            Error::TooLarge { .. } => self.fault(place, format_args!("{error}")),
            _ => error,
        }
    }

    pub fn name_at(&self, place: usize) -> Excerpt<'a> {
        Excerpt(leading_name(&self.scanner.text[place..]))
    }
}
