//! The word of a term's heavy path, and the subterm at a depth on it.
//!
//! A term is first rewritten so that the hole of each of its contexts lies on a heavy path. Then
//! its word is read off its rules. Variables count as symbols.

use crate::base::{Map, Number, Result, bytes_of};
use crate::facts;
use crate::position::{self, Descent};
use crate::store::{Kind, NodeId, Store};
use crate::word::unique::{Rule, UniqueWord, UniqueWords};

/// Joining a word takes about as long as adding this many letters.
const LETTERS_PER_JOIN: u32 = 32;

/// How the word of a rule is put together. A long chain of rules has words at few of its links.
#[derive(Clone, Copy, Default)]
struct Spelling {
    /// The first letter, of a rule that writes a symbol, and the argument on the heavy path.
    letter: UniqueWord,
    rest: NodeId,
    /// The whole word, if it has been made.
    word: UniqueWord,
    /// What it takes to make it or to use it, in letters.
    cost: u32,
}

#[derive(Default)]
pub(crate) struct HeavyWords {
    pub unique: UniqueWords,
    /// The least size of a filler that makes the hole's path of a context heavy.
    least_fillers: Map<NodeId, Number>,
    aligned: Map<NodeId, NodeId>,
    spellings: Map<NodeId, Spelling>,
    /// The symbols that a word has before its end in preorder: see [`HeavyWords::descent`].
    lefts: Map<UniqueWord, Number>,
    /// The size and the word of the heaviest light argument of each letter; 0 and empty for none.
    pub heaviest: Map<UniqueWord, (Number, UniqueWord)>,
}

/// The argument that the heavy path takes. It is the hole of a layer, and 0 for a leaf.
pub(crate) fn heavy_argument(store: &Store, rule: NodeId) -> Result<usize> {
    if !store[rule].is_term() {
        return Ok(store.hole_position(rule));
    }
    heaviest(store, store.children(rule))
}

fn heaviest(store: &Store, arguments: &[NodeId]) -> Result<usize> {
    let (mut heaviest, mut largest) = (0, Number::ZERO);
    for (place, &argument) in arguments.iter().enumerate().filter(|_| arguments.len() > 1) {
        let size = facts::size(store, argument)?;
        store.budget.arithmetic(&size)?;
        if size > largest {
            (heaviest, largest) = (place, size);
        }
    }
    Ok(heaviest)
}

/// The argument of a term that is on its heavy path, unless it is a leaf.
pub(crate) fn heavy_subterm(store: &mut Store, term: NodeId) -> Result<Option<NodeId>> {
    let (_, arguments) = position::unfold(store, term)?;
    Ok(arguments.get(heaviest(store, &arguments)?).copied())
}

/// The size from which on an argument of a rule is heavier than the others.
pub(crate) fn least_heavy(store: &Store, rule: NodeId, argument: usize) -> Result<Number> {
    let mut least = Number::ZERO;
    for (place, &other) in store.children(rule).iter().enumerate() {
        store.budget.step()?;
        if place != argument {
            let tie = u64::from(place < argument);
            least = least.max(facts::size(store, other)?.plus(tie, &store.budget)?);
        }
    }
    Ok(least)
}

impl HeavyWords {
    /// The least size of a term that, in the hole of `context`, lies on the heavy path.
    pub fn least_filler(&mut self, store: &Store, context: NodeId) -> Result<Number> {
        let is_due = |id: NodeId| !store[id].is_term() && !self.least_fillers.contains_key(&id);
        for id in store.descendants(context, is_due)? {
            let (node, of) = (&store[id], |id| &self.least_fillers[&id]);
            let least = match node.kind {
                // Each copy outweighs the layers of those above it.
                Kind::Power => of(node.outer()).clone(),
                Kind::Compose => {
                    let (outer, below) = (of(node.outer()), facts::size(store, node.inner())?);
                    let missing = outer.minus(outer.min(&below), &store.budget)?;
                    missing.max(of(node.inner()).clone())
                }
                _ => least_heavy(store, id, store.hole_position(id))?,
            };
            store.budget.insert(&mut self.least_fillers, id, least)?;
        }
        Ok(self.least_fillers[&context].clone())
    }

