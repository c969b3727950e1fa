//! Writing a document's anonymous variables as `_` again, so that answers still leave them out.

use std::collections::HashMap;

use termzip::{Document, Grammar};

/// `text` with `_` for each anonymous variable that it names only once.
///
/// The name of such a variable occurs nowhere in the document's own text, not even in quotes. So
/// it is enough to look at words.
pub fn restore(grammar: &mut Grammar, document: &Document, text: &str) -> String {
    let is_apart = |c: char| c.is_ascii() && !c.is_ascii_alphanumeric() && c != '_';
    let mut counts: HashMap<&str, usize> = HashMap::new();
    for word in text.split(is_apart).filter(|word| word.starts_with('_')) {
        *counts.entry(word).or_default() += 1;
    }
    let mut restored = String::with_capacity(text.len());
    for piece in text.split_inclusive(is_apart) {
        let (word, after) = piece.split_at(piece.trim_end_matches(is_apart).len());
        let is_lone = word.starts_with('_') && counts[word] == 1;
        let is_anonymous = is_lone && names_anonymous(grammar, document, word);
        restored.extend([if is_anonymous { "_" } else { word }, after]);
    }
    restored
}

fn names_anonymous(grammar: &mut Grammar, document: &Document, word: &str) -> bool {
    let variable = grammar.named_variable(word);
    variable.is_ok_and(|variable| document.is_anonymous(variable))
        || (grammar.named_context_variable(word))
            .is_ok_and(|variable| document.is_anonymous(variable))
}
