//! Exact equality of compressed words, and a small grammar for them, by Jeż's recompression.
//!
//! Two rewritings alternate, on all words at once: every maximal run of a letter becomes one new
//! letter, and so does every pair of a "left" and a "right" letter. Both are injective, so equal
//! words stay equal and different ones different. They work on the rules: each rule first hands
//! the letters at its ends, which could combine with a neighbour, up to the rules that use it.
//! A round shortens every word by a quarter on average, so after O(log N) rounds of O(m) steps
//! each only the compared words are left, spelled out. The split into left and right is
//! pseudo-random, which affects the time alone.

use crate::base::{Budget, Map, Number, Result, bytes_of, hash_of};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Item {
    /// The caller's letters are below [`Definition::FIRST`].
    Letter(u64),
    Rule(usize),
}

/// What a new letter stands for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Definition {
    Pair(u64, u64),
    Run(u64, Number),
}

impl Definition {
    /// New letters are numbered from here.
    pub const FIRST: u64 = 1 << 32;
}

/// Rule bodies end to end, each after the rules that it uses. The compared words come last.
#[derive(Debug, Default)]
pub(crate) struct Bodies {
    items: Vec<Item>,
    ends: Vec<usize>,
}

impl Bodies {
    fn body(&self, rule: usize) -> &[Item] {
        let start = rule.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.items[start..self.ends[rule]]
    }

    /// Ends the body that `items` has grown by.
    fn close(&mut self, budget: &Budget) -> Result<Item> {
        budget.push(&mut self.ends, self.items.len())?;
        Ok(Item::Rule(self.ends.len() - 1))
    }

    pub fn concat(&mut self, budget: &Budget, body: &[Item]) -> Result<Item> {
        budget.step()?;
        budget.extend(&mut self.items, body.iter().copied())?;
        self.close(budget)
    }

    /// `times` copies of `base`, by repeated doubling.
    pub fn power(&mut self, budget: &Budget, base: Item, times: &Number) -> Result<Item> {
        let mut below_top = (0..times.bit_length() - 1).rev();
        below_top.try_fold(base, |half, index| {
            let parts = 2 + usize::from(times.bit(index));
            self.concat(budget, &[half, half, base][..parts])
        })
    }

    fn recompression<'a>(
        mut self,
        budget: &'a Budget,
        roots: &[Item],
    ) -> Result<Recompression<'a>> {
        for &root in roots {
            self.concat(budget, &[root])?;
        }
        Ok(Recompression {
            budget,
            rules: self,
            spare: Self::default(),
            roots: roots.len(),
            letters: Letters::default(),
            round: 0,
        })
    }

    /// Whether `words[0] = words[1]`, `words[2] = words[3]` and so on.
    pub(super) fn pairs_are_equal(self, budget: &Budget, words: &[Item]) -> Result<bool> {
        let mut state = self.recompression(budget, words)?;
        while state.rules.ends.len() > state.roots {
            state.shorten()?;
        }
        let body = |root| state.rules.body(root);
        Ok((0..words.len() / 2).all(|pair| body(2 * pair) == body(2 * pair + 1)))
    }

    /// A letter for each of `words`, and the definitions of the new letters. They mirror how the
    /// words repeat, and not how their rules cut them. `None` if it passes either bound.
    pub fn parse_anew(
        self,
        budget: &Budget,
        words: &[Item],
        most_letters: usize,
        most_steps: u64,
    ) -> Result<Option<(Vec<u64>, Vec<Definition>)>> {
        let last_step = budget.spent().saturating_add(most_steps);
        let mut state = self.recompression(budget, words)?;
        state.letters.definitions = Some(Vec::new());
        while state.rules.ends.len() > state.roots || state.rules.items.len() > state.roots {
            state.shorten()?;
            if state.letters.count > most_letters as u64 || budget.spent() > last_step {
                return Ok(None);
            }
        }
        let letters = budget.collect(state.rules.items.iter().map(|item| match *item {
            Item::Letter(letter) => letter,
            Item::Rule(_) => unreachable!("no rule is left"),
        }))?;
        Ok(Some(letters).zip(state.letters.definitions))
    }
}

/// The letters that rewriting has made.
#[derive(Default)]
struct Letters {
    count: u64,
    /// Those of the current pass.
    recent: Map<Definition, u64>,
    /// All of them, if the caller wants them.
    definitions: Option<Vec<Definition>>,
}

impl Letters {
    fn bytes(&self) -> usize {
        self.recent.allocation_size() + self.definitions.as_ref().map_or(0, bytes_of)
    }

    #[inline]
    fn name(&mut self, budget: &Budget, definition: Definition) -> Result<Item> {
        if let Some(&letter) = self.recent.get(&definition) {
            return Ok(Item::Letter(letter));
        }
        if let Some(definitions) = &mut self.definitions {
            budget.push(definitions, definition.clone())?;
        }
        let letter = Definition::FIRST + self.count;
        self.count += 1;
        budget.insert(&mut self.recent, definition, letter)?;
        Ok(Item::Letter(letter))
    }
}

