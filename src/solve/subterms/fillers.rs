//! The terms `x` for which each of some ground contexts `C` has `C[x]` in its scope.
//!
//! If `x` is large enough, the word of `C[x]` is that of `C` and then that of `x`. If the contexts
//! are all suffixes of the longest, such `x` come in *spans*: the occurrences of the longest along
//! a stretch of the trie on which no count changes. All other `x` are few, and are tried singly:
//!
//! - If `x` is small, what lies below the lowest light layer of `C` is a top.
//! - If two contexts part, then the tops that hold them part at the same distance from `x`.
//! - If copies of a context variable leave the heavy path, [`Squares`](super::squares) has `C[x]`.

use super::strip_by_size;
use super::tops::{Top, Tops};
use super::words::HeavyWords;
use crate::base::{Budget, Number, Result, Set, bytes_of};
use crate::store::{NodeId, Store};
use crate::word::unique::{Finder, Progression, UniqueWord, UniqueWords};
use crate::{compare, facts};

/// The goal `F(context[X]) = t`.
#[derive(Clone, Copy)]
pub(crate) struct Demand {
    pub context: NodeId,
    pub scope: usize,
}

/// The occurrences of the longest context at some depths in a top's word.
struct Span {
    top: Top,
    depths: Progression,
}

#[derive(Default)]
pub(crate) struct Fillers {
    /// The ways to choose a filler and a position for each context.
    pub solutions: Number,
    /// The number of fillers.
    pub distinct: Number,
    singles: Vec<NodeId>,
    spans: Vec<Span>,
    /// The word of the longest context, and a search for it unless it is at all depths of a span.
    longest: UniqueWord,
    finder: Option<Finder>,
}

/// How often a scope holds `term`.
pub(crate) fn occurrences(
    store: &mut Store,
    (words, tops): (&mut HeavyWords, &Tops),
    scope: usize,
    term: NodeId,
) -> Result<Number> {
    let word = words.word(store, term)?;
    if let Some(squares) = &tops.squares[scope] {
        let depth = squares.hole_depth(&mut words.unique, &store.budget, word)?;
        return Ok(depth.is_some().into());
    }
    let holders = tops.ending_with(&mut words.unique, &store.budget, word)?;
    tops.occurrences(&store.budget, scope, &holders)
}

