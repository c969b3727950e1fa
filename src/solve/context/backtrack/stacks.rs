//! Backtracking: each search walks its term in preorder, and tries each position.
//!
//! All searches share one stack of the positions that they have yet to try, and one of the steps to
//! their holes. Solutions come in the lexicographic order of their holes. A unit of fuel is one
//! position or one test, and there can be as many as the targets' size to the power of the searches.
//!
//! It stops only between two positions. So where [`Terms`] cannot fail, it can always go on.

use std::ops::Range;

use super::program::{Instruction, Program, Search};
use super::terms::Terms;
use crate::base::Result;
use crate::solve::context::query::{Restriction, allows};
use crate::solve::context::trail::Step;

/// A subterm, and which argument of the one before it is.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Turn<N> {
    pub term: N,
    pub argument: u32,
}

/// A position that a search has yet to try.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Position<N> {
    pub term: N,
    pub argument: u32,
    /// Its place in [`Stacks::steps`].
    pub level: u32,
    /// The subterm of the search's partner.
    pub other: N,
}

/// The share that a search has of the two stacks.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Frame {
    pub floor: usize,
    /// The steps to the last position that fitted its hole.
    pub start: usize,
    pub end: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Found,
    Done,
    Paused,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Progress {
    /// How many searches are under way, and how many positions they have yet to try.
    pub active: usize,
    pub top: usize,
    pub found: u64,
    /// 1 before the first run. A word, since copying padding would stall each run.
    pub is_fresh: usize,
}

/// A matcher while it runs. Slices and copies let the compiler keep it in registers.
pub(super) struct Stacks<'a, N> {
    pub registers: &'a mut [N],
    pub frames: &'a mut [Frame],
    pub positions: &'a mut [Position<N>],
    pub steps: &'a mut [Step<Turn<N>>],
    pub at: Progress,
    pub fuel: isize,
}

