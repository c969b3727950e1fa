//! The lexicographic path order on rules.
//!
//! The heads, or else the first unequal arguments, make one term the leader. It wins if it is
//! greater than the other's remaining arguments, and either loses if one of the other's reaches it.
//! With a memo on pairs of rules that is quadratic on dags. Long contexts are passed by [`leap`].
//!
//! With variables the order encodes subsequence on compressed words, which is hard.

mod leap;
mod memo;
mod merge;

use leap::{Landing, Leap, Leaper};
use memo::{Memo, Pair};

use super::Comparison::{self, Equal, Greater, Incomparable, Less};
use super::instances::Instances;
use super::{Order, Question};
use crate::bank::{Banked, NodeId, Store};
use crate::base::Result;
use crate::compare::layers::{Pace, opened};
use crate::substitution::Bindings;

/// How far the comparison of a pair has come.
#[derive(Clone, Copy)]
enum Stage {
    Fresh,
    /// The newest of [`Search::leaps`] is under way.
    Leaping,
    /// The pair as applications of one symbol, whose arguments are equal before this one.
    Arguments(Pair, usize),
    /// This is the answer if the [`Search::tests`] from this place on come out as they should.
    Testing(Comparison, usize),
    /// The answer is that of this pair.
    Following(Pair),
    Done(Comparison),
}

struct Search<'a> {
    order: &'a Order,
    memo: Memo,
    /// Pairs of one term and a proper subterm of the other, and how they compare if the term wins.
    tests: Vec<(Pair, Comparison)>,
    leaps: Vec<Leap>,
    leaper: Leaper,
    pace: Pace,
}

pub(super) fn compare(
    store: &mut Store,
    order: &Order,
    bindings: &Bindings,
    terms: [Banked; 2],
    question: Question,
) -> Result<Comparison> {
    let is_as_given = terms[0].bank == terms[1].bank
        && terms
            .iter()
            .all(|&at| !bindings.may_change(store, at) && !store[at.node].has_context_variable());
    let pair = match is_as_given {
        true => terms.map(|at| at.node),
        false => store.scoped(|store| Instances::new(store, bindings, terms)?.build(store))?,
    };
    if question == Question::IsGreater && memo::lacks_variable(store, pair) {
        return Ok(Incomparable);
    }
    let mut search = Search {
        order,
        memo: Memo::default(),
        tests: Vec::new(),
        leaps: Vec::new(),
        leaper: Leaper::new(&store.budget)?,
        pace: Pace::default(),
    };
    search.run(store, pair)
}

