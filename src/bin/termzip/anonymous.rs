//! Writing a document's anonymous variables as `_` again, so that answers still leave them out.

use std::collections::BTreeMap;

use termzip::{Document, Grammar};

/// `text` with `_` for each anonymous variable. One that it names more than once gets a rule,
/// since each `_` is a variable of its own.
///
/// The name of such a variable occurs nowhere in the document's own text, not even in quotes or
/// after `@`. So it is enough to look at words, and the name is free for the rule.
pub fn restore(grammar: &Grammar, document: &Document, text: &str) -> String {
    let is_apart = |c: char| c.is_ascii() && !c.is_ascii_alphanumeric() && c != '_';
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    for word in text.split(is_apart).filter(|word| word.starts_with('_')) {
        *counts.entry(word).or_default() += 1;
    }
    let mut restored = String::with_capacity(text.len());
    counts.retain(|word, &mut count| {
        let spelling = anonymous_spelling(grammar, document, word);
        if let Some(spelling) = spelling.filter(|_| count > 1) {
            restored.extend(["@", word, " := ", spelling, ".\n"]);
        }
        spelling.is_some()
    });
    for piece in text.split_inclusive(is_apart) {
        let (word, after) = piece.split_at(piece.trim_end_matches(is_apart).len());
        restored.extend(match counts.get(word) {
            None => ["", word, after],
            Some(1) => ["", "_", after],
            Some(_) => ["@", word, after],
        });
    }
    restored
}

/// The right side of a rule for `word`, if that names an anonymous variable.
fn anonymous_spelling(grammar: &Grammar, document: &Document, word: &str) -> Option<&'static str> {
    if (grammar.find_variable(word)).is_some_and(|variable| document.is_anonymous(variable)) {
        return Some("_");
    }
    let variable = grammar.find_context_variable(word)?;
    document.is_anonymous(variable).then_some("_([.])")
}
