//! A pattern cut into pieces, and the keys on which those are joined.
//!
//! A *gap* is a context variable that occurs once. A *piece* is what lies between gaps. A variable
//! of either kind that occurs in several pieces is part of a *key*, and those pieces are its *sites*.
//! A *goal* is a tree of pieces that starts at one known node. In
//! `F(seq(open(X),G(seq(use(X),R))))` the goal has two pieces, and both are sites of the key `X`.
//!
//! Tables take a pattern if no goal has two keys: all its shared variables have the same sites.

use std::ops::Range;

use crate::base::{Budget, Result, bytes_of};
use crate::solve::context::pattern::{Pattern, Test};

#[derive(Clone, Default)]
pub(super) struct Piece {
    /// Its topmost part.
    pub part: usize,
    /// The gap above it and its part, or for a root no gap and the root.
    pub gap: Option<usize>,
    pub entry: usize,
    /// The piece above it and those below its own gaps, within its goal.
    pub parent: Option<usize>,
    pub nested: Range<usize>,
    pub goal: usize,
    pub is_site: bool,
    /// How many sites it and the pieces below it are.
    pub sites: usize,
    /// Whether it holds a repeated context variable, and so may match one node in many ways.
    pub has_search: bool,
}

#[derive(Clone, Default)]
pub(super) struct Goal {
    /// Parents come first.
    pub pieces: Range<usize>,
    /// The lowest piece that has all of the goal's sites at or below it. Those above are its *trunk*.
    pub fork: usize,
    /// The first goal with the same key. A goal without one is its own, with its top as the site.
    pub join: usize,
    /// The sites of its key in [`Plan::shared`].
    pub key: Option<Range<usize>>,
}

#[derive(Default)]
pub(crate) struct Plan {
    pub(super) pieces: Vec<Piece>,
    pub(super) goals: Vec<Goal>,
    /// The piece of each part.
    pub(super) owners: Vec<usize>,
    /// Each variable of a key with each of its sites, in order.
    shared: Vec<(usize, usize)>,
    /// The gaps and roots that are yet to start a goal, and the parts that are yet to be entered.
    entries: Vec<(usize, Option<usize>)>,
    due: Vec<usize>,
}

pub(super) fn is_gap(pattern: &Pattern, variable: usize) -> bool {
    pattern.variables[variable].occurrences == 1
}

impl Plan {
    /// Cuts a pattern, and says whether tables take it.
    pub fn cut(&mut self, budget: &Budget, pattern: &Pattern) -> Result<bool> {
        self.pieces.clear();
        self.goals.clear();
        self.owners.clear();
        self.shared.clear();
        self.entries.clear();
        self.due.clear();
        budget.extend(&mut self.owners, pattern.parts.iter().map(|_| 0))?;
        budget.extend(
            &mut self.entries,
            (0..pattern.roots.len()).rev().map(|root| (root, None)),
        )?;
        while let Some(entry) = self.entries.pop() {
            let start = self.pieces.len();
            self.add_piece(budget, pattern, entry)?;
            let mut piece = start;
            while piece < self.pieces.len() {
                self.fill(budget, pattern, piece)?;
                piece += 1;
            }
            let goal = Goal {
                pieces: start..piece,
                join: self.goals.len(),
                ..Goal::default()
            };
            budget.push(&mut self.goals, goal)?;
        }
        Ok(self.find_keys())
    }

    fn add_piece(
        &mut self,
        budget: &Budget,
        pattern: &Pattern,
        (entry, gap): (usize, Option<usize>),
    ) -> Result<()> {
        let piece = Piece {
            part: gap.map_or(entry, |_| pattern.parts[entry].children.start),
            gap,
            entry,
            goal: self.goals.len(),
            ..Piece::default()
        };
        budget.push(&mut self.pieces, piece)
    }

