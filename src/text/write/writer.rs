//! Writing one expression, on an explicit stack.
//!
//! The text of a context is a part before its hole and a part after it, so `C[A]` is written as
//! the first part of `C`, then `A`, then the second part, and no rule has to be made.

use std::fmt;

use super::naming::{Label, Naming};
use crate::base::Result;
use crate::store::{Kind, NodeId, Role, Spelling, Store, SymbolId};
use crate::text::spelling::is_bare;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Part {
    Whole,
    BeforeHole,
    AfterHole,
}

#[derive(Clone, Copy, Debug)]
enum Task {
    Write(NodeId, Part),
    /// The arguments of an application or a layer, from this position to the end of the part.
    Arguments(NodeId, Part, u32),
    Repeat(NodeId, Part, u64),
}

pub(super) struct Writer<'a> {
    store: &'a Store,
    /// Without names, everything is expanded.
    naming: Option<&'a Naming<'a>>,
    pub text: String,
    /// Writing stops once the text is longer than this.
    limit: usize,
    tasks: Vec<Task>,
}

/// The first `limit` bytes of the expanded term or context, and `...` if there are more.
pub(crate) fn write_expanded(store: &Store, root: NodeId, limit: usize) -> Result<String> {
    let mut writer = Writer::new(store, None);
    writer.limit = limit;
    writer.expression(root)?;
    if writer.text.len() > limit {
        let end = (0..=limit).rfind(|&end| writer.text.is_char_boundary(end));
        writer.text.truncate(end.expect("0 is a boundary"));
        writer.put("...")?;
    }
    Ok(writer.text)
}

/// Appends a symbol or variable as the parser reads it.
fn write_symbol(store: &Store, symbol: SymbolId, text: &mut String) -> Result<()> {
    write_symbol_escaping(store, symbol, char::is_control, text)
}

/// [`write_symbol`] with an escape for the quote, the backslash and what `is_escaped` picks.
pub(super) fn write_symbol_escaping(
    store: &Store,
    symbol: SymbolId,
    is_escaped: impl Fn(char) -> bool,
    text: &mut String,
) -> Result<()> {
    let (budget, name) = (&store.budget, store.symbols.name(symbol));
    budget.steps(name.len() / 16)?;
    let quote = match store.symbols[symbol].role {
        Role::Function(Spelling::Distinct) => "\"",
        Role::Function(spelling) if spelling == Spelling::Quoted || !is_bare(name) => "'",
        _ => return budget.push_str(text, name),
    };
    budget.push_str(text, quote)?;
    let mut written = 0;
    let is_special = |c: char| c == '\\' || quote.starts_with(c) || is_escaped(c);
    for (at, c) in name.char_indices().filter(|&(_, c)| is_special(c)) {
        budget.push_str(text, &name[written..at])?;
        written = at + c.len_utf8();
        match c {
            '\n' => budget.push_str(text, "\\n"),
            '\r' => budget.push_str(text, "\\r"),
            '\t' => budget.push_str(text, "\\t"),
            '\\' | '\'' | '"' => budget.write(text, format_args!("\\{c}")),
            _ => budget.write(text, format_args!("\\x{:x}\\", u32::from(c))),
        }?;
    }
    budget.push_str(text, &name[written..])?;
    budget.push_str(text, quote)
}

impl<'a> Writer<'a> {
    pub fn new(store: &'a Store, naming: Option<&'a Naming<'a>>) -> Self {
        Self {
            store,
            naming,
            text: String::new(),
            limit: usize::MAX,
            tasks: Vec::new(),
        }
    }

    #[inline]
    pub fn put(&mut self, piece: &str) -> Result<()> {
        self.store.budget.push_str(&mut self.text, piece)
    }

    pub fn format(&mut self, arguments: fmt::Arguments<'_>) -> Result<()> {
        self.store.budget.write(&mut self.text, arguments)
    }

    /// Writes a term or context, by its name if it has one.
    pub fn expression(&mut self, id: NodeId) -> Result<()> {
        self.write(id, Part::Whole)?;
        self.run()
    }

