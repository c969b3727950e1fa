//! The solutions of a pattern as sums and products over the matches of its pieces.
//!
//! A *row* is a match whose gaps all have a way down to a row of the piece below, and it counts the
//! product of those ways. Pieces with no site at or below them get their rows once. The others get
//! them for one key at a time, from the matches with that key alone, up to the goal's fork. What
//! lies above the fork does not depend on the key, so one pass from the top gives each match there
//! its *weight*. The count is the sum over the keys of the product over the goals.
//!
//! On a tree of n nodes all keys together cost about n log n.

use super::climb::{Climb, Counting, Gap};
use super::contexts::Contexts;
use super::groups::Groups;
use super::index::Index;
use super::matches::{Anchors, Finder, Matches, Unlike};
use super::plan::Plan;
use super::triggers::Triggers;
use crate::base::{Budget, Number, Result, bytes_of};
use crate::solve::context::pattern::{Pattern, Variable};
use crate::solve::context::query::{Form, FormValue, Query, Wanted};
use crate::store::{NodeId, Store};

pub(super) struct Row {
    pub matched: u32,
    /// The product of the ways at its gaps that do not depend on the key, and of all.
    pub side: Number,
    pub count: Number,
}

/// What is known of one piece.
#[derive(Default)]
pub(super) struct Table {
    /// The gap above it.
    pub gap: Gap,
    /// For the top of a goal, the node at which that gap starts.
    pub start: u32,
    pub matches: Matches,
    /// By match, if it has gaps: see [`Row::side`].
    sides: Vec<Number>,
    by_key: Groups<u32>,
    /// By match, for a fork.
    pub weights: Vec<Number>,
    pub triggers: Triggers,
    pub rows: Vec<Row>,
    pub climb: Climb,
}

impl Table {
    /// The value in a row of the variable in one column.
    #[inline]
    pub fn value(&self, row: usize, column: usize) -> u32 {
        let Matches {
            variables, values, ..
        } = &self.matches;
        values[self.rows[row].matched as usize * variables.len() + column]
    }
}

#[derive(Default)]
pub(crate) struct Tables {
    pub(super) plan: Plan,
    /// By piece; none if there is no solution.
    pub(super) tables: Vec<Table>,
    /// The goals of each join, and the numbers that its keys lie below.
    pub(super) joins: Groups<u32>,
    pub(super) key_counts: Vec<u32>,
    pub(super) contexts: Contexts,
    /// For a listing: each variable, with its value if that was given and else the hole.
    pub(super) blank: Form,
    /// For a listing: see [`Anchors::disequations`].
    pub(super) disequations: Vec<(usize, Unlike)>,
    /// The piece with the mark.
    pub(super) marked: Option<usize>,
    /// Whether it has only the matches, which is all that intervals need.
    pub(super) has_intervals: bool,
    is_listed: bool,
    is_exact: bool,
    pub(super) is_solvable: bool,
}

