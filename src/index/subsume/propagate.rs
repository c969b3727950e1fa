//! A search for a subsumption that looks ahead.
//!
//! Each pattern keeps the choices that still match under the bindings, and the one with the fewest
//! goes next. A step is taken back at once unless the patterns that are left can still have
//! distinct targets, which is a matching in a bipartite graph. So patterns that share no unbound
//! variable never make the search go back more than one step, and take polynomial time.

use super::literal::{Choice, Literal};
use crate::base::Result;
use crate::index::solver::Solver;
use crate::store::Store;

const NOBODY: usize = usize::MAX;

/// A pattern's choices are a stretch of one list, with the open ones first.
#[derive(Clone, Copy)]
struct Domain {
    start: usize,
    open: usize,
    is_matched: bool,
}

/// A pattern that is being matched, and what to restore before its next choice.
struct Level {
    pattern: usize,
    tried: usize,
    bindings: usize,
    trail: usize,
}

struct Search<'a> {
    patterns: &'a [Literal],
    targets: &'a [Literal],
    choices: Vec<Choice>,
    domains: Vec<Domain>,
    /// Patterns that have lost choices, and how many they had.
    trail: Vec<(usize, usize)>,
}

/// On "no" or a failure, the caller undoes the bindings.
pub(super) fn search(
    store: &mut Store,
    solver: &mut Solver<'_>,
    patterns: &[Literal],
    targets: &[Literal],
) -> Result<bool> {
    let mut search = Search {
        patterns,
        targets,
        choices: Vec::new(),
        domains: Vec::new(),
        trail: Vec::new(),
    };
    if !search.list_choices(store, solver)? {
        return Ok(false);
    }
    let mut levels = Vec::new();
    loop {
        if store.scoped(|store| search.has_distinct_targets(store))? {
            let Some(pattern) = search.most_constrained() else {
                return Ok(true);
            };
            search.domains[pattern].is_matched = true;
            let level = Level {
                pattern,
                tried: 0,
                bindings: solver.bindings.len(),
                trail: search.trail.len(),
            };
            store.budget.push(&mut levels, level)?;
        }
        if !search.advance(store, solver, &mut levels)? {
            return Ok(false);
        }
    }
}

impl Search<'_> {
    fn matches(
        &self,
        store: &mut Store,
        solver: &mut Solver<'_>,
        pattern: usize,
        choice: Choice,
    ) -> Result<bool> {
        self.patterns[pattern].matches(store, solver, &self.targets[choice / 2], choice % 2 == 1)
    }

    /// False if a pattern has none.
    fn list_choices(&mut self, store: &mut Store, solver: &mut Solver<'_>) -> Result<bool> {
        let mark = solver.bindings.len();
        for (place, pattern) in self.patterns.iter().enumerate() {
            let start = self.choices.len();
            for choice in 0..2 * self.targets.len() {
                store.budget.step()?;
                let target = &self.targets[choice / 2];
                if pattern.may_match(target)
                    && (choice % 2 == 0 || pattern.can_turn(target))
                    && self.matches(store, solver, place, choice)?
                {
                    solver.bindings.undo(mark);
                    store.budget.push(&mut self.choices, choice)?;
                }
            }
            let domain = Domain {
                start,
                open: self.choices.len() - start,
                is_matched: false,
            };
            if domain.open == 0 {
                return Ok(false);
            }
            store.budget.push(&mut self.domains, domain)?;
        }
        Ok(true)
    }

    fn unmatched(&self) -> impl Iterator<Item = usize> {
        (0..self.domains.len()).filter(|&pattern| !self.domains[pattern].is_matched)
    }

    fn most_constrained(&self) -> Option<usize> {
        (self.unmatched()).min_by_key(|&pattern| self.domains[pattern].open)
    }

    /// Makes the next choice that leaves every pattern one, going back as far as needed.
    fn advance(
        &mut self,
        store: &mut Store,
        solver: &mut Solver<'_>,
        levels: &mut Vec<Level>,
    ) -> Result<bool> {
        while let Some(level) = levels.last_mut() {
            solver.bindings.undo(level.bindings);
            for (pattern, open) in self.trail.drain(level.trail..).rev() {
                self.domains[pattern].open = open;
            }
            let domain = &mut self.domains[level.pattern];
            if level.tried == domain.open {
                domain.is_matched = false;
                levels.pop();
                continue;
            }
            let choice = self.choices[domain.start + level.tried];
            level.tried += 1;
            let is_open = self.matches(store, solver, level.pattern, choice)?;
            debug_assert!(is_open, "an open choice matches");
            let bound = solver.bindings.trail()[level.bindings..].iter();
            let bound = bound.fold(0, |bits, unknown| bits | unknown.symbol.bit());
            if self.narrow(store, solver, choice / 2, bound)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Closes the choices that a new match rules out: it has taken a target, and bound variables
    /// with these bits. False if a pattern has none left.
    fn narrow(
        &mut self,
        store: &mut Store,
        solver: &mut Solver<'_>,
        taken: usize,
        bound: u16,
    ) -> Result<bool> {
        let mark = solver.bindings.len();
        store.budget.steps(self.domains.len())?;
        for pattern in 0..self.domains.len() {
            let domain = self.domains[pattern];
            if domain.is_matched {
                continue;
            }
            let is_touched = store[self.patterns[pattern].atom].variables & bound != 0;
            let mut end = domain.start + domain.open;
            for place in (domain.start..end).rev() {
                store.budget.step()?;
                let choice = self.choices[place];
                if choice / 2 == taken
                    || is_touched && !self.matches(store, solver, pattern, choice)?
                {
                    end -= 1;
                    self.choices.swap(place, end);
                }
                solver.bindings.undo(mark);
            }
            if end == domain.start {
                return Ok(false);
            } else if end - domain.start < domain.open {
                store.budget.push(&mut self.trail, (pattern, domain.open))?;
                self.domains[pattern].open = end - domain.start;
            }
        }
        Ok(true)
    }

    /// Whether the unmatched patterns can have a target each. Each in turn gets one along an
    /// augmenting path, which is found breadth first.
    fn has_distinct_targets(&self, store: &Store) -> Result<bool> {
        let budget = &store.budget;
        budget.steps(self.targets.len())?;
        let mut owners = budget.filled(self.targets.len(), NOBODY)?;
        let mut owned = budget.filled(self.patterns.len(), NOBODY)?;
        // For each target, the last search that reached it, and from which pattern.
        let mut reached = budget.filled(self.targets.len(), (NOBODY, NOBODY))?;
        let mut queue = Vec::new();
        for first in self.unmatched() {
            queue.clear();
            budget.push(&mut queue, first)?;
            let (mut next, mut free) = (0, NOBODY);
            while free == NOBODY {
                let Some(&pattern) = queue.get(next) else {
                    return Ok(false);
                };
                next += 1;
                let Domain { start, open, .. } = self.domains[pattern];
                for target in self.choices[start..start + open].iter().map(|c| c / 2) {
                    budget.step()?;
                    if reached[target].0 == first {
                        continue;
                    }
                    reached[target] = (first, pattern);
                    if owners[target] == NOBODY {
                        free = target;
                        break;
                    }
                    budget.push(&mut queue, owners[target])?;
                }
            }
            while free != NOBODY {
                let pattern = reached[free].1;
                owners[free] = pattern;
                free = std::mem::replace(&mut owned[pattern], free);
            }
        }
        Ok(true)
    }
}
