//! Which method takes which problem, and when one hands over to the next.
//!
//! Backtracking goes first, and gets as much fuel as the next tier would take. So a wrong choice
//! costs a constant factor. Tables come next if they take the pattern and the targets have a dag of
//! a useful size, as given or after simplifying. Guessing takes the rest.

use super::backtrack::{Backtracking, Stop};
use super::constraints::SignedSum;
use super::guess::{self, Problem};
use super::pattern::Pattern;
use super::query::{Query, Wanted};
use super::tables::{self, History, Listing, Plan, Tables};
use super::tuning::Tuning;
use crate::base::{Number, Result, bytes_of};
use crate::store::{NodeId, Resident, Store};

/// In steps of backtracking for each edge of the targets: building an index, and a pass of guessing.
const INDEX_STEPS: u64 = 8;
const GUESS_STEPS: u64 = 32;
/// The steps that a later tier may take to skip a solution that was given.
const SKIP_STEPS: u64 = 1024;
/// A listing writes out a compressed target whose dag has this many nodes for each edge, since each
/// of its results is then several times cheaper.
const LISTED_NODES: u64 = 32;

#[allow(clippy::large_enum_variant, reason = "making a box could abort")]
pub(super) enum Later {
    /// On the index of [`Tiers::targets`].
    Tables(Tables),
    Guessing(Problem),
}

/// One problem at a time, on its way through the tiers.
#[derive(Default)]
pub(super) struct Tiers {
    pub query: Query,
    pub wanted: Wanted,
    pub first: Backtracking,
    /// The solutions that backtracking has given.
    pub given: u64,
    /// Whether the first two tiers take the problem, and then the target of each root of the
    /// pattern, once that is needed.
    is_written: bool,
    pub targets: Vec<NodeId>,
    plan: Plan,
    fits_tables: Option<bool>,
    /// The steps of backtracking: so far, when it next looks at the targets, and in their record.
    spent: u64,
    fuel: u64,
    recorded: u64,
}

impl Tiers {
    /// Starts on `query`, and says whether backtracking does.
    #[inline(always)]
    pub fn start(&mut self, store: &mut Store, history: &mut History) -> Result<bool> {
        let tuning = store.thresholds::<Tuning>();
        (self.spent, self.fuel, self.recorded) = (0, tuning.first_fuel, 0);
        (self.fits_tables, self.is_written) = (None, false);
        self.targets.clear();
        let (mut is_plain, mut size) = (true, 0u32);
        for equation in &self.query.equations {
            let target = &store[equation.target];
            if target.has_context_variable() {
                return Ok(false);
            }
            (is_plain, size) = (is_plain & target.is_plain(), size.max(target.capped_size));
        }
        self.is_written = self.first.compile(store, &self.query)?;
        if !self.is_written {
            return Ok(false);
        }
        self.first.start(&self.query, is_plain);
        if !is_plain {
            self.start_on_dags(store, history)?;
        }
        // A count and the forms need every position, which only a plain walk reaches cheaply.
        let is_small = size <= tuning.small_target;
        Ok(match self.wanted {
            Wanted::Count => is_small || self.first.is_plain(),
            Wanted::Forms => is_small && self.first.is_plain(),
            _ => true,
        })
    }

    /// Backtracks on the targets as plain terms, if an index has written them out.
    #[inline(never)]
    fn start_on_dags(&mut self, store: &Store, history: &mut History) -> Result<()> {
        self.list_targets(store)?;
        let Some(dags) = history
            .index(&self.targets)
            .and_then(|index| index.plain_targets())
        else {
            self.fuel /= 4;
            return Ok(());
        };
        self.first.start(&self.query, true);
        (self.first.targets().iter_mut().zip(dags)).for_each(|(target, dag)| *target = dag);
        Ok(())
    }

    fn list_targets(&mut self, store: &Store) -> Result<()> {
        let roots = self.first.pattern.roots.iter();
        match self.is_written && self.targets.is_empty() {
            true => (store.budget).extend(
                &mut self.targets,
                roots.map(|&at| self.query.equations[at].target),
            ),
            false => Ok(()),
        }
    }

    /// Backtracks to the next solution, or past all if it only `COUNTS` them. It pauses only when
    /// the next tier should take over.
    #[inline(always)]
    pub fn backtrack<const COUNTS: bool>(
        &mut self,
        store: &mut Store,
        history: &mut History,
    ) -> Result<Stop> {
        match self
            .first
            .run::<COUNTS>(store, &self.query, (&mut self.spent, self.fuel))?
        {
            Stop::Paused => self.backtrack_on::<COUNTS>(store, history),
            stop => Ok(stop),
        }
    }

