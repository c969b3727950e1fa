//! A problem whose results are given one at a time, from call to call and from tier to tier.
//!
//! Backtracking gives solutions in the order of their holes. So a later tier, which has an order of
//! its own, knows those that were given by comparing their holes with those of the last one.
//!
//! A failed call takes its rules back. What was built on them is dropped, and is found again from
//! the number of solutions so far.

use super::backtrack::Stop;
use super::guess::Enumeration;
use super::query::{Form, FormValue, Query, Wanted};
use super::tables::{History, Listing};
use super::tiers::{Later, Tiers, count_by_cases};
use super::tuning::Tuning;
use crate::base::{Number, Result, bytes_of};
use crate::facts::{self, Extent};
use crate::store::{Keep, NodeId, Resident, Store};

/// Backtracking gathers at most this many solved forms, since it compares each solution with all.
const FEW_FORMS: usize = 64;
/// A solver keeps this many bytes of its stacks for the next problem.
const KEPT_BYTES: usize = 32 << 10;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Stage {
    /// There is no problem, or no result is left.
    #[default]
    Done,
    New,
    Backtracking,
    /// All solved forms have been gathered.
    Gathered,
    /// A later tier, which is yet to be made if there is none.
    Later,
}

#[allow(clippy::large_enum_variant, reason = "making a box could abort")]
enum Running {
    Tables(Listing),
    Guessing(Enumeration),
}

/// What becomes of a solution of a later tier.
enum Tally {
    Accepted,
    Refused,
    Skipped,
}

#[derive(Default)]
pub(crate) struct Solver {
    tiers: Tiers,
    stage: Stage,
    /// At most one: a box that can fail to be made.
    later: Vec<Running>,
    /// The last result and its number of solutions, and room for the next.
    last: Form,
    count: Number,
    next: Form,
    /// Whether those two are yet to change places. Doing so at once would wait for the writes.
    is_next_given: bool,
    /// Of the solutions that backtracking has given: the number of the last among all that it found,
    /// and how many a later tier has skipped.
    rank: u64,
    skipped: u64,
    /// How many solutions later tiers have given and disequations have refused, and once those are
    /// many, how many there are.
    accepted: u64,
    refused: u64,
    total: Option<Number>,
    /// Each context variable that it has searched for, and the index of its last hole.
    border: Vec<(usize, Number)>,
    /// The gathered forms, end to end, and the number of solutions of each.
    forms: Form,
    counts: Vec<u64>,
    /// The bytes that count as held, but for those of an [`Enumeration`].
    held: usize,
}

impl Solver {
    /// Takes a new problem, which `write` puts into an empty query.
    #[inline(always)]
    pub fn load(
        &mut self,
        store: &Store,
        wanted: Wanted,
        write: impl FnOnce(&mut Query) -> Result<()>,
    ) -> Result<()> {
        debug_assert!(self.stage == Stage::Done);
        self.tiers.query.clear();
        let written = write(&mut self.tiers.query);
        self.settle(store);
        (self.tiers.wanted, self.tiers.given, self.rank) = (wanted, 0, 0);
        if written.is_ok() && !self.tiers.query.is_contradictory {
            self.stage = Stage::New;
        }
        written
    }

    /// Calls `visit` with each solution of a query.
    pub(super) fn each_solution(
        store: &mut Store,
        history: &mut History,
        query: &Query,
        mut visit: impl FnMut(&mut Store, &Form) -> Result<()>,
    ) -> Result<()> {
        let mut solver = Self::default();
        let write = |own: &mut Query| query.copy(&store.budget).map(|copy| *own = copy);
        let mut goes_on = solver.load(store, Wanted::Solutions, write).map(|()| true);
        while goes_on == Ok(true) {
            goes_on = solver.next(store, history, &mut visit);
        }
        store.budget.let_go(solver.bytes());
        goes_on.map(drop)
    }

