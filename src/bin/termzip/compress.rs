//! `termzip compress`: from rules and queries, or from XML, to small rules.

use std::cmp::min_by_key;
use std::collections::{HashMap, HashSet};

use clap::{Arg, ArgAction, ArgMatches, Command};
use termzip::{Document, Expr, Grammar, Listing, Passage, Query};

use crate::encode::{Encoder, Keeps};
use crate::failure::{Failure, Outcome, warn};
use crate::input::{Input, file_argument, missing_rule, rule_name};
use crate::meter::Meter;
use crate::passages::{self, Copied};
use crate::{anonymous, print, xml};

pub fn command() -> Command {
    Command::new("compress")
        .about("Print small rules for a file of rules and queries, or for an XML document")
        .after_help(
            "An XML document becomes the rule @doc, in which an element is \
             tag(first_child,next_sibling)\nand nil stands for none.",
        )
        .arg(
            Arg::new("keep-text")
                .long("keep-text")
                .action(ArgAction::SetTrue)
                .help("Keep the attributes and text of an XML document as leaves"),
        )
        .arg(
            Arg::new("sort-attributes")
                .long("sort-attributes")
                .action(ArgAction::SetTrue)
                .help("With --keep-text, order each element's attributes by name"),
        )
        .arg(
            Arg::new("only")
                .long("only")
                .value_name("RULE")
                .action(ArgAction::Append)
                .help("Keep only this rule's name, so that others may vanish; may be repeated"),
        )
        .arg(file_argument())
}

pub fn run(arguments: &ArgMatches) -> Outcome {
    let input = Input::read(arguments)?;
    let only = arguments.get_many::<String>("only").into_iter().flatten();
    let only: Vec<&str> = only.map(|rule| rule_name(rule)).collect();
    let mut before = format!("{} bytes", input.bytes.len());
    let is_xml = xml::looks_like_xml(&input.bytes) || input.name.to_lowercase().ends_with(".xml");
    let output = if is_xml {
        if let Some(missing) = only.iter().find(|&&name| name != "doc") {
            return Err(missing_rule(&input.name, missing));
        }
        let keeps = Keeps {
            text: arguments.get_flag("keep-text"),
            attribute_order: !arguments.get_flag("sort-attributes"),
        };
        let mut grammar = Grammar::new()?;
        let term = read_xml(&mut grammar, input, keeps)?;
        let nil = grammar.symbol("nil", 0)?.into();
        let nodes = grammar.weighted_size(term, |head| u64::from(head != nil))?;
        let edges = nodes.to_u64().unwrap_or(u64::MAX) - 1;
        before += &format!(", {edges} edges as a tree");
        compress(&mut grammar, vec![("doc", term)], &[], &[])?.0
    } else {
        compress_problem(&input.decoded(), &only)?
    };
    print(&output.text)?;

    let bytes = output.text.len();
    match output.edges {
        Some((shared, after)) => {
            warn(format_args!(
                "before: {before}, {shared} edges with equal parts shared"
            ));
            warn(format_args!("after: {bytes} bytes, {after} edges"));
        }
        None => warn(format_args!("before: {before}\nafter: {bytes} bytes")),
    }
    Ok(())
}

fn read_xml(grammar: &mut Grammar, input: Input, keeps: Keeps) -> Outcome<Expr> {
    let (name, mut meter) = (input.name, Meter::new("reading"));
    let mut report = |done| meter.show(done);
    let mut encoder = Encoder::new(grammar, keeps, &mut report)?;
    let read = xml::read(input.bytes, &mut encoder);
    let unread = read.map_err(|fault| Failure::Input(format!("{name}:{fault}")))?;
    let document = encoder.finish()?;
    drop(meter);
    if let Some(xml::Fault {
        line,
        column,
        cause,
    }) = unread
    {
        warn(format_args!("{name}:{line}:{column}: warning: {cause}"));
    }
    Ok(document.into())
}

struct Output {
    text: String,
    /// Before and after. Copied rules and queries have no such count.
    edges: Option<(u64, u64)>,
}

