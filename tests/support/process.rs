//! Running a program as its users do.

use std::io::Write;
use std::process::{Command, Stdio};

/// How a program ended.
pub struct Run {
    /// `None` if a signal ended it.
    pub status: Option<i32>,
    pub output: String,
    pub errors: String,
}

/// Runs `command` on `input`. Standard output is kept if the command has it piped.
pub fn run_command(command: &mut Command, input: impl AsRef<[u8]>) -> Run {
    let command = command.stdin(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    // A command that refuses its arguments does not read.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let result = child.wait_with_output().unwrap();
    Run {
        status: result.status.code(),
        output: String::from_utf8(result.stdout).unwrap(),
        errors: String::from_utf8(result.stderr).unwrap(),
    }
}