    /// For each layer of `context` whose hole is light around a filler of `size` symbols, from the
    /// lowest up: that layer, and the part of the context below it.
    pub fn light_layers(
        &mut self,
        store: &mut Store,
        context: NodeId,
        size: &Number,
    ) -> Result<Vec<(NodeId, NodeId)>> {
        let (mut found, mut due) = (Vec::new(), store.budget.filled(1, (context, NodeId::HOLE))?);
        while let Some((part, below)) = due.pop() {
            store.budget.step()?;
            if self.least_filler(store, part)?
                <= facts::size(store, below)?.plus(size, &store.budget)?
            {
                continue;
            }
            let node = store[part];
            match node.kind {
                Kind::Power => store.budget.push(&mut due, (node.outer(), below))?,
                Kind::Compose => {
                    let more = store.plug(node.inner(), below)?;
                    store
                        .budget
                        .extend(&mut due, [(node.outer(), more), (node.inner(), below)])?;
                }
                _ => store.budget.push(&mut found, (part, below))?,
            }
        }
        Ok(found)
    }

    /// An equal term or context in which each rule `C[T]` has `T` on its heavy path.
    pub fn align(&mut self, store: &mut Store, root: NodeId) -> Result<NodeId> {
        let (mut due, mut children) = (store.budget.filled(1, root)?, Vec::new());
        while let Some(&id) = due.last() {
            store.budget.step()?;
            if self.aligned(store, id).is_some() {
                due.pop();
                continue;
            }
            let (node, before) = (store[id], due.len());
            let turns = node.kind == Kind::Plug
                && self.least_filler(store, node.outer())? > facts::size(store, node.inner())?;
            let regrouped = [if turns { regroup(store, id)? } else { id }];
            children.clear();
            for &child in if turns {
                &regrouped
            } else {
                store.children(id)
            } {
                store.budget.step()?;
                match self.aligned(store, child) {
                    Some(child) => store.budget.push(&mut children, child)?,
                    None => store.budget.push(&mut due, child)?,
                }
            }
            if due.len() == before {
                let aligned = if turns {
                    children[0]
                } else {
                    store.with_children(id, &children)?
                };
                store.budget.insert(&mut self.aligned, id, aligned)?;
            }
        }
        Ok(self.aligned(store, root).expect("the root was due"))
    }

    fn aligned(&self, store: &Store, id: NodeId) -> Option<NodeId> {
        match store[id].is_plain() || id == NodeId::HOLE {
            true => Some(id),
            false => self.aligned.get(&id).copied(),
        }
    }

    /// The word of a term's heavy path, or of the path to a context's hole.
    pub fn word(&mut self, store: &mut Store, id: NodeId) -> Result<UniqueWord> {
        let (mark, before) = (store.budget.scratch_mark(), self.bytes());
        let (id, mut attached) = (self.align(store, id)?, Vec::new());
        let is_due = |id| id != NodeId::HOLE && !self.spellings.contains_key(&id);
        for id in store.descendants(id, is_due)? {
            self.spell(store, id, &mut attached)?;
        }
        let word = self.make(store, id)?;
        store.budget.release_scratch(mark + self.bytes() - before);
        Ok(word)
    }

    /// The first letter of an aligned rule that writes a symbol and lies below a known word.
    pub fn letter(&self, rule: NodeId) -> UniqueWord {
        self.spellings[&rule].letter
    }

    fn spell(&mut self, store: &Store, id: NodeId, attached: &mut Vec<UniqueWord>) -> Result<()> {
        let (budget, node, mut spelling) = (&store.budget, &store[id], Spelling::default());
        let cost = |words: &Self, id| words.spellings.get(&id).map_or(0, |own| own.cost);
        if node.has_symbol() {
            let heavy = heavy_argument(store, id)?;
            attached.clear();
            for (place, &argument) in store.children(id).iter().enumerate() {
                match place == heavy {
                    true => spelling.rest = argument,
                    false => budget.push(attached, self.make(store, argument)?)?,
                }
            }
            let label = u64::from(node.symbol.0) << 32 | heavy as u64;
            spelling.letter = self.unique.letter(budget, label, attached)?;
            spelling.cost = 1 + cost(self, spelling.rest);
            if !self.lefts.contains_key(&spelling.letter) {
                self.measure_letter(store, spelling.letter, (id, heavy))?;
            }
        } else if node.kind == Kind::Power {
            let base = self.make(store, node.outer())?;
            spelling.word = self.unique.repeat(budget, base, &store.exponent(id))?;
            spelling.cost = LETTERS_PER_JOIN;
        } else {
            spelling.cost = cost(self, node.outer()) + cost(self, node.inner());
        }
        budget.insert(&mut self.spellings, id, spelling)?;
        if spelling.cost > 2 * LETTERS_PER_JOIN {
            self.make(store, id)?;
        }
        Ok(())
    }

