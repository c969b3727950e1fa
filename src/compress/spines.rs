//! Cutting rules into words over layers and shared contexts.
//!
//! An application joins a word if, with a hole for one argument, it is a layer that occurs
//! elsewhere too. The word goes on into that argument unless the argument is shared.

use super::pairing::Words;
use super::{Progress, Rules};
use crate::base::{Map, Result, hash_of};
use crate::grammar::{Kind, NodeId, Store};

/// What becomes of a rule.
#[derive(Clone, Copy)]
pub(super) enum Fate {
    /// It keeps its form.
    Kept,
    /// It is the word that starts at cell `first`, around `end`: a term, or the hole.
    Word { first: u32, end: NodeId },
    /// It is a part of the word of the one rule that uses it.
    Absorbed,
}

/// How many rules could be each layer. Layers go by a hash: it only steers, and it takes constant
/// time per argument.
#[derive(Default)]
struct Census(Map<u32, u32>);

/// The arguments of an application or a layer where a hole could repeat, with the layer's hash.
fn candidates<'a>(
    store: &'a Store,
    rules: &Rules,
    id: NodeId,
) -> impl Iterator<Item = (usize, u32)> + use<'a> {
    let children = store.children(id);
    let mut lone = (0..children.len()).filter(|&at| !rules.is_shared(children[at]));
    let holes = match store[id].kind {
        Kind::Layer => store.hole_position(id)..store.hole_position(id) + 1,
        Kind::Application => match (lone.next(), lone.next()) {
            (None, _) => 0..children.len(),
            (Some(only), None) => only..only + 1,
            _ => 0..0,
        },
        _ => 0..0,
    };
    let share = |at: usize| hash_of((at, children[at])) as u32;
    let symbol = hash_of(store[id].symbol) as u32;
    let whole = (0..children.len())
        .map(share)
        .fold(symbol, u32::wrapping_add);
    holes.map(move |at| (at, whole.wrapping_sub(share(at))))
}

struct Cutter<'a> {
    rules: &'a Rules,
    census: Census,
    fates: Vec<Fate>,
    words: Words,
    /// The contexts that are still to be appended, last first; or the arguments of a layer.
    scratch: Vec<NodeId>,
}

/// The fate of each rule, by its place, and the words.
pub(super) fn cut(
    store: &mut Store,
    rules: &Rules,
    progress: &mut Progress<'_>,
) -> Result<(Vec<Fate>, Words)> {
    let nodes = &rules.order.nodes;
    let mut census = Census::default();
    progress.begin_stage(0.25);
    for (place, &id) in nodes.iter().enumerate() {
        progress.step(&store.budget, place, nodes.len())?;
        for (_, layer) in candidates(store, rules, id) {
            store.budget.step()?;
            store.budget.reserve_entry(&mut census.0)?;
            let count = census.0.entry(layer).or_default();
            *count = count.saturating_add(1);
        }
    }
    let mut cutter = Cutter {
        rules,
        census,
        fates: store.budget.filled(nodes.len(), Fate::Kept)?,
        words: Words::default(),
        scratch: Vec::new(),
    };
    progress.begin_stage(0.5);
    for (done, (place, &id)) in nodes.iter().enumerate().rev().enumerate() {
        progress.step(&store.budget, done, nodes.len())?;
        if matches!(cutter.fates[place], Fate::Kept) {
            cutter.fates[place] = cutter.start_word(store, id)?;
        }
    }
    Ok((cutter.fates, cutter.words))
}

impl Cutter<'_> {
    fn start_word(&mut self, store: &mut Store, top: NodeId) -> Result<Fate> {
        let first = self.words.end();
        let Some(mut end) = self.append_rule(store, first, top)? else {
            return Ok(Fate::Kept);
        };
        while end != NodeId::HOLE && !self.rules.is_shared(end) {
            let Some(below) = self.append_rule(store, first, end)? else {
                break;
            };
            self.absorb(std::mem::replace(&mut end, below));
        }
        Ok(Fate::Word { first, end })
    }

    /// Appends the context at the top of a rule, if it has one, and gives what lies below.
    fn append_rule(&mut self, store: &mut Store, first: u32, id: NodeId) -> Result<Option<NodeId>> {
        let node = store[id];
        store.budget.steps(1 + store.children(id).len())?;
        self.scratch.clear();
        match node.kind {
            Kind::Plug => self.append_contexts(store, first, &[node.outer()])?,
            Kind::Compose => self.append_contexts(store, first, &[node.inner(), node.outer()])?,
            Kind::Application => return self.append_layer(store, first, id),
            _ => return Ok(None),
        }
        let is_term = node.is_term();
        Ok(Some(if is_term { node.inner() } else { NodeId::HOLE }))
    }

    fn append_layer(
        &mut self,
        store: &mut Store,
        first: u32,
        id: NodeId,
    ) -> Result<Option<NodeId>> {
        let count = |(hole, layer)| Some((*self.census.0.get(&layer)?, hole));
        let most_frequent = candidates(store, self.rules, id).filter_map(count).max();
        let Some((2.., hole)) = most_frequent else {
            return Ok(None);
        };
        let children = store.children(id).iter().copied();
        store.budget.extend(&mut self.scratch, children)?;
        let below = std::mem::take(&mut self.scratch[hole]);
        let layer = store.layer(store[id].symbol, &self.scratch)?;
        self.words.push(&store.budget, first, layer)?;
        Ok(Some(below))
    }

    /// Appends contexts, given last first, and takes apart the compositions that are not shared.
    fn append_contexts(&mut self, store: &Store, first: u32, contexts: &[NodeId]) -> Result<()> {
        let budget = &store.budget;
        budget.extend(&mut self.scratch, contexts.iter().copied())?;
        while let Some(context) = self.scratch.pop() {
            budget.step()?;
            let node = &store[context];
            if node.kind == Kind::Compose && !self.rules.is_shared(context) {
                self.absorb(context);
                budget.extend(&mut self.scratch, [node.inner(), node.outer()])?;
            } else {
                self.words.push(budget, first, context)?;
            }
        }
        Ok(())
    }

    fn absorb(&mut self, id: NodeId) {
        if let Some(place) = self.rules.order.place(id) {
            self.fates[place] = Fate::Absorbed;
        }
    }
}