    /// The number of solutions of the problem that was loaded, which has no constraints.
    #[inline(always)]
    pub fn count(&mut self, store: &mut Store, history: &mut History) -> Result<Number> {
        let count = self.tiers.count(store, history);
        self.end(store, history);
        count
    }

    /// Drops the problem.
    #[inline(always)]
    pub fn end(&mut self, store: &Store, history: &mut History) {
        self.tiers.record_backtracking(history);
        self.stage = Stage::Done;
        if store.budget.scratch_mark() != 0 || self.is_large() {
            self.recount(store);
            store.budget.let_go(self.vacate());
        }
    }

    #[inline]
    fn is_large(&self) -> bool {
        !self.later.is_empty() || self.held > KEPT_BYTES
    }

    /// Drops all, and says how many bytes that frees.
    #[cold]
    fn reset(&mut self) -> usize {
        std::mem::take(self).bytes()
    }

    /// The last result, and its number of solutions.
    pub fn last(&self) -> (&Form, &Number) {
        (
            [&self.last, &self.next][usize::from(self.is_next_given)],
            &self.count,
        )
    }

    /// Hands the next result to `take`, if there is one. If either fails, it is still the next.
    #[inline]
    pub fn next(
        &mut self,
        store: &mut Store,
        history: &mut History,
        mut take: impl FnMut(&mut Store, &Form) -> Result<()>,
    ) -> Result<bool> {
        let checkpoint = store.checkpoint();
        if std::mem::take(&mut self.is_next_given) {
            std::mem::swap(&mut self.last, &mut self.next);
        }
        let is_found = self.advance(store, history, &mut take).inspect_err(|_| {
            self.recover(store, |id| store.is_made_since(checkpoint, id));
            self.settle(store);
        })?;
        self.is_next_given = is_found;
        if !is_found {
            self.end(store, history);
        }
        self.settle(store);
        Ok(is_found)
    }

    #[inline]
    fn advance(
        &mut self,
        store: &mut Store,
        history: &mut History,
        take: &mut impl FnMut(&mut Store, &Form) -> Result<()>,
    ) -> Result<bool> {
        if self.stage == Stage::New {
            self.stage = match self.tiers.start(store, history)? {
                true if self.tiers.wanted == Wanted::Forms => self.gather(store, history)?,
                true => Stage::Backtracking,
                false => Stage::Later,
            };
        }
        while self.stage == Stage::Backtracking {
            match self.tiers.backtrack::<false>(store, history)? {
                Stop::Done => return Ok(false),
                // It has started over.
                Stop::Found if self.tiers.first.found() <= self.rank => self.tiers.first.pass(),
                Stop::Found => {
                    self.tiers.first.read(store, false, &mut self.next)?;
                    let query = &self.tiers.query;
                    if query.disequations.is_empty() || query.differs_in(store, &self.next)? {
                        take(store, &self.next)?;
                        self.tiers.first.pass();
                        (self.tiers.given, self.rank) =
                            (self.tiers.given + 1, self.tiers.first.found());
                        return Ok(true);
                    }
                    self.tiers.first.pass();
                }
                Stop::Paused => self.hand_over(store)?,
            }
        }
        match self.stage {
            Stage::Gathered => self.next_gathered(store, take),
            Stage::Later => self.next_later(store, history, take),
            _ => Ok(false),
        }
    }

    /// Merges all solutions into solved forms, if backtracking finds them soon.
    #[inline(never)]
    fn gather(&mut self, store: &mut Store, history: &mut History) -> Result<Stage> {
        self.forms.clear();
        self.counts.clear();
        while self.counts.len() <= FEW_FORMS {
            match self.tiers.backtrack::<false>(store, history)? {
                Stop::Found => self.tiers.first.read(store, true, &mut self.next)?,
                Stop::Done => return Ok(Stage::Gathered),
                Stop::Paused => break,
            }
            self.tiers.first.pass();
            let is_it = |&at: &usize| self.forms[at * self.next.len()..].starts_with(&self.next);
            if let Some(known) = (0..self.counts.len()).find(is_it) {
                self.counts[known] += 1;
            } else {
                (store.budget).extend(&mut self.forms, self.next.iter().copied())?;
                store.budget.push(&mut self.counts, 1)?;
            }
        }
        Ok(Stage::Later)
    }

