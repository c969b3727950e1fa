//! The statements that `compress` copies: settings, rules with parameters, and their users.

use std::collections::{HashMap, HashSet};

use termzip::Passage;

/// A passage on one line, without comments.
pub struct Copied<'a> {
    pub passage: Passage<'a>,
    pub text: String,
    /// The nonterminals in it, without their `@`.
    pub mentions: Vec<&'a str>,
    pub has_anonymous: bool,
}

impl<'a> Copied<'a> {
    /// `source` is the text that the passage was read from.
    pub fn new(passage: Passage<'a>, source: &'a str) -> Self {
        let (mut text, mut mentions, mut has_anonymous) = (String::new(), Vec::new(), false);
        for token in passage.tokens(source) {
            mentions.extend(token.strip_prefix('@'));
            has_anonymous |= token == "_";
            if token == " " && text.ends_with('(') {
                continue;
            }
            // Only quotes hold control characters.
            for c in token.chars() {
                match c {
                    '\n' | '\r' | '\t' => text.extend(c.escape_default()),
                    _ if c.is_control() => text += &format!("\\x{:x}\\", u32::from(c)),
                    _ => text.push(c),
                }
            }
        }
        Self {
            passage,
            text: text + "\n",
            mentions,
            has_anonymous,
        }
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
