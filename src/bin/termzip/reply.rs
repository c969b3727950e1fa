//! The text of an answer, in each of the three formats.

use std::fmt::{self, Write};

use termzip::{Context, Error, Expr, Grammar, Natural, Result};

use crate::answer::Answer;
use crate::clock::Clock;
use crate::failure::cause;
use crate::lists::{collect, push};

/// A value is written out up to this decimal logarithm of its size, and this many bytes.
const SMALL_LOG_SIZE: f64 = 2.001;
const SMALL_BYTES: usize = 4000;
/// A place is shown with this many bytes of its subterm.
const PLACE_BYTES: usize = 72;
/// Below this the grammar has the exact size at hand.
const KNOWN_LOG_SIZE: f64 = 9.6;
/// Any other exact size is a pass over the rules. It is shown for a few values, if it fits a line.
const FEW_VALUES: usize = 8;
const READABLE_LOG_SIZE: f64 = 64.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Plain,
    Brief,
    Json,
}

impl Format {
    /// The whole reply is made before any of it is printed, since a limit may still strike.
    pub fn reply(
        self,
        grammar: &mut Grammar,
        clock: Clock,
        line: usize,
        answer: &Answer,
    ) -> Result<String> {
        let mut reply = Reply {
            grammar,
            clock,
            text: Text::default(),
        };
        match self {
            Self::Plain => reply.plain(line, answer),
            Self::Brief => writeln!(reply.text, "{}", answer.verdict),
            Self::Json => reply.json(line, answer),
        }?;
        Ok(reply.text.0)
    }

    pub fn unknown(self, line: usize, error: &Error) -> String {
        match self {
            Self::Plain => format!("line {line}: unknown\n"),
            Self::Brief => "unknown\n".to_owned(),
            Self::Json => format!(
                "{{\"line\": {line}, \"answer\": \"unknown\", \"rules\": \"\", \"solutions\": [], \
                 \"limit\": {}}}\n",
                Json(&cause(error))
            ),
        }
    }
}

/// A string for `write!` whose growth may fail.
#[derive(Default)]
struct Text(String);

impl Write for Text {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        self.0.try_reserve(piece.len()).map_err(|_| fmt::Error)?;
        self.0.push_str(piece);
        Ok(())
    }
}

impl Text {
    fn write_fmt(&mut self, arguments: fmt::Arguments<'_>) -> Result<()> {
        fmt::write(self, arguments).map_err(|_| Error::OutOfMemory)
    }
}

/// A JSON string. It escapes all that any reader might take for the end of a line.
struct Json<'a>(&'a str);

impl fmt::Display for Json<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_special =
            |c: char| c.is_control() || matches!(c, '"' | '\\' | '\u{2028}' | '\u{2029}');
        formatter.write_char('"')?;
        let mut written = 0;
        for (at, c) in self.0.char_indices().filter(|&(_, c)| is_special(c)) {
            formatter.write_str(&self.0[written..at])?;
            written = at + c.len_utf8();
            match c {
                '"' | '\\' => write!(formatter, "\\{c}"),
                '\n' => formatter.write_str("\\n"),
                _ => write!(formatter, "\\u{:04x}", u32::from(c)),
            }?;
        }
        formatter.write_str(&self.0[written..])?;
        formatter.write_char('"')
    }
}

struct Reply<'a> {
    grammar: &'a mut Grammar,
    clock: Clock,
    text: Text,
}

/// The values of all bindings, or else the one term that is the answer.
fn values(answer: &Answer) -> Result<Vec<Expr>> {
    let bound = answer.bindings.iter().map(|&(_, value)| value);
    collect(bound.chain(answer.value).map(Ok))
}

/// Such a context is most of a document, and its rules would say little.
fn is_large_context(value: Expr, log_size: f64) -> bool {
    matches!(value, Expr::Context(_)) && log_size > SMALL_LOG_SIZE
}

