//! What one search has found out about pairs of terms, and which pairs it waits for.

use crate::base::{Map, Result};
use crate::store::{Kind, NodeId, Store};
use crate::substitution;

pub(super) type Pair = [NodeId; 2];

/// Whether the left term of a pair is at least the right one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reach {
    Greater,
    Equal,
    /// It is less, or they are incomparable.
    Neither,
}

/// A term is looked for among at most this many arguments of the other, which keeps the test quick.
const FEW_ARGUMENTS: usize = 8;
/// Once a term was searched for this many variables, listing all of its own is cheaper.
const SEARCHES: u8 = if cfg!(test) { 2 } else { 8 };

#[derive(Debug, Default)]
pub(super) struct Memo {
    /// With the lower node on the left: the answers for that pair and for its reverse.
    answers: Map<Pair, [Option<Reach>; 2]>,
    /// Whether a variable occurs in a rule.
    occurrences: Map<(NodeId, NodeId), bool>,
    searches: Map<NodeId, u8>,
    path: Vec<(NodeId, usize)>,
    /// The pairs that were asked for and are not known.
    pub wanted: Vec<Pair>,
}

/// Whether the filters prove that the right term has a variable which the left one lacks.
fn lacks_variable(store: &Store, [left, right]: Pair) -> bool {
    store[right].variables & !store[left].variables != 0
}

fn has_argument(store: &Store, term: NodeId, argument: NodeId) -> bool {
    let mut few = store.children(term).iter().take(FEW_ARGUMENTS);
    few.any(|&child| child == argument)
}

/// A pair's key among the answers, and its place there.
fn slot([left, right]: Pair) -> (Pair, usize) {
    let key = [left.min(right), left.max(right)];
    (key, usize::from(left > right))
}

impl Memo {
    pub fn record(&mut self, store: &Store, pair: Pair, answer: Reach) -> Result<()> {
        let (key, place) = slot(pair);
        store.budget.reserve_entry(&mut self.answers)?;
        let answers = self.answers.entry(key).or_default();
        answers[place] = Some(answer);
        answers[1 - place] = match answer {
            Reach::Greater => Some(Reach::Neither),
            Reach::Equal => Some(Reach::Equal),
            Reach::Neither if pair.iter().all(|&id| store[id].is_ground()) => Some(Reach::Greater),
            Reach::Neither => answers[1 - place],
        };
        Ok(())
    }

    /// The answer if it was recorded, or needs no other comparison.
    pub fn known(&mut self, store: &Store, pair: Pair) -> Result<Option<Reach>> {
        let [left, right] = pair;
        Ok(if left == right {
            Some(Reach::Equal)
        } else if has_argument(store, left, right) {
            Some(Reach::Greater)
        } else if store[left].kind == Kind::Variable
            || lacks_variable(store, pair)
            || has_argument(store, right, left)
        {
            Some(Reach::Neither)
        } else if store[right].kind == Kind::Variable {
            match self.occurs(store, right, left)? {
                true => Some(Reach::Greater),
                false => Some(Reach::Neither),
            }
        } else {
            let (key, place) = slot(pair);
            self.answers.get(&key).and_then(|answers| answers[place])
        })
    }

    /// [`Memo::known`], which notes the pair as wanted if it is not.
    pub fn ask(&mut self, store: &Store, pair: Pair) -> Result<Option<Reach>> {
        store.budget.step()?;
        let answer = self.known(store, pair)?;
        if answer.is_none() {
            store.budget.push(&mut self.wanted, pair)?;
        }
        Ok(answer)
    }

    fn occurs(&mut self, store: &Store, variable: NodeId, term: NodeId) -> Result<bool> {
        if let Some(&known) = self.occurrences.get(&(variable, term)) {
            return Ok(known);
        }
        let budget = &store.budget;
        budget.reserve_entry(&mut self.searches)?;
        let searches = self.searches.entry(term).or_default();
        if *searches == SEARCHES {
            return Ok(false);
        }
        *searches += 1;
        if *searches < SEARCHES {
            return self.search(store, variable, term);
        }
        let mark = budget.scratch_mark();
        let variables = substitution::variables(store, &[term])?;
        budget.release_scratch(mark);
        for &own in &variables {
            budget.insert(&mut self.occurrences, (own, term), true)?;
        }
        Ok(variables.contains(&variable))
    }

    fn search(&mut self, store: &Store, variable: NodeId, mut rule: NodeId) -> Result<bool> {
        let budget = &store.budget;
        loop {
            budget.step()?;
            let known = if rule == variable || has_argument(store, rule, variable) {
                Some(true)
            } else if lacks_variable(store, [rule, variable]) {
                Some(false)
            } else {
                self.occurrences.get(&(variable, rule)).copied()
            };
            if known.is_none() {
                budget.push(&mut self.path, (rule, 0))?;
            }
            let is_found = known == Some(true);
            rule = loop {
                let Some((parent, next)) = self.path.last_mut() else {
                    return Ok(is_found);
                };
                if let Some(&child) = store.children(*parent).get(*next).filter(|_| !is_found) {
                    *next += 1;
                    break child;
                }
                budget.insert(&mut self.occurrences, (variable, *parent), is_found)?;
                self.path.pop();
            };
        }
    }
}

/// What is left to show for `s > t`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// `s` is greater than all of some subterms of `t`.
    All,
    /// Any of some subterms of `s` reaches `t`.
    Any,
}

impl Goal {
    /// The pair that tests one subterm.
    pub fn test(self, [left, right]: Pair, subterm: NodeId) -> Pair {
        match self {
            Self::All => [left, subterm],
            Self::Any => [subterm, right],
        }
    }

    /// Whether a test with this outcome leaves the answer to the other subterms.
    pub fn goes_on(self, outcome: Reach) -> bool {
        match self {
            Self::All => outcome == Reach::Greater,
            Self::Any => outcome == Reach::Neither,
        }
    }

    /// The answer if all tests went on, or if one did not.
    pub fn answer(self, went_on: bool) -> Reach {
        match (self == Self::All) == went_on {
            true => Reach::Greater,
            false => Reach::Neither,
        }
    }
}
