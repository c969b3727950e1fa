//! The pages on the command show what it does.

use std::collections::BTreeSet;
use std::env;
use std::path::Path;
use std::process::Command;

use crate::command::output;
use crate::support::c::{Scratch, output_of};

const SYNTAX: &str = include_str!("../../docs/syntax.md");
const COMPRESSING: &str = include_str!("../../docs/compressing.md");
const SEARCHING: &str = include_str!("../../docs/searching.md");
const MAN_PAGE: &str = include_str!("../../packaging/termzip.1");

fn blocks<'a>(page: &'a str, language: &str) -> Vec<&'a str> {
    let fenced = page.split("```").skip(1).step_by(2);
    Vec::from_iter(fenced.filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n')))
}

fn man_page() -> String {
    MAN_PAGE.replace("\\-", "-").replace("\\(ha", "^")
}

/// Runs the lines that start with `$ ` beside `files`. They must print the other lines.
fn replay(session: &str, files: &[(&str, &str)]) {
    let (mut script, mut expected) = (String::new(), String::new());
    for line in session.split_inclusive('\n') {
        match line.strip_prefix("$ ") {
            Some(command) => script += command,
            None => expected += line,
        }
    }
    let scratch = Scratch::new();
    for (name, text) in files {
        scratch.file(name, text);
    }
    let (script, termzip) = (
        scratch.file("session", &script),
        env!("CARGO_BIN_EXE_termzip"),
    );
    let folder = Path::new(termzip).parent().unwrap().display();
    let mut shell = Command::new("sh");
    shell.env("PATH", format!("{folder}:{}", env::var("PATH").unwrap()));
    shell.current_dir(script.parent().unwrap()).arg("-e");
    assert_eq!(output_of(shell.arg(script)), expected);
}

#[test]
fn the_sessions_on_compressing_and_searching_are_true() {
    for page in [COMPRESSING, SEARCHING] {
        let sessions = blocks(page, "console");
        assert!(!sessions.is_empty());
        for session in sessions {
            replay(session, &[]);
        }
    }
}

#[test]
fn each_pattern_selects_as_many_nodes_as_its_xpath() {
    let document = r#"<r><a id="7"><b/><c><b ref="7"/></c><b/></a><a><b>hi</b></a><b/></r>"#;
    let mut text = output("compress", document);
    for row in SEARCHING.lines().filter(|line| line.starts_with("| `/")) {
        let cells = Vec::from_iter(row.split('`').skip(3).step_by(2));
        let constraints = String::from_iter(cells[1..].iter().flat_map(|own| [", ", own]));
        text += &format!("find {} = @doc{constraints}.\n", cells[0]);
    }
    let counts = output("solve --brief", &text).replace('\n', " ");
    assert_eq!(counts, "5 2 4 3 2 1 1 1 1 2 1 2 1 1 ");
}

#[test]
fn the_session_of_the_syntax_page_is_true() {
    let file = ("example.tz", blocks(SYNTAX, "prolog")[0]);
    replay(blocks(SYNTAX, "console")[0], &[file]);
}

#[test]
fn the_session_of_the_man_page_is_true() {
    let page = man_page();
    let example = page.split(".EX\n").nth(1).unwrap();
    let (session, _) = example.split_once(".EE\n").unwrap();
    let text = session
        .lines()
        .skip(1)
        .take_while(|line| !line.starts_with('$'));
    let text = String::from_iter(text.flat_map(|line| [line, "\n"]));
    replay(session, &[("tower.tz", &text)]);
}

#[test]
fn the_pages_have_this_version_and_every_option() {
    let options = |text: &str| {
        let words = text.split(|c: char| !c.is_ascii_lowercase() && c != '-');
        let long =
            words.filter(|word| word.starts_with("--") && word.ends_with(char::is_lowercase));
        BTreeSet::from_iter(long.chain(["--help", "--version"]).map(str::to_owned))
    };
    let help =
        ["solve", "compress", "info", "dot"].map(|name| output(&format!("{name} --help"), ""));
    assert_eq!(options(&man_page()), options(&help.concat()));
    assert_eq!(
        options(&[SYNTAX, COMPRESSING].concat()),
        options(&help.concat())
    );
    let title = MAN_PAGE.lines().next().unwrap();
    assert!(title.contains(output("--version", "").trim()), "{title}");
}
