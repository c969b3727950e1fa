//! Subsumption of one list of literals by another, as multisets. It is NP-complete.
//!
//! 1. Filters that read one node per literal: counts by sign, sizes and root symbols.
//! 2. Plain backtracking, largest pattern first, for about as many matches as there are pairs.
//! 3. [`propagate`]: a search that looks ahead, for the few problems that are left.

mod literal;
mod propagate;

use std::cmp::Reverse;

use super::solver::Solver;
use crate::base::{Result, bytes_of};
use crate::position;
use crate::store::{Kind, NodeId, Store, SymbolId, Thresholds};
use literal::{Choice, Literal};

#[derive(Clone, Copy, Debug)]
pub(super) struct Tuning {
    /// The matches that plain backtracking may try per pair of literals. The search that looks
    /// ahead starts by trying every pair, so this much is lost at most.
    pub tries_per_pair: usize,
}

impl Thresholds for Tuning {
    const RELEASE: Self = Self { tries_per_pair: 3 };
}

/// The two lists, and room that is kept from call to call.
#[derive(Debug, Default)]
pub(crate) struct Subsumption {
    /// The patterns and the targets.
    lists: [Vec<Literal>; 2],
    /// For each pattern that is matched, how, and the number of bindings before.
    chosen: Vec<(Choice, usize)>,
}

impl Subsumption {
    /// Empties the lists, and makes room for this many patterns and targets.
    #[inline]
    pub fn start(&mut self, store: &Store, lengths: [usize; 2]) -> Result<()> {
        store.budget.steps(lengths[0].saturating_add(lengths[1]))?;
        for (list, length) in self.lists.iter_mut().zip(lengths) {
            list.clear();
            store.budget.reserve_kept(list, length)?;
        }
        Ok(())
    }

    /// Adds a first-order literal to the patterns (0) or the targets (1).
    #[inline(always)]
    pub fn add(
        &mut self,
        store: &Store,
        list: usize,
        atom: NodeId,
        is_negative: bool,
    ) -> Result<()> {
        let (node, root) = (&store[atom], position::root_symbol(store, atom)?);
        self.lists[list].push(Literal {
            atom,
            head: u64::from(root.0) << 1 | u64::from(is_negative),
            size: node.capped_size,
            is_variable: node.kind == Kind::Variable,
            sides: [NodeId::HOLE; 2],
            is_taken: false,
        });
        Ok(())
    }

    /// Extends a match so that it maps the patterns to distinct targets, or leaves it as it was.
    pub fn decide(
        &mut self,
        store: &mut Store,
        solver: &mut Solver<'_>,
        equality: Option<SymbolId>,
    ) -> Result<bool> {
        if !self.passes_filters(store)? {
            return Ok(false);
        }
        if let Some(equality) = equality {
            self.find_sides(store, equality)?;
        }
        self.lists[0].sort_unstable_by_key(|pattern| Reverse(pattern.size));
        let mark = solver.bindings.len();
        let answer = self.backtrack(store, solver).and_then(|answer| {
            if let Some(answer) = answer {
                return Ok(answer);
            }
            solver.bindings.undo(mark);
            let [patterns, targets] = &self.lists;
            store.scoped(|store| propagate::search(store, solver, patterns, targets))
        });
        if answer != Ok(true) {
            solver.bindings.undo(mark);
        }
        answer
    }

    #[inline]
    fn passes_filters(&self, store: &Store) -> Result<bool> {
        let [ours, theirs] = self.lists.each_ref().map(|list| {
            let negative = list.iter().map(|literal| literal.head & 1).sum::<u64>();
            let size = list.iter().map(|literal| u64::from(literal.size)).sum();
            [negative, list.len() as u64 - negative, size]
        });
        if ours.iter().zip(&theirs).any(|(ours, theirs)| ours > theirs) {
            return Ok(false);
        }
        let [patterns, targets] = &self.lists;
        for pattern in patterns {
            match targets.iter().position(|target| pattern.may_match(target)) {
                Some(place) => store.budget.steps(place / 4)?,
                None => return Ok(false),
            }
        }
        Ok(true)
    }

    fn find_sides(&mut self, store: &mut Store, equality: SymbolId) -> Result<()> {
        for literal in self.lists.iter_mut().flatten() {
            if literal.head >> 1 != u64::from(equality.0) {
                continue;
            }
            if store[literal.atom].kind == Kind::Application {
                literal.sides.copy_from_slice(store.children(literal.atom));
            } else {
                let sides = position::unfold(store, literal.atom)?.1;
                literal.sides.copy_from_slice(&sides);
            }
        }
        Ok(())
    }

    /// The answer, unless it takes too many matches.
    fn backtrack(&mut self, store: &mut Store, solver: &mut Solver<'_>) -> Result<Option<bool>> {
        let ([patterns, targets], chosen) = (&mut self.lists, &mut self.chosen);
        let pairs = patterns.len().saturating_mul(targets.len());
        let mut tries = pairs.saturating_mul(store.thresholds::<Tuning>().tries_per_pair);
        chosen.clear();
        store.budget.reserve_kept(chosen, patterns.len())?;
        let mut choice = 0;
        while let Some(pattern) = patterns.get(chosen.len()) {
            store.budget.step()?;
            let Some(target) = targets.get_mut(choice / 2) else {
                let Some((last, mark)) = chosen.pop() else {
                    return Ok(Some(false));
                };
                solver.bindings.undo(mark);
                targets[last / 2].is_taken = false;
                choice = last + 1;
                continue;
            };
            let (is_turned, mark) = (choice % 2 == 1, solver.bindings.len());
            if target.is_taken
                || !pattern.may_match(target)
                || is_turned && !pattern.can_turn(target)
            {
                choice = (choice | 1) + 1;
            } else if tries == 0 {
                return Ok(None);
            } else if pattern.matches(store, solver, target, is_turned)? {
                target.is_taken = true;
                chosen.push((choice, mark));
                (choice, tries) = (0, tries - 1);
            } else {
                (choice, tries) = (choice + 1, tries - 1);
            }
        }
        Ok(Some(true))
    }

    pub fn bytes(&self) -> usize {
        self.lists.iter().map(bytes_of).sum::<usize>() + bytes_of(&self.chosen)
    }
}
