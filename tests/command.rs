//! `termzip solve`, `info` and `dot`, from the outside.
#![cfg(feature = "cli")]

mod support;

use std::collections::BTreeSet;
use std::process::{Command, Stdio};

use fastrand::Rng;
use serde_json::{Value, json};
use support::process::{Run, run_command};
use support::robinson::{self, Assignment};
use support::tree::Tree;
use termzip::Grammar;

const TERMZIP: &str = env!("CARGO_BIN_EXE_termzip");

const EXAMPLE: &str = "% A tower of 10^24 steps.
@step := f(a, [.]).  @tower := @step^1000000000000000000000000.  @t := @tower(end).
unify f(X, @tower(Y)) = f(a, f(a, @t)).
match f(F(b), F(h(b))) = f(g(a,b), g(a,h(b))).
count F(a) = f(g(a,b), g(a,h(b))).
equal @t = f(a, @step^999999999999999999999999(end)), s^2 = s(s([.])).
unify X = f(X).
count f(X,X) = f(a,b).
unify X = @t.
";

fn run(arguments: &str, input: impl AsRef<[u8]>) -> Run {
    let mut command = Command::new(TERMZIP);
    run_command(
        command.args(arguments.split(' ')).stdout(Stdio::piped()),
        input,
    )
}

#[track_caller]
fn output(arguments: &str, input: impl AsRef<[u8]>) -> String {
    let run = run(arguments, input);
    assert_eq!(run.status, Some(0), "{}", run.errors);
    run.output
}

