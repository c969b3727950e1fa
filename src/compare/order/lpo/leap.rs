//! Passing many layers of two terms at once, in the first of three ways that applies.
//!
//! 1. A common prefix changes nothing.
//! 2. Layers are ranked by their heads, and then by the arguments left of the hole. As long as both
//!    terms are greater than the side arguments of the other, the ranks alone steer the comparison,
//!    which is a [`merge`](super::merge). Terms only shrink, so it is enough to check that where
//!    the merge ends. If it does not hold there, the merge is tried on fewer layers.
//! 3. A term passes all layers of the other that cannot lead it, and is then tested against their
//!    side arguments and what is left.
//!
//! On unary words there are no side arguments, so each leap uses up a context.

use std::ops::Range;

use super::memo::{Memo, Pair};
use super::merge::Peaks;
use crate::bank::{NodeId, Side, Store};
use crate::base::{Budget, Map, Number, Result};
use crate::compare::equal;
use crate::compare::layers::{Representatives, Spine, Word, Words, opened};
use crate::compare::order::Comparison::{self, Equal, Greater, Incomparable, Less};
use crate::compare::order::Order;

/// Where a leap ends.
pub(super) enum Landing {
    Nowhere,
    Answer(Comparison),
    /// At a pair that compares as the first one does.
    At(Pair),
    /// Above these subterms of each term. A term wins if one of its own reaches the other term, or
    /// if it is the leader and is greater than all of the other's.
    Above(Comparison, [Vec<NodeId>; 2]),
}

/// One leap, which goes on each time the pairs that it asked for are known.
pub(super) struct Leap {
    pair: Pair,
    course: Option<Course>,
    pub steps: u64,
    /// How many layers it passed, unless it is worth any number of steps.
    pub layers: Option<Number>,
}

struct Course {
    spines: [Spine; 2],
    /// The layers of the spines, with equal ones as one letter.
    words: [Word; 2],
    /// The prefixes of these that the merge is tried on.
    window: [Word; 2],
    /// How many layers the window loses if that fails, or half of them if that is less.
    margin: Number,
}

impl Leap {
    pub fn new(pair: Pair) -> Self {
        Self {
            pair,
            course: None,
            steps: 0,
            layers: None,
        }
    }
}

/// A way to leap that may have to wait for the memo.
enum Attempt<T> {
    Waits,
    Fails,
    Gives(T),
}

/// What the leaps of one comparison share.
pub(super) struct Leaper {
    words: Words,
    peaks: Peaks,
    representatives: Representatives,
}

impl Leaper {
    pub fn new(budget: &Budget) -> Result<Self> {
        Ok(Self {
            words: Words::new(budget)?,
            peaks: Peaks::default(),
            representatives: Representatives::default(),
        })
    }

    /// `None` if the leap has to go on once the memo's wanted pairs are known.
    pub fn advance(
        &mut self,
        store: &mut Store,
        order: &Order,
        memo: &mut Memo,
        leap: &mut Leap,
    ) -> Result<Option<Landing>> {
        let Some(course) = &mut leap.course else {
            return self.start(store, leap);
        };
        while !course.window.contains(&Word::EMPTY) {
            match self.merge(store, order, memo, course)? {
                Attempt::Waits => return Ok(None),
                Attempt::Fails => self.shorten(&store.budget, course)?,
                Attempt::Gives((landing, layers)) => {
                    leap.layers = Some(layers);
                    return Ok(Some(landing));
                }
            }
        }
        let Some((landing, layers)) = self.pass(store, order, memo, leap.pair, course)? else {
            return Ok(None);
        };
        leap.layers = Some(layers);
        Ok(Some(landing))
    }

    fn start(&mut self, store: &mut Store, leap: &mut Leap) -> Result<Option<Landing>> {
        let [left, right] = leap.pair;
        if equal(store, left, right)? {
            return Ok(Some(Landing::Answer(Equal)));
        }
        let spines = [Spine::of(store, left)?, Spine::of(store, right)?];
        let [ours, theirs] = spines.map(|spine| self.words.spell(store, spine.context));
        let words = self.words.map(store, [ours?, theirs?], |store, layer| {
            Ok(Some(self.representatives.of(store, layer)?.0))
        })?;
        let common = self.words.common_prefix(store, words)?;
        if !common.is_zero() {
            return Ok(Some(Landing::At(below(store, spines, [&common; 2])?)));
        }
        leap.course = Some(Course {
            spines,
            words,
            window: words,
            margin: Number::ONE,
        });
        Ok(None)
    }

