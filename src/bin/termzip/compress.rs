//! `termzip compress`: from rules and queries, or from XML, to small rules.

use std::cell::Cell;
use std::cmp::min_by_key;
use std::collections::{HashMap, HashSet};

use clap::{Arg, ArgAction, ArgMatches, Command};
use termzip::{Document, Expr, Grammar, Listing, Passage, Query, Term};

use crate::encode::{Encoder, Keeps};
use crate::failure::{Failure, Outcome, warn};
use crate::input::{self, Input, file_argument, missing_rule, rule_name};
use crate::meter::Meter;
use crate::passages::{self, Copied};
use crate::xml::{self, Sink};
use crate::{anonymous, print};

pub fn command() -> Command {
    let flag = |name, help| {
        Arg::new(name)
            .long(name)
            .help(help)
            .action(ArgAction::SetTrue)
    };
    // Of a flag and its opposite, the last wins.
    let pair = |[on, off]: [&'static str; 2], [does, undoes]: [&'static str; 2]| {
        [flag(on, does), flag(off, undoes)].map(|flag| flag.overrides_with_all([on, off]))
    };
    Command::new("compress")
        .about("Print small rules for a file of rules and queries, or for XML documents")
        .after_help(
            "XML documents become the rule @doc, in which an element is \
             tag(first_child,next_sibling)\nand nil stands for none. Their roots are siblings.",
        )
        .args(pair(
            ["keep-text", "no-text"],
            [
                "Keep attributes and text as leaves [default]",
                "Leave out attributes and text",
            ],
        ))
        .args(pair(
            ["sort-attributes", "no-sort-attributes"],
            [
                "Order each element's attributes by name [default]",
                "Keep attributes in the document's order",
            ],
        ))
        .arg(
            Arg::new("only")
                .long("only")
                .value_name("RULE")
                .action(ArgAction::Append)
                .help("Keep only this rule's name, so that others may vanish; may be repeated"),
        )
        .arg(
            file_argument()
                .action(ArgAction::Append)
                .help("The file to read, or several XML documents; - is standard input"),
        )
}

fn is_xml(input: &Input) -> bool {
    xml::looks_like_xml(&input.bytes) || input.name.to_lowercase().ends_with(".xml")
}

pub fn run(arguments: &ArgMatches) -> Outcome {
    let (mut grammar, mut inputs) = input::read(arguments)?;
    let only = arguments.get_many::<String>("only").into_iter().flatten();
    let only: Vec<&str> = only.map(|rule| rule_name(rule)).collect();
    let bytes: usize = inputs.iter().map(|input| input.bytes.len()).sum();
    let mut before = format!("{bytes} bytes");
    let output = match inputs.iter().find(|input| !is_xml(input)) {
        Some(Input { name, .. }) if inputs.len() > 1 => {
            let cause = "this is not XML, and only XML documents can be compressed together";
            return Err(Failure::Input(format!("{name}: {cause}")));
        }
        Some(_) => compress_problem(&mut grammar, &inputs.remove(0).decoded()?, &only)?,
        None => {
            if let Some(missing) = only.iter().find(|&&name| name != "doc") {
                return Err(missing_rule(&inputs[0].name, missing));
            }
            let keeps = Keeps {
                text: !arguments.get_flag("no-text"),
                attribute_order: arguments.get_flag("no-sort-attributes"),
            };
            let (term, legend) = read_xml(&mut grammar, inputs, keeps)?;
            let nil = grammar.symbol("nil", 0)?.into();
            let nodes = grammar.weighted_size(term, |head| u64::from(head != nil))?;
            let edges = nodes.to_u64().unwrap_or(u64::MAX) - 1;
            before += &format!(", {edges} edges as a tree");
            let (mut output, _) = compress(&mut grammar, vec![("doc", term.into())], &[], &[])?;
            output.text.insert_str(0, &legend);
            output
        }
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

/// The term for `documents`, and a comment on its prefixes.
fn read_xml(grammar: &mut Grammar, documents: Vec<Input>, keeps: Keeps) -> Outcome<(Term, String)> {
    let (mut meter, mut warnings) = (Meter::new("reading"), Vec::new());
    let (count, finished) = (documents.len() as f64, Cell::new(0.0));
    let mut report = |done| meter.show((finished.get() + done) / count);
    let mut encoder = Encoder::new(grammar, keeps, &mut report);
    for Input { name, bytes } in documents {
        let read = xml::read(bytes, &mut encoder);
        let unread = read.map_err(|fault| Failure::Input(format!("{name}:{fault}")))?;
        warnings.extend(unread.map(|fault| (name, fault)));
        finished.set(finished.get() + 1.0);
        encoder.progress(0.0);
    }
    let encoded = encoder.finish()?;
    drop(meter);
    for (name, fault) in warnings {
        let (line, column, cause) = (fault.line, fault.column, fault.cause);
        warn(format_args!("{name}:{line}:{column}: warning: {cause}"));
    }
    Ok(encoded)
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
fn compress_problem(grammar: &mut Grammar, input: &Input, only: &[&str]) -> Outcome<Output> {
    let document = input.load(grammar, None)?;
    let is_missing =
        |&&name: &&&str| document.rule(name).is_none() && document.template(name).is_none();
    if let Some(missing) = only.iter().find(is_missing) {
        return Err(missing_rule(&input.name, missing));
    }
    let source = str::from_utf8(&input.bytes).expect("the parser has read it");
    let copies = Vec::from_iter(document.passages().map(|it| Copied::new(it, source)));
    let copying = restate(grammar, &document, copies.iter().collect(), only)?;

    let is_user = |copied: &&Copied<'_>| {
        let Passage { rule, query, .. } = copied.passage;
        let is_plain = |index| document.query_at(index).is_some_and(|own| !own.is_search);
        query.is_some_and(is_plain) || rule.is_some_and(|name| document.rule(name).is_some())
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
    let calling = restate(grammar, &document, others, only)?;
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
