//! What names look like. Two symbols are the same if the problem syntax spells them the same,
//! so the API and the parser share these definitions.

use super::unicode::{is_capital, is_known};
use crate::store::{Role, Spelling};

/// The length in bytes of the identifier that `text` starts with, or 0.
#[inline]
pub(crate) fn word_length(text: &str) -> usize {
    match text.chars().next() {
        Some(first) if first == '_' || unicode_ident::is_xid_start(first) => tail_length(text),
        _ => 0,
    }
}

/// Whether each byte is an ASCII letter, a digit or `_`.
const IS_ASCII_TAIL: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0u8);
    while byte.is_ascii() {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
        byte += 1;
    }
    table
};

/// The length in bytes of the letters, digits and `_` that `text` starts with.
#[inline(always)]
pub(crate) fn tail_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let is_other = |&byte: &u8| !IS_ASCII_TAIL[usize::from(byte)];
    match bytes.iter().position(is_other) {
        Some(end) if bytes[end].is_ascii() => end,
        _ => unicode_tail_length(text),
    }
}

#[cold]
fn unicode_tail_length(text: &str) -> usize {
    let end = text.find(|c| !unicode_ident::is_xid_continue(c));
    end.unwrap_or(text.len())
}

/// Whether an identifier names a variable.
#[inline]
pub(crate) fn starts_variable(word: &str) -> bool {
    word.starts_with(|first: char| first == '_' || is_capital(first))
}

/// The length in bytes of the `$word` or `$$word` that `text` starts with, or 0.
pub(crate) fn dollar_word_length(text: &str) -> usize {
    let rest = text.strip_prefix("$$").or_else(|| text.strip_prefix('$'));
    match rest.map(|rest| (text.len() - rest.len(), word_length(rest))) {
        Some((dollars, word)) if word > 0 => dollars + word,
        _ => 0,
    }
}

/// The length in bytes of the longest number that `text` starts with, or 0.
pub(crate) fn number_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let skip =
        |at: usize, marks: &[u8]| bytes.get(at).filter(|b| marks.contains(b)).map(|_| at + 1);
    let digits = |at: usize| {
        let count = bytes[at..]
            .iter()
            .take_while(|b| b.is_ascii_digit())
            .count();
        (count > 0).then_some(at + count)
    };
    let signed = |at: usize| digits(skip(at, b"+-").unwrap_or(at));
    let Some(integer) = signed(0) else { return 0 };
    if let Some(rational) = skip(integer, b"/").and_then(digits) {
        return rational;
    }
    let decimal = skip(integer, b".").and_then(digits).unwrap_or(integer);
    skip(decimal, b"eE").and_then(signed).unwrap_or(decimal)
}

/// Whether quotes around `name` make another symbol.
pub(crate) fn quotes_matter(name: &str) -> bool {
    !name.is_empty() && name.len() == dollar_word_length(name).max(number_length(name))
}

/// Whether `name`, spelled naturally, is written without quotes.
pub(crate) fn is_bare(name: &str) -> bool {
    let is_word = name.starts_with(is_known) && word_length(name) == name.len();
    (is_word && !starts_variable(name)) || quotes_matter(name)
}

/// Whether `name` reads back as one named variable. A lone `_` does not.
pub(crate) fn is_variable_name(name: &str) -> bool {
    starts_variable(name) && word_length(name) == name.len() && name != "_"
}

/// The role of the function symbol `name`. Quotes that change nothing are dropped.
#[inline]
pub(crate) fn function_role(name: &str, spelling: Spelling) -> Role {
    match spelling {
        Spelling::Quoted if !quotes_matter(name) => Role::Function(Spelling::Natural),
        _ => Role::Function(spelling),
    }
}
