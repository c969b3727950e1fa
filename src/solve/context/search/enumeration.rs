//! A search that lasts from call to call.
//!
//! All that must last is the problem and a few numbers that say which result was the last. The
//! search itself is a cache of those. It is dropped when a call fails or the grammar collects,
//! either of which may take its rules away, and is then found again from the numbers.

use super::depth_first::Search;
use crate::bank::{Keep, NodeId, Resident, Store};
use crate::base::{Number, Result, bytes_of};
use crate::solve::context::branch::assignment::Value;
use crate::solve::context::filter::context_sets::Member;
use crate::solve::context::problem::{Equation, Problem};

/// What a solved form says about a variable.
#[derive(Clone, Copy, Debug)]
pub(crate) enum FormValue {
    /// It is this term or context.
    One(NodeId),
    /// It is any context that gives the first term around the second.
    Contexts(NodeId, NodeId),
}

type Form = Vec<(NodeId, FormValue)>;

/// Which result was the last.
#[derive(Default)]
struct Bookmark {
    /// The branches to its solved form.
    path: Vec<u64>,
    /// For a solution, which member of each of the form's sets it took.
    ranks: Vec<u64>,
}

/// A search at the bookmark.
struct Running {
    search: Search,
    /// The member that the last solution took of each set.
    members: Vec<Member>,
}

/// Yields either solved forms or solutions, never both.
#[derive(Default)]
pub(crate) struct Enumeration {
    /// `None` after the last result.
    problem: Option<Problem>,
    /// `None` before the first result.
    bookmark: Option<Bookmark>,
    running: Option<Running>,
    /// The bytes that count as held for all this.
    bytes: usize,
}

impl Enumeration {
    /// An enumeration whose bytes count as held.
    pub fn new(store: &mut Store, equations: &[Equation]) -> Result<Self> {
        let problem = store.scoped(|store| Problem::new(store, equations))?;
        (store.budget).keep(|| store.budget.charge(problem.bytes()))?;
        Ok(Self {
            bytes: problem.bytes(),
            problem: Some(problem),
            ..Self::default()
        })
    }