/// A term that occurs in a target, cut as it is there: that does not depend on how it was found.
pub(crate) fn as_in_target(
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
            small_fillers(store, (words, tops), demand, &mut candidates)?;
            for (turn, _) in tops.squares[demand.scope].iter().flat_map(|own| &own.turns) {
                if let Some(filler) = strip_by_size(store, demand.context, turn.0)? {
                    let top = (filler, words.word(store, filler)?);
                    store.budget.push(&mut candidates, (top, Number::ZERO))?;
                }
            }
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
        let has_squares = demands.iter().any(|own| tops.squares[own.scope].is_some());
        if !length.is_zero() && !has_squares {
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
                let depths = Progression {
                    first: deepest.minus(&high, budget)?,
                    step: Number::ONE,
                    count: high.minus(&low, budget)?,
                };
                let span = Span { top, depths };
                if has_squares && !ways.is_zero() {
                    let demands = demands.iter().zip(contexts);
                    for part in self.below_squares(budget, (words, tops), demands, span)? {
                        self.add_span(budget, words, part, &ways)?;
                    }
                } else if !ways.is_zero() {
                    self.add_span(budget, words, span, &ways)?;
                }
                high = low;
            }
        }
        Ok(())
    }

    /// Adds a span whose fillers each give so many solutions.
    fn add_span(
        &mut self,
        budget: &Budget,
        words: &mut UniqueWords,
        span: Span,
        ways: &Number,
    ) -> Result<()> {
        let Span { top, depths } = &span;
        let mut count = depths.count.clone();
        if let Some(finder) = &mut self.finder {
            let end = depths.nth(budget, &count)?;
            count = finder.find(words, budget, top.1, &depths.first)?.count;
            count.decrease(finder.find(words, budget, top.1, &end)?.count, budget)?;
        }
        if count.is_zero() {
            return Ok(());
        }
        self.solutions
            .increase(count.times(ways, budget)?, budget)?;
        self.distinct.increase(count, budget)?;
        budget.push(&mut self.spans, span)
    }

    /// The parts of a span where each context lies below as many copies as its scope asks for, and
    /// the longest occurs. Those copies make the word periodic, so no search is needed.
    fn below_squares<'a>(
        &self,
        budget: &Budget,
        (words, tops): (&mut UniqueWords, &Tops),
        demands: impl Iterator<Item = (&'a Demand, &'a UniqueWord)>,
        Span { top, depths }: Span,
    ) -> Result<Vec<Span>> {
        let highest = words.length(top.1).minus(&depths.first, budget)?;
        let all = Progression {
            first: Number::ZERO,
            ..depths.clone()
        };
        // How far the last context with copies above it starts below the longest.
        let (mut offsets, mut split) = (budget.filled(1, all)?, Number::ZERO);
        for (demand, &context) in demands {
            let Some(squares) = &tops.squares[demand.scope] else {
                continue;
            };
            split = (words.length(self.longest)).minus(words.length(context), budget)?;
            let own = squares.among(
                words,
                budget,
                &highest.minus(&split, budget)?,
                &depths.count,
            )?;
            for earlier in std::mem::take(&mut offsets) {
                for own in &own {
                    if let Some(common) = earlier.common(budget, own)? {
                        budget.push(&mut offsets, common)?;
                    }
                }
            }
        }
        let (start, mut spans) = (depths.first.plus(&split, budget)?, Vec::new());
        for mut places in offsets {
            places.first.increase(&start, budget)?;
            let longest = (self.longest, &split);
            if let Some(mut depths) = words.occurrences_among(budget, (top.1, places), longest)? {
                depths.first.decrease(&split, budget)?;
                budget.push(&mut spans, Span { top, depths })?;
            }
        }
        Ok(spans)
    }

    /// Takes the next filler, and returns it inside one of the contexts.
    pub fn next(
        &mut self,
        store: &mut Store,
        (words, tops): (&mut HeavyWords, &Tops),
        context: NodeId,
    ) -> Result<Option<NodeId>> {
        while let Some(Span { top, depths }) = self.spans.pop() {
            let (own, budget) = (words.word(store, context)?, &store.budget);
            let first = match &mut self.finder {
                Some(finder) => {
                    (finder.find(&mut words.unique, budget, top.1, &depths.first)?).first
                }
                None => Some(depths.first.clone()),
            };
            let end = depths.nth(budget, &depths.count)?;
            let Some(depth) = first.filter(|first| *first < end) else {
                continue;
            };
            if let Some(depths) = depths.between(budget, &depth.plus(1, budget)?, &end)? {
                budget.push(&mut self.spans, Span { top, depths })?;
            }
            let below = depth.plus(words.unique.length(self.longest), budget)?;
            let depth = below.minus(words.unique.length(own), budget)?;
            return words.descent(store, top, &depth)?.below(store).map(Some);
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

/// Adds, as a top and a depth in it, each term that may fill a context off its heavy path. The
/// layer where it leaves that path is a letter of the target, with another argument as the heavy one.
fn small_fillers(
    store: &mut Store,
    (words, tops): (&mut HeavyWords, &Tops),
    demand: &Demand,
    candidates: &mut Vec<(Top, Number)>,
) -> Result<()> {
    for (layer, below) in words.light_layers(store, demand.context, &Number::ONE)? {
        let (word, hole) = (words.word(store, below)?, store.hole_position(layer));
        let (depth, least) = (
            words.unique.length(word).clone(),
            words.least_filler(store, layer)?,
        );
        for &(rule, heavy) in &tops.branchings[demand.scope] {
            store.budget.step()?;
            let mut fits = store[rule].symbol == store[layer].symbol && heavy != hole;
            for place in (0..store.children(layer).len()).filter(|&at| at != hole && at != heavy) {
                if !fits {
                    break;
                }
                store.budget.step()?;
                let [own, other] = [layer, rule].map(|id| store.children(id)[place]);
                fits = compare::equal(store, own, other)?;
            }
            // What is heavy in the context's own layer belongs to a span.
            if fits && facts::size(store, store.children(rule)[hole])? < least {
                let term = store.children(rule)[hole];
                let top = (term, words.word(store, term)?);
                let places = [(top.1, &Number::ZERO), (word, &Number::ZERO)];
                if words.unique.agree(&store.budget, places, &depth)? {
                    store.budget.push(candidates, (top, depth.clone()))?;
                }
            }
        }
    }
    Ok(())
}
