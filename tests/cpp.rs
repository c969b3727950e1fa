//! The C++ wrapper and its demo. They are skipped on a machine without a C++ compiler.
#![cfg(all(unix, feature = "capi"))]

mod support;

use std::path::Path;

use support::c::{Program, compiler, has_cpp_compiler, source, sources};

fn run(file: impl AsRef<Path>) -> Option<String> {
    if !has_cpp_compiler() {
        return None;
    }
    let mut command = compiler(true);
    command.args(["-std=c++17", "-O0", "-Wshadow", "-Wconversion"]);
    Some(Program::link_shared(command.arg(source(file))).run(&[]))
}

#[test]
fn wrapper_tests_pass() {
    let tests = sources("c_tests/cpp", "cpp");
    assert!(!tests.is_empty());
    for printed in tests.iter().filter_map(run) {
        assert_eq!(printed, "");
    }
}

#[test]
fn demo_unifies_and_lists_solutions() {
    if let Some(printed) = run("examples/demo.cpp") {
        let count = format!("a occurs 1{}1 times", "0".repeat(59));
        for line in ["X = f(a,end)", &count, "F = f([.],g(a))", "F = f(a,g([.]))"] {
            assert!(printed.contains(line), "{line} is not in:\n{printed}");
        }
    }
}