/// What a rule has turned into: what it handed up at each end, and the rule for the rest.
type Replacement<T> = [Option<T>; 3];

struct Recompression<'a> {
    budget: &'a Budget,
    rules: Bodies,
    /// The buffers of the round before, for the next one to fill.
    spare: Bodies,
    roots: usize,
    letters: Letters,
    round: u64,
}

impl Recompression<'_> {
    fn shorten(&mut self) -> Result<()> {
        self.round += 1;
        self.compress_runs()?;
        self.compress_pairs()
    }

    fn compress_runs(&mut self) -> Result<()> {
        let budget = self.budget;
        let append = |body: &mut Vec<(Item, Number)>, (item, count): (Item, Number)| {
            budget.arithmetic(&count)?;
            match body.last_mut() {
                Some((last @ Item::Letter(_), total)) if *last == item => {
                    total.increase(count, budget)?
                }
                _ => budget.push(body, (item, count))?,
            }
            Ok(())
        };
        let hand_up = |_: &(Item, Number), _| true;
        let lift = |item| (item, Number::ONE);
        self.rewrite(lift, append, hand_up, |runs, out, letters| {
            for (item, count) in runs {
                let item = match *item {
                    Item::Letter(letter) if !count.is_one() => {
                        letters.name(budget, Definition::Run(letter, count.clone()))?
                    }
                    other => other,
                };
                out.push(item);
            }
            Ok(())
        })
    }

    fn compress_pairs(&mut self) -> Result<()> {
        let budget = self.budget;
        let seed = hash_of((self.letters.count, self.round));
        let is_left = |letter: u64| hash_of((letter, seed)).count_ones() & 1 == 1;
        let append = |body: &mut Vec<Item>, item| budget.push(body, item);
        let hand_up = |item: &Item, at_end: bool| matches!(*item, Item::Letter(letter) if is_left(letter) == at_end);
        let lift = |item| item;
        self.rewrite(lift, append, hand_up, |mut items, out, letters| {
            loop {
                let item;
                (item, items) = match *items {
                    [Item::Letter(a), Item::Letter(b), ref rest @ ..]
                        if is_left(a) && !is_left(b) =>
                    {
                        (letters.name(budget, Definition::Pair(a, b))?, rest)
                    }
                    [first, ref rest @ ..] => (first, rest),
                    [] => return Ok(()),
                };
                out.push(item);
            }
        })
    }

    /// One pass over all rules. A body is rebuilt by `append` from what its rules have turned into,
    /// loses the ends that `hand_up` picks, and is written out by `compress`.
    fn rewrite<T: Clone>(
        &mut self,
        lift: impl Fn(Item) -> T,
        append: impl Fn(&mut Vec<T>, T) -> Result<()>,
        hand_up: impl Fn(&T, bool) -> bool,
        mut compress: impl FnMut(&[T], &mut Vec<Item>, &mut Letters) -> Result<()>,
    ) -> Result<()> {
        let (budget, old, new) = (self.budget, &self.rules, &mut self.spare);
        new.items.clear();
        new.ends.clear();
        // Each use of a rule brings in at most two letters.
        let is_use = |item: &&Item| matches!(item, Item::Rule(_));
        let uses = old.items.iter().filter(is_use);
        budget.reserve(&mut new.items, old.items.len() + 2 * uses.count())?;
        budget.reserve(&mut new.ends, old.ends.len())?;
        let (mark, held) = (budget.scratch_mark(), self.letters.bytes());
        self.letters.recent.clear();
        let (mut body, mut replacements) = (Vec::new(), Vec::<Replacement<T>>::new());
        budget.reserve(&mut replacements, old.ends.len())?;
        for rule in 0..old.ends.len() {
            budget.steps(old.body(rule).len())?;
            body.clear();
            for &item in old.body(rule) {
                match item {
                    Item::Rule(used) => {
                        let mut parts = replacements[used].iter().flatten();
                        parts.try_for_each(|part| append(&mut body, part.clone()))?;
                    }
                    letter => append(&mut body, lift(letter))?,
                }
            }
            let (mut rest, mut replacement) = (&body[..], [None, None, None]);
            if rule + self.roots < old.ends.len() {
                if let [first, tail @ ..] = rest
                    && hand_up(first, false)
                {
                    (replacement[0], rest) = (Some(first.clone()), tail);
                }
                if let [head @ .., last] = rest
                    && hand_up(last, true)
                {
                    (replacement[2], rest) = (Some(last.clone()), head);
                }
            }
            if !rest.is_empty() {
                compress(rest, &mut new.items, &mut self.letters)?;
                replacement[1] = Some(lift(new.close(budget)?));
            }
            replacements.push(replacement);
        }
        budget.release_scratch(mark + self.letters.bytes() - held);
        std::mem::swap(&mut self.rules, &mut self.spare);
        Ok(())
    }
}
