//! Reading XML 1.0 as a non-validating processor that opens nothing but the document.
//!
//! quick-xml cuts the content into tokens. What it leaves to its caller is here: encodings, the
//! DOCTYPE and its entities, and the checks for well-formedness. Nothing recurses.

mod attributes;
mod content;
mod decode;
mod entities;
mod prolog;
mod scanner;

use std::fmt::{self, Display};

pub use decode::{looks_like_xml, transcode};

/// Receives a document in order. An error becomes the cause of a [`Fault`] at the current place.
pub trait Sink {
    /// A start tag. Its attributes have their values normalised, and the DOCTYPE's defaults last.
    fn open<'a>(
        &mut self,
        tag: &str,
        attributes: impl Iterator<Item = (&'a str, &'a str)> + Clone,
    ) -> Result<(), String>;
    /// A piece of text. One text may come in several pieces.
    fn text(&mut self, piece: &str);
    /// The end of the innermost open element.
    fn close(&mut self) -> Result<(), String>;
    /// Called now and then with the share of the document that has been read.
    fn progress(&mut self, _done: f64) {}
}

/// What is wrong or doubtful at a place in the document.
#[derive(Debug)]
pub struct Fault {
    /// From 1.
    pub line: usize,
    /// In code points, from 1.
    pub column: usize,
    pub cause: String,
}

impl Fault {
    pub fn at_end_of(text: &str, cause: impl Display) -> Self {
        RawFault::at(text.len(), cause).locate(text)
    }
}

impl Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}: {}", self.line, self.column, self.cause)
    }
}

/// A [`Fault`] that has only a byte offset yet. Lines and columns are counted once, at the end.
struct RawFault {
    offset: usize,
    cause: String,
}

impl RawFault {
    fn at(offset: usize, cause: impl Display) -> Self {
        let cause = cause.to_string();
        Self { offset, cause }
    }

    /// A fault in an entity's text is reported at the reference in the document that led there.
    fn via(self, entity: &str, reference: usize) -> Self {
        let cause = format!("in the entity `{entity}`: {}", self.cause);
        Self::at(reference, cause)
    }

    fn locate(self, text: &str) -> Fault {
        let before = &text.as_bytes()[..self.offset.min(text.len())];
        let lines = before.split(|&byte| byte == b'\n');
        let starts_code_point = |&&byte: &&u8| byte & 0xC0 != 0x80;
        let last = lines.clone().next_back().unwrap_or_default();
        Fault {
            line: lines.count(),
            column: 1 + last.iter().filter(starts_code_point).count(),
            cause: self.cause,
        }
    }
}

/// Hands the document in `bytes` to `sink`.
///
/// A reference to an entity that lies outside the document stays as it is written, as text. The
/// result tells of the first one.
pub fn read(bytes: Vec<u8>, sink: &mut impl Sink) -> Result<Option<Fault>, Fault> {
    let text = decode::decode(bytes)?;
    let read =
        prolog::read(&text).and_then(|(doctype, root)| content::read(&text, root, &doctype, sink));
    let locate = |fault: RawFault| fault.locate(&text);
    read.map(|unread| unread.map(locate)).map_err(locate)
}
