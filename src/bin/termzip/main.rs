//! The `termzip` command, a client of the library's public API.

mod anonymous;
mod answer;
mod clock;
mod compress;
mod encode;
mod failure;
mod input;
mod lists;
mod look;
mod memory;
mod meter;
mod names;
mod passages;
mod reply;
mod solve;
mod theory;
mod xml;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{ArgMatches, Command};

use failure::{Failure, Outcome};

fn command() -> Command {
    Command::new("termzip")
        .version(env!("CARGO_PKG_VERSION"))
        .about(env!("CARGO_PKG_DESCRIPTION"))
        .subcommand_required(true)
        .arg_required_else_help(true)
        .arg(memory::argument())
        .subcommand(compress::command())
        .subcommand(solve::command())
        .subcommand(look::info_command())
        .subcommand(look::dot_command())
}

fn run(arguments: &ArgMatches) -> Outcome {
    match arguments.subcommand() {
        Some(("compress", arguments)) => compress::run(arguments),
        Some(("solve", arguments)) => solve::run(arguments),
        Some(("info", arguments)) => look::info(arguments),
        Some(("dot", arguments)) => look::dot(arguments),
        _ => unreachable!("clap requires one of the subcommands"),
    }
}

/// Writes to standard output at once.
fn print(text: &str) -> Outcome {
    let mut output = io::stdout().lock();
    output.write_all(text.as_bytes())?;
    Ok(output.flush()?)
}

fn main() -> ExitCode {
    let outcome = match command().try_get_matches() {
        Ok(arguments) => run(&arguments),
        Err(usage) if usage.use_stderr() => Err(Failure::Input(usage.to_string())),
        Err(help) => print(&help.to_string()),
    };
    outcome.map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}
