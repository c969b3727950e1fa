//! The positions at which a marked term of a pattern stands in some solution.
//!
//! | Method | Takes | Cost |
//! |---|---|---|
//! | Tables on the unfolded target | Joins on one key; by intervals, any pattern that has no join, once that pays | Near-linear in the target's symbols |
//! | [`automaton`] | Small patterns that repeat no variable | Linear in the rules |
//! | Listing all solutions | All else | That of the solutions |

mod automaton;
mod states;

use super::constraints::{SignedSum, with_values};
use super::pattern::{Pattern, Test};
use super::query::{Query, Wanted};
use super::solver::Solver;
use super::tables::{History, Plan, Tables};
use super::tuning::Tuning;
use crate::base::{Map, Number, Result, Set, bytes_of};
use crate::facts::{self, Extent};
use crate::store::{Keep, NodeId, Resident, Store};
use crate::substitution;
use automaton::Automaton;
use states::States;

/// Unfolding a symbol of a target and searching it takes about as long as this many steps of the automaton.
const STEPS_PER_SYMBOL: u64 = 4;

#[allow(clippy::large_enum_variant, reason = "making a box could abort")]
#[derive(Default)]
enum Source {
    #[default]
    Unknown,
    /// All places, in order. The first kind is for targets that were unfolded.
    Small(Vec<u32>),
    Large(Vec<Number>),
    /// It stands before the place that has `.1` before it.
    Automaton(Automaton, u64),
}

/// A listing of places, in preorder.
#[derive(Default)]
pub(crate) struct Places {
    query: Query,
    source: Source,
    given: u64,
    held: usize,
}

/// The number of places of a query that has a mark.
pub(crate) fn count_places(
    store: &mut Store,
    history: &mut History,
    query: &Query,
) -> Result<Number> {
    let mut pattern = Pattern::default();
    if pattern.write_marked(store, query, false)? && has_one_solution_per_place(&pattern) {
        return super::count::count(store, history, query);
    }
    Ok(find(store, history, query)?.1)
}

/// Whether all context variables lie above the mark, and there is at most one.
fn has_one_solution_per_place(pattern: &Pattern) -> bool {
    let is_search = |&at: &usize| matches!(pattern.parts[at].test, Test::Context(_));
    let above = |&at: &usize| Some(pattern.parts[at].parent).filter(|&parent| parent != at);
    let way = std::iter::successors(pattern.mark, above).skip(1);
    let all = (0..pattern.parts.len()).filter(is_search).count();
    all <= 1 && way.filter(is_search).count() == all
}

/// The places of a query, and their number.
fn find(store: &mut Store, history: &mut History, query: &Query) -> Result<(Source, Number)> {
    if query.is_contradictory {
        return Ok((Source::Small(Vec::new()), Number::ZERO));
    }
    let mut opened = Pattern::default();
    let is_linear = query.disequations.is_empty()
        && opened.write_marked(store, query, true)?
        && opened.is_linear();
    let targets = Pattern::targets_of(store, query)?;
    if let Some(places) = by_tables(store, history, query, (&targets, is_linear))? {
        let count = places.len().into();
        return Ok((Source::Small(places), count));
    }
    if is_linear {
        let (before, states) = (
            store.budget.spent(),
            States::new(&store.budget, query, opened)?,
        );
        let (automaton, count) = Automaton::new(store, query, states)?;
        history.add_steps(&targets, store.budget.spent() - before);
        return Ok((Source::Automaton(automaton, 0), count));
    }
    let places = by_solutions(store, history, query)?;
    let count = places.len().into();
    Ok((Source::Large(places), count))
}