    fn measure_letter(
        &mut self,
        store: &Store,
        letter: UniqueWord,
        (rule, heavy): (NodeId, usize),
    ) -> Result<()> {
        let (mut left, mut heaviest) = (Number::ONE, (Number::ZERO, UniqueWord::EMPTY));
        for (place, &word) in self.unique.attached(letter).iter().enumerate() {
            let size = facts::size(
                store,
                store.children(rule)[place + usize::from(place >= heavy)],
            )?;
            if place < heavy {
                left.increase(&size, &store.budget)?;
            }
            if size > heaviest.0 {
                heaviest = (size, word);
            }
        }
        store.budget.insert(&mut self.heaviest, letter, heaviest)?;
        store.budget.insert(&mut self.lefts, letter, left).map(drop)
    }

    /// The word of a rule that has been spelled.
    fn make(&mut self, store: &Store, root: NodeId) -> Result<UniqueWord> {
        let (budget, mut word) = (&store.budget, UniqueWord::EMPTY);
        match self.spellings.get(&root) {
            Some(spelling) if spelling.word == word => {}
            spelling => return Ok(spelling.map_or(word, |spelling| spelling.word)),
        }
        let (mut letters, mut due) = (Vec::new(), budget.filled(1, root)?);
        while let Some(id) = due.pop() {
            budget.step()?;
            match self.spellings.get(&id) {
                None => debug_assert_eq!(id, NodeId::HOLE),
                Some(own) if own.word != UniqueWord::EMPTY && own.cost > 1 => {
                    word = self.unique.concat(budget, word, &letters, own.word)?;
                    letters.clear();
                }
                Some(own) if store[id].has_symbol() => {
                    budget.push(&mut letters, own.letter)?;
                    budget.push(&mut due, own.rest)?;
                }
                Some(_) => budget.extend(&mut due, [store[id].inner(), store[id].outer()])?,
            }
        }
        word = self
            .unique
            .concat(budget, word, &letters, UniqueWord::EMPTY)?;
        budget.release_scratch(budget.scratch_mark() - bytes_of(&letters) - bytes_of(&due));
        let spelling = self
            .spellings
            .get_mut(&root)
            .expect("the root has been spelled");
        (spelling.word, spelling.cost) = (word, spelling.cost.min(LETTERS_PER_JOIN));
        Ok(word)
    }

    /// The descent to `depth` on the heavy path of a term with this word.
    pub fn descent(
        &mut self,
        store: &Store,
        (term, word): (NodeId, UniqueWord),
        depth: &Number,
    ) -> Result<Descent> {
        let (budget, mut index) = (&store.budget, Number::ZERO);
        for symbol in
            (self.unique).postorder(budget, word, |word| !self.lefts.contains_key(&word))?
        {
            let left = match self.unique.rule(symbol) {
                Rule::Pair([first, second]) => {
                    self.lefts[first].plus(&self.lefts[second], budget)?
                }
                Rule::Run(base, copies) => self.lefts[base].times(copies, budget)?,
                Rule::Letter(..) => unreachable!("a letter is measured when it is made"),
            };
            budget.insert(&mut self.lefts, symbol, left)?;
        }
        for (symbol, copies) in self.unique.prefix(budget, word, depth)? {
            index.increase(self.lefts[&symbol].times(copies, budget)?, budget)?;
        }
        Descent::to_index(store, term, &index)
    }

    pub fn bytes(&self) -> usize {
        let rules = self.least_fillers.allocation_size() + self.aligned.allocation_size();
        let symbols = self.lefts.allocation_size() + self.heaviest.allocation_size();
        self.unique.bytes() + rules + self.spellings.allocation_size() + symbols
    }
}

/// The term `C[T]` with the inner part of `C` put around `T` first, or as an application.
fn regroup(store: &mut Store, term: NodeId) -> Result<NodeId> {
    let (context, filler) = (store[term].outer(), store[term].inner());
    let node = store[context];
    let (outer, inner) = match node.kind {
        Kind::Compose => (node.outer(), node.inner()),
        Kind::Power => {
            let others = store.exponent(context).minus(1, &store.budget)?;
            (store.power(node.outer(), &others)?, node.outer())
        }
        _ => return store.application(node.symbol, &store.arguments_with(context, filler)?),
    };
    let below = store.plug(inner, filler)?;
    store.plug(outer, below)
}