/// Compresses named rules and `sides` together. The output has the rules, whose numbers avoid the
/// `reserved` names, and the listing an expression for each side.
fn compress(
    grammar: &mut Grammar,
    mut rules: Vec<(&str, Expr)>,
    sides: &[Expr],
    reserved: &[&str],
) -> Outcome<(Output, Listing)> {
    let values = rules.iter().map(|(_, value)| value);
    let roots: Vec<Expr> = values.chain(sides).copied().collect();
    let mut meter = Meter::new("compressing");
    let smaller = grammar.compress_all(&roots, |done| meter.show(done))?;
    drop(meter);

    let (values, sides) = smaller.split_at(rules.len());
    for (rule, &value) in rules.iter_mut().zip(values) {
        rule.1 = value;
    }
    let listing = grammar.write_listing_beside(reserved, &rules, sides)?;
    let output = Output {
        text: listing.rules().to_owned(),
        edges: Some((grammar.edges(&roots)?, grammar.edges(&smaller)?)),
    };
    Ok((output, listing))
}

/// Settings and rules with parameters are copied. What uses such a rule is copied too, unless it
/// is shorter with its calls carried out and then compressed.
fn compress_problem(input: &Input, only: &[&str]) -> Outcome<Output> {
    let (mut grammar, document) = input.load(None)?;
    let is_missing =
        |&&name: &&&str| document.rule(name).is_none() && document.template(name).is_none();
    if let Some(missing) = only.iter().find(is_missing) {
        return Err(missing_rule(&input.name, missing));
    }
    let source = str::from_utf8(&input.bytes).expect("the parser has read it");
    let copies = passages::copy(&document, source);
    let copying = restate(&mut grammar, &document, copies.iter().collect(), only)?;

    let is_user = |copied: &&Copied<'_>| {
        let Passage { rule, query, .. } = copied.passage;
        query.is_some() || rule.is_some_and(|name| document.rule(name).is_some())
    };
    let (users, others): (Vec<_>, Vec<_>) = copies.iter().partition(is_user);
    // A call that is carried out would no longer share a `_` with the rule that it came from.
    let has_anonymous =
        |copied: &&Copied<'_>| copied.has_anonymous && copied.passage.rule.is_some();
    if users.is_empty()
        || others.iter().any(has_anonymous)
        || grammar.statistics().rules > source.len()
    {
        return Ok(copying);
    }
    let calling = restate(&mut grammar, &document, others, only)?;
    Ok(min_by_key(copying, calling, |output| output.text.len()))
}

/// Writes a document anew: `copies` as they are, and all else compressed.
fn restate(
    grammar: &mut Grammar,
    document: &Document,
    mut copies: Vec<&Copied<'_>>,
    only: &[&str],
) -> Outcome<Output> {
    let needed = passages::needed(&copies, only);
    let is_kept = |name: &str| only.is_empty() || needed.contains(name);
    copies.retain(|copied| copied.passage.rule.is_none_or(is_kept));
    let copied_rules: HashSet<&str> = copies
        .iter()
        .filter_map(|copied| copied.passage.rule)
        .collect();
    let query_text = |copied: &&'_ Copied<'_>| Some((copied.passage.query?, copied.text.clone()));
    let copied_queries: HashMap<usize, String> = copies.iter().filter_map(query_text).collect();

    let rules = document.rules();
    let rules = rules.filter(|(name, _)| is_kept(name) && !copied_rules.contains(name));
    let mut sides = Vec::new();
    for (index, query) in document.queries().enumerate() {
        for &(left, right) in query
            .equations
            .iter()
            .filter(|_| !copied_queries.contains_key(&index))
        {
            sides.push(left);
            sides.extend(query.kind.separator().map(|_| right));
        }
    }
    let reserved = Vec::from_iter(copied_rules.iter().copied());
    let (mut output, listing) = compress(grammar, rules.collect(), &sides, &reserved)?;

    for copied in copies
        .iter()
        .filter(|copied| copied.passage.query.is_none())
    {
        output.text += &copied.text;
    }
    let mut sides = listing.values();
    for (index, query) in document.queries().enumerate() {
        match copied_queries.get(&index) {
            Some(text) => output.text += text,
            None => write_query(query, &mut sides, &mut output.text),
        }
    }
    Ok(Output {
        text: anonymous::restore(grammar, document, &output.text),
        edges: output
            .edges
            .filter(|_| copied_rules.is_empty() && copied_queries.is_empty()),
    })
}

fn write_query<'a>(query: Query<'_>, sides: &mut impl Iterator<Item = &'a str>, text: &mut String) {
    let mut side = || sides.next().expect("each side has its expression");
    *text += query.kind.keyword();
    for index in 0..query.equations.len() {
        text.extend([if index == 0 { " " } else { ", " }, side()]);
        match query.kind.separator() {
            None => {}
            Some(",") => text.extend([", ", side()]),
            Some(separator) => text.extend([" ", separator, " ", side()]),
        }
    }
    *text += ".\n";
}
