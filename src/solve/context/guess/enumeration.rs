//! A search that lasts from call to call.
//!
//! All that must last is the problem and a few numbers that say which result was the last. The
//! search itself is a cache of those. It is dropped when a call fails or the grammar collects,
//! either of which may take its rules away, and is then found again from the numbers.

use super::depth_first::Search;
use crate::base::{Number, Result, bytes_of};
use crate::solve::context::guess::branch::assignment::Value;
use crate::solve::context::guess::filter::context_sets::Member;
use crate::solve::context::guess::problem::Problem;
use crate::solve::context::query::{Form, FormValue};
use crate::store::{NodeId, Store};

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
pub(crate) struct Enumeration {
    problem: Problem,
    /// `None` before the first result.
    bookmark: Option<Bookmark>,
    running: Option<Running>,
    /// The bytes that count as held for all this.
    bytes: usize,
}

impl Enumeration {
    pub fn new(store: &Store, problem: Problem) -> Result<Self> {
        (store.budget).keep(|| store.budget.charge(problem.bytes()))?;
        Ok(Self {
            bytes: problem.bytes(),
            problem,
            bookmark: None,
            running: None,
        })
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// The rules that must outlive a collection, after [`Enumeration::drop_search`].
    pub fn roots(&self) -> impl Iterator<Item = NodeId> {
        self.problem.roots()
    }

    /// Drops what can be found again, and says how many bytes that frees.
    pub fn drop_search(&mut self) -> usize {
        let bookmark = self.bookmark.as_ref();
        let bookmark = bookmark.map_or(0, |mark| bytes_of(&mark.path) + bytes_of(&mark.ranks));
        self.running = None;
        let before = std::mem::replace(&mut self.bytes, self.problem.bytes() + bookmark);
        before.saturating_sub(self.bytes)
    }

    /// Writes the next form, or solution unless it `has_sets`, and says how many solutions it has.
    /// If `take` fails on it, it is still the next.
    pub fn next(
        &mut self,
        store: &mut Store,
        has_sets: bool,
        form: &mut Form,
        take: impl FnOnce(&mut Store, &Form) -> Result<()>,
    ) -> Result<Option<Number>> {
        let budget = &store.budget;
        form.clear();
        budget.reserve(form, self.problem.variables.len())?;
        // While the search runs, its memory counts as the call's.
        let mark = budget.scratch_mark();
        budget.let_go(self.bytes);
        budget.release_scratch(self.bytes);
        let result = self.step(store, has_sets, form, take);
        match &mut self.running {
            Some(running) => {
                let members = bytes_of(&running.members)
                    + running.members.iter().map(Member::bytes).sum::<usize>();
                running.search.audit(store, self.problem.bytes() + members);
                self.bytes = store.budget.scratch_mark();
            }
            None => drop(self.drop_search()),
        }
        store.budget.release_scratch(mark);
        store.budget.hold(self.bytes);
        result
    }

    fn step(
        &mut self,
        store: &mut Store,
        has_sets: bool,
        form: &mut Form,
        take: impl FnOnce(&mut Store, &Form) -> Result<()>,
    ) -> Result<Option<Number>> {
        let problem = &self.problem;
        let mut running = match self.running.take() {
            Some(running) => running,
            None => {
                let Some(search) = Search::new(store, problem, !has_sets)? else {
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
            if !has_sets {
                running.take_members(store, problem, std::iter::repeat(0))?;
            }
        }
        let bookmark = Bookmark {
            path: store.budget.collect(running.search.path())?,
            ranks: (store.budget).collect(running.members.iter().map(|member| member.rank))?,
        };
        let (mut members, mut count) = (running.members.iter(), Number::ONE);
        for &variable in &problem.variables {
            store.budget.step()?;
            let mut value = running.value(variable);
            if let FormValue::Contexts(term, subterm) = value {
                if let Some(member) = members.next() {
                    value = FormValue::One(member.context);
                } else {
                    let size = running.search.engine.count_contexts(store, term, subterm)?;
                    count = count.times(size, &store.budget)?;
                }
            }
            form.push((variable, value));
        }
        take(store, form)?;
        (self.bookmark, self.running) = (Some(bookmark), Some(running));
        Ok(Some(count))
    }
}

impl Running {
    fn value(&self, variable: NodeId) -> FormValue {
        match self.search.engine.branch.assignment.get(variable) {
            Some(Value::Known(value) | Value::Matched(value)) => FormValue::One(value),
            Some(Value::Contexts(term, subterm)) => FormValue::Contexts(term, subterm),
            Some(Value::Awaits(_)) | None => unreachable!("a solved form leaves no variable out"),
        }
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
        for &variable in &problem.variables {
            if let FormValue::Contexts(term, subterm) = self.value(variable)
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
