//! Symbolic values, which stand for normal forms that are not known.
//!
//! Each is a context variable above a term. Terms to be rewritten have none, so a node's flag tells
//! at once whether it holds a symbolic value. There are three kinds:
//!
//! - an *atom* is any normal form;
//! - a *residual* is the normal form of the term below it, whose evaluation was put off;
//! - a *symbolic power* above `s(b)` is `s^k(b)` for one unknown k, where no rule has the root `s`.
//!
//! Invariant: the context variable is the whole context of its plug, never a part of a larger one.

use super::runs;
use crate::base::Result;
use crate::store::{Kind, NodeId, Postorder, Role, Store};

/// Symbolic runs nest only until they need more atoms than this.
const MOST_ATOMS: usize = 32;

/// The three context variables, once they are made.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Symbolic {
    atom: NodeId,
    residual: NodeId,
    power: NodeId,
}

impl Symbolic {
    fn prepare(&mut self, store: &mut Store) -> Result<()> {
        if self.atom == NodeId::HOLE {
            // No caller can make a variable with such a name.
            let mut variable = |name| -> Result<NodeId> {
                let symbol = store.symbol(name, 1, Role::ContextVariable)?;
                Ok(store.symbols[symbol].leaf)
            };
            *self = Self {
                atom: variable("[atom]")?,
                residual: variable("[residual]")?,
                power: variable("[run]")?,
            };
        }
        Ok(())
    }

    pub fn is_symbolic(store: &Store, term: NodeId) -> bool {
        store[term].kind == Kind::Plug && store[store[term].outer()].kind == Kind::ContextVariable
    }

    fn below(store: &Store, variable: NodeId, term: NodeId) -> Option<NodeId> {
        let node = &store[term];
        (node.kind == Kind::Plug && node.outer() == variable).then(|| node.inner())
    }

    /// Fills `atoms` with distinct atoms that `id` lacks, unless there are too few.
    pub fn fresh(&mut self, store: &mut Store, id: NodeId, atoms: &mut [NodeId]) -> Result<bool> {
        self.prepare(store)?;
        store.scoped(|store| {
            // Atom number n is the variable n + 1 times above the marker.
            let taken = store.postorder(&[id], |node| node.has_context_variable())?;
            let (mut atom, mut found) = (NodeId::MARKER, 0);
            for _ in 0..MOST_ATOMS {
                atom = store.plug(self.atom, atom)?;
                if taken.place(atom).is_none() {
                    atoms[found] = atom;
                    found += 1;
                    if found == atoms.len() {
                        return Ok(true);
                    }
                }
            }
            Ok(false)
        })
    }

    /// An atom for a symbolic run on terms that have none.
    pub fn first_atom(&mut self, store: &mut Store) -> Result<NodeId> {
        self.prepare(store)?;
        store.plug(self.atom, NodeId::MARKER)
    }

    /// An atom that [`Symbolic::fresh`] never gives.
    pub fn spare_atom(&mut self, store: &mut Store) -> Result<NodeId> {
        self.prepare(store)?;
        let below = store.plug(self.power, NodeId::MARKER)?;
        store.plug(self.atom, below)
    }

    pub fn residual(&self, store: &mut Store, term: NodeId) -> Result<NodeId> {
        debug_assert!(store[term].has_context_variable());
        store.plug(self.residual, term)
    }

    /// The term that was put off, if `value` is a residual.
    pub fn put_off(&self, store: &Store, value: NodeId) -> Option<NodeId> {
        Self::below(store, self.residual, value)
    }

    fn residuals(&self, store: &Store, roots: &[NodeId]) -> Result<Postorder> {
        let bit = store[self.residual].variables;
        store.postorder(roots, |node| {
            node.has_context_variable() && node.variables & bit != 0
        })
    }

    /// Whether `whole` holds a residual that `kept` lacks. Innermost rewriting would evaluate it,
    /// and might not end, so it must not be dropped.
    pub fn drops_residual(
        &self,
        store: &mut Store,
        whole: NodeId,
        kept: &[NodeId],
    ) -> Result<bool> {
        if !store[whole].has_context_variable() {
            return Ok(false);
        }
        store.scoped(|store| {
            let before = self.residuals(store, &[whole])?;
            let after = self.residuals(store, kept)?;
            let is_lost =
                |&id: &NodeId| self.put_off(store, id).is_some() && after.place(id).is_none();
            Ok(before.nodes.iter().any(is_lost))
        })
    }

    /// The context of k times `layer`, which only [`Symbolic::fill_power`] may fill.
    pub fn power_of(&mut self, store: &mut Store, layer: NodeId) -> Result<NodeId> {
        self.prepare(store)?;
        store.plug(self.power, layer)
    }

    pub fn is_power(&self, store: &Store, context: NodeId) -> bool {
        store[context].kind == Kind::Compose && store[context].outer() == self.power
    }

