//! The contexts `F` with `F(F(..)) = t`.
//!
//! The second copy outweighs all that is beside the first, so `F` is a prefix of the word of `t`.
//! It is a power of a primitive *root*, and `t` starts with some number of copies of each root.
//! A word starts with the squares of O(log n) roots at most. Only the very last copy can leave the
//! heavy path, which then ends in one of the arguments beside it: a candidate for each of those.

use super::tops::Top;
use super::words::HeavyWords;
use crate::bank::{NodeId, Store};
use crate::base::{Budget, Map, Number, Result, Set, bytes_of};
use crate::solve::context::engine::Engine;
use crate::word::unique::{Finder, Rule, UniqueWord, UniqueWords};

struct Root {
    length: Number,
    /// How far the word of the target has that period.
    reach: Number,
}

/// The contexts of which a target starts with some number of copies, the empty one first.
pub(crate) struct Squares {
    pub count: Number,
    target: Top,
    /// The depths of their holes: each length of a root, and the greatest multiple of it.
    depths: Vec<(Number, Number)>,
    /// The depth of the next one, which belongs to the last of `depths`.
    next: Number,
}

impl Squares {
    /// `times` is the number of copies, at least 2.
    pub fn new(
        store: &mut Store,
        engine: &mut Engine,
        target: NodeId,
        times: &Number,
    ) -> Result<Self> {
        let words = &mut engine.heavy.words;
        let (top, budget) = ((target, words.word(store, target)?), &store.budget);
        let mut roots = square_roots(&mut words.unique, budget, top.1)?;
        let turns = add_turning_roots(words, budget, top.1, &mut roots)?;
        let mut squares = Self {
            count: Number::ONE,
            target: top,
            depths: Vec::new(),
            next: Number::ZERO,
        };
        for Root { length, reach } in roots.into_iter().rev() {
            let mut copies = reach.quotient(&length, &store.budget)?;
            if turns.contains_key(&reach) {
                let root = words.descent(store, top, &length)?.above(store)?;
                let depth = copies.times(&length, &store.budget)?;
                let rest = words.descent(store, top, &depth)?.below(store)?;
                let has_one_more = engine.targets.strip(store, root, rest)?.is_some();
                copies.increase(u64::from(has_one_more), &store.budget)?;
            }
            let (powers, budget) = (copies.quotient(times, &store.budget)?, &store.budget);
            squares.count.increase(&powers, budget)?;
            budget.push(
                &mut squares.depths,
                (length.clone(), length.times(powers, budget)?),
            )?;
        }
        store
            .budget
            .push(&mut squares.depths, (Number::ONE, Number::ZERO))?;
        Ok(squares)
    }

    /// The next context, and what it leaves of the target.
    pub fn next(
        &mut self,
        store: &mut Store,
        engine: &mut Engine,
    ) -> Result<Option<(NodeId, NodeId)>> {
        while self.depths.pop_if(|(_, last)| self.next > *last).is_some() {
            self.next = self
                .depths
                .last()
                .map_or(Number::ZERO, |(first, _)| first.clone());
        }
        let Some((step, _)) = self.depths.last() else {
            return Ok(None);
        };
        let descent = engine.heavy.words.descent(store, self.target, &self.next)?;
        self.next.increase(step, &store.budget)?;
        Ok(Some((descent.above(store)?, descent.below(store)?)))
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.depths)
    }
}

/// `period`, and as many letters after it as repeat those at `start`.
fn reach(
    words: &mut UniqueWords,
    budget: &Budget,
    word: UniqueWord,
    start: &Number,
    period: &Number,
) -> Result<Number> {
    let second = start.plus(period, budget)?;
    second.plus(
        words.common_prefix(budget, [(word, start), (word, &second)])?,
        budget,
    )
}

