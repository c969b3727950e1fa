//! The entities that a document declares, and the guards on expanding them.

use std::cell::Cell;
use std::collections::HashMap;

/// Entities and defaults may add this many bytes to any document, and [`GROWTH`] times its own.
const FREE_BYTES: usize = 16 << 20;
const GROWTH: usize = 10;

pub(super) struct Entity {
    pub name: String,
    pub value: Value,
    /// Whether it is being expanded.
    pub is_open: Cell<bool>,
}

pub(super) enum Value {
    Internal(String),
    /// In another file, which is never read.
    External,
    /// Not XML at all: `NDATA`.
    Unparsed,
}

/// What a reference to a general entity stands for.
pub(super) enum Meaning<'a> {
    Text(&'a str),
    /// Text that holds markup or references. Its entity is open until the caller closes it.
    Markup(&'a Entity, &'a str),
    /// Something outside the document.
    Unread,
}

pub(super) struct Entities {
    pub general: HashMap<String, Entity>,
    /// Whether a part of the DTD that is not read may declare more.
    pub are_incomplete: bool,
    limit: usize,
    expanded: Cell<usize>,
}

impl Entity {
    pub fn text(&self) -> &str {
        match &self.value {
            Value::Internal(text) => text,
            Value::External | Value::Unparsed => "",
        }
    }
}

impl Entities {
    pub fn new(document: &str) -> Self {
        Self {
            general: HashMap::new(),
            are_incomplete: false,
            limit: FREE_BYTES.saturating_add(document.len().saturating_mul(GROWTH)),
            expanded: Cell::new(0),
        }
    }

    /// Counts bytes that an entity or a default adds to the document.
    pub fn count(&self, bytes: usize) -> Result<(), String> {
        self.expanded.set(self.expanded.get().saturating_add(bytes));
        match self.expanded.get() > self.limit {
            true => Err(format!(
                "entities and the defaults of attributes add more than the limit of {} bytes",
                self.limit
            )),
            false => Ok(()),
        }
    }

    /// Counts one expansion of an entity, and marks it as open.
    pub fn open(&self, entity: &Entity) -> Result<(), String> {
        self.count(entity.text().len())?;
        match entity.is_open.replace(true) {
            true => Err(format!("the entity `{}` refers to itself", entity.name)),
            false => Ok(()),
        }
    }

    pub fn resolve(&self, name: &str) -> Result<Meaning<'_>, String> {
        if let Some(text) = quick_xml::escape::resolve_xml_entity(name) {
            return Ok(Meaning::Text(text));
        }
        let entity = match self.general.get(name) {
            Some(entity) => entity,
            None if self.are_incomplete => return Ok(Meaning::Unread),
            None => return Err(format!("the entity `&{name};` is not declared")),
        };
        match &entity.value {
            Value::Internal(text) => self.open(entity).map(|()| Meaning::Markup(entity, text)),
            Value::External => Ok(Meaning::Unread),
            Value::Unparsed => Err(format!("the entity `&{name};` is not XML, but `NDATA`")),
        }
    }
}
