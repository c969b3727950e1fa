//! The ways in which the command fails, with their messages and exit statuses.

use std::fmt;
use std::io::{self, Write};
use std::process::ExitCode;

use crate::memory;

const OUTPUT_STATUS: u8 = 1;
const INPUT_STATUS: u8 = 2;
pub const LIMIT_STATUS: u8 = 3;

pub type Outcome<T = ()> = Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// Bad input or usage, with the whole message.
    Input(String),
    /// The library could not finish.
    Library(termzip::Error),
    /// Some answer is `unknown`, and standard error says why.
    Unanswered,
    /// Standard output took no more.
    Output(io::Error),
}

impl From<termzip::Error> for Failure {
    fn from(error: termzip::Error) -> Self {
        Self::Library(error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl Failure {
    pub fn report(self) -> ExitCode {
        ExitCode::from(match self {
            Self::Input(message) => {
                warn(format_args!("{}", message.trim_end()));
                INPUT_STATUS
            }
            Self::Library(error) => {
                warn(format_args!("termzip: {}", cause(&error)));
                if error.is_limit() {
                    LIMIT_STATUS
                } else {
                    INPUT_STATUS
                }
            }
            Self::Unanswered => LIMIT_STATUS,
            // The reader, such as `head`, has all that it wants.
            Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => 0,
            Self::Output(error) => {
                warn(format_args!("termzip: cannot write the output: {error}"));
                OUTPUT_STATUS
            }
        })
    }
}

/// An error in the command's words.
pub fn cause(error: &termzip::Error) -> String {
    memory::shortage(error).map_or_else(|| error.to_string(), str::to_owned)
}

/// Writes a line to standard error. Unlike `eprintln!` it does not panic if that is closed.
pub fn warn(message: fmt::Arguments<'_>) {
    let _ = writeln!(io::stderr(), "{message}");
}
