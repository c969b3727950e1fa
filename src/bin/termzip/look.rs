//! `termzip info` and `termzip dot`: looking at a file's terms without solving anything.

use clap::{Arg, ArgMatches, Command};
use termzip::{Document, Expr, Grammar};

use crate::failure::Outcome;
use crate::input::{Input, file_argument, file_name, missing_rule, rule_name};
use crate::print;

/// Each exact measure is a pass over the rules, so `info` shows no more than this unasked.
const MOST_MEASURED: usize = 10;

fn names_argument(help: &'static str) -> Arg {
    Arg::new("NAME").num_args(0..).help(help)
}

pub fn info_command() -> Command {
    Command::new("info")
        .about("Print the rules, depth, size and height of a file's terms")
        .arg(file_argument())
        .arg(names_argument(
            "The rules to measure [default: the ten largest rules or sides]",
        ))
}

pub fn dot_command() -> Command {
    Command::new("dot")
        .about("Draw a file's grammar for Graphviz")
        .arg(file_argument())
        .arg(names_argument(
            "The rules to draw [default: all rules and sides of queries]",
        ))
}

/// The rules that the arguments name, or else all rules and sides, each with a caption.
fn subjects(arguments: &ArgMatches, document: &Document) -> Outcome<Vec<(String, Expr)>> {
    if let Some(names) = arguments.get_many::<String>("NAME") {
        let find = |name: &String| {
            let missing = || missing_rule(&file_name(arguments), rule_name(name));
            let expr = document.rule(name).ok_or_else(missing)?;
            Ok((format!("@{}", rule_name(name)), expr))
        };
        return names.map(find).collect();
    }
    let rules = document
        .rules()
        .map(|(name, expr)| (format!("@{name}"), expr));
    let mut subjects: Vec<_> = rules.collect();
    for query in document.queries() {
        for (&(left, right), number) in query.equations.iter().zip(1..) {
            subjects.push((format!("line {}, left {number}", query.line), left));
            subjects.push((format!("line {}, right {number}", query.line), right));
        }
    }
    Ok(subjects)
}

pub fn dot(arguments: &ArgMatches) -> Outcome {
    let (grammar, document) = Input::read(arguments)?.parse()?;
    let subjects = subjects(arguments, &document)?;
    let captioned: Vec<_> = subjects
        .iter()
        .map(|(name, expr)| (&name[..], *expr))
        .collect();
    print(&grammar.write_dot(&captioned)?)
}

pub fn info(arguments: &ArgMatches) -> Outcome {
    let (grammar, document) = Input::read(arguments)?.parse()?;
    let subjects = subjects(arguments, &document)?;
    let shown = match arguments.contains_id("NAME") {
        true => (0..subjects.len()).collect(),
        false => largest(&grammar, &subjects)?,
    };
    let (named, queries) = (document.rules().len(), document.queries().len());
    let rules = grammar.statistics().rules;
    print(&format!(
        "file: rules {rules}, named {named}, queries {queries}\n"
    ))?;
    for (name, expr) in shown.iter().map(|&index| &subjects[index]) {
        let kind = if matches!(expr, Expr::Term(_)) {
            "term"
        } else {
            "context"
        };
        let info = grammar.info(*expr)?;
        print(&format!(
            "{name}: {kind}, rules {}, depth {}, size {}, height {}\n",
            info.rules, info.depth, info.size, info.height
        ))?;
    }
    match subjects.len() - shown.len() {
        0 => Ok(()),
        rest => print(&format!(
            "and {rest} more, none larger: name a rule to measure it\n"
        )),
    }
}

/// The indices of the largest subjects, in ascending order.
fn largest(grammar: &Grammar, subjects: &[(String, Expr)]) -> Outcome<Vec<usize>> {
    let exprs: Vec<Expr> = subjects.iter().map(|&(_, expr)| expr).collect();
    let sizes = grammar.log_sizes(&exprs)?;
    let mut indices: Vec<usize> = (0..subjects.len()).collect();
    indices.sort_by(|&a, &b| sizes[b].total_cmp(&sizes[a]));
    indices.truncate(MOST_MEASURED);
    indices.sort_unstable();
    Ok(indices)
}
