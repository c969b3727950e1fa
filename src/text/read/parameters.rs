//! Reading rules with parameters, and their calls.
//!
//! A parameter is no variable of the store, so no other rule can mean it. A part of a body that
//! holds one stands on the expression's stack as [`OPEN`], and its value on a stack of its own.

use super::expression::{Frame, Head};
use super::parser::Parser;
use crate::base::{Map, Result};
use crate::store::NodeId;
use crate::template::{Builder, Form, Value};
use crate::text::spelling::{starts_variable, word_length};

const OPEN: NodeId = NodeId::MARKER;

#[derive(Debug, Default)]
pub(super) struct Parameters<'a> {
    /// Whether the body of a rule with parameters is being read.
    pub are_in_scope: bool,
    numbers: Map<&'a str, u32>,
    names: Vec<&'a str>,
    /// The value of each [`OPEN`] that has been read and not yet used.
    open: Vec<Value>,
    operands: Vec<Value>,
    builder: Builder,
}

impl<'a> Parser<'a> {
    /// Whether a list of words in parentheses and `:=` come next.
    pub fn has_parameter_list(&self) -> bool {
        let (mut scanner, mut separator) = (self.scanner, b'(');
        while scanner.eat(separator) {
            scanner.next_place();
            scanner.take(word_length(scanner.rest()));
            separator = b',';
        }
        scanner.eat(b')') && scanner.eat_str(":=")
    }

    /// Reads a rule from its parameters to the end of its body.
    pub fn template(&mut self, index: u32) -> Result<()> {
        self.parameter_list()?;
        self.parameters.open.clear();
        self.parameters.are_in_scope = true;
        let root = self.expression()?;
        let parameters = &mut self.parameters;
        parameters.are_in_scope = false;
        for name in parameters.names.drain(..) {
            parameters.numbers.remove(name);
        }
        if !self.is_waiting {
            let root = parameters.open.pop().unwrap_or(Value::Closed(root));
            self.parsed.templates[index as usize].1 =
                parameters.builder.finish(self.store, root)?;
        }
        Ok(())
    }

    fn parameter_list(&mut self) -> Result<()> {
        let (start, mut separator) = (self.scanner.next_place(), b'(');
        while self.scanner.eat(separator) {
            let place = self.scanner.next_place();
            if !starts_variable(self.scanner.rest()) || word_length(self.scanner.rest()) == 0 {
                let expected = "a variable: a rule with parameters is `@name(A,B) := expression.`";
                return Err(self.unexpected(expected));
            }
            let name = self.scanner.take(word_length(self.scanner.rest()));
            let (budget, Parameters { numbers, names, .. }) =
                (&self.store.budget, &mut self.parameters);
            budget.step()?;
            if name != "_" && budget.insert(numbers, name, names.len() as u32)?.is_some() {
                let name = self.name_at(place);
                return Err(fault!(self, place, "the parameter {name} comes twice"));
            }
            budget.push(names, name)?;
            separator = b',';
        }
        self.expect(b')', "`,` or `)` after the parameter")?;
        if !self.scanner.eat_str(":=") {
            return Err(self.missing_definition());
        }
        let begun = self.parameters.builder.begin(self.parameters.names.len());
        begun.map_err(|error| self.located(start, error))
    }

    /// The value of `name`, which has just been read, if it is a parameter.
    pub fn parameter_use(&mut self, name: &str, place: usize) -> Result<Option<NodeId>> {
        let Some(&number) = self.parameters.numbers.get(name) else {
            return Ok(None);
        };
        if let Some(what) = self.next_for_a_context() {
            let (name, why) = (self.name_at(place), "stands for a term, so it takes no");
            return Err(fault!(self, place, "the parameter {name} {why} {what}"));
        }
        self.stand_in(Value::Open(number)).map(Some)
    }

