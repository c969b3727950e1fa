//! Turning the shortened words back into rules, and pruning the layers that do not pay.

use super::pairing::{Letter, Words};
use super::spines::Fate;
use super::{Progress, Rules};
use crate::base::{Budget, Result};
use crate::grammar::{Kind, NodeId, Store};

struct Builder<'a> {
    rules: &'a Rules,
    letters: &'a [Letter],
    /// How often the words and the other letters use each letter, saturated.
    uses: Vec<u8>,
    /// The new rule for each old one so far, by its place.
    images: Vec<NodeId>,
    /// The new rule for each letter, or the hole until it is needed.
    contexts: Vec<NodeId>,
    due: Vec<u32>,
    children: Vec<NodeId>,
}

/// The new rule of each root.
pub(super) fn rebuild(
    store: &mut Store,
    rules: &Rules,
    fates: &[Fate],
    words: &Words,
    roots: &[NodeId],
    progress: &mut Progress<'_>,
) -> Result<Vec<NodeId>> {
    progress.begin_stage(1.0);
    let mut builder = Builder {
        rules,
        letters: &words.letters,
        uses: count_uses(&store.budget, fates, words)?,
        images: store.budget.filled(fates.len(), NodeId::HOLE)?,
        contexts: store.budget.filled(words.letters.len(), NodeId::HOLE)?,
        due: Vec::new(),
        children: Vec::new(),
    };
    let (mut word, mut parts) = (Vec::new(), Vec::new());
    for (place, (&id, &fate)) in rules.order.nodes.iter().zip(fates).enumerate() {
        progress.step(&store.budget, place, fates.len())?;
        builder.images[place] = match fate {
            Fate::Absorbed => continue,
            Fate::Kept => builder.with_new_children(store, id)?,
            Fate::Word { first, end } if end == NodeId::HOLE => {
                parts.clear();
                for letter in words.word(first) {
                    let context = builder.context(store, letter)?;
                    store.budget.push(&mut parts, context)?;
                }
                store.compose_all(&mut parts)?
            }
            Fate::Word { first, end } => {
                word.clear();
                (words.word(first)).try_for_each(|letter| store.budget.push(&mut word, letter))?;
                let end = builder.image(end);
                (word.iter().rev()).try_fold(end, |term, &at| builder.wrap(store, at, term))?
            }
        };
    }
    (store.budget).collect(roots.iter().map(|&root| builder.image(root)))
}

fn count_uses(budget: &Budget, fates: &[Fate], words: &Words) -> Result<Vec<u8>> {
    let mut uses = budget.filled(words.letters.len(), 0u8)?;
    let mut count = |letter: u32| {
        uses[letter as usize] = uses[letter as usize].saturating_add(1);
        budget.step()
    };
    for fate in fates {
        if let Fate::Word { first, .. } = *fate {
            words.word(first).try_for_each(&mut count)?;
        }
    }
    for letter in &words.letters {
        match *letter {
            Letter::Pair(outer, inner) => [outer, inner].into_iter().try_for_each(&mut count)?,
            // A power names its base in any case.
            Letter::Run(base, _) => [base; 2].into_iter().try_for_each(&mut count)?,
            Letter::Context(_) => {}
        }
    }
    Ok(uses)
}

impl Builder<'_> {
    fn image(&self, id: NodeId) -> NodeId {
        let place = self.rules.order.place(id);
        place.map_or(id, |place| self.images[place])
    }

    fn find_new_children(&mut self, store: &Store, id: NodeId) -> Result<()> {
        let mut children = std::mem::take(&mut self.children);
        children.clear();
        let images = store.children(id).iter().map(|&child| self.image(child));
        store.budget.steps(images.len())?;
        store.budget.extend(&mut children, images)?;
        self.children = children;
        Ok(())
    }

    fn with_new_children(&mut self, store: &mut Store, id: NodeId) -> Result<NodeId> {
        self.find_new_children(store, id)?;
        match self.children == store.children(id) {
            true => Ok(id),
            false => store.with_children(id, &self.children),
        }
    }

    /// A letter around a term. A layer that would save no edge as a rule becomes an application.
    fn wrap(&mut self, store: &mut Store, letter: u32, term: NodeId) -> Result<NodeId> {
        if let Letter::Context(layer) = self.letters[letter as usize]
            && store[layer].kind == Kind::Layer
        {
            let uses = usize::from(self.uses[letter as usize]);
            let arity = store.children(layer).len();
            let is_named_anyway = arity > 1 && self.rules.is_shared(layer);
            if uses.saturating_mul(arity) <= uses + arity && !is_named_anyway {
                self.find_new_children(store, layer)?;
                self.children[store.hole_position(layer)] = term;
                return store.application(store[layer].symbol, &self.children);
            }
        }
        let context = self.context(store, letter)?;
        store.plug(context, term)
    }

    fn context(&mut self, store: &mut Store, wanted: u32) -> Result<NodeId> {
        store.budget.push(&mut self.due, wanted)?;
        while let Some(&letter) = self.due.last() {
            store.budget.step()?;
            let made = |letter: u32| self.contexts[letter as usize];
            let context = match self.letters[letter as usize] {
                _ if made(letter) != NodeId::HOLE => made(letter),
                Letter::Pair(part, _) | Letter::Run(part, _) | Letter::Pair(_, part)
                    if made(part) == NodeId::HOLE =>
                {
                    store.budget.push(&mut self.due, part)?;
                    continue;
                }
                Letter::Pair(outer, inner) => store.plug(made(outer), made(inner))?,
                Letter::Run(base, length) => store.power(made(base), &length.into())?,
                // A layer may be new, or come later in the order than an application of its form.
                Letter::Context(id) if store[id].kind == Kind::Layer => {
                    self.with_new_children(store, id)?
                }
                Letter::Context(id) => self.image(id),
            };
            self.contexts[letter as usize] = context;
            self.due.pop();
        }
        Ok(self.contexts[wanted as usize])
    }
}
