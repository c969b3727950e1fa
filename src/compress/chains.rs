//! Cutting rules into words over layers and shared contexts.
//!
//! An application is a link of a word if, with a hole for one argument, it is a layer that occurs
//! elsewhere too. The word goes on into that argument, and its last letter is the term that it
//! stops at: one that is no link, or is shared. But lists that merely end alike would be cut at
//! accidental places, so a word runs on through a short shared tail that nothing else needs.

use super::pairing::LinkedWords;
use super::progress::Progress;
use crate::base::{Map, Result, hash_of};
use crate::store::{Kind, NodeId, Sharing, Store};

/// The most links that a word copies from a shared tail. Each copy costs edges unless it repeats.
const LONGEST_TAIL: u8 = 16;

/// What becomes of a rule.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fate {
    /// It keeps its form.
    Kept,
    /// It is the word that starts at this cell.
    Word(u32),
    /// It is only a part of other rules' words.
    Absorbed,
}

/// The arguments of an application or a layer where a hole could repeat, each with a hash of that
/// layer. The hash only steers, and takes constant time per argument.
fn candidates<'a>(
    store: &'a Store,
    rules: &Sharing,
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
    let shares = (0..children.len()).map(share);
    let whole = shares.fold(symbol, u32::wrapping_add);
    holes.map(move |at| (at, whole.wrapping_sub(share(at))))
}

/// For each rule that is a link, the child that its word goes on into.
fn choose_links(
    store: &Store,
    rules: &Sharing,
    progress: &mut Progress<'_>,
) -> Result<Vec<Option<u32>>> {
    let (budget, nodes) = (&store.budget, &rules.order.nodes);
    let mut census = Map::<u32, u32>::default();
    progress.begin_stage(0.2);
    for (place, &id) in nodes.iter().enumerate() {
        progress.step(budget, place, nodes.len())?;
        for (_, layer) in candidates(store, rules, id) {
            budget.step()?;
            budget.reserve_entry(&mut census)?;
            let count = census.entry(layer).or_default();
            *count = count.saturating_add(1);
        }
    }
    let mut links = budget.filled(nodes.len(), None)?;
    for (link, &id) in links.iter_mut().zip(nodes) {
        budget.steps(1 + store.children(id).len())?;
        let counted = candidates(store, rules, id).map(|(hole, layer)| (census[&layer], hole));
        *link = match (store[id].kind, counted.max()) {
            (Kind::Plug, _) => Some(1),
            (Kind::Application, Some((2.., hole))) => Some(hole as u32),
            _ => None,
        };
    }
    Ok(links)
}

struct Cutter<'a> {
    rules: &'a Sharing,
    links: Vec<Option<u32>>,
    /// Of a link, how many more follow before a rule that is needed anyway; saturated.
    tails: Vec<u8>,
    /// A rule that some other one needs is marked `Kept`, until [`Cutter::spell`] decides its fate.
    fates: Vec<Fate>,
    words: LinkedWords,
    /// The contexts that are still to be appended, last first.
    scratch: Vec<NodeId>,
}

/// The fate of each rule, by its place, and the words.
pub(super) fn cut(
    store: &mut Store,
    rules: &Sharing,
    roots: &[NodeId],
    progress: &mut Progress<'_>,
) -> Result<(Vec<Fate>, LinkedWords)> {
    let nodes = &rules.order.nodes;
    let mut cutter = Cutter {
        rules,
        links: choose_links(store, rules, progress)?,
        tails: store.budget.filled(nodes.len(), 0)?,
        fates: store.budget.filled(nodes.len(), Fate::Absorbed)?,
        words: LinkedWords::default(),
        scratch: Vec::new(),
    };
    cutter.survey(store, roots)?;
    progress.begin_stage(0.5);
    // Parents come first, so it is known by its turn whether a rule is needed.
    for (done, (place, &id)) in nodes.iter().enumerate().rev().enumerate() {
        progress.step(&store.budget, done, nodes.len())?;
        if cutter.fates[place] == Fate::Kept {
            cutter.fates[place] = cutter.spell(store, id)?;
        }
    }
    Ok((cutter.fates, cutter.words))
}

impl Cutter<'_> {
    /// Marks the rules that are needed wherever words stop, and measures the tails.
    fn survey(&mut self, store: &Store, roots: &[NodeId]) -> Result<()> {
        let (rules, nodes) = (self.rules, &self.rules.order.nodes);
        for &root in roots {
            store.budget.step()?;
            self.fates[rules.place(root)] = Fate::Kept;
        }
        for (&id, &link) in nodes.iter().zip(&self.links) {
            for (&child, at) in store.children(id).iter().zip(0..) {
                store.budget.step()?;
                if link != Some(at) && !self.is_taken_apart(store, child) {
                    self.fates[rules.place(child)] = Fate::Kept;
                }
            }
        }
        for (place, &id) in nodes.iter().enumerate() {
            store.budget.step()?;
            if let (Some(link), Fate::Absorbed) = (self.links[place], self.fates[place]) {
                let below = self.tails[rules.place(store.children(id)[link as usize])];
                // A plug may stand for a word of any length, and a wide link is dear to copy.
                let own = match store[id].kind {
                    Kind::Plug => u8::MAX,
                    _ => store.children(id).len().div_ceil(4).min(u8::MAX.into()) as u8,
                };
                self.tails[place] = below.saturating_add(own);
            }
        }
        Ok(())
    }

    fn is_taken_apart(&self, store: &Store, id: NodeId) -> bool {
        store[id].kind == Kind::Compose && !self.rules.is_shared(id)
    }

    fn spell(&mut self, store: &mut Store, mut id: NodeId) -> Result<Fate> {
        let (first, node) = (self.words.end(), store[id]);
        if node.kind == Kind::Compose {
            self.append_contexts(store, first, &[node.inner(), node.outer()])?;
            return Ok(Fate::Word(first));
        }
        let mut place = self.rules.place(id);
        if self.links[place].is_none() {
            return Ok(Fate::Kept);
        }
        while let Some(link) = self.links[place] {
            id = self.append_link(store, first, id, link as usize)?;
            place = self.rules.place(id);
            let is_long_tail = self.rules.is_shared(id) && self.tails[place] > LONGEST_TAIL;
            if is_long_tail || self.fates[place] == Fate::Kept {
                break;
            }
        }
        self.fates[place] = Fate::Kept;
        self.words.push(&store.budget, first, id)?;
        Ok(Fate::Word(first))
    }

    /// Appends the context at the top of a link, and gives the term in it.
    fn append_link(
        &mut self,
        store: &mut Store,
        first: u32,
        id: NodeId,
        link: usize,
    ) -> Result<NodeId> {
        let (node, children) = (store[id], store.children(id));
        let below = children[link];
        if node.kind == Kind::Plug {
            self.append_contexts(store, first, &[node.outer()])?;
        } else {
            let layer = store.layer_at(id, link)?;
            self.words.push(&store.budget, first, layer)?;
        }
        Ok(below)
    }

    /// Appends contexts that are given last first.
    fn append_contexts(&mut self, store: &Store, first: u32, contexts: &[NodeId]) -> Result<()> {
        let budget = &store.budget;
        budget.extend(&mut self.scratch, contexts.iter().copied())?;
        while let Some(context) = self.scratch.pop() {
            budget.step()?;
            if self.is_taken_apart(store, context) {
                let node = &store[context];
                budget.extend(&mut self.scratch, [node.inner(), node.outer()])?;
            } else {
                self.words.push(budget, first, context)?;
            }
        }
        Ok(())
    }
}
