//! The leaves of a trie that may answer a query, one at a time.
//!
//! The walk goes depth first, and reads the query only as far as the keys lead. A variable of a key
//! takes a cell of the query, and must meet a fitting one when it comes again. A variable of the
//! query passes over one subterm of each key. No leaf with an answer is left out. For the
//! generalisations of a plain query, a leaf with a whole key holds nothing but answers.
//!
//! A walk that fails can go on later: a task leaves the stack only when it is done.

use std::ops::Range;

use super::key::{Letter, Measure};
use super::slab::NONE;
use super::top::{Cell, Top};
use super::trie::{ROOT, Trie};
use crate::bank::{NodeId, Store, SymbolId};
use crate::base::{Map, Result, bytes_of};
use crate::compare::obviously_equal;

/// What an entry of a [`TermIndex`](crate::TermIndex) must be to a query.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Relation {
    /// The two unify.
    #[default]
    Unifiable,
    /// The entry, as a pattern, matches the query.
    Generalization,
    /// The query, as a pattern, matches the entry.
    Instance,
    /// The two differ only by a one-to-one renaming of variables.
    Variant,
}

/// A branch whose run is yet to be read.
#[derive(Clone, Copy, Debug)]
struct Task {
    /// The branch, or its place on a shelf.
    branch: u32,
    /// The next cell of the query.
    cell: u32,
    /// The subterms of the key that are still to be passed over, before that cell.
    skips: u32,
    more: More,
}

/// The siblings that have the same task.
#[derive(Clone, Copy, Debug)]
enum More {
    None,
    List,
    Shelf { shelf: u32, end: u32 },
}

/// The most tasks that one branch leaves: its sibling, two lists, and two ranges of its shelf.
const TASKS_PER_BRANCH: usize = 5;

#[derive(Debug, Default)]
pub(super) struct Walk {
    top: Top,
    tasks: Vec<Task>,
    /// For each variable of the key so far its cell, or none if it was passed over.
    cells: Vec<u32>,
    measures: Map<u32, Measure>,
}

impl Walk {
    #[inline]
    pub fn start(
        &mut self,
        store: &Store,
        trie: &Trie,
        variables: usize,
        query: NodeId,
    ) -> Result<()> {
        self.tasks.clear();
        if !self.measures.is_empty() {
            self.measures.clear();
        }
        if let Some(missing @ 1..) = variables.checked_sub(self.cells.len()) {
            store.budget.reserve_kept(&mut self.cells, missing)?;
            self.cells.resize(variables, NONE);
        }
        store.budget.reserve_kept(&mut self.tasks, 1)?;
        self.top.start(store, query)?;
        if !trie.branches.slots().is_empty() {
            self.tasks.push(Task {
                branch: ROOT,
                cell: 0,
                skips: 0,
                more: More::None,
            });
        }
        Ok(())
    }

    /// What a variable of the last leaf's key stands for, if the query is plain and was not skipped.
    #[inline(always)]
    pub fn value(&self, variable: usize) -> NodeId {
        self.top.cells[self.cells[variable] as usize].term
    }

    /// The first entry of the next leaf, or none. It needs none of the rules that it makes.
    #[inline(always)]
    pub fn next(&mut self, store: &mut Store, trie: &Trie, relation: Relation) -> Result<u32> {
        match relation {
            Relation::Unifiable => self.search::<true, true>(store, trie),
            Relation::Generalization => self.search::<true, false>(store, trie),
            Relation::Instance => self.search::<false, true>(store, trie),
            Relation::Variant => self.search::<false, false>(store, trie),
        }
    }

    /// `KEY` and `QUERY` say whose variables may stand for any term.
    #[inline(never)]
    fn search<const KEY: bool, const QUERY: bool>(
        &mut self,
        store: &mut Store,
        trie: &Trie,
    ) -> Result<u32> {
        while let Some(&task) = self.tasks.last() {
            store.budget.step()?;
            (store.budget).reserve_kept(&mut self.tasks, TASKS_PER_BRANCH)?;
            let (at, sibling) = task.split(trie);
            let branch = &trie.branches[at];
            let end = self.read::<KEY, QUERY>(store, branch.run(), task)?;
            let ranges = match end {
                Some(end) if branch.shelf != NONE => {
                    Some(self.on_shelf::<KEY, QUERY>(store, trie, at, end)?)
                }
                _ => None,
            };
            self.tasks.pop();
            if let Some(branch) = sibling {
                self.tasks.push(Task { branch, ..task });
            }
            let Some(end) = end else { continue };
            if branch.entries != NONE {
                return Ok(branch.entries);
            }
            let mut push = |branch, more| {
                if branch != NONE {
                    self.tasks.push(Task {
                        branch,
                        more,
                        ..end
                    });
                }
            };
            for range in ranges
                .into_iter()
                .flatten()
                .filter(|range| !range.is_empty())
            {
                let (shelf, end) = (branch.shelf, range.end as u32);
                push(range.start as u32, More::Shelf { shelf, end });
            }
            push(branch.wildcards, More::List);
            if branch.symbols == NONE {
                continue;
            }
            match self.top.cells.get(end.cell as usize) {
                Some(cell) if !QUERY || end.skips == 0 && !cell.is_variable() => {
                    let child = trie.child(at, Letter(cell.symbol.0));
                    push(child.unwrap_or(NONE), More::None);
                }
                _ => push(branch.symbols, More::List),
            }
        }
        Ok(NONE)
    }

