//! Matches patterns with string variables against a compressed string (Corollary 5.11).
//!
//! A string is a context of unary symbols, so `ab` is `a(b([.]))`, and a string variable is a
//! context variable. Run it with `cargo run --example strings`.

use termzip::{Context, Grammar, Result, Term};

/// Lower-case letters stand for themselves, and upper-case ones for any string.
fn string(grammar: &mut Grammar, text: &str) -> Result<Context> {
    let mut whole = grammar.hole();
    for letter in text.split_inclusive(|_| true) {
        let next = if letter.starts_with(char::is_uppercase) {
            grammar.named_context_variable(letter)?.into()
        } else {
            let symbol = grammar.symbol(letter, 1)?;
            grammar.context(symbol, &[], grammar.hole(), &[])?
        };
        whole = grammar.compose(whole, next)?;
    }
    Ok(whole)
}

/// Two strings are equal if they are equal around the same constant.
fn equation(grammar: &mut Grammar, pattern: &str, text: Context) -> Result<[(Term, Term); 1]> {
    let (pattern, end) = (string(grammar, pattern)?, grammar.constant("end")?);
    Ok([(grammar.plug(pattern, end)?, grammar.plug(text, end)?)])
}

/// What the example prints.
pub fn report() -> Result<Vec<String>> {
    let grammar = &mut Grammar::new()?;

    // The Fibonacci word: each is the last one followed by the one before.
    let (mut word, mut shorter) = (string(grammar, "ab")?, string(grammar, "a")?);
    for _ in 0..100 {
        (word, shorter) = (grammar.compose(word, shorter)?, word);
    }
    let mut lines = vec![format!("w has {} letters", grammar.hole_depth(word)?)];

    for pattern in ["UabaabV", "UbbV"] {
        let equation = equation(grammar, pattern, word)?;
        let count = grammar.count_matches(&equation)?;
        lines.push(format!("{pattern} = w has {count} solutions"));
    }

    let square = grammar.compose(word, word)?;
    let equation = equation(grammar, "aUaU", square)?;
    let mut solution = grammar.substitution()?;
    if grammar.match_contexts(&mut solution, &equation)? {
        let variable = grammar.named_context_variable("U")?;
        let value = grammar.apply_context(&solution, variable, 0)?;
        lines.push(format!(
            "aUaU = ww if U has {} letters",
            grammar.hole_depth(value)?
        ));
    }
    Ok(lines)
}

fn main() -> Result<()> {
    println!("{}", report()?.join("\n"));
    Ok(())
}
