//! The header and the libraries, as C programs meet them.
#![cfg(all(unix, feature = "capi"))]

mod support;

use std::collections::BTreeSet;
use std::{env, fs};

use support::c::{Program, Scratch, compiler, output_of, source, sources};
use support::header::{self, Exemption, assert_covered};
use support::process::run_command;

#[test]
fn committed_header_is_the_generated_one() {
    let generated = include_str!(concat!(env!("OUT_DIR"), "/termzip.h"));
    let path = source("include/termzip.h");
    if env::var_os("TERMZIP_REFRESH_HEADER").is_some() {
        fs::write(&path, generated).unwrap();
    }
    let is_current = fs::read_to_string(path).unwrap() == generated;
    assert!(
        is_current,
        "include/termzip.h is stale: run `make bindings`"
    );
}

#[test]
fn header_is_pedantic_c99_and_cpp11() {
    let scratch = Scratch::new();
    let client = "#include <termzip.h>\n#include <termzip.h>\n\
        int main(void) { return termzip_version_number() != TERMZIP_VERSION_NUMBER; }\n";
    for (name, is_cpp) in [("client.c", false), ("client.cpp", true)] {
        if is_cpp && !support::c::has_cpp_compiler() {
            continue;
        }
        let mut command = compiler(is_cpp);
        command.args(["-Wshadow", "-Wundef"]);
        Program::link_shared(command.arg(scratch.file(name, client))).run(&[]);
    }
}

#[test]
fn header_refuses_enums_that_are_smaller_than_the_library_writes() {
    let scratch = Scratch::new();
    let mut command = compiler(false);
    command.args(["-fsyntax-only", "-fshort-enums"]);
    let refusal = run_command(
        command.arg(scratch.file("short.c", "#include <termzip.h>\n")),
        "",
    );
    assert_ne!(refusal.status, Some(0));
    let cause = "termzip_enums_must_be_as_large_as_int";
    assert!(refusal.errors.contains(cause), "{}", refusal.errors);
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
    // The linker must keep the code that runs at loading.
    Program::compile_static("c_tests/forks.c").run(&[]);
}

/// The text of the files in a folder that have one of these extensions.
fn code_in(folder: &str, extensions: &[&str]) -> String {
    let files = extensions.iter().flat_map(|each| sources(folder, each));
    String::from_iter(files.map(|file| fs::read_to_string(file).unwrap()))
}

/// The functions for which `code` lacks the text that `mention` makes of the name.
fn unmentioned(code: &str, mention: fn(&str) -> String) -> Vec<&'static str> {
    let names = header::functions().into_iter().map(|found| found.name);
    Vec::from_iter(names.filter(|name| !code.contains(&mention(name))))
}

#[test]
fn every_function_is_called_by_a_c_test() {
    let unused = unmentioned(&code_in("c_tests", &["c", "h"]), |name| format!("{name}("));
    assert!(unused.is_empty(), "no C test calls {unused:?}");
}

#[test]
fn every_function_is_in_the_abi_baseline_and_the_debian_symbols() {
    let baseline = code_in("packaging/abi", &["abi"]);
    let symbols = code_in("packaging/debian", &["symbols"]);
    for missing in [
        unmentioned(&baseline, |name| format!("<function-decl name='{name}'")),
        unmentioned(&symbols, |name| format!(" {name}@Base ")),
    ] {
        assert!(missing.is_empty(), "run `make bindings` to add {missing:?}");
    }
}

const SPECIAL_CASES: Exemption = (
    "they are special cases of make_spelled_symbol and write_listing",
    &["make_symbol", "write_values"],
);

#[test]
fn every_function_is_in_the_cpp_wrapper() {
    let code = code_in("include/termzip", &["hpp"]);
    let lines = code.lines().filter_map(|line| line.split("//").next());
    let as_they_are: Exemption = ("C++ calls them as they are", &["Version", "status_name"]);
    let code = Vec::from_iter(lines).join("\n");
    assert_covered("termzip.hpp", &code, &[SPECIAL_CASES, as_they_are]);
}

