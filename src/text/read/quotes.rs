//! Names in quotes, and their escapes.

use super::scanner::{Scanner, fault};
use crate::base::{Budget, Result};

const UNKNOWN: &str = "unknown escape: write `\\\\` for a backslash, a backslash before the \
                       name's own quote, `\\n`, `\\r`, `\\t`, or a code point as in `\\x1b\\`";
const MALFORMED: &str = "write a code point as `\\x`, hexadecimal digits and `\\`, as in `\\x1b\\`";
const NO_CHARACTER: &str = "this code point is no character: it is a surrogate, or past 10FFFF";

/// The character for the escape that `text` starts with and the escape's length, or the fault.
fn escape(text: &str, quote: u8) -> Result<(char, usize), &'static str> {
    let character = match *text.as_bytes() {
        [b'\'', ..] => b'\'',
        [_, b'n', ..] => b'\n',
        [_, b'r', ..] => b'\r',
        [_, b't', ..] => b'\t',
        [_, b'x', ..] => return code_point(&text[2..]).map(|(c, length)| (c, 2 + length)),
        [_, escaped, ..] if escaped == quote || escaped == b'\\' => escaped,
        _ => return Err(UNKNOWN),
    };
    Ok((char::from(character), 2))
}

fn code_point(text: &str) -> Result<(char, usize), &'static str> {
    let digits = text.bytes().take_while(u8::is_ascii_hexdigit).count();
    if digits == 0 || !text[digits..].starts_with('\\') {
        return Err(MALFORMED);
    }
    let code = u32::from_str_radix(&text[..digits], 16).ok();
    let character = code.and_then(char::from_u32).ok_or(NO_CHARACTER)?;
    Ok((character, digits + 1))
}

impl<'a> Scanner<'a> {
    /// Reads a name that opens with `quote` here. Returns what stands between the quotes, and
    /// whether that holds an escape.
    pub fn quoted(&mut self, budget: &Budget, quote: u8) -> Result<(&'a str, bool)> {
        let (text, start) = (self.text, self.at);
        let (mut at, mut has_escape) = (start + 1, false);
        loop {
            budget.step()?;
            let rest = &text.as_bytes()[at..];
            let plain = rest.iter().position(|&byte| byte == quote || byte == b'\\');
            let Some(plain) = plain else {
                let cause = format_args!("this quote is never closed");
                return Err(fault(budget, text, start, cause));
            };
            at += plain;
            if !matches!(rest[plain..], [b'\'', b'\'', ..] | [b'\\', ..]) {
                self.at = at + 1;
                return Ok((&text[start + 1..at], has_escape));
            }
            let (_, length) = escape(&text[at..], quote)
                .map_err(|cause| fault(budget, text, at, format_args!("{cause}")))?;
            (at, has_escape) = (at + length, true);
        }
    }
}

/// Replaces `name` with the text that `escaped`, a result of [`Scanner::quoted`], stands for.
#[inline(never)]
pub(super) fn unescape(budget: &Budget, escaped: &str, quote: u8, name: &mut String) -> Result<()> {
    name.clear();
    let mut rest = escaped;
    while let Some(at) = rest.find([char::from(quote), '\\']) {
        budget.step()?;
        let (character, length) = escape(&rest[at..], quote).expect("the scanner checked it");
        budget.push_str(name, &rest[..at])?;
        budget.push_str(name, character.encode_utf8(&mut [0; 4]))?;
        rest = &rest[at + length..];
    }
    budget.push_str(name, rest)
}
