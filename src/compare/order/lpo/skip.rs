//! Skipping many layers of `s` and `t` at once, in the first of three ways that applies.
//!
//! 1. A common prefix of layers does not change the answer, and is dropped.
//! 2. Suppose that `s` is greater than the side arguments of `t`, and none of its own reaches `t`.
//!    Then each move of the search only drops the lower of the two top layers, or both if they tie.
//!    So it is a [`merge`](super::merge) of two words of [`ranks`](super::ranks), or a
//!    [`cycle`](super::cycle) if the layers have no ranks but are periodic. Terms only shrink, so
//!    it is enough to check the supposition where the merge ends. If a side argument breaks it
//!    there, that is an *obstacle*, and a bisection finds how far the merge may go.
//! 3. If `s` leads, all top layers of `t` that it leads are dropped. If it does not, all its own
//!    top layers that do not lead `t` are. Left to test are their side arguments, and the term
//!    below them.
//!
//! On unary words there are no side arguments, so each skip uses up a context.

use super::cycle::{Cycle, periodic_start};
use super::memo::{Goal, Memo, Pair, Reach};
use super::merge::Peaks;
use super::ranks::{Ranker, Ranking};
use crate::base::{Budget, Number, Result};
use crate::compare::layers::Plugged;
use crate::compare::order::Order;
use crate::compare::{Classes, equal};
use crate::position::opened;
use crate::store::{NodeId, Store};
use crate::word::shared::{SharedWord, SharedWords};

/// For each term, how it is tested against the side arguments of the other.
const GOALS: [Goal; 2] = [Goal::All, Goal::Any];

/// Where a skip ends.
pub(super) enum Landing {
    Nowhere,
    Answer(Reach),
    /// At a pair that has the same answer.
    At(Pair),
    /// At a goal about these subterms.
    Above(Goal, Vec<NodeId>),
}

/// One skip, which goes on each time the pairs that it asked for are known.
pub(super) struct Skip {
    pair: Pair,
    course: Option<Course>,
    pub steps: u64,
    /// How many layers it passed. `None` if it was worth its steps whatever their number.
    pub layers: Option<Number>,
}

impl Skip {
    pub fn new(pair: Pair) -> Self {
        Self {
            pair,
            course: None,
            steps: 0,
            layers: None,
        }
    }
}

/// The two terms of a skip, as words.
struct Course {
    plugs: [Plugged; 2],
    /// The layers of the plugs, with equal ones as one letter.
    words: [SharedWord; 2],
    /// The prefixes of these that the merge is tried on.
    window: [SharedWord; 2],
    obstacle: Option<Obstacle>,
}

/// A side argument that stops the merge, and the search for the last depth at which it does not.
struct Obstacle {
    argument: NodeId,
    /// The plug that it stops.
    side: usize,
    /// The argument does not stop the merge at depth `clear`, and does at depth `blocked`.
    clear: Number,
    blocked: Number,
    /// The next try is this far above `blocked`, at most halfway: most obstacles are near the end.
    margin: Number,
}

/// What says which of two layers a merge drops.
enum Steering {
    /// The window, with ranks as letters.
    Ranks([SharedWord; 2]),
    Cycle(Cycle),
}

enum Attempt {
    /// It must be repeated once the memo's wanted pairs are known.
    Waits,
    /// The course has changed.
    Again,
    /// With the value for [`Skip::layers`].
    Lands(Landing, Option<Number>),
}

/// What the skips of one search share.
pub(super) struct Skipper {
    words: SharedWords,
    peaks: Peaks,
    classes: Classes,
}

impl Skipper {
    pub fn new(store: &Store) -> Result<Self> {
        Ok(Self {
            words: SharedWords::for_layers(store)?,
            peaks: Peaks::default(),
            classes: Classes::default(),
        })
    }

