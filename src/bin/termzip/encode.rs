//! XML documents as a term, in first-child/next-sibling form.
//!
//! An element is `tag(first_child, next_sibling)`, with `nil` for none. An attribute is
//! `'@name'("value", next)` and text is `'#text'("text", next)`: no tag has such a name.
//!
//! How a name is spelled is known only at the end, and decides the order of attributes. So reading
//! lists the nodes in postorder, and [`Encoder::finish`] builds the term from that list.

use termzip::{Grammar, Spelling, Symbol, Term, limits};

use crate::names::{Kind, NameId, Names, declared_prefix};
use crate::xml::Sink;

/// What of a document is in its term besides the elements.
#[derive(Clone, Copy)]
pub struct Keeps {
    /// Attributes and text.
    pub text: bool,
    /// Attributes stay in the order in which they are written. Else they are sorted by name.
    pub attribute_order: bool,
}

enum Node {
    /// An attribute, or a text.
    Leaf {
        name: NameId,
        value: Term,
        /// It is white space with a line break.
        may_be_layout: bool,
    },
    Element {
        name: NameId,
        /// Its attributes and children, which come before it in the list.
        children: usize,
        keeps_layout: bool,
    },
}

struct OpenElement {
    name: NameId,
    /// Its attributes and children so far.
    children: usize,
    /// The [`Names::declarations`] around it.
    declarations: usize,
    has_elements: bool,
    /// Whether it has text other than white space.
    has_words: bool,
    /// Whether `xml:space="preserve"` holds.
    preserves_space: bool,
}

/// A node that waits for its next sibling.
struct Waiting {
    name: NameId,
    first: Term,
    may_be_layout: bool,
}

pub struct Encoder<'a> {
    grammar: &'a mut Grammar,
    keeps: Keeps,
    report: &'a mut dyn FnMut(f64),
    names: Names,
    text_name: NameId,
    nodes: Vec<Node>,
    open: Vec<OpenElement>,
    /// The text since the last tag.
    text: String,
    /// Scratch for the names of one tag's attributes that have a prefix, and their places in it.
    prefixed: Vec<(NameId, usize)>,
}

impl<'a> Encoder<'a> {
    pub fn new(grammar: &'a mut Grammar, keeps: Keeps, report: &'a mut dyn FnMut(f64)) -> Self {
        let mut names = Names::new();
        Self {
            grammar,
            keeps,
            report,
            text_name: names.resolve("#text", Kind::Element),
            names,
            nodes: Vec::new(),
            open: Vec::new(),
            text: String::new(),
            prefixed: Vec::new(),
        }
    }

    /// The roots of all documents that were read, as siblings, and a comment on their prefixes.
    pub fn finish(self) -> termzip::Result<(Term, String)> {
        let (grammar, (spellings, legend)) = (self.grammar, self.names.spell());
        let nil = grammar.constant("nil")?;
        let symbols = spellings.iter().map(|(kind, name)| match kind {
            Kind::Element => grammar.symbol(name, 2),
            Kind::Attribute => grammar.symbol(&format!("@{name}"), 2),
        });
        let symbols: Vec<Symbol> = symbols.collect::<termzip::Result<_>>()?;
        let mut link = |siblings: &[Waiting], keeps_layout: bool| {
            let mut kept = (siblings.iter()).filter(|node| keeps_layout || !node.may_be_layout);
            kept.try_rfold(nil, |next, node| {
                grammar.term(symbols[node.name as usize], &[node.first, next])
            })
        };
        let spelling = |node: &Waiting| &spellings[node.name as usize];
        let mut waiting = Vec::new();
        for node in self.nodes {
            let (name, first, may_be_layout) = match node {
                Node::Leaf {
                    name,
                    value,
                    may_be_layout,
                } => (name, value, may_be_layout),
                Node::Element {
                    name,
                    children,
                    keeps_layout,
                } => {
                    let start = waiting.len() - children;
                    let children = &mut waiting[start..];
                    if !self.keeps.attribute_order {
                        let end = children.partition_point(|it| spelling(it).0 == Kind::Attribute);
                        children[..end].sort_unstable_by_key(|attribute| &spelling(attribute).1);
                    }
                    let first = link(children, keeps_layout)?;
                    waiting.truncate(start);
                    (name, first, false)
                }
            };
            waiting.push(Waiting {
                name,
                first,
                may_be_layout,
            });
        }
        Ok((link(&waiting, true)?, legend))
    }

