//! Turning chains of plain layers into contexts.
//!
//! Plain steps build plain rules, which is fastest. A chain is packed only when an acceleration is
//! about to consume it, or it is part of a result. That costs the layers not packed before.

use super::forms::Forms;
use super::runs;
use super::symbolic::Symbolic;
use super::tuning::Tuning;
use crate::base::{Map, Number, Result};
use crate::facts;
use crate::position::{self, Chain, base_of};
use crate::store::{Kind, NodeId, Postorder, Sharing, Store, SymbolId};

/// The symbol of the layer that was passed last, and the place of its hole.
type Heading = Option<(SymbolId, usize)>;

/// The child through which a chain goes on. It should be the tail of a list, even if an item is
/// larger. So it prefers the same root symbol, then the place that the chain took last, then size.
fn next_link(store: &Store, term: NodeId, heading: &mut Heading) -> Result<Option<usize>> {
    let (node, children) = (&store[term], store.children(term));
    store.budget.steps(1 + children.len() / 4)?;
    if Symbolic::is_symbolic(store, term) {
        return Ok(None);
    } else if node.kind == Kind::Plug {
        let layer = end_layer(store, node.outer(), true)?;
        *heading = Some((store[layer].symbol, store.hole_position(layer)));
        return Ok(Some(1));
    }
    let mut best = None;
    for (place, &child) in children.iter().enumerate() {
        let top = match store[child].kind {
            Kind::Plug if children.len() > 1 => end_layer(store, store[child].outer(), false)?,
            _ => child,
        };
        let is_alike = store[top].symbol == node.symbol;
        let is_straight = *heading == Some((node.symbol, place));
        let (size, is_only_straight) = (store[child].capped_size, is_straight && !is_alike);
        best = best.max(Some((is_alike, is_only_straight, size, is_straight, place)));
    }
    *heading = best.map(|best| (node.symbol, best.4));
    Ok(best.map(|best| best.4))
}

/// The first layer of a context, or its last. To bound the time, it stops after 64 rules.
fn end_layer(store: &Store, mut context: NodeId, is_last: bool) -> Result<NodeId> {
    for _ in 0..u64::BITS {
        store.budget.step()?;
        context = match store[context].kind {
            Kind::Compose if is_last => store[context].inner(),
            Kind::Compose | Kind::Power => store[context].outer(),
            _ => break,
        };
    }
    Ok(context)
}

/// Whether a chain of at least `least` layers starts at `term`.
pub(super) fn is_long(store: &mut Store, mut term: NodeId, least: u32) -> Result<bool> {
    let (mut heading, mut missing) = (None, least);
    while store[term].known_size().is_none_or(|size| size > missing)
        && let Some(place) = next_link(store, term, &mut heading)?
    {
        let layers = match store[term].kind {
            Kind::Plug => facts::hole_depth(store, store[term].outer())?,
            _ => Number::ONE,
        };
        match layers.to_u64() {
            Some(layers) if layers < missing.into() => missing -= layers as u32,
            _ => return Ok(true),
        }
        term = store.children(term)[place];
    }
    Ok(false)
}

/// What one call has packed.
#[derive(Default)]
pub(super) struct Packer {
    /// For a term its context and filler, and for a context the same with its runs as powers.
    packed: Map<NodeId, (NodeId, NodeId)>,
    chain: Chain,
    due: Vec<NodeId>,
}

impl Packer {
    /// The whole chain that starts at `term` as one context, and what fills it.
    pub fn pack(&mut self, store: &mut Store, term: NodeId) -> Result<(NodeId, NodeId)> {
        self.chain.0.clear();
        let (mut filler, mut heading) = (term, None);
        while let Some(place) = next_link(store, filler, &mut heading)? {
            if let Some(&(context, end)) = self.packed.get(&filler) {
                self.chain.push(store, context)?;
                filler = end;
                break;
            }
            let context = match store[filler].kind {
                Kind::Plug => self.merge_runs(store, store[filler].outer())?,
                _ => store.layer_at(filler, place)?,
            };
            self.chain.push(store, context)?;
            filler = store.children(filler)[place];
        }
        let packed = (Chain::join(store, &self.chain.0)?, filler);
        store.budget.insert(&mut self.packed, term, packed)?;
        Ok(packed)
    }

