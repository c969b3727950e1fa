//! The leaves of a trie that may answer a query, one at a time.
//!
//! The walk goes depth first, and reads the query only as far as the keys lead. A variable of a key
//! takes a cell of the query, and must meet a fitting one when it comes again. A variable of the
//! query passes over one subterm of each key. No leaf with an answer is left out. For the
//! generalisations of a plain query, a leaf with a whole key holds nothing but answers.
//!
//! Where the query's variables are free, each candidate is solved afresh and its term must be read.
//! So the walk runs a few leaves ahead, and the memory fetches their terms meanwhile.
//!
//! The loop itself takes no budget. It stops when it needs one, with all its work on the stack, so
//! a walk that fails can go on later.

use std::ops::Range;

use prefetch_index::prefetch_index;

use super::entries::Index;
use super::key::{Digest, Letter};
use super::top::{Cell, TermTop};
use super::trie::{ROOT, Trie};
use crate::base::{Map, NONE, Result, bytes_of};
use crate::compare::obviously_equal;
use crate::store::{NodeId, Store, SymbolId};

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

/// Siblings whose runs are yet to be read.
#[derive(Clone, Copy, Debug)]
struct Task {
    first: u32,
    /// The last sibling to read, or [`NONE`] for all that follow. [`SHELF`] means instead that the
    /// task is the children of `first` that have a digest.
    last: u32,
    /// The next cell of the query.
    cell: u32,
    /// If the query's variables are free: the subterms of the key to pass over, before that cell.
    /// If not: the most letters that the key can have, given what its variables have taken.
    count: u32,
}

const SHELF: u32 = NONE - 1;

/// The most tasks that one branch leaves: its siblings, its shelf, a list, and itself or a child.
const TASKS_PER_BRANCH: usize = 4;

/// The branches between two looks at the budget, which a limit or an interrupt must wait for.
pub(super) const FUEL: u64 = 1024;

/// The most leaves that are found before one is given. More hide more cache misses, and waste more
/// work if the caller stops early.
const AHEAD: usize = 16;

/// Why the loop that needs no budget has stopped.
#[derive(Clone, Copy)]
enum Stop {
    /// With the first entry of a leaf, or none at the end.
    Found(u32),
    /// It needs fuel, or room for tasks or leaves.
    Refill,
    /// This cell must be opened.
    Closed(u32),
    /// The next task is a shelf.
    Shelf,
}

#[derive(Debug, Default)]
pub(super) struct TrieWalk {
    top: TermTop,
    tasks: Vec<Task>,
    /// For each variable of the key so far its cell, or none if it was passed over. The last one
    /// is spare.
    cells: Vec<u32>,
    digests: Map<u32, Digest>,
    /// The first entries of the `waiting` leaves that are found and not given.
    ahead: [u32; AHEAD],
    waiting: usize,
}

impl TrieWalk {
    /// [`TrieWalk::start`], if that needs no budget.
    #[inline(always)]
    pub fn start_quickly(
        &mut self,
        store: &Store,
        index: &Index,
        relation: Relation,
        query: NodeId,
    ) -> Option<()> {
        if self.cells.len() <= index.most_variables || self.tasks.capacity() == 0 {
            return None;
        }
        self.top.start_quickly(store, query)?;
        self.begin(store, index, relation, query);
        Some(())
    }

    pub fn start(
        &mut self,
        store: &Store,
        index: &Index,
        relation: Relation,
        query: NodeId,
    ) -> Result<()> {
        let cells = index.most_variables + 1;
        store.budget.lengthen_kept(&mut self.cells, cells, NONE)?;
        store.budget.reserve_kept(&mut self.tasks, 1)?;
        self.top.start(store, query)?;
        self.begin(store, index, relation, query);
        Ok(())
    }

    #[inline(always)]
    fn begin(&mut self, store: &Store, index: &Index, relation: Relation, query: NodeId) {
        self.tasks.clear();
        self.waiting = 0;
        if !self.digests.is_empty() {
            self.digests.clear();
        }
        let count = match relation {
            Relation::Unifiable | Relation::Instance => 0,
            _ => store[query].known_size().unwrap_or(u32::MAX),
        };
        if !index.trie.branches.slots().is_empty() {
            self.tasks.push(Task {
                first: ROOT,
                last: ROOT,
                cell: 0,
                count,
            });
        }
    }

    /// What a variable of the last leaf's key stands for, among generalisations of a plain query.
    #[inline(always)]
    pub fn value(&self, variable: usize) -> NodeId {
        self.top.cells[self.cells[variable] as usize].term
    }

    /// [`TrieWalk::next`], if that needs no budget and at most `fuel` branches, which it deducts.
    #[inline(always)]
    pub fn next_quickly(
        &mut self,
        store: &Store,
        index: &Index,
        relation: Relation,
        fuel: &mut usize,
    ) -> Option<u32> {
        match self.run(store, index, relation, fuel) {
            Stop::Found(entry) => Some(entry),
            _ => None,
        }
    }