    /// Adds an attribute or a text to the innermost open element.
    fn add_leaf(&mut self, name: NameId, text: &str, may_be_layout: bool) -> Result<(), String> {
        if text.len() > limits::MAX_NAME_BYTES {
            return Err(format!(
                "a text or value of {} bytes is past the limit of {}: --no-text leaves all out",
                text.len(),
                limits::MAX_NAME_BYTES
            ));
        }
        let symbol = self.grammar.spelled_symbol(text, 0, Spelling::Distinct);
        let value = symbol.and_then(|symbol| self.grammar.term(symbol, &[]));
        self.nodes.push(Node::Leaf {
            name,
            value: value.map_err(|error| error.to_string())?,
            may_be_layout,
        });
        self.innermost().children += 1;
        Ok(())
    }

    fn innermost(&mut self) -> &mut OpenElement {
        self.open.last_mut().expect("all content is in the root")
    }

    fn end_text(&mut self) -> Result<(), String> {
        if self.text.is_empty() {
            return Ok(());
        }
        let mut text = std::mem::take(&mut self.text);
        let is_blank = text.trim_ascii().is_empty();
        self.innermost().has_words |= !is_blank;
        self.add_leaf(
            self.text_name,
            &text,
            is_blank && text.contains(['\n', '\r']),
        )?;
        text.clear();
        self.text = text;
        Ok(())
    }
}

impl Sink for Encoder<'_> {
    fn open<'a>(
        &mut self,
        tag: &str,
        attributes: impl Iterator<Item = (&'a str, &'a str)> + Clone,
    ) -> Result<(), String> {
        self.end_text()?;
        let (declarations, mut preserves_space) = (self.names.declarations(), false);
        if let Some(parent) = self.open.last_mut() {
            parent.children += 1;
            parent.has_elements = true;
            preserves_space = parent.preserves_space;
        }
        for (name, value) in attributes.clone() {
            if let Some(prefix) = declared_prefix(name) {
                self.names.declare(prefix, value);
            } else if name == "xml:space" {
                preserves_space = value == "preserve";
            }
        }
        self.open.push(OpenElement {
            name: self.names.resolve(tag, Kind::Element),
            children: 0,
            declarations,
            has_elements: false,
            has_words: false,
            preserves_space,
        });
        self.prefixed.clear();
        let mut attributes = attributes.filter(|(name, _)| declared_prefix(name).is_none());
        for (place, (written, value)) in attributes.clone().enumerate() {
            let name = self.names.resolve(written, Kind::Attribute);
            if written.contains(':') {
                self.prefixed.push((name, place));
            }
            if self.keeps.text {
                self.add_leaf(name, value, false)?;
            }
        }
        self.prefixed.sort_unstable();
        let twice = self.prefixed.windows(2).find(|two| two[0].0 == two[1].0);
        match twice.and_then(|two| attributes.nth(two[1].1)) {
            Some((name, _)) => Err(format!(
                "the attribute `{name}` is given twice, under two prefixes for one namespace"
            )),
            None => Ok(()),
        }
    }

    fn text(&mut self, piece: &str) {
        if self.keeps.text {
            self.text += piece;
        }
    }

    fn close(&mut self) -> Result<(), String> {
        self.end_text()?;
        let element = self.open.pop().expect("only an open element is closed");
        self.names.leave(element.declarations);
        self.nodes.push(Node::Element {
            name: element.name,
            children: element.children,
            // Line breaks and indentation that only lay out child elements are no content.
            keeps_layout: element.preserves_space || element.has_words || !element.has_elements,
        });
        Ok(())
    }

    fn progress(&mut self, done: f64) {
        (self.report)(done);
    }
}