    /// `context` with each part that only repeats one base as a power.
    fn merge_runs(&mut self, store: &mut Store, context: NodeId) -> Result<NodeId> {
        let merged = |packed: &Map<_, (NodeId, NodeId)>, store: &Store, id| match store[id].kind {
            Kind::Compose | Kind::Power => packed.get(&id).map(|known| known.0),
            _ => Some(id),
        };
        if let Some(done) = merged(&self.packed, store, context) {
            return Ok(done);
        }
        self.due.clear();
        store.budget.push(&mut self.due, context)?;
        while let Some(id) = self.due.pop() {
            store.budget.step()?;
            let node = store[id];
            let is_due = |&&part: &&NodeId| merged(&self.packed, store, part).is_none();
            if let Some(&part) = store.children(id).iter().find(is_due) {
                store.budget.extend(&mut self.due, [id, part])?;
                continue;
            }
            let part = |id| merged(&self.packed, store, id).expect("the parts are merged");
            let done = match (node.kind, part(node.outer())) {
                (Kind::Power, base) => position::repeat(store, base, &store.exponent(id))?,
                (_, outer) => {
                    let inner = part(node.inner());
                    position::compose_runs(store, outer, inner)?
                }
            };
            (store.budget).insert(&mut self.packed, id, (done, NodeId::HOLE))?;
        }
        Ok(self.packed[&context].0)
    }

    /// A term as a power of its first context: that context, the exponent, and the rest. The
    /// context is the hole if the term starts with neither a plug nor a unary symbol.
    pub fn first_run(&mut self, store: &mut Store, mut term: NodeId) -> Result<Run> {
        let (mut base, mut length, mut passed) = (NodeId::HOLE, Number::ZERO, 0);
        while !Symbolic::is_symbolic(store, term) {
            store.budget.step()?;
            let node = store[term];
            let (mut context, mut rest) = match (node.kind, store.children(term)) {
                (Kind::Plug, _) => (self.merge_runs(store, node.outer())?, node.inner()),
                (Kind::Application, &[below]) => (store.layer_at(term, 0)?, below),
                _ => break,
            };
            passed += 1;
            // What is packed is remembered, so a long plain run is not walked again and again.
            if passed == u64::BITS {
                (context, rest) = self.pack(store, term)?;
            }
            while store[context].kind == Kind::Compose && context != base {
                rest = store.plug(store[context].inner(), rest)?;
                context = store[context].outer();
            }
            if base != NodeId::HOLE && base != base_of(store, context) {
                break;
            }
            length.increase(position::run_length(store, context), &store.budget)?;
            (base, term) = (base_of(store, context), rest);
        }
        Ok(Run {
            base,
            length,
            rest: term,
        })
    }
}

/// The term `base^length[rest]`.
#[derive(Clone, Debug)]
pub(super) struct Run {
    pub base: NodeId,
    pub length: Number,
    pub rest: NodeId,
}

impl Run {
    pub fn term(&self, store: &mut Store) -> Result<NodeId> {
        let context = store.power(self.base, &self.length)?;
        runs::put(store, context, self.rest)
    }
}

/// A normal form with its long, repetitive chains as contexts.
#[inline]
pub(super) fn compress(store: &mut Store, forms: &mut Forms, result: NodeId) -> Result<NodeId> {
    if !is_due(store, forms, result) {
        return Ok(result);
    }
    store.scoped(|store| Compression::new(store, forms, result)?.run(store, forms))
}

#[inline]
fn is_due(store: &Store, forms: &Forms, id: NodeId) -> bool {
    let long = store.thresholds::<Tuning>().long_result;
    let is_small = store[id].is_plain() && store[id].known_size().is_some_and(|size| size < long);
    !is_small && id != NodeId::HOLE && !forms.is_finished(id)
}

/// The compression of one result. A chain ends at a node that is shared, so each node is in one
/// chain, the time is linear, and sharing is kept.
struct Compression {
    order: Postorder,
    /// The range of `links` of the chain that starts at each node. It is `None` inside a chain.
    chains: Vec<Option<[u32; 2]>>,
    /// A term, and the child through which its chain goes on.
    links: Vec<(NodeId, u32)>,
    images: Vec<NodeId>,
    children: Vec<NodeId>,
}

impl Compression {
    fn new(store: &Store, forms: &Forms, root: NodeId) -> Result<Self> {
        let (budget, mut order) = (&store.budget, Postorder::default());
        order.extend_by_id(store, root, |id| is_due(store, forms, id))?;
        let rules = Sharing::new(store, order, &[], 0)?;
        let order = &rules.order;
        let (mut chains, mut links) = (budget.filled(order.nodes.len(), Some([0; 2]))?, Vec::new());
        for (top, &id) in order.nodes.iter().enumerate().rev() {
            if chains[top].is_none() || !store[id].is_term() {
                continue;
            }
            let (start, mut term, mut heading) = (links.len() as u32, id, None);
            while let Some(child) = next_link(store, term, &mut heading)? {
                budget.push(&mut links, (term, child as u32))?;
                term = store.children(term)[child];
                match order.place(term) {
                    Some(place) if !rules.is_shared(term) => chains[place] = None,
                    None if !forms.is_finished(term) => {}
                    _ => break,
                }
            }
            chains[top] = Some([start, links.len() as u32]);
        }
        let images = budget.collect(order.nodes.iter().copied())?;
        Ok(Self {
            order: rules.order,
            chains,
            links,
            images,
            children: Vec::new(),
        })
    }