    /// The first entry of the next leaf or [`NONE`], and the steps that are not counted yet. The
    /// caller counts them after noting the leaf, so that a limit cannot lose it.
    pub fn next(
        &mut self,
        store: &mut Store,
        index: &Index,
        relation: Relation,
    ) -> Result<(u32, usize)> {
        let granted = store.budget.at_most(FUEL) as usize;
        loop {
            let mut fuel = granted;
            match self.run(store, index, relation, &mut fuel) {
                Stop::Found(entry) => return Ok((entry, granted - fuel)),
                Stop::Refill => (store.budget).reserve_kept(&mut self.tasks, TASKS_PER_BRANCH)?,
                Stop::Closed(cell) => drop(self.top.down(store, cell)?),
                Stop::Shelf => self.unpack_shelf(store, &index.trie, relation)?,
            }
            store.budget.steps(1 + granted - fuel)?;
        }
    }

    #[inline(always)]
    fn run(&mut self, store: &Store, index: &Index, relation: Relation, fuel: &mut usize) -> Stop {
        match relation {
            Relation::Unifiable => self.run_ahead::<true>(store, index, fuel),
            Relation::Instance => self.run_ahead::<false>(store, index, fuel),
            _ if self.tasks.is_empty() => Stop::Found(NONE),
            Relation::Generalization => self.search::<true, false>(store, index, fuel),
            Relation::Variant => self.search::<false, false>(store, index, fuel),
        }
    }

    /// Gives the leaves that were found ahead. If the search stopped for another reason after
    /// finding some, it meets that reason again once they are given.
    #[inline(always)]
    fn run_ahead<const KEY: bool>(
        &mut self,
        store: &Store,
        index: &Index,
        fuel: &mut usize,
    ) -> Stop {
        let term_of = |entry: u32| index.entries[entry].term;
        if self.waiting == 0 {
            if self.tasks.is_empty() {
                return Stop::Found(NONE);
            }
            let stop = self.search::<KEY, true>(store, index, fuel);
            if self.waiting == 0 {
                return stop;
            }
            for &entry in &self.ahead[..self.waiting] {
                prefetch_index(store.nodes(), term_of(entry).index());
            }
        }
        self.waiting -= 1;
        if let Some(&later) = self.ahead.get(self.waiting.wrapping_sub(1)) {
            for child in store[term_of(later)].inline_children() {
                prefetch_index(store.nodes(), child.index());
            }
        }
        Stop::Found(self.ahead[self.waiting])
    }

    /// `KEY` and `QUERY` say whose variables are free to stand for any term.
    #[inline(never)]
    fn search<const KEY: bool, const QUERY: bool>(
        &mut self,
        store: &Store,
        index: &Index,
        fuel: &mut usize,
    ) -> Stop {
        let trie = &index.trie;
        while let Some(mut task) = self.tasks.pop() {
            // Down one path, which leaves its alternatives on the stack.
            loop {
                let is_cramped = self.tasks.capacity() - self.tasks.len() < TASKS_PER_BRANCH;
                if (*fuel == 0) | is_cramped | (task.last == SHELF) {
                    self.tasks.push(task);
                    return match *fuel > 0 && !is_cramped {
                        true => Stop::Shelf,
                        false => Stop::Refill,
                    };
                }
                *fuel -= 1;
                let (at, branch) = (task.first, &trie.branches[task.first]);
                if at != task.last {
                    let first = trie.sibling(at);
                    if first != NONE {
                        prefetch_index(trie.branches.slots(), first as usize);
                        self.tasks.push(Task { first, ..task });
                    }
                }
                if !QUERY && u32::from(branch.shortest) > task.count {
                    break;
                }
                if QUERY {
                    for next in [branch.symbols, branch.wildcards] {
                        prefetch_index(trie.branches.slots(), next as usize);
                    }
                }
                task = match self.read::<KEY, QUERY>(store, branch.run(), task) {
                    Ok(Some(end)) => end,
                    Ok(None) => break,
                    Err(cell) => {
                        self.tasks.push(Task { last: at, ..task });
                        return Stop::Closed(cell);
                    }
                };
                if branch.entries != NONE {
                    if !QUERY {
                        return Stop::Found(branch.entries);
                    }
                    prefetch_index(index.entries.slots(), branch.entries as usize);
                    self.ahead[self.waiting] = branch.entries;
                    self.waiting += 1;
                    if self.waiting == AHEAD {
                        return Stop::Refill;
                    }
                    break;
                } else if branch.shelf != NONE {
                    let last = SHELF;
                    self.tasks.push(Task { last, ..task });
                }
                let symbols = match self.top.cells.get(task.cell as usize) {
                    Some(cell) if !QUERY || task.count == 0 && !cell.is_variable() => {
                        let child = trie.symbol_child(at, cell.symbol).unwrap_or(NONE);
                        (child, child)
                    }
                    _ => (branch.symbols, NONE),
                };
                (task.first, task.last) = (branch.wildcards, NONE);
                if symbols.0 != NONE {
                    if task.first != NONE {
                        self.tasks.push(task);
                    }
                    (task.first, task.last) = symbols;
                } else if task.first == NONE {
                    break;
                }
            }
        }
        Stop::Found(NONE)
    }