    #[inline(never)]
    fn backtrack_on<const COUNTS: bool>(
        &mut self,
        store: &mut Store,
        history: &mut History,
    ) -> Result<Stop> {
        let mut stop = Stop::Paused;
        while stop == Stop::Paused && (self.spent < self.fuel || self.refuel(store, history)?) {
            stop = self
                .first
                .run::<COUNTS>(store, &self.query, (&mut self.spent, self.fuel))?;
        }
        Ok(stop)
    }

    fn fits_tables(&mut self, store: &Store) -> Result<bool> {
        if self.fits_tables.is_none() {
            self.list_targets(store)?;
            let may = !self.targets.is_empty() && store.thresholds::<Tuning>().has_tables;
            self.fits_tables = Some(may && self.plan.cut(&store.budget, &self.first.pattern)?);
        }
        Ok(self.fits_tables == Some(true))
    }

    /// Doubles the fuel, but to no more than the next tier would take. False if that is used up.
    #[cold]
    fn refuel(&mut self, store: &mut Store, history: &mut History) -> Result<bool> {
        let tuning = store.thresholds::<Tuning>();
        if self.wanted == Wanted::Forms || !tuning.refuels {
            return Ok(false);
        }
        let fits = self.fits_tables(store)?;
        let is_plain = self.targets.iter().all(|&target| store[target].is_plain());
        let (spent, is_count) = (self.spent, self.wanted == Wanted::Count);
        // A listing under way starts nothing that its step limit would stop each time.
        let limit = store
            .budget
            .step_limit
            .filter(|_| self.first.found() > 0 && !is_count);
        let limit = limit.unwrap_or(u64::MAX);
        let price = history.with(store, &self.targets, |store, record| {
            let earlier = record.spent.saturating_sub(self.recorded);
            (record.spent, self.recorded) = (earlier + spent, spent);
            let edges = record.edges(store, (spent / INDEX_STEPS).max(earlier).min(limit / 4))?;
            // Targets that have been searched twice will be searched again.
            if fits
                && is_plain
                && edges.is_some_and(|edges| edges <= earlier.min(limit / GUESS_STEPS))
            {
                record.build(store, 0)?;
            }
            let plan = (&self.first.pattern, &self.plan);
            Ok(match (record.index.as_ref().filter(|_| fits), edges) {
                (Some(index), _) => tables::price(store, index, plan, is_count)?,
                (None, Some(edges)) if fits => {
                    tables::price_without_index(plan.1, edges) + INDEX_STEPS * edges
                }
                (None, Some(edges)) => tuning.least_guess + GUESS_STEPS * edges,
                (None, None) => u64::MAX,
            })
        })?;
        // The later tiers take longer for each solution that they list.
        let earns = !is_count && self.first.is_plain();
        let earned = self
            .given
            .saturating_mul(tuning.solution_fuel * u64::from(earns));
        let repeated = self.first.found().saturating_mul(SKIP_STEPS);
        // On a compressed target the next solution may lie arbitrarily far off, and a repeated
        // context variable makes each dearer. So leave while the limit lets a later tier take over.
        let is_compressed = !self.first.is_plain();
        let is_last_chance =
            price <= limit / 2 && price.saturating_add(repeated.saturating_mul(2)) > limit;
        let is_stalled = store.budget.spent() > limit / 4;
        if is_compressed && (is_stalled || is_last_chance && self.first.repeats_context()) {
            return Ok(false);
        }
        self.fuel = spent.saturating_mul(2);
        if price.saturating_add(repeated) <= limit {
            self.fuel = self.fuel.min(price.saturating_add(earned));
        }
        let goes_on = self.fuel > spent + spent / 16;
        if is_compressed {
            self.fuel = self.fuel.min(spent.saturating_add(limit / 8 + 1));
        }
        Ok(goes_on)
    }

    /// Adds the steps that a search has taken since its last refuelling to its targets' record.
    #[inline]
    pub fn record_backtracking(&mut self, history: &mut History) {
        if self.recorded > 0 {
            history.add_steps(&self.targets, self.spent - self.recorded);
            self.recorded = 0;
        }
    }

