//! The lexicographic path order on rules.
//!
//! A search decides whether `s ≥ t`. We say that `s` *leads* if its head is above that of `t`, or
//! the heads are the same and its first unequal argument is greater. Then it must be greater than
//! all remaining arguments of `t`. Otherwise one of its own arguments must *reach* `t`: be at least
//! as great. With a memo on pairs that is quadratic on dags. [`skip`] passes long contexts.
//!
//! Nothing recurses: a move that needs other pairs asks the memo, and is made again once they are
//! known. With variables the order encodes subsequence on compressed words, which is hard.

mod cycle;
mod memo;
mod merge;
mod ranks;
mod skip;

use memo::{Goal, Memo, Pair, Reach};
use skip::{Landing, Skip, Skipper};

use super::instances::Instances;
use super::{Comparison, Order, Question};
use crate::base::Result;
use crate::compare::layers::Pace;
use crate::position::opened;
use crate::store::{Banked, NodeId, Store};
use crate::substitution::Bindings;

/// The moves that the search in one direction makes before the other has its turn. A quick answer
/// in one direction waits for at most so many of the other.
const TURN: usize = if cfg!(test) { 4 } else { 256 };

/// How far the comparison of a pair has come.
#[derive(Clone, Copy)]
enum Stage {
    Fresh,
    /// The newest of [`Search::skips`] is under way.
    Skipping,
    /// The pair as applications of one symbol, whose arguments are equal before this one.
    Arguments(Pair, usize),
    /// The goal is about the [`Search::subterms`] from this place on.
    Testing(Goal, usize),
    /// The answer is that of this pair.
    Following(Pair),
    Done(Reach),
}

struct Search<'a> {
    order: &'a Order,
    memo: Memo,
    frames: Vec<(Pair, Stage)>,
    subterms: Vec<NodeId>,
    skips: Vec<Skip>,
    skipper: Skipper,
    pace: Pace,
}

pub(super) fn compare(
    store: &mut Store,
    order: &Order,
    bindings: &Bindings,
    terms: [Banked; 2],
    question: Question,
) -> Result<Comparison> {
    let is_fixed =
        |at: Banked| !bindings.may_change(store, at) && !store[at.node].has_context_variable();
    let is_as_given = terms[0].bank == terms[1].bank && terms.into_iter().all(is_fixed);
    let [left, right] = match is_as_given {
        true => terms.map(|at| at.node),
        false => store.scoped(|store| {
            let counts = &mut order.counts.borrow_mut();
            Instances::new(store, bindings, counts, terms)?.build(store)
        })?,
    };
    let is_ground = store[left].is_ground() && store[right].is_ground();
    let mut searches = [Some(Search::new(store, order, [left, right])?), None];
    if question == Question::Compare && !is_ground {
        searches[1] = Some(Search::new(store, order, [right, left])?);
    }
    // They take turns, since a quick "greater" in one direction can be a hard "no" in the other.
    while searches.iter().any(Option::is_some) {
        let wins = [Comparison::Greater, Comparison::Less];
        for (open, win) in searches.iter_mut().zip(wins) {
            let Some(search) = open else { continue };
            match search.take_turn(store)? {
                Some(Reach::Greater) => return Ok(win),
                Some(Reach::Equal) => return Ok(Comparison::Equal),
                Some(Reach::Neither) => *open = None,
                None => {}
            }
        }
    }
    Ok(match is_ground {
        true => Comparison::Less,
        false => Comparison::Incomparable,
    })
}

impl<'a> Search<'a> {
    fn new(store: &Store, order: &'a Order, root: Pair) -> Result<Self> {
        Ok(Self {
            order,
            memo: Memo::default(),
            frames: store.budget.collect([(root, Stage::Fresh)])?,
            subterms: Vec::new(),
            skips: Vec::new(),
            skipper: Skipper::new(store)?,
            pace: Pace::default(),
        })
    }

    /// The answer, if it is found in this turn.
    fn take_turn(&mut self, store: &mut Store) -> Result<Option<Reach>> {
        for _ in 0..TURN {
            store.budget.step()?;
            let (pair, stage) = self.frames.pop().expect("the root is the last to end");
            match self.advance(store, pair, stage)? {
                Stage::Done(answer) if self.frames.is_empty() => return Ok(Some(answer)),
                Stage::Done(answer) => self.memo.record(store, pair, answer)?,
                stage => {
                    store.budget.push(&mut self.frames, (pair, stage))?;
                    let wanted = self.memo.wanted.drain(..).map(|pair| (pair, Stage::Fresh));
                    store.budget.extend(&mut self.frames, wanted)?;
                }
            }
        }
        Ok(None)
    }

