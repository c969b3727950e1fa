//! The terms `x` for which each of some ground contexts `C` has `C[x]` in its scope.
//!
//! If `x` is large enough, the word of `C[x]` is that of `C` and then that of `x`. If the contexts
//! are all suffixes of the longest, such `x` come in *spans*: the occurrences of the longest along
//! a stretch of the trie on which no count changes. All other `x` are few, and are tried singly:
//!
//! - If `x` is small, what lies below the lowest light layer of `C` is a top.
//! - If two contexts part, then the tops that hold them part at the same distance from `x`.

use super::tops::{Top, Tops};
use super::words::HeavyWords;
use crate::bank::{NodeId, Store};
use crate::base::{Number, Result, Set, bytes_of};
use crate::facts;
use crate::word::unique::{Finder, UniqueWord};

/// The goal `F(context[X]) = t`.
#[derive(Clone, Copy)]
pub(super) struct Demand {
    pub context: NodeId,
    pub scope: usize,
}

/// The occurrences of the longest context that start in a top's word from one depth to just
/// before another.
struct Span {
    top: Top,
    from: Number,
    to: Number,
}

#[derive(Default)]
pub(super) struct Fillers {
    /// The ways to choose a filler and a position for each context.
    pub solutions: Number,
    /// The number of fillers.
    pub distinct: Number,
    singles: Vec<NodeId>,
    spans: Vec<Span>,
    /// The word of the longest context, and a search for it unless it is empty.
    longest: UniqueWord,
    finder: Option<Finder>,
}

/// How often a scope holds `term`.
pub(super) fn occurrences(
    store: &mut Store,
    (words, tops): (&mut HeavyWords, &Tops),
    scope: usize,
    term: NodeId,
) -> Result<Number> {
    let word = words.word(store, term)?;
    let holders = tops.ending_with(&mut words.unique, &store.budget, word)?;
    tops.occurrences(&store.budget, scope, &holders)
}

/// A term that occurs in a target, cut as it is there: that does not depend on how it was found.
pub(super) fn as_in_target(
    store: &mut Store,
    (words, tops): (&mut HeavyWords, &Tops),
    term: NodeId,
) -> Result<NodeId> {
    let word = words.word(store, term)?;
    let top = tops.sorted[tops
        .ending_with(&mut words.unique, &store.budget, word)?
        .start];
    let depth = words
        .unique
        .length(top.1)
        .minus(words.unique.length(word), &store.budget)?;
    words.descent(store, top, &depth)?.below(store)
}

impl Fillers {
    /// Leaves out those with fewer than `least` symbols. That may be no more than it takes for all
    /// the contexts to be heavy.
    pub fn new(
        store: &mut Store,
        (words, tops): (&mut HeavyWords, &Tops),
        demands: &[Demand],
        least: &Number,
    ) -> Result<Self> {
        let (mut fillers, mut contexts, mut candidates) = (Self::default(), Vec::new(), Vec::new());
        for demand in demands {
            let word = words.word(store, demand.context)?;
            store.budget.push(&mut contexts, word)?;
            if words.unique.length(word) > words.unique.length(fillers.longest) {
                fillers.longest = word;
            }
            small_fillers(store, (words, tops), demand.context, &mut candidates)?;
        }
        let (budget, mut parting) = (&store.budget, None);
        for &word in &contexts {
            let (common, _) = words
                .unique
                .common_suffix(budget, [word, fillers.longest])?;
            parting = parting.or((common < *words.unique.length(word)).then_some(common));
        }
        match parting {
            Some(common) => {
                fillers.where_tops_part(store, (words, tops), &common, &mut candidates)?
            }
            None => fillers.add_spans(store, (words, tops), demands, &contexts)?,
        }
        let mut seen = Set::default();
        for (top, depth) in candidates {
            let filler = words.descent(store, top, &depth)?.below(store)?;
            let word = words.word(store, filler)?;
            if facts::size(store, filler)? >= *least && store.budget.add(&mut seen, word)? {
                fillers.try_single(store, (words, tops), demands, filler)?;
            }
        }
        Ok(fillers)
    }

    fn try_single(
        &mut self,
        store: &mut Store,
        (words, tops): (&mut HeavyWords, &Tops),
        demands: &[Demand],
        filler: NodeId,
    ) -> Result<()> {
        let mut ways = Number::ONE;
        for demand in demands {
            let term = store.plug(demand.context, filler)?;
            ways = ways.times(
                occurrences(store, (words, tops), demand.scope, term)?,
                &store.budget,
            )?;
            if ways.is_zero() {
                return Ok(());
            }
        }
        self.solutions.increase(ways, &store.budget)?;
        self.distinct.increase(1, &store.budget)?;
        store.budget.push(&mut self.singles, filler)
    }

    /// Adds the suffixes that have the longest context above them, and a branching of the trie
    /// `common` letters above them.
    fn where_tops_part(
        &self,
        store: &Store,
        (words, tops): (&mut HeavyWords, &Tops),
        common: &Number,
        candidates: &mut Vec<(Top, Number)>,
    ) -> Result<()> {
        let (budget, length) = (&store.budget, words.unique.length(self.longest).clone());
        for (top, edge) in tops.edges.iter().flat_map(|edge| {
            tops.sorted[edge.tops.clone()]
                .iter()
                .map(move |top| (*top, edge))
        }) {
            budget.arithmetic(common)?;
            let filler = edge.shorter.minus(common.min(&edge.shorter), budget)?;
            let depth = words.unique.length(top.1).minus(&filler, budget)?;
            if !filler.is_zero() && depth >= length {
                let places = [
                    (top.1, &depth.minus(&length, budget)?),
                    (self.longest, &Number::ZERO),
                ];
                if words.unique.agree(budget, places, &length)? {
                    budget.push(candidates, (top, depth))?;
                }
            }
        }
        Ok(())
    }

