//! The layers of `src/`, in the order in which `lib.rs` lists them, use only earlier ones.

use std::fs;
use std::path::{Path, PathBuf};

fn source_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

fn layers() -> Vec<String> {
    let root = fs::read_to_string(source_folder().join("lib.rs")).unwrap();
    let declared = root
        .lines()
        .filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';'));
    declared.map(String::from).collect()
}

/// Each Rust file below `folder`, without its comments and its tests, which may use any layer.
fn library_code(folder: &Path) -> Vec<(PathBuf, String)> {
    let mut files = Vec::new();
    for path in fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()) {
        if path.file_stem().unwrap() == "tests" {
            continue;
        }
        if path.is_dir() {
            files.extend(library_code(&path));
        } else if path.extension().is_some_and(|ending| ending == "rs") {
            let text = fs::read_to_string(&path).unwrap();
            let lines = text.lines().take_while(|line| *line != "mod tests {");
            let code = Vec::from_iter(lines.map(|line| line.split("//").next().unwrap()));
            files.push((path, code.join("\n")));
        }
    }
    files
}

/// The names that `code` takes from the crate's root, which `supers` times `super::` also reach.
fn used_from_root(code: &str, supers: usize) -> Vec<&str> {
    let relative = "super::".repeat(supers);
    let paths = ["crate::", &relative].map(|root| Vec::from_iter(code.split(root).skip(1)));
    let mut names = Vec::new();
    for path in paths.concat() {
        let mut depth = 0;
        let mut starts_path = true;
        for token in path.split_inclusive(|letter: char| !letter.is_alphanumeric() && letter != '_')
        {
            let name = token.trim_end_matches(|letter: char| !letter.is_alphanumeric());
            if starts_path && !name.is_empty() {
                names.push(name);
                starts_path = false;
            }
            depth += i32::from(token.ends_with('{') && (starts_path || depth > 0));
            depth -= i32::from(token.ends_with('}'));
            if depth <= 0 {
                break;
            }
            starts_path |= depth == 1 && token.ends_with(',');
        }
    }
    names
}

#[test]
fn paths_from_the_root_are_found_in_every_spelling() {
    let code = "use crate::{a, b::{x, y}, c::z};\nlet _ = crate::d::f(super::super::e, super::no);";
    assert_eq!(used_from_root(code, 2), ["a", "b", "c", "d", "e"]);
}

#[test]
fn a_layer_uses_only_earlier_ones() {
    let layers = layers();
    let rank = |name: &str| layers.iter().position(|layer| layer == name);
    let mut faults = Vec::new();
    for (own_rank, layer) in layers.iter().enumerate() {
        for (path, code) in library_code(&source_folder().join(layer)) {
            let path = path.strip_prefix(source_folder()).unwrap();
            let supers = path.iter().count() - usize::from(path.ends_with("mod.rs"));
            for name in used_from_root(&code, supers) {
                // Any other name at the root is part of the public API.
                if rank(name).or(rank("api")).unwrap() > own_rank {
                    faults.push(format!("{} uses {name}", path.display()));
                }
            }
        }
    }
    assert_eq!(faults, [""; 0]);
}

#[test]
fn every_folder_is_a_layer_on_the_architecture_page() {
    let page = fs::read_to_string(source_folder().join("../docs/architecture.md")).unwrap();
    let rows = page
        .lines()
        .filter_map(|line| line.strip_prefix("| `")?.split_once("/` |"));
    let mut layers = layers();
    layers.push("bin".into());
    assert_eq!(Vec::from_iter(rows.map(|(folder, _)| folder)), layers);
    for path in fs::read_dir(source_folder()).unwrap() {
        let name = path.unwrap().file_name().into_string().unwrap();
        assert!(name == "lib.rs" || layers.contains(&name), "{name}");
    }
}

#[test]
fn only_the_metered_number_reaches_big_arithmetic() {
    let mut files = library_code(&source_folder());
    files.retain(|(_, code)| code.contains("dashu"));
    let users = Vec::from_iter(files.into_iter().map(|(path, _)| path));
    assert_eq!(users, [source_folder().join("base/number/big.rs")]);
}