    /// Prepares the tier that follows backtracking.
    #[inline(never)]
    pub fn later(&mut self, store: &mut Store, history: &mut History) -> Result<Later> {
        let (tuning, mut may_simplify) = (store.thresholds::<Tuning>(), true);
        self.record_backtracking(history);
        if self.fits_tables(store)? {
            let is_listed = matches!(self.wanted, Wanted::Solutions | Wanted::Forms);
            let is_indexed = history.with(store, &self.targets, |store, record| {
                let mut nodes = record.spent / INDEX_STEPS;
                if is_listed && record.index.is_none() && !record.is_plain(store) {
                    nodes += LISTED_NODES * record.edges(store, u64::MAX)?.unwrap_or(0);
                }
                record.build(store, tuning.affordable_dag(store, nodes))
            })?;
            if is_indexed {
                may_simplify = false;
                if let Some(tables) = self.tabulate(store, history)? {
                    return Ok(Later::Tables(tables));
                }
            }
        }
        let problem = store.scoped(|store| Problem::new(store, &self.query))?;
        if may_simplify
            && tuning.has_tables
            && let Some(tables) = self.simplified(store, history, &problem)?
        {
            return Ok(Later::Tables(tables));
        }
        Ok(Later::Guessing(problem))
    }

    fn tabulate(&mut self, store: &mut Store, history: &mut History) -> Result<Option<Tables>> {
        let (plan, query) = (std::mem::take(&mut self.plan), &self.query);
        self.fits_tables = None;
        history.with_index(store, &self.targets, |store, index| {
            Tables::new(
                store,
                index,
                (query, &self.first.pattern, plan),
                self.wanted,
            )
        })
    }

    /// Tables for a problem that simplifying has left with plain targets and one key.
    fn simplified(
        &mut self,
        store: &mut Store,
        history: &mut History,
        problem: &Problem,
    ) -> Result<Option<Tables>> {
        let Some((query, variables)) = problem.as_plain_query(store)? else {
            return Ok(None);
        };
        let (mut pattern, mut plan) = (Pattern::default(), Plan::default());
        if !pattern.write(store, &query, &variables)? || !plan.cut(&store.budget, &pattern)? {
            return Ok(None);
        }
        let targets = pattern.roots.iter().map(|&at| query.equations[at].target);
        let targets = store.budget.collect(targets)?;
        let before = store.budget.spent();
        let tables = history.with_index(store, &targets, |store, index| {
            Tables::new(store, index, (&query, &pattern, plan), self.wanted)
        })?;
        // These rules may not last, but those of the given targets can get an index of their own.
        history.add_steps(&self.targets, store.budget.spent() - before);
        if tables.is_some() {
            self.targets = targets;
        }
        Ok(tables)
    }

    /// The number of solutions of `query`.
    #[inline(always)]
    pub fn count(&mut self, store: &mut Store, history: &mut History) -> Result<Number> {
        self.wanted = Wanted::Count;
        if self.start(store, history)? && self.backtrack::<true>(store, history)? == Stop::Done {
            self.record_backtracking(history);
            return Ok(self.first.found().into());
        }
        self.count_later(store, history)
    }

    #[inline(never)]
    fn count_later(&mut self, store: &mut Store, history: &mut History) -> Result<Number> {
        let before = store.budget.spent();
        match self.later(store, history)? {
            Later::Tables(mut tables) => {
                history.with_index(store, &self.targets, |store, index| {
                    tables.count_but(&store.budget, index, None)
                })
            }
            Later::Guessing(problem) => {
                let count = guess::count(store, &problem)?;
                history.add_steps(&self.targets, store.budget.spent() - before);
                Ok(count)
            }
        }
    }

    /// A listing on `tables`, which [`Tiers::later`] has made.
    pub fn listing(
        &self,
        store: &mut Store,
        history: &mut History,
        tables: Tables,
    ) -> Result<Listing> {
        history.with_index(store, &self.targets, |store, index| {
            Listing::new(&store.budget, index, tables, self.wanted == Wanted::Forms)
        })
    }

    pub fn bytes(&self) -> usize {
        self.query.bytes() + self.first.bytes() + bytes_of(&self.targets) + self.plan.bytes()
    }
}

/// The number of solutions of a query, as a sum over the cases of its disequations.
pub(super) fn count_by_cases(
    store: &mut Store,
    history: &mut History,
    query: &Query,
) -> Result<Number> {
    let mut sum = SignedSum::default();
    query.each_case(store, |store, case, is_negative| {
        let count = count_case(store, history, case)?;
        sum.add(&store.budget, &count, is_negative)
    })?;
    sum.total(&store.budget)
}

pub(super) fn count_case(store: &mut Store, history: &mut History, case: Query) -> Result<Number> {
    let mut tiers = Tiers {
        query: case,
        ..Tiers::default()
    };
    store.scoped(|store| tiers.count(store, history))
}
