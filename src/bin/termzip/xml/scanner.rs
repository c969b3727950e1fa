//! The small productions of XML: names, literals, references, comments and instructions.

use super::RawFault;

pub(super) fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\n' | '\r')
}

pub(super) fn is_character(c: char) -> bool {
    matches!(c, ' '..='\u{FFFD}' | '\u{10000}'..) || is_space(c)
}

fn starts_name(c: char) -> bool {
    matches!(c,
        'a'..='z' | 'A'..='Z' | '_' | ':' | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}'
        | '\u{F8}'..='\u{2FF}' | '\u{370}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}'
        | '\u{200C}'..='\u{200D}' | '\u{2070}'..='\u{218F}' | '\u{2C00}'..='\u{2FEF}'
        | '\u{3001}'..='\u{D7FF}' | '\u{F900}'..='\u{FDCF}' | '\u{FDF0}'..='\u{FFFD}'
        | '\u{10000}'..='\u{EFFFF}')
}

fn continues_name(c: char) -> bool {
    starts_name(c)
        || matches!(c, '0'..='9' | '-' | '.' | '\u{B7}' | '\u{300}'..='\u{36F}' | '\u{203F}'..='\u{2040}')
}

pub(super) enum Reference<'a> {
    Character(char),
    Entity(&'a str),
}

/// A place in a text.
#[derive(Clone, Copy)]
pub(super) struct Scanner<'a> {
    pub text: &'a str,
    pub offset: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, offset: 0 }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    pub fn fault(&self, cause: impl std::fmt::Display) -> RawFault {
        RawFault::at(self.offset, cause)
    }

    pub fn expected(&self, what: &str) -> RawFault {
        self.fault(match self.rest().chars().next() {
            Some(found) => format!("expected {what}, but found {found:?}"),
            None => format!("expected {what}, but the text ends"),
        })
    }

    /// Passes `literal` if it comes next.
    pub fn eat(&mut self, literal: &str) -> bool {
        let is_next = self.rest().starts_with(literal);
        self.offset += if is_next { literal.len() } else { 0 };
        is_next
    }

    pub fn expect(&mut self, literal: &str) -> Result<(), RawFault> {
        match self.eat(literal) {
            true => Ok(()),
            false => Err(self.expected(&format!("`{literal}`"))),
        }
    }

    pub fn take_while(&mut self, accept: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !accept(c)).unwrap_or(rest.len());
        self.offset += length;
        &rest[..length]
    }

    /// Passes white space, and says whether there was any.
    pub fn spaces(&mut self) -> bool {
        !self.take_while(is_space).is_empty()
    }

    pub fn expect_spaces(&mut self) -> Result<(), RawFault> {
        match self.spaces() {
            true => Ok(()),
            false => Err(self.expected("a space")),
        }
    }

    pub fn name(&mut self) -> Result<&'a str, RawFault> {
        match self.rest().starts_with(starts_name) {
            true => Ok(self.take_while(continues_name)),
            false => Err(self.expected("a name")),
        }
    }

    /// Passes a literal in quotes, and gives a scanner over its inside.
    pub fn quoted(&mut self) -> Result<Self, RawFault> {
        let Some(quote) = self.rest().get(..1).filter(|&c| c == "\"" || c == "'") else {
            return Err(self.expected("a value in quotes"));
        };
        let offset = self.offset + 1;
        let length = self.text[offset..]
            .bytes()
            .position(|byte| [byte] == quote.as_bytes());
        let end = offset + length.ok_or_else(|| self.fault("this quote is never closed"))?;
        self.offset = end + 1;
        let text = &self.text[..end];
        Ok(Self { text, offset })
    }

    /// `name = "value"`.
    pub fn attribute(&mut self) -> Result<(&'a str, Self), RawFault> {
        let name = self.name()?;
        self.spaces();
        self.expect("=")?;
        self.spaces();
        Ok((name, self.quoted()?))
    }

    /// The reference that starts at the `&` that comes next.
    pub fn reference(&mut self) -> Result<Reference<'a>, RawFault> {
        let start = *self;
        self.expect("&")?;
        if !self.eat("#") {
            return match self.name() {
                Ok(name) if self.eat(";") => Ok(Reference::Entity(name)),
                _ => Err(start.fault(LONE_AMPERSAND)),
            };
        }
        let radix = if self.eat("x") { 16 } else { 10 };
        let number = u32::from_str_radix(self.take_while(|c| c.is_digit(radix)), radix);
        match number.ok().and_then(char::from_u32) {
            Some(c) if is_character(c) && self.eat(";") => Ok(Reference::Character(c)),
            _ => Err(start.fault("this is no reference to a character that XML allows")),
        }
    }

    /// Passes a comment or a processing instruction if one comes next.
    pub fn remark(&mut self) -> Result<bool, RawFault> {
        let start = *self;
        if self.eat("<!--") {
            let length = self.rest().find("--");
            self.offset += length.ok_or_else(|| start.fault("this comment is never closed"))?;
            if !self.eat("-->") {
                return Err(self.fault("a comment must not hold `--`"));
            }
        } else if self.eat("<?") {
            if self.name()?.eq_ignore_ascii_case("xml") {
                return Err(
                    start.fault("`<?xml` must be in lower case, and the first thing in the file")
                );
            }
            if !self.eat("?>") {
                self.expect_spaces()?;
                let length = self.rest().find("?>");
                self.offset +=
                    2 + length.ok_or_else(|| start.fault("this `<?` is never closed"))?;
            }
        }
        Ok(self.offset > start.offset)
    }

    /// Passes white space, comments and processing instructions.
    pub fn blanks(&mut self) -> Result<(), RawFault> {
        while self.spaces() || self.remark()? {}
        Ok(())
    }
}

pub(super) const LONE_AMPERSAND: &str =
    "`&` must start a reference that ends in `;`: write `&amp;` for the character";
