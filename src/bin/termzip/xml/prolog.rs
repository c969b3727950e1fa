//! What comes before the root element: the XML declaration and the DOCTYPE.
//!
//! Of the DOCTYPE's internal subset the entities and the lists of attributes matter; other
//! declarations are passed over.

use std::cell::Cell;
use std::collections::HashMap;
use std::rc::Rc;

use super::RawFault;
use super::attributes::AttributeList;
use super::entities::{Entities, Entity, Value};
use super::scanner::{Reference, Scanner, is_space};

/// The document's declarations, and the offset of its root element.
pub(super) fn read(text: &str) -> Result<(Doctype, usize), RawFault> {
    let mut scanner = Scanner::new(text);
    let mut doctype = Doctype {
        entities: Entities::new(text),
        attributes: HashMap::new(),
        parameters: HashMap::new(),
        is_standalone: declaration(&mut scanner)?.is_standalone,
        is_ignoring: false,
    };
    scanner.blanks()?;
    if scanner.eat("<!DOCTYPE") {
        doctype.read(&mut scanner)?;
        scanner.blanks()?;
    }
    match scanner.rest().starts_with('<') {
        true => Ok((doctype, scanner.offset)),
        false => Err(scanner.expected("the root element")),
    }
}

/// The encoding that the start of a document names, and where.
pub(super) fn declared_encoding(head: &str) -> Option<(usize, &str)> {
    let value = declaration(&mut Scanner::new(head)).ok()?.encoding?;
    Some((value.offset, value.rest()))
}

#[derive(Default)]
struct Declaration<'a> {
    encoding: Option<Scanner<'a>>,
    is_standalone: bool,
}

/// Passes the XML declaration if there is one.
fn declaration<'a>(scanner: &mut Scanner<'a>) -> Result<Declaration<'a>, RawFault> {
    let after = scanner.rest().strip_prefix("<?xml");
    if !after.is_some_and(|after| after.starts_with(|c| is_space(c) || c == '?')) {
        return Ok(Declaration::default());
    }
    scanner.expect("<?xml")?;
    let mut field = |name: &str, example: &str, is_valid: fn(&str) -> bool| {
        let mut ahead = *scanner;
        if !(ahead.spaces() && ahead.rest().starts_with(name)) {
            return Ok(None);
        }
        let start = ahead;
        let (found, value) = ahead.attribute()?;
        *scanner = ahead;
        match found == name && is_valid(value.rest()) {
            true => Ok(Some(value)),
            false => Err(start.fault(format!("expected something like `{name}=\"{example}\"`"))),
        }
    };
    let version = field("version", "1.0", |value| value.starts_with("1."))?;
    version.ok_or_else(|| RawFault::at(0, "`<?xml` must go on with `version=\"1.0\"`"))?;
    let encoding = field("encoding", "UTF-8", |value| !value.is_empty())?;
    let standalone = field("standalone", "yes", |value| value == "yes" || value == "no")?;
    scanner.spaces();
    scanner.expect("?>")?;
    Ok(Declaration {
        encoding,
        is_standalone: standalone.is_some_and(|value| value.rest() == "yes"),
    })
}

/// Passes `SYSTEM ".."` or `PUBLIC ".." ".."` if it comes next.
fn external_id(scanner: &mut Scanner<'_>) -> Result<bool, RawFault> {
    let literals = match () {
        () if scanner.eat("SYSTEM") => 1,
        () if scanner.eat("PUBLIC") => 2,
        () => return Ok(false),
    };
    for _ in 0..literals {
        scanner.expect_spaces()?;
        scanner.quoted()?;
    }
    Ok(true)
}

/// The text of an entity: characters are resolved now, and entities where it is used.
fn entity_text(mut literal: Scanner<'_>) -> Result<String, RawFault> {
    let mut text = String::new();
    loop {
        text += literal.take_while(|c| c != '&' && c != '%');
        match literal.rest().chars().next() {
            None => return Ok(text),
            Some('%') => return Err(literal.fault("in an entity's value, write `&#37;` for `%`")),
            Some(_) => match literal.reference()? {
                Reference::Character(c) => text.push(c),
                Reference::Entity(name) => text.extend(["&", name, ";"]),
            },
        }
    }
}

