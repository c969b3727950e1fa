//! The first tier: the obvious program, on stacks that are used again, for as long as it has fuel.
//!
//! It answers small problems and finds early solutions without a look at the rest of a target. The
//! last pattern stays compiled, since a caller tries one pattern on many targets.

mod matcher;
mod program;
mod stacks;
mod terms;

pub(super) use matcher::Matcher;
pub(super) use program::Home;
pub(super) use stacks::{Stop, Turn};
pub(super) use terms::Terms;

use super::pattern::{Pattern, Test, first_with_target};
use super::query::{Form, FormValue, Query};
use super::trail::{self, Step};
use crate::base::{Result, bytes_of};
use crate::store::{Keep, NodeId, Store};
use terms::Stored;

/// The fuel that is spent between two looks at the budget, on plain targets and on others, where
/// each position makes rules.
const PLAIN_SLICE: u64 = 1024;
const COMPRESSED_SLICE: isize = 8;

#[derive(Default)]
pub(super) struct Backtracking {
    pub pattern: Pattern,
    matcher: Matcher<NodeId>,
    /// What was compiled, if it can serve again: each pattern, its stamp, and the first equation with
    /// its target.
    compiled: Vec<(NodeId, u32, usize)>,
    has_plain_terms: bool,
    is_plain: bool,
    /// Whether the matcher stands at a solution that the caller has not got.
    is_pending: bool,
}

#[inline(always)]
fn name(store: &Store, query: &Query, equation: usize) -> (NodeId, u32, usize) {
    let pattern = query.equations[equation].pattern;
    (
        pattern,
        store[pattern].stamp,
        first_with_target(query, equation),
    )
}

impl Backtracking {
    /// Says whether the patterns are small enough. It may be used again only on patterns that have
    /// reached the caller, since only then does a stamp tell them from a later rule in their slot.
    #[inline(always)]
    pub fn compile(&mut self, store: &mut Store, query: &Query) -> Result<bool> {
        let is_lasting = query.restrictions.is_empty();
        let mut is_known = is_lasting && self.compiled.len() == query.equations.len().max(1);
        for (at, compiled) in self.compiled.iter().enumerate() {
            is_known =
                is_known && at < query.equations.len() && *compiled == name(store, query, at);
        }
        match is_known {
            true => Ok(true),
            false => self.compile_anew(store, query, is_lasting),
        }
    }

    #[inline(never)]
    fn compile_anew(&mut self, store: &mut Store, query: &Query, is_lasting: bool) -> Result<bool> {
        self.compiled.clear();
        if !self.pattern.write(store, query, &[])? {
            return Ok(false);
        }
        let (budget, all) = (&store.budget, (&self.pattern, 0..self.pattern.roots.len()));
        (self.matcher).compile(budget, all, |_| false, |_, term| term)?;
        let is_plain = |term| term == NodeId::HOLE || store[term].is_plain();
        self.has_plain_terms = self.pattern.terms().all(is_plain);
        // A term that is not plain may have been cut out of a context, and be collected.
        if is_lasting && self.has_plain_terms {
            let names = (0..query.equations.len()).map(|at| name(store, query, at));
            budget.extend(&mut self.compiled, names)?;
        }
        Ok(true)
    }

    /// Starts on the targets of `query`, none of which holds a context variable.
    #[inline(always)]
    pub fn start(&mut self, query: &Query, are_plain: bool) {
        self.is_plain = self.has_plain_terms && are_plain;
        if !self.is_plain {
            self.matcher.registers.fill(NodeId::HOLE);
        }
        for (register, &equation) in self.matcher.registers.iter_mut().zip(&self.pattern.roots) {
            *register = query.equations[equation].target;
        }
        self.matcher.start();
        self.is_pending = false;
    }

    /// The target of each root of the pattern. Before the first run, an equal plain one may be put there.
    pub fn targets(&mut self) -> &mut [NodeId] {
        &mut self.matcher.registers[..self.pattern.roots.len()]
    }

    /// Whether it makes no rule but for the contexts of solutions.
    pub fn is_plain(&self) -> bool {
        self.is_plain
    }

    /// Whether a context variable that it searches for occurs again.
    pub fn repeats_context(&self) -> bool {
        (self.searched()).any(|variable| self.pattern.variables[variable].occurrences > 1)
    }

    /// The solutions so far.
    pub fn found(&self) -> u64 {
        self.matcher.found()
    }

