//! `termzip info` and `termzip dot`: looking at a file's terms without solving anything.

use clap::{Arg, ArgMatches, Command};
use termzip::{Document, Expr, Grammar, Template};

use crate::failure::Outcome;
use crate::input::{self, file_argument, file_name, missing_rule, rule_name};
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
            "The rules to draw [default: all rules, and the sides of all statements]",
        ))
}

/// Something to measure or draw.
struct Subject {
    caption: String,
    kind: &'static str,
    expr: Expr,
}

impl Subject {
    fn new(caption: String, expr: Expr) -> Self {
        let kind = match expr {
            Expr::Term(_) => "term",
            Expr::Context(_) => "context",
        };
        Self {
            caption,
            kind,
            expr,
        }
    }
}

/// Shows rules with parameters as their calls on numbered variables that the file does not use.
#[derive(Default)]
struct Parameters {
    names: Vec<String>,
    variables: Vec<Expr>,
    last_number: u32,
}

impl Parameters {
    fn subject(&mut self, grammar: &mut Grammar, name: &str, rule: &Template) -> Outcome<Subject> {
        while self.names.len() < rule.arity() {
            self.last_number += 1;
            let name = format!("_{}", self.last_number);
            if grammar.find_variable(&name).is_none() {
                self.variables.push(grammar.named_variable(&name)?.into());
                self.names.push(name);
            }
        }
        Ok(Subject {
            caption: format!("@{name}({})", self.names[..rule.arity()].join(",")),
            kind: "rule with parameters",
            expr: grammar.call_template(rule, &self.variables[..rule.arity()])?,
        })
    }
}

/// The rules that the arguments name, or else all rules and sides.
fn subjects(
    arguments: &ArgMatches,
    grammar: &mut Grammar,
    document: &Document,
) -> Outcome<Vec<Subject>> {
    let mut parameters = Parameters::default();
    if let Some(names) = arguments.get_many::<String>("NAME") {
        let find = |name| match (document.rule(name), document.template(name)) {
            (Some(expr), _) => Ok(Subject::new(format!("@{name}"), expr)),
            (_, Some(rule)) => parameters.subject(grammar, name, rule),
            _ => Err(missing_rule(&file_name(arguments), name)),
        };
        return names.map(|name| rule_name(name)).map(find).collect();
    }
    let rule = |(name, expr)| Subject::new(format!("@{name}"), expr);
    let mut subjects: Vec<_> = document.rules().map(rule).collect();
    for (name, rule) in document.templates() {
        subjects.push(parameters.subject(grammar, name, rule)?);
    }
    let mut add = |line, side: &str, expr| {
        subjects.push(Subject::new(format!("line {line}, {side}"), expr));
    };
    for rewrite in document.rewrites() {
        add(rewrite.line, "left", rewrite.left.into());
        add(rewrite.line, "right", rewrite.right.into());
    }
    for query in document.queries() {
        for (&(left, right), number) in query.equations.iter().zip(1..) {
            if query.kind.separator().is_none() {
                add(query.line, "term", left);
            } else {
                add(query.line, &format!("left {number}"), left);
                add(query.line, &format!("right {number}"), right);
            }
        }
    }
    Ok(subjects)
}

pub fn dot(arguments: &ArgMatches) -> Outcome {
    let (mut grammar, document) = input::load(arguments, None)?;
    let subjects = subjects(arguments, &mut grammar, &document)?;
    let captioned = subjects
        .iter()
        .map(|subject| (&subject.caption[..], subject.expr));
    print(&grammar.write_dot(&Vec::from_iter(captioned))?)
}

pub fn info(arguments: &ArgMatches) -> Outcome {
    let (mut grammar, document) = input::load(arguments, None)?;
    let rules = grammar.statistics().rules;
    let subjects = subjects(arguments, &mut grammar, &document)?;
    let shown = match arguments.contains_id("NAME") {
        true => (0..subjects.len()).collect(),
        false => largest(&grammar, &subjects)?,
    };
    let named = document.rules().len() + document.templates().len();
    let queries = document.queries().len();
    print(&format!(
        "file: rules {rules}, named {named}, queries {queries}\n"
    ))?;
    for Subject {
        caption,
        kind,
        expr,
    } in shown.iter().map(|&index| &subjects[index])
    {
        let info = grammar.info(*expr)?;
        print(&format!(
            "{caption}: {kind}, rules {}, depth {}, size {}, height {}\n",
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
fn largest(grammar: &Grammar, subjects: &[Subject]) -> Outcome<Vec<usize>> {
    let exprs: Vec<Expr> = subjects.iter().map(|subject| subject.expr).collect();
    let sizes = grammar.log_sizes(&exprs)?;
    let mut indices: Vec<usize> = (0..subjects.len()).collect();
    indices.sort_by(|&a, &b| sizes[b].total_cmp(&sizes[a]));
    indices.truncate(MOST_MEASURED);
    indices.sort_unstable();
    Ok(indices)
}