    /// Drops an enumeration that no lease holds.
    pub fn end(self, store: &Store) {
        store.budget.let_go(self.bytes);
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// The rules that must outlive a collection, after [`Enumeration::suspend`].
    pub fn roots(&self) -> impl Iterator<Item = NodeId> {
        self.problem.iter().flat_map(Problem::roots)
    }

    /// Drops what can be found again.
    pub fn suspend(&mut self) {
        let bookmark = self.bookmark.as_ref();
        self.running = None;
        self.bytes = self.problem.as_ref().map_or(0, Problem::bytes)
            + bookmark.map_or(0, |mark| bytes_of(&mark.path) + bytes_of(&mark.ranks));
    }

    /// The next solved form and its number of solutions. `prepare` gets the number of variables;
    /// if it fails, the form is still the next.
    pub fn next_form(
        &mut self,
        store: &mut Store,
        prepare: impl FnOnce(&Store, usize) -> Result<()>,
    ) -> Result<Option<(Form, Number)>> {
        self.step(store, false, |store, running, form| {
            let mut count = Number::ONE;
            for &(_, entry) in &form {
                if let FormValue::Contexts(term, subterm) = entry {
                    let members = running.search.engine.count_contexts(store, term, subterm)?;
                    count = count.times(members, &store.budget)?;
                }
            }
            prepare(store, form.len()).map(|()| (form, count))
        })
    }

    /// Hands the variables of the next solution and their values to `take`. If that fails, the
    /// solution is still the next.
    pub fn next_solution(
        &mut self,
        store: &mut Store,
        take: impl FnOnce(&Store, &[(NodeId, NodeId)]) -> Result<()>,
    ) -> Result<bool> {
        let found = self.step(store, true, |store, running, form| {
            let mut members = running.members.iter().map(|member| member.context);
            let value = |&(variable, entry): &(NodeId, FormValue)| match entry {
                FormValue::One(value) => (variable, value),
                FormValue::Contexts(..) => {
                    (variable, members.next().expect("each set has a member"))
                }
            };
            take(store, &store.budget.collect(form.iter().map(value))?)
        });
        Ok(found?.is_some())
    }

    fn step<T>(
        &mut self,
        store: &mut Store,
        wants_solution: bool,
        take: impl FnOnce(&mut Store, &mut Running, Form) -> Result<T>,
    ) -> Result<Option<T>> {
        // While the search runs, its memory counts as the call's.
        let budget = &store.budget;
        budget.let_go(self.bytes);
        budget.release_scratch(self.bytes);
        let result = self.try_step(store, wants_solution, take);
        if let Ok(None) = result {
            *self = Self::default();
        }
        match &mut self.running {
            Some(running) => {
                let own = self.problem.as_ref().map_or(0, Problem::bytes);
                let members = bytes_of(&running.members)
                    + running.members.iter().map(Member::bytes).sum::<usize>();
                running.search.audit(store, own + members);
                self.bytes = store.budget.scratch_mark();
            }
            None => self.suspend(),
        }
        store.budget.release_scratch(0);
        store.budget.hold(self.bytes);
        result
    }

    fn try_step<T>(
        &mut self,
        store: &mut Store,
        wants_solution: bool,
        take: impl FnOnce(&mut Store, &mut Running, Form) -> Result<T>,
    ) -> Result<Option<T>> {
        let Some(problem) = &self.problem else {
            return Ok(None);
        };
        let mut running = match self.running.take() {
            Some(running) => running,
            None => {
                let Some(search) = Search::new(store, problem, wants_solution)? else {
                    return Ok(None);
                };
                let members = Vec::new();
                let mut running = Running { search, members };
                if let Some(bookmark) = &self.bookmark {
                    running.search.replay(store, &bookmark.path)?;
                    running.take_members(store, problem, bookmark.ranks.iter().copied())?;
                }
                running
            }
        };
        if !running.next_members(store)? {
            if !running.search.next(store, problem.bytes())? {
                return Ok(None);
            }
            if wants_solution {
                running.take_members(store, problem, std::iter::repeat(0))?;
            }
        }
        let bookmark = Bookmark {
            path: store.budget.collect(running.search.path())?,
            ranks: (store.budget).collect(running.members.iter().map(|member| member.rank))?,
        };
        let form = running.form(store, problem)?;
        let taken = take(store, &mut running, form)?;
        (self.bookmark, self.running) = (Some(bookmark), Some(running));
        Ok(Some(taken))
    }
}

impl Running {
    fn form(&self, store: &Store, problem: &Problem) -> Result<Form> {
        let mut form = Vec::new();
        for &variable in &problem.variables {
            store.budget.step()?;
            let entry = match self.search.engine.assignment.get(variable) {
                Some(Value::Known(value) | Value::Matched(value)) => FormValue::One(value),
                Some(Value::Contexts(term, subterm)) => FormValue::Contexts(term, subterm),
                Some(Value::Awaits(_)) | None => {
                    unreachable!("a solved form leaves no variable out")
                }
            };
            store.budget.push(&mut form, (variable, entry))?;
        }
        Ok(form)
    }

    /// Takes the member of this rank of one set, if it has one.
    fn select(&mut self, store: &mut Store, set: usize, rank: u64) -> Result<bool> {
        let member = &mut self.members[set];
        self.search
            .engine
            .indexes
            .get(store, member.term)?
            .select(store, member, rank)
    }

    /// Takes a member of each set of the current form.
    fn take_members(
        &mut self,
        store: &mut Store,
        problem: &Problem,
        mut ranks: impl Iterator<Item = u64>,
    ) -> Result<()> {
        self.members.clear();
        for (_, entry) in self.form(store, problem)? {
            if let FormValue::Contexts(term, subterm) = entry
                && let Some(rank) = ranks.next()
            {
                let index = self.search.engine.indexes.get(store, term)?;
                let mut member = index.contexts(store, subterm)?;
                let is_member = index.select(store, &mut member, rank)?;
                debug_assert!(is_member, "the rank is 0, or was taken before");
                store.budget.push(&mut self.members, member)?;
            }
        }
        Ok(())
    }

    /// Counts on through the members of the sets, like an odometer.
    fn next_members(&mut self, store: &mut Store) -> Result<bool> {
        for place in (0..self.members.len()).rev() {
            if !self.select(store, place, self.members[place].rank + 1)? {
                continue;
            }
            for later in place + 1..self.members.len() {
                if self.members[later].rank > 0 {
                    self.select(store, later, 0)?;
                }
            }
            return Ok(true);
        }
        Ok(false)
    }
}

impl Resident for Enumeration {
    fn bytes(&self) -> usize {
        self.bytes()
    }

    fn roots(&self, keep: Keep<'_>) -> Result<()> {
        self.roots().try_for_each(keep)
    }

    fn before_collection(&mut self) {
        self.suspend();
    }
}
