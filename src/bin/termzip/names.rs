//! The names of elements and attributes: equal if their namespaces and local names are.
//!
//! A prefix means something else from place to place, so a name is first only a number. Once all
//! documents are read, [`Names::spell`] gives each namespace one prefix, such that different names
//! are spelled differently.

use std::fmt::Write;

use foldhash::fast::RandomState;

type Map<K, V> = hashbrown::HashMap<K, V, RandomState>;

const XML_URI: &str = "http://www.w3.org/XML/1998/namespace";
/// The place in [`Names::namespaces`] of the names that have none, and stay as they are written.
const NO_NAMESPACE: usize = 0;

/// Names count from 0, in the order in which they first occur.
pub type NameId = u32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Element,
    Attribute,
}

#[derive(Default)]
struct Namespace {
    uri: String,
    /// By kind and local name.
    names: [Map<String, NameId>; 2],
}

pub struct Names {
    namespaces: Vec<Namespace>,
    by_uri: Map<String, usize>,
    /// What each prefix that the documents use means here. The empty one is the default namespace.
    scope: Map<String, usize>,
    /// The prefixes that open elements have declared, and what each meant before.
    shadowed: Vec<(String, usize)>,
    /// Each namespace's first element and first attribute with their prefixes, in document order.
    first_uses: Vec<(usize, Kind, String)>,
    count: NameId,
}

/// The prefix and the local name. With a colon anywhere else, a name has no prefix.
fn split(name: &str) -> Option<(&str, &str)> {
    let (prefix, local) = name.split_once(':')?;
    (!prefix.is_empty() && !local.is_empty() && !local.contains(':')).then_some((prefix, local))
}

fn joined(prefix: &str, local: &str) -> String {
    [prefix, if prefix.is_empty() { "" } else { ":" }, local].concat()
}

/// The prefix that an attribute declares, if it is a declaration.
pub fn declared_prefix(attribute: &str) -> Option<&str> {
    match attribute.strip_prefix("xmlns")? {
        "" => Some(""),
        _ => split(attribute).and_then(|(first, prefix)| (first == "xmlns").then_some(prefix)),
    }
}

impl Names {
    pub fn new() -> Self {
        let mut names = Self {
            namespaces: vec![Namespace::default()],
            by_uri: Map::from_iter([(String::new(), NO_NAMESPACE)]),
            scope: Map::default(),
            shadowed: Vec::new(),
            first_uses: Vec::new(),
            count: 0,
        };
        names.declare("xml", XML_URI);
        names
    }

    /// What [`Names::leave`] returns to.
    pub fn declarations(&self) -> usize {
        self.shadowed.len()
    }

    pub fn declare(&mut self, prefix: &str, uri: &str) {
        let namespace = *self.by_uri.entry_ref(uri).or_insert_with(|| {
            let (uri, names) = (uri.to_owned(), Default::default());
            self.namespaces.push(Namespace { uri, names });
            self.namespaces.len() - 1
        });
        let meaning = self.scope.entry_ref(prefix).or_insert(NO_NAMESPACE);
        let before = std::mem::replace(meaning, namespace);
        self.shadowed.push((prefix.to_owned(), before));
    }

    /// Takes back all but the first `declarations`.
    pub fn leave(&mut self, declarations: usize) {
        self.scope.extend(self.shadowed.drain(declarations..).rev());
    }

    /// The name that is `written` at this place of the document.
    pub fn resolve(&mut self, written: &str, kind: Kind) -> NameId {
        let has_colon = written.bytes().any(|byte| byte == b':');
        let parts = if has_colon { split(written) } else { None };
        let (prefix, mut local) = parts.unwrap_or(("", written));
        let takes_default = kind == Kind::Element && !has_colon;
        let mut namespace = NO_NAMESPACE;
        if !prefix.is_empty() || takes_default {
            namespace = *self.scope.entry_ref(prefix).or_insert(NO_NAMESPACE);
        }
        let names = &mut self.namespaces[namespace].names[kind as usize];
        if namespace == NO_NAMESPACE {
            local = written;
        } else if names.is_empty() {
            self.first_uses.push((namespace, kind, prefix.to_owned()));
        }
        *names.entry_ref(local).or_insert_with(|| {
            self.count += 1;
            self.count - 1
        })
    }

    /// The kind and spelling of each name, and a comment that says what the prefixes stand for.
    pub fn spell(&self) -> (Vec<(Kind, String)>, String) {
        let (prefixes, legend) = self.choose_prefixes();
        let mut spellings = vec![(Kind::Element, String::new()); self.count as usize];
        for (namespace, prefixes) in self.namespaces.iter().zip(prefixes) {
            for kind in [Kind::Element, Kind::Attribute] {
                let prefix = prefixes[kind as usize].as_deref().unwrap_or("");
                for (local, &name) in &namespace.names[kind as usize] {
                    spellings[name as usize] = (kind, joined(prefix, local));
                }
            }
        }
        (spellings, legend)
    }

    /// The prefixes by namespace and kind, and the comment. An attribute without a prefix is in no
    /// namespace, so only where the elements have none do the attributes get one of their own.
    fn choose_prefixes(&self) -> (Vec<[Option<String>; 2]>, String) {
        let mut chosen = vec![[None, None]; self.namespaces.len()];
        let (mut taken, mut legend) = (Map::default(), String::new());
        let numbered = (1..).map(|number: usize| format!("ns{number}"));
        let mut unused = numbered.filter(|prefix| !self.scope.contains_key(prefix));
        for (number, kind, written) in &self.first_uses {
            let (namespace, prefixes) = (&self.namespaces[*number], &mut chosen[*number]);
            if prefixes[*kind as usize].is_some() {
                continue;
            }
            let kinds = [Kind::Element, Kind::Attribute].map(|kind| kind as usize);
            let collides = |&kind: &usize| {
                let plain = &self.namespaces[NO_NAMESPACE].names[kind];
                let mut locals = namespace.names[kind].keys();
                locals.any(|local| plain.contains_key(&joined(written, local)))
            };
            let mut served = match (prefixes[0].is_some(), written.is_empty()) {
                (true, _) => &kinds[1..],
                (false, true) => &kinds[..1],
                (false, false) => &kinds[..],
            };
            let mut prefix = written.clone();
            if served.iter().any(collides) || taken.insert(written, ()).is_some() {
                prefix = unused.next().expect("numbers never end");
                served = &kinds[served[0]..];
            }
            for &kind in served {
                prefixes[kind] = Some(prefix.clone());
            }
            let (colon, uri) = (if prefix.is_empty() { "" } else { ":" }, &namespace.uri);
            writeln!(legend, "% xmlns{colon}{prefix}={uri:?}").expect("a string takes all");
        }
        (chosen, legend)
    }
}
