//! Hash-consed words over numbered letters, which show their runs.
//!
//! A context is spelled with its layers as letters, and then mapped to what matters of each layer.
//! Copies of one word that meet become a run, so a power that was built by composing is one again.
//! Invariant: a word comes after its parts.

use super::factors::Fingerprints;
use crate::bank::{Kind, NodeId, Store};
use crate::base::{Budget, Map, Number, Result, limits, reduce_pairwise};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Word(u32);

impl Word {
    pub const EMPTY: Self = Self(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Rule {
    Empty,
    Letter(u32),
    /// Neither part is empty.
    Concat(Word, Word),
    /// Two or more copies of a word that is no run itself.
    Run(Word, Number),
}

#[derive(Debug)]
struct Entry {
    rule: Rule,
    length: Number,
    /// The last traversal that met the word, and what it made of it.
    visit: u64,
    image: Word,
}

#[derive(Debug)]
pub(crate) struct Words {
    entries: Vec<Entry>,
    table: Map<Rule, Word>,
    visit: u64,
    pub(super) fingerprints: Option<Fingerprints>,
}

impl Words {
    pub fn new(budget: &Budget) -> Result<Self> {
        let mut words = Self {
            entries: Vec::new(),
            table: Map::default(),
            visit: 0,
            fingerprints: None,
        };
        words.add(budget, Rule::Empty)?;
        Ok(words)
    }

    pub fn rule(&self, word: Word) -> &Rule {
        &self.entries[word.index()].rule
    }

    pub fn length(&self, word: Word) -> &Number {
        &self.entries[word.index()].length
    }

    /// The words but for the `count` oldest, parts first.
    pub fn after(&self, count: usize) -> impl ExactSizeIterator<Item = Word> + use<> {
        (count as u32..self.entries.len() as u32).map(Word)
    }

    fn add(&mut self, budget: &Budget, rule: Rule) -> Result<Word> {
        budget.step()?;
        if let Some(&word) = self.table.get(&rule) {
            return Ok(word);
        }
        let length = match &rule {
            Rule::Empty => Number::ZERO,
            Rule::Letter(_) => Number::ONE,
            Rule::Concat(left, right) => self.length(*left).plus(self.length(*right), budget)?,
            Rule::Run(base, times) => self.length(*base).times(times, budget)?,
        };
        limits::check("the number of words", self.entries.len(), limits::MAX_RULES)?;
        let word = Word(self.entries.len() as u32);
        budget.insert(&mut self.table, rule.clone(), word)?;
        let entry = Entry {
            rule,
            length,
            visit: 0,
            image: word,
        };
        budget.push(&mut self.entries, entry)?;
        Ok(word)
    }

    fn as_run(&self, word: Word) -> (Word, Number) {
        match self.rule(word) {
            Rule::Run(base, times) => (*base, times.clone()),
            _ => (word, Number::ONE),
        }
    }

    fn concat(&mut self, budget: &Budget, left: Word, right: Word) -> Result<Word> {
        let ((base, times), (other, more)) = (self.as_run(left), self.as_run(right));
        match (left, right) {
            (Word::EMPTY, word) | (word, Word::EMPTY) => Ok(word),
            _ if base == other => self.add(budget, Rule::Run(base, times.plus(more, budget)?)),
            _ => self.add(budget, Rule::Concat(left, right)),
        }
    }

    fn repeat(&mut self, budget: &Budget, word: Word, times: &Number) -> Result<Word> {
        if word == Word::EMPTY || times.is_zero() {
            return Ok(Word::EMPTY);
        } else if times.is_one() {
            return Ok(word);
        }
        let (base, copies) = self.as_run(word);
        self.add(budget, Rule::Run(base, copies.times(times, budget)?))
    }

    /// The layers of `context`, outermost first, with their nodes as letters. A chain of
    /// compositions that nothing else uses comes out balanced.
    pub fn spell(&mut self, store: &Store, context: NodeId) -> Result<Word> {
        let budget = &store.budget;
        let order = store.postorder(&[context], |node| !node.is_term())?;
        let place = |id| order.place(id).expect("a context's parts are contexts");
        // A composition gets a word of its own unless it is a part of just one other.
        let mut uses = budget.filled(order.nodes.len(), 0u8)?;
        for node in order.nodes.iter().map(|&id| &store[id]) {
            let mut count = |id, times| uses[place(id)] = uses[place(id)].saturating_add(times);
            match node.kind {
                Kind::Compose => {
                    count(node.outer(), 1);
                    count(node.inner(), 1);
                }
                Kind::Power => count(node.outer(), 2),
                _ => {}
            }
        }
        let is_inlined = |id| store[id].kind == Kind::Compose && uses[place(id)] == 1;
        let mut spelled = budget.filled(order.nodes.len(), Word::EMPTY)?;
        let (mut pending, mut parts) = (Vec::new(), Vec::<Word>::new());
        for &id in order.nodes.iter().filter(|&&id| !is_inlined(id)) {
            spelled[place(id)] = match store[id].kind {
                Kind::Hole => Word::EMPTY,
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
                _ => self.add(budget, Rule::Letter(id.0))?,
            };
        }
        Ok(spelled[place(context)])
    }

    /// Adds `word` to `parts`, or to the last of them if both repeat one word.
    fn append(&mut self, budget: &Budget, parts: &mut Vec<Word>, word: Word) -> Result<()> {
        match parts.last_mut() {
            Some(last) if self.as_run(*last).0 == self.as_run(word).0 => {
                *last = self.concat(budget, *last, word)?;
                Ok(())
            }
            _ => budget.push(parts, word),
        }
    }

    /// The distinct words that `roots` are made of, parts first.
    pub fn parts(&mut self, budget: &Budget, roots: &[Word]) -> Result<Vec<Word>> {
        self.visit += 1;
        let mut parts = Vec::new();
        let mut pending = budget.collect(roots.iter().rev().map(|&root| (root, false)))?;
        while let Some((word, is_complete)) = pending.pop() {
            budget.step()?;
            let entry = &mut self.entries[word.index()];
            if is_complete {
                budget.push(&mut parts, word)?;
            } else if std::mem::replace(&mut entry.visit, self.visit) != self.visit {
                budget.push(&mut pending, (word, true))?;
                match entry.rule {
                    Rule::Concat(left, right) => {
                        budget.extend(&mut pending, [(right, false), (left, false)])?;
                    }
                    Rule::Run(base, _) => budget.push(&mut pending, (base, false))?,
                    Rule::Empty | Rule::Letter(_) => {}
                }
            }
        }
        Ok(parts)
    }

    /// The distinct letters of words that [`Words::spell`] made, as layers.
    pub fn layers(&mut self, budget: &Budget, roots: &[Word]) -> Result<Vec<NodeId>> {
        let mut layers = Vec::new();
        for part in self.parts(budget, roots)? {
            if let Rule::Letter(letter) = self.rule(part) {
                budget.push(&mut layers, NodeId(*letter))?;
            }
        }
        Ok(layers)
    }

    /// All letters of a short word that [`Words::spell`] made, as layers.
    pub fn written_out(&self, budget: &Budget, word: Word) -> Result<Vec<NodeId>> {
        let (mut layers, mut pending) = (Vec::new(), budget.collect([(word, 1)])?);
        while let Some((word, copies)) = pending.pop() {
            budget.step()?;
            if copies > 1 {
                pending.push((word, copies - 1));
            }
            match self.rule(word) {
                Rule::Empty => {}
                Rule::Letter(layer) => budget.push(&mut layers, NodeId(*layer))?,
                Rule::Concat(left, right) => {
                    budget.extend(&mut pending, [(*right, 1), (*left, 1)])?
                }
                Rule::Run(base, times) => budget.push(&mut pending, (*base, times.saturated()))?,
            }
        }
        Ok(layers)
    }

    /// Replaces each layer by a letter, or with `None` drops it. `image` is asked once for each.
    pub fn map<const N: usize>(
        &mut self,
        store: &mut Store,
        roots: [Word; N],
        mut image: impl FnMut(&mut Store, NodeId) -> Result<Option<u32>>,
    ) -> Result<[Word; N]> {
        for part in self.parts(&store.budget, &roots)? {
            self.entries[part.index()].image = match *self.rule(part) {
                Rule::Letter(layer) => match image(store, NodeId(layer))? {
                    Some(letter) => self.add(&store.budget, Rule::Letter(letter))?,
                    None => Word::EMPTY,
                },
                _ => self.join_images(&store.budget, part, false)?,
            };
        }
        Ok(roots.map(|root| self.image(root)))
    }

    pub fn reversed(&mut self, budget: &Budget, roots: [Word; 2]) -> Result<[Word; 2]> {
        for part in self.parts(budget, &roots)? {
            self.entries[part.index()].image = self.join_images(budget, part, true)?;
        }
        Ok(roots.map(|root| self.image(root)))
    }

    fn image(&self, word: Word) -> Word {
        self.entries[word.index()].image
    }

    fn join_images(&mut self, budget: &Budget, word: Word, reverses: bool) -> Result<Word> {
        match self.rule(word).clone() {
            Rule::Concat(left, right) if reverses => {
                self.concat(budget, self.image(right), self.image(left))
            }
            Rule::Concat(left, right) => self.concat(budget, self.image(left), self.image(right)),
            Rule::Run(base, times) => self.repeat(budget, self.image(base), &times),
            Rule::Empty | Rule::Letter(_) => Ok(word),
        }
    }

    /// The first `length` letters of `word`, which has that many, and the others.
    pub fn split(&mut self, budget: &Budget, mut word: Word, length: &Number) -> Result<[Word; 2]> {
        let (mut length, mut around) = (length.clone(), Vec::new());
        while !length.is_zero() && length != *self.length(word) {
            let (before, part, after) = match self.rule(word).clone() {
                Rule::Concat(left, right) if length < *self.length(left) => {
                    (Word::EMPTY, left, right)
                }
                Rule::Concat(left, right) => (left, right, Word::EMPTY),
                Rule::Run(base, times) => {
                    let passed = length.quotient(self.length(base), budget)?;
                    let left = times.minus(&passed, budget)?.minus(1, budget)?;
                    let before = self.repeat(budget, base, &passed)?;
                    (before, base, self.repeat(budget, base, &left)?)
                }
                Rule::Empty | Rule::Letter(_) => unreachable!("the cut lies inside the word"),
            };
            budget.step()?;
            budget.push(&mut around, (before, after))?;
            length.decrease(self.length(before), budget)?;
            word = part;
        }
        let [mut prefix, mut suffix] = match length.is_zero() {
            true => [Word::EMPTY, word],
            false => [word, Word::EMPTY],
        };
        for &(before, after) in around.iter().rev() {
            prefix = self.concat(budget, before, prefix)?;
            suffix = self.concat(budget, suffix, after)?;
        }
        Ok([prefix, suffix])
    }

    /// The first letters of two words, as many of each as `lengths` says.
    pub fn prefixes(
        &mut self,
        budget: &Budget,
        words: [Word; 2],
        lengths: [&Number; 2],
    ) -> Result<[Word; 2]> {
        let [left, _] = self.split(budget, words[0], lengths[0])?;
        let [right, _] = self.split(budget, words[1], lengths[1])?;
        Ok([left, right])
    }

    /// The letter at `index`, which lies in `word`.
    pub fn letter_at(&self, budget: &Budget, mut word: Word, index: &Number) -> Result<u32> {
        let mut index = index.clone();
        loop {
            budget.step()?;
            word = match *self.rule(word) {
                Rule::Letter(letter) => return Ok(letter),
                Rule::Concat(left, _) if index < *self.length(left) => left,
                Rule::Concat(left, right) => {
                    index.decrease(self.length(left), budget)?;
                    right
                }
                Rule::Run(base, _) => {
                    index = index.remainder(self.length(base), budget)?;
                    base
                }
                Rule::Empty => unreachable!("the index lies in the word"),
            };
        }
    }
}
