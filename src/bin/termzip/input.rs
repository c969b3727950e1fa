//! The `FILE` argument: reading it, and loading it as rules and queries.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Arg, ArgMatches, value_parser};
use encoding_rs::{Encoding, UTF_8};
use termzip::{Document, Error, Grammar, SyntaxError};

use crate::failure::{Failure, Outcome, warn};
use crate::{memory, xml};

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
    let path = arguments.get_one::<PathBuf>("FILE");
    path.expect("FILE is required").display().to_string()
}

/// Reads each `FILE`, sets the memory limit, and makes a grammar for their terms.
pub fn read(arguments: &ArgMatches) -> Outcome<(Grammar, Vec<Input>)> {
    let (mut grammar, given) = (Grammar::new()?, arguments.get_one("memory").copied());
    // The default depends on the input's size, so an endless input stops at the library's default.
    memory::set_limit(given.or(grammar.memory_limit()).unwrap_or(usize::MAX));
    grammar.set_memory_limit(None);
    let paths = arguments.get_many::<PathBuf>("FILE").into_iter().flatten();
    let inputs: Vec<Input> = paths
        .map(|path| Input::read(path))
        .collect::<Outcome<_>>()?;
    let bytes = inputs.iter().map(|input| input.bytes.len()).sum();
    memory::set_limit(given.unwrap_or(memory::default_limit(bytes)));
    Ok((grammar, inputs))
}

/// Loads the one `FILE` as rules and queries.
pub fn load(arguments: &ArgMatches, timeout: Option<Duration>) -> Outcome<(Grammar, Document)> {
    let (mut grammar, mut inputs) = read(arguments)?;
    let document = inputs.remove(0).decoded()?.load(&mut grammar, timeout)?;
    Ok((grammar, document))
}

pub struct Input {
    pub name: String,
    pub bytes: Vec<u8>,
}

impl Input {
    fn read(path: &Path) -> Outcome<Self> {
        let (name, mut bytes) = (path.display().to_string(), Vec::new());
        let read = match path == Path::new("-") {
            true => io::stdin().read_to_end(&mut bytes),
            false => File::open(path).and_then(|mut file| file.read_to_end(&mut bytes)),
        };
        read.map_err(|error| Failure::Input(format!("{name}: cannot read: {error}")))?;
        bytes.shrink_to_fit();
        Ok(Self { name, bytes })
    }

    /// The same text as UTF-8, if it is UTF-16 with a byte-order mark.
    pub fn decoded(self) -> Outcome<Self> {
        let is_utf32 = self.bytes.starts_with(b"\xFF\xFE\0\0");
        let marked = Encoding::for_bom(&self.bytes).filter(|&(it, _)| it != UTF_8 && !is_utf32);
        let Some((encoding, mark)) = marked else {
            return Ok(self);
        };
        let (name, (text, is_complete)) = (self.name, xml::transcode(self.bytes, encoding, mark));
        if !is_complete {
            let cause = "the file starts like UTF-16, but is not: it is damaged, or binary";
            let fault = xml::Fault::at_end_of(&text, cause);
            return Err(Failure::Input(format!("{name}:{fault}")));
        }
        let bytes = text.into_bytes();
        Ok(Self { name, bytes })
    }

    /// Parses text that is [`Input::decoded`]. The timeout is for queries, so it stops loading only
    /// where repeated parameters make that take far more steps than the text has bytes.
    pub fn load(&self, grammar: &mut Grammar, timeout: Option<Duration>) -> Outcome<Document> {
        let steps = FREE_STEPS + STEPS_PER_BYTE * self.bytes.len() as u64;
        grammar.set_step_limit(timeout.map(|_| steps));
        let mut parsed = grammar.parse(&self.bytes);
        grammar.set_step_limit(None);
        if matches!(parsed, Err(Error::StepLimit)) {
            grammar.set_time_limit(timeout);
            parsed = grammar.parse(&self.bytes);
        }
        match parsed {
            Ok(document) => {
                for SyntaxError {
                    line,
                    column,
                    cause,
                    ..
                } in document.warnings()
                {
                    warn(format_args!(
                        "{}:{line}:{column}: warning: {cause}",
                        self.name
                    ));
                }
                Ok(document)
            }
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

/// The name of the rule that an argument means, with or without its `@`.
pub fn rule_name(argument: &str) -> &str {
    argument.strip_prefix('@').unwrap_or(argument)
}

pub fn missing_rule(file: &str, name: &str) -> Failure {
    Failure::Input(format!("{file}: there is no rule `@{name}`"))
}
