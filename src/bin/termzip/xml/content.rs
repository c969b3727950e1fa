//! The root element and all in it. An entity that holds markup is read like the document itself.

use std::ops::Range;

use quick_xml::errors::{Error, IllFormedError};
use quick_xml::{Reader, events::Event};

use super::attributes::AttributeList;
use super::entities::{Entity, Meaning};
use super::prolog::Doctype;
use super::scanner::{LONE_AMPERSAND, Reference, Scanner, is_space};
use super::{RawFault, Sink};

const TOKENS_PER_REPORT: usize = 1 << 14;
const UNREAD: &str =
    "may depend on something outside the document, which is not read; such references stay text";

/// The document, or an entity that is being expanded.
struct Source<'a> {
    tokens: Reader<&'a [u8]>,
    /// The text, and where in it `tokens` started.
    start: Scanner<'a>,
    entity: Option<&'a Entity>,
    /// How many elements were open when it began. It must leave just those open.
    depth: usize,
}

impl<'a> Source<'a> {
    fn new(start: Scanner<'a>, entity: Option<&'a Entity>, depth: usize) -> Self {
        let mut tokens = Reader::from_str(start.rest());
        // Tags are matched here, to say more about a mismatch.
        tokens.config_mut().check_end_names = false;
        tokens.config_mut().allow_unmatched_ends = true;
        Self {
            tokens,
            start,
            entity,
            depth,
        }
    }

    fn offset(&self) -> usize {
        self.start.offset + self.tokens.buffer_position() as usize
    }

    /// The next token, and a scanner over its text.
    fn next(&mut self) -> Result<(Event<'a>, Scanner<'a>), RawFault> {
        let offset = self.offset();
        let cause = match self.tokens.read_event() {
            Ok(event) => {
                let text = &self.start.text[..self.offset()];
                return Ok((event, Scanner { text, offset }));
            }
            Err(Error::IllFormed(IllFormedError::UnclosedReference)) => LONE_AMPERSAND.to_owned(),
            Err(Error::IllFormed(error)) => error.to_string(),
            Err(Error::Syntax(error)) => error.to_string(),
            Err(error) => error.to_string(),
        };
        Err(RawFault::at(offset, cause))
    }
}