    /// Reads what follows the name of a rule with parameters, up to the opening parenthesis.
    #[inline(never)]
    pub fn template_use(&mut self, index: u32, place: usize) -> Result<Option<NodeId>> {
        self.is_passage = true;
        if self.scanner.eat(b'(') {
            return self.open(Head::Call(index), place);
        }
        let rule = &self.parsed.templates[index as usize].1;
        if self.scanner.eat(b'^') {
            if rule.arity() > 1 || rule.refuses_context(0).is_some() {
                let name = self.name_at(place);
                return Err(fault!(
                    self,
                    place,
                    "{name} takes no power: that needs one parameter, which occurs exactly once"
                ));
            }
            let builder = &mut self.parameters.builder;
            let context = builder.call_closed(self.store, rule, &[NodeId::HOLE])?;
            let context = self.power(context)?;
            self.note(context, place)?;
            if self.scanner.eat(b'(') {
                return self.open(Head::Context(context), place);
            }
        }
        self.check_arity(index, 0, place).map(|()| None)
    }

    fn check_arity(&self, index: u32, given: usize, place: usize) -> Result<()> {
        let arity = self.parsed.templates[index as usize].1.arity();
        if given == arity {
            return Ok(());
        }
        let (name, plural) = (self.name_at(place), if arity == 1 { "" } else { "s" });
        Err(fault!(
            self,
            place,
            "{name} takes {arity} argument{plural}, one for each parameter, but gets {given}"
        ))
    }

    /// The value of a call outside any rule with parameters.
    #[inline(never)]
    pub fn close_call(&mut self, frame: Frame<'a>, index: u32) -> Result<NodeId> {
        let arguments = &self.stacks.arguments[frame.first..];
        self.check_arity(index, arguments.len(), frame.place)?;
        let rule = &self.parsed.templates[index as usize].1;
        let hole = arguments.iter().position(|&id| id == NodeId::HOLE);
        if let Some((hole, verb)) = hole.and_then(|at| Some((at + 1, rule.refuses_context(at)?))) {
            let name = self.name_at(frame.place);
            return Err(fault!(
                self,
                frame.place,
                "{name} {verb} its argument {hole}, so that cannot be a context: \
                 a context has exactly one hole"
            ));
        }
        let builder = &mut self.parameters.builder;
        let value = builder.call_closed(self.store, rule, arguments)?;
        if let Some(trace) = self.trace.as_mut().filter(|_| rule.drops_an_argument()) {
            // An error must not point into an argument that the rule drops.
            while trace
                .pop_if(|&mut (_, place)| place > frame.place)
                .is_some()
            {}
        }
        self.note(value, frame.place)?;
        match hole {
            Some(_) => self.wrap_hole(value),
            None => Ok(value),
        }
    }

    /// The value of a head and its arguments within a rule with parameters.
    #[inline(never)]
    pub fn close_in_body(&mut self, frame: Frame<'a>) -> Result<NodeId> {
        let (budget, Parameters { open, operands, .. }) =
            (&self.store.budget, &mut self.parameters);
        let arguments = &self.stacks.arguments[frame.first..];
        let (arity, count) = (
            arguments.len(),
            arguments.iter().filter(|&&id| id == OPEN).count(),
        );
        let mut values = open.drain(open.len() - count..);
        let value = |&id: &NodeId| match id {
            OPEN => values.next().expect("each was counted"),
            _ => Value::Closed(id),
        };
        operands.clear();
        budget.extend(operands, arguments.iter().map(value))?;
        drop(values);
        let value = match frame.head {
            Head::Symbol(name) => {
                let form = Form::Apply(self.symbol(name, arity)?);
                let Parameters {
                    builder, operands, ..
                } = &mut self.parameters;
                builder.make(self.store, form, operands.iter().copied())?
            }
            Head::Call(index) => {
                self.check_arity(index, arity, frame.place)?;
                let Parameters {
                    builder, operands, ..
                } = &mut self.parameters;
                let rule = &self.parsed.templates[index as usize].1;
                builder.call(self.store, rule, operands.iter().copied())?
            }
            Head::Context(context) => {
                let operands = [Value::Closed(context), self.parameters.operands[0]];
                self.parameters
                    .builder
                    .make(self.store, Form::Plug, operands)?
            }
            Head::Nothing | Head::Mark | Head::Unbuilt => self.parameters.operands[0],
        };
        self.stand_in(value)
    }

    fn stand_in(&mut self, value: Value) -> Result<NodeId> {
        match value {
            Value::Closed(id) => Ok(id),
            Value::Open(_) => {
                self.store.budget.push(&mut self.parameters.open, value)?;
                Ok(OPEN)
            }
        }
    }
}