    /// Makes one move, or asks the memo for the pairs that the move needs and stays.
    fn advance(&mut self, store: &mut Store, pair: Pair, stage: Stage) -> Result<Stage> {
        Ok(match stage {
            Stage::Fresh => match self.memo.known(store, pair)? {
                Some(answer) => Stage::Done(answer),
                None if pair.iter().any(|&term| self.pace.allows_skip(store, term)) => {
                    store.budget.push(&mut self.skips, Skip::new(pair))?;
                    Stage::Skipping
                }
                None => self.compare_heads(store, pair)?,
            },
            Stage::Skipping => self.skip(store, pair)?,
            Stage::Arguments(open, index) => {
                let [Some(&left), Some(&right)] = open.map(|term| store.children(term).get(index))
                else {
                    return Ok(Stage::Done(Reach::Equal));
                };
                match self.memo.ask(store, [left, right])? {
                    None => stage,
                    Some(Reach::Equal) => Stage::Arguments(open, index + 1),
                    Some(Reach::Greater) => self.test_from(store, open, index + 1, Goal::All)?,
                    Some(Reach::Neither) => self.test_from(store, open, index + 1, Goal::Any)?,
                }
            }
            Stage::Testing(goal, first) => self.test_next(store, pair, goal, first)?,
            Stage::Following(other) => self.memo.ask(store, other)?.map_or(stage, Stage::Done),
            Stage::Done(_) => stage,
        })
    }

    fn compare_heads(&mut self, store: &mut Store, pair: Pair) -> Result<Stage> {
        let open = [opened(store, pair[0])?, opened(store, pair[1])?];
        let [f, g] = open.map(|term| store[term].symbol);
        if f == g {
            Ok(Stage::Arguments(open, 0))
        } else if self.order.is_above(store, f, g) {
            self.test_from(store, open, 0, Goal::All)
        } else {
            self.test_from(store, open, 0, Goal::Any)
        }
    }

    /// Sets a goal about the arguments from `from` on. An argument that both terms have is less
    /// than both, so it cannot change the answer.
    fn test_from(&mut self, store: &Store, open: Pair, from: usize, goal: Goal) -> Result<Stage> {
        let side = usize::from(goal == Goal::All);
        let [own, other] = [side, 1 - side].map(|side| store.children(open[side]));
        let first = self.subterms.len();
        store.budget.steps(own.len() - from)?;
        for index in (from..own.len()).rev() {
            if other.get(index) != Some(&own[index]) {
                store.budget.push(&mut self.subterms, own[index])?;
            }
        }
        Ok(Stage::Testing(goal, first))
    }

    fn test_next(&mut self, store: &Store, pair: Pair, goal: Goal, first: usize) -> Result<Stage> {
        let Some(&subterm) = self.subterms[first..].last() else {
            return Ok(Stage::Done(goal.answer(true)));
        };
        match self.memo.ask(store, goal.test(pair, subterm))? {
            None => {}
            Some(outcome) if goal.goes_on(outcome) => drop(self.subterms.pop()),
            Some(_) => {
                self.subterms.truncate(first);
                return Ok(Stage::Done(goal.answer(false)));
            }
        }
        Ok(Stage::Testing(goal, first))
    }

    fn skip(&mut self, store: &mut Store, pair: Pair) -> Result<Stage> {
        let mut skip = self.skips.pop().expect("the frame has a skip");
        let before = store.budget.spent();
        let (skipper, memo) = (&mut self.skipper, &mut self.memo);
        let landing = skipper.advance(store, self.order, memo, &mut skip)?;
        skip.steps += store.budget.spent() - before;
        let Some(landing) = landing else {
            self.skips.push(skip);
            return Ok(Stage::Skipping);
        };
        if let Some(layers) = &skip.layers {
            self.pace.record(store, skip.steps, layers);
        }
        Ok(match landing {
            Landing::Nowhere => self.compare_heads(store, pair)?,
            Landing::Answer(answer) => Stage::Done(answer),
            Landing::At(other) => Stage::Following(other),
            Landing::Above(goal, subterms) => {
                let first = self.subterms.len();
                let last_first = subterms.into_iter().rev();
                store.budget.extend(&mut self.subterms, last_first)?;
                Stage::Testing(goal, first)
            }
        })
    }
}