impl Search<'_> {
    fn run(&mut self, store: &mut Store, root: Pair) -> Result<Comparison> {
        let mut frames = store.budget.collect([(root, Stage::Fresh)])?;
        loop {
            store.budget.step()?;
            let (pair, stage) = frames.pop().expect("the root is the last to end");
            match self.advance(store, pair, stage)? {
                Stage::Done(answer) if frames.is_empty() => return Ok(answer),
                Stage::Done(answer) => self.memo.record(store, pair, answer)?,
                stage => {
                    store.budget.push(&mut frames, (pair, stage))?;
                    let wanted = self.memo.wanted.drain(..).map(|pair| (pair, Stage::Fresh));
                    store.budget.extend(&mut frames, wanted)?;
                }
            }
        }
    }

    /// Takes one step, or asks the memo for the pairs that the step needs and stays.
    fn advance(&mut self, store: &mut Store, pair: Pair, stage: Stage) -> Result<Stage> {
        Ok(match stage {
            Stage::Fresh => match self.memo.known(store, pair)? {
                Some(answer) => Stage::Done(answer),
                None if pair.iter().any(|&term| self.pace.allows_leap(store, term)) => {
                    store.budget.push(&mut self.leaps, Leap::new(pair))?;
                    Stage::Leaping
                }
                None => self.compare_heads(store, pair)?,
            },
            Stage::Leaping => self.leap(store, pair)?,
            Stage::Arguments(open, index) => {
                match open.map(|term| store.children(term).get(index)) {
                    [Some(&left), Some(&right)] => match self.memo.ask(store, [left, right])? {
                        None => stage,
                        Some(Equal) => Stage::Arguments(open, index + 1),
                        Some(leader) => {
                            self.test_arguments(store, pair, open, index + 1, leader)?
                        }
                    },
                    _ => Stage::Done(Equal),
                }
            }
            Stage::Testing(answer, first) => {
                let Some(&(test, expected)) = self.tests[first..].last() else {
                    return Ok(Stage::Done(answer));
                };
                // Without a leader, a test matters only if the subterm may reach the term.
                let subterm_first = if expected == Less {
                    test
                } else {
                    [test[1], test[0]]
                };
                if answer == Incomparable && memo::lacks_variable(store, subterm_first) {
                    self.tests.pop();
                    return Ok(stage);
                }
                let Some(outcome) = self.memo.ask(store, test)? else {
                    return Ok(stage);
                };
                self.tests.pop();
                if outcome == expected {
                    stage
                } else if outcome == Incomparable {
                    Stage::Testing(Incomparable, first)
                } else {
                    self.tests.truncate(first);
                    Stage::Done(expected.reverse())
                }
            }
            Stage::Following(other) => self.memo.ask(store, other)?.map_or(stage, Stage::Done),
            Stage::Done(_) => stage,
        })
    }

    fn compare_heads(&mut self, store: &mut Store, pair: Pair) -> Result<Stage> {
        let open = [opened(store, pair[0])?, opened(store, pair[1])?];
        let [f, g] = open.map(|term| store[term].symbol);
        match self.order.precedence(store, f, g).into() {
            Equal => Ok(Stage::Arguments(open, 0)),
            leader => self.test_arguments(store, pair, open, 0, leader),
        }
    }

    /// [`Search::test`] with the arguments from `from` on. One that both terms have passes.
    fn test_arguments(
        &mut self,
        store: &Store,
        pair: Pair,
        open: Pair,
        from: usize,
        leader: Comparison,
    ) -> Result<Stage> {
        let later = |side: usize| {
            let [own, other] = [side, 1 - side].map(|side| &store.children(open[side])[from..]);
            let is_own = move |&(index, argument): &(usize, _)| other.get(index) != Some(argument);
            own.iter()
                .enumerate()
                .filter(is_own)
                .map(|(_, &argument)| argument)
        };
        store.budget.steps(store.children(open[0]).len() / 4)?;
        self.test(store, pair, [later(0), later(1)], leader)
    }

    /// Tests each term against these subterms of the other, unless that other leads.
    fn test(
        &mut self,
        store: &Store,
        [left, right]: Pair,
        [ours, theirs]: [impl DoubleEndedIterator<Item = NodeId>; 2],
        leader: Comparison,
    ) -> Result<Stage> {
        let first = self.tests.len();
        let mut add = |test| store.budget.push(&mut self.tests, test);
        if leader != Less {
            theirs
                .rev()
                .try_for_each(|subterm| add(([left, subterm], Greater)))?;
        }
        if leader != Greater {
            ours.rev()
                .try_for_each(|subterm| add(([subterm, right], Less)))?;
        }
        store.budget.steps(self.tests.len() - first)?;
        Ok(Stage::Testing(leader, first))
    }

    fn leap(&mut self, store: &mut Store, pair: Pair) -> Result<Stage> {
        let mut leap = self.leaps.pop().expect("the frame has a leap");
        let before = store.budget.spent();
        let landing = self
            .leaper
            .advance(store, self.order, &mut self.memo, &mut leap)?;
        leap.steps += store.budget.spent() - before;
        let Some(landing) = landing else {
            self.leaps.push(leap);
            return Ok(Stage::Leaping);
        };
        if let Some(layers) = &leap.layers {
            self.pace.record(store, leap.steps, layers);
        }
        Ok(match landing {
            Landing::Nowhere => self.compare_heads(store, pair)?,
            Landing::Answer(answer) => Stage::Done(answer),
            Landing::At(other) => Stage::Following(other),
            Landing::Above(leader, subterms) => {
                self.test(store, pair, subterms.map(Vec::into_iter), leader)?
            }
        })
    }
}
