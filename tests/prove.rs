//! The example prover, run as its users run it.
#![cfg(all(unix, feature = "capi"))]

mod support;

use std::process::Stdio;

use fastrand::Rng;
use support::c::{Program, Scratch, compiler, sources};
use support::process::{Run, run_command};

struct Prover(Program);

impl Prover {
    fn new() -> Self {
        let files = sources("examples/prove", "c");
        Self(Program::link_shared(compiler(false).args(files)))
    }

    fn run(&self, arguments: &[&str], input: &str) -> Run {
        let mut command = self.0.command();
        command.env_remove("TPTP").stdout(Stdio::piped());
        run_command(command.args(arguments), input)
    }

    /// Returns what was said on standard error.
    #[track_caller]
    fn expect(&self, status: &str, arguments: &[&str], input: &str) -> String {
        // The time limit only keeps a fault from hanging the tests.
        let run = self.run(&[&["--timeout", "200"], arguments].concat(), input);
        let exit_status = if status.ends_with("atisfiable") { 0 } else { 3 };
        let expected = (Some(exit_status), format!("% SZS status {status}\n"));
        assert_eq!((run.status, run.output), expected, "{input}{}", run.errors);
        run.errors
    }

    #[track_caller]
    fn refuses(&self, arguments: &[&str], input: &str, message: &str) {
        let run = self.run(arguments, input);
        assert_eq!((run.status, &*run.output), (Some(2), ""), "{}", run.errors);
        assert!(run.errors.contains(message), "{}", run.errors);
    }
}

/// TPTP for clauses with semicolons between them.
fn cnf(clauses: &str) -> String {
    let statement = |clause| format!("cnf(c, axiom, {clause}).\n");
    clauses.split(';').map(statement).collect()
}

fn numeral(value: usize) -> String {
    format!("{}zero{}", "s(".repeat(value), ")".repeat(value))
}

const GROUP: &str = "m(e,X) = X; m(i(X),X) = e; m(m(X,Y),Z) = m(X,m(Y,Z))";

#[test]
fn each_inference_finds_its_proof() {
    let prover = Prover::new();
    for clauses in [
        "$false",
        "p(X); ~p(f(X))",
        "p(X) | p(Y); ~p(X) | ~p(Y)",
        "f(X) != f(a)",
        "a = b | a = c; b = c; f(a) != f(b)",
        "X = a | X = b; c != d; c != e; d != e",
        "X = Y; p(a); ~p(b)",
        "f(X,Y) = f(Y,X); p(f(X,a)); ~p(f(a,b))",
        "~l(X,Y) | ~l(Y,Z) | l(X,Z); l(X,s(X)); ~l(a,s(s(s(a))))",
        "X = 1 | X = \"1\"; p(02); ~p(1); ~p(\"1\")",
        &format!("{GROUP}; m(X,X) = e; m(a,b) != m(b,a)"),
    ] {
        prover.expect("Unsatisfiable", &["-"], &cnf(clauses));
    }
}

#[test]
fn satisfiable_is_said_only_when_nothing_was_dropped() {
    let prover = Prover::new();
    for clauses in [
        "$true | p; ~p",
        "p(X,f(X)); ~p(Y,Y)",
        "p(a); ~p(a,a); p != a",
        "p(a); ~p(X) | p(f(X,X)); ~p(b)",
        "a = 1; b = '1'; a != b",
        "f(X,Y) = f(Y,X); f(a,b) != f(a,c)",
    ] {
        assert_eq!(prover.expect("Satisfiable", &["-"], &cnf(clauses)), "");
    }
    let group = cnf(&format!("{GROUP}; m(a,b) != m(b,a)"));
    prover.expect("Satisfiable", &["--lpo", "i, m, e", "-"], &group);

    let doubled = format!("{}a{}", "d(".repeat(15), ")".repeat(15));
    let large = format!("d(X) = f(X,X); ~p({doubled}); q");
    for (clauses, cause) in [
        ("$less(2,1)", "not built in"),
        ("p(1/2); ~p(2/4)", "not built in"),
        (&large, "too large"),
    ] {
        let errors = prover.expect("GaveUp", &["--lpo", "d", "-"], &cnf(clauses));
        assert!(errors.contains(cause), "{errors}");
    }
    let endless = cnf("f(X,Y) = f(Y,X); f(f(X,Y),Z) = f(X,f(Y,Z)); a != b");
    prover.expect("Timeout", &["--timeout", "0.3", "-"], &endless);
}

const TERMS: [&str; 6] = ["a", "b", "c", "f(a)", "f(b)", "f(c)"];

/// A sign, and an equation between two of [`TERMS`] or else `p` of one.
type Literal = (bool, usize, Option<usize>);

/// Tries each way to put the terms into classes, and each set of classes for `p`.
fn has_model(clauses: &[Vec<Literal>]) -> bool {
    let classes = |code: usize| [1, 1, 2, 6, 24, 120].map(|place| code / place);
    (0..720).any(|code| {
        let class: Vec<_> = classes(code).iter().zip(1..).map(|(c, n)| c % n).collect();
        let respects_f = |i: usize, j: usize| class[i] != class[j] || class[i + 3] == class[j + 3];
        let satisfies = |p: usize| {
            let holds = |&(sign, left, right): &Literal| match right {
                Some(right) => sign == (class[left] == class[right]),
                None => sign == (p >> class[left] & 1 == 1),
            };
            clauses.iter().all(|clause| clause.iter().any(holds))
        };
        respects_f(0, 1) && respects_f(0, 2) && respects_f(1, 2) && (0..64).any(satisfies)
    })
}