    /// Takes in the parts of a piece, and adds the pieces below it.
    fn fill(&mut self, budget: &Budget, pattern: &Pattern, piece: usize) -> Result<()> {
        let mark = self.entries.len();
        budget.push(&mut self.due, self.pieces[piece].part)?;
        while let Some(part) = self.due.pop() {
            budget.step()?;
            self.owners[part] = piece;
            match pattern.parts[part].test {
                Test::Context(variable) if is_gap(pattern, variable) => {
                    budget.push(&mut self.entries, (part, Some(variable)))?;
                    continue;
                }
                test @ (Test::Context(variable) | Test::Variable(variable)) => {
                    self.pieces[piece].has_search |= test == Test::Context(variable);
                    budget.push(&mut self.shared, (variable, piece))?;
                }
                _ => {}
            }
            budget.extend(&mut self.due, pattern.parts[part].children.clone())?;
        }
        // Such a root matches in at most one way, so its gaps start at known nodes.
        if self.pieces[piece].gap.is_none() && !self.pieces[piece].has_search {
            return Ok(());
        }
        let start = self.pieces.len();
        while self.entries.len() > mark
            && let Some(entry) = self.entries.pop()
        {
            self.add_piece(budget, pattern, entry)?;
        }
        self.pieces[piece].nested = start..self.pieces.len();
        (self.pieces[start..].iter_mut()).for_each(|nested| nested.parent = Some(piece));
        Ok(())
    }

    fn find_keys(&mut self) -> bool {
        self.shared.sort_unstable();
        self.shared.dedup();
        let by_variable = self.shared.chunk_by(|a, b| a.0 == b.0);
        for sites in by_variable.filter(|sites| sites.len() > 1) {
            let goal = |&(_, piece): &(usize, usize)| self.pieces[piece].goal;
            let join = goal(&sites[0]);
            let is_alike = |other: &Range<usize>| {
                let pieces = self.shared[other.clone()].iter().map(|site| site.1);
                pieces.eq(sites.iter().map(|site| site.1))
            };
            match &self.goals[join].key {
                Some(key) if is_alike(key) => continue,
                _ if sites
                    .iter()
                    .any(|site| self.goals[goal(site)].key.is_some()) =>
                {
                    return false;
                }
                _ => {}
            }
            let start = self.shared.partition_point(|site| site.0 < sites[0].0);
            for &(_, piece) in sites {
                self.pieces[piece].is_site = true;
                let goal = &mut self.goals[self.pieces[piece].goal];
                (goal.join, goal.key) = (join, Some(start..start + sites.len()));
            }
        }
        for goal in &mut self.goals {
            self.pieces[goal.pieces.start].is_site |= goal.key.is_none();
            for piece in goal.pieces.clone().rev() {
                let below = &self.pieces[self.pieces[piece].nested.clone()];
                let below: usize = below.iter().map(|nested| nested.sites).sum();
                self.pieces[piece].sites = below + usize::from(self.pieces[piece].is_site);
            }
            let all = self.pieces[goal.pieces.start].sites;
            let has_all = |&piece: &usize| self.pieces[piece].sites == all;
            goal.fork = (goal.pieces.clone().rfind(has_all)).expect("the top has all");
        }
        true
    }

    /// Whether a variable is part of a key.
    pub(super) fn is_shared(&self, variable: usize) -> bool {
        let first = self.shared.partition_point(|site| site.0 < variable);
        (self.shared.get(first + 1)).is_some_and(|site| site.0 == variable)
    }

    /// Whether a piece lies above the fork of its goal.
    pub(super) fn is_trunk(&self, piece: usize) -> bool {
        let fork = self.goals[self.pieces[piece].goal].fork;
        piece < fork && self.pieces[piece].sites == self.pieces[fork].sites
    }

    pub fn bytes(&self) -> usize {
        let plan = bytes_of(&self.pieces) + bytes_of(&self.goals) + bytes_of(&self.owners);
        plan + bytes_of(&self.shared) + bytes_of(&self.entries) + bytes_of(&self.due)
    }
}
