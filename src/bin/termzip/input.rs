//! The `FILE` argument: reading it, and loading it as rules and queries.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::{Arg, ArgMatches, value_parser};
use termzip::{Document, Error, Grammar};

use crate::failure::{Failure, Outcome};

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

    /// Loads the text into a new grammar. It is UTF-8, or UTF-16 with a byte-order mark.
    pub fn parse(self) -> Outcome<(Grammar, Document)> {
        let bytes = match &self.bytes[..] {
            [0xff, 0xfe, 0, 0, ..] => self.bytes,
            [0xff, 0xfe, units @ ..] => from_utf16(units, u16::from_le_bytes),
            [0xfe, 0xff, units @ ..] => from_utf16(units, u16::from_be_bytes),
            _ => self.bytes,
        };
        let mut grammar = Grammar::new()?;
        match grammar.parse(bytes) {
            Ok(document) => Ok((grammar, document)),
            Err(Error::Syntax(error)) => Err(Failure::Input(format!("{}:{error}", self.name))),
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
