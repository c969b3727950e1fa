//! The frame around every call: it catches panics, and turns a failure into a status and a message.

use std::ffi::c_char;
use std::fmt::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::grammar::termzip_grammar;
use super::status::termzip_status::{self, *};
use crate::{Error, Grammar};

pub(super) type Outcome<T = ()> = Result<T, Failure>;

/// An [`Error`], or what can go wrong only in C.
#[derive(Debug, thiserror::Error)]
pub(super) enum Failure {
    #[error(transparent)]
    Library(#[from] Error),
    #[error("`{0}` is NULL")]
    Null(&'static str),
    #[error("`{name}` is not UTF-8 from byte {offset} on")]
    BadUtf8 { name: &'static str, offset: usize },
    #[error("the number does not fit in 64 bits: use the function without `_u64`")]
    Overflow,
    #[error("the result has {count} items, but the array has room for {capacity}")]
    BufferTooSmall { count: usize, capacity: usize },
    #[error("a fault in termzip itself: free this grammar, and please report it")]
    Panic,
}

impl Failure {
    fn status(&self) -> termzip_status {
        match self {
            Self::Null(_) => TERMZIP_NULL_ARGUMENT,
            Self::BadUtf8 { .. } => TERMZIP_BAD_UTF8,
            Self::Overflow => TERMZIP_OVERFLOW,
            Self::BufferTooSmall { .. } => TERMZIP_BUFFER_TOO_SMALL,
            Self::Panic => TERMZIP_INTERNAL_ERROR,
            Self::Library(error) => match error {
                Error::StepLimit => TERMZIP_STEP_LIMIT,
                Error::TimeLimit => TERMZIP_TIME_LIMIT,
                Error::MemoryLimit => TERMZIP_MEMORY_LIMIT,
                Error::OutOfMemory => TERMZIP_OUT_OF_MEMORY,
                Error::Interrupted => TERMZIP_INTERRUPTED,
                Error::BadHandle => TERMZIP_BAD_HANDLE,
                Error::WrongKind { .. } => TERMZIP_WRONG_KIND,
                Error::WrongArity { .. } => TERMZIP_WRONG_ARITY,
                Error::OutOfRange(_) => TERMZIP_OUT_OF_RANGE,
                Error::TooLarge { .. } => TERMZIP_TOO_LARGE,
                Error::NotFirstOrder => TERMZIP_NOT_FIRST_ORDER,
                Error::MixedSubstitution => TERMZIP_MIXED_SUBSTITUTION,
                Error::InvalidArgument(_) | Error::Inadmissible(_) => TERMZIP_INVALID_ARGUMENT,
                Error::Loop => TERMZIP_LOOP,
                Error::NameClash { .. } => TERMZIP_NAME_CLASH,
                Error::Syntax(_) => TERMZIP_SYNTAX_ERROR,
            },
        }
    }
}

/// Runs `work` on a grammar. Success costs one comparison; all else is out of line.
#[inline(always)]
pub(super) unsafe fn call(
    grammar: *mut termzip_grammar,
    work: impl FnOnce(&mut Grammar) -> Outcome,
) -> termzip_status {
    let Some(termzip_grammar { inner, last_error }) = grammar.as_mut() else {
        return TERMZIP_NULL_ARGUMENT;
    };
    let attempt = AssertUnwindSafe(|| match work(inner) {
        Ok(()) => TERMZIP_OK,
        Err(failure) => last_error.record(failure),
    });
    catch_unwind(attempt).unwrap_or_else(|_| last_error.record(Failure::Panic))
}

/// [`call`] where there is no grammar to keep a message.
pub(super) fn call_alone(work: impl FnOnce() -> Outcome) -> termzip_status {
    let outcome = catch_unwind(AssertUnwindSafe(work)).unwrap_or(Err(Failure::Panic));
    outcome.map_or_else(|failure| failure.status(), |()| TERMZIP_OK)
}

const MESSAGE_BYTES: usize = 1024;

/// The latest failure, in a fixed buffer so that running out of memory has a message too.
pub(super) struct LastError {
    /// Ends in NUL at `length`.
    message: [u8; MESSAGE_BYTES],
    length: usize,
    pub line: usize,
    pub column: usize,
}

impl LastError {
    pub const NONE: Self = Self {
        message: [0; MESSAGE_BYTES],
        length: 0,
        line: 0,
        column: 0,
    };

    pub fn message(&self) -> *const c_char {
        self.message.as_ptr().cast()
    }

    #[cold]
    #[inline(never)]
    fn record(&mut self, failure: Failure) -> termzip_status {
        (self.line, self.column) = match &failure {
            Failure::Library(Error::Syntax(error)) => (error.line, error.column),
            _ => (0, 0),
        };
        self.length = 0;
        // A message that does not fit is cut short.
        let _ = write!(self, "{failure}");
        self.message[self.length] = 0;
        failure.status()
    }
}

impl Write for LastError {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        for character in piece.chars() {
            // A NUL from a quoted name would end the message early.
            let character = match character {
                '\0' => char::REPLACEMENT_CHARACTER,
                other => other,
            };
            let room = &mut self.message[self.length..MESSAGE_BYTES - 1];
            let room = room.get_mut(..character.len_utf8()).ok_or(fmt::Error)?;
            self.length += character.encode_utf8(room).len();
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::ffi::CStr;

    use super::*;
    use crate::SyntaxError;

    fn report(work: impl FnOnce(&mut Grammar) -> Outcome) -> (termzip_status, String) {
        let mut grammar = termzip_grammar {
            inner: Grammar::new().unwrap(),
            last_error: LastError::NONE,
        };
        let status = unsafe { call(&mut grammar, work) };
        let message = unsafe { CStr::from_ptr(grammar.last_error.message()) };
        (status, message.to_str().unwrap().to_owned())
    }

    #[test]
    fn a_panic_becomes_a_status() {
        let (status, message) = report(|_| panic!("on purpose"));
        assert_eq!(status, TERMZIP_INTERNAL_ERROR);
        assert!(message.contains("fault in termzip"));
        assert_eq!(call_alone(|| panic!("on purpose")), TERMZIP_INTERNAL_ERROR);
    }

    #[test]
    fn a_long_message_is_cut_between_characters() {
        let error = SyntaxError {
            line: 1,
            column: 2,
            cause: format!("\0{}", "é".repeat(MESSAGE_BYTES)),
        };
        let (status, message) = report(|_| Err(Error::from(error).into()));
        assert_eq!(status, TERMZIP_SYNTAX_ERROR);
        assert_eq!(message, format!("1:2: \u{fffd}{}", "é".repeat(507)));
    }
}