#[test]
fn ground_clauses_get_the_status_that_trying_all_models_gives() {
    let (prover, mut counts) = (Prover::new(), [0; 2]);
    for seed in 0..24 {
        let rng = &mut Rng::with_seed(seed);
        let mut literal = || {
            let right = (rng.u8(..4) > 0).then(|| rng.usize(..6));
            (rng.u8(..5) < 3, rng.usize(..6), right)
        };
        let clauses = Vec::from_iter((0..18).map(|_| vec![literal(), literal()]));
        let write = |&(sign, left, right): &Literal| {
            let sign = if sign { "" } else { "~" };
            match right {
                Some(right) => format!("{sign}{} = {}", TERMS[left], TERMS[right]),
                None => format!("{sign}p({})", TERMS[left]),
            }
        };
        let write = |clause: &Vec<_>| cnf(&Vec::from_iter(clause.iter().map(write)).join(" | "));
        let text = String::from_iter(clauses.iter().map(write));
        let answer = usize::from(has_model(&clauses));
        let order: &[&str] = if seed % 3 == 0 {
            &["--lpo", "a,f"]
        } else {
            &[]
        };
        let status = ["Unsatisfiable", "Satisfiable"][answer];
        prover.expect(status, &[order, &["-"]].concat(), &text);
        counts[answer] += 1;
    }
    assert!(counts.iter().all(|&count| count >= 5), "{counts:?}");
}

#[test]
fn numerals_too_large_to_write_are_computed() {
    let prover = Prover::new();
    let identity = |left: [usize; 2], right: [usize; 2]| {
        let [left, right] = [left, right].map(|numbers| numbers.map(numeral).join(","));
        cnf(&format!(
            "plus(zero,Y) = Y; plus(s(X),Y) = s(plus(X,Y));
             times(zero,Y) = zero; times(s(X),Y) = plus(Y,times(X,Y));
             power(X,zero) = s(zero); power(X,s(Y)) = times(X,power(X,Y));
             power({left}) != power({right})"
        ))
    };
    let arguments = ["--lpo", "power,times,plus,s,zero", "-"];
    prover.expect("Unsatisfiable", &arguments, &identity([3, 60], [27, 20]));
    prover.expect("GaveUp", &arguments, &identity([3, 60], [27, 21]));
    let deep = cnf(&format!("p({}); ~p(s(X))", numeral(100_000)));
    prover.expect("Unsatisfiable", &["-"], &deep);
}

#[test]
fn files_are_read_with_their_includes_however_they_were_saved() {
    let (prover, folder) = (Prover::new(), Scratch::new());
    folder.file("all.ax", "cnf(1,axiom,'p'('it\\'s')). cnf(two,lemma,q).");
    let problem = "% A comment\n/* and\n another */ include('all.ax').\n\
        cnf('the goal', negated_conjecture, (~ (p(X)) | (~q)), file('x', [a(1.5e3)])).\n";
    for (status, text) in [
        ("Unsatisfiable", problem.to_owned()),
        ("Unsatisfiable", problem.replace('\n', "\r")),
        (
            "Unsatisfiable",
            format!("\u{feff}{problem}").replace('\n', "\r\n"),
        ),
        ("Unsatisfiable", problem.replace("ax'", "ax',[two,1]")),
        ("Satisfiable", problem.replace("ax'", "ax',[two]")),
    ] {
        let path = folder.file("problem.p", &text);
        assert_eq!(prover.expect(status, &[path.to_str().unwrap()], ""), "");
    }
    let warning = prover.expect("Satisfiable", &["-"], "% Nothing\n");
    assert_eq!(warning, "-: warning: it holds no clauses\n");
    let warning = prover.expect("Satisfiable", &["--lpo", "p,pp", "-"], &cnf("p"));
    assert_eq!(warning, "prove: warning: the problem has no `pp`\n");

    folder.file("bad.ax", "cnf(a,axiom,p).\ncnf(b,axiom,p q).");
    for (text, message) in [
        ("include('bad.ax').", "bad.ax:2:15: expected `|` or `)`"),
        (
            "include('none.ax').",
            "problem.p:1:9: cannot find 'none.ax'",
        ),
        ("include('problem.p').", "1:9: 'problem.p' includes itself"),
        ("include('all.ax',[x]).", "1:19: 'all.ax' has no clause `x`"),
    ] {
        let path = folder.file("problem.p", text);
        prover.refuses(&[path.to_str().unwrap()], "", message);
    }
}

#[test]
fn bad_input_is_refused_with_its_place() {
    let prover = Prover::new();
    for (text, message) in [
        ("\r\n fof(a,axiom,p).", "-:2:2: `fof` is not supported"),
        (
            "cnf(a,conjecture,p).",
            "-:1:7: a conjecture must be negated",
        ),
        ("cnf(a,axion,p).", "-:1:7: expected a role"),
        (
            "cnf(a,axiom,p & q).",
            "-:1:15: expected `|` or `)`, but found `&`",
        ),
        ("cnf(a,axiom,~(p | q)).", "-:1:17: expected `)`"),
        ("cnf(a,axiom,p(a,)).", "-:1:17: expected a term"),
        ("cnf(a,axiom,X).", "-:1:13: `X` is no predicate"),
        ("cnf(a,axiom,p)", "-:1:15: expected `.`, but the file ends"),
        ("cnf(a,axiom,'p).\n", "-:1:13: this quote is not closed"),
        ("\n/* cnf", "-:2:1: this comment is never closed"),
        ("cnf(a,axiom,\u{ac}p).", "-:1:13: the byte 0xc2"),
    ] {
        prover.refuses(&["-"], text, message);
    }
    prover.refuses(&[], "", "usage: prove");
    prover.refuses(&["--timeout", "soon", "-"], "", "number of seconds");
    prover.refuses(&["no-such-file.p"], "", "no-such-file.p: cannot read it");
}
