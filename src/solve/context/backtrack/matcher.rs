//! A compiled pattern with the stacks that it runs on, which are used again from run to run.

use std::ops::Range;

use super::program::{Home, Program};
use super::stacks::{Frame, Position, Progress, Stacks, Stop, Turn};
use super::terms::Terms;
use crate::base::{Budget, Result, bytes_of};
use crate::solve::context::pattern::Pattern;
use crate::solve::context::query::Restriction;
use crate::solve::context::trail::Step;
use crate::store::NodeId;

#[derive(Default)]
pub(crate) struct Matcher<N> {
    program: Program<N>,
    /// By part. The caller loads those of the roots.
    pub registers: Vec<N>,
    frames: Vec<Frame>,
    positions: Vec<Position<N>>,
    steps: Vec<Step<Turn<N>>>,
    at: Progress,
}

impl<N: Copy + Default + Eq> Matcher<N> {
    /// See [`Program::compile`].
    pub fn compile(
        &mut self,
        budget: &Budget,
        (pattern, roots): (&Pattern, Range<usize>),
        is_cut: impl Fn(usize) -> bool,
        term: impl Fn(usize, NodeId) -> N,
    ) -> Result<()> {
        self.at = Progress::default();
        (self.program).compile(budget, (pattern, roots), is_cut, term)?;
        lengthen(budget, &mut self.registers, pattern.parts.len())?;
        lengthen(budget, &mut self.frames, self.program.searches.len())?;
        lengthen(budget, &mut self.positions, 1)
    }

    #[inline]
    pub fn start(&mut self) {
        self.at = Progress {
            is_fresh: 1,
            ..Progress::default()
        };
    }

    /// Goes on to the next solution, unless it only `COUNTS` them. It pauses when `fuel` is used up,
    /// and when its stacks have had to grow.
    #[inline(never)]
    pub fn run<T: Terms<Id = N>, const COUNTS: bool>(
        &mut self,
        mut terms: T,
        restrictions: &[Restriction],
        fuel: &mut isize,
    ) -> Result<Stop> {
        let mut stacks = Stacks {
            registers: &mut self.registers,
            frames: &mut self.frames,
            positions: &mut self.positions,
            steps: &mut self.steps,
            at: self.at,
            fuel: *fuel,
        };
        let stop = stacks.run::<T, COUNTS>(&mut terms, &self.program, restrictions)?;
        (self.at, *fuel) = (stacks.at, stacks.fuel);
        if stop == Stop::Paused {
            self.make_room(&mut terms)?;
        }
        Ok(stop)
    }

    /// Makes room for the step to the next position, and for its arguments.
    #[cold]
    fn make_room(&mut self, terms: &mut impl Terms<Id = N>) -> Result<()> {
        let next = self.positions[self.at.top - 1];
        let term = terms.open(next.term)?;
        let positions = self.at.top + terms.arguments(term).len().max(2);
        lengthen(terms.budget(), &mut self.positions, positions)?;
        lengthen(terms.budget(), &mut self.steps, next.level as usize + 1)
    }

    /// Whether it only tests its root, and searches nothing.
    pub fn is_one_test(&self) -> bool {
        self.program.instructions.len() == 1 && self.program.searches.is_empty()
    }

    /// The solutions since the start.
    #[inline]
    pub fn found(&self) -> u64 {
        self.at.found
    }

    /// The variables of the parts that were compiled.
    pub fn variables(&self) -> &[usize] {
        &self.program.variables
    }

    /// The context variables, in the order that the solutions are sorted by.
    pub fn searched(&self) -> impl ExactSizeIterator<Item = usize> {
        self.program.searches.iter().map(|search| search.variable)
    }

    #[inline]
    pub fn home(&self, variable: usize) -> Option<Home> {
        self.program.homes[variable]
    }

    /// The way from the root of a search to its hole in the current solution.
    #[inline]
    pub fn path(&mut self, search: usize) -> &mut [Step<Turn<N>>] {
        let Frame { start, end, .. } = self.frames[search];
        &mut self.steps[start..end]
    }

    /// The size of the largest term in which a search without a restriction is under way.
    pub fn largest_search(&self, terms: &impl Terms<Id = N>) -> u32 {
        let searches = self.program.searches[..self.at.active].iter();
        let free = searches.filter(|search| search.restriction.is_none());
        let sizes = free.map(|search| terms.size(self.registers[search.registers[0]]));
        sizes.max().unwrap_or(0)
    }

    /// The steps that the current solution or a later one uses.
    pub fn steps(&self) -> &[Step<Turn<N>>] {
        &self.steps[..self.steps_in_use()]
    }

    pub fn steps_mut(&mut self) -> &mut [Step<Turn<N>>] {
        let count = self.steps_in_use();
        &mut self.steps[..count]
    }

    fn steps_in_use(&self) -> usize {
        let Some(last) = self.at.active.checked_sub(1) else {
            return 0;
        };
        let next = self.positions[self.frames[last].floor..self.at.top].last();
        let end = next.map_or(0, |next| next.level as usize);
        end.max(self.frames[last].end)
    }

    /// The subterms that the searches have reached and will come back to.
    pub fn terms(&self) -> impl Iterator<Item = N> {
        let positions = self.positions[..self.at.top].iter();
        let positions = positions.flat_map(|at| [at.term, at.other]);
        positions.chain(self.steps().iter().map(|step| step.to.term))
    }

    pub fn bytes(&self) -> usize {
        let stacks = bytes_of(&self.positions) + bytes_of(&self.steps);
        self.program.bytes() + bytes_of(&self.registers) + bytes_of(&self.frames) + stacks
    }
}

#[inline]
fn lengthen<T: Copy + Default>(budget: &Budget, vector: &mut Vec<T>, length: usize) -> Result<()> {
    if vector.len() < length {
        budget.reserve(vector, length - vector.len())?;
        vector.resize(vector.capacity(), T::default());
    }
    Ok(())
}
