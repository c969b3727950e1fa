//! Exact equality of compressed words by Jeż's recompression.
//!
//! Two rewritings alternate, on all words at once: every maximal run of a letter becomes one new
//! letter, and so does every pair of a "left" and a "right" letter. Both are injective, so equal
//! words stay equal and different ones different. They work on the rules: each rule first hands
//! the letters at its ends, which could combine with a neighbour, up to the rules that use it.
//! A round shortens every word by a quarter on average, so after O(log N) rounds of O(m) steps
//! each only the compared words are left, spelled out. The split into left and right is
//! pseudo-random, which affects the time alone.

use super::program::Rule;
use super::{Program, Word};
use crate::base::{Budget, Map, Result, UBig, hash_of};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Item {
    Letter(u64),
    Rule(usize),
}

/// Rule bodies end to end, each after the rules that it uses. The compared words come last.
#[derive(Debug, Default)]
struct Rules {
    items: Vec<Item>,
    ends: Vec<usize>,
}

impl Rules {
    fn body(&self, rule: usize) -> &[Item] {
        let start = rule.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.items[start..self.ends[rule]]
    }

    /// Ends the body that `items` has grown by.
    fn close(&mut self, budget: &Budget) -> Result<Item> {
        budget.push(&mut self.ends, self.items.len())?;
        Ok(Item::Rule(self.ends.len() - 1))
    }

    fn add(&mut self, budget: &Budget, body: &[Item]) -> Result<Item> {
        budget.step()?;
        budget.extend(&mut self.items, body.iter().copied())?;
        self.close(budget)
    }

    /// `times` copies of `base`, by repeated doubling.
    fn add_power(&mut self, budget: &Budget, base: Item, times: &UBig) -> Result<Item> {
        let mut below_top = (0..times.bit_length() - 1).rev();
        below_top.try_fold(base, |half, index| {
            self.add(
                budget,
                &[half, half, base][..2 + usize::from(times.bit(index))],
            )
        })
    }
}

/// Whether `words[0] = words[1]`, `words[2] = words[3]` and so on. None may be empty.
pub(super) fn pairs_are_equal(program: &Program, budget: &Budget, words: &[Word]) -> Result<bool> {
    let mut state = Recompression {
        budget,
        rules: load(program, budget, words)?,
        spare: Rules::default(),
        roots: words.len(),
        letters: program.word_count() as u64,
    };
    while state.rules.ends.len() > state.roots {
        state.compress_runs()?;
        state.compress_pairs()?;
    }
    let body = |root| state.rules.body(root);
    Ok((0..words.len() / 2).all(|pair| body(2 * pair) == body(2 * pair + 1)))
}

fn load(program: &Program, budget: &Budget, roots: &[Word]) -> Result<Rules> {
    let mut needed = budget.filled(program.word_count(), false)?;
    roots.iter().for_each(|root| needed[root.0 as usize] = true);
    for index in (0..needed.len()).rev() {
        budget.step()?;
        match program.rule(Word(index as u32)) {
            Rule::Concat(a, b) if needed[index] => {
                (needed[a.0 as usize], needed[b.0 as usize]) = (true, true);
            }
            Rule::Run(base) if needed[index] => needed[base.0 as usize] = true,
            _ => {}
        }
    }
    let mut rules = Rules::default();
    let mut items = budget.collect((0..needed.len()).map(|index| Item::Letter(index as u64)))?;
    for index in (0..needed.len()).filter(|&index| needed[index]) {
        let (word, item) = (Word(index as u32), |word: Word| items[word.0 as usize]);
        items[index] = match program.rule(word) {
            Rule::Concat(left, right) => rules.add(budget, &[item(left), item(right)])?,
            Rule::Run(base) => {
                let times = program.length(word) / program.length(base);
                rules.add_power(budget, item(base), &times)?
            }
            Rule::Empty | Rule::Letter(_) => continue,
        };
    }
    for root in roots {
        rules.add(budget, &[items[root.0 as usize]])?;
    }
    Ok(rules)
}

/// What a rule has turned into: what it handed up at each end, and the rule for the rest.
type Replacement<T> = [Option<T>; 3];

