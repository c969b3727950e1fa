//! Generates `termzip.h` into `OUT_DIR`, and names the shared library for the dynamic linker.

use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// The number in the soname. The ABI only grows, so it stays.
const ABI: u32 = 0;

/// The files of `src/ffi` that make the header's sections, in reading order.
const SECTIONS: &[&str] = &[
    "version",
    "status",
    "grammar",
    "handles",
    "symbols",
    "build",
    "substitution",
    "solve",
    "apply",
    "context_matching",
    "solved_forms",
    "search",
    "inspect",
    "measure",
    "positions",
    "compare",
    "cut",
    "order",
    "generalize",
    "index",
    "subsume",
    "rewrite",
    "template",
    "dags",
    "compress",
    "parse",
    "write",
    "lifetime",
    "limits",
];

fn main() -> Result<()> {
    println!("cargo::rerun-if-changed=src/ffi");
    // The tests ask the cc crate for a compiler, and it wants to know the target.
    println!("cargo::rustc-env=TERMZIP_TARGET={}", env::var("TARGET")?);
    fs::write(
        Path::new(&env::var("OUT_DIR")?).join("termzip.h"),
        header()?,
    )?;
    // Cargo hands these arguments on to the cdylib of every crate that depends on this one.
    if cfg!(feature = "capi") && option_env!("CARGO_PRIMARY_PACKAGE").is_some() {
        for argument in library_name_arguments()? {
            println!("cargo::rustc-cdylib-link-arg=-Wl,{argument}");
        }
    }
    Ok(())
}

fn version() -> Result<[u32; 3]> {
    Ok([
        env!("CARGO_PKG_VERSION_MAJOR").parse()?,
        env!("CARGO_PKG_VERSION_MINOR").parse()?,
        env!("CARGO_PKG_VERSION_PATCH").parse()?,
    ])
}

fn library_name_arguments() -> Result<Vec<String>> {
    let [major, minor, patch] = version()?;
    Ok(if env::var("CARGO_CFG_TARGET_VENDOR")? == "apple" {
        vec![
            format!("-install_name,@rpath/libtermzip.{ABI}.dylib"),
            format!("-compatibility_version,{major}.{minor}"),
            format!("-current_version,{major}.{minor}.{patch}"),
        ]
    } else if env::var("CARGO_CFG_TARGET_FAMILY").is_ok_and(|family| family == "unix") {
        vec![format!("-soname,libtermzip.so.{ABI}")]
    } else {
        vec![]
    })
}

/// Fills in the frame `termzip.h.in`.
fn header() -> Result<String> {
    let [major, minor, patch] = version()?;
    let (mut contents, mut sections) = (Vec::new(), String::new());
    for (number, name) in (1..).zip(SECTIONS) {
        let path = format!("src/ffi/{name}.rs");
        let source = fs::read_to_string(&path)?;
        // The module's comment is the section's title and introduction.
        let mut comment = source.lines().map_while(|line| line.strip_prefix("//!"));
        let title = comment.next().ok_or("a section needs a title")?;
        let title = format!(" * {number:2}.{}", title.trim_end_matches('.'));
        writeln!(sections, "\n/* {}\n{title}", "=".repeat(96))?;
        comment.try_for_each(|line| writeln!(sections, " *{line}"))?;
        writeln!(sections, " * {} */\n", "=".repeat(93))?;
        writeln!(sections, "{}", declarations(&path, &source)?.trim())?;
        contents.push(title);
    }
    Ok(fs::read_to_string("src/ffi/termzip.h.in")?
        .replace("@VERSION@", env!("CARGO_PKG_VERSION"))
        .replace("@MAJOR@", &major.to_string())
        .replace("@MINOR@", &minor.to_string())
        .replace("@PATCH@", &patch.to_string())
        .replace("@CONTENTS@", &contents.join("\n"))
        .replace("@SECTIONS@", &sections))
}

/// What cbindgen makes of one file. Reading files, not the crate, needs no `cargo metadata`.
fn declarations(path: &str, source: &str) -> Result<String> {
    let mut config = cbindgen::Config {
        language: cbindgen::Language::C,
        no_includes: true,
        style: cbindgen::Style::Type,
        usize_is_size_t: true,
        line_length: 100,
        tab_width: 4,
        ..Default::default()
    };
    // cbindgen leaves out a type that no function of the same file mentions.
    let type_name = |line: &str| {
        let rest = line.strip_prefix("pub type ");
        let mut words = rest.or(line.strip_prefix("pub enum "))?.split(' ');
        words.next().map(str::to_owned)
    };
    config.export.include = source.lines().filter_map(type_name).collect();
    let mut text = Vec::new();
    let builder = cbindgen::Builder::new().with_config(config);
    builder.with_src(path).generate()?.write(&mut text);
    Ok(tighten(&String::from_utf8(text)?))
}

/// Puts each comment of one line on one line.
fn tighten(text: &str) -> String {
    let mut pieces = text.split("/**\n");
    let mut tight = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (first, rest) = piece.split_once('\n').unwrap_or_default();
        tight += &match rest.trim_start().strip_prefix("*/") {
            Some(rest) => format!("/*{} */{rest}", first.trim_start()),
            None => format!("/**\n{piece}"),
        };
    }
    tight
}
