//! Checking the errors of the parser.

use termzip::{Error, Grammar, SyntaxError};

pub fn error_of(text: impl AsRef<[u8]>) -> SyntaxError {
    let mut grammar = Grammar::new().unwrap();
    let Err(Error::Syntax(error)) = grammar.parse(&text) else {
        panic!(
            "no syntax error in {}",
            String::from_utf8_lossy(text.as_ref())
        );
    };
    assert_eq!(grammar.statistics().symbols, 0);
    error
}

/// Checks that the error stands at the `»` of `marked`, and that its cause holds `words`.
#[track_caller]
pub fn assert_refused(marked: &str, words: &str) {
    let (before, after) = marked.split_once('»').unwrap();
    let error = error_of([before, after].concat());
    let line = before.split('\n').count();
    let column = 1 + before.rsplit('\n').next().unwrap().chars().count();
    assert_eq!(
        (error.line, error.column),
        (line, column),
        "{marked:.80}: {error}"
    );
    assert!(error.cause.contains(words), "{marked:.80}: {error}");
}