impl Tables {
    /// Does all that does not depend on a key. `None` if repeated context variables have too many values.
    pub fn new(
        store: &mut Store,
        index: &mut Index,
        (query, pattern, plan): (&Query, &Pattern, Plan),
        wanted: Wanted,
    ) -> Result<Option<Self>> {
        let mut own = Self {
            is_exact: matches!(wanted, Wanted::Count | Wanted::Places { is_exact: true }),
            is_listed: !matches!(wanted, Wanted::Count | Wanted::Places { .. }),
            marked: pattern.mark.map(|mark| plan.owners[mark]),
            ..Self::default()
        };
        let Some(mut anchors) = Anchors::new(store, &index.dag, pattern, &plan)? else {
            return Ok(Some(own));
        };
        anchors.add_disequations(store, &index.dag, (query, pattern))?;
        let budget = &store.budget;
        let mut finder = Finder::new((budget, &index.dag), (query, pattern, &plan), anchors)?;
        for (number, piece) in plan.pieces.iter().enumerate() {
            let Some(matches) = finder.find(number, own.is_listed)? else {
                return Ok(None);
            };
            if matches.nodes.is_empty() {
                return Ok(Some(Self::default()));
            }
            let mut table = Table {
                start: finder.start(number),
                matches,
                ..Table::default()
            };
            table.gap.depth = piece.gap.is_none().then_some(0);
            if let Some(at) = piece.gap.and_then(|gap| pattern.variables[gap].restriction) {
                table.gap.depth = query.restrictions[at].depth;
                table.gap.steps = budget.collect(query.restrictions[at].steps.iter().copied())?;
            }
            budget.push(&mut own.tables, table)?;
        }
        (own.key_counts, own.contexts) = (finder.key_counts, finder.contexts);
        own.disequations = finder.anchors.disequations;
        let goals = plan
            .goals
            .iter()
            .zip(0..)
            .map(|(goal, at)| (goal.join as u32, at));
        own.joins = Groups::new(budget, plan.goals.len(), goals)?;
        (own.plan, own.is_solvable) = (plan, true);
        own.has_intervals =
            wanted == Wanted::Places { is_exact: false } && own.fits_intervals(index);
        if own.has_intervals {
            return Ok(Some(own));
        }
        let blank = |own: &Variable| (own.node, FormValue::One(own.known.unwrap_or(NodeId::HOLE)));
        own.blank = budget.collect(pattern.variables.iter().map(blank))?;
        own.attach(budget, index)?;
        for piece in (0..own.tables.len()).rev() {
            own.prepare(budget, index, piece)?;
        }
        for goal in 0..own.plan.goals.len() {
            own.weigh(budget, index, goal)?;
        }
        Ok(Some(own))
    }

    /// Finds the chains of each gap in an index of the targets.
    pub(super) fn attach(&mut self, budget: &Budget, index: &mut Index) -> Result<()> {
        let gaps = self.tables.iter_mut().map(|table| &mut table.gap);
        for gap in gaps.filter(|gap| gap.depth.is_none()) {
            gap.chains = index.chains_for(budget, &gap.steps)?;
        }
        Ok(())
    }

