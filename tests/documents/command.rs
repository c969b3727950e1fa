//! The command on files with settings and rules with parameters.

use std::process::{Command, Stdio};

use fastrand::Rng;
use serde_json::{Value, json};
use termzip::Grammar;

use crate::parameters::Rules;
use crate::support::process::{Run, run_command};

const EXAMPLE: &str = "precedence times > plus > s > 0.
weight times = 2, plus = 0.
rewrite plus(0,Y) -> Y.
rewrite plus(s(X),Y) -> s(plus(X,Y)).
rewrite times(X,Y) = times(Y,X).
@swap(A,B) := pair(B,A).
kbo plus(s(X),Y), s(plus(X,Y)).
lpo s(X), times(X,0).
kbo X, Y.
lpo @swap(a,b), pair(b,a).
variant f(X,Y) = f(Y,X).
variant f(X,Y) = f(X,X).
generalize f(a,s^3(a)), f(b,s^3(b)).
normalize @swap(plus(s^1000000000000(0),s(0)), 0).
join times(0,s(0)) = times(s(0),0).
join times(X,Y) = times(Y,X).
";
const ANSWERS: &str = "greater less incomparable equal yes no 6 1000000000004 yes no";

/// Runs the command on standard input, which comes right after the subcommand.
pub fn run(arguments: &str, input: &str) -> Run {
    let (mut command, mut words) = (
        Command::new(env!("CARGO_BIN_EXE_termzip")),
        arguments.split(' '),
    );
    command.args(words.next()).arg("-").args(words);
    run_command(command.stdout(Stdio::piped()), input)
}

#[track_caller]
pub fn output(arguments: &str, input: &str) -> String {
    let run = run(arguments, input);
    assert_eq!(run.status, Some(0), "{}", run.errors);
    run.output
}

#[track_caller]
pub fn answers(input: &str) -> String {
    Vec::from_iter(output("solve --brief", input).lines()).join(" ")
}

#[test]
fn each_query_has_its_answer_wherever_the_settings_stand() {
    assert_eq!(answers(EXAMPLE), ANSWERS);
    let (settings, queries) = EXAMPLE.split_at(EXAMPLE.find("kbo").unwrap());
    assert_eq!(answers(&[queries, settings].concat()), ANSWERS);
    assert_eq!(answers(&output("compress", EXAMPLE)), ANSWERS);
}

#[test]
fn rules_apply_in_the_order_of_the_file_and_equations_where_they_are_rules_that_descend() {
    for (text, expected) in [
        (
            "rewrite f(X) -> a. rewrite f(b) -> c. join f(b) = a.",
            "yes",
        ),
        (
            "rewrite f(b) -> c. rewrite f(X) -> a. join f(b) = c. join f(X) = a.",
            "yes yes",
        ),
        ("rewrite f(b) -> c. rewrite b -> d. join f(b) = c.", "no"),
        ("rewrite X = f(X). normalize f(f(a)).", "1"),
        (
            "rewrite f(X,X) = g(Y). rewrite X = Y. normalize f(a,a).",
            "3",
        ),
        ("rewrite a = f(b). normalize a. normalize f(b).", "1 1"),
        (
            "rewrite a = f(b). normalize a. normalize f(b). weight a = 3.",
            "2 2",
        ),
    ] {
        assert_eq!(answers(text), expected, "{text}");
    }
}

#[test]
fn a_value_is_shown_and_loads_back() {
    let plain = output("solve", EXAMPLE);
    assert!(
        plain.contains("line 13: 6\n  f(_0,s(s(s(_0))))\nline 14"),
        "{plain}"
    );
    assert!(
        plain.contains("line 14: 1000000000004\n  pair(0,s^"),
        "{plain}"
    );

    let replies = output("solve --json", EXAMPLE);
    let replies: Vec<Value> = replies
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    assert_eq!(
        replies[0],
        json!({"line": 7, "answer": "greater", "rules": "", "solutions": []})
    );
    assert_eq!(
        replies
            .iter()
            .filter(|reply| reply.get("value").is_some())
            .count(),
        2
    );
    let mut grammar = Grammar::new().unwrap();
    for (reply, meant) in replies[6..]
        .iter()
        .zip(["f(X,s^3(X))", "pair(0,s^1000000000001(0))"])
    {
        let text = ["rules", "value"]
            .map(|key| reply[key].as_str().unwrap())
            .concat();
        let [value, meant] = [&text, meant].map(|text| grammar.parse_term(text).unwrap());
        assert_eq!(grammar.is_variant(value, meant), Ok(true));
    }
}

