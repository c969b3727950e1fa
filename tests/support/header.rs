//! The functions that `include/termzip.h` declares.

pub const HEADER: &str = include_str!("../../include/termzip.h");

pub struct Function {
    pub name: &'static str,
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

fn function(block: &'static str) -> Option<Function> {
    let (comment, code) = block.split_once("*/\n")?;
    let (front, parameters) = code.split_once(");")?.0.split_once('(')?;
    let (result, name) = split_name(front).filter(|_| !front.contains("typedef"))?;
    let parameters = parameters.split(',').filter_map(split_name);
    Some(Function {
        name,
        result,
        comment,
        parameters: (parameters.map(|(c_type, name)| Parameter { c_type, name })).collect(),
    })
}

/// Finds only functions that have a comment.
pub fn functions() -> Vec<Function> {
    HEADER.split("\n\n").filter_map(function).collect()
}
