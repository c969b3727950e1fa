//! The `FILE` argument: reading it, and loading it as rules and queries.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Arg, ArgMatches, value_parser};
use termzip::{Document, Error, Grammar};

use crate::failure::{Failure, Outcome, warn};

/// The steps that loading may take whatever the timeout is.
const FREE_STEPS: u64 = 1 << 20;
const STEPS_PER_BYTE: u64 = 64;

pub fn file_argument() -> Arg {
    Arg::new("FILE")
        .required(true)
        .value_parser(value_parser!(PathBuf))
        .help("The file to read, or - for standard input")
}

/// The `FILE` argument as messages show it.
pub fn file_name(arguments: &ArgMatches) -> String {
    path(arguments).display().to_string()
}

fn path(arguments: &ArgMatches) -> &Path {
    arguments
        .get_one::<PathBuf>("FILE")
        .expect("FILE is required")
}

pub struct Input {
    pub name: String,
    pub bytes: Vec<u8>,
}

impl Input {
    pub fn read(arguments: &ArgMatches) -> Outcome<Self> {
        let (path, name) = (path(arguments), file_name(arguments));
        let bytes = if path == Path::new("-") {
            let mut bytes = Vec::new();
            io::stdin().read_to_end(&mut bytes).map(|_| bytes)
        } else {
            std::fs::read(path)
        };
        match bytes {
            Ok(bytes) => Ok(Self { name, bytes }),
            Err(error) if error.kind() == io::ErrorKind::OutOfMemory => {
                Err(Error::OutOfMemory.into())
            }
            Err(error) => Err(Failure::Input(format!("{name}: cannot read: {error}"))),
        }
    }

    /// The same text as UTF-8, if it is UTF-16 with a byte-order mark.
    pub fn decoded(self) -> Self {
        let bytes = match &self.bytes[..] {
            [0xff, 0xfe, 0, 0, ..] => self.bytes,
            [0xff, 0xfe, units @ ..] => from_utf16(units, u16::from_le_bytes),
            [0xfe, 0xff, units @ ..] => from_utf16(units, u16::from_be_bytes),
            _ => self.bytes,
        };
        Self { bytes, ..self }
    }

    /// Loads the text into a new grammar.
    pub fn parse(self) -> Outcome<(Grammar, Document)> {
        self.parse_within(None)
    }

    pub fn parse_within(self, timeout: Option<Duration>) -> Outcome<(Grammar, Document)> {
        self.decoded().load(timeout)
    }

    /// [`Input::parse`] for text that is [`Input::decoded`]. The timeout is for queries, so it stops
    /// loading only where repeated parameters make that take far more steps than the text has bytes.
    pub fn load(&self, timeout: Option<Duration>) -> Outcome<(Grammar, Document)> {
        let mut grammar = Grammar::new()?;
        let steps = FREE_STEPS + STEPS_PER_BYTE * self.bytes.len() as u64;
        grammar.set_step_limit(timeout.map(|_| steps));
        let mut parsed = grammar.parse(&self.bytes);
        grammar.set_step_limit(None);
        if matches!(parsed, Err(Error::StepLimit)) {
            grammar.set_time_limit(timeout);
            parsed = grammar.parse(&self.bytes);
        }
        match parsed {
            Ok(document) => Ok((grammar, document)),
            Err(Error::Syntax(error)) => Err(Failure::Input(format!("{}:{error}", self.name))),
            Err(Error::TimeLimit) => {
                let (name, cause) = (&self.name, Error::TimeLimit);
                warn(format_args!(
                    "{name}: {cause} while loading, so every answer is unknown: \
                     rules that repeat a parameter can need exponentially many rules"
                ));
                Err(Failure::Unanswered)
            }
            Err(error) => Err(error.into()),
        }
    }
}

/// Converts to UTF-8. What is not UTF-16 becomes a byte that is not UTF-8, which the parser locates.
fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Vec<u8> {
    const INVALID: u8 = 0xff;
    let (units, odd_byte) = bytes.as_chunks();
    let mut text = Vec::new();
    for decoded in char::decode_utf16(units.iter().copied().map(unit)) {
        match decoded {
            Ok(c) => text.extend(c.encode_utf8(&mut [0; 4]).bytes()),
            Err(_) => text.push(INVALID),
        }
    }
    text.extend(odd_byte.iter().map(|_| INVALID));
    text
}

/// The name of the rule that an argument means, with or without its `@`.
pub fn rule_name(argument: &str) -> &str {
    argument.strip_prefix('@').unwrap_or(argument)
}

pub fn missing_rule(file: &str, name: &str) -> Failure {
    Failure::Input(format!("{file}: there is no rule `@{name}`"))
}
