//! The example clients in C, run as their users run them.
#![cfg(all(unix, feature = "capi"))]

mod support;

use std::process::Stdio;

use dashu_int::UBig;
use support::c::{Program, Scratch};
use support::process::run_command;

/// Exit status, standard output and standard error.
type Outcome = (i32, String, String);

fn run(program: &Program, arguments: &[&str]) -> Outcome {
    let run = run_command(program.command().args(arguments).stdout(Stdio::piped()), "");
    let status = run.status.expect("a signal ended it");
    (status, run.output, run.errors)
}

/// Runs a program on a file that holds `text`, and calls that file `FILE` in the messages.
fn run_on(program: &Program, text: &str, more: &[&str]) -> Outcome {
    let scratch = Scratch::new();
    let path = scratch.file("input", text);
    let path = path.to_str().unwrap();
    let (status, printed, errors) = run(program, &[&[path], more].concat());
    (status, printed, errors.replace(path, "FILE"))
}

fn success(printed: &str) -> Outcome {
    (0, printed.to_owned(), String::new())
}

#[track_caller]
fn assert_refused((status, printed, errors): Outcome, start: &str) {
    assert_eq!((status, printed.as_str()), (2, ""), "{errors}");
    assert!(errors.starts_with(start), "{errors}");
}

const PROOFS: &str = "name\tproof\tresult\n\
    axiom\t3\ti(i(n(B),n(A)),i(A,B))\n\
    identity\tDD211\ti(X0,X0)\n\
    weaker\tD1DD211\ti(Q, i(X, X))\n";

#[test]
fn detach_accepts_right_proofs_however_the_file_was_saved() {
    let detach = Program::compile("examples/detach.c");
    let each_line = |change: fn(Vec<&str>) -> String| {
        let rows = PROOFS.lines().map(|line| line.split('\t').collect());
        String::from_iter(rows.map(|cells| change(cells) + "\n"))
    };
    for text in [
        PROOFS.to_owned(),
        PROOFS.replace('\n', "\r\n"),
        PROOFS.replace('\n', "\r"),
        PROOFS.replace('\n', "\n\n \t\t\n"),
        PROOFS.replace('\t', " \t "),
        PROOFS.replace("proof", "Proof"),
        PROOFS.trim_end().to_owned(),
        PROOFS.split_once('\n').unwrap().1.to_owned(),
        format!("\u{feff}{PROOFS}"),
        each_line(|cells| format!("\"{}\"", cells.join("\"\t\""))),
        each_line(|cells| [cells[2], "note", cells[0], cells[1]].join("\t")),
    ] {
        let expected = success("3 proofs checked, all correct\n");
        assert_eq!(run_on(&detach, &text, &[]), expected, "{text:?}");
    }
}

#[test]
fn detach_names_each_wrong_proof() {
    let detach = Program::compile("examples/detach.c");
    let wrong = "instance\t1\ti(P,i(P,P))\ngeneral\tDD211\ti(P,Q)\nclash\tD1D31\ti(P,P)\n";
    let (status, printed, errors) = run_on(&detach, &format!("{PROOFS}{wrong}"), &[]);
    assert_eq!((status, &*printed), (1, "6 proofs checked, 3 wrong\n"));
    let expected = "FILE:5: instance is wrong: it proves i(_0,i(_1,_0))\n\
        FILE:6: general is wrong: it proves i(_0,_0)\n\
        FILE:7: clash is wrong: the D at character 3 does not unify\n";
    assert_eq!(errors, expected);
}

#[test]
fn detach_refuses_malformed_files() {
    let detach = Program::compile("examples/detach.c");
    for (line, cause) in [
        ("x\tD14\tP", "character 3 of the proof is not"),
        ("x\tDD21\tP", "the proof ends too early"),
        ("x\tD111\tP", "the proof is complete before its character 4"),
        ("x\t1\ti(P,", "in the result, at 1:5: "),
        ("x\t1", "expected a name, a proof and a result"),
        ("x 1 P", "expected a name, a proof and a result"),
    ] {
        let text = format!("{PROOFS}\n{line}\n").replace('\n', "\r\n");
        assert_refused(run_on(&detach, &text, &[]), &format!("FILE:6: {cause}"));
    }
    assert_refused(run_on(&detach, "", &[]), "FILE: it holds no proof");
    assert_refused(run_on(&detach, "n\0a\0", &[]), "FILE: it holds NUL bytes");
    assert_refused(run(&detach, &["absent"]), "absent: cannot read it");
    assert_refused(run(&detach, &["."]), ".: cannot read it");
    assert_refused(run(&detach, &[]), "usage: ");
}