    /// `None` if the skip has to go on once the memo's wanted pairs are known.
    pub fn advance(
        &mut self,
        store: &mut Store,
        order: &Order,
        memo: &mut Memo,
        skip: &mut Skip,
    ) -> Result<Option<Landing>> {
        let ranker = &mut Ranker { order, memo };
        loop {
            let attempt = match &mut skip.course {
                None => self.start(store, skip)?,
                Some(course) if course.obstacle.is_some() => {
                    self.bisect(store, ranker.memo, skip.pair, course)?
                }
                Some(course) if course.window.contains(&SharedWord::EMPTY) => {
                    self.pass(store, ranker, skip.pair, course)?
                }
                Some(course) => self.steer(store, ranker, skip.pair, course)?,
            };
            match attempt {
                Attempt::Waits => return Ok(None),
                Attempt::Again => {}
                Attempt::Lands(landing, layers) => {
                    skip.layers = layers;
                    return Ok(Some(landing));
                }
            }
        }
    }

    fn start(&mut self, store: &mut Store, skip: &mut Skip) -> Result<Attempt> {
        let [left, right] = skip.pair;
        if equal(store, left, right)? {
            return Ok(Attempt::Lands(Landing::Answer(Reach::Equal), None));
        }
        let plugs = [Plugged::of(store, left)?, Plugged::of(store, right)?];
        let [ours, theirs] = plugs.map(|plug| self.words.spell(store, plug.context));
        let words = self.words.map(store, [ours?, theirs?], |store, layer| {
            Ok(Some(self.classes.representative(store, layer)?.0))
        })?;
        let common = self.words.common_prefix(&store.budget, words)?;
        if !common.is_zero() {
            let pair = below(store, plugs, [&common; 2])?;
            return Ok(Attempt::Lands(Landing::At(pair), None));
        }
        skip.course = Some(Course {
            plugs,
            words,
            window: words,
            obstacle: None,
        });
        Ok(Attempt::Again)
    }

    /// Finds what steers a merge of the window, or of a shorter one, and tries that merge.
    fn steer(
        &mut self,
        store: &mut Store,
        ranker: &mut Ranker<'_>,
        pair: Pair,
        course: &mut Course,
    ) -> Result<Attempt> {
        let [ours, theirs] = (course.window).map(|word| self.words.layers(&store.budget, &[word]));
        let incomparable = match ranker.rank(store, &ours?, &mut theirs?)? {
            Ranking::Waits => return Ok(Attempt::Waits),
            Ranking::Incomparable(layers) => layers,
            Ranking::Ranks(ranks) => {
                let rank = |_: &mut Store, layer| Ok(Some(ranks[&layer]));
                let ranked = self.words.map(store, course.window, rank)?;
                return self.merge(store, ranker.memo, course, &Steering::Ranks(ranked));
            }
        };
        let word = course.window[1];
        let [first, second] =
            incomparable.map(|stop| self.count_until(store, word, |_, layer| Ok(layer == stop)));
        let before_both = first?.max(second?);
        let [ours, theirs] =
            (course.window).map(|word| periodic_start(store, &mut self.words, word));
        if let (Some(ours), Some(theirs)) = (ours?, theirs?)
            && *self.words.length(theirs.1) > before_both
        {
            let Some(cycle) = Cycle::new(store, ranker, [&ours.0, &theirs.0])? else {
                return Ok(Attempt::Waits);
            };
            course.window = [ours.1, theirs.1];
            return self.merge(store, ranker.memo, course, &Steering::Cycle(cycle));
        }
        match self.pass(store, ranker, pair, course)? {
            Attempt::Lands(_, Some(layers)) if layers <= before_both => {
                [course.window[1], _] = self.words.split(&store.budget, word, &before_both)?;
                Ok(Attempt::Again)
            }
            further => Ok(further),
        }
    }