impl<N: Copy + Default + Eq> Stacks<'_, N> {
    #[inline(always)]
    pub fn run<T: Terms<Id = N>, const COUNTS: bool>(
        &mut self,
        terms: &mut T,
        program: &Program<N>,
        restrictions: &[Restriction],
    ) -> Result<Stop> {
        let (searches, instructions) = (&program.searches[..], &program.instructions[..]);
        let is_fresh = std::mem::take(&mut self.at.is_fresh) != 0;
        let mut holds = is_fresh && self.test(terms, instructions, 0..program.opening)?;
        loop {
            if holds {
                match searches.get(self.at.active) {
                    Some(search) => self.enter(search),
                    None if COUNTS => self.at.found += 1,
                    None => {
                        self.at.found += 1;
                        return Ok(Stop::Found);
                    }
                }
            }
            let Some(search) = searches.get(self.at.active.wrapping_sub(1)) else {
                return Ok(Stop::Done);
            };
            let stop = match search.is_free {
                true => self.walk::<T, true>(terms, search, None)?,
                false => {
                    let restriction = search.restriction.map(|at| &restrictions[at]);
                    self.walk::<T, false>(terms, search, restriction)?
                }
            };
            holds = match stop {
                Stop::Found => self.test(terms, instructions, search.instructions.clone())?,
                Stop::Done => {
                    self.at.active -= 1;
                    false
                }
                Stop::Paused => return Ok(stop),
            };
        }
    }

    #[inline(always)]
    fn enter(&mut self, search: &Search) {
        let Progress { active, top, .. } = self.at;
        let start = (self.frames.get(active.wrapping_sub(1))).map_or(0, |last| last.end);
        self.frames[active] = Frame {
            floor: top,
            start,
            end: start,
        };
        self.positions[top] = Position {
            term: self.registers[search.registers[0]],
            argument: 0,
            level: start as u32,
            other: (search.partner).map_or(N::default(), |[root, _]| self.registers[root]),
        };
        (self.at.active, self.at.top) = (active + 1, top + 1);
    }

    /// Takes the last search to the next position that may fit its hole. It `IS_FREE` if it has
    /// neither a partner nor a restriction.
    #[inline(always)]
    fn walk<T: Terms<Id = N>, const IS_FREE: bool>(
        &mut self,
        terms: &mut T,
        search: &Search,
        restriction: Option<&Restriction>,
    ) -> Result<Stop> {
        let frame = &mut self.frames[self.at.active - 1];
        let (floor, top, mut filter) = (frame.floor, &mut self.at.top, search.filter);
        if search.is_nested {
            let half = terms.size(self.registers[search.registers[0]]) / 2;
            filter.least = filter.least.max(half);
        }
        while *top > floor {
            *top -= 1;
            let mut at = self.positions[*top];
            let fits = loop {
                let (term, level) = (terms.open(at.term)?, at.level as usize);
                let is_simple =
                    IS_FREE || restriction.is_none() && !terms.equal(at.term, at.other)?;
                let pair = terms.pair(term).filter(|_| is_simple);
                let arity = pair.map_or_else(|| terms.arguments(term).len(), |_| 2);
                // One position more is for the next search to start with.
                if self.fuel <= 0
                    || *top + arity >= self.positions.len()
                    || level >= self.steps.len()
                {
                    self.positions[*top] = at;
                    *top += 1;
                    return Ok(Stop::Paused);
                }
                let argument = at.argument;
                self.steps[level] = Step::new(Turn { term, argument });
                self.fuel -= (arity / 4 + 1) as isize;
                let fits = filter.accepts(terms.symbol(term), terms.outline(term));
                let Some([first, second]) = pair else {
                    let depth = (level - frame.start) as u32;
                    if restriction.is_none_or(|own| own.depth != Some(depth)) {
                        let room = &mut self.positions[*top..];
                        *top += list_arguments(
                            terms,
                            (search, restriction, filter.least),
                            (at, term),
                            room,
                        )?;
                    }
                    break fits
                        && restriction.is_none_or(|own| own.depth.unwrap_or(depth) == depth);
                };
                if !IS_FREE {
                    // Two terms differ below a joint context in just one argument.
                    let other = terms.open(at.other)?;
                    let (Some([left, right]), true) =
                        (terms.pair(other), terms.symbol(other) == terms.symbol(term))
                    else {
                        break fits;
                    };
                    let next = match (terms.equal(first, left)?, terms.equal(second, right)?) {
                        (false, true) => at.below(first, 0, left),
                        (true, false) => at.below(second, 1, right),
                        _ => break fits,
                    };
                    if !fits {
                        at = next;
                        continue;
                    }
                    self.positions[*top] = next;
                    *top += 1;
                    break fits;
                }
                if terms.size(second) >= filter.least {
                    self.positions[*top] = at.below(second, 1, N::default());
                    *top += 1;
                }
                if terms.size(first) >= filter.least {
                    if !fits {
                        at = at.below(first, 0, N::default());
                        continue;
                    }
                    self.positions[*top] = at.below(first, 0, N::default());
                    *top += 1;
                }
                break fits;
            };
            if fits {
                self.registers[search.registers[1]] = at.term;
                if let Some([_, hole]) = search.partner.filter(|_| !IS_FREE) {
                    self.registers[hole] = at.other;
                }
                frame.end = at.level as usize + 1;
                return Ok(Stop::Found);
            }
        }
        Ok(Stop::Done)
    }

    #[inline(always)]
    fn test<T: Terms<Id = N>>(
        &mut self,
        terms: &mut T,
        instructions: &[Instruction<N>],
        own: Range<usize>,
    ) -> Result<bool> {
        let registers = &mut *self.registers;
        for &instruction in &instructions[own] {
            self.fuel -= 1;
            let holds = match instruction {
                Instruction::Symbol { at, symbol, first } => {
                    let term = terms.open(registers[at as usize])?;
                    if terms.symbol(term) != symbol {
                        return Ok(false);
                    }
                    let first = first as usize;
                    match *terms.arguments(term) {
                        [only] => registers[first] = only,
                        [left, right] => (registers[first + 1], registers[first]) = (right, left),
                        ref all => registers[first..][..all.len()].copy_from_slice(all),
                    }
                    true
                }
                Instruction::Equals { at, term } => terms.equal(registers[at as usize], term)?,
                Instruction::Same { at, other } => {
                    terms.equal(registers[at as usize], registers[other as usize])?
                }
                Instruction::Copy { at, to } => {
                    registers[to as usize] = registers[at as usize];
                    true
                }
                Instruction::Strip { at, search, to } => {
                    let Frame { start, end, .. } = self.frames[search as usize];
                    let path = &self.steps[start..end];
                    let rest = strip(terms, path, registers[at as usize], &mut self.fuel)?;
                    rest.map(|rest| registers[to as usize] = rest).is_some()
                }
            };
            if !holds {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl<N> Position<N> {
    #[inline(always)]
    fn below(&self, term: N, argument: usize, other: N) -> Self {
        Self {
            term,
            argument: argument as u32,
            level: self.level + 1,
            other,
        }
    }
}

/// Writes the arguments of `term` that a search may enter into `room`, the first one last, and
/// counts them. Where the partner's term is another, only the one argument that differs will do.
#[inline(never)]
fn list_arguments<T: Terms>(
    terms: &mut T,
    (search, restriction, least): (&Search, Option<&Restriction>, u32),
    (at, term): (Position<T::Id>, T::Id),
    room: &mut [Position<T::Id>],
) -> Result<usize> {
    let (symbol, mut other) = (terms.symbol(term), term);
    let mut arguments = 0..terms.arguments(term).len();
    if search.partner.is_some() && !terms.equal(at.term, at.other)? {
        other = terms.open(at.other)?;
        if terms.symbol(other) != symbol {
            return Ok(0);
        }
        let mut differing = None;
        for argument in arguments {
            let (a, b) = (
                terms.arguments(term)[argument],
                terms.arguments(other)[argument],
            );
            if !terms.equal(a, b)? && differing.replace(argument).is_some() {
                return Ok(0);
            }
        }
        arguments = differing.map_or(0..0, |argument| argument..argument + 1);
    }
    let mut count = 0;
    for argument in arguments.rev() {
        let (own, other) = (
            terms.arguments(term)[argument],
            terms.arguments(other)[argument],
        );
        room[count] = at.below(own, argument, other);
        let is_allowed = restriction.is_none_or(|own| allows(&own.steps, symbol, argument as u32));
        count += usize::from(is_allowed & (terms.size(own) >= least));
    }
    Ok(count)
}

/// What the context of `path` leaves of `term`, if it is at its top.
#[inline(always)]
fn strip<T: Terms>(
    terms: &mut T,
    path: &[Step<Turn<T::Id>>],
    mut term: T::Id,
    fuel: &mut isize,
) -> Result<Option<T::Id>> {
    for pair in path.windows(2) {
        let (model, hole) = (pair[0].to.term, pair[1].to.argument as usize);
        term = terms.open(term)?;
        if terms.symbol(term) != terms.symbol(model) {
            return Ok(None);
        }
        for argument in (0..terms.arguments(term).len()).filter(|&argument| argument != hole) {
            let (a, b) = (
                terms.arguments(model)[argument],
                terms.arguments(term)[argument],
            );
            if !terms.equal(a, b)? {
                return Ok(None);
            }
        }
        *fuel -= terms.arguments(term).len() as isize;
        term = terms.arguments(term)[hole];
    }
    Ok(Some(term))
}