/// The package is written over the Rust API, so it must call each method that the C ABI calls.
#[test]
fn every_operation_is_in_the_python_package() {
    const EXEMPT: &[Exemption] = &[
        (
            "a dict holds a user's data",
            &[
                "user_word",
                "set_user_word",
                "symbol_word",
                "set_symbol_word",
            ],
        ),
        (
            "the package lists what is alive, and is polled",
            &["retain", "set_interrupt"],
        ),
        (
            "other calls give the same",
            &[
                "binding",
                "index_count",
                "log_sizes",
                "query_at",
                "rule_at",
                "symbol",
                "template_at",
            ],
        ),
    ];
    let api = code_in("src/api", &["rs"]) + &code_in("src/api/text", &["rs"]);
    let (c, python) = (
        code_in("src/ffi", &["rs"]),
        code_in("bindings/python/src", &["rs"]),
    );
    let methods = api.split("\n    pub fn ").skip(1);
    let names = methods.filter_map(|method| method.split(['(', '<']).next());
    let missing = Vec::from_iter(names.filter(|name| {
        let is_exempt = EXEMPT.iter().any(|(_, exempt)| exempt.contains(name));
        let call = format!(".{name}(");
        c.contains(&call) && !python.contains(&call) && !is_exempt
    }));
    assert!(missing.is_empty(), "the Python package lacks {missing:?}");
}

#[test]
fn examples_compile() {
    for example in sources("examples", "c") {
        assert!(Program::compile(example).path().exists());
    }
}

#[test]
fn demo_prints_the_unifier() {
    let printed = Program::compile("examples/demo.c").run(&[]);
    let (_, bindings) = printed.split_once("They unify.").unwrap();
    // X is f(a,end), and Y has 3 * 2^200 symbols more.
    assert!(bindings.contains("X, of size 3:"), "{printed}");
    let size = "4820814132776970826625886277023487807566608981348378505904131";
    assert!(
        bindings.contains(&format!("Y, of size {size}:")),
        "{printed}"
    );
}

#[test]
fn contexts_example_counts_and_lists() {
    let printed = Program::compile("examples/contexts.c").run(&[]);
    let count = |part: &str| printed.matches(part).count();
    let expected = [
        (": 3 solutions\n", 1),
        ("solution:", 3),
        ("solved form with 2:", 1),
        ("solved form with 1:", 1),
        (": 1000000000000000000000000 solutions\n", 1),
    ];
    for (part, times) in expected {
        assert_eq!(count(part), times, "{part:?} in\n{printed}");
    }
}

/// The C code of a page, with `rest` after it, compiled and run.
fn run_page(page: &str, rest: &str) -> String {
    let page = fs::read_to_string(source(page)).unwrap();
    let blocks = page
        .split("```")
        .filter_map(|block| block.strip_prefix("c\n"));
    let code = String::from_iter(blocks.chain([rest]));
    let (scratch, mut command) = (Scratch::new(), compiler(false));
    command.arg("-I").arg(source("c_tests"));
    Program::link_shared(command.arg(scratch.file("page.c", &code))).run(&[])
}

#[test]
fn code_in_the_embedding_guide_works() {
    run_page("docs/embedding.md", "#include \"embedding.h\"\n");
}

#[test]
fn code_in_the_indexing_page_works() {
    assert_eq!(run_page("docs/indexing.md", ""), "p(X, f(X))\n");
}

#[test]
fn code_in_the_page_on_orders_works() {
    assert_eq!(run_page("docs/orders.md", ""), "oriented\n");
}

#[test]
fn code_in_the_readme_works() {
    assert_eq!(
        run_page("README.md", ""),
        "X = s^2000000000000000000000(zero)\n"
    );
}

#[test]
fn the_functions_to_start_with_exist() {
    let header = fs::read_to_string(source("include/termzip.h")).unwrap();
    let (_, rest) = header.split_once("Start here").unwrap();
    let words = rest
        .split_once(" * Calls")
        .unwrap()
        .0
        .split([' ', ',', '\n']);
    let names = Vec::from_iter(words.filter(|word| word.starts_with("termzip_")));
    assert!(names.len() > 10);
    for name in names {
        assert!(
            header.contains(&format!("{}(", name.trim_end_matches(';'))),
            "{name}"
        );
    }
}