    #[inline(never)]
    fn next_gathered(
        &mut self,
        store: &mut Store,
        take: &mut impl FnMut(&mut Store, &Form) -> Result<()>,
    ) -> Result<bool> {
        let Some(&count) = self.counts.get(self.tiers.given as usize) else {
            return Ok(false);
        };
        let length = self.forms.len() / self.counts.len();
        let form = &self.forms[self.tiers.given as usize * length..][..length];
        self.next.clear();
        store.budget.extend(&mut self.next, form.iter().copied())?;
        take(store, &self.next)?;
        (self.tiers.given, self.count) = (self.tiers.given + 1, count.into());
        Ok(true)
    }

    #[cold]
    fn hand_over(&mut self, store: &Store) -> Result<()> {
        self.border.clear();
        for variable in self
            .tiers
            .first
            .searched()
            .take_while(|_| self.tiers.given > 0)
        {
            let hole = facts::extent(store, self.last[variable].1.node(), Extent::Left)?;
            store.budget.push(&mut self.border, (variable, hole))?;
        }
        self.stage = Stage::Later;
        Ok(())
    }

    #[inline(never)]
    fn next_later(
        &mut self,
        store: &mut Store,
        history: &mut History,
        take: &mut dyn FnMut(&mut Store, &Form) -> Result<()>,
    ) -> Result<bool> {
        if self.later.is_empty() {
            store.budget.reserve_one(&mut self.later)?;
            (self.skipped, self.accepted, self.refused, self.total) = (0, 0, 0, None);
            self.later.push(match self.tiers.later(store, history)? {
                Later::Tables(tables) => {
                    Running::Tables(self.tiers.listing(store, history, tables)?)
                }
                Later::Guessing(problem) => Running::Guessing(Enumeration::new(store, problem)?),
            });
        }
        loop {
            let (query, targets, before) =
                (&self.tiers.query, &self.tiers.targets, store.budget.spent());
            if self.refused > store.thresholds::<Tuning>().many_refused && self.total.is_none() {
                self.total = Some(count_by_cases(store, history, query)?);
            }
            if self.total == Some((self.tiers.given + self.accepted).into()) {
                return Ok(false);
            }
            let (may_repeat, mut tally) = (self.skipped < self.tiers.given, Tally::Accepted);
            let mut offer = |store: &mut Store, form: &Form| {
                if !query.differs_in(store, form)? {
                    tally = Tally::Refused;
                } else if may_repeat && !is_past(store, form, &self.border)? {
                    tally = Tally::Skipped;
                } else {
                    take(store, form)?;
                }
                Ok(())
            };
            let count = match &mut self.later[0] {
                Running::Tables(listing) => {
                    history.with_index(store, targets, |store, index| {
                        listing.next(store, index, &mut self.next, &mut offer)
                    })?
                }
                Running::Guessing(enumeration) => {
                    let has_sets = self.tiers.wanted == Wanted::Forms;
                    let count = enumeration.next(store, has_sets, &mut self.next, &mut offer)?;
                    history.add_steps(targets, store.budget.spent() - before);
                    count
                }
            };
            match (count, tally) {
                (None, _) => return Ok(false),
                (_, Tally::Refused) => self.refused += 1,
                (_, Tally::Skipped) => self.skipped += 1,
                (Some(count), Tally::Accepted) => {
                    (self.count, self.accepted) = (count, self.accepted + 1);
                    return Ok(true);
                }
            }
        }
    }

