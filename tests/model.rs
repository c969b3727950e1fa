//! The C programs that try the whole ABI hard: the model-based tester, and very deep terms.
#![cfg(all(unix, feature = "capi"))]

mod support;

use std::env;

use support::c::{Program, compiler, sources};
use support::header::{Exemption, assert_covered};

const NOT_IN_THE_MODEL: &[Exemption] = &[("they read no state", &["Version"])];

const NOT_IN_THE_DEPTH_TEST: &[Exemption] = &[
    (
        "they take no term",
        &[
            "Version",
            "Statuses and strings",
            "Grammars and their errors",
            "Symbols and variables",
            "Limits and interrupts",
        ],
    ),
    (
        "they read or write one word",
        &[
            "user_word",
            "set_user_word",
            "symbol_word",
            "set_symbol_word",
        ],
    ),
];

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
    let tester = compile("c_tests/model");
    // Only a debug build can check its invariants, and behind a wrapper that takes too long.
    let can_check = u8::from(cfg!(debug_assertions)).to_string();
    let checks = setting("TERMZIP_MODEL_CHECKS", &can_check, "0");
    let report = tester.run(&[&runs, &seed, &checks]);
    println!("{report}");
    assert_covered("the model", &tester.imports(), NOT_IN_THE_MODEL);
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
    let program = compile("c_tests/deep");
    println!("{}", program.run(&[&depth]));
    assert_covered("the depth test", &program.imports(), NOT_IN_THE_DEPTH_TEST);
}
