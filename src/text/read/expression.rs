//! Reading one expression, on explicit stacks.
//!
//! Nothing fills the hole of a context that is written without an argument, so an expression has
//! at most one such context. It and everything around it stand on the stacks as the hole, while
//! their layers gather in a list that is composed at the end, balanced.

use super::advice::unlike_an_exponent;
use super::forward::Reference;
use super::names::State;
use super::parser::Parser;
use super::quotes::unescape;
use crate::base::{Budget, Number, Result, limits};
use crate::store::{NodeId, Role, Spelling, SymbolId};
use crate::text::spelling::{
    dollar_word_length, function_role, number_length, starts_variable, word_length,
};

/// The value of whatever is read while the statement waits for a rule.
const NOT_BUILT: NodeId = NodeId::MARKER;

pub(super) const NO_TERM: &str =
    "this leaves a hole, but the side must be a term: only `equal` takes contexts";

/// A function symbol as written. Its arity is known only after its arguments.
#[derive(Clone, Copy, Debug)]
pub(super) struct Name<'a> {
    text: &'a str,
    pub spelling: Spelling,
    has_escape: bool,
}

impl<'a> Name<'a> {
    #[inline(always)]
    pub fn unescaped<'b>(self, budget: &Budget, buffer: &'b mut String) -> Result<&'b str>
    where
        'a: 'b,
    {
        if !self.has_escape {
            return Ok(self.text);
        }
        let quote = match self.spelling {
            Spelling::Distinct => b'"',
            _ => b'\'',
        };
        unescape(budget, self.text, quote, buffer)?;
        Ok(buffer)
    }
}

/// What stands before an opening parenthesis.
#[derive(Clone, Copy, Debug)]
pub(super) enum Head<'a> {
    Nothing,
    /// The brace of a mark.
    Mark,
    Context(NodeId),
    Symbol(Name<'a>),
    /// This one of the rules with parameters.
    Call(u32),
    /// A rule that is not built yet, and may have parameters.
    Unbuilt,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Frame<'a> {
    pub head: Head<'a>,
    pub place: usize,
    /// Where its arguments start in [`Stacks::arguments`].
    pub first: usize,
}

#[derive(Debug, Default)]
pub(super) struct Stacks<'a> {
    frames: Vec<Frame<'a>>,
    pub arguments: Vec<NodeId>,
    /// The contexts around the hole, innermost first.
    around_hole: Vec<NodeId>,
    /// Where the last expression has its hole.
    pub hole: Option<usize>,
    /// Whether a mark is allowed, where the query has its first, and the term in that. The rest of
    /// the expression is read as the context above it.
    pub may_mark: bool,
    pub first_mark: Option<usize>,
    pub marked: Option<NodeId>,
    pub unescaped: String,
}

impl<'a> Parser<'a> {
    pub fn expression(&mut self) -> Result<NodeId> {
        self.stacks.hole = None;
        self.stacks.around_hole.clear();
        loop {
            self.store.budget.step()?;
            let place = self.scanner.next_place();
            let operand = self.operand(place);
            let Some(mut value) = operand.map_err(|error| self.located(place, error))? else {
                continue;
            };
            loop {
                let Some(frame) = self.stacks.frames.last() else {
                    return self.finish(value);
                };
                self.store.budget.push(&mut self.stacks.arguments, value)?;
                if !matches!(frame.head, Head::Nothing | Head::Mark | Head::Context(_))
                    && self.scanner.eat(b',')
                {
                    break;
                }
                let frame = *frame;
                let closed = self.close(frame, value);
                value = closed.map_err(|error| self.located(frame.place, error))?;
            }
        }
    }

    #[inline]
    fn finish(&mut self, value: NodeId) -> Result<NodeId> {
        if value != NodeId::HOLE || self.is_waiting {
            return Ok(value);
        }
        self.stacks.around_hole.reverse();
        self.store.compose_all(&mut self.stacks.around_hole)
    }