pub(super) struct Doctype {
    pub entities: Entities,
    /// By tag.
    pub attributes: HashMap<String, AttributeList>,
    parameters: HashMap<String, Rc<Entity>>,
    is_standalone: bool,
    /// A parameter entity was not read. It may declare anything, and the first declaration holds, so
    /// later ones are only checked (XML 1.0, 5.1).
    is_ignoring: bool,
}

impl Doctype {
    fn read(&mut self, scanner: &mut Scanner<'_>) -> Result<(), RawFault> {
        scanner.expect_spaces()?;
        scanner.name()?;
        scanner.spaces();
        self.entities.are_incomplete = external_id(scanner)?;
        scanner.spaces();
        if scanner.eat("[") {
            scanner.blanks()?;
            while !scanner.eat("]") {
                let reference = scanner.offset;
                if let Some(parameter) = self.item(scanner)? {
                    let name = parameter.name.clone();
                    (self.expand(parameter)).map_err(|fault| fault.via(&name, reference))?;
                }
                scanner.blanks()?;
            }
            scanner.spaces();
        }
        scanner.expect(">")
    }

    /// Reads the declarations in a parameter entity that was just opened.
    fn expand(&mut self, parameter: Rc<Entity>) -> Result<(), RawFault> {
        let mut open = vec![(parameter, 0)];
        while let Some((parameter, offset)) = open.pop() {
            let text = parameter.text();
            let mut scanner = Scanner { text, offset };
            scanner.blanks()?;
            if scanner.rest().is_empty() {
                parameter.is_open.set(false);
                continue;
            }
            let inner = self.item(&mut scanner)?;
            open.push((Rc::clone(&parameter), scanner.offset));
            open.extend(inner.map(|inner| (inner, 0)));
        }
        Ok(())
    }

    /// Reads a declaration, or a reference to a parameter entity, which it opens.
    fn item(&mut self, scanner: &mut Scanner<'_>) -> Result<Option<Rc<Entity>>, RawFault> {
        let start = *scanner;
        if scanner.eat("%") {
            let parameter = self.parameters.get(scanner.name()?);
            scanner.expect(";")?;
            let inside = parameter.filter(|entity| matches!(entity.value, Value::Internal(_)));
            match inside {
                Some(entity) => self.entities.open(entity).map_err(|why| start.fault(why))?,
                None => {
                    (self.entities.are_incomplete, self.is_ignoring) = (true, !self.is_standalone)
                }
            }
            return Ok(inside.cloned());
        }
        if scanner.eat("<!ENTITY") {
            self.declare(scanner)?;
        } else if scanner.eat("<!ATTLIST") {
            scanner.expect_spaces()?;
            let tag = scanner.name()?.to_owned();
            match self.is_ignoring {
                true => AttributeList::default().declare(scanner)?,
                false => self.attributes.entry(tag).or_default().declare(scanner)?,
            }
        } else if scanner.eat("<!ELEMENT") || scanner.eat("<!NOTATION") {
            scanner.expect_spaces()?;
            scanner.name()?;
            loop {
                scanner.take_while(|c| !"<>\"'".contains(c));
                if !scanner.rest().starts_with(['"', '\'']) {
                    break;
                }
                scanner.quoted()?;
            }
        } else {
            return Err(scanner.expected("a declaration or the `]` of the DOCTYPE"));
        }
        scanner.spaces();
        scanner.expect(">").map(|()| None)
    }

    fn declare(&mut self, scanner: &mut Scanner<'_>) -> Result<(), RawFault> {
        scanner.expect_spaces()?;
        let is_parameter = scanner.eat("%");
        if is_parameter {
            scanner.expect_spaces()?;
        }
        let name = scanner.name()?.to_owned();
        scanner.expect_spaces()?;
        let value = if !external_id(scanner)? {
            Value::Internal(entity_text(scanner.quoted()?)?)
        } else if scanner.spaces() && !is_parameter && scanner.eat("NDATA") {
            scanner.expect_spaces()?;
            scanner.name().map(|_| Value::Unparsed)?
        } else {
            Value::External
        };
        if self.is_ignoring {
            return Ok(());
        }
        let entity = Entity {
            name: name.clone(),
            value,
            is_open: Cell::new(false),
        };
        // The first declaration of a name holds.
        if is_parameter {
            self.parameters.entry(name).or_insert(Rc::new(entity));
        } else {
            self.entities.general.entry(name).or_insert(entity);
        }
        Ok(())
    }
}