struct Content<'a, S> {
    sink: &'a mut S,
    doctype: &'a Doctype,
    document: Source<'a>,
    expanding: Vec<Source<'a>>,
    /// Where the latest token of the document itself starts.
    offset: usize,
    /// The tag of each open element, and `offset` at its start.
    open: Vec<(&'a str, usize)>,
    /// The first reference to something outside the document.
    unread: Option<RawFault>,
    /// The attributes of one tag, with their parts of `values`.
    attributes: Vec<(&'a str, Range<usize>)>,
    values: String,
    /// The names and offsets of those that the tag itself has, sorted.
    names: Vec<(&'a str, usize)>,
}

/// Reads from the root element at `offset` to the end, and tells of the first unread entity.
pub(super) fn read(
    text: &str,
    offset: usize,
    doctype: &Doctype,
    sink: &mut impl Sink,
) -> Result<Option<RawFault>, RawFault> {
    let mut content = Content {
        sink,
        doctype,
        document: Source::new(Scanner { text, offset }, None, 0),
        expanding: Vec::new(),
        offset,
        open: Vec::new(),
        unread: None,
        names: Vec::new(),
        attributes: Vec::new(),
        values: String::new(),
    };
    for count in 1usize.. {
        let entity = content.expanding.last().and_then(|source| source.entity);
        content.token().map_err(|fault| match entity {
            Some(entity) => fault.via(&entity.name, content.offset),
            None => fault,
        })?;
        if content.open.is_empty() {
            break;
        }
        if count.is_multiple_of(TOKENS_PER_REPORT) {
            (content.sink).progress(content.offset as f64 / text.len() as f64);
        }
    }
    let offset = content.document.offset();
    let mut after = Scanner { text, offset };
    after.blanks()?;
    match after.rest().is_empty() {
        true => Ok(content.unread),
        false => Err(after.fault("only comments may follow the one root element")),
    }
}

impl<'a, S: Sink> Content<'a, S> {
    fn token(&mut self) -> Result<(), RawFault> {
        if self.expanding.is_empty() {
            self.offset = self.document.offset();
        }
        let source = self.expanding.last_mut().unwrap_or(&mut self.document);
        let ((event, mut token), depth) = (source.next()?, source.depth);
        match event {
            Event::Start(_) | Event::Empty(_) => self.start_tag(token)?,
            Event::End(_) => self.end_tag(token, depth)?,
            _ if self.open.is_empty() => return Err(token.fault("expected the root element")),
            Event::Text(_) => match token.rest().find("]]>") {
                Some(at) => {
                    return Err(RawFault::at(token.offset + at, "write `]]&gt;` for `]]>`"));
                }
                None => self.sink.text(token.rest()),
            },
            Event::CData(text) => self.sink.text(&text),
            Event::GeneralRef(_) => self.reference(token)?,
            Event::Comment(_) | Event::PI(_) | Event::Decl(_) => drop(token.remark()?),
            Event::DocType(_) => return Err(token.fault("a DOCTYPE must come before the root")),
            Event::Eof => self.end_source(depth)?,
        }
        Ok(())
    }

    fn start_tag(&mut self, mut token: Scanner<'a>) -> Result<(), RawFault> {
        let start = token;
        let here = |cause: String| start.fault(cause);
        token.expect("<")?;
        let lone =
            |_| start.fault("`<` must start a tag with a name: write `&lt;` for the character");
        let tag = token.name().map_err(lone)?;
        self.attributes(tag, &mut token, start)?;
        let attributes = self.attributes.iter();
        let attributes = attributes.map(|(name, value)| (*name, &self.values[value.clone()]));
        self.sink.open(tag, attributes).map_err(here)?;
        if token.eat("/>") {
            return self.sink.close().map_err(here);
        }
        if !token.eat(">") {
            return Err(token.expected("a space, `>` or `/>`"));
        }
        self.open.push((tag, self.offset));
        Ok(())
    }

    /// Reads the attributes of the tag at `start`, and adds the defaults that it lacks.
    fn attributes(
        &mut self,
        tag: &str,
        token: &mut Scanner<'a>,
        start: Scanner<'a>,
    ) -> Result<(), RawFault> {
        let list = self.doctype.attributes.get(tag);
        self.attributes.clear();
        self.values.clear();
        self.names.clear();
        while token.spaces() && !token.rest().starts_with(['/', '>']) {
            let offset = token.offset;
            let (name, literal) = token.attribute()?;
            self.names.push((name, offset));
            self.add_attribute(name, literal, list)?;
        }
        self.names.sort_unstable();
        if let Some(&[_, (name, offset)]) = self.names.windows(2).find(|two| two[0].0 == two[1].0) {
            let cause = format!("the attribute `{name}` is given twice");
            return Err(RawFault::at(offset, cause));
        }
        for (name, literal) in list.iter().flat_map(|list| &list.defaults) {
            if (self.names.binary_search_by_key(&&name[..], |given| given.0)).is_err() {
                let counted = self.doctype.entities.count(name.len() + literal.len());
                counted.map_err(|cause| start.fault(cause))?;
                let added = self.add_attribute(name, Scanner::new(literal), list);
                let here = |cause| start.fault(format!("in the default of `{name}`: {cause}"));
                added.map_err(|fault| here(fault.cause))?;
            }
        }
        Ok(())
    }

    fn end_tag(&mut self, mut token: Scanner<'a>, depth: usize) -> Result<(), RawFault> {
        let start = token;
        token.expect("</")?;
        let tag = token.name()?;
        token.spaces();
        token.expect(">")?;
        let Some(&(opened, offset)) = self.open[depth..].last() else {
            return Err(start.fault(format!("`</{tag}>` closes nothing")));
        };
        if opened != tag {
            let line = RawFault::at(offset, "")
                .locate(self.document.start.text)
                .line;
            let cause = format!("`</{tag}>` does not close the `<{opened}>` of line {line}");
            return Err(start.fault(cause));
        }
        self.open.pop();
        self.sink.close().map_err(|cause| start.fault(cause))
    }

    fn end_source(&mut self, depth: usize) -> Result<(), RawFault> {
        if let Some(&(tag, offset)) = self.open[depth..].last() {
            return Err(RawFault::at(offset, format!("`<{tag}>` is never closed")));
        }
        if let Some(entity) = self.expanding.pop().and_then(|source| source.entity) {
            entity.is_open.set(false);
        }
        Ok(())
    }

    /// Reads a reference, gives its text to `emit`, and returns what is still to be expanded.
    fn resolve(
        &mut self,
        scanner: &mut Scanner<'a>,
        emit: impl FnOnce(&mut Self, &str),
    ) -> Result<Option<(&'a Entity, Scanner<'a>)>, RawFault> {
        let start = *scanner;
        match scanner.reference()? {
            Reference::Character(c) => emit(self, c.encode_utf8(&mut [0; 4])),
            Reference::Entity(name) => {
                match self
                    .doctype
                    .entities
                    .resolve(name)
                    .map_err(|why| start.fault(why))?
                {
                    Meaning::Text(text) => emit(self, text),
                    Meaning::Markup(entity, text) => return Ok(Some((entity, Scanner::new(text)))),
                    Meaning::Unread => {
                        let fault =
                            || RawFault::at(self.offset, format!("the entity `&{name};` {UNREAD}"));
                        self.unread.get_or_insert_with(fault);
                        emit(self, &start.text[start.offset..scanner.offset]);
                    }
                }
            }
        }
        Ok(None)
    }

    fn reference(&mut self, mut token: Scanner<'a>) -> Result<(), RawFault> {
        let emit = |content: &mut Self, text: &str| content.sink.text(text);
        if let Some((entity, mut inside)) = self.resolve(&mut token, emit)? {
            // A new tokenizer would drop these as byte-order marks.
            self.sink.text(inside.take_while(|c| c == '\u{FEFF}'));
            (self.expanding).push(Source::new(inside, Some(entity), self.open.len()));
        }
        Ok(())
    }

    /// Adds an attribute to those of the tag, with the references in its value resolved.
    fn add_attribute(
        &mut self,
        name: &'a str,
        mut literal: Scanner<'a>,
        list: Option<&AttributeList>,
    ) -> Result<(), RawFault> {
        let start = self.values.len();
        while !literal.rest().is_empty() {
            let reference = literal.offset;
            let mut expanding = Vec::from_iter(self.value_piece(&mut literal)?);
            while let Some((entity, inside)) = expanding.last_mut() {
                if inside.rest().is_empty() {
                    entity.is_open.set(false);
                    expanding.pop();
                    continue;
                }
                let inner = self.value_piece(inside);
                let inner = inner.map_err(|fault| fault.via(&entity.name, reference))?;
                expanding.extend(inner);
            }
        }
        if let Some(list) = list {
            list.normalise(name, &mut self.values, start);
        }
        self.attributes.push((name, start..self.values.len()));
        Ok(())
    }

    /// Reads a value up to its end or just past its next reference.
    fn value_piece(
        &mut self,
        literal: &mut Scanner<'a>,
    ) -> Result<Option<(&'a Entity, Scanner<'a>)>, RawFault> {
        let plain = literal.take_while(|c| c != '&' && c != '<').chars();
        (self.values).extend(plain.map(|c| if is_space(c) { ' ' } else { c }));
        match literal.rest().chars().next() {
            None => Ok(None),
            Some('<') => Err(literal.fault("write `&lt;` for `<` in an attribute's value")),
            Some(_) => self.resolve(literal, |content, text| content.values += text),
        }
    }
}