    /// Writes the right side of a rule.
    pub fn definition(&mut self, id: NodeId) -> Result<()> {
        self.unfold(id, Part::Whole)?;
        self.run()
    }

    /// Writes the name of a rule, or the symbol of one that has none.
    pub fn head(&mut self, id: NodeId) -> Result<()> {
        match (self.label(id), self.naming) {
            (Label::Number(number), _) => self.format(format_args!("@{number}")),
            (Label::Given(index), Some(naming)) => {
                self.format(format_args!("@{}", naming.given[index as usize].0))
            }
            _ => write_symbol(self.store, self.store[id].symbol, &mut self.text),
        }
    }

    fn label(&self, id: NodeId) -> Label {
        self.naming
            .map_or(Label::InPlace, |naming| naming.label(id))
    }

    fn later(&mut self, task: Task) -> Result<()> {
        self.store.budget.push(&mut self.tasks, task)
    }

    fn run(&mut self) -> Result<()> {
        while let Some(task) = self.tasks.pop().filter(|_| self.text.len() <= self.limit) {
            self.store.budget.step()?;
            match task {
                Task::Write(id, part) => self.write(id, part)?,
                Task::Arguments(id, part, position) => self.argument(id, part, position)?,
                Task::Repeat(_, _, 0) => {}
                Task::Repeat(id, part, count) => {
                    self.later(Task::Repeat(id, part, count - 1))?;
                    self.later(Task::Write(id, part))?;
                }
            }
        }
        Ok(())
    }

    fn write(&mut self, id: NodeId, part: Part) -> Result<()> {
        match self.label(id) {
            Label::InPlace => self.unfold(id, part),
            _ => self.call(part, |writer| writer.head(id)),
        }
    }

    /// Writes a part of `head([.])`, whose whole is just the head.
    fn call(&mut self, part: Part, head: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        match part {
            Part::Whole => head(self),
            Part::BeforeHole => head(self).and_then(|()| self.put("(")),
            Part::AfterHole => self.put(")"),
        }
    }

    fn unfold(&mut self, id: NodeId, part: Part) -> Result<()> {
        let (store, node) = (self.store, &self.store[id]);
        match (node.kind, part) {
            (Kind::Hole, _) => self.put("[.]"),
            (Kind::Plug | Kind::Compose, _) => {
                if part != Part::BeforeHole {
                    self.later(Task::Write(node.outer(), Part::AfterHole))?;
                }
                self.later(Task::Write(node.inner(), part))?;
                if part != Part::AfterHole {
                    self.later(Task::Write(node.outer(), Part::BeforeHole))?;
                }
                Ok(())
            }
            (Kind::Power, _) if self.naming.is_some() => self.call(part, |writer| {
                let exponent = store.exponent(id);
                let exponent = exponent.decimal(Some(&store.budget))?;
                writer.head(node.outer())?;
                writer.format(format_args!("^{exponent}"))
            }),
            (Kind::Power, Part::Whole) => {
                self.later(Task::Write(id, Part::AfterHole))?;
                self.later(Task::Write(NodeId::HOLE, Part::Whole))?;
                self.later(Task::Write(id, Part::BeforeHole))
            }
            (Kind::Power, _) => {
                // No text is as long as the largest count.
                let count = store.exponent(id).to_u64().unwrap_or(u64::MAX);
                self.later(Task::Repeat(node.outer(), part, count))
            }
            (_, Part::AfterHole) => self.later(Task::Arguments(
                id,
                part,
                store.hole_position(id) as u32 + 1,
            )),
            _ => {
                write_symbol(store, node.symbol, &mut self.text)?;
                match store.children(id) {
                    [] => Ok(()),
                    _ => self.later(Task::Arguments(id, part, 0)),
                }
            }
        }
    }

    fn argument(&mut self, id: NodeId, part: Part, position: u32) -> Result<()> {
        let Some(&argument) = self.store.children(id).get(position as usize) else {
            return self.put(")");
        };
        self.put(if position == 0 { "(" } else { "," })?;
        if argument == NodeId::HOLE && part == Part::BeforeHole {
            return Ok(());
        }
        self.later(Task::Arguments(id, part, position + 1))?;
        self.write(argument, Part::Whole)
    }
}
