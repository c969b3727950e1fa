//! Listing the solutions, or the solved forms, that [`Tables`] count.
//!
//! It is an odometer. A join's digit is a key that has solutions, and a piece's digit is a way
//! through its gap to one of its rows; for a form, all ways to one row. Every way leads to a solution,
//! so a result costs the junctions in which it differs from the last, and logarithmically many rules
//! for each.
//!
//! A digit changes only once nothing can fail, so a listing goes on after an error.

use triomphe::Arc as Shared;

use super::climb::{Arc, Counting, Junction};
use super::disequations::Avoidance;
use super::index::{Index, note_age};
use super::join::{Table, Tables};
use super::matches::Unlike;
use crate::base::{Budget, Number, Result, bytes_of};
use crate::solve::context::query::{Form, FormValue};
use crate::solve::context::trail::{self, Step};
use crate::store::{Keep, NodeId, Store};

#[derive(Clone, Copy)]
enum Digit {
    Key(Key),
    Piece(usize),
}

/// The digit of one join.
#[derive(Clone, Copy, Default)]
struct Key {
    join: usize,
    /// The next key to try.
    next: u32,
    /// Whether any key has had a solution.
    is_solvable: bool,
}

/// A junction on the way through a gap.
#[derive(Clone, Copy, Default)]
struct Visit {
    junction: u32,
    /// The place from which it was reached: straight down the chain, or else through this argument.
    from: u32,
    argument: Option<u32>,
    /// How many of its arcs have been taken.
    taken: u32,
}

/// The digit of one piece.
#[derive(Default)]
struct Cursor {
    /// The node at which its gap starts, and the current row.
    entry: u32,
    row: usize,
    /// For solutions. The first step stands for the entry.
    path: Vec<Step<Visit>>,
    /// For forms: the rows that are left, and the current one, each with its ways.
    rows: Vec<(usize, Number)>,
    ways: Number,
    avoidance: Option<Avoidance>,
}

impl Cursor {
    /// See [`Avoidance::skip`].
    #[inline]
    fn skip(&self, junction: usize) -> Option<usize> {
        (self.avoidance.as_ref()).map_or(Some(junction), |own| own.skip(junction))
    }
}

pub(crate) struct Listing {
    tables: Tables,
    has_sets: bool,
    digits: Vec<Digit>,
    /// How many digits have a value. The last of them must move on if `is_moving`.
    set: usize,
    is_moving: bool,
    cursors: Vec<Cursor>,
    /// Room for [`Listing::gather_rows`].
    reached: Vec<usize>,
    weights: Vec<Number>,
    /// Shows which index the tables are attached to, and that it is in use.
    index: Shared<()>,
}

impl Listing {
    pub fn new(budget: &Budget, index: &Index, tables: Tables, has_sets: bool) -> Result<Self> {
        let mut digits = Vec::new();
        for (at, goal) in tables.plan.goals.iter().enumerate() {
            if goal.join == at {
                budget.push(
                    &mut digits,
                    Digit::Key(Key {
                        join: at,
                        ..Key::default()
                    }),
                )?;
            }
            budget.extend(&mut digits, goal.pieces.clone().map(Digit::Piece))?;
        }
        let mut cursors = budget.collect(tables.tables.iter().map(|_| Cursor::default()))?;
        for &(variable, other) in &tables.disequations {
            budget.steps(cursors.len())?;
            let first_column = |variable| {
                let column = |table: &Table| table.matches.variables.binary_search(&variable).ok();
                (0..)
                    .zip(&tables.tables)
                    .find_map(|(piece, table)| Some((piece, column(table)?)))
            };
            if let Unlike::Variable(other) = other
                && let Some((a, b)) = first_column(variable).zip(first_column(other))
                && a.0 != b.0
            {
                let (earlier, later): ((usize, _), _) = (a.min(b), a.max(b));
                cursors[later.0]
                    .avoidance
                    .get_or_insert(Avoidance::new(earlier.0, [earlier.1, later.1]));
            }
        }
        Ok(Self {
            has_sets,
            digits,
            set: 0,
            is_moving: !tables.is_solvable,
            cursors,
            reached: Vec::new(),
            weights: Vec::new(),
            index: index.users.clone(),
            tables,
        })
    }

    /// Writes the next result, and says how many solutions it has. If `take` fails on it, it is
    /// still the next.
    pub fn next(
        &mut self,
        store: &mut Store,
        index: &mut Index,
        form: &mut Form,
        take: impl FnOnce(&mut Store, &Form) -> Result<()>,
    ) -> Result<Option<Number>> {
        if !self.set_digits(&store.budget, index)? {
            return Ok(None);
        }
        let count = self.read(store, index, form)?;
        take(store, form)?;
        self.is_moving = true;
        Ok(Some(count))
    }

