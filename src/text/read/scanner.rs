//! A cursor on the text. It allocates nothing, and knows places only as byte offsets: lines and
//! columns are counted when an error or a query needs them.

use std::fmt;

use crate::base::{Budget, Error, Result, SyntaxError};
use crate::text::spelling::tail_length;

const BYTE_ORDER_MARK: char = '\u{feff}';

#[derive(Clone, Copy, Debug)]
pub(super) struct Scanner<'a> {
    pub text: &'a str,
    pub at: usize,
}

impl<'a> Scanner<'a> {
    /// Checks the encoding.
    pub fn new(budget: &Budget, bytes: &'a [u8]) -> Result<Self> {
        let text = str::from_utf8(bytes).map_err(|error| {
            let (valid, rest) = bytes.split_at(error.valid_up_to());
            let valid = str::from_utf8(valid).expect("it is valid up to there");
            let byte = rest[0];
            fault(
                budget,
                valid,
                valid.len(),
                format_args!("byte 0x{byte:02X} is not UTF-8: save the text as UTF-8"),
            )
        })?;
        Ok(Self { text, at: 0 })
    }

    #[inline]
    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// Moves to the next token and returns its first byte. If there is none, the cursor stays
    /// behind the last token, which is where an error about a missing one belongs.
    #[inline]
    pub fn peek(&mut self) -> Option<u8> {
        match self.text.as_bytes().get(self.at) {
            Some(&byte) if starts_token(byte) => Some(byte),
            _ => self.skip_blanks(),
        }
    }

    #[inline(never)]
    fn skip_blanks(&mut self) -> Option<u8> {
        match self.text.as_bytes().get(self.at..) {
            Some(&[b' ' | b'\n', next, ..]) if starts_token(next) => {
                self.at += 1;
                Some(next)
            }
            _ => self.skip_many_blanks(),
        }
    }

    /// Stops at a block comment that is never closed, since no token starts that way.
    #[inline(never)]
    fn skip_many_blanks(&mut self) -> Option<u8> {
        let (text, mut at) = (self.text, self.at);
        loop {
            let byte = *text.as_bytes().get(at)?;
            let blank = match byte {
                b' ' | b'\t'..=b'\r' => Some(1),
                b'%' => Some(text[at..].bytes().position(is_line_break)?),
                b'/' => block_comment_length(&text[at..]),
                0x80.. => wide_blank_length(&text[at..]),
                _ => None,
            };
            let Some(length) = blank else {
                self.at = at;
                return Some(byte);
            };
            at += length;
        }
    }

    /// The place of the next token.
    #[inline]
    pub fn next_place(&mut self) -> usize {
        self.peek();
        self.at
    }

    #[inline]
    pub fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    #[inline]
    pub fn eat_str(&mut self, token: &str) -> bool {
        let found = self.peek().is_some() && self.rest().starts_with(token);
        self.at += if found { token.len() } else { 0 };
        found
    }

    #[inline]
    pub fn take(&mut self, length: usize) -> &'a str {
        let token = &self.rest()[..length];
        self.at += length;
        token
    }
}

/// See [`Passage::tokens`](crate::Passage::tokens).
pub(crate) fn tokens(text: &str) -> impl Iterator<Item = &str> {
    let (mut scanner, budget) = (Scanner { text, at: 0 }, Budget::default());
    std::iter::from_fn(move || {
        let start = scanner.at;
        match scanner.peek()? {
            _ if scanner.at > start => return Some(" "),
            quote @ (b'\'' | b'"') => drop(scanner.quoted(&budget, quote).ok()?),
            first => {
                let sign = usize::from(first == b'@');
                let word = sign + tail_length(&scanner.rest()[sign..]);
                scanner.at += word.max(scanner.rest().chars().next()?.len_utf8());
            }
        }
        Some(&text[start..scanner.at])
    })
}

#[inline(always)]
fn starts_token(byte: u8) -> bool {
    byte.is_ascii_graphic() && byte != b'%' && byte != b'/'
}

fn block_comment_length(text: &str) -> Option<usize> {
    Some(text.strip_prefix("/*")?.find("*/")? + "/**/".len())
}

fn wide_blank_length(text: &str) -> Option<usize> {
    let first = text.chars().next()?;
    (first.is_whitespace() || first == BYTE_ORDER_MARK).then_some(first.len_utf8())
}

fn is_line_break(byte: u8) -> bool {
    byte == b'\n' || byte == b'\r'
}

/// How many lines end in `text`, with LF, CRLF or CR.
pub(super) fn line_breaks(text: &str) -> usize {
    let bytes = text.as_bytes();
    // Summing in bytes lets the compiler use vector instructions.
    let feeds = |chunk: &[u8]| chunk.iter().map(|&b| u8::from(b == b'\n')).sum::<u8>();
    let feeds: usize = bytes.chunks(128).map(feeds).map(usize::from).sum();
    let returns = text.match_indices('\r');
    let lone_returns = returns.filter(|(at, _)| bytes.get(at + 1) != Some(&b'\n'));
    feeds + lone_returns.count()
}

/// The error for a fault at byte `at` of `text`.
#[cold]
pub(super) fn fault(budget: &Budget, text: &str, at: usize, cause: fmt::Arguments<'_>) -> Error {
    let before = &text[..at];
    let line = before
        .rsplit_once(['\n', '\r'])
        .map_or(before, |(_, last)| last);
    let mut error = SyntaxError {
        line: 1 + line_breaks(before),
        column: 1 + line.trim_start_matches(BYTE_ORDER_MARK).chars().count(),
        cause: String::new(),
    };
    match budget.write(&mut error.cause, cause) {
        Ok(()) => error.into(),
        Err(limit) => limit,
    }
}
