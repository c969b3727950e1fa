//! The functions that `include/termzip.h` declares.

use std::collections::HashSet;

pub const HEADER: &str = include_str!("../../include/termzip.h");

pub struct Function {
    pub name: &'static str,
    /// The title of its section.
    pub section: &'static str,
    pub result: &'static str,
    pub comment: &'static str,
    pub parameters: Vec<Parameter>,
}

pub struct Parameter {
    pub c_type: &'static str,
    pub name: &'static str,
}

/// Splits `const char *name` into its type and its name.
fn split_name(declaration: &'static str) -> Option<(&'static str, &'static str)> {
    let declaration = declaration.trim();
    let (c_type, name) = declaration.split_at(declaration.rfind([' ', '*'])? + 1);
    Some((c_type.trim(), name))
}

fn function(section: &'static str, block: &'static str) -> Option<Function> {
    let (comment, code) = block.split_once("*/\n")?;
    let (front, parameters) = code.split_once(");")?.0.split_once('(')?;
    let (result, name) = split_name(front).filter(|_| !front.contains("typedef"))?;
    let parameters = parameters.split(',').filter_map(split_name);
    Some(Function {
        name,
        section,
        result,
        comment,
        parameters: (parameters.map(|(c_type, name)| Parameter { c_type, name })).collect(),
    })
}

/// Finds only functions that have a comment.
pub fn functions() -> Vec<Function> {
    let of_section = |text: &'static str| {
        let (_, title) = text.lines().nth(1).unwrap().split_once(". ").unwrap();
        let blocks = text.split("\n\n").skip(1);
        blocks.filter_map(move |block| function(title, block))
    };
    let sections = HEADER.split("\n/* ====").skip(1);
    sections.flat_map(of_section).collect()
}

/// The reason why some functions are left out, and those: each a name without its `termzip_`, or
/// the title of a section.
pub type Exemption = (&'static str, &'static [&'static str]);

/// Checks that `code` names each function that is not exempt. Of two twins, one is enough.
#[track_caller]
pub fn assert_covered(place: &str, code: &str, exemptions: &[Exemption]) {
    let words = code.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
    let named: HashSet<_> = words.filter_map(operation).collect();
    let is_meant = |function: &Function, exempt: &str| {
        function.section == exempt || operation(function.name) == Some(exempt)
    };
    let all = functions();
    let mut missing = Vec::from_iter(&all);
    for (reason, exempt) in exemptions {
        for exempt in *exempt {
            let exists = all.iter().any(|function| is_meant(function, exempt));
            assert!(exists, "the header has no `{exempt}` ({reason})");
            missing.retain(|function| !is_meant(function, exempt));
        }
    }
    missing.retain(|function| !named.contains(operation(function.name).unwrap()));
    let missing = Vec::from_iter(missing.iter().map(|function| function.name));
    assert!(missing.is_empty(), "{place} lacks {missing:?}");
}

/// What a function shares with its twin. Some systems put `_` before the name of a symbol.
fn operation(name: &str) -> Option<&str> {
    let name = name.trim_start_matches('_').strip_prefix("termzip_")?;
    Some(name.strip_suffix("_u64").unwrap_or(name))
}