    /// Drops all that was built on the rules of a failed call.
    #[cold]
    fn recover(&mut self, store: &Store, is_lost: impl Fn(NodeId) -> bool) {
        let tiers = &mut self.tiers;
        let mut has_lost = tiers.targets.iter().any(|&id| is_lost(id));
        let is_intact = self.stage == Stage::Backtracking
            && tiers.first.is_plain()
            && !tiers.first.targets().iter().any(|&id| is_lost(id));
        match (self.stage, self.later.first_mut()) {
            (Stage::Backtracking, _) if is_intact => tiers.first.forget(is_lost),
            (Stage::Gathered, _) if self.tiers.given > 0 => {}
            (Stage::Done, _) => {}
            (Stage::Later, Some(running)) => {
                let mut note = |id| {
                    has_lost |= is_lost(id);
                    Ok(())
                };
                match running {
                    Running::Tables(listing) => listing.forget(&is_lost),
                    Running::Guessing(enumeration) => {
                        store.budget.let_go(enumeration.drop_search())
                    }
                }
                let _ = running.roots(&mut note);
                if has_lost {
                    let before = self.bytes();
                    (self.stage, self.later) = (Stage::New, Vec::new());
                    store.budget.let_go(before - self.bytes());
                }
            }
            _ => self.stage = Stage::New,
        }
    }

    /// Counts as held what the call has allocated for it.
    #[inline]
    fn settle(&mut self, store: &Store) {
        if store.budget.scratch_mark() != 0 {
            self.recount(store);
        }
    }

    #[cold]
    fn recount(&mut self, store: &Store) {
        let results = bytes_of(&self.last) + bytes_of(&self.next) + bytes_of(&self.border);
        let forms = bytes_of(&self.forms) + bytes_of(&self.counts);
        let listing = match self.later.first() {
            Some(Running::Tables(listing)) => listing.bytes(),
            _ => 0,
        };
        let bytes = self.tiers.bytes() + results + forms + bytes_of(&self.later) + listing;
        store.budget.recount(&mut self.held, bytes);
    }
}

/// Whether a solution comes after the last that backtracking gave.
fn is_past(store: &Store, solution: &Form, border: &[(usize, Number)]) -> Result<bool> {
    for (variable, last) in border {
        let hole = facts::extent(store, solution[*variable].1.node(), Extent::Left)?;
        if hole != *last {
            return Ok(hole > *last);
        }
    }
    Ok(false)
}

impl Running {
    fn roots(&self, keep: Keep<'_>) -> Result<()> {
        match self {
            Self::Tables(listing) => listing.roots(keep),
            Self::Guessing(enumeration) => enumeration.roots().try_for_each(keep),
        }
    }
}

impl Resident for Solver {
    fn bytes(&self) -> usize {
        match self.later.first() {
            Some(Running::Guessing(enumeration)) => self.held + enumeration.bytes(),
            _ => self.held,
        }
    }

    fn roots(&self, keep: Keep<'_>) -> Result<()> {
        if self.stage == Stage::Done {
            return Ok(());
        }
        self.tiers.query.roots(keep)?;
        let (tiers, value) = (&self.tiers, |entry: &(NodeId, FormValue)| entry.1.node());
        if matches!(self.stage, Stage::New | Stage::Backtracking) && self.tiers.given > 0 {
            self.last().0.iter().map(value).try_for_each(&mut *keep)?;
        }
        if self.stage != Stage::New {
            tiers.targets.iter().copied().try_for_each(&mut *keep)?;
        }
        match self.stage {
            Stage::Backtracking => tiers.first.roots(keep),
            Stage::Gathered => self.forms.iter().map(value).try_for_each(keep),
            _ => self
                .later
                .iter()
                .try_for_each(|running| running.roots(keep)),
        }
    }

    fn before_collection(&mut self) {
        match self.later.first_mut() {
            Some(Running::Guessing(enumeration)) => drop(enumeration.drop_search()),
            _ if self.stage == Stage::Done => *self = Self::default(),
            _ => {}
        }
    }

    #[inline]
    fn vacate(&mut self) -> usize {
        self.stage = Stage::Done;
        if self.is_large() { self.reset() } else { 0 }
    }
}