impl Reply<'_> {
    fn grammar(&mut self) -> Result<&mut Grammar> {
        self.clock.limit(self.grammar)
    }

    fn json(&mut self, line: usize, answer: &Answer) -> Result<()> {
        let listing = self.grammar()?.write_values(&values(answer)?)?;
        let (text, verdict) = (&mut self.text, &answer.verdict);
        let rules = Json(listing.rules().trim_end());
        write!(
            text,
            r#"{{"line": {line}, "answer": "{verdict}", "rules": {rules}, "solutions": ["#
        )?;
        let comma = |index: usize| if index == 0 { "" } else { ", " };
        let mut bindings = answer.bindings.iter().zip(listing.values());
        for (index, solution) in answer.solutions.iter().enumerate() {
            write!(text, "{}{{", comma(index))?;
            for (index, (binding, value)) in bindings.by_ref().take(solution.len()).enumerate() {
                self.clock.check()?;
                let name = Json(self.grammar.name(binding.0)?);
                write!(text, "{}{name}: {}", comma(index), Json(value))?;
            }
            write!(text, "}}")?;
        }
        write!(text, "]")?;
        if let Some((_, places)) = &answer.places {
            write!(text, r#", "places": ["#)?;
            for (index, place) in places.iter().enumerate() {
                self.clock.check()?;
                write!(text, r#"{}"{place}""#, comma(index))?;
            }
            write!(text, "]")?;
        }
        if let Some(value) = answer.value.and(listing.value(0)) {
            write!(text, r#", "value": {}"#, Json(value))?;
        }
        if answer.is_cut {
            write!(text, r#", "more": true"#)?;
        }
        if let Some(error) = &answer.stopped_by {
            write!(text, r#", "limit": {}"#, Json(&cause(error)))?;
        }
        writeln!(text, "}}")
    }

    fn plain(&mut self, line: usize, answer: &Answer) -> Result<()> {
        writeln!(self.text, "line {line}: {}", answer.verdict)?;
        let values = values(answer)?;
        let log_sizes = self.grammar()?.log_sizes(&values)?;
        let (mut small, mut large) = (Vec::new(), Vec::new());
        for (&value, &log_size) in values.iter().zip(&log_sizes) {
            let written = self.written_out(value, log_size)?;
            if written.is_none() && !is_large_context(value, log_size) {
                push(&mut large, value)?;
            }
            push(&mut small, written)?;
        }
        let listing = self.grammar()?.write_values(&large)?;
        let mut expressions = listing.values();
        let mut expression = || expressions.next().expect("each large value has one");
        if answer.value.is_some() {
            let text = small[0].as_deref().unwrap_or_else(&mut expression);
            writeln!(self.text, "  {text}")?;
        }
        for (solution, number) in answer.solutions.iter().zip(1..) {
            if answer.solutions.len() > 1 {
                writeln!(self.text, "  % solution {number}")?;
            }
            for index in solution.clone() {
                self.clock.check()?;
                let (variable, value) = answer.bindings[index];
                write!(self.text, "  {} = ", self.grammar.name(variable)?)?;
                if let Some(written) = &small[index] {
                    writeln!(self.text, "{written}")?;
                    continue;
                }
                let context = Context::try_from(value).ok();
                match context.filter(|_| is_large_context(value, log_sizes[index])) {
                    Some(context) => {
                        let hole = self.hole_index(context)?;
                        write!(self.text, "...  % a context with its hole at index {hole},")?
                    }
                    None => write!(self.text, "{}  %", expression())?,
                }
                self.size(value, log_sizes[index], large.len())?;
            }
        }
        if let Some((target, places)) = &answer.places {
            for place in places {
                let subterm = self.grammar()?.subterm(*target, place)?;
                let start = self.grammar()?.write_expanded(subterm, PLACE_BYTES)?;
                writeln!(self.text, "  at {place}: {start}")?;
            }
        }
        if !listing.rules().is_empty() {
            write!(self.text, "  % where\n{}", listing.rules())?;
        }
        if answer.is_cut && answer.stopped_by.is_none() {
            let what = if answer.places.is_some() {
                "places"
            } else {
                "solutions"
            };
            writeln!(self.text, "  % there are more {what}: see --solutions")?;
        }
        Ok(())
    }

    /// Two terms in the hole of one context first differ there.
    fn hole_index(&mut self, context: Context) -> Result<Natural> {
        let mut around = |name| {
            let constant = self.grammar.constant(name)?;
            self.grammar.plug(context, constant)
        };
        let (one, other) = (around("0")?, around("1")?);
        Ok(self
            .grammar()?
            .first_difference(one, other)?
            .expect("they differ"))
    }

    fn written_out(&mut self, value: Expr, log_size: f64) -> Result<Option<String>> {
        if log_size > SMALL_LOG_SIZE {
            return Ok(None);
        }
        let text = self.grammar()?.write_expanded(value, SMALL_BYTES)?;
        Ok((!text.ends_with("...")).then_some(text))
    }

    fn size(&mut self, value: Expr, log_size: f64, large_values: usize) -> Result<()> {
        if log_size < KNOWN_LOG_SIZE || (large_values <= FEW_VALUES && log_size < READABLE_LOG_SIZE)
        {
            let size = self.grammar()?.size(value)?;
            return writeln!(self.text, " size {size}");
        }
        let (mut tenths, mut exponent) = (
            10f64.powf(1.0 + log_size.fract()).round() as u8,
            log_size as u64,
        );
        if tenths == 100 {
            (tenths, exponent) = (10, exponent + 1);
        }
        writeln!(
            self.text,
            " size about {}.{}e{exponent}",
            tenths / 10,
            tenths % 10
        )
    }
}
