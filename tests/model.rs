//! The C programs that try the whole ABI hard: the model-based tester, and very deep terms.
#![cfg(unix)]

mod support;

use std::env;

use support::c::{Program, compiler, sources};

fn compile(folder: &str) -> Program {
    Program::link_shared(compiler(false).args(sources(folder, "c")))
}

/// The value of a variable, or else `usual`, or `wrapped` behind a slow wrapper such as valgrind.
fn setting(name: &str, usual: &str, wrapped: &str) -> String {
    let is_wrapped = env::var_os("TERMZIP_TEST_WRAPPER").is_some();
    env::var(name).unwrap_or_else(|_| if is_wrapped { wrapped } else { usual }.to_owned())
}

#[test]
fn random_calls_agree_with_the_model() {
    let runs = setting("TERMZIP_MODEL_RUNS", "150", "20");
    let seed = setting("TERMZIP_MODEL_SEED", "1", "1");
    let report = compile("c_tests/model").run(&[&runs, &seed]);
    println!("{report}");
    if runs.parse::<u64>().unwrap() < 20 {
        return;
    }
    // A tester that no longer reaches a step or a limit would pass for nothing.
    let mut limits = vec!["STEP_LIMIT", "MEMORY_LIMIT", "INTERRUPTED"];
    if report.contains("Allocations can be failed") {
        limits.push("OUT_OF_MEMORY");
    }
    for limit in limits {
        assert!(!report.contains(&format!("TERMZIP_{limit}: 0\n")));
    }
    assert!(!report.contains(": 0 finished"));
}

#[test]
fn deep_terms_pass_every_operation_on_a_small_stack() {
    let depth = setting("TERMZIP_DEPTH", "40000", "400");
    println!("{}", compile("c_tests/deep").run(&[&depth]));
}