    fn set_digits(&mut self, budget: &Budget, index: &mut Index) -> Result<bool> {
        if !Shared::ptr_eq(&self.index, &index.users) {
            self.tables.attach(budget, index)?;
            self.index = index.users.clone();
        }
        while self.is_moving || self.set < self.digits.len() {
            budget.step()?;
            if !self.is_moving {
                self.rewind(budget, index, self.set)?;
                (self.set, self.is_moving) = (self.set + 1, true);
            }
            let Some(last) = self.set.checked_sub(1) else {
                return Ok(false);
            };
            match self.digits[last] {
                Digit::Key(_) => self.next_key(budget, index, last)?,
                Digit::Piece(piece) => match self.next_way(budget, piece)? {
                    true => self.is_moving = false,
                    false => self.set = last,
                },
            }
        }
        Ok(true)
    }

    /// Puts a digit before its first value.
    fn rewind(&mut self, budget: &Budget, index: &Index, digit: usize) -> Result<()> {
        let piece = match &mut self.digits[digit] {
            Digit::Key(key) => {
                key.next = 0;
                return Ok(());
            }
            Digit::Piece(piece) => *piece,
        };
        let tables = &self.tables;
        let entry = match tables.plan.pieces[piece].parent {
            Some(above) => tables.entry(above, self.matched(above), piece),
            None => tables.tables[piece].start,
        };
        let junction =
            (tables.junction(index, piece, entry)).expect("each way leads to a solution");
        self.cursors[piece].entry = entry;
        if self.has_sets {
            return self.gather_rows(budget, piece, junction);
        }
        self.cursors[piece].path.clear();
        let avoided = self.cursors[piece].avoidance.as_ref().map(|own| {
            tables.tables[own.earlier].value(self.cursors[own.earlier].row, own.columns[0])
        });
        if let Some((avoidance, value)) = self.cursors[piece].avoidance.as_mut().zip(avoided) {
            avoidance.value = value;
        }
        let Some(junction) = self.cursors[piece].skip(junction) else {
            return Ok(());
        };
        let visit = Visit {
            junction: junction as u32,
            from: tables.tables[piece].gap.place(index, entry),
            ..Visit::default()
        };
        budget.extend(&mut self.cursors[piece].path, [Step::new(visit); 2])
    }

    fn matched(&self, piece: usize) -> u32 {
        self.tables.tables[piece].rows[self.cursors[piece].row].matched
    }

    /// Lists the rows below a junction, each with the number of ways to it.
    fn gather_rows(&mut self, budget: &Budget, piece: usize, junction: usize) -> Result<()> {
        let (climb, rows) = (
            &self.tables.tables[piece].climb,
            &mut self.cursors[piece].rows,
        );
        let (reached, weights) = (&mut self.reached, &mut self.weights);
        reached.drain(..).for_each(|at| weights[at] = Number::ZERO);
        let missing = climb.junctions.len().saturating_sub(weights.len());
        budget.extend(weights, (0..missing).map(|_| Number::ZERO))?;
        budget.push(reached, junction)?;
        // Until all are found, a weight of 1 marks a junction.
        let mut next = 0;
        while let Some(&at) = reached.get(next) {
            next += 1;
            for below in climb.arcs_of(at).iter().flat_map(|arc| arc.leads_to(at)) {
                budget.step()?;
                if weights[below].is_zero() {
                    budget.push(reached, below)?;
                    weights[below] = Number::ONE;
                }
            }
        }
        reached
            .iter()
            .for_each(|&at| weights[at] = (at == junction).into());
        reached.sort_unstable();
        rows.clear();
        let add = |row, ways: &Number| budget.push(rows, (row, ways.clone()));
        let is_exact = true;
        climb.spread(
            Counting { budget, is_exact },
            reached.iter().rev().copied(),
            weights,
            add,
        )
    }

    /// Moves a join on to its next key with a solution, and gives all its pieces their rows.
    fn next_key(&mut self, budget: &Budget, index: &Index, digit: usize) -> Result<()> {
        let (tables, Digit::Key(key)) = (&mut self.tables, &mut self.digits[digit]) else {
            unreachable!("the digit is a key");
        };
        let (counting, count) = (
            (tables.counting(budget), index),
            tables.key_counts[key.join],
        );
        // The rows of an only key stay as they are.
        if count > 1 || !key.is_solvable {
            while key.next < count
                && tables
                    .count_key_but(counting, (key.join, key.next), None)?
                    .is_zero()
            {
                key.next += 1;
            }
            if key.next < count {
                tables.complete(counting, (key.join, key.next))?;
                let goals = tables.joins.get(key.join as u32).iter();
                let pieces =
                    goals.flat_map(|&goal| tables.plan.goals[goal as usize].pieces.clone());
                for piece in pieces.filter(|&piece| !key.is_solvable || tables.is_keyed(piece)) {
                    if let (table, Some(own)) =
                        (&tables.tables[piece], &mut self.cursors[piece].avoidance)
                    {
                        let column = own.columns[1];
                        own.survey(budget, &table.climb, |row| table.value(row, column))?;
                    }
                }
            }
        }
        if key.next < count {
            (key.next, key.is_solvable, self.is_moving) = (key.next + 1, true, false);
        } else {
            // A join that never had a solution has none under other digits either.
            self.set = if key.is_solvable { digit } else { 0 };
        }
        Ok(())
    }

