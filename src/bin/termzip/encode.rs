//! An XML document as a term, in first-child/next-sibling form.
//!
//! An element is `tag(first_child, next_sibling)`, with `nil` for none. If they are kept, an
//! attribute is `'@name'("value", next)` and text is `'#text'("text", next)`: no tag has such a name.

use termzip::{Grammar, Result, Spelling, Symbol, Term};

use crate::xml::Sink;

/// What of a document is in its term besides the elements.
#[derive(Clone, Copy)]
pub struct Keeps {
    /// Attributes and text.
    pub text: bool,
    /// Attributes stay in the order in which they are written. Else they are sorted by name.
    pub attribute_order: bool,
}

/// A node that waits for its next sibling: its symbol and its first argument.
struct Waiting {
    symbol: Symbol,
    first: Term,
    /// It is white space with a line break.
    may_be_layout: bool,
}

struct Element {
    tag: Symbol,
    /// Where its attributes and children start among the waiting nodes.
    start: usize,
    attributes: usize,
    has_elements: bool,
    /// Whether it has text other than white space.
    has_words: bool,
    /// Whether `xml:space="preserve"` holds.
    preserves_space: bool,
}

pub struct Encoder<'a> {
    grammar: &'a mut Grammar,
    keeps: Keeps,
    report: &'a mut dyn FnMut(f64),
    nil: Term,
    open: Vec<Element>,
    waiting: Vec<Waiting>,
    /// The text since the last tag.
    text: String,
}

impl<'a> Encoder<'a> {
    pub fn new(
        grammar: &'a mut Grammar,
        keeps: Keeps,
        report: &'a mut dyn FnMut(f64),
    ) -> Result<Self> {
        Ok(Self {
            nil: grammar.constant("nil")?,
            grammar,
            keeps,
            report,
            open: Vec::new(),
            waiting: Vec::new(),
            text: String::new(),
        })
    }

    /// The document, once it has been read.
    pub fn finish(mut self) -> Result<Term> {
        self.link_siblings(0, true)
    }

    /// Makes a list of the nodes that wait from `start` on.
    fn link_siblings(&mut self, start: usize, keeps_layout: bool) -> Result<Term> {
        let nodes = self.waiting.drain(start..);
        let mut kept = nodes.filter(|node| keeps_layout || !node.may_be_layout);
        kept.try_rfold(self.nil, |next, node| {
            self.grammar.term(node.symbol, &[node.first, next])
        })
    }

    fn add_leaf(&mut self, label: &str, text: &str, may_be_layout: bool) -> Result<()> {
        let leaf = self.grammar.spelled_symbol(text, 0, Spelling::Distinct)?;
        let node = Waiting {
            symbol: self.grammar.symbol(label, 2)?,
            first: self.grammar.term(leaf, &[])?,
            may_be_layout,
        };
        self.waiting.push(node);
        Ok(())
    }

    fn end_text(&mut self) -> Result<()> {
        let Some(parent) = self.open.last_mut().filter(|_| !self.text.is_empty()) else {
            return Ok(());
        };
        let text = std::mem::take(&mut self.text);
        let is_blank = text.trim_ascii().is_empty();
        parent.has_words |= !is_blank;
        self.add_leaf("#text", &text, is_blank && text.contains(['\n', '\r']))
    }
}

impl Sink for Encoder<'_> {
    type Error = termzip::Error;

    fn open(&mut self, tag: &str) -> Result<()> {
        self.end_text()?;
        if let Some(parent) = self.open.last_mut() {
            parent.has_elements = true;
        }
        self.open.push(Element {
            tag: self.grammar.symbol(tag, 2)?,
            start: self.waiting.len(),
            attributes: 0,
            has_elements: false,
            has_words: false,
            preserves_space: self
                .open
                .last()
                .is_some_and(|parent| parent.preserves_space),
        });
        Ok(())
    }

    fn attribute(&mut self, name: &str, value: &str) -> Result<()> {
        let Some(element) = self.open.last_mut().filter(|_| self.keeps.text) else {
            return Ok(());
        };
        element.attributes += 1;
        if name == "xml:space" {
            element.preserves_space = value == "preserve";
        }
        self.add_leaf(&format!("@{name}"), value, false)
    }

    fn text(&mut self, piece: &str) {
        if self.keeps.text {
            self.text += piece;
        }
    }

    fn close(&mut self) -> Result<()> {
        self.end_text()?;
        let element = self
            .open
            .pop()
            .expect("the reader closes only what it opened");
        if !self.keeps.attribute_order {
            let name = |node: &Waiting| self.grammar.name(node.symbol).expect("symbols last");
            self.waiting[element.start..][..element.attributes].sort_unstable_by_key(name);
        }
        // Line breaks and indentation that only lay out child elements are no content.
        let keeps_layout = element.preserves_space || element.has_words || !element.has_elements;
        let first = self.link_siblings(element.start, keeps_layout)?;
        self.waiting.push(Waiting {
            symbol: element.tag,
            first,
            may_be_layout: false,
        });
        Ok(())
    }

    fn progress(&mut self, done: f64) {
        (self.report)(done);
    }
}
