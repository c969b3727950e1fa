//! Contexts as shared words, whose letters are layers until they are mapped to something else.

use super::Tuning;
use crate::base::{Budget, Result, reduce_pairwise};
use crate::facts::FingerprintMask;
use crate::store::{Kind, NodeId, Sharing, Store};
use crate::word::shared::{SharedRule, SharedWord, SharedWords};

impl SharedWords {
    pub fn for_layers(store: &Store) -> Result<Self> {
        let FingerprintMask(mask) = store.thresholds();
        let pairs_per_word = store.thresholds::<Tuning>().pairs_per_word;
        Self::new(&store.budget, mask, pairs_per_word)
    }

    /// The layers of `context`, outermost first, with their nodes as letters. A chain of
    /// compositions that nothing else uses comes out balanced.
    pub fn spell(&mut self, store: &Store, context: NodeId) -> Result<SharedWord> {
        let budget = &store.budget;
        let order = store.postorder(&[context], |node| !node.is_term())?;
        let rules = Sharing::new(store, order, &[context], 2)?;
        let (order, place) = (&rules.order, |id| rules.place(id));
        // A composition gets a word of its own unless it is a part of just one other.
        let is_inlined = |id| store[id].kind == Kind::Compose && !rules.is_shared(id);
        let mut spelled = budget.filled(order.nodes.len(), SharedWord::EMPTY)?;
        let (mut pending, mut parts) = (Vec::new(), Vec::<SharedWord>::new());
        for &id in order.nodes.iter().filter(|&&id| !is_inlined(id)) {
            spelled[place(id)] = match store[id].kind {
                Kind::Hole => SharedWord::EMPTY,
                Kind::Power => {
                    let base = spelled[place(store[id].outer())];
                    self.repeat(budget, base, &store.exponent(id))?
                }
                Kind::Compose => {
                    parts.clear();
                    budget.push(&mut pending, id)?;
                    while let Some(part) = pending.pop() {
                        budget.step()?;
                        if part == id || is_inlined(part) {
                            budget
                                .extend(&mut pending, [store[part].inner(), store[part].outer()])?;
                        } else {
                            self.append(budget, &mut parts, spelled[place(part)])?;
                        }
                    }
                    reduce_pairwise(&mut parts, |left, right| self.concat(budget, left, right))?
                }
                _ => self.add(budget, SharedRule::Letter(id.0))?,
            };
        }
        Ok(spelled[place(context)])
    }

    /// The distinct letters of words that [`SharedWords::spell`] made, as layers.
    pub fn layers(&mut self, budget: &Budget, roots: &[SharedWord]) -> Result<Vec<NodeId>> {
        let mut layers = Vec::new();
        for part in self.parts(budget, roots)? {
            if let SharedRule::Letter(letter) = self.rule(part) {
                budget.push(&mut layers, NodeId(*letter))?;
            }
        }
        Ok(layers)
    }

    /// All letters of a short word that [`SharedWords::spell`] made, as layers.
    pub fn written_out(&self, budget: &Budget, word: SharedWord) -> Result<Vec<NodeId>> {
        let (mut layers, mut pending) = (Vec::new(), budget.collect([(word, 1)])?);
        while let Some((word, copies)) = pending.pop() {
            budget.step()?;
            if copies > 1 {
                pending.push((word, copies - 1));
            }
            match self.rule(word) {
                SharedRule::Empty => {}
                SharedRule::Letter(layer) => budget.push(&mut layers, NodeId(*layer))?,
                SharedRule::Concat(left, right) => {
                    budget.extend(&mut pending, [(*right, 1), (*left, 1)])?
                }
                SharedRule::Run(base, times) => {
                    budget.push(&mut pending, (*base, times.saturated()))?
                }
            }
        }
        Ok(layers)
    }

    /// Replaces each layer by a letter, or with `None` drops it. `image` is asked once for each.
    pub fn map<const N: usize>(
        &mut self,
        store: &mut Store,
        roots: [SharedWord; N],
        mut image: impl FnMut(&mut Store, NodeId) -> Result<Option<u32>>,
    ) -> Result<[SharedWord; N]> {
        for part in self.parts(&store.budget, &roots)? {
            let mapped = match *self.rule(part) {
                SharedRule::Letter(layer) => match image(store, NodeId(layer))? {
                    Some(letter) => self.add(&store.budget, SharedRule::Letter(letter))?,
                    None => SharedWord::EMPTY,
                },
                _ => self.join_images(&store.budget, part, false)?,
            };
            self.set_image(part, mapped);
        }
        Ok(roots.map(|root| self.image(root)))
    }
}
