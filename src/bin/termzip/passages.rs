//! The statements that `compress` copies: settings, rules with parameters, and their users.

use std::collections::{HashMap, HashSet};

use termzip::{Document, Passage};

/// A passage on one line, without comments.
pub struct Copied<'a> {
    pub passage: Passage<'a>,
    pub text: String,
    /// The nonterminals in it, without their `@`.
    pub mentions: Vec<&'a str>,
    pub has_anonymous: bool,
}

/// All passages of `document`, which was read from `source`.
pub fn copy<'a>(document: &'a Document, source: &'a str) -> Vec<Copied<'a>> {
    let copy = |passage: Passage<'a>| {
        let mut rest = &source[passage.span.clone()];
        let mut copied = Copied {
            passage,
            text: String::new(),
            mentions: Vec::new(),
            has_anonymous: false,
        };
        while !rest.is_empty() {
            rest = &rest[copied.add_token(rest)..];
        }
        copied.text.push('\n');
        copied
    };
    document.passages().map(copy).collect()
}

fn is_blank(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}'
}

fn ends_word(c: char) -> bool {
    is_blank(c) || (c.is_ascii() && !c.is_ascii_alphanumeric() && c != '_')
}

impl<'a> Copied<'a> {
    /// Adds the token that `text` starts with, and returns its length. The parser has checked it.
    fn add_token(&mut self, text: &'a str) -> usize {
        let first = text.chars().next().expect("the text is not empty");
        let word_end = |from: usize| {
            text[from..]
                .find(ends_word)
                .map_or(text.len(), |at| from + at)
        };
        let blank = match first {
            '%' => text.find(['\n', '\r']),
            '/' if text.starts_with("/*") => text[2..].find("*/").map(|at| at + 4),
            '\'' | '"' => return self.add_quoted(text, first),
            _ => is_blank(first).then(|| first.len_utf8()),
        };
        if let Some(length) = blank {
            if !self.text.ends_with([' ', '(']) {
                self.text.push(' ');
            }
            return length;
        }
        let token = match first {
            '@' => &text[..word_end(1)],
            _ => &text[..word_end(0).max(first.len_utf8())],
        };
        self.mentions.extend(token.strip_prefix('@'));
        self.has_anonymous |= token == "_";
        self.text += token;
        token.len()
    }

    /// Copies up to the next quote of the same kind, with escapes for control characters.
    fn add_quoted(&mut self, text: &str, quote: char) -> usize {
        let mut end = 1;
        while !text[end..].starts_with(quote) {
            end += match text.as_bytes()[end..] {
                [b'\\', b'x', ..] => 2 + text[end + 1..].find('\\').expect("it is closed"),
                [b'\\', ..] => 2,
                _ => text[end..].find([quote, '\\']).expect("it is closed"),
            };
        }
        for c in text[..=end].chars() {
            match c {
                '\n' | '\r' | '\t' => self.text.extend(c.escape_default()),
                _ if c.is_control() => self.text += &format!("\\x{:x}\\", u32::from(c)),
                _ => self.text.push(c),
            }
        }
        end + 1
    }
}

/// The nonterminals in `wanted` and in the settings and queries of `copies`, and all that the
/// copied rules among them mention.
pub fn needed<'a>(copies: &[&Copied<'a>], wanted: &[&'a str]) -> HashSet<&'a str> {
    let (mut rules, mut pending) = (HashMap::new(), wanted.to_vec());
    for copied in copies {
        match copied.passage.rule {
            Some(name) => drop(rules.insert(name, &copied.mentions)),
            None => pending.extend(&copied.mentions),
        }
    }
    let mut needed = HashSet::new();
    while let Some(name) = pending.pop() {
        if needed.insert(name) {
            pending.extend(rules.get(name).copied().into_iter().flatten());
        }
    }
    needed
}
