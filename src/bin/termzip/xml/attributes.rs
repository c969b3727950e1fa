//! What a DOCTYPE says of attributes: their defaults, and the types that decide how their values
//! are normalised.

use std::collections::HashMap;

use super::RawFault;
use super::scanner::Scanner;

const TOKEN_TYPES: [&str; 7] = [
    "ID", "IDREF", "IDREFS", "ENTITY", "ENTITIES", "NMTOKEN", "NMTOKENS",
];

/// The attributes that are declared for one tag.
#[derive(Default)]
pub(super) struct AttributeList {
    /// Whether each holds tokens, and not `CDATA`.
    is_tokens: HashMap<String, bool>,
    /// Names, and their values as they are written.
    pub defaults: Vec<(String, String)>,
}

impl AttributeList {
    /// Reads from after `<!ATTLIST tag` up to the `>`.
    pub fn declare(&mut self, scanner: &mut Scanner<'_>) -> Result<(), RawFault> {
        while scanner.spaces() && !scanner.rest().starts_with('>') {
            let name = scanner.name()?;
            scanner.expect_spaces()?;
            let is_tokens = attribute_type(scanner)?;
            scanner.expect_spaces()?;
            let mut default = None;
            if !scanner.eat("#REQUIRED") && !scanner.eat("#IMPLIED") {
                if scanner.eat("#FIXED") {
                    scanner.expect_spaces()?;
                }
                default = Some((name.to_owned(), scanner.quoted()?.rest().to_owned()));
            }
            // The first declaration of a name holds.
            if !self.is_tokens.contains_key(name) {
                self.is_tokens.insert(name.to_owned(), is_tokens);
                self.defaults.extend(default);
            }
        }
        Ok(())
    }

    /// If the attribute holds tokens, leaves one space between those of `values[start..]` and none
    /// around them (XML 1.0, 3.3.3).
    pub fn normalise(&self, name: &str, values: &mut String, start: usize) {
        if self.is_tokens.get(name) == Some(&true) {
            let tokens = values[start..].split(' ').filter(|token| !token.is_empty());
            let tokens = Vec::from_iter(tokens).join(" ");
            values.replace_range(start.., &tokens);
        }
    }
}

/// Passes a type, and says whether it is tokens.
fn attribute_type(scanner: &mut Scanner<'_>) -> Result<bool, RawFault> {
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