    /// Goes on to the next solution, or past all if it only `COUNTS` them, for a slice of `fuel` at
    /// most. It adds its steps to `spent`, and stays at a solution until [`Backtracking::pass`].
    #[inline(always)]
    pub fn run<const COUNTS: bool>(
        &mut self,
        store: &mut Store,
        query: &Query,
        (spent, fuel): (&mut u64, u64),
    ) -> Result<Stop> {
        if self.is_pending {
            return Ok(Stop::Found);
        } else if !self.is_plain {
            return self.run_compressed::<COUNTS>(store, query, spent);
        }
        let slice = PLAIN_SLICE.min(fuel.saturating_sub(*spent)) as isize;
        let (mut left, terms) = (slice, Stored::<true>(store));
        let stop = (self.matcher).run::<_, COUNTS>(terms, &query.restrictions, &mut left)?;
        self.is_pending = stop == Stop::Found;
        *spent += (slice - left) as u64;
        store.budget.steps((slice - left) as usize).map(|()| stop)
    }

    #[inline(never)]
    fn run_compressed<const COUNTS: bool>(
        &mut self,
        store: &mut Store,
        query: &Query,
        spent: &mut u64,
    ) -> Result<Stop> {
        let (mut left, before) = (COMPRESSED_SLICE, store.budget.spent());
        let stop = (self.matcher).run::<_, COUNTS>(
            Stored::<false>(store),
            &query.restrictions,
            &mut left,
        )?;
        self.is_pending = stop == Stop::Found;
        store.budget.steps((COMPRESSED_SLICE - left) as usize)?;
        *spent += store.budget.spent() - before;
        Ok(stop)
    }

    /// Leaves the current solution behind.
    #[inline]
    pub fn pass(&mut self) {
        self.is_pending = false;
    }

    /// Writes the current solution. If `has_sets`, the targets are plain, and a context variable that
    /// meets only one term becomes the set of all its contexts around the same subterm.
    #[inline(always)]
    pub fn read(&mut self, store: &mut Store, has_sets: bool, form: &mut Form) -> Result<()> {
        form.clear();
        (store.budget).reserve(form, self.pattern.variables.len())?;
        for (number, variable) in self.pattern.variables.iter().enumerate() {
            let value = match self.matcher.home(number) {
                None => FormValue::One(variable.known.expect("it is known or has a part")),
                Some(Home::Register(at)) => FormValue::One(self.matcher.registers[at]),
                Some(Home::Search(search)) if has_sets && self.meets_one_term(number) => {
                    match self.matcher.path(search) {
                        [root, .., hole] => FormValue::Contexts(root.to.term, hole.to.term),
                        _ => FormValue::One(NodeId::HOLE),
                    }
                }
                Some(Home::Search(search)) => {
                    let layer = |store: &mut Store, above: Turn<NodeId>, below: Turn<NodeId>| {
                        store.layer_at(above.term, below.argument as usize)
                    };
                    FormValue::One(trail::context(store, self.matcher.path(search), layer)?)
                }
            };
            form.push((variable.node, value));
        }
        Ok(())
    }

    fn meets_one_term(&self, variable: usize) -> bool {
        let parts = self.pattern.parts.iter().zip(&self.matcher.registers);
        let mut own = parts.filter(|(part, _)| part.test == Test::Context(variable));
        let first = own.next().map(|(_, term)| term);
        own.all(|(_, term)| Some(term) == first)
    }

    /// See [`Matcher::searched`].
    pub fn searched(&self) -> impl ExactSizeIterator<Item = usize> {
        self.matcher.searched()
    }

    /// Drops the contexts that a failed call has built.
    pub fn forget(&mut self, is_lost: impl Fn(NodeId) -> bool) {
        trail::forget(self.matcher.steps_mut(), is_lost);
    }

    /// Names the rules that it needs to go on.
    pub fn roots(&self, keep: Keep<'_>) -> Result<()> {
        let mut built = self.matcher.steps().iter().flat_map(Step::built);
        built.try_for_each(&mut *keep)?;
        let targets = &self.matcher.registers[..self.pattern.roots.len()];
        targets.iter().copied().try_for_each(&mut *keep)?;
        let opened = self.matcher.terms().chain(self.pattern.terms());
        let opened = opened.chain(self.matcher.registers.iter().copied());
        opened.take_while(|_| !self.is_plain).try_for_each(keep)
    }

    pub fn bytes(&self) -> usize {
        self.pattern.bytes() + self.matcher.bytes() + bytes_of(&self.compiled)
    }
}
