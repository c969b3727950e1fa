//! `termzip compress`: from rules and queries, or from XML, to small rules.

use clap::{Arg, ArgAction, ArgMatches, Command};
use termzip::{Document, Expr, Grammar};

use crate::encode::Encoder;
use crate::failure::{Failure, Outcome, warn};
use crate::input::{Input, file_argument, missing_rule, rule_name};
use crate::meter::Meter;
use crate::{print, xml};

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
    let is_xml = xml::looks_like_xml(&input.bytes) || input.name.to_lowercase().ends_with(".xml");
    let (name, only) = (input.name.clone(), arguments.get_many::<String>("only"));
    let only: Vec<&str> = only
        .into_iter()
        .flatten()
        .map(|rule| rule_name(rule))
        .collect();
    let bytes = input.bytes.len();
    if is_xml {
        let mut grammar = Grammar::new()?;
        let term = read_xml(&mut grammar, input, arguments.get_flag("keep-text"))?;
        let nil = grammar.symbol("nil", 0)?.into();
        let nodes = grammar.weighted_size(term, |head| u64::from(head != nil))?;
        let edges = nodes.to_u64().unwrap_or(u64::MAX) - 1;
        let rules = kept(&name, vec![("doc", term)], &only)?;
        let before = format!("{bytes} bytes, {edges} edges as a tree");
        compress(&mut grammar, rules, None, &before)
    } else {
        let (mut grammar, document) = input.parse()?;
        let rules = kept(&name, document.rules().collect(), &only)?;
        compress(
            &mut grammar,
            rules,
            Some(&document),
            &format!("{bytes} bytes"),
        )
    }
}

fn read_xml(grammar: &mut Grammar, input: Input, keeps_text: bool) -> Outcome<Expr> {
    let (name, mut meter) = (input.name, Meter::new("reading"));
    let mut report = |done| meter.show(done);
    let mut encoder = Encoder::new(grammar, keeps_text, &mut report)?;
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

/// The rules that `--only` names, or all of them without it.
fn kept<'a>(
    file: &str,
    mut rules: Vec<(&'a str, Expr)>,
    only: &[&str],
) -> Outcome<Vec<(&'a str, Expr)>> {
    rules.retain(|(name, _)| only.is_empty() || only.contains(name));
    match only
        .iter()
        .find(|&wanted| rules.iter().all(|(name, _)| name != wanted))
    {
        Some(missing) => Err(missing_rule(file, missing)),
        None => Ok(rules),
    }
}

fn compress(
    grammar: &mut Grammar,
    mut rules: Vec<(&str, Expr)>,
    document: Option<&Document>,
    before: &str,
) -> Outcome {
    let queries = || document.into_iter().flat_map(Document::queries);
    let sides = queries()
        .flat_map(|query| query.equations)
        .flat_map(|&(left, right)| [left, right]);
    let roots: Vec<Expr> = rules.iter().map(|&(_, value)| value).chain(sides).collect();
    let mut meter = Meter::new("compressing");
    let smaller = grammar.compress_all(&roots, |done| meter.show(done))?;
    drop(meter);

    let (values, sides) = smaller.split_at(rules.len());
    rules
        .iter_mut()
        .zip(values)
        .for_each(|(rule, &value)| rule.1 = value);
    let listing = grammar.write_listing(&rules, sides)?;
    let (mut text, mut sides) = (listing.rules().to_owned(), listing.values());
    for query in queries() {
        let equation = |_| Some(format!("{} = {}", sides.next()?, sides.next()?));
        let equations: Vec<String> = query.equations.iter().filter_map(equation).collect();
        text += &format!("{} {}.\n", query.kind.keyword(), equations.join(", "));
    }
    if let Some(document) = document {
        text = crate::anonymous::restore(grammar, document, &text);
    }
    print(&text)?;

    let (shared, after) = (grammar.edges(&roots)?, grammar.edges(&smaller)?);
    warn(format_args!(
        "before: {before}, {shared} edges with equal parts shared"
    ));
    warn(format_args!("after: {} bytes, {after} edges", text.len()));
    Ok(())
}