/// Whether the prefix of this length is a power of one of the roots.
fn is_covered(budget: &Budget, roots: &[Root], length: &Number) -> Result<bool> {
    for root in roots.iter().filter(|root| root.reach >= *length) {
        budget.step()?;
        if length.remainder(&root.length, budget)?.is_zero() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The primitive words whose squares start `word`, from the shortest on. One with a length from
/// `least` to twice that starts where the first `least` letters occur again.
fn square_roots(words: &mut UniqueWords, budget: &Budget, word: UniqueWord) -> Result<Vec<Root>> {
    let (mut roots, mut least, half) = (
        Vec::<Root>::new(),
        Number::ONE,
        words.length(word).quotient(2, budget)?,
    );
    while least <= half {
        let (end, mut from) = (least.times(2, budget)?, least.clone());
        let mut finder = Finder::new(words, budget, word, least.clone())?;
        let text = words.covering(budget, word, &least.times(3, budget)?)?;
        while let Some(first) = finder
            .find(words, budget, text, &from)?
            .first
            .filter(|at| *at < end)
        {
            from = first.plus(1, budget)?;
            let mut aligned = None;
            // Occurrences that overlap fill a periodic stretch. Of those after the first, only the
            // one that leaves as much of it as the word starts with can reach beyond it.
            if let Some(second) = finder
                .find(words, budget, text, &from)?
                .first
                .filter(|at| *at < end)
            {
                let period = second.minus(&first, budget)?;
                let own = reach(words, budget, word, &Number::ZERO, &period)?;
                let stretch = reach(words, budget, word, &first, &period)?;
                let start = stretch.minus((&own).min(&stretch), budget)?;
                aligned = Some(start).filter(|start| *start > first && *start < end);
                from = stretch.minus(&least, budget)?.plus(1, budget)?;
            }
            for length in [Some(first), aligned].into_iter().flatten() {
                let reach = reach(words, budget, word, &Number::ZERO, &length)?;
                if reach >= length.times(2, budget)? && !is_covered(budget, &roots, &length)? {
                    budget.push(&mut roots, Root { length, reach })?;
                }
            }
        }
        budget.release_scratch(budget.scratch_mark() - finder.bytes());
        // By Fine and Wilf, no other root ends before the last copy of this one.
        least = match roots.last() {
            Some(root) => end.max(root.reach.minus(&root.length, budget)?),
            None => end,
        };
    }
    Ok(roots)
}

/// Adds the roots whose second copy may leave the heavy path, and returns the depths at which any
/// copy may. The rest of the word is then a light argument of that copy's layer.
fn add_turning_roots(
    words: &mut HeavyWords,
    budget: &Budget,
    word: UniqueWord,
    roots: &mut Vec<Root>,
) -> Result<Set<Number>> {
    let (sizes, words) = (&words.heaviest, &mut words.unique);
    let (mut heaviest, mut ends) = (Map::<UniqueWord, &Number>::default(), Vec::new());
    for symbol in words.postorder(budget, word, |_| true)? {
        let size = match words.rule(symbol) {
            Rule::Letter(..) => {
                let (size, argument) = &sizes[&symbol];
                budget.push(&mut ends, (size, *argument))?;
                size
            }
            _ => words
                .parts(symbol)
                .iter()
                .map(|part| heaviest[part])
                .max()
                .expect("it has parts"),
        };
        budget.insert(&mut heaviest, symbol, size)?;
    }
    let mut turns = Set::default();
    for (size, end) in ends.into_iter().filter(|end| end.1 != UniqueWord::EMPTY) {
        if words.common_suffix(budget, [word, end])?.0 != *words.length(end) {
            continue;
        }
        let depth = words
            .length(word)
            .minus(words.length(end), budget)?
            .minus(1, budget)?;
        if !budget.add(&mut turns, depth.clone())? {
            continue;
        }
        // What follows that layer in the root is lighter than its argument, and the root takes up
        // more than half of the way to the turn.
        let mut layers = depth.plus(1, budget)?.quotient(2, budget)?;
        let mut due = words.prefix(budget, word, &layers)?;
        while let Some((symbol, copies)) = due.pop() {
            budget.arithmetic(size)?;
            match words.parts(symbol) {
                _ if heaviest[&symbol] < size => {
                    layers.decrease(words.length(symbol).times(copies, budget)?, budget)?
                }
                [] => break,
                parts => budget.extend(&mut due, parts.iter().map(|&part| (part, Number::ONE)))?,
            }
        }
        if !layers.is_zero()
            && let length = depth.plus(1, budget)?.minus(layers, budget)?
            && reach(words, budget, word, &Number::ZERO, &length)? == depth
            && !is_covered(budget, roots, &length)?
        {
            budget.push(
                roots,
                Root {
                    length,
                    reach: depth,
                },
            )?;
        }
    }
    Ok(turns)
}
