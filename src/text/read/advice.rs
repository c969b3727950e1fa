//! Words for errors: what was found, and what to write in place of other systems' syntax.

use std::fmt;

use super::parser::Goal;
use crate::text::spelling::{dollar_word_length, number_length, tail_length};

const SHOWN_CHARACTERS: usize = 40;
/// This much of a file tells what kind it is.
const SNIFFED_BYTES: usize = 1024;

const OPERATOR: &str = "there are no operators: write `plus(X,Y)` for `X + Y`";
const COMMENT: &str = "a comment starts with `%`, or stands between `/*` and `*/`";
const DISEQUATION: &str = "there is no disequation: write the literal as `not(eq(a,b))` instead, \
                           or ask `equal a = b.` and expect `no`";
const QUOTE: &str = "write the straight quotes `'` or `\"` instead";
const EXPONENT: &str = "a power is one whole number with all its digits written out: `s^1000`, \
                        not `s^1e3`, `s^10^3` or `s^1_000`; and a power follows a name, \
                        not another power";

/// By what the text starts with; the first that fits counts.
const ADVICE: &[(&[&str], &str)] = &[
    (
        &["~", "¬", "\\+"],
        "write a negation as a symbol instead: `not(p)` for `~p`",
    ),
    (
        &["|", "∨"],
        "write a disjunction as a symbol instead: `or(p,q)` for `p | q`",
    ),
    (
        &["&", "∧"],
        "write a conjunction as a symbol instead: `and(p,q)` for `p & q`",
    ),
    (&["!=", "\\=", "≠"], DISEQUATION),
    (
        &["=>", "->", "<=", ":-"],
        "write a connective as a symbol instead: `implies(p,q)`",
    ),
    (
        &[":="],
        "a rule is `@name := expression.`, and the statement before it ends with `.`",
    ),
    (
        &["="],
        "one `=` stands between the sides of a query: inside a term write `eq(a,b)`",
    ),
    (&["?-"], "write a query as `unify a = b.` instead"),
    (
        &["!", "?"],
        "there are no quantifiers: write the atoms alone",
    ),
    (&["[.]", "[·]"], ""),
    (
        &["["],
        "there are no lists: write `cons(a,cons(b,nil))` for `[a,b]`; the hole is `[.]`",
    ),
    (&["*/"], "block comments do not nest"),
    (&["#", "//"], COMMENT),
    (&["+", "-", "*", "/", "<", ">"], OPERATOR),
    (&["‘", "’", "“", "”", "`"], QUOTE),
    (
        &["^"],
        "a power follows a name: define `@c` and write `@c^2`",
    ),
    (
        &[";"],
        "arguments and equations are separated by `,`, and a comment starts with `%`",
    ),
];

pub(super) const BINARY: &str = "this is a binary file, not text";
const XML: &str = "this is XML, not rules and queries: `termzip compress FILE` turns it into the \
                   rule `@doc`, to which you can add queries";
const S_EXPRESSIONS: &str = "these are s-expressions, as in ARI and SMT-LIB, which are not read: \
                             write `f(a,X)` for `(f a x)`, with variables in upper case, in \
                             statements such as `rewrite f(X) -> X.` and `normalize f(a).`";
const JSON: &str = "this is JSON, which is not read: write its terms as `f(a,X)`, in rules such as \
                    `@t := f(a,X).` and queries such as `unify @t = f(Y,b).`";

/// Where a file in another format starts, and what to say of it. None of ours starts that way.
pub(super) fn foreign_format(bytes: &[u8]) -> Option<(usize, &'static str)> {
    let text = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let text = text.trim_ascii_start();
    let advice = match text {
        [b'<', ..] => XML,
        [b'{', ..] => JSON,
        [b'[', rest @ ..] if starts_json_value(rest.trim_ascii_start()) => JSON,
        [b'(' | b';', ..] if is_s_expression(text) => S_EXPRESSIONS,
        _ => return None,
    };
    Some((bytes.len() - text.len(), advice))
}

fn starts_json_value(text: &[u8]) -> bool {
    let is_word = |word: &&str| text.starts_with(word.as_bytes());
    matches!(text, [b'{' | b'[' | b']' | b'"' | b'-' | b'0'..=b'9', ..])
        || ["true", "false", "null"].iter().any(is_word)
}