    pub fn fill_power(&self, store: &mut Store, power: NodeId, filler: NodeId) -> Result<NodeId> {
        let below = store.application(store[store[power].inner()].symbol, &[filler])?;
        store.plug(self.power, below)
    }

    /// The layer and the filler, if `value` is a symbolic power.
    pub fn open_power(&self, store: &mut Store, value: NodeId) -> Result<Option<(NodeId, NodeId)>> {
        let Some(below) = Self::below(store, self.power, value) else {
            return Ok(None);
        };
        let layer = store.layer(store[below].symbol, &[NodeId::HOLE])?;
        Ok(Some((layer, store.children(below)[0])))
    }

    /// `term` with `value` for `atom`, which must have a [`Way`] without residuals.
    pub fn substitute(
        &self,
        store: &mut Store,
        term: NodeId,
        atom: NodeId,
        value: NodeId,
    ) -> Result<NodeId> {
        if term == atom {
            return Ok(value);
        }
        store.scoped(|store| {
            let way = Occurrences::of(store, self, term, &[atom])?.way(store, term, 1)?;
            let mut contexts = way.expect("the atom has a way").contexts.into_iter();
            let root = contexts.next().expect("the term is not the atom");
            let below =
                contexts.try_rfold(value, |value, context| runs::put(store, context, value))?;
            match store[root].kind {
                Kind::Layer => store.fill_layer(root, below),
                _ => runs::put(store, root, below),
            }
        })
    }
}

/// Which of up to eight atoms a node holds, a bit for each.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Held {
    pub at_all: u8,
    pub repeatedly: u8,
}

/// The way from a term down to an atom that occurs once.
pub(super) struct Way {
    /// Outermost first, without the residuals.
    pub contexts: Vec<NodeId>,
    /// The term below the last residual, and the number of contexts above that.
    pub last_residual: Option<(NodeId, usize)>,
}

/// Where some atoms occur in a term.
pub(super) struct Occurrences<'a> {
    symbolic: Symbolic,
    atoms: &'a [NodeId],
    order: Postorder,
    held: Vec<Held>,
}

impl<'a> Occurrences<'a> {
    pub fn of(
        store: &Store,
        symbolic: &Symbolic,
        term: NodeId,
        atoms: &'a [NodeId],
    ) -> Result<Self> {
        let mut this = Self {
            symbolic: *symbolic,
            atoms,
            order: Postorder::default(),
            held: Vec::new(),
        };
        let is_atom =
            |id| Symbolic::below(store, symbolic.atom, id).is_some() || atoms.contains(&id);
        let enter = |id| store[id].has_context_variable() && !is_atom(id);
        this.order.extend_by_id(store, term, enter)?;
        for &id in &this.order.nodes {
            let mut sum = Held::default();
            for held in store.children(id).iter().map(|&child| this.held_by(child)) {
                sum.repeatedly |= held.repeatedly | (sum.at_all & held.at_all);
                sum.at_all |= held.at_all;
            }
            if store[id].kind == Kind::Power {
                sum.repeatedly = sum.at_all;
            }
            store.budget.push(&mut this.held, sum)?;
        }
        Ok(this)
    }

    pub fn held_by(&self, id: NodeId) -> Held {
        match self.atoms.iter().position(|&atom| atom == id) {
            Some(place) => Held {
                at_all: 1 << place,
                repeatedly: 0,
            },
            None => (self.order.place(id)).map_or(Held::default(), |place| self.held[place]),
        }
    }

    /// The way to the atom with this bit. `None` unless it occurs just once, and that neither in a
    /// context nor below a symbolic power.
    pub fn way(&self, store: &mut Store, mut term: NodeId, bit: u8) -> Result<Option<Way>> {
        let holds = |id: NodeId| self.held_by(id).at_all & bit != 0;
        if !holds(term) || self.held_by(term).repeatedly & bit != 0 {
            return Ok(None);
        }
        let (mut contexts, mut last_residual) = (Vec::new(), None);
        while !self.atoms.contains(&term) {
            let (node, children) = (store[term], store.children(term));
            store.budget.steps(children.len())?;
            let place = children.iter().position(|&child| holds(child));
            let place = place.expect("a child holds the atom");
            let below = children[place];
            match node.kind {
                Kind::Application => {
                    let layer = store.layer_at(term, place)?;
                    store.budget.push(&mut contexts, layer)?;
                }
                _ if place == 0 || node.outer() == self.symbolic.power => return Ok(None),
                _ if node.outer() == self.symbolic.residual => {
                    last_residual = Some((below, contexts.len()));
                }
                _ => store.budget.push(&mut contexts, node.outer())?,
            }
            term = below;
        }
        Ok(Some(Way {
            contexts,
            last_residual,
        }))
    }
}