    fn shorten(&mut self, budget: &Budget, course: &mut Course) -> Result<()> {
        let mut is_halving = true;
        for word in &mut course.window {
            let length = self.words.length(*word).clone();
            let mut kept = length.quotient(2, budget)?;
            if course.margin < kept {
                (kept, is_halving) = (length.minus(&course.margin, budget)?, false);
            }
            [*word, _] = self.words.split(budget, *word, &kept)?;
        }
        if !is_halving {
            course.margin = course
                .margin
                .times(&course.margin, budget)?
                .plus(1, budget)?;
        }
        Ok(())
    }

    /// Merges the window. Gives the landing, and the number of layers passed.
    fn merge(
        &mut self,
        store: &mut Store,
        order: &Order,
        memo: &mut Memo,
        course: &Course,
    ) -> Result<Attempt<(Landing, Number)>> {
        let mut layers = self.words.layers(&store.budget, &course.window)?;
        let ranks = match rank(store, order, memo, &mut layers)? {
            Attempt::Gives(ranks) => ranks,
            Attempt::Waits => return Ok(Attempt::Waits),
            Attempt::Fails => return Ok(Attempt::Fails),
        };
        let ranked = self
            .words
            .map(store, course.window, |_, layer| Ok(Some(ranks[&layer])))?;
        let lost = self.peaks.merge(&store.budget, &mut self.words, ranked)?;
        let passed = self
            .words
            .prefixes(&store.budget, course.window, lost.each_ref())?;
        for side in 0..2 {
            // A hole ranks above any argument in its place, so what is in it must be greater too.
            let next = lost[side].plus(1, &store.budget)?;
            let depth = (&next).min(self.words.length(course.window[side]));
            let term = course.spines[side].below(store, depth)?;
            for argument in self.sides(store, passed[1 - side])? {
                if memo
                    .ask(store, [term, argument])?
                    .is_some_and(|known| known != Greater)
                {
                    memo.wanted.clear();
                    return Ok(Attempt::Fails);
                }
            }
        }
        if !memo.wanted.is_empty() {
            return Ok(Attempt::Waits);
        }
        let [left, right] = below(store, course.spines, lost.each_ref())?;
        let landing = match equal(store, left, right)? {
            true => self.settle(store, course.spines, passed, ranked)?,
            false => Landing::At([left, right]),
        };
        Ok(Attempt::Gives((
            landing,
            lost[0].plus(&lost[1], &store.budget)?,
        )))
    }

    /// Lands a merge that ended at equal terms. Then the last layers in which the `passed` words
    /// differ decide, so it is run again to just there.
    fn settle(
        &mut self,
        store: &mut Store,
        spines: [Spine; 2],
        passed: [Word; 2],
        ranked: [Word; 2],
    ) -> Result<Landing> {
        let (budget, words) = (&store.budget, &mut self.words);
        let reversed = words.reversed(budget, passed)?;
        let common = words.common_prefix(store, reversed)?;
        let [ours, theirs] = passed.map(|word| words.length(word).minus(&common, budget));
        let lengths = [ours?, theirs?];
        let ranked = words.prefixes(budget, ranked, lengths.each_ref())?;
        let lost = self.peaks.merge(budget, words, ranked)?;
        if lost != lengths {
            return Ok(Landing::Answer(if lost[0] < lengths[0] {
                Greater
            } else {
                Less
            }));
        }
        // The last layers have one rank, and differ right of the hole.
        let depths = [lost[0].minus(1, budget)?, lost[1].minus(1, budget)?];
        let [left, right] = below(store, spines, depths.each_ref())?;
        Ok(Landing::At([opened(store, left)?, opened(store, right)?]))
    }

