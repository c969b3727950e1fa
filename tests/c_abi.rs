//! The header and the libraries, as C programs meet them.
#![cfg(unix)]

mod support;

use std::collections::BTreeSet;
use std::{env, fs};

use support::c::{Program, Scratch, compiler, output_of, source, sources};
use support::header;

#[test]
fn committed_header_is_the_generated_one() {
    let generated = include_str!(concat!(env!("OUT_DIR"), "/termzip.h"));
    let path = source("include/termzip.h");
    if env::var_os("TERMZIP_REFRESH_HEADER").is_some() {
        fs::write(&path, generated).unwrap();
    }
    let is_current = fs::read_to_string(path).unwrap() == generated;
    assert!(is_current, "include/termzip.h is stale: run `make header`");
}

#[test]
fn header_is_pedantic_c99_and_cpp11() {
    let scratch = Scratch::new();
    let client = "#include <termzip.h>\n#include <termzip.h>\n\
        int main(void) { return termzip_version_number() != TERMZIP_VERSION_NUMBER; }\n";
    for (name, is_cpp) in [("client.c", false), ("client.cpp", true)] {
        let mut command = compiler(is_cpp);
        command.args(["-Wshadow", "-Wundef"]);
        Program::link_shared(command.arg(scratch.file(name, client))).run(&[]);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn shared_library_has_its_soname_and_exports_exactly_the_header() {
    let inspect = |tool: &str, flags: &[&str]| {
        let mut command = std::process::Command::new(tool);
        output_of(command.args(flags).arg(support::c::library("so")))
    };
    let symbols = inspect("nm", &["-D", "--defined-only"]);
    let exported = symbols.lines().filter_map(|line| line.rsplit(' ').next());
    let declared = header::functions().into_iter().map(|found| found.name);
    assert_eq!(BTreeSet::from_iter(exported), BTreeSet::from_iter(declared));
    assert!(inspect("readelf", &["-d"]).contains("[libtermzip.so.0]"));
}

#[test]
fn c_tests_pass() {
    let tests = sources("c_tests", "c");
    assert!(!tests.is_empty());
    for test in tests {
        Program::compile(test).run(&[]);
    }
}

#[test]
fn static_library_links() {
    Program::compile_static("c_tests/term_bank.c").run(&[]);
}
