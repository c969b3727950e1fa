//! Turning the shortened words back into rules, in one pass from the bottom up.
//!
//! Each letter becomes one rule, when a word first needs it. A layer that is used too seldom to
//! save an edge is pruned: it becomes an application again.

use super::chains::Fate;
use super::pairing::{Letter, LinkedWords};
use super::progress::Progress;
use crate::base::{Budget, Result};
use crate::store::{Kind, NodeId, Sharing, Store};

struct Builder<'a> {
    rules: &'a Sharing,
    letters: &'a [Letter],
    /// How often the words and the other letters use each letter, saturated.
    uses: Vec<u8>,
    /// The new rule for each old one so far, by its place.
    images: Vec<NodeId>,
    /// The new rule for each letter, or the hole until it is needed.
    made: Vec<NodeId>,
    // Scratch, kept from rule to rule.
    spelled: Vec<u32>,
    due: Vec<u32>,
    children: Vec<NodeId>,
}

/// The new rule of each root.
pub(super) fn rebuild(
    store: &mut Store,
    rules: &Sharing,
    fates: &[Fate],
    words: &LinkedWords,
    roots: &[NodeId],
    progress: &mut Progress<'_>,
) -> Result<Vec<NodeId>> {
    progress.begin_stage(1.0);
    let mut builder = Builder {
        rules,
        letters: &words.letters,
        uses: count_uses(&store.budget, fates, words)?,
        images: store.budget.filled(fates.len(), NodeId::HOLE)?,
        made: store.budget.filled(words.letters.len(), NodeId::HOLE)?,
        spelled: Vec::new(),
        due: Vec::new(),
        children: Vec::new(),
    };
    for (place, (&id, &fate)) in rules.order.nodes.iter().zip(fates).enumerate() {
        progress.step(&store.budget, place, fates.len())?;
        builder.images[place] = match fate {
            Fate::Absorbed => continue,
            Fate::Kept => builder.with_new_children(store, id)?,
            Fate::Word(first) => builder.word(store, words.word(first))?,
        };
    }
    (store.budget).collect(roots.iter().map(|&root| builder.image(root)))
}

fn count_uses(budget: &Budget, fates: &[Fate], words: &LinkedWords) -> Result<Vec<u8>> {
    let mut uses = budget.filled(words.letters.len(), 0u8)?;
    let mut count = |letter: u32| {
        uses[letter as usize] = uses[letter as usize].saturating_add(1);
        budget.step()
    };
    for fate in fates {
        if let Fate::Word(first) = *fate {
            words.word(first).try_for_each(&mut count)?;
        }
    }
    for letter in &words.letters {
        match *letter {
            Letter::Pair(outer, inner) => [outer, inner].into_iter().try_for_each(&mut count)?,
            // A power names its base in any case.
            Letter::Run(base, _) => [base; 2].into_iter().try_for_each(&mut count)?,
            Letter::Rule(_) => {}
        }
    }
    Ok(uses)
}

impl Builder<'_> {
    fn image(&self, id: NodeId) -> NodeId {
        let place = self.rules.order.place(id);
        // The only child that may be no old rule is the hole of a layer that cutting has made.
        place.map_or(id, |place| self.images[place])
    }

    fn with_new_children(&mut self, store: &mut Store, id: NodeId) -> Result<NodeId> {
        let mut children = std::mem::take(&mut self.children);
        let rebuilt = store.map_children(id, &mut children, |&child| self.image(child));
        self.children = children;
        rebuilt
    }

    fn word(&mut self, store: &mut Store, word: impl Iterator<Item = u32>) -> Result<NodeId> {
        self.spelled.clear();
        for letter in word {
            self.make(store, letter)?;
            store.budget.push(&mut self.spelled, letter)?;
        }
        let made = |&letter: &u32| self.made[letter as usize];
        let mut whole = self.spelled.last().map_or(NodeId::HOLE, made);
        if !store[whole].is_term() {
            self.children.clear();
            let contexts = self.spelled.iter().map(made);
            store.budget.extend(&mut self.children, contexts)?;
            return store.compose_all(&mut self.children);
        }
        self.spelled.pop();
        while let Some(letter) = self.spelled.pop() {
            whole = self.wrap(store, letter, whole)?;
        }
        Ok(whole)
    }

    /// A letter around a term or context. Around a term, a layer that would save no edge as a rule
    /// of its own becomes an application.
    fn wrap(&self, store: &mut Store, letter: u32, inner: NodeId) -> Result<NodeId> {
        let (outer, uses) = (self.made[letter as usize], self.uses[letter as usize]);
        let (uses, arity) = (usize::from(uses), store.children(outer).len());
        let was_shared =
            matches!(self.letters[letter as usize], Letter::Rule(old) if self.rules.is_shared(old));
        let pays = arity > 1 && (was_shared || uses.saturating_mul(arity) > uses + arity);
        if pays || store[outer].kind != Kind::Layer || !store[inner].is_term() {
            return store.plug(outer, inner);
        }
        store.fill_layer(outer, inner)
    }

    /// Makes the rule of a letter, after those of its parts.
    fn make(&mut self, store: &mut Store, wanted: u32) -> Result<()> {
        store.budget.push(&mut self.due, wanted)?;
        while let Some(&letter) = self.due.last() {
            store.budget.step()?;
            let made = |letter: u32| self.made[letter as usize];
            let rule = match self.letters[letter as usize] {
                _ if made(letter) != NodeId::HOLE => made(letter),
                Letter::Pair(part, _) | Letter::Run(part, _) | Letter::Pair(_, part)
                    if made(part) == NodeId::HOLE =>
                {
                    store.budget.push(&mut self.due, part)?;
                    continue;
                }
                Letter::Pair(outer, inner) => self.wrap(store, outer, made(inner))?,
                Letter::Run(base, length) => store.power(made(base), &length.into())?,
                // A layer may have no image yet: cutting made it, or it comes later in the order.
                Letter::Rule(id) if store[id].kind == Kind::Layer => {
                    self.with_new_children(store, id)?
                }
                Letter::Rule(id) => self.image(id),
            };
            self.made[letter as usize] = rule;
            self.due.pop();
        }
        Ok(())
    }
}