    /// Moves a piece on to the next way through its gap, if there is one.
    #[inline]
    fn next_way(&mut self, budget: &Budget, piece: usize) -> Result<bool> {
        let (table @ Table { climb, .. }, cursor) =
            (&self.tables.tables[piece], &mut self.cursors[piece]);
        if self.has_sets {
            let next = cursor.rows.pop();
            return Ok(next.map(|next| (cursor.row, cursor.ways) = next).is_some());
        }
        while cursor.path.len() > 1 {
            budget.step()?;
            budget.reserve(&mut cursor.path, 1)?;
            let visit = &mut cursor.path.last_mut().expect("it is not empty").to;
            let at = visit.junction as usize;
            let Some(&arc) = climb.arcs_of(at).get(visit.taken as usize) else {
                cursor.path.pop();
                continue;
            };
            visit.taken += 1;
            let is_avoided = |row, own: &Avoidance| table.value(row, own.columns[1]) == own.value;
            match arc.leads_to(at).map(|below| cursor.skip(below)) {
                Err(row)
                    if cursor
                        .avoidance
                        .as_ref()
                        .is_none_or(|own| !is_avoided(row, own)) =>
                {
                    cursor.row = row;
                    return Ok(true);
                }
                Ok(Some(below)) => cursor.path.push(Step::new(Visit {
                    junction: below as u32,
                    from: climb.junctions[at].place,
                    argument: match arc {
                        Arc::Beside { argument, .. } => Some(argument),
                        _ => None,
                    },
                    taken: 0,
                })),
                _ => {}
            }
        }
        Ok(false)
    }

    /// Writes the current result, and says how many solutions it has.
    fn read(&mut self, store: &mut Store, index: &mut Index, form: &mut Form) -> Result<Number> {
        index.write_terms(store)?;
        form.clear();
        store
            .budget
            .extend(form, self.tables.blank.iter().copied())?;
        let mut count = Number::ONE;
        for (piece, own) in self.tables.plan.pieces.iter().enumerate() {
            let (matches, matched) = (
                &self.tables.tables[piece].matches,
                self.matched(piece) as usize,
            );
            let values = &matches.values[matched * matches.variables.len()..];
            for (&variable, &value) in matches.variables.iter().zip(values) {
                form[variable].1 = FormValue::One(match store[form[variable].0].is_term() {
                    true => index.terms[value as usize],
                    false => self.tables.contexts.write(store, &index.terms, value)?,
                });
            }
            let (cursor, node) = (&mut self.cursors[piece], matches.nodes[matched]);
            let Some(gap) = own.gap.filter(|_| node != cursor.entry) else {
                continue;
            };
            form[gap].1 = if self.has_sets {
                count = count.times(&cursor.ways, &store.budget)?;
                FormValue::Contexts(
                    index.terms[cursor.entry as usize],
                    index.terms[node as usize],
                )
            } else {
                let table = &self.tables.tables[piece];
                let piece = |store: &mut Store, _, visit| context_of(store, index, table, visit);
                FormValue::One(trail::context(store, &mut cursor.path, piece)?)
            };
        }
        Ok(count)
    }

    /// Drops the contexts that a failed call has built.
    pub fn forget(&mut self, is_lost: impl Fn(NodeId) -> bool) {
        for cursor in &mut self.cursors {
            trail::forget(&mut cursor.path, &is_lost);
        }
    }

    pub fn roots(&self, keep: Keep<'_>) -> Result<()> {
        let steps = self.cursors.iter().flat_map(|cursor| &cursor.path);
        let given = self.tables.blank.iter().map(|own| own.1.node());
        steps.flat_map(Step::built).chain(given).try_for_each(keep)
    }

    pub fn bytes(&self) -> usize {
        let cursors = self.cursors.iter().map(|own| {
            bytes_of(&own.path)
                + bytes_of(&own.rows)
                + own.avoidance.as_ref().map_or(0, Avoidance::bytes)
        });
        let odometer = bytes_of(&self.digits) + bytes_of(&self.cursors) + cursors.sum::<usize>();
        let room = bytes_of(&self.reached) + bytes_of(&self.weights);
        self.tables.bytes() + odometer + room
    }
}

/// The context by which a junction was reached.
fn context_of(store: &mut Store, index: &mut Index, table: &Table, visit: Visit) -> Result<NodeId> {
    let Junction { place, top, .. } = table.climb.junctions[visit.junction as usize];
    let (mut layer, mut high) = (NodeId::HOLE, visit.from);
    if let Some(argument) = visit.argument {
        let node = table.gap.node(index, visit.from);
        (layer, high) = (
            store.layer_at(index.terms[node as usize], argument as usize)?,
            top,
        );
    }
    if high == place {
        return Ok(layer);
    }
    let note = |store: &Store, block| note_age(store, &mut index.youngest, block);
    let chains = &mut index.chains[table.gap.chains];
    let rest = chains.context(store, &index.terms, (high, place), note)?;
    store.plug(layer, rest)
}
