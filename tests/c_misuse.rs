//! Misuses every parameter of every function in the header, one at a time.
//!
//! The calls are written from the declarations, so a new function is covered at once. Each starts
//! from valid arguments out of `c_tests/misuse.h`, which also checks that a refusal changes nothing.
#![cfg(all(unix, feature = "capi"))]

mod support;

use std::fmt::Write;

use support::c::{Program, Scratch, compiler, source};
use support::header::{self, Function, HEADER, Parameter};

/// A valid argument, and others with the status that each must give.
struct Choices {
    valid: String,
    others: Vec<(String, &'static str)>,
}

fn choices(valid: &str, others: &[(&str, &'static str)]) -> Choices {
    let owned = |&(other, status): &(&str, _)| (other.to_owned(), status);
    Choices {
        valid: valid.to_owned(),
        others: others.iter().map(owned).collect(),
    }
}

fn handle(valid: &str, of_another_kind: &[&str]) -> Choices {
    let dead = ["0", "UINT64_MAX", "stale", "foreign.term", "foreign.symbol"];
    let dead = dead.map(|handle| (handle, "BAD_HANDLE"));
    let wrong = of_another_kind.iter().map(|&handle| (handle, "WRONG_KIND"));
    choices(valid, &Vec::from_iter(dead.into_iter().chain(wrong)))
}

/// The choices for an argument or an array's item that is not a pointer, or is text.
fn value(function: &str, c_type: &str, name: &str) -> Choices {
    let is_context = (function, name) == ("termzip_make_context", "arguments");
    match (c_type, name) {
        ("termzip_symbol", "equality") => choices(
            "own.equality",
            &[
                ("TERMZIP_NONE", "OK"),
                ("foreign.equality", "BAD_HANDLE"),
                ("own.term", "WRONG_KIND"),
                ("own.symbol", "INVALID_ARGUMENT"),
            ],
        ),
        ("termzip_symbol", "symbols") if function == "termzip_search_steps" => choices(
            "own.symbol",
            &[
                ("TERMZIP_NONE", "OK"),
                ("foreign.symbol", "BAD_HANDLE"),
                ("own.term", "WRONG_KIND"),
            ],
        ),
        ("termzip_symbol", _) => handle("own.symbol", &["own.term", "own.variable"]),
        ("termzip_term", "variable" | "parameters") => {
            handle("own.variable", &["own.term", "own.context_variable"])
        }
        ("termzip_term", _) => handle("own.term", &["own.context", "own.symbol"]),
        ("termzip_context", "variable") => {
            handle("own.context_variable", &["own.context", "own.variable"])
        }
        ("termzip_context", _) => handle("own.context", &["own.term", "own.symbol"]),
        ("termzip_expr", "variable") => handle("own.variable", &["own.symbol"]),
        ("termzip_expr", _) if is_context => handle("own.context", &["own.term", "own.symbol"]),
        ("termzip_expr", _) => handle("own.term", &["own.symbol"]),
        ("termzip_head", _) => handle("own.variable", &["own.term", "own.context"]),
        ("uint64_t", "handle") => handle("own.term", &[]),
        ("uint64_t", "limit" | "bytes" | "max_bytes") => choices("TERMZIP_NO_LIMIT", &[]),
        ("uint32_t", _) if name.contains("bank") => {
            choices("0", &[("TERMZIP_MAX_BANK + 1u", "TOO_LARGE")])
        }
        ("int", _) => choices(
            "0",
            &[("-1", "INVALID_ARGUMENT"), ("99", "INVALID_ARGUMENT")],
        ),
        ("size_t", "index" | "mark" | "equation") => choices("0", &[("SIZE_MAX", "OUT_OF_RANGE")]),
        ("bool", _) => choices("false", &[]),
        ("size_t", "path") if function == "termzip_follow_path" => choices("0", &[]),
        ("size_t", "path") => choices("0", &[("1", "OUT_OF_RANGE")]),
        ("size_t", "argument_count") => choices("0", &[]),
        ("size_t", _) if name.ends_with("capacity") => choices("SLOT_ITEMS", &[]),
        ("size_t", _) if name.contains("length") && name != "path_length" => choices("AUTO", &[]),
        ("size_t" | "uint32_t" | "uint64_t" | "int64_t", _) => choices("1", &[]),
        ("const char *", "text") => {
            let valid = match function {
                "termzip_parse" => "\"equal b = b.\"",
                "termzip_parse_context" => "\"h([.])\"",
                _ => "\"h(b)\"",
            };
            choices(valid, &[("\"h(b\\377)\"", "SYNTAX_ERROR")])
        }
        ("const char *", "name" | "names") => choices("\"New\"", &[("\"New\\377\"", "BAD_UTF8")]),
        ("const char *", _) => choices(
            "\"1\"",
            &[("\"\\377\"", "BAD_UTF8"), ("\"x\"", "INVALID_ARGUMENT")],
        ),
        _ => panic!("{function}: no valid value is known for `{c_type} {name}`"),
    }
}

/// The choices for a pointer to an object of this type.
fn object(function: &str, object_type: &str, name: &str) -> Choices {
    let wants_match = ["match", "assign", "solution", "verify", "subsumes"];
    let field = match name {
        "to_left" | "to_right" => name,
        "substitution" if wants_match.iter().any(|part| function.contains(part)) => "match",
        "substitution" => "unifier",
        _ => object_type,
    };
    choices(
        &format!("own.{field}"),
        &[(&format!("foreign.{field}"), "BAD_HANDLE")],
    )
}

fn argument(function: &Function, position: usize) -> Choices {
    let Parameter { c_type, name } = function.parameters[position];
    let item_type = c_type
        .strip_prefix("const ")
        .and_then(|rest| rest.strip_suffix(" *"));
    let pointee = item_type.or(c_type.strip_suffix(" *")).unwrap_or("");
    let is_object = HEADER.contains(&format!("typedef struct {pointee} {pointee};"));
    let mut all = match (c_type, item_type) {
        ("termzip_grammar *", _) => choices("g", &[]),
        ("const termzip_interrupt *", _) | ("void *", _) => choices("NULL", &[]),
        ("termzip_weight_function", _) => choices("weigh", &[]),
        ("termzip_progress_function" | "termzip_poll_function", _) => choices("NULL", &[]),
        _ if is_object => object(function.name, &pointee["termzip_".len()..], name),
        ("const char *", _) => value(function.name, c_type, name),
        ("const char *const *", _) => array_of("const char *", function.name, name),
        (_, Some(item_type)) => array_of(item_type, function.name, name),
        _ if c_type.ends_with('*') => choices(&format!("slot({position})"), &[]),
        _ => return value(function.name, c_type, name),
    };
    let is_optional = name == "length"
        || function
            .comment
            .contains(&format!("@param {name} Optional"));
    // An array without items may be NULL.
    let is_empty = (function.name, name) == ("termzip_import_dag", "arguments");
    let status = if is_optional || is_empty {
        "OK"
    } else {
        "NULL_ARGUMENT"
    };
    all.others.push(("NULL".to_owned(), status));
    all
}

fn array_of(item_type: &str, function: &str, name: &str) -> Choices {
    let Choices { valid, others } = value(function, item_type, name);
    let array = |item| format!("({item_type}[]){{{item}}}");
    Choices {
        valid: array(valid),
        others: (others
            .into_iter()
            .map(|(item, status)| (array(item), status)))
        .collect(),
    }
}

/// One call from a fresh fixture. If it succeeds, what it hands over is freed.
fn write_call(
    code: &mut String,
    function: &Function,
    arguments: &[&str],
    status: &str,
    changed: &str,
) {
    let call = format!("{}({})", function.name, arguments.join(", "));
    writeln!(code, "    EXPECT(TERMZIP_{status}, \"{changed}\", {call});").unwrap();
    for (position, parameter) in function.parameters.iter().enumerate() {
        if let Some(owned) = parameter
            .c_type
            .strip_suffix(" **")
            .filter(|_| status == "OK")
        {
            let owned = owned.replace("char", "termzip_string");
            writeln!(code, "    {owned}_free(*(void **)slot({position}));").unwrap();
        }
    }
}

#[test]
fn every_misuse_is_refused_and_changes_nothing() {
    let mut code = String::from("#include \"misuse.h\"\nint main(void) {\n");
    for function in header::functions() {
        let first = function.parameters.first().map(|first| first.c_type);
        if function.result != "termzip_status" || first != Some("termzip_grammar *") {
            continue;
        }
        let positions = 0..function.parameters.len();
        let all = Vec::from_iter(positions.map(|position| argument(&function, position)));
        let valid = Vec::from_iter(all.iter().map(|choices| choices.valid.as_str()));
        write_call(&mut code, &function, &valid, "OK", "");
        for (position, choices) in all.iter().enumerate() {
            for (other, status) in &choices.others {
                let mut arguments = valid.clone();
                arguments[position] = other;
                let changed = function.parameters[position].name;
                write_call(&mut code, &function, &arguments, status, changed);
            }
        }
    }
    code += "    return finish();\n}\n";
    assert!(code.matches("EXPECT").count() > 1000);
    let scratch = Scratch::new();
    let mut command = compiler(false);
    command.args(["-O0", "-I"]).arg(source("c_tests"));
    Program::link_shared(command.arg(scratch.file("misuse.c", &code))).run(&[]);
}