    /// Reads a run of letters against the query. Gives where that ends unless they clash, or else
    /// a cell that must be opened first.
    #[inline(always)]
    fn read<const KEY: bool, const QUERY: bool>(
        &mut self,
        store: &Store,
        run: &[Letter],
        mut task: Task,
    ) -> Result<Option<Task>, u32> {
        let arity = |letter: Letter| store.symbols[SymbolId(letter.0)].arity;
        for &letter in run {
            if QUERY && task.count > 0 {
                task.count = task.count - 1 + self.pass_over::<KEY>(store, letter);
                continue;
            }
            let Some(cell) = self.top.cells.get(task.cell as usize) else {
                debug_assert_eq!(letter, Letter::TOTAL);
                continue;
            };
            if letter.0 == cell.symbol.0 {
                task.cell = self.top.down_quickly(store, task.cell).ok_or(task.cell)?;
                continue;
            }
            let fits = if letter.is_symbol() {
                if QUERY && cell.is_variable() {
                    task.count = arity(letter);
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
            } else if !QUERY {
                // The variable has taken this much of the query. The clamp keeps a huge count huge.
                let size = store[cell.term].capped_size.clamp(1, u8::MAX.into());
                task.count = task.count.saturating_sub(size - 1);
            }
            task.cell = cell.next;
        }
        Ok(Some(task))
    }

    /// Gives the arity of a letter that a variable of the query covers. No branch depends on the
    /// letter, whose kind is hard to predict.
    #[inline(always)]
    fn pass_over<const KEY: bool>(&mut self, store: &Store, letter: Letter) -> u32 {
        if KEY {
            let spare = self.cells.len() - 1;
            self.cells[spare.min(letter.0.wrapping_sub(Letter::FIRST) as usize)] = NONE;
        }
        // Symbol 0 is a constant.
        store.symbols[SymbolId(letter.0 * u32::from(letter.is_symbol()))].arity
    }

    /// Replaces the task of a shelf by those of its children that fit the query.
    #[cold]
    fn unpack_shelf(&mut self, store: &mut Store, trie: &Trie, relation: Relation) -> Result<()> {
        let task = *self.tasks.last().expect("the shelf is the next task");
        let ranges = self.on_shelf(store, trie, relation, task)?;
        self.tasks.pop();
        for range in ranges {
            if let [first, .., last] | [first @ last] = trie.shelf(task.first)[range] {
                self.tasks.push(Task {
                    first,
                    last,
                    ..task
                });
            }
        }
        Ok(())
    }

    /// The places on a shelf that fit the query: of terms with variables, and of ground ones.
    /// An instance is no smaller than its pattern, and only equal ground terms unify.
    fn on_shelf(
        &mut self,
        store: &mut Store,
        trie: &Trie,
        relation: Relation,
        task: Task,
    ) -> Result<[Range<usize>; 2]> {
        let key_is_free = matches!(relation, Relation::Unifiable | Relation::Generalization);
        let query_is_free = matches!(relation, Relation::Unifiable | Relation::Instance);
        let (shelf, is_variant) = (trie.shelf(task.first), relation == Relation::Variant);
        if query_is_free && task.count > 0 {
            return Ok([0..shelf.len(), 0..0]);
        }
        if !self.digests.contains_key(&task.cell) {
            let is_total = task.cell == NONE;
            let cell = if is_total { 0 } else { task.cell };
            let term = self.top.subterm(store, cell)?;
            let digest = Digest::of(store, term, is_variant && is_total)?;
            let budget = &store.budget;
            budget.keep(|| budget.insert(&mut self.digests, task.cell, digest))?;
        }
        let query = &self.digests[&task.cell];
        let count = |is_before: &dyn Fn(&Digest) -> bool| {
            shelf.partition_point(|&child| is_before(trie.digest(child)))
        };
        let open = count(&|entry| !entry.is_ground);
        let same = || count(&|entry| entry < query)..count(&|entry| entry <= query);
        Ok(if is_variant || query.is_ground && !key_is_free {
            [same(), 0..0]
        } else if query.is_ground || !query_is_free {
            let smaller = count(&|entry| !entry.is_ground && entry.size <= query.size);
            [0..smaller, if query.is_ground { same() } else { 0..0 }]
        } else {
            let too_small =
                count(&|entry| !key_is_free && !entry.is_ground && entry.size < query.size);
            let larger = count(&|entry| !entry.is_ground || entry.size < query.size);
            [too_small..open, larger..shelf.len()]
        })
    }

    pub fn bytes(&self) -> usize {
        let lists = bytes_of(&self.tasks) + bytes_of(&self.cells);
        self.top.bytes() + lists + self.digests.allocation_size()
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
