//! Which rules get a name in print, and which are written in place.
//!
//! A rule that is used once stands in place. A shared one gets a name unless it is a single edge,
//! which its name would be too. So the text is linear in the rules, and has no edge twice.

use crate::base::Result;
use crate::compress;
use crate::store::{Kind, NodeId, Postorder, Store};

/// A name or an exponent of up to this many bytes may be written any number of times.
const SHORT_BYTES: usize = 256;
const SHORT_EXPONENT_WORDS: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Label {
    InPlace,
    /// The rule is `@n`. [`Naming`] leaves `n` at 0, for the printer to choose.
    Number(u32),
    /// The rule has this one of the caller's names.
    Given(u32),
}

#[derive(Debug)]
pub(super) struct Naming<'a> {
    pub order: Postorder,
    /// One for each of `order.nodes`.
    pub labels: Vec<Label>,
    pub given: &'a [(&'a str, NodeId)],
}

impl<'a> Naming<'a> {
    /// Chooses for rules with `given` names, and for `values` that are written apart from them.
    pub fn new(store: &Store, given: &'a [(&'a str, NodeId)], values: &[NodeId]) -> Result<Self> {
        let (budget, mut order) = (&store.budget, Postorder::default());
        for root in given.iter().map(|(_, root)| root).chain(values) {
            budget.step()?;
            order.extend(store, *root, |_| true)?;
        }
        let place = |id: NodeId| order.place(id).expect("it is below a root");
        let mut labels = budget.filled(order.nodes.len(), Label::InPlace)?;
        let mut is_used = budget.filled(order.nodes.len(), false)?;
        let children = order.nodes.iter().flat_map(|&id| store.children(id));
        for &id in children.chain(values) {
            budget.step()?;
            if std::mem::replace(&mut is_used[place(id)], true) && !is_repeatable(store, id) {
                labels[place(id)] = Label::Number(0);
            }
        }
        for &id in order
            .nodes
            .iter()
            .filter(|&&id| store[id].kind == Kind::Power)
        {
            budget.step()?;
            let base = store[id].outer();
            if !store.is_unary(base) {
                labels[place(base)] = Label::Number(0);
            }
        }
        for (index, &(_, id)) in given.iter().enumerate().rev() {
            budget.step()?;
            if labels[place(id)] != Label::InPlace || !is_repeatable(store, id) {
                labels[place(id)] = Label::Given(index as u32);
            }
        }
        Ok(Self {
            order,
            labels,
            given,
        })
    }

    #[inline]
    pub fn label(&self, id: NodeId) -> Label {
        self.order
            .place(id)
            .map_or(Label::InPlace, |place| self.labels[place])
    }
}

/// Whether a name for this rule would save neither edges nor much text.
fn is_repeatable(store: &Store, id: NodeId) -> bool {
    let (node, symbols) = (&store[id], &store.symbols);
    let is_short = |id: NodeId| symbols.name(store[id].symbol).len() <= SHORT_BYTES;
    match (node.kind, store.children(id)) {
        (Kind::Power, &[base]) => {
            store.exponent(id).bit_length().div_ceil(64) <= SHORT_EXPONENT_WORDS && is_short(base)
        }
        (_, [] | [NodeId::HOLE]) => is_short(id),
        (Kind::Layer, &[left, right]) => {
            compress::nil(store).is_some_and(|nil| nil == left || nil == right) && is_short(id)
        }
        _ => false,
    }
}