    /// How many layers each of two prefixes of the window has lost when one of them is used up.
    fn lost(
        &mut self,
        budget: &Budget,
        steering: &Steering,
        lengths: &[Number; 2],
    ) -> Result<[Number; 2]> {
        match steering {
            Steering::Cycle(cycle) => cycle.merge(budget, lengths),
            Steering::Ranks(ranked) => {
                let ranked = self.words.prefixes(budget, *ranked, lengths.each_ref())?;
                self.peaks.merge(budget, &mut self.words, ranked)
            }
        }
    }

    /// Merges the window, or finds an obstacle.
    fn merge(
        &mut self,
        store: &mut Store,
        memo: &mut Memo,
        course: &mut Course,
        steering: &Steering,
    ) -> Result<Attempt> {
        let lengths = course.window.map(|word| self.words.length(word).clone());
        let lost = self.lost(&store.budget, steering, &lengths)?;
        let (budget, window) = (&store.budget, course.window);
        let passed = self.words.prefixes(budget, window, lost.each_ref())?;
        for (side, goal) in GOALS.into_iter().enumerate() {
            // The ranks suppose that what is in a hole is greater than any argument in its place,
            // so the term one layer further down is the one to test.
            let next = lost[side].plus(1, &store.budget)?;
            let depth = next.min(lengths[side].clone());
            let term = course.plugs[side].below(store, &depth)?;
            for argument in self.sides(store, passed[1 - side])? {
                let outcome = memo.ask(store, goal.test([term; 2], argument))?;
                if outcome.is_some_and(|outcome| !goal.goes_on(outcome)) {
                    memo.wanted.clear();
                    course.obstacle = Some(Obstacle {
                        argument,
                        side,
                        clear: Number::ZERO,
                        blocked: depth,
                        margin: Number::ONE,
                    });
                    return Ok(Attempt::Again);
                }
            }
        }
        if !memo.wanted.is_empty() {
            return Ok(Attempt::Waits);
        }
        let [left, right] = below(store, course.plugs, lost.each_ref())?;
        let landing = match equal(store, left, right)? {
            true => self.settle(store, course.plugs, passed, steering)?,
            false => Landing::At([left, right]),
        };
        let layers = lost[0].plus(&lost[1], &store.budget)?;
        Ok(Attempt::Lands(landing, Some(layers)))
    }

    /// Ends the window where the obstacle starts to matter. If that is the top, it has the answer.
    fn bisect(
        &mut self,
        store: &mut Store,
        memo: &mut Memo,
        pair: Pair,
        course: &mut Course,
    ) -> Result<Attempt> {
        let obstacle = course.obstacle.as_mut().expect("the course has one");
        let (side, goal) = (obstacle.side, GOALS[obstacle.side]);
        match memo.ask(store, goal.test(pair, obstacle.argument))? {
            None => return Ok(Attempt::Waits),
            Some(outcome) if goal.goes_on(outcome) => {}
            Some(_) => return Ok(Attempt::Lands(Landing::Answer(goal.answer(false)), None)),
        }
        loop {
            let budget = &store.budget;
            let gap = obstacle.blocked.minus(&obstacle.clear, budget)?;
            let half = gap.quotient(2, budget)?;
            if half.is_zero() {
                let window = &mut course.window[side];
                [*window, _] = self.words.split(budget, *window, &obstacle.clear)?;
                course.obstacle = None;
                return Ok(Attempt::Again);
            }
            let depth = (obstacle.blocked).minus((&half).min(&obstacle.margin), budget)?;
            let term = course.plugs[side].below(store, &depth)?;
            match memo.ask(store, goal.test([term; 2], obstacle.argument))? {
                None => return Ok(Attempt::Waits),
                Some(outcome) if goal.goes_on(outcome) => obstacle.clear = depth,
                Some(_) => obstacle.blocked = depth,
            }
            if obstacle.margin < half {
                let square = obstacle.margin.times(&obstacle.margin, &store.budget)?;
                obstacle.margin = square.plus(1, &store.budget)?;
            }
        }
    }