fn replies(options: &str, input: &str) -> Vec<Value> {
    let output = output(&format!("solve - --json{options}"), input);
    output
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

/// The solutions of a reply, loaded into a grammar of their own.
fn solutions(reply: &Value) -> Vec<Vec<(String, Tree)>> {
    let (mut grammar, rules) = (Grammar::new().unwrap(), reply["rules"].as_str().unwrap());
    let mut load = |(name, value): (&String, &Value)| {
        let expr = grammar.parse_expr([rules, value.as_str().unwrap()].concat());
        (name.clone(), Tree::expand(&grammar, expr.unwrap()))
    };
    let solutions = reply["solutions"].as_array().unwrap().iter();
    solutions
        .map(|solution| {
            solution
                .as_object()
                .unwrap()
                .iter()
                .map(&mut load)
                .collect()
        })
        .collect()
}

/// `f(X1,..,Xn) = f(g(X0,X0),..)`, whose unifier doubles n times.
fn doubling(n: usize) -> String {
    let variables: Vec<_> = (1..=n).map(|i| format!("X{i}")).collect();
    let pairs: Vec<_> = (0..n).map(|i| format!("g(X{i},X{i})")).collect();
    format!(
        "unify f({}) = f({}).\n",
        variables.join(","),
        pairs.join(",")
    )
}

#[test]
fn each_format_gives_the_answers() {
    assert_eq!(
        output("solve --brief -", EXAMPLE),
        "yes\nyes\n2\nyes\nno\n0\nyes\n"
    );
    let plain = "line 3: yes\n  X = a\n  Y = f(a,end)\nline 4: yes\n  F = g(a,[.])\nline 5: 2\n\
                 line 6: yes\nline 7: no\nline 8: 0\nline 9: yes\n  \
                 X = @1^1000000000000000000000000(end)  % size 2000000000000000000000001\n  \
                 % where\n@1 := f(a,[.]).\n";
    assert_eq!(output("solve -", EXAMPLE), plain);
    let replies = replies("", EXAMPLE);
    let reply = |line, answer, solutions| json!({"line": line, "answer": answer, "rules": "", "solutions": solutions});
    assert_eq!(replies[1], reply(4, "yes", json!([{"F": "g(a,[.])"}])));
    assert_eq!(replies[2], reply(5, "2", json!([])));
    assert_eq!(replies[3], reply(6, "yes", json!([])));
    assert_eq!(replies[4], reply(7, "no", json!([])));
    assert_eq!(replies[6]["rules"], "@1 := f(a,[.]).");
    let empty = run("solve -", "% nothing");
    assert_eq!((empty.status, &empty.output[..]), (Some(0), ""));
    assert_eq!(empty.errors, "-: there is no query to answer\n");
}

#[test]
fn unifiers_load_back_and_are_most_general() {
    let mut rng = Rng::with_seed(1);
    let mut random = || {
        let size = rng.usize(1..10);
        Tree::random(&mut rng, size, &["a", "X", "Y", "Z", "U", "V"], &[("f", 2)])
    };
    let pairs: Vec<_> = (0..500).map(|_| (random(), random())).collect();
    let text: String = pairs
        .iter()
        .map(|(s, t)| format!("unify {s} = {t}."))
        .collect();
    let replies = replies("", &text);
    assert_eq!(replies.len(), pairs.len());
    for (reply, pair) in replies.iter().zip(pairs) {
        let found = solutions(reply).pop().map(Assignment::from_iter);
        let apply = |values: Assignment| {
            robinson::canonical(&[&pair.0, &pair.1].map(|side| robinson::substitute(side, &values)))
        };
        assert_eq!(reply["answer"] == "yes", found.is_some());
        let expected = robinson::unify(std::slice::from_ref(&pair));
        assert_eq!(found.map(apply), expected.map(apply), "{pair:?}");
    }
}

#[test]
fn more_says_that_the_list_was_cut() {
    let three = "match F(a) = f(a,g(a,a)).";
    for (wanted, listed, more) in [(0, 0, true), (2, 2, true), (3, 3, false), (9, 3, false)] {
        let reply = &replies(&format!(" --solutions {wanted}"), three)[0];
        assert_eq!(BTreeSet::from_iter(solutions(reply)).len(), listed);
        assert_eq!(reply["solutions"].as_array().unwrap().len(), listed);
        assert_eq!(
            (&reply["answer"], reply["more"] == true),
            (&json!("yes"), more)
        );
    }
    let plain = output("solve --solutions 2 -", three);
    assert!(
        plain.contains("% solution 2") && plain.contains("more solutions"),
        "{plain}"
    );
}

#[test]
fn anonymous_variables_count_but_are_not_shown() {
    let text = "match _(g(X)) = f(g(a),g(a),g(b)).  count _(g(X)) = f(g(a),g(a),g(b)).
                match _(_) = s^99999999999999999999(a).  unify X = f(_,_,_G3), _ = a.
                match f(X,_) = f(X,a).";
    let replies = replies(" --solutions 2", text);
    let found = BTreeSet::from_iter(solutions(&replies[0]).concat());
    assert_eq!(
        found,
        ["a", "b"]
            .map(|value| ("X".to_owned(), Tree::leaf(value)))
            .into()
    );
    assert_eq!(replies[1]["answer"], "3");
    assert_eq!(replies[2]["solutions"], json!([{}]));
    let [(_, value)] = &solutions(&replies[3])[0][..] else {
        panic!("{}", replies[3])
    };
    assert_eq!(BTreeSet::from_iter(&value.arguments).len(), 3);
    assert_eq!(replies[4]["solutions"], json!([{"X": "X"}]));
    assert!(replies.iter().all(|reply| reply.get("more").is_none()));
}

#[test]
fn json_keeps_names_as_text() {
    let name = "\"\n\u{0}\u{85}\u{2028}é";
    let text = format!("match f(X,Y) = f(g('{name}\\\\'),g('{name}\\\\')).");
    assert!(!output("solve --json -", &text).contains(['\u{85}', '\u{2028}']));
    let value = Tree::new("g", vec![Tree::leaf(&format!("{name}\\"))]);
    assert_eq!(
        solutions(&replies("", &text)[0])[0][1],
        ("Y".to_owned(), value)
    );
}

#[test]
fn output_grows_with_the_grammar() {
    let plain = output("solve -", doubling(2000));
    assert!(plain.contains("  X2 = g(g(X0,X0),g(X0,X0))\n") && plain.len() < 200_000);
    assert!(plain.contains("% size 2097151\n") && plain.contains("% size about 2.3e602\n"));
    assert!(output("solve --json -", doubling(2000)).len() < 200_000);
}

#[test]
fn a_timeout_gives_unknown_and_goes_on() {
    let text = doubling(5000) + &doubling(5000);
    let brief = run("solve --brief --timeout 1e-9 -", &text);
    assert_eq!(
        (brief.status, &brief.output[..]),
        (Some(3), "unknown\nunknown\n")
    );
    assert!(
        brief
            .errors
            .contains("-:2: the answer is unknown: the time limit")
    );
    let json = run("solve --json --timeout 1e-9 -", doubling(5000)).output;
    let reply: Value = serde_json::from_str(&json).unwrap();
    assert_eq!(
        (&reply["answer"], &reply["solutions"]),
        (&json!("unknown"), &json!([]))
    );
    assert_eq!(
        output("solve --brief --timeout 1e30 -", &text),
        "yes\nyes\n"
    );
}

#[test]
fn bad_input_or_usage_gets_no_answer() {
    for (arguments, message) in [
        ("solve -", "-:2:11: `@b` is undefined"),
        ("info -", "-:2:11: "),
        ("solve no/such/file", "no/such/file: cannot read"),
        ("solve --brief --json -", "cannot be used with"),
        ("solve --timeout 0 -", "above 0"),
        ("solve --timeout nan -", "above 0"),
        ("solve --solutions -1 -", "whole number"),
        ("solve", "<FILE>"),
        ("slove -", "'solve'"),
    ] {
        let run = run(arguments, "unify a = a.\nunify é = @b.");
        assert_eq!((run.status, &run.output[..]), (Some(2), ""));
        assert!(run.errors.contains(message), "{arguments}: {}", run.errors);
    }
    assert_eq!(
        output("--version", ""),
        format!("termzip {}\n", env!("CARGO_PKG_VERSION"))
    );
    assert!(output("solve --help", "").contains("--timeout <SECONDS>"));
}

#[test]
fn utf16_is_read() {
    let units = || "\u{feff}unify X = '𝔞'.\r\n".encode_utf16();
    for encode in [u16::to_le_bytes, u16::to_be_bytes] {
        let bytes: Vec<u8> = units().flat_map(encode).collect();
        assert_eq!(output("solve -", bytes), "line 1: yes\n  X = 𝔞\n");
        let broken: Vec<u8> = units().chain([0xd800]).flat_map(encode).collect();
        assert!(run("solve -", broken).errors.starts_with("-:2:1: "));
    }
}

#[test]
fn info_and_dot_show_the_rules() {
    let text = "@c := f(a,[.]). @t := @c^8(b). unify X = a.";
    let info = "file: rules 6, named 2, queries 1\n\
                @t: term, rules 5, depth 4, size 17, height 8\n";
    assert_eq!(output("info - t", text), info);
    let all = output("info -", text);
    assert!(
        all.contains("@c: context, rules 2, depth 2, size 3, height 1\n"),
        "{all}"
    );
    assert!(all.contains("line 1, left 1: term"), "{all}");
    let many: String = (0..30)
        .map(|i| format!("@r{i} := s^{}.", 100 - i))
        .collect();
    assert!(
        output("info -", many)
            .ends_with("height 91\nand 20 more, none larger: name a rule to measure it\n")
    );
    let dot = output("dot - @c", text);
    assert!(dot.starts_with("digraph") && dot.contains("\"@c\"") && !dot.contains("^8"));
    assert_eq!(run("dot - @d", text).errors, "-: there is no rule `@d`\n");
}

#[test]
fn a_closed_pipe_is_no_error() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let run = run_command(
        Command::new(TERMZIP).args(["solve", "-"]).stdout(writer),
        EXAMPLE,
    );
    assert_eq!((run.status, &run.errors[..]), (Some(0), ""));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let full = std::fs::File::create("/dev/full").unwrap();
    let run = run_command(
        Command::new(TERMZIP).args(["solve", "-"]).stdout(full),
        EXAMPLE,
    );
    assert_eq!(run.status, Some(1));
    assert!(run.errors.contains("cannot write the output"));
}

