//! `termzip solve`: answers the queries of a file, each as soon as it is known.

use std::time::Duration;

use clap::{Arg, ArgAction, ArgMatches, Command};
use termzip::{Grammar, QueryKind};

use crate::answer::Solver;
use crate::clock::Clock;
use crate::failure::{Failure, Outcome, cause, warn};
use crate::input::{self, file_argument, file_name};
use crate::reply::Format;
use crate::theory::Theory;
use crate::{memory, print};

/// Collecting is not worth its while for fewer new rules.
const LEAST_GARBAGE: usize = 1 << 16;

pub fn command() -> Command {
    let flag = |name| Arg::new(name).long(name).action(ArgAction::SetTrue);
    let option = |name, value| {
        Arg::new(name)
            .long(name)
            .value_name(value)
            .allow_negative_numbers(true)
    };
    Command::new("solve")
        .about("Answer the queries of a file")
        .arg(file_argument())
        .arg(flag("brief").help("Print one line per query: a word, a number or unknown"))
        .arg(flag("json").conflicts_with("brief").help("Print one JSON object per query"))
        .arg(
            option("solutions", "N")
                .value_parser(parse_count)
                .default_value("1")
                .help("Print up to N solutions or places per query"),
        )
        .arg(
            option("timeout", "SECONDS")
                .value_parser(parse_seconds)
                .help("Answer unknown to a query that takes longer"),
        )
        .after_help(
            "A file holds rules, settings and queries:\n  \
               @step := f(a, [.]).\n  \
               unify f(X, Y) = @step^8(end).\n  \
               match F(b) = f(a, g(b)).\n  \
               rewrite f(X, end) -> end.\n  \
               normalize @step^1000000(end).\n\n\
             Queries: unify, match, count, find, equal, kbo, lpo, variant, generalize, normalize, join.\n\
             Settings: precedence, weight, rewrite.\n\n\
             Exit status: 0 if every query was answered, 2 for bad input, 3 if an answer is unknown.",
        )
}

fn parse_count(text: &str) -> Result<usize, &'static str> {
    if text.is_empty() || !text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err("expected a whole number, 0 or more");
    }
    Ok(text.parse().unwrap_or(usize::MAX))
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds > 0.0);
    let seconds = seconds.ok_or("expected a number of seconds above 0, such as 0.5")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

pub fn run(arguments: &ArgMatches) -> Outcome {
    let format = match (arguments.get_flag("brief"), arguments.get_flag("json")) {
        (true, _) => Format::Brief,
        (_, true) => Format::Json,
        _ => Format::Plain,
    };
    let wanted = arguments.get_one("solutions").copied();
    let wanted = wanted.filter(|_| format != Format::Brief);
    let (timeout, file) = (arguments.get_one("timeout").copied(), file_name(arguments));
    let (mut grammar, document) = input::load(arguments, timeout)?;
    if format == Format::Plain && document.queries().len() == 0 {
        warn(format_args!("{file}: there is no query to answer"));
    }
    let mut substitution = grammar.substitution()?;
    let (mut collector, mut theory) = (Collector::new(&grammar), Theory::default());
    let (mut outcome, mut was_short_of_memory) = (Ok(()), false);
    memory::survive_refusals();
    for (index, query) in document.queries().enumerate() {
        collector.tidy(&mut grammar, was_short_of_memory);
        let (mut clock, line) = (Clock::start(timeout), query.line);
        let answer = match query.kind {
            QueryKind::Unify
            | QueryKind::Match
            | QueryKind::Count
            | QueryKind::Find
            | QueryKind::Equal => Solver::new(&mut grammar, &mut substitution, &document, clock)
                .answer((index, query), wanted),
            _ => theory.answer(&mut grammar, &document, &mut clock, query),
        };
        let reply = answer.and_then(|answer| {
            let reply = format.reply(&mut grammar, clock, line, &answer)?;
            Ok((reply, answer.stopped_by))
        });
        was_short_of_memory = reply.as_ref().err().and_then(memory::shortage).is_some();
        match reply {
            Ok((reply, stopped_by)) => {
                print(&reply)?;
                if let Some(cause) = stopped_by.as_ref().map(cause) {
                    warn(format_args!(
                        "{file}:{line}: there may be more solutions: {cause}"
                    ));
                }
            }
            Err(error) => {
                print(&format.unknown(line, &error))?;
                let cause = cause(&error);
                warn(format_args!(
                    "{file}:{line}: the answer is unknown: {cause}"
                ));
                outcome = Err(Failure::Unanswered);
            }
        }
    }
    outcome
}

/// Frees what queries leave behind. A collection visits every rule, so it waits until they have
/// doubled, which keeps its cost in proportion to the work that made them.
struct Collector {
    live_rules: usize,
}

impl Collector {
    fn new(grammar: &Grammar) -> Self {
        let live_rules = grammar.statistics().rules;
        Self { live_rules }
    }

    fn tidy(&mut self, grammar: &mut Grammar, is_urgent: bool) {
        if is_urgent || grammar.statistics().rules > 2 * self.live_rules + LEAST_GARBAGE {
            grammar.set_time_limit(None);
            // If there is no memory even for this, the next query may still fit.
            let _ = grammar.collect();
            *self = Self::new(grammar);
        }
    }
}