    /// Passes the layers that cannot lead the other term. `None` waits for the memo.
    fn pass(
        &mut self,
        store: &mut Store,
        order: &Order,
        memo: &mut Memo,
        pair: Pair,
        course: &Course,
    ) -> Result<Option<(Landing, Number)>> {
        let (open, mut leader) = ([opened(store, pair[0])?, opened(store, pair[1])?], Equal);
        for (side, word) in course.words.into_iter().enumerate() {
            if word != Word::EMPTY && leader == Equal {
                let first = NodeId(self.words.letter_at(&store.budget, word, &Number::ZERO)?);
                let fronts = if side == 0 {
                    [first, open[1]]
                } else {
                    [open[0], first]
                };
                let Some(rank) = compare_fronts(store, order, memo, fronts)? else {
                    return Ok(None);
                };
                leader = rank;
            }
        }
        if leader == Equal {
            return Ok(Some((Landing::Nowhere, Number::ZERO)));
        }
        let (mut subterms, mut passed) = ([Vec::new(), Vec::new()], Number::ZERO);
        for side in (0..2).filter(|&side| leader != [Greater, Less][side]) {
            let word = course.words[side];
            let [stops] = self.words.map(store, [word], |store, layer| {
                let rank = compare_fronts(store, order, memo, [layer, open[1 - side]])?;
                let passes = rank == Some(Less) || (rank == Some(leader) && leader == Incomparable);
                Ok(Some(u32::from(!passes)))
            })?;
            if !memo.wanted.is_empty() {
                return Ok(None);
            }
            let layers = self
                .peaks
                .find(&store.budget, &self.words, stops, (1, Number::ZERO))?;
            if layers.is_zero() {
                subterms[side] = store
                    .budget
                    .collect(store.children(open[side]).iter().copied())?;
                continue;
            }
            let [word, _] = self.words.split(&store.budget, word, &layers)?;
            let rest = course.spines[side].below(store, &layers)?;
            subterms[side] = self.sides(store, word)?;
            store.budget.push(&mut subterms[side], rest)?;
            passed.increase(layers, &store.budget)?;
        }
        Ok(Some((Landing::Above(leader, subterms), passed)))
    }

    /// The arguments of the distinct layers in `word`, but for their holes.
    fn sides(&mut self, store: &Store, word: Word) -> Result<Vec<NodeId>> {
        let mut sides = Vec::new();
        for layer in self.words.layers(&store.budget, &[word])? {
            store.budget.steps(store.children(layer).len())?;
            store
                .budget
                .extend(&mut sides, store.children(layer).iter().copied())?;
        }
        sides.retain(|&side| side != NodeId::HOLE);
        Ok(sides)
    }
}

fn below(store: &mut Store, spines: [Spine; 2], depths: [&Number; 2]) -> Result<Pair> {
    Ok([
        spines[0].below(store, depths[0])?,
        spines[1].below(store, depths[1])?,
    ])
}

/// Compares two layers or applications by their heads, and then by the arguments that both have
/// left of any hole. `None` waits for the memo.
fn compare_fronts(
    store: &Store,
    order: &Order,
    memo: &mut Memo,
    rules: Pair,
) -> Result<Option<Comparison>> {
    let [f, g] = rules.map(|rule| store[rule].symbol);
    store.budget.step()?;
    if f != g {
        return Ok(Some(order.precedence(store, f, g).into()));
    }
    let [ours, theirs] = rules.map(|rule| store.arguments_in(rule, Side::Left));
    for (&left, &right) in ours.iter().zip(theirs) {
        match memo.ask(store, [left, right])? {
            Some(Equal) => {}
            unequal => return Ok(unequal),
        }
    }
    Ok(Some(Equal))
}

/// Ranks layers by quicksort, in which all comparisons with the pivots can be asked for at once.
/// It fails if two of them are incomparable.
fn rank(
    store: &Store,
    order: &Order,
    memo: &mut Memo,
    layers: &mut [NodeId],
) -> Result<Attempt<Map<NodeId, u32>>> {
    let (budget, mut ranks) = (&store.budget, Map::default());
    let mut unsorted: Vec<Range<usize>> = Vec::new();
    budget.push(&mut unsorted, 0..layers.len())?;
    while let Some(range) = unsorted.pop() {
        let (pivot, wanted) = (layers[range.start + range.len() / 2], memo.wanted.len());
        let (mut lower, mut next, mut higher) = (range.start, range.start, range.end);
        while next < higher {
            let holes = [pivot, layers[next]].map(|layer| store.hole_position(layer));
            let rank = match compare_fronts(store, order, memo, [layers[next], pivot])? {
                Some(Equal) => Some(holes[0].cmp(&holes[1]).into()),
                rank => rank,
            };
            match rank {
                Some(Incomparable) => {
                    memo.wanted.clear();
                    return Ok(Attempt::Fails);
                }
                Some(Less) => {
                    layers.swap(lower, next);
                    (lower, next) = (lower + 1, next + 1);
                }
                Some(Greater) => {
                    higher -= 1;
                    layers.swap(next, higher);
                }
                Some(Equal) | None => next += 1,
            }
        }
        if memo.wanted.len() > wanted {
            continue;
        }
        for &layer in &layers[lower..higher] {
            budget.insert(&mut ranks, layer, lower as u32)?;
        }
        budget.reserve(&mut unsorted, 2)?;
        let parts = [range.start..lower, higher..range.end];
        unsorted.extend(parts.into_iter().filter(|part| !part.is_empty()));
    }
    Ok(if memo.wanted.is_empty() {
        Attempt::Gives(ranks)
    } else {
        Attempt::Waits
    })
}
