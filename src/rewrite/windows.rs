//! Ruling out redexes on the hole path of a context, in time polynomial in its rules.
//!
//! A left side looks only a few layers down. So each position is decided in the smallest rule that
//! holds enough layers below it, with an opaque value in the hole, and only the few positions nearest
//! to the hole stay *open* until the filler is known. A power settles once its copies are as deep as
//! the left sides.
//!
//! A repeated variable may compare a term beside the path with one on it. Sizes grow along the path,
//! so they can be equal at one level only. Such sizes are noted, and a context is not called clean
//! where its path passes one: the caller splits it, along one branch per size.

use std::ops::Range;

use super::select::{Choice, Selector};
use crate::bank::{Kind, NodeId, Store};
use crate::base::{Map, Number, Result};
use crate::facts;

/// A context in which no decided position is a redex.
#[derive(Clone, Debug, Default)]
struct Clean {
    /// A range of [`Windows::open`].
    open: Range<usize>,
    depends_on_sizes: bool,
}

#[derive(Default)]
pub(super) struct Windows {
    /// `None` for a context that has a redex, or may have one.
    verdicts: Map<NodeId, Option<Clean>>,
    /// For each open position, the context from there to the hole.
    open: Vec<NodeId>,
    /// The sizes at which a repeated variable may match, in order.
    sizes: Vec<Number>,
    noted_sizes: Vec<Number>,
    due: Vec<NodeId>,
}

/// All that asking for a rule takes.
pub(super) struct Asking<'a, 'b> {
    pub store: &'a mut Store,
    pub selector: &'a mut Selector<'b>,
    pub values: &'a mut Vec<NodeId>,
}

impl Asking<'_, '_> {
    pub fn choice(&mut self, term: NodeId) -> Result<Choice> {
        let base = self.values.len();
        let choice = self.selector.choose(self.store, term, self.values);
        self.values.truncate(base);
        choice
    }
}

impl Windows {
    /// True only if `context[filler]` has no redex on the hole path of `context`.
    pub fn is_clean(
        &mut self,
        mut asking: Asking<'_, '_>,
        context: NodeId,
        filler: NodeId,
    ) -> Result<bool> {
        let Some(clean) = self.verdict(&mut asking, context)? else {
            return Ok(false);
        };
        for place in clean.open {
            let term = asking.store.plug(self.open[place], filler)?;
            if asking.choice(term)? != Choice::NoRule {
                return Ok(false);
            }
        }
        if !clean.depends_on_sizes {
            return Ok(true);
        }
        asking.store.scoped(|store| {
            if store[filler].has_context_variable() {
                return Ok(false);
            }
            let least = facts::size(store, filler)?;
            let most = least.plus(facts::size(store, context)?, &store.budget)?;
            let next = self
                .sizes
                .get(self.sizes.partition_point(|size| *size < least));
            Ok(next.is_none_or(|size| *size >= most))
        })
    }

    fn verdict(&mut self, asking: &mut Asking<'_, '_>, context: NodeId) -> Result<Option<Clean>> {
        self.due.clear();
        let mut id = context;
        loop {
            let store = &*asking.store;
            store.budget.step()?;
            if let Some(verdict) = self.verdicts.get(&id) {
                match self.due.pop() {
                    Some(parent) => id = parent,
                    None => return Ok(verdict.clone()),
                }
                continue;
            }
            let parts = if store[id].kind == Kind::Layer {
                &[]
            } else {
                store.children(id)
            };
            let is_clean = |part: &&NodeId| matches!(self.verdicts.get(*part), Some(Some(_)));
            let verdict = match parts.iter().find(|part| !is_clean(part)) {
                None => self.judge(asking, id)?,
                Some(part) if self.verdicts.contains_key(part) => None,
                Some(&part) => {
                    store.budget.push(&mut self.due, id)?;
                    id = part;
                    continue;
                }
            };
            asking
                .store
                .budget
                .insert(&mut self.verdicts, id, verdict)?;
        }
    }

    /// The verdict on a context whose parts are clean.
    fn judge(&mut self, asking: &mut Asking<'_, '_>, context: NodeId) -> Result<Option<Clean>> {
        let (node, start) = (asking.store[context], self.open.len());
        let mut clean = Clean {
            open: start..start,
            depends_on_sizes: false,
        };
        if node.kind == Kind::Layer {
            let is_defined = asking.selector.rules.defines(node.symbol);
            let has_redex = is_defined && self.decide(asking, context, &mut clean)?.is_none();
            return Ok((!has_redex).then_some(clean));
        }
        let (inner, mut copies) = match node.kind {
            Kind::Compose => (node.inner(), 1),
            _ => (node.outer(), asking.store.exponent(context).saturated() - 1),
        };
        let part = |id| self.verdicts[&id].clone().expect("the parts are clean");
        let (above, below) = (part(node.outer()), part(inner));
        clean.depends_on_sizes = above.depends_on_sizes || below.depends_on_sizes;
        if above.open.is_empty() {
            clean.open = below.open;
            return Ok(Some(clean));
        }
        for place in below.open {
            let window = self.open[place];
            asking.store.budget.push(&mut self.open, window)?;
        }
        clean.open.end = self.open.len();
        // A position that stays open for longer waits for an order, and not for more layers.
        let most_open = asking.selector.rules.depth as usize + 1;
        copies = copies.min(most_open as u128 + 1);
        for place in above.open {
            let mut window = self.open[place];
            for _ in 0..copies {
                window = asking.store.plug(window, inner)?;
                match self.decide(asking, window, &mut clean)? {
                    Some(false) => break,
                    Some(true) if clean.open.len() <= most_open => {}
                    _ => return Ok(None),
                }
            }
        }
        Ok(Some(clean))
    }

    /// Whether the root of `window` stays open, which is then noted, or `None` if it is a redex.
    fn decide(
        &mut self,
        asking: &mut Asking<'_, '_>,
        window: NodeId,
        clean: &mut Clean,
    ) -> Result<Option<bool>> {
        let hole = asking.selector.opaque.spare_atom(asking.store)?;
        let term = asking.store.plug(window, hole)?;
        if !asking.store[window].has_context_variable() {
            asking.selector.unequal_sizes = Some(std::mem::take(&mut self.noted_sizes));
        }
        let choice = asking.choice(term);
        let budget = &asking.store.budget;
        if let Some(mut noted) = asking.selector.unequal_sizes.take() {
            for size in noted.drain(..) {
                clean.depends_on_sizes = true;
                if let Err(place) = self.sizes.binary_search(&size) {
                    budget.steps((self.sizes.len() - place) / 64)?;
                    budget.reserve(&mut self.sizes, 1)?;
                    self.sizes.insert(place, size);
                }
            }
            self.noted_sizes = noted;
        }
        Ok(match choice? {
            Choice::Rule(_) => None,
            Choice::NoRule => Some(false),
            Choice::Blocked(_) => {
                budget.push(&mut self.open, window)?;
                clean.open.end = self.open.len();
                Some(true)
            }
        })
    }
}