#[test]
fn detach_takes_long_proofs_and_many() {
    let detach = Program::compile("examples/detach.c");
    // The identity, detached from itself again and again: nested to the right, then to the left.
    let (steps, identity) = (30_000, "DD211");
    let right = format!("D{identity}").repeat(steps) + identity;
    let left = "D".repeat(steps) + &identity.repeat(steps + 1);
    let text = PROOFS.repeat(100) + &format!("right\t{right}\ti(P,P)\nleft\t{left}\ti(P,P)");
    let expected = success("302 proofs checked, all correct\n");
    assert_eq!(run_on(&detach, &text, &[]), expected);
}

#[test]
fn resolve_prints_two_to_the_n_plus_one() {
    let resolve = Program::compile("examples/resolve.c");
    for rounds in [0, 1, 2, 6, 7, 8, 32, 64, 1000] {
        let expected = format!("{}\n", (UBig::ONE << rounds) + UBig::ONE);
        assert_eq!(run(&resolve, &[&rounds.to_string()]), success(&expected));
    }
    let too_many = "9".repeat(30);
    for arguments in [&[][..], &[""], &["-1"], &["1e3"], &[&too_many], &["1", "2"]] {
        assert_refused(run(&resolve, arguments), "usage: ");
    }
}

#[test]
fn rewrite_normalises_its_example_and_the_users_terms() {
    let rewrite = Program::compile("examples/rewrite.c");
    let (status, printed, _) = run(&rewrite, &[]);
    assert_eq!(status, 0);
    assert!(printed.ends_with(" -> s(s(s(s(s(s(0))))))\n"), "{printed}");

    let text = "\u{feff}% Variables in a term are constants.\r\n\r\nswap(p(Y, X))\r\n\
        swap(p(X, Y)) -> p(Y, X) % once\r\nsame(X, X) -> yes\r\n'->'(X) -> '%'";
    let expected = "swap(p(Y, X)) -> p(X,Y)\n\
        f(same(s^2(a), s(s(a))), same(a, b)) -> f(yes,same(a,b))\n\
        '->'(a) -> '%'\n";
    let terms = ["f(same(s^2(a), s(s(a))), same(a, b))", "'->'(a)"];
    assert_eq!(run_on(&rewrite, text, &terms), success(expected));
}

#[test]
fn rewrite_takes_deep_and_shared_terms() {
    let rewrite = Program::compile("examples/rewrite.c");
    let rules = "even(0) -> yes\neven(s(s(X))) -> even(X)\n\
        tree(0) -> leaf\ntree(s(X)) -> node(tree(X), tree(X))\nleft(node(X, Y)) -> X\n\
        same(X, X) -> yes\n";
    let terms = [
        "even(s^30000(0))",
        "same(left(tree(s^201(0))), tree(s^200(0)))",
    ];
    let expected = String::from_iter(terms.map(|term| format!("{term} -> yes\n")));
    assert_eq!(run_on(&rewrite, rules, &terms), success(&expected));
    let (status, printed, _) = run_on(&rewrite, rules, &["tree(s^200(0))"]);
    assert!(status == 0 && printed.len() < 10_000, "{printed}");
}

#[test]
fn rewrite_leaps_over_loops_and_reports_a_term_that_comes_back() {
    let rewrite = Program::compile("examples/rewrite.c");
    let rules = "isnat(zero) -> yes\nisnat(s(X)) -> isnat(X)\nspin(X, Y) -> spin(Y, X)\n";
    let huge = "isnat(s^1000000000000(zero))";
    let expected = format!("{huge} -> yes\n");
    assert_eq!(run_on(&rewrite, rules, &[huge]), success(&expected));
    let (status, _, message) = run_on(&rewrite, rules, &["spin(a, b)"]);
    assert!(status == 3 && message.contains("comes back"), "{message}");
}

#[test]
fn rewrite_refuses_bad_rules_and_terms() {
    let rewrite = Program::compile("examples/rewrite.c");
    for (line, cause) in [
        ("X -> a", "the left side is a variable"),
        ("f(X) -> Y", "the right side has a variable"),
        ("F(a) -> a", "a variable takes no arguments"),
        ("f( -> a", "in the left side, at "),
        ("a ->", "in the right side, at "),
        ("a = b", "in the term, at 1:3: "),
    ] {
        let outcome = run_on(&rewrite, &format!("b -> c\n{line}\n"), &["b"]);
        assert_refused(outcome, &format!("FILE:2: {cause}"));
    }
    assert_refused(run_on(&rewrite, "b -> c", &[]), "FILE: no term");
    assert_refused(run_on(&rewrite, "b -> c", &["f("]), "f(: in the term");
}
