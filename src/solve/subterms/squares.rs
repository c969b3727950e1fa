//! The contexts `F` with `F(F(..)) = t`.
//!
//! The second copy outweighs all that is beside the first, so `F` is a prefix of the word of `t`.
//! It is a power of a primitive *root*, and `t` starts with some number of copies of each root.
//! A word starts with the squares of O(log n) roots at most. Only the very last copy can leave the
//! heavy path, which then ends in one of the arguments beside it: a candidate for each of those.

use super::strip_by_size;
use super::tops::{Scope, Top};
use super::words::HeavyWords;
use crate::base::{Budget, Map, Number, Result, Set, bytes_of};
use crate::store::{NodeId, Store};
use crate::word::unique::{Finder, Progression, Rule, UniqueWord, UniqueWords};

struct Root {
    length: Number,
    /// How far the word of the target has that period.
    reach: Number,
}

/// The subterms `a` with `F(F(..(a))) = t` for some `F`, which each has just one of.
pub(crate) struct Squares {
    target: Top,
    copies: Number,
    /// The depths of those on the heavy path. That of the empty context comes last.
    depths: Vec<Progression>,
    /// The others, and the depth of the hole of each one's `F`.
    pub turns: Vec<(Top, Number)>,
}

impl Squares {
    pub fn new(store: &mut Store, words: &mut HeavyWords, scope: &Scope) -> Result<Self> {
        let (target, copies) = (
            (scope.target, words.word(store, scope.target)?),
            &scope.copies,
        );
        let path = match scope.path {
            Some((context, _)) => words.word(store, context)?,
            None => target.1,
        };
        let (budget, start) = (&store.budget, Number::ZERO);
        let deepest = (words.unique).common_prefix(budget, [(path, &start), (target.1, &start)])?;
        let mut roots = square_roots(&mut words.unique, budget, target.1)?;
        let turning = add_turning_roots(words, budget, target.1, &mut roots)?;
        let (mut depths, mut turns) = (Vec::new(), Vec::new());
        for Root { length, reach } in roots.into_iter().rev() {
            let budget = &store.budget;
            let (step, most) = (
                length.times(copies, budget)?,
                deepest.quotient(&length, budget)?,
            );
            let (count, rest) = reach.divided(&step, budget)?;
            // One more copy of the root, off the heavy path, would complete a longer `F`.
            if turning.contains_key(&reach) && count < most && rest.plus(&length, budget)? >= step {
                let hole = length.times(count.plus(1, budget)?, budget)?;
                let last = hole.times(copies, budget)?.minus(&length, budget)?;
                let root = words.descent(store, target, &length)?.above(store)?;
                let last = words.descent(store, target, &last)?.below(store)?;
                if let Some(term) = strip_by_size(store, root, last)? {
                    let top = (term, words.word(store, term)?);
                    store.budget.push(&mut turns, (top, hole))?;
                }
            }
            let (first, count) = (step.clone(), count.min(most));
            if !count.is_zero() {
                (store.budget).push(&mut depths, Progression { first, step, count })?;
            }
        }
        (store.budget).push(&mut depths, Progression::single(Number::ZERO))?;
        Ok(Self {
            target,
            copies: copies.clone(),
            depths,
            turns,
        })
    }

    /// Which of `count` subterms on the heavy path are such, as depths below the highest of them,
    /// whose word has `length` letters.
    pub fn among(
        &self,
        words: &UniqueWords,
        budget: &Budget,
        length: &Number,
        count: &Number,
    ) -> Result<Vec<Progression>> {
        let from = words.length(self.target.1).minus(length, budget)?;
        let (to, mut found) = (from.plus(count, budget)?, Vec::new());
        for depths in &self.depths {
            if let Some(mut depths) = depths.between(budget, &from, &to)? {
                depths.first.decrease(&from, budget)?;
                budget.push(&mut found, depths)?;
            }
        }
        Ok(found)
    }

    /// The depth of the hole of the `F` that leaves the term with this word, if one does.
    pub fn hole_depth(
        &self,
        words: &mut UniqueWords,
        budget: &Budget,
        word: UniqueWord,
    ) -> Result<Option<Number>> {
        budget.steps(self.turns.len())?;
        if let Some((_, depth)) = self.turns.iter().find(|(top, _)| top.1 == word) {
            return Ok(Some(depth.clone()));
        }
        let (length, _) = words.common_suffix(budget, [word, self.target.1])?;
        if length != *words.length(word)
            || (self.among(words, budget, &length, &Number::ONE)?).is_empty()
        {
            return Ok(None);
        }
        let depth = words.length(self.target.1).minus(length, budget)?;
        depth.quotient(&self.copies, budget).map(Some)
    }

    /// The `F` that leaves `term`.
    pub fn context(
        &self,
        store: &mut Store,
        words: &mut HeavyWords,
        term: NodeId,
    ) -> Result<NodeId> {
        let word = words.word(store, term)?;
        let depth = self.hole_depth(&mut words.unique, &store.budget, word)?;
        let depth = depth.expect("some context leaves the term");
        words.descent(store, self.target, &depth)?.above(store)
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.depths) + bytes_of(&self.turns)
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
