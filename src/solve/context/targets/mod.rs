//! Comparing, measuring and cutting the terms on the right, whose variables are constants.
//!
//! A plain target is a minimal dag, so it is walked and compared by its nodes. Any other is cut by
//! arithmetic on sizes, and compared exactly wherever fingerprints agree.

pub(super) mod joint;

use crate::bank::{Kind, Node, NodeId, Store, SymbolId};
use crate::base::{Map, Natural, Result, UBig, bytes_of, bytes_of_number};
use crate::compare::Comparer;
use crate::position;
use crate::position::Position;
use crate::solve::context::descendants;

/// The symbols of a term or context: all, and those before the hole in preorder.
#[derive(Clone, Default)]
struct Extent {
    whole: UBig,
    left: UBig,
}

#[derive(Default)]
pub(crate) struct Targets {
    pub comparer: Comparer,
    /// The first term that was seen of those equal to a term.
    classes: Map<NodeId, NodeId>,
    /// The classes with a fingerprint, numbered from 0.
    by_fingerprint: Map<(u64, u32), NodeId>,
    extents: Map<NodeId, Extent>,
    number_bytes: usize,
    /// The first term of a pair, cut where they first differ.
    pub differences: Map<(NodeId, NodeId), (NodeId, NodeId)>,
    /// `[context, term, rest]` with `context[rest] = term`, as the last joint walk left them.
    pub stripped: [[NodeId; 3]; 2],
    /// The contexts that a walk has yet to pass, and how often.
    due: Vec<(NodeId, u64)>,
}

/// The root symbol of a term. Its arguments replace those in `arguments`.
pub(crate) fn root_and_arguments(
    store: &mut Store,
    term: NodeId,
    arguments: &mut Vec<NodeId>,
) -> Result<SymbolId> {
    arguments.clear();
    if store[term].kind == Kind::Plug {
        let (symbol, unfolded) = store.scoped(|store| position::unfold(store, term))?;
        store.budget.extend(arguments, unfolded)?;
        return Ok(symbol);
    }
    let children = store.children(term);
    store.budget.steps(1 + children.len() / 4)?;
    store.budget.extend(arguments, children.iter().copied())?;
    Ok(store[term].symbol)
}

pub(crate) use crate::position::halves;

impl Targets {
    pub fn same(&mut self, store: &mut Store, a: NodeId, b: NodeId) -> Result<bool> {
        if a == b
            || store[a].capped_size != store[b].capped_size
            || store[a].is_plain() && store[b].is_plain()
        {
            return Ok(a == b);
        }
        Ok(
            self.comparer.fingerprint(store, a)? == self.comparer.fingerprint(store, b)?
                && self.class(store, a)? == self.class(store, b)?,
        )
    }

    /// One node for all terms equal to this one.
    pub fn class(&mut self, store: &mut Store, term: NodeId) -> Result<NodeId> {
        if let Some(&class) = self.classes.get(&term) {
            return Ok(class);
        }
        let mut key = (self.comparer.fingerprint(store, term)?, 0);
        let class = loop {
            match self.by_fingerprint.get(&key) {
                Some(&class) if self.comparer.equal(store, term, class)? => break class,
                Some(_) => key.1 += 1,
                None => {
                    store.budget.insert(&mut self.by_fingerprint, key, term)?;
                    break term;
                }
            }
        };
        store.budget.insert(&mut self.classes, term, class)?;
        Ok(class)
    }

    /// The number of symbols, a context's hole not counted.
    pub fn size(&mut self, store: &Store, id: NodeId) -> Result<UBig> {
        match store[id].capped_size {
            Node::HUGE => Ok(self.extent(store, id)?.whole),
            size => Ok(size.into()),
        }
    }

    fn extent(&mut self, store: &Store, root: NodeId) -> Result<Extent> {
        let is_due = |id: NodeId| {
            (store[id].capped_size == Node::HUGE || !store[id].is_term())
                && !self.extents.contains_key(&id)
        };
        for id in descendants(store, root, is_due)? {
            let extent = self.measure(store, id);
            for number in [&extent.whole, &extent.left] {
                store.budget.number(number)?;
                self.number_bytes += bytes_of_number(number);
            }
            store.budget.insert(&mut self.extents, id, extent)?;
        }
        Ok(self.measured(store, root))
    }

    fn measured(&self, store: &Store, id: NodeId) -> Extent {
        self.extents.get(&id).cloned().unwrap_or_else(|| Extent {
            whole: store[id].capped_size.into(),
            left: UBig::ZERO,
        })
    }

    fn measure(&self, store: &Store, id: NodeId) -> Extent {
        let mut extent = Extent::default();
        extent.whole += u8::from(store[id].has_symbol());
        for &child in store.children(id) {
            if child == NodeId::HOLE {
                extent.left = extent.whole.clone();
            }
            let part = self.measured(store, child);
            extent.whole += part.whole;
            if !store[id].is_term() {
                extent.left += part.left;
            }
        }
        if store[id].kind == Kind::Power {
            let exponent = store.exponent(id);
            extent.whole *= &exponent;
            extent.left *= exponent;
        }
        extent
    }