    /// Reads a run of letters against the query. Gives where that ends, unless they clash.
    #[inline(always)]
    fn read<const KEY: bool, const QUERY: bool>(
        &mut self,
        store: &Store,
        run: &[Letter],
        mut task: Task,
    ) -> Result<Option<Task>> {
        let arity = |letter: Letter| store.symbols[SymbolId(letter.0)].arity;
        for &letter in run {
            if QUERY && task.skips > 0 {
                task.skips -= 1;
                if letter.is_symbol() {
                    task.skips += arity(letter);
                } else if KEY && letter.0 < Letter::AGAIN {
                    self.cells[(letter.0 - Letter::FIRST) as usize] = NONE;
                }
                continue;
            }
            let Some(cell) = self.top.cells.get(task.cell as usize) else {
                debug_assert_eq!(letter, Letter::TOTAL);
                continue;
            };
            if letter.0 == cell.symbol.0 {
                task.cell = self.top.down(store, task.cell)?;
                continue;
            }
            let fits = if letter.is_symbol() {
                if QUERY && cell.is_variable() {
                    task.skips = arity(letter);
                }
                QUERY && cell.is_variable()
            } else if letter.0 >= Letter::CUT.0 {
                QUERY || !cell.is_variable()
            } else if !KEY && (QUERY || !cell.is_variable()) {
                cell.is_variable()
            } else if letter.0 < Letter::AGAIN {
                self.cells[(letter.0 - Letter::FIRST) as usize] = task.cell;
                true
            } else {
                let first = self.cells[(letter.0 - Letter::AGAIN) as usize];
                let first = self.top.cells.get(first as usize);
                first.is_none_or(|first| may_agree::<QUERY>(store, first, cell))
            };
            if !fits {
                return Ok(None);
            }
            task.cell = cell.next;
        }
        Ok(Some(task))
    }

    /// The places on a shelf that fit the query: of terms with variables, and of ground ones.
    /// An instance is no smaller than its pattern, and only equal ground terms unify.
    #[cold]
    fn on_shelf<const KEY: bool, const QUERY: bool>(
        &mut self,
        store: &mut Store,
        trie: &Trie,
        parent: u32,
        task: Task,
    ) -> Result<[Range<usize>; 2]> {
        let shelf = trie.shelf(parent);
        if task.skips > 0 {
            return Ok([0..shelf.len(), 0..0]);
        }
        let is_variant = !KEY && !QUERY;
        if !self.measures.contains_key(&task.cell) {
            let is_total = task.cell == NONE;
            let term = self
                .top
                .subterm(store, if is_total { 0 } else { task.cell })?;
            let measure = Measure::of(store, term, is_variant && is_total)?;
            let budget = &store.budget;
            budget.keep(|| budget.insert(&mut self.measures, task.cell, measure))?;
        }
        let query = &self.measures[&task.cell];
        let count = |is_before: &dyn Fn(&Measure) -> bool| {
            shelf.partition_point(|&child| is_before(trie.measure(child)))
        };
        let open = count(&|entry| !entry.is_ground);
        let same = || count(&|entry| entry < query)..count(&|entry| entry <= query);
        Ok(if is_variant || query.is_ground && !KEY {
            [same(), 0..0]
        } else if query.is_ground || !QUERY {
            let smaller = count(&|entry| !entry.is_ground && entry.size <= query.size);
            [0..smaller, if query.is_ground { same() } else { 0..0 }]
        } else {
            let too_small = count(&|entry| !KEY && !entry.is_ground && entry.size < query.size);
            let larger = count(&|entry| !entry.is_ground || entry.size < query.size);
            [too_small..open, larger..shelf.len()]
        })
    }

    pub fn bytes(&self) -> usize {
        let lists = bytes_of(&self.tasks) + bytes_of(&self.cells);
        self.top.bytes() + lists + self.measures.allocation_size()
    }
}

impl Task {
    /// The branch, and what names its next sibling with the same task.
    #[inline(always)]
    fn split(&self, trie: &Trie) -> (u32, Option<u32>) {
        match self.more {
            More::None => (self.branch, None),
            More::List => {
                let next = trie.branches[self.branch].next;
                (self.branch, (next != NONE).then_some(next))
            }
            More::Shelf { shelf, end } => {
                let (branch, next) = (trie.shelves[shelf][self.branch as usize], self.branch + 1);
                (branch, (next < end).then_some(next))
            }
        }
    }
}

/// Whether two subterms of the query may be equal, or with `QUERY` may unify.
#[inline(always)]
fn may_agree<const QUERY: bool>(store: &Store, a: &Cell, b: &Cell) -> bool {
    if a.symbol != b.symbol {
        return QUERY && (a.is_variable() || b.is_variable());
    }
    let is_fixed = |term| term != NodeId::HOLE && (!QUERY || store[term].is_ground());
    !(is_fixed(a.term) && is_fixed(b.term) && obviously_equal(store, a.term, b.term) == Some(false))
}