/// Whether a parenthesis opens after any `;` comments, and no full stop ends the text.
fn is_s_expression(text: &[u8]) -> bool {
    let lines = text.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
    let mut code = lines.filter(|line| !matches!(line, [] | [b';', ..]));
    let first = code.next();
    matches!(first, Some([b'(', ..]))
        && !matches!(code.next_back().or(first), Some([.., b')', b'.']))
}

/// What to say if the digits of a power go on with `rest`, as a formula or a grouped number would.
#[inline]
pub(super) fn unlike_an_exponent(rest: &str, goal: Goal) -> Option<&'static str> {
    let goes_on = match rest.trim_ascii_start().as_bytes() {
        [b'(', ..] | [b'-', b'>', ..] | [b'/', b'*', ..] => false,
        // The expression after a rule's full stop may start with a digit.
        [b'.', b'0'..=b'9', ..] => goal == Goal::Queries,
        [b'0'..=b'9' | b'^' | b'*' | b'+' | b'-' | b'/', ..] => true,
        _ => rest.starts_with(|c: char| c.is_alphanumeric() || "_'×·".contains(c)),
    };
    goes_on.then_some(EXPONENT)
}

/// What to say if `bytes`, which have a fault, are text in a wider encoding or no text at all.
#[cold]
pub(super) fn wide_or_binary(bytes: &[u8]) -> Option<&'static str> {
    let head = &bytes[..bytes.len().min(SNIFFED_BYTES)];
    let is_control = |byte: u8| byte < b' ' && !b"\t\n\x0b\x0c\r\x1b".contains(&byte);
    // Text that is read in the right units starts with ASCII or a mark, and has no control codes.
    let is_text = |&(width, is_big_endian): &(usize, bool)| {
        let add = |code: u32, &byte: &u8| code << 8 | u32::from(byte);
        let mut codes = head.chunks_exact(width).map(|unit| match is_big_endian {
            true => unit.iter().fold(0, add),
            false => unit.iter().rfold(0, add),
        });
        let starts_well = matches!(codes.clone().next(), Some(0..0x80 | 0xFEFF));
        starts_well && !codes.any(|code| u8::try_from(code).is_ok_and(is_control))
    };
    let wide = [(2, false), (2, true), (4, false), (4, true)];
    if wide.iter().any(is_text) {
        return Some("the text is UTF-16 or UTF-32: save it as UTF-8");
    }
    // Quotes may hold a few control codes. Random bytes have one in ten.
    let controls = head.iter().filter(|&&byte| is_control(byte)).count();
    (controls > 2 + head.len() / 32).then_some(BINARY)
}

/// A piece of the user's text in backticks, cut short and free of control characters.
pub(super) struct Excerpt<'a>(pub &'a str);

impl fmt::Display for Excerpt<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_end =
            |&(count, (_, c)): &(usize, (usize, char))| count == SHOWN_CHARACTERS || c.is_control();
        match self.0.char_indices().enumerate().find(is_end) {
            Some((_, (end, _))) => write!(formatter, "`{}...`", &self.0[..end]),
            None => write!(formatter, "`{}`", self.0),
        }
    }
}

/// The name or number that `text` starts with, which is empty if there is none.
pub(super) fn leading_name(text: &str) -> &str {
    let sign = usize::from(text.starts_with('@'));
    let word = sign + tail_length(&text[sign..]);
    &text[..word.max(dollar_word_length(text)).max(number_length(text))]
}

/// Describes the token that some text starts with, and adds advice if there is any.
pub(super) struct Found<'a>(pub &'a str);

impl fmt::Display for Found<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(first) = self.0.chars().next() else {
            return formatter.write_str("the end of the text");
        };
        for (tokens, advice) in ADVICE {
            if let Some(token) = tokens.iter().find(|&token| self.0.starts_with(token)) {
                let colon = if advice.is_empty() { "" } else { ": " };
                return write!(formatter, "`{token}`{colon}{advice}");
            }
        }
        let (name, code) = (leading_name(self.0), u32::from(first));
        match first {
            '\u{1b}' => {
                formatter.write_str("a terminal's escape code: save the text without colours")
            }
            '\'' | '"' => formatter.write_str("a quoted name"),
            _ if first.is_ascii_graphic() && name.is_empty() => write!(formatter, "`{first}`"),
            _ if name.is_empty() => write!(
                formatter,
                "`{}` (U+{code:04X}), which can only stand in quotes",
                first.escape_debug()
            ),
            _ => Excerpt(name).fmt(formatter),
        }
    }
}