    /// Finishes a merge that ended at equal terms. The last layers in which the `passed` words
    /// differ then decide, so the merge is run again up to just there.
    fn settle(
        &mut self,
        store: &mut Store,
        plugs: [Plugged; 2],
        passed: [SharedWord; 2],
        steering: &Steering,
    ) -> Result<Landing> {
        let (budget, words) = (&store.budget, &mut self.words);
        let reversed = words.reversed(budget, passed)?;
        let common = words.common_prefix(&store.budget, reversed)?;
        let [ours, theirs] = passed.map(|word| words.length(word).minus(&common, budget));
        let lengths = [ours?, theirs?];
        let lost = self.lost(budget, steering, &lengths)?;
        if lost[0] < lengths[0] {
            return Ok(Landing::Answer(Reach::Greater));
        } else if lost[1] < lengths[1] {
            return Ok(Landing::Answer(Reach::Neither));
        }
        // The last layers have one rank, and differ right of the hole.
        let depths = [lost[0].minus(1, budget)?, lost[1].minus(1, budget)?];
        let [left, right] = below(store, plugs, depths.each_ref())?;
        Ok(Landing::At([opened(store, left)?, opened(store, right)?]))
    }

    /// The third way: drops the top layers of `t` that `s` leads, or those of `s` that do not lead.
    fn pass(
        &mut self,
        store: &mut Store,
        ranker: &mut Ranker<'_>,
        pair: Pair,
        course: &Course,
    ) -> Result<Attempt> {
        let open = [opened(store, pair[0])?, opened(store, pair[1])?];
        for (side, goal) in [Goal::Any, Goal::All].into_iter().enumerate() {
            let word = course.words[side];
            if word == SharedWord::EMPTY {
                continue;
            }
            let mut stops = |store: &Store, layer| {
                let front = ranker.fronts(store, goal.test(open, layer))?;
                Ok(front.is_some_and(|front| !goal.goes_on(front)))
            };
            let first = self.words.letter_at(&store.budget, word, &Number::ZERO)?;
            if stops(store, NodeId(first))? {
                continue;
            }
            let layers = self.count_until(store, word, stops)?;
            if !ranker.memo.wanted.is_empty() {
                return Ok(Attempt::Waits);
            }
            let [passed, _] = self.words.split(&store.budget, word, &layers)?;
            let rest = course.plugs[side].below(store, &layers)?;
            let mut subterms = self.sides(store, passed)?;
            store.budget.push(&mut subterms, rest)?;
            return Ok(Attempt::Lands(Landing::Above(goal, subterms), Some(layers)));
        }
        Ok(Attempt::Lands(Landing::Nowhere, Some(Number::ZERO)))
    }

    /// The number of layers in `word` before the first one that `stops`.
    fn count_until(
        &mut self,
        store: &mut Store,
        word: SharedWord,
        mut stops: impl FnMut(&Store, NodeId) -> Result<bool>,
    ) -> Result<Number> {
        let [marks] = self.words.map(store, [word], |store, layer| {
            Ok(Some(stops(store, layer)?.into()))
        })?;
        (self.peaks).find(&store.budget, &self.words, marks, (1, Number::ZERO))
    }

    /// The arguments of the distinct layers in `word`, but for their holes.
    fn sides(&mut self, store: &Store, word: SharedWord) -> Result<Vec<NodeId>> {
        let mut sides = Vec::new();
        for layer in self.words.layers(&store.budget, &[word])? {
            let children = store.children(layer);
            store.budget.steps(children.len())?;
            store.budget.extend(&mut sides, children.iter().copied())?;
        }
        sides.retain(|&side| side != NodeId::HOLE);
        Ok(sides)
    }
}

fn below(store: &mut Store, plugs: [Plugged; 2], depths: [&Number; 2]) -> Result<Pair> {
    let left = plugs[0].below(store, depths[0])?;
    Ok([left, plugs[1].below(store, depths[1])?])
}