#[test]
fn loops_and_limits_are_unknown_with_their_reason() {
    let text = "rewrite a -> b. rewrite b -> a. rewrite f(X) -> f(g(X,X)).
                normalize h(a). join f(c) = c. normalize c.";
    let run = run("solve --json --timeout 0.2", text);
    let replies: Vec<Value> = run
        .output
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    assert_eq!(
        Vec::from_iter(replies.iter().map(|reply| &reply["answer"])),
        ["unknown", "unknown", "1"]
    );
    for (reply, reason) in replies.iter().zip(["comes back to a term", "time limit"]) {
        assert!(reply["limit"].as_str().unwrap().contains(reason) && run.errors.contains(reason));
    }
    assert_eq!(run.status, Some(3));
}

#[test]
fn the_timeout_also_stops_a_file_that_cannot_be_loaded() {
    let level = |i| format!("@d{}(A) := @d{i}(@d{i}(A)).", i + 1);
    let text = String::from_iter((0..60).map(level)) + "@d0(A) := f(A,A). equal @d60(a) = a.";
    let run = run("solve --brief --timeout 0.01", &text);
    assert_eq!((run.status, &*run.output), (Some(3), ""));
    assert!(run.errors.contains("time limit") && run.errors.contains("repeat a parameter"));
}

#[test]
fn a_fault_in_a_late_setting_comes_before_any_answer() {
    for setting in ["weight a = 0.", "rewrite a -> X."] {
        let run = run("solve", &format!("unify a = a.\n{setting}"));
        assert_eq!((run.status, &*run.output), (Some(2), ""));
        assert!(run.errors.starts_with("-:2:"), "{}", run.errors);
    }
}

#[test]
fn compress_copies_settings_and_rules_with_parameters() {
    let list = "c(a,".repeat(40) + "nil" + &")".repeat(40);
    let text = format!(
        "@1(A, /* % */ B) := % @gone\r\n f('@gone''\n%', \"\\x41\\\x1b\", @list, B, A, _).\n\
         weight 1/2 = 3. @list := {list}. @gone := a. @unused(A) := A. rewrite g(X) -> @kept.\n\
         @kept := b. @t := @1(a,b). equal @t = @1(a,b). kbo {list}, a. normalize g(a)."
    );
    let expected = "@2 := c(a,[.]).\n@list := @2^40(nil).\n@kept := b.\n\
                    @1(A, B) := f('@gone''\\n%', \"\\x41\\\\x1b\\\", @list, B, A, _).\n\
                    weight 1/2 = 3.\nrewrite g(X) -> @kept.\n@t := @1(a,b).\n\
                    equal @t = @1(a,b).\nkbo @list, a.\nnormalize g(a).\n";
    assert_eq!(output("compress --only 1", &text), expected);
    assert!(output("compress", &text).contains("@unused(A) := A.\n"));

    let calls = "@s(".repeat(1000) + "z" + &")".repeat(1000);
    let text = format!("@s(A) := succ(A). @t := {calls}.");
    assert_eq!(
        output("compress", &text),
        "@t := succ^1000(z).\n@s(A) := succ(A).\n"
    );
}

#[test]
fn random_rules_survive_compress() {
    for seed in 0..20 {
        let rules = Rules::random(&mut Rng::with_seed(seed), seed % 2 == 0);
        let text = rules.texts.concat();
        let mut grammar = Grammar::new().unwrap();
        let compressed = output("compress", &text);
        for (number, (rank, _)) in rules.expansions.iter().enumerate() {
            let arguments = ["", "(w)", "(w,x)", "(w,x,y)", "(w,x,y,z)"][*rank];
            let call = |rules| {
                grammar
                    .parse_expr(format!("{rules}@{number}{arguments}"))
                    .unwrap()
            };
            let [old, new] = [&text, &compressed].map(call);
            assert_eq!(grammar.equal(old, new), Ok(true), "{text}{compressed}");
        }
    }
}

#[test]
fn info_and_dot_show_rules_with_parameters_and_settings() {
    let text = "@r(A,B) := f(B,_1,s^9(A)).\nrewrite g(X) -> X.\nnormalize @r(a,a).";
    let info = output("info", text);
    for line in [
        "named 1, queries 1\n",
        "@r(_2,_3): rule with parameters, rules 7, depth 4, size 13, height 10\n",
        "line 2, left: term,",
        "line 3, term: term,",
    ] {
        assert!(info.contains(line), "{info}");
    }
    assert_eq!(output("info @r", text).lines().count(), 2);
    assert!(output("dot r", text).contains("label=\"@r(_2,_3)\""));
}