    /// Cuts `context[filler]` above the subterm of `size` symbols on the hole's path, if there is
    /// one. The filler counts as on the path.
    pub fn cut_by_size(
        &mut self,
        store: &mut Store,
        (context, filler): (NodeId, NodeId),
        size: &UBig,
    ) -> Result<Option<(NodeId, NodeId)>> {
        let below = self.size(store, filler)?;
        if *size <= below {
            return Ok((*size == below).then_some((context, filler)));
        }
        // The contexts passed on either side, as bases and exponents: no rule is made in vain.
        let (mut above, mut beneath) = (Vec::new(), Vec::new());
        let (mut id, mut missing) = (context, size - below);
        let mut whole = self.size(store, id)?;
        while missing != whole {
            store.budget.arithmetic(&missing)?;
            let (rule, node) = (id, store[id]);
            if missing > whole || node.has_symbol() {
                return Ok(None);
            }
            (id, whole) = (node.outer(), self.size(store, node.outer())?);
            if node.kind == Kind::Power {
                let copies = (&missing - 1u8) / &whole;
                missing -= &copies * &whole;
                let rest = store.exponent(rule) - &copies - 1u8;
                store.budget.push(&mut above, (id, rest))?;
                store.budget.push(&mut beneath, (id, copies))?;
                continue;
            }
            let inner = self.size(store, node.inner())?;
            if missing <= inner {
                store.budget.push(&mut above, (id, UBig::ONE))?;
                (id, whole) = (node.inner(), inner);
            } else {
                store.budget.push(&mut beneath, (node.inner(), UBig::ONE))?;
                missing -= inner;
            }
        }
        store.budget.push(&mut beneath, (id, UBig::ONE))?;
        beneath.reverse();
        let lower = compose_powers(store, &beneath)?;
        Ok(Some((
            compose_powers(store, &above)?,
            store.plug(lower, filler)?,
        )))
    }

    /// The term that gives `term` in the hole of `context`, if there is one.
    pub fn strip(
        &mut self,
        store: &mut Store,
        context: NodeId,
        term: NodeId,
    ) -> Result<Option<NodeId>> {
        let node = store[term];
        if context == NodeId::HOLE {
            return Ok(Some(term));
        }
        if (node.known_size()).is_some_and(|size| store[context].capped_size >= size) {
            return Ok(None);
        }
        if let Some(known) = self.stripped.iter().find(|s| s[..2] == [context, term]) {
            return Ok(Some(known[2]));
        }
        if node.is_plain() {
            return self.strip_plain(store, context, term);
        }
        if node.kind == Kind::Plug && node.outer() == context {
            return Ok(Some(node.inner()));
        }
        let Some(rest) = self.at_hole(store, context, term)? else {
            return Ok(None);
        };
        let rebuilt = store.plug(context, rest)?;
        Ok(self.same(store, rebuilt, term)?.then_some(rest))
    }

    /// What [`Targets::strip`] gives if it gives anything, found by sizes alone.
    pub fn at_hole(
        &mut self,
        store: &mut Store,
        context: NodeId,
        term: NodeId,
    ) -> Result<Option<NodeId>> {
        let (extent, size) = (self.extent(store, context)?, self.size(store, term)?);
        if extent.whole >= size {
            return Ok(None);
        }
        let hole = Natural(extent.left);
        let rest = store.scoped(|store| position::subterm(store, term, Position::Index(&hole)))?;
        Ok((extent.whole + self.size(store, rest)? == size).then_some(rest))
    }

    /// Walks down the dag, whose height bounds the work whatever the context's exponents are.
    fn strip_plain(
        &mut self,
        store: &mut Store,
        context: NodeId,
        mut term: NodeId,
    ) -> Result<Option<NodeId>> {
        self.due.clear();
        store.budget.push(&mut self.due, (context, 1))?;
        while let Some((id, times)) = self.due.pop() {
            store.budget.step()?;
            store.budget.reserve(&mut self.due, 3)?;
            if times > 1 {
                self.due.push((id, times - 1));
            }
            let node = store[id];
            match node.kind {
                Kind::Compose => self.due.extend([(node.inner(), 1), (node.outer(), 1)]),
                Kind::Power => {
                    let times = u64::try_from(store.exponent(id)).unwrap_or(u64::MAX);
                    self.due.push((node.outer(), times));
                }
                _ if node.symbol != store[term].symbol => return Ok(None),
                _ => {
                    let parent = term;
                    for place in 0..store.children(id).len() {
                        store.budget.step()?;
                        let (own, other) =
                            (store.children(id)[place], store.children(parent)[place]);
                        if own == NodeId::HOLE {
                            term = other;
                        } else if !self.same(store, own, other)? {
                            return Ok(None);
                        }
                    }
                }
            }
        }
        Ok(Some(term))
    }

    pub fn bytes(&self) -> usize {
        let classes = self.classes.allocation_size() + self.by_fingerprint.allocation_size();
        let maps = classes + self.extents.allocation_size() + self.differences.allocation_size();
        self.comparer.bytes() + maps + self.number_bytes + bytes_of(&self.due)
    }
}

fn compose_powers(store: &mut Store, powers: &[(NodeId, UBig)]) -> Result<NodeId> {
    let mut contexts = store.budget.filled(powers.len(), NodeId::HOLE)?;
    for (context, (base, exponent)) in contexts.iter_mut().zip(powers) {
        *context = store.power(*base, exponent)?;
    }
    store.compose_all(&mut contexts)
}