/// `None` if tables do not take the query, or if the automaton does and is cheaper.
fn by_tables(
    store: &mut Store,
    history: &mut History,
    query: &Query,
    (targets, is_linear): (&[NodeId], bool),
) -> Result<Option<Vec<u32>>> {
    let (tuning, mark) = (
        store.thresholds::<Tuning>(),
        query.mark.expect("it has a mark"),
    );
    let target = query.equations[mark.equation].target;
    let size = facts::extent_up_to(
        store,
        target,
        Extent::Whole,
        &tuning.affordable_tree(store).into(),
    )?;
    let is_searchable = tuning.has_tables
        && targets
            .iter()
            .all(|&own| !store[own].has_context_variable());
    let Some(size) = size
        .and_then(|size| size.to_u64())
        .filter(|_| is_searchable)
    else {
        return Ok(None);
    };
    let root = targets
        .iter()
        .position(|&own| own == target)
        .expect("it is a target");
    let is_indexed = history.with(store, targets, |store, record| {
        let is_unfolded = record
            .index
            .as_ref()
            .is_some_and(|index| index.has_unfolded(root));
        let pays = !is_linear || is_unfolded || record.spent >= STEPS_PER_SYMBOL * size;
        Ok(pays && record.build(store, tuning.affordable_dag(store, u64::MAX))?)
    })?;
    let (mut fits, is_exact) = (is_indexed, !query.disequations.is_empty());
    let (mut places, mut sums) = (Vec::new(), Map::<u32, SignedSum>::default());
    query.each_case(store, |store, case, is_negative| {
        let (mut pattern, mut plan) = (Pattern::default(), Plan::default());
        fits = fits
            && pattern.write_marked(store, &case, false)?
            && plan.cut(&store.budget, &pattern)?;
        if !fits {
            return Ok(());
        }
        history.with_index(store, targets, |store, index| {
            let (tree, wanted) = (
                index.unfolded(&store.budget, root)?,
                Wanted::Places { is_exact },
            );
            let Some(mut tables) = Tables::new(store, tree, (&case, &pattern, plan), wanted)?
            else {
                fits = false;
                return Ok(());
            };
            // The tree's nodes come last, in reverse preorder.
            let (budget, last) = (&store.budget, tree.len() as u32 - 1);
            tables.weigh_marks(budget, tree, &mut |node, count| match is_exact {
                true => {
                    budget.reserve_entry(&mut sums)?;
                    sums.entry(last - node)
                        .or_default()
                        .add(&store.budget, count, is_negative)
                }
                false => budget.push(&mut places, last - node),
            })
        })
    })?;
    if !fits {
        return Ok(None);
    }
    for (&place, sum) in &sums {
        if !sum.total(&store.budget)?.is_zero() {
            store.budget.push(&mut places, place)?;
        }
    }
    store.budget.steps(places.len())?;
    places.sort_unstable();
    places.dedup();
    Ok(Some(places))
}

fn by_solutions(store: &mut Store, history: &mut History, query: &Query) -> Result<Vec<Number>> {
    let (above, mut places) = (query.mark.expect("it has a mark").above, Set::default());
    Solver::each_solution(store, history, query, |store, solution| {
        let values = solution
            .iter()
            .map(|&(variable, value)| (variable, value.node()));
        let place = with_values(store, values, |store, bindings| {
            let context = substitution::apply(store, bindings, above.into())?;
            facts::extent(store, context, Extent::Left)
        })?;
        store.budget.add(&mut places, place).map(drop)
    })?;
    let mut places = store.budget.collect(places.into_keys())?;
    places.sort_unstable();
    Ok(places)
}

impl Places {
    /// Takes a query that has a mark. The work is left to [`Places::next`].
    pub fn load(&mut self, store: &Store, query: &Query) -> Result<()> {
        self.query = query.copy(&store.budget)?;
        self.recount(store);
        Ok(())
    }

    /// Hands the next place and its target to `take`. If either fails, it is still the next.
    #[inline]
    pub fn next<T>(
        &mut self,
        store: &mut Store,
        history: &mut History,
        take: impl FnOnce(&mut Store, Number, NodeId) -> Result<T>,
    ) -> Result<Option<T>> {
        let target = self.query.equations[self.query.mark.expect("it has a mark").equation].target;
        let place = match &self.source {
            Source::Small(all) => Ok(all.get(self.given as usize).map(|&place| place.into())),
            _ => self.next_slowly(store, history),
        };
        let taken =
            place.and_then(|place| place.map(|place| take(store, place, target)).transpose());
        match taken {
            Ok(Some(_)) => self.given += 1,
            // The call's rules go, and the automaton may have made some.
            Err(_) if matches!(self.source, Source::Automaton(..)) => self.source = Source::Unknown,
            _ => {}
        }
        if taken.is_err() || store.budget.scratch_mark() != 0 {
            self.recount(store);
        }
        taken
    }

    #[inline(never)]
    fn next_slowly(&mut self, store: &mut Store, history: &mut History) -> Result<Option<Number>> {
        if let Source::Unknown = self.source {
            self.source = find(store, history, &self.query)?.0;
        }
        let (at, before) = (self.given as usize, store.budget.spent());
        match &mut self.source {
            Source::Small(all) => Ok(all.get(at).map(|&place| place.into())),
            Source::Large(all) => Ok(all.get(at).cloned()),
            Source::Automaton(automaton, passed) => {
                let skipped =
                    self.given - std::mem::replace(passed, self.given + 1).min(self.given);
                let place = automaton.next(store, &self.query, skipped.into())?;
                let targets = Pattern::targets_of(store, &self.query)?;
                history.add_steps(&targets, store.budget.spent() - before);
                Ok(place)
            }
            Source::Unknown => unreachable!("it has just been found"),
        }
    }

    fn recount(&mut self, store: &Store) {
        let source = match &self.source {
            Source::Unknown => 0,
            Source::Small(all) => bytes_of(all),
            Source::Large(all) => bytes_of(all),
            Source::Automaton(automaton, _) => automaton.bytes(),
        };
        (store.budget).recount(&mut self.held, self.query.bytes() + source);
    }
}

impl Resident for Places {
    fn bytes(&self) -> usize {
        self.held
    }

    fn roots(&self, keep: Keep<'_>) -> Result<()> {
        self.query.roots(keep)?;
        match &self.source {
            Source::Automaton(automaton, _) => automaton.roots(keep),
            _ => Ok(()),
        }
    }
}
