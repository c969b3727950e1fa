//! The types that a DOCTYPE gives to attributes, which decide how their values are normalised.

use std::collections::HashMap;

use super::Slip;
use super::scanner::Scanner;

const TOKEN_TYPES: [&str; 7] = [
    "ID", "IDREF", "IDREFS", "ENTITY", "ENTITIES", "NMTOKEN", "NMTOKENS",
];

/// By tag and attribute: whether the value is tokens, and not `CDATA`.
#[derive(Default)]
pub(super) struct AttributeTypes(HashMap<String, HashMap<String, bool>>);

impl AttributeTypes {
    /// Reads from after `<!ATTLIST` up to the `>` or a fault.
    pub fn declare(&mut self, scanner: &mut Scanner<'_>) -> Result<(), Slip> {
        scanner.expect_spaces()?;
        let types = self.0.entry(scanner.name()?.to_owned()).or_default();
        while scanner.spaces() && !scanner.rest().starts_with('>') {
            let name = scanner.name()?;
            scanner.expect_spaces()?;
            let is_tokens = attribute_type(scanner)?;
            // The first declaration of a name holds.
            types.entry(name.to_owned()).or_insert(is_tokens);
            scanner.expect_spaces()?;
            if !scanner.eat("#REQUIRED") && !scanner.eat("#IMPLIED") {
                if scanner.eat("#FIXED") {
                    scanner.expect_spaces()?;
                }
                scanner.quoted()?;
            }
        }
        Ok(())
    }

    /// Leaves one space between tokens and none around them, if the attribute holds tokens
    /// (XML 1.0, 3.3.3).
    pub fn normalise(&self, tag: &str, name: &str, value: &mut String) {
        if self.0.get(tag).and_then(|types| types.get(name)) == Some(&true) {
            let tokens = value.split(' ').filter(|token| !token.is_empty());
            *value = Vec::from_iter(tokens).join(" ");
        }
    }
}

/// Passes a type, and says whether it is tokens.
fn attribute_type(scanner: &mut Scanner<'_>) -> Result<bool, Slip> {
    let start = *scanner;
    match scanner.take_while(|c| c.is_ascii_alphabetic()) {
        "CDATA" => return Ok(false),
        word if TOKEN_TYPES.contains(&word) => return Ok(true),
        "NOTATION" => scanner.expect_spaces()?,
        "" if scanner.rest().starts_with('(') => {}
        _ => return Err(start.expected("the type of the attribute, such as `CDATA`")),
    }
    scanner.expect("(")?;
    scanner.take_while(|c| !"()<>\"'".contains(c));
    scanner.expect(")").map(|()| true)
}