struct Recompression<'a> {
    budget: &'a Budget,
    rules: Rules,
    /// The buffers of the round before, for the next one to fill.
    spare: Rules,
    roots: usize,
    letters: u64,
}

impl Recompression<'_> {
    fn compress_runs(&mut self) -> Result<()> {
        let budget = self.budget;
        let mut names = Map::default();
        let append = |body: &mut Vec<(Item, UBig)>, (item, count): (Item, UBig)| {
            budget.arithmetic(&count)?;
            match body.last_mut() {
                Some((last @ Item::Letter(_), total)) if *last == item => *total += count,
                _ => budget.push(body, (item, count))?,
            }
            Ok(())
        };
        let hand_up = |(_, count): &(Item, UBig), _| budget.number(count).map(|()| true);
        self.rewrite(
            |item| (item, UBig::ONE),
            append,
            hand_up,
            |runs, out, letters| {
                for (item, count) in runs {
                    let item = match *item {
                        Item::Letter(letter) if !count.is_one() => {
                            budget.number(count)?;
                            name(budget, &mut names, (letter, count.clone()), letters)?
                        }
                        other => other,
                    };
                    out.push(item);
                }
                Ok(())
            },
        )
    }

    fn compress_pairs(&mut self) -> Result<()> {
        let budget = self.budget;
        let mut names = Map::default();
        let seed = hash_of((self.letters, self.rules.items.len(), budget.spent()));
        let is_left = |letter: u64| hash_of((letter, seed)).count_ones() & 1 == 1;
        let append = |body: &mut Vec<Item>, item| budget.push(body, item);
        let hand_up = |item: &Item, at_end: bool| {
            Ok(matches!(*item, Item::Letter(letter) if is_left(letter) == at_end))
        };
        self.rewrite(
            |item| item,
            append,
            hand_up,
            |mut items, out, letters| {
                loop {
                    let item;
                    (item, items) = match *items {
                        [Item::Letter(a), Item::Letter(b), ref rest @ ..]
                            if is_left(a) && !is_left(b) =>
                        {
                            (name(budget, &mut names, (a, b), letters)?, rest)
                        }
                        [first, ref rest @ ..] => (first, rest),
                        [] => return Ok(()),
                    };
                    out.push(item);
                }
            },
        )
    }

    /// One round. A rule's body is rebuilt by `append` from what its rules have turned into,
    /// loses the ends that `hand_up` picks, and is written out by `compress`.
    fn rewrite<T: Clone>(
        &mut self,
        lift: impl Fn(Item) -> T,
        append: impl Fn(&mut Vec<T>, T) -> Result<()>,
        hand_up: impl Fn(&T, bool) -> Result<bool>,
        mut compress: impl FnMut(&[T], &mut Vec<Item>, &mut u64) -> Result<()>,
    ) -> Result<()> {
        let (budget, old, new) = (self.budget, &self.rules, &mut self.spare);
        new.items.clear();
        new.ends.clear();
        // Each use of a rule brings in at most two letters.
        let uses = old
            .items
            .iter()
            .filter(|item| matches!(item, Item::Rule(_)));
        budget.reserve(&mut new.items, old.items.len() + 2 * uses.count())?;
        budget.reserve(&mut new.ends, old.ends.len())?;
        let mark = budget.scratch_mark();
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
                    && hand_up(first, false)?
                {
                    (replacement[0], rest) = (Some(first.clone()), tail);
                }
                if let [head @ .., last] = rest
                    && hand_up(last, true)?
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
        budget.release_scratch(mark);
        std::mem::swap(&mut self.rules, &mut self.spare);
        Ok(())
    }
}

/// The new letter for a run or a pair.
fn name<K: std::hash::Hash + Eq>(
    budget: &Budget,
    names: &mut Map<K, u64>,
    key: K,
    letters: &mut u64,
) -> Result<Item> {
    budget.reserve_entry(names)?;
    Ok(Item::Letter(*names.entry(key).or_insert_with(|| {
        *letters += 1;
        *letters
    })))
}
