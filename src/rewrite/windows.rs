//! Ruling out redexes on the hole path of a context, in time polynomial in its rules.
//!
//! A context is *clean* if it has none, whatever fills its hole, but for the few positions nearest
//! to the hole, which stay *open* until the filler is known. A left side looks only a few layers
//! down. So each position is decided in the smallest rule that holds enough layers below it, on a
//! *window*: the context from there to that rule's hole, with a symbolic value in the hole. A power
//! needs only as many copies as the left sides are deep.
//!
//! A repeated variable may compare a term beside the path with one on it. Sizes grow along the
//! path, so they can be equal at one level only. Such sizes are noted, and a context does not count
//! as clean over a filler with which its path passes one. The caller then halves the context.

use std::ops::Range;

use super::select::{Choice, Selector};
use crate::base::{Map, Number, Result};
use crate::facts;
use crate::store::{Kind, NodeId, Store};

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

impl Windows {
    /// True only if `context[filler]` has no redex on the hole path of `context`.
    pub fn is_clean(
        &mut self,
        store: &mut Store,
        selector: &mut Selector<'_>,
        context: NodeId,
        filler: NodeId,
    ) -> Result<bool> {
        let Some(clean) = self.verdict(store, selector, context)? else {
            return Ok(false);
        };
        for place in clean.open {
            let term = store.plug(self.open[place], filler)?;
            if selector.choice(store, term)? != Choice::NoRule {
                return Ok(false);
            }
        }
        if !clean.depends_on_sizes {
            return Ok(true);
        }
        if store[filler].has_context_variable() {
            return Ok(false);
        }
        let least = facts::size(store, filler)?;
        let most = least.plus(facts::size(store, context)?, &store.budget)?;
        let next = self.sizes.partition_point(|size| *size < least);
        Ok(self.sizes.get(next).is_none_or(|size| *size >= most))
    }

    fn verdict(
        &mut self,
        store: &mut Store,
        selector: &mut Selector<'_>,
        context: NodeId,
    ) -> Result<Option<Clean>> {
        self.due.clear();
        store.budget.push(&mut self.due, context)?;
        while let Some(id) = self.due.pop() {
            store.budget.step()?;
            if self.verdicts.contains_key(&id) {
                continue;
            }
            let parts = match store[id].kind {
                Kind::Layer => &[],
                _ => store.children(id),
            };
            let is_clean = |part: &&NodeId| matches!(self.verdicts.get(*part), Some(Some(_)));
            let verdict = match parts.iter().find(|part| !is_clean(part)) {
                None => self.judge(store, selector, id)?,
                Some(part) if self.verdicts.contains_key(part) => None,
                Some(&part) => {
                    store.budget.extend(&mut self.due, [id, part])?;
                    continue;
                }
            };
            store.budget.insert(&mut self.verdicts, id, verdict)?;
        }
        Ok(self.verdicts[&context].clone())
    }

    /// The verdict on a context whose parts are clean.
    fn judge(
        &mut self,
        store: &mut Store,
        selector: &mut Selector<'_>,
        context: NodeId,
    ) -> Result<Option<Clean>> {
        let (node, start) = (store[context], self.open.len());
        let mut clean = Clean {
            open: start..start,
            depends_on_sizes: false,
        };
        if node.kind == Kind::Layer {
            let is_defined = selector.rules.defines(node.symbol);
            let has_redex =
                is_defined && self.decide(store, selector, context, &mut clean)?.is_none();
            return Ok((!has_redex).then_some(clean));
        }
        let (inner, mut copies) = match node.kind {
            Kind::Compose => (node.inner(), 1),
            _ => (node.outer(), store.exponent(context).saturated() - 1),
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
            store.budget.push(&mut self.open, window)?;
        }
        clean.open.end = self.open.len();
        // A position that stays open below more layers than that waits for the order, which no
        // number of layers settles. The context then does not count as clean.
        let most_open = selector.rules.depth as usize + 1;
        copies = copies.min(most_open as u128 + 1);
        for place in above.open {
            let mut window = self.open[place];
            for _ in 0..copies {
                window = store.plug(window, inner)?;
                match self.decide(store, selector, window, &mut clean)? {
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
        store: &mut Store,
        selector: &mut Selector<'_>,
        window: NodeId,
        clean: &mut Clean,
    ) -> Result<Option<bool>> {
        let hole = selector.symbolic.spare_atom(store)?;
        let term = store.plug(window, hole)?;
        if !store[window].has_context_variable() {
            selector.unequal_sizes = Some(std::mem::take(&mut self.noted_sizes));
        }
        let choice = selector.choice(store, term);
        let budget = &store.budget;
        if let Some(mut noted) = selector.unequal_sizes.take() {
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