    /// Reads up to a value, or else up to an opening parenthesis, for which it adds a frame.
    #[inline]
    fn operand(&mut self, place: usize) -> Result<Option<NodeId>> {
        match self.scanner.peek() {
            Some(b'@') => return self.rule_use(place),
            Some(b'(') => {
                self.scanner.at += 1;
                return self.open(Head::Nothing, place);
            }
            Some(b'{') => return self.open_mark(place),
            Some(b'[') if self.scanner.eat_str("[.]") || self.scanner.eat_str("[·]") => {
                return self.bare_context(NodeId::HOLE, place);
            }
            _ => {}
        }
        let name = self.name("a term or a context")?;
        if name.spelling == Spelling::Natural && starts_variable(name.text) {
            return self.variable_use(name.text, place);
        }
        self.symbol_use(name, place)
    }

    /// Reads the name of a symbol or a variable.
    #[inline(always)]
    pub fn name(&mut self, expected: &str) -> Result<Name<'a>> {
        let length = match self.scanner.peek() {
            Some(quote @ (b'\'' | b'"')) => {
                let (text, has_escape) = self.scanner.quoted(&self.store.budget, quote)?;
                let spelling = match quote {
                    b'"' => Spelling::Distinct,
                    _ => Spelling::Quoted,
                };
                return Ok(Name {
                    text,
                    spelling,
                    has_escape,
                });
            }
            Some(b'$') => dollar_word_length(self.scanner.rest()),
            Some(b'0'..=b'9' | b'+' | b'-') => number_length(self.scanner.rest()),
            _ => word_length(self.scanner.rest()),
        };
        if length == 0 {
            return Err(self.unexpected(expected));
        }
        Ok(Name {
            text: self.scanner.take(length),
            spelling: Spelling::Natural,
            has_escape: false,
        })
    }

    #[inline]
    fn symbol_use(&mut self, name: Name<'a>, place: usize) -> Result<Option<NodeId>> {
        if self.scanner.eat(b'(') {
            self.open(Head::Symbol(name), place)
        } else if self.scanner.peek() == Some(b'^') {
            let symbol = self.symbol(name, 1)?;
            let layer = self.store.layer(symbol, &[NodeId::HOLE])?;
            self.context_use(layer, place)
        } else {
            let symbol = self.symbol(name, 0)?;
            Ok(Some(self.store.symbols[symbol].leaf))
        }
    }

    #[inline]
    fn variable_use(&mut self, name: &str, place: usize) -> Result<Option<NodeId>> {
        if self.parameters.are_in_scope
            && let Some(value) = self.parameter_use(name, place)?
        {
            return Ok(Some(value));
        }
        let is_context = self.next_for_a_context().is_some();
        let role = match is_context {
            true => Role::ContextVariable,
            false => Role::Variable,
        };
        let symbol = match name {
            "_" if self.is_waiting && is_context => return self.context_use(NodeId::HOLE, place),
            "_" if self.is_waiting => return Ok(Some(NOT_BUILT)),
            "_" => self.fresh.make(self.store, self.scanner.text, role)?,
            _ => self.store.symbol(name, usize::from(is_context), role)?,
        };
        let leaf = self.store.symbols[symbol].leaf;
        if is_context {
            return self.context_use(leaf, place);
        }
        self.note(leaf, place)?;
        Ok(Some(leaf))
    }

    #[inline]
    fn rule_use(&mut self, place: usize) -> Result<Option<NodeId>> {
        let rule = self.nonterminal()?;
        let node = match self.parsed.rules[rule].state {
            State::Built(node) => node,
            State::Derived(node) => {
                self.is_passage = true;
                node
            }
            State::Template(index) => return self.template_use(index, place),
            _ => return self.unbuilt_use(rule, place),
        };
        if !self.store[node].is_term() {
            return self.context_use(node, place);
        }
        if let Some(what) = self.next_for_a_context() {
            let (name, why) = (self.name_at(place), "is a term: it has no hole");
            return Err(fault!(self, place, "{name} {why}, so it takes no {what}"));
        }
        self.note(node, place)?;
        Ok(Some(node))
    }

    /// What comes next, if only a context can take it.
    #[inline]
    pub fn next_for_a_context(&mut self) -> Option<&'static str> {
        match self.scanner.peek()? {
            b'(' => Some("argument"),
            next => (next == b'^').then_some("power"),
        }
    }

    #[inline(never)]
    fn unbuilt_use(&mut self, rule: u32, place: usize) -> Result<Option<NodeId>> {
        self.is_waiting = true;
        let reference = Reference { rule, place };
        self.store.budget.push(&mut self.references, reference)?;
        if self.scanner.eat(b'^') {
            self.power(NodeId::HOLE)?;
        }
        match self.scanner.eat(b'(') {
            true => self.open(Head::Unbuilt, place),
            false => Ok(Some(NOT_BUILT)),
        }
    }

    /// Reads the power and the opening parenthesis that may follow a context.
    #[inline]
    fn context_use(&mut self, mut context: NodeId, place: usize) -> Result<Option<NodeId>> {
        if self.scanner.eat(b'^') {
            context = self.power(context)?;
        }
        self.note(context, place)?;
        match self.scanner.eat(b'(') {
            true => self.open(Head::Context(context), place),
            false => self.bare_context(context, place),
        }
    }

    pub fn power(&mut self, base: NodeId) -> Result<NodeId> {
        let place = self.scanner.next_place();
        let digits = self.scanner.rest().bytes().take_while(u8::is_ascii_digit);
        let digits = self.scanner.take(digits.count());
        if digits.is_empty() {
            let cause = format_args!("expected the decimal digits of a power after `^`");
            return Err(self.fault(place, cause));
        }
        if let Some(advice) = unlike_an_exponent(self.scanner.rest(), self.goal) {
            return Err(fault!(self, self.scanner.at, "{advice}"));
        }
        let length = digits.trim_start_matches('0').len();
        limits::check_power_digits(length).map_err(|error| self.located(place, error))?;
        let exponent = Number::parse(
            &digits[digits.len() - length.max(1)..],
            Some(&self.store.budget),
        )?;
        self.store.power(base, &exponent)
    }

    #[inline]
    fn bare_context(&mut self, context: NodeId, place: usize) -> Result<Option<NodeId>> {
        if self.is_waiting {
            return Ok(Some(NOT_BUILT));
        }
        if self.parameters.are_in_scope {
            let cause = "this leaves a hole, but a rule with parameters has none: add a parameter";
            return Err(fault!(self, place, "{cause}"));
        }
        if self.stacks.marked.is_some() {
            return Err(fault!(self, place, "{NO_TERM}"));
        } else if self.stacks.hole.replace(place).is_some() {
            let cause = format_args!("this is a second hole, but a context has exactly one");
            return Err(self.fault(place, cause));
        }
        self.wrap_hole(context).map(Some)
    }

    #[inline]
    pub fn wrap_hole(&mut self, context: NodeId) -> Result<NodeId> {
        if context != NodeId::HOLE {
            self.store
                .budget
                .push(&mut self.stacks.around_hole, context)?;
        }
        Ok(NodeId::HOLE)
    }

    #[inline]
    pub fn open(&mut self, head: Head<'a>, place: usize) -> Result<Option<NodeId>> {
        let first = self.stacks.arguments.len();
        let frame = Frame { head, place, first };
        self.store.budget.push(&mut self.stacks.frames, frame)?;
        Ok(None)
    }

    /// Reads the closing parenthesis of the top frame, whose last argument is `last`.
    #[inline]
    fn close(&mut self, frame: Frame<'a>, last: NodeId) -> Result<NodeId> {
        self.store.budget.step()?;
        if let Head::Mark = frame.head {
            return self.close_mark(frame, last);
        } else if !self.scanner.eat(b')') {
            return Err(match frame.head {
                Head::Symbol(_) | Head::Call(_) | Head::Unbuilt => self.unexpected("`,` or `)`"),
                Head::Context(_) if self.scanner.peek() == Some(b',') => {
                    let cause = format_args!(
                        "a context, a context variable or a power takes exactly one argument"
                    );
                    self.fault(frame.place, cause)
                }
                _ => self.unexpected("`)`"),
            });
        }
        let value = match frame.head {
            _ if self.is_waiting => self.skip(frame)?,
            _ if self.parameters.are_in_scope => self.close_in_body(frame)?,
            Head::Nothing | Head::Mark | Head::Unbuilt => last,
            Head::Call(index) => self.close_call(frame, index)?,
            Head::Context(context) if last == NodeId::HOLE => self.wrap_hole(context)?,
            Head::Context(context) => self.store.plug(context, last)?,
            Head::Symbol(name) => {
                let symbol = self.symbol(name, self.stacks.arguments.len() - frame.first)?;
                let arguments = &self.stacks.arguments[frame.first..];
                if self.stacks.hole.is_some_and(|hole| hole > frame.place) {
                    let layer = self.store.layer(symbol, arguments)?;
                    self.wrap_hole(layer)?
                } else {
                    self.store.application(symbol, arguments)?
                }
            }
        };
        self.stacks.arguments.truncate(frame.first);
        self.stacks.frames.pop();
        Ok(value)
    }

    #[cold]
    fn open_mark(&mut self, place: usize) -> Result<Option<NodeId>> {
        let is_call = |frame: &Frame<'_>| matches!(frame.head, Head::Call(_));
        let cause = if !self.stacks.may_mark {
            "a mark `{..}` may stand only in a left side of a `find`"
        } else if self.stacks.first_mark.replace(place).is_some() {
            "this is a second mark, but a `find` has exactly one"
        } else if self.stacks.frames.iter().any(is_call) {
            "a mark may not stand in an argument of a rule with parameters"
        } else {
            self.scanner.at += 1;
            return self.open(Head::Mark, place);
        };
        Err(fault!(self, place, "{cause}"))
    }

    #[cold]
    fn close_mark(&mut self, frame: Frame<'a>, marked: NodeId) -> Result<NodeId> {
        self.expect(b'}', "`}` at the end of the mark")?;
        self.stacks.arguments.truncate(frame.first);
        self.stacks.frames.pop();
        if self.is_waiting {
            return Ok(NOT_BUILT);
        } else if let Some(hole) = self.stacks.hole.replace(frame.place) {
            return Err(fault!(self, hole, "{NO_TERM}"));
        }
        self.stacks.marked = Some(marked);
        Ok(NodeId::HOLE)
    }

    /// Stands for a head and its arguments in a statement that is not being built.
    fn skip(&mut self, frame: Frame<'a>) -> Result<NodeId> {
        if let (Head::Symbol(name), Some(_)) = (frame.head, &self.symbols_seen) {
            self.symbol(name, self.stacks.arguments.len() - frame.first)?;
        }
        Ok(NOT_BUILT)
    }

    #[inline]
    pub fn symbol(&mut self, name: Name<'_>, arity: usize) -> Result<SymbolId> {
        let text = name.unescaped(&self.store.budget, &mut self.stacks.unescaped)?;
        let symbol = self
            .store
            .symbol(text, arity, function_role(text, name.spelling))?;
        if let Some(symbols_seen) = &mut self.symbols_seen {
            self.store.budget.add(symbols_seen, symbol)?;
        }
        Ok(symbol)
    }

    #[inline]
    pub fn note(&mut self, node: NodeId, place: usize) -> Result<()> {
        match &mut self.trace {
            Some(trace) => self.store.budget.push(trace, (node, place)),
            None => Ok(()),
        }
    }
}