    fn add_spans(
        &mut self,
        store: &Store,
        (words, tops): (&mut HeavyWords, &Tops),
        demands: &[Demand],
        contexts: &[UniqueWord],
    ) -> Result<()> {
        let (budget, words) = (&store.budget, &mut words.unique);
        let length = words.length(self.longest).clone();
        if !length.is_zero() {
            self.finder = Some(Finder::new(words, budget, self.longest, length.clone())?);
        }
        let mut edges = budget.filled(demands.len(), 0)?;
        let longest = contexts.iter().position(|&word| word == self.longest);
        let main_scope = demands[longest.expect("there is a demand")].scope;
        for (number, edge) in tops.edges.iter().enumerate() {
            budget.arithmetic(&edge.longest)?;
            if edge.longest <= length || tops.occurrences(budget, main_scope, &edge.tops)?.is_zero()
            {
                continue;
            }
            // The lengths of the fillers that are yet to be done: above `floor`, up to `high`.
            let floor = edge.shorter.minus((&length).min(&edge.shorter), budget)?;
            let (top, mut high) = (
                tops.sorted[edge.tops.start],
                edge.longest.minus(&length, budget)?,
            );
            let deepest = words.length(top.1).minus(&length, budget)?;
            edges.fill(number);
            while high > floor {
                let (mut low, mut ways) = (floor.clone(), Number::ONE);
                for ((demand, &context), at) in demands.iter().zip(contexts).zip(&mut edges) {
                    let (own, whole) = (
                        words.length(context),
                        high.plus(words.length(context), budget)?,
                    );
                    while tops.edges[*at].shorter >= whole {
                        budget.arithmetic(&whole)?;
                        *at = tops.edges[*at]
                            .parent
                            .expect("the first edges start at length 0");
                    }
                    let holder = &tops.edges[*at];
                    budget.step()?;
                    low = low.max(holder.shorter.minus(own.min(&holder.shorter), budget)?);
                    ways = ways.times(
                        tops.occurrences(budget, demand.scope, &holder.tops)?,
                        budget,
                    )?;
                }
                let (from, to) = (deepest.minus(&high, budget)?, deepest.minus(&low, budget)?);
                let count = match &mut self.finder {
                    _ if ways.is_zero() => Number::ZERO,
                    None => to.minus(&from, budget)?,
                    Some(finder) => {
                        let later = finder.find(words, budget, top.1, &to)?.count;
                        finder
                            .find(words, budget, top.1, &from)?
                            .count
                            .minus(later, budget)?
                    }
                };
                if !count.is_zero() {
                    self.solutions
                        .increase(count.times(ways, budget)?, budget)?;
                    self.distinct.increase(count, budget)?;
                    budget.push(&mut self.spans, Span { top, from, to })?;
                }
                high = low;
            }
        }
        Ok(())
    }

    /// Takes the next filler, and returns it inside one of the contexts.
    pub fn next(
        &mut self,
        store: &mut Store,
        (words, tops): (&mut HeavyWords, &Tops),
        context: NodeId,
    ) -> Result<Option<NodeId>> {
        while let Some(span) = self.spans.last_mut() {
            let first = match &mut self.finder {
                Some(finder) => {
                    finder
                        .find(&mut words.unique, &store.budget, span.top.1, &span.from)?
                        .first
                }
                None => Some(span.from.clone()),
            };
            if let Some(depth) = first.filter(|first| *first < span.to) {
                let (own, budget) = (words.word(store, context)?, &store.budget);
                let shorter_by = words
                    .unique
                    .length(self.longest)
                    .minus(words.unique.length(own), budget)?;
                span.from = depth.plus(1, budget)?;
                return words
                    .descent(store, span.top, &depth.plus(shorter_by, budget)?)?
                    .below(store)
                    .map(Some);
            }
            self.spans.pop();
        }
        let Some(filler) = self.singles.pop() else {
            return Ok(None);
        };
        let term = store.plug(context, filler)?;
        as_in_target(store, (words, tops), term).map(Some)
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.singles)
            + bytes_of(&self.spans)
            + self.finder.as_ref().map_or(0, Finder::bytes)
    }
}

/// Adds, as a top and a depth in it, each term that may fill `context` off its heavy path.
fn small_fillers(
    store: &mut Store,
    (words, tops): (&mut HeavyWords, &Tops),
    context: NodeId,
    candidates: &mut Vec<(Top, Number)>,
) -> Result<()> {
    for (layer, below) in words.light_layers(store, context, &Number::ONE)? {
        let (word, heavy) = (words.word(store, below)?, words.least_filler(store, layer)?);
        let (budget, depth) = (&store.budget, words.unique.length(word).clone());
        for &top in &tops.sorted {
            budget.arithmetic(&depth)?;
            let places = [(top.1, &Number::ZERO), (word, &Number::ZERO)];
            if facts::size(store, top.0)? < heavy && words.unique.agree(budget, places, &depth)? {
                budget.push(candidates, (top, depth.clone()))?;
            }
        }
    }
    Ok(())
}