#[test]
fn a_query_past_the_memory_limit_is_unknown_and_the_next_one_starts() {
    let text = "rewrite from(X) -> cons(X,from(s(X))).
        normalize from(0). unify X = a. normalize from(a). count F(a) = s^99(a).";
    let stopped = run("solve --brief --memory 20M -", text);
    assert_eq!(
        (stopped.status, &*stopped.output),
        (Some(3), "unknown\nyes\nunknown\n1\n")
    );
    assert_eq!(stopped.errors.matches("--memory").count(), 2);

    let listed = run(
        "solve --json --solutions 999999999 --memory 8M -",
        "match F(X) = s^999999999(a).",
    );
    let reply: Value = serde_json::from_str(&listed.output).unwrap();
    assert_eq!(
        (&reply["answer"], &reply["more"]),
        (&json!("yes"), &json!(true))
    );
    assert!(reply["limit"].as_str().unwrap().contains("--memory"));
}

#[test]
fn every_subcommand_stops_at_the_memory_limit() {
    let rules = (0..60).map(|n| format!("@d{}(A) := @d{n}(@d{n}(A)).\n", n + 1));
    let text = String::from_iter(rules) + "@d0(A) := f(A,A). @t := @d60(a).";
    for subcommand in ["solve", "info", "dot", "compress"] {
        let stopped = run(&format!("{subcommand} --memory 0.01g -"), &text);
        assert_eq!((stopped.status, &*stopped.output), (Some(3), ""));
        assert!(stopped.errors.contains("--memory"), "{}", stopped.errors);
    }
    for size in ["0", "-1G", "G", "5X", "nan"] {
        assert_eq!(run(&format!("solve --memory {size} -"), "").status, Some(2));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn running_out_of_memory_is_a_message() {
    let text = doubling(50_000);
    for subcommand in ["solve", "dot"] {
        let mut statuses = BTreeSet::new();
        for megabytes in [12, 16, 20, 24, 28, 400] {
            let script = format!("ulimit -v {megabytes}000 && exec \"$0\" {subcommand} -");
            let mut shell = Command::new("sh");
            let run = run_command(
                shell.args(["-c", &script, TERMZIP]).stdout(Stdio::null()),
                &text,
            );
            assert_eq!(
                run.status != Some(0),
                run.errors.contains("out of memory"),
                "{}",
                run.errors
            );
            statuses.insert(run.status);
        }
        assert_eq!(statuses, [Some(0), Some(3)].into());
    }
}

#[test]
#[cfg(target_os = "linux")]
fn many_variables_below_a_long_power_are_counted_in_little_address_space() {
    let (exponent, width) = ("7".repeat(100_000), 20_000);
    let variables = String::from_iter((0..width).map(|i| format!(",X{i}")));
    let text = format!(
        "@c := w([.]{variables}). @d := w([.]{}).
        count F(F(@c^{exponent}(a))) = s^4(@d^{exponent}(a)).",
        ",a".repeat(width)
    );
    let mut statuses = BTreeSet::new();
    for megabytes in [12, 14, 16, 18, 20, 24, 60] {
        let script = format!("ulimit -v {megabytes}000 && exec \"$0\" solve --brief -");
        let mut shell = Command::new("sh");
        let run = run_command(
            shell.args(["-c", &script, TERMZIP]).stdout(Stdio::piped()),
            &text,
        );
        match run.status {
            Some(0) => assert_eq!(run.output, "1\n"),
            status => assert!(status == Some(3) && run.errors.contains("out of memory")),
        }
        statuses.insert(run.status);
    }
    assert_eq!(statuses, [Some(0), Some(3)].into());
}
