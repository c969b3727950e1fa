//! Any bytes either get an error at a place inside them, or read as one tree that reads the same
//! when it is written out plainly.
#![no_main]

#[allow(unused_imports, reason = "the command uses the rest")]
#[path = "../../../src/bin/termzip/xml/mod.rs"]
mod xml;

use std::fmt::Write;

/// Writes the document again, without a DOCTYPE.
#[derive(Default)]
struct Copy {
    text: String,
    open: Vec<String>,
}

impl Copy {
    fn escape(&mut self, text: &str) {
        for c in text.chars() {
            match c {
                '<' | '>' | '&' | '"' | '\t' | '\n' | '\r' => {
                    write!(self.text, "&#{};", u32::from(c)).unwrap();
                }
                _ => self.text.push(c),
            }
        }
    }
}

impl xml::Sink for Copy {
    fn open<'a>(
        &mut self,
        tag: &str,
        attributes: impl Iterator<Item = (&'a str, &'a str)>,
    ) -> Result<(), String> {
        assert_eq!(self.open.is_empty(), self.text.is_empty(), "a second root");
        self.text.extend(["<", tag]);
        for (name, value) in attributes {
            self.text.extend([" ", name, "=\""]);
            self.escape(value);
            self.text += "\"";
        }
        self.text += ">";
        self.open.push(tag.to_owned());
        Ok(())
    }

    fn text(&mut self, piece: &str) {
        assert!(!self.open.is_empty());
        self.escape(piece);
    }

    fn close(&mut self) -> Result<(), String> {
        self.text.extend(["</", &self.open.pop().unwrap(), ">"]);
        Ok(())
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (mut first, mut second) = (Copy::default(), Copy::default());
    match xml::read(bytes.to_vec(), &mut first) {
        Ok(_) => {
            assert!(first.open.is_empty() && xml::looks_like_xml(first.text.as_bytes()));
            let unread = xml::read(first.text.clone().into(), &mut second).unwrap();
            assert!(unread.is_none());
            assert_eq!(first.text, second.text);
        }
        Err(fault) => {
            assert!(fault.line > 0 && fault.column > 0);
            assert!(fault.line + fault.column <= bytes.len() + 2, "{fault}");
            assert!(!fault.cause.contains(char::is_control), "{fault:?}");
        }
    }
});