    pub(super) fn counting<'a>(&self, budget: &'a Budget) -> Counting<'a> {
        let is_exact = self.is_exact;
        Counting { budget, is_exact }
    }

    pub(super) fn is_keyed(&self, piece: usize) -> bool {
        self.plan.pieces[piece].sites > 0
    }

    /// The node at which the gap above `nested` starts in a match of `piece`.
    #[inline]
    pub(super) fn entry(&self, piece: usize, matched: u32, nested: usize) -> u32 {
        let gaps = &self.plan.pieces[piece].nested;
        self.tables[piece].matches.entries[matched as usize * gaps.len() + nested - gaps.start]
    }

    /// The junction that has the ways from a node down to the rows of a piece.
    #[inline]
    pub(super) fn junction(&self, index: &Index, piece: usize, node: u32) -> Option<usize> {
        let Table { gap, climb, .. } = &self.tables[piece];
        climb.find(gap.place(index, node))
    }

    /// `factor` times the ways at those gaps of a match that `counts` accepts.
    #[inline]
    pub(super) fn product(
        &self,
        (counting, index): (Counting<'_>, &Index),
        (piece, matched): (usize, u32),
        mut factor: Number,
        counts: impl Fn(usize) -> bool,
    ) -> Result<Number> {
        for nested in self.plan.pieces[piece]
            .nested
            .clone()
            .filter(|&at| counts(at))
        {
            counting.budget.step()?;
            let Some(at) = self.junction(index, nested, self.entry(piece, matched, nested)) else {
                return Ok(Number::ZERO);
            };
            factor = counting.times(&factor, &self.tables[nested].climb.junctions[at].count)?;
        }
        Ok(factor)
    }

    #[inline]
    pub(super) fn side(&self, piece: usize, matched: u32) -> Number {
        let side = self.tables[piece].sides.get(matched as usize);
        side.map_or(Number::ONE, Number::clone)
    }

    /// Does for a piece what needs no key, once those below it are done.
    fn prepare(&mut self, budget: &Budget, index: &Index, piece: usize) -> Result<()> {
        let (counting, own) = (self.counting(budget), self.plan.pieces[piece].clone());
        let matches = 0..self.tables[piece].matches.nodes.len() as u32;
        if own.nested.clone().any(|nested| !self.is_keyed(nested)) {
            for matched in matches {
                let is_side = |nested| !self.is_keyed(nested);
                let side =
                    self.product((counting, index), (piece, matched), Number::ONE, is_side)?;
                budget.push(&mut self.tables[piece].sides, side)?;
            }
        }
        if own.sites == 0 {
            self.take_all(counting, index, piece, false)?;
            return self.climb(counting, index, piece);
        }
        let table = &mut self.tables[piece];
        if !table.matches.keys.is_empty() {
            let count = self.key_counts[self.plan.goals[own.goal].join] as usize;
            table.by_key = Groups::new(budget, count, table.matches.keys.iter().copied().zip(0..))?;
        } else if !own.is_site && (self.is_listed || !self.plan.is_trunk(piece)) {
            self.set_triggers(budget, index, piece)?;
        }
        Ok(())
    }

    /// Adds a match as a row, if its gaps that depend on the key have ways down, or need not `link`.
    #[inline]
    pub(super) fn add_row(
        &mut self,
        (counting, index): (Counting<'_>, &Index),
        (piece, matched): (usize, u32),
        side: Number,
        links: bool,
    ) -> Result<()> {
        counting.budget.step()?;
        let counts = |nested| links && self.is_keyed(nested);
        let count = self.product((counting, index), (piece, matched), side.clone(), counts)?;
        if count.is_zero() {
            return Ok(());
        }
        let row = Row {
            matched,
            side,
            count,
        };
        counting.budget.push(&mut self.tables[piece].rows, row)
    }

    pub(super) fn take_all(
        &mut self,
        counting: Counting<'_>,
        index: &Index,
        piece: usize,
        links: bool,
    ) -> Result<()> {
        self.tables[piece].rows.clear();
        (0..self.tables[piece].matches.nodes.len() as u32).try_for_each(|matched| {
            self.add_row(
                (counting, index),
                (piece, matched),
                self.side(piece, matched),
                links,
            )
        })
    }

    pub(super) fn climb(
        &mut self,
        counting: Counting<'_>,
        index: &Index,
        piece: usize,
    ) -> Result<()> {
        let Table {
            gap,
            matches,
            rows,
            climb,
            ..
        } = &mut self.tables[piece];
        let row = |at: usize| (matches.nodes[rows[at].matched as usize], &rows[at].count);
        climb.build((index, gap), counting, rows.len(), row)
    }

    /// The trunk of a goal and its fork, from the top.
    pub(super) fn trunk(&self, budget: &Budget, goal: usize) -> Result<Vec<usize>> {
        let (goal, mut trunk) = (&self.plan.goals[goal], Vec::new());
        for piece in
            (goal.pieces.start..=goal.fork).filter(|&at| at == goal.fork || self.plan.is_trunk(at))
        {
            budget.push(&mut trunk, piece)?;
        }
        Ok(trunk)
    }

    /// Gives each match of a goal's fork the number of ways to complete it upwards.
    fn weigh(&mut self, budget: &Budget, index: &mut Index, goal: usize) -> Result<()> {
        let trunk = self.trunk(budget, goal)?;
        let (top, fork) = (trunk[0], trunk[trunk.len() - 1]);
        let (counting, is_exact) = (self.counting(budget), false);
        for &piece in trunk.iter().rev() {
            self.take_all(Counting { budget, is_exact }, index, piece, piece != fork)?;
            if piece != top {
                self.climb(Counting { budget, is_exact }, index, piece)?;
            }
        }
        let weights = self.weights_of_top(counting, index, top)?;
        let weights = self.hand_along((counting, index), &trunk, weights)?;
        let table = &mut self.tables[fork];
        table.weights = budget.filled(table.matches.nodes.len(), Number::ZERO)?;
        for (row, weight) in table.rows.iter().zip(weights) {
            table.weights[row.matched as usize] = weight;
        }
        Ok(())
    }

    /// For each row of a goal's top, the ways down to it from the goal's start.
    pub(super) fn weights_of_top(
        &mut self,
        counting: Counting<'_>,
        index: &mut Index,
        top: usize,
    ) -> Result<Vec<Number>> {
        let (budget, table) = (counting.budget, &self.tables[top]);
        if table.gap.is_free()
            && let Some(occurrences) = index.occurrences(budget, table.start)?
        {
            let node = |row: &Row| table.matches.nodes[row.matched as usize];
            return budget.collect(table.rows.iter().map(node).map(occurrences));
        }
        let is_exact = false;
        self.climb(Counting { budget, is_exact }, index, top)?;
        let mut weights = budget.filled(self.tables[top].climb.junctions.len(), Number::ZERO)?;
        if let Some(start) = self.junction(index, top, self.tables[top].start) {
            weights[start] = Number::ONE;
        }
        self.weights_of_rows(counting, top, &mut weights)
    }

    /// The weights of the rows of the last of some pieces, each below the one before, from those of the first.
    pub(super) fn hand_along(
        &self,
        (counting, index): (Counting<'_>, &Index),
        pieces: &[usize],
        mut weights: Vec<Number>,
    ) -> Result<Vec<Number>> {
        for pair in pieces.windows(2) {
            let junctions = self.tables[pair[1]].climb.junctions.len();
            let mut below = counting.budget.filled(junctions, Number::ZERO)?;
            self.hand_down((counting, index), (pair[0], pair[1]), &weights, &mut below)?;
            weights = self.weights_of_rows(counting, pair[1], &mut below)?;
        }
        Ok(weights)
    }

    /// Adds the weights of the rows of a piece to the junctions of a piece below it, each times the
    /// ways at its other gaps.
    pub(super) fn hand_down(
        &self,
        (counting, index): (Counting<'_>, &Index),
        (piece, nested): (usize, usize),
        weights: &[Number],
        junctions: &mut [Number],
    ) -> Result<()> {
        for (row, weight) in self.tables[piece].rows.iter().zip(weights) {
            let (is_keyed, own) = (self.is_keyed(nested), (piece, row.matched));
            let factor = if is_keyed { &row.side } else { &Number::ONE };
            let is_other = |other| other != nested && (!is_keyed || self.is_keyed(other));
            let factor = counting.times(weight, factor)?;
            let weight = self.product((counting, index), own, factor, is_other)?;
            let at = self.junction(index, nested, self.entry(piece, row.matched, nested));
            counting.add(&mut junctions[at.expect("a row has its ways")], &weight)?;
        }
        Ok(())
    }

    /// What the weights of the junctions of a piece give its rows.
    pub(super) fn weights_of_rows(
        &self,
        counting: Counting<'_>,
        piece: usize,
        junctions: &mut [Number],
    ) -> Result<Vec<Number>> {
        let Table { rows, climb, .. } = &self.tables[piece];
        let mut weights = counting.budget.filled(rows.len(), Number::ZERO)?;
        let add = |row: usize, weight: &Number| counting.add(&mut weights[row], weight);
        climb.spread(counting, (0..junctions.len()).rev(), junctions, add)?;
        Ok(weights)
    }

    /// The matches of a site that have a key, if its goal has one.
    pub(super) fn with_key(&self, site: usize, key: u32) -> Option<&[u32]> {
        let table = &self.tables[site];
        (!table.matches.keys.is_empty()).then(|| table.by_key.get(key))
    }

    /// Whether all sites of a join have a match with a key.
    pub(super) fn has_key(&self, join: usize, key: u32) -> bool {
        let goals = self.joins.get(join as u32).iter();
        let mut pieces = goals.flat_map(|&goal| self.plan.goals[goal as usize].pieces.clone());
        pieces.all(|piece| self.with_key(piece, key).is_none_or(|all| !all.is_empty()))
    }

    /// Gives a goal's fork and the pieces below it their rows for one key, and counts the goal's
    /// solutions. If `may_merge`, a row may stand for several matches.
    pub(super) fn evaluate(
        &mut self,
        (counting, index): (Counting<'_>, &Index),
        (goal, key): (usize, u32),
        may_merge: bool,
    ) -> Result<Number> {
        let (fork, end) = (self.plan.goals[goal].fork, self.plan.goals[goal].pieces.end);
        // Without a key, the fork has had its rows since it was weighed.
        for piece in (fork..end).rev() {
            if self.plan.goals[goal].key.is_none() || !self.is_keyed(piece) {
                continue;
            }
            self.tables[piece].rows.clear();
            if !self.plan.pieces[piece].is_site {
                self.take_triggered((counting, index), piece, Some(key).filter(|_| may_merge))?;
            }
            for at in 0..self.with_key(piece, key).map_or(0, <[u32]>::len) {
                let matched = self.tables[piece].by_key.get(key)[at];
                self.add_row(
                    (counting, index),
                    (piece, matched),
                    self.side(piece, matched),
                    true,
                )?;
            }
            if self.tables[piece].rows.is_empty() {
                return Ok(Number::ZERO);
            } else if piece != fork {
                self.climb(counting, index, piece)?;
            }
        }
        let (Table { rows, weights, .. }, mut sum) = (&self.tables[fork], Number::ZERO);
        for row in rows {
            let ways = counting.times(&row.count, &weights[row.matched as usize])?;
            counting.add(&mut sum, &ways)?;
        }
        Ok(sum)
    }

    /// The solutions for one key of a join's goals, but for one that is `left_out`.
    pub(super) fn count_key_but(
        &mut self,
        (counting, index): (Counting<'_>, &Index),
        (join, key): (usize, u32),
        left_out: Option<usize>,
    ) -> Result<Number> {
        counting.budget.step()?;
        let mut product = Number::from(self.has_key(join, key));
        for at in 0..self.joins.get(join as u32).len() {
            let goal = self.joins.get(join as u32)[at] as usize;
            if !product.is_zero() && Some(goal) != left_out {
                let own = self.evaluate((counting, index), (goal, key), true)?;
                product = counting.times(&product, &own)?;
            }
        }
        Ok(product)
    }

    /// Gives each piece of a join its rows and its climb for a key that has just been counted.
    pub(super) fn complete(
        &mut self,
        (counting, index): (Counting<'_>, &Index),
        (join, key): (usize, u32),
    ) -> Result<()> {
        for at in 0..self.joins.get(join as u32).len() {
            let goal = self.joins.get(join as u32)[at] as usize;
            let (pieces, fork) = (
                self.plan.goals[goal].pieces.clone(),
                self.plan.goals[goal].fork,
            );
            if self.tables[pieces.clone()]
                .iter()
                .any(|table| table.triggers.has_relays())
            {
                self.evaluate((counting, index), (goal, key), false)?;
            }
            self.climb(counting, index, fork)?;
            for piece in (pieces.start..fork).rev() {
                if self.plan.is_trunk(piece) {
                    self.tables[piece].rows.clear();
                    self.take_triggered((counting, index), piece, None)?;
                    self.climb(counting, index, piece)?;
                }
            }
        }
        Ok(())
    }

    /// The solutions of all joins, but for one that is `left_out`.
    pub fn count_but(
        &mut self,
        budget: &Budget,
        index: &Index,
        left_out: Option<usize>,
    ) -> Result<Number> {
        let (counting, mut product) = (self.counting(budget), Number::from(self.is_solvable));
        for join in 0..self.plan.goals.len() {
            if self.plan.goals[join].join != join || Some(join) == left_out || product.is_zero() {
                continue;
            }
            let mut sum = Number::ZERO;
            for key in 0..self.key_counts[join] {
                counting.add(
                    &mut sum,
                    &self.count_key_but((counting, index), (join, key), None)?,
                )?;
            }
            product = counting.times(&product, &sum)?;
        }
        Ok(product)
    }

    pub(super) fn bytes(&self) -> usize {
        let of_table = |table: &Table| {
            let by_match =
                table.matches.bytes() + bytes_of(&table.sides) + bytes_of(&table.weights);
            let lookups =
                table.by_key.bytes() + table.triggers.bytes() + bytes_of(&table.gap.steps);
            by_match + lookups + bytes_of(&table.rows) + table.climb.bytes()
        };
        let tables = bytes_of(&self.tables) + self.tables.iter().map(of_table).sum::<usize>();
        let keys = self.joins.bytes() + bytes_of(&self.key_counts) + self.contexts.bytes();
        self.plan.bytes() + tables + keys + bytes_of(&self.blank) + bytes_of(&self.disequations)
    }
}