    fn run(mut self, store: &mut Store, forms: &mut Forms) -> Result<NodeId> {
        for place in 0..self.images.len() {
            let Some([start, end]) = self.chains[place] else {
                continue;
            };
            self.images[place] = match start == end {
                true => self.rebuild(store, self.order.nodes[place], None)?,
                false => self.chain(store, start as usize..end as usize)?,
            };
            forms.set_finished(&store.budget, self.images[place])?;
        }
        Ok(*self.images.last().expect("the root is due"))
    }

    fn image(&self, id: NodeId) -> NodeId {
        self.order.place(id).map_or(id, |place| self.images[place])
    }

    /// The rule of `id` over the images of its children, but for one that is given. A term with the
    /// hole for a child is a context.
    fn rebuild(
        &mut self,
        store: &mut Store,
        id: NodeId,
        given: Option<(u32, NodeId)>,
    ) -> Result<NodeId> {
        let mut children = std::mem::take(&mut self.children);
        children.clear();
        let images = store.children(id).iter().map(|&child| self.image(child));
        store.budget.extend(&mut children, images)?;
        if let Some((place, child)) = given {
            children[place as usize] = child;
        }
        let rebuilt = match store[id].kind {
            _ if children == store.children(id) => id,
            Kind::Application => store.application_or_layer(store[id].symbol, &children)?,
            _ => store.with_children(id, &children)?,
        };
        self.children = children;
        Ok(rebuilt)
    }

    fn chain(&mut self, store: &mut Store, range: std::ops::Range<usize>) -> Result<NodeId> {
        let long = store.thresholds::<Tuning>().long_result as usize;
        let (last, place) = self.links[range.end - 1];
        let mut term = self.image(store.children(last)[place as usize]);
        let is_plug = |id: NodeId| store[id].kind == Kind::Plug;
        let has_plug =
            is_plug(term) || self.links[range.clone()].iter().any(|link| is_plug(link.0));
        if has_plug || range.len() >= long {
            let mut chain = Chain::default();
            for link in range.clone() {
                let (id, place) = self.links[link];
                let context = self.rebuild(store, id, Some((place, NodeId::HOLE)))?;
                chain.push(store, context)?;
            }
            if store[term].kind == Kind::Plug {
                chain.push(store, store[term].outer())?;
                return spell(store, &chain.0, store[term].inner());
            } else if has_plug || 2 * distinct(store, &chain.0)?.len() <= range.len() {
                return spell(store, &chain.0, term);
            }
        }
        for link in range.rev() {
            let (id, place) = self.links[link];
            term = self.rebuild(store, id, Some((place, term)))?;
        }
        Ok(term)
    }
}

/// The distinct contexts of a chain. Each is `true` if it recurs or has more than one layer.
fn distinct(store: &Store, links: &[(NodeId, Number)]) -> Result<Map<NodeId, bool>> {
    let mut recurs = Map::default();
    for (base, count) in links {
        store.budget.step()?;
        let is_more =
            recurs.contains_key(base) || !count.is_one() || store[*base].kind != Kind::Layer;
        store.budget.insert(&mut recurs, *base, is_more)?;
    }
    Ok(recurs)
}

/// The term of a chain above `filler`. Layers at its ends that do not recur stay plain, since a
/// context would not make them smaller.
fn spell(store: &mut Store, links: &[(NodeId, Number)], filler: NodeId) -> Result<NodeId> {
    let recurs = distinct(store, links)?;
    let is_packed = |link: &(NodeId, Number)| recurs[&link.0];
    let end = links.iter().rposition(is_packed).map_or(0, |last| last + 1);
    let start = links.iter().position(is_packed).unwrap_or(end);
    let plainly = |store: &mut Store, links: &[(NodeId, Number)], below| {
        (links.iter()).try_rfold(below, |below, link| store.fill_layer(link.0, below))
    };
    let below = plainly(store, &links[end..], filler)?;
    let context = Chain::join(store, &links[start..end])?;
    let packed = store.plug(context, below)?;
    plainly(store, &links[..start], packed)
}
