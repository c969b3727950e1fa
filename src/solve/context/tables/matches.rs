//! Where each piece of a pattern matches, gaps aside.
//!
//! The candidates are found by going up from the rarest part of the piece, so a selective piece
//! costs what it finds. The backtracking matcher then tests each.

use super::contexts::Contexts;
use super::dag::Dag;
use super::plan::{Plan, is_gap};
use crate::bank::Store;
use crate::base::{Budget, Map, Result, bytes_of, limits};
use crate::position;
use crate::solve::context::backtrack::{Home, Matcher, Stop};
use crate::solve::context::pattern::{Pattern, Test};
use crate::solve::context::query::Query;

/// The steps that repeated context variables may take: for each node of the dag, and for each symbol
/// of targets that have at most [`MOST_SYMBOLS`]. Past that they are left to guessing, which is
/// polynomial where a dag has far more positions than nodes.
const STEPS_PER_NODE: usize = 32;
const STEPS_PER_SYMBOL: usize = 8;
const MOST_SYMBOLS: usize = 1 << 26;

/// The matches of one piece, as columns.
#[derive(Default)]
pub(super) struct Matches {
    pub nodes: Vec<u32>,
    /// In a site that has a key, its number.
    pub keys: Vec<u32>,
    /// For each match, the node at each of the piece's gaps.
    pub entries: Vec<u32>,
    /// The piece's variables, and for each match their nodes or [`Contexts`] numbers. Counting
    /// needs neither.
    pub variables: Vec<usize>,
    pub values: Vec<u32>,
}

impl Matches {
    pub fn bytes(&self) -> usize {
        let columns = [&self.nodes, &self.keys, &self.entries, &self.values];
        columns.into_iter().map(bytes_of).sum::<usize>() + bytes_of(&self.variables)
    }
}

/// A pattern in the terms of a dag.
pub(crate) struct Anchors {
    /// By part, the node that it must equal.
    equals: Vec<u32>,
    /// By piece, the part that has the fewest candidates above it, and about how many.
    rarest: Vec<(usize, Option<usize>)>,
}

impl Anchors {
    /// `None` if the dag lacks a term that the pattern names.
    pub(super) fn new(
        store: &mut Store,
        dag: &Dag,
        pattern: &Pattern,
        plan: &Plan,
    ) -> Result<Option<Self>> {
        let mut equals = store.budget.filled(pattern.parts.len(), 0)?;
        let mut rarest = store.budget.filled(plan.pieces.len(), (dag.len(), None))?;
        // No part below a repeated context variable tells where its piece starts.
        let mut is_near = store.budget.filled(pattern.parts.len(), true)?;
        for (at, part) in pattern.parts.iter().enumerate() {
            store.budget.step()?;
            let piece = plan.owners[at];
            let is_top = at == plan.pieces[piece].part;
            let is_searched = matches!(pattern.parts[part.parent].test, Test::Context(_));
            is_near[at] = is_top || is_near[part.parent] && !is_searched;
            let (nodes, parents) = match part.test {
                Test::Symbol(symbol) => {
                    (dag.with_symbol(symbol).0.len(), dag.with_symbol(symbol).1)
                }
                Test::Equals(mut term) => {
                    if !store[term].is_plain() {
                        match position::minimal_dag_within(store, &[term], dag.len())? {
                            Some(written) => term = written[0],
                            None => return Ok(None),
                        }
                    }
                    let Some(node) = store.scoped(|store| dag.find(store, term))? else {
                        return Ok(None);
                    };
                    equals[at] = node;
                    (1, dag.parents(node).len())
                }
                _ => continue,
            };
            let candidates = if is_top { nodes } else { nodes.max(parents) };
            if is_near[at] && candidates <= rarest[piece].0 {
                rarest[piece] = (candidates, Some(at));
            }
        }
        Ok(Some(Self { equals, rarest }))
    }

    /// About how many nodes a piece is tried at.
    pub fn candidates(&self, piece: usize) -> usize {
        self.rarest[piece].0
    }
}

/// Finds the matches of one piece after another, parents first.
pub(super) struct Finder<'a> {
    budget: &'a Budget,
    dag: &'a Dag,
    pattern: &'a Pattern,
    plan: &'a Plan,
    query: &'a Query,
    anchors: Anchors,
    matcher: Matcher<u32>,
    /// The number of each key, by its goals' join, the number of all its values but the last, and that.
    keys: Map<(usize, u32, u32), u32>,
    /// By join, how many numbers it has given out.
    pub key_counts: Vec<u32>,
    pub contexts: Contexts,
    positions_left: usize,
}

impl<'a> Finder<'a> {
    pub fn new(
        (budget, dag): (&'a Budget, &'a Dag),
        (query, pattern, plan): (&'a Query, &'a Pattern, &'a Plan),
        anchors: Anchors,
    ) -> Result<Self> {
        let sizes = dag.roots.iter().map(|&root| dag.size(root) as usize);
        let symbols = Some(sizes.fold(0, usize::saturating_add))
            .filter(|&all| all <= MOST_SYMBOLS)
            .unwrap_or(0);
        Ok(Self {
            budget,
            dag,
            pattern,
            plan,
            query,
            anchors,
            matcher: Matcher::default(),
            keys: Map::default(),
            key_counts: budget.filled(plan.goals.len(), 1)?,
            contexts: Contexts::default(),
            positions_left: (STEPS_PER_NODE.saturating_mul(dag.len()))
                .saturating_add(STEPS_PER_SYMBOL * symbols),
        })
    }

    /// The node at which the goal of this top piece starts.
    pub fn start(&self, piece: usize) -> u32 {
        let piece = &self.plan.pieces[piece];
        match piece.gap {
            None => self.dag.roots[piece.entry],
            Some(_) => self.matcher.registers[piece.entry],
        }
    }

    /// The matches of a piece, unless it has too many positions to try.
    pub fn find(&mut self, number: usize, keeps_values: bool) -> Result<Option<Matches>> {
        let (budget, pattern, piece) = (self.budget, self.pattern, &self.plan.pieces[number]);
        let (parts, equals) = ((pattern, piece.part..piece.part + 1), &self.anchors.equals);
        (self.matcher).compile(
            budget,
            parts,
            |own| is_gap(pattern, own),
            |part, _| equals[part],
        )?;
        let mut matches = Matches {
            variables: budget.collect(self.matcher.variables().iter().copied())?,
            ..Matches::default()
        };
        matches.variables.sort_unstable();
        let mut shared = budget.collect(matches.variables.iter().copied())?;
        shared.retain(|&variable| self.plan.is_shared(variable));
        matches.variables.retain(|_| keeps_values);
        let join = self.plan.goals[piece.goal].join;
        // A key that the first site lacks has no solution.
        let adds_keys = self.key_counts[join] == 1;
        for node in self.candidates(number)? {
            self.matcher.registers[piece.part] = node;
            self.matcher.start();
            loop {
                let (mut fuel, terms) = (1024, (self.dag, budget));
                let restrictions = &self.query.restrictions;
                let stop = (self.matcher).run::<_, false>(terms, restrictions, &mut fuel)?;
                let spent = (1025 - fuel) as usize;
                budget.steps(spent)?;
                if piece.has_search {
                    self.positions_left = self.positions_left.saturating_sub(spent);
                    if self.matcher.largest_search(&terms) as usize >= self.positions_left {
                        return Ok(None);
                    }
                }
                if stop == Stop::Found && self.add_key(&mut matches, &shared, (join, adds_keys))? {
                    self.add_match(&mut matches, number, node)?;
                }
                if !piece.has_search || stop == Stop::Done {
                    break;
                }
            }
        }
        Ok(Some(matches))
    }

    fn candidates(&self, piece: usize) -> Result<Vec<u32>> {
        let (budget, dag, parts) = (self.budget, self.dag, &self.pattern.parts);
        if self.plan.pieces[piece].gap.is_none() {
            return budget.collect([self.start(piece)]);
        }
        let Some(mut part) = self.anchors.rarest[piece].1 else {
            return budget.collect(dag.nodes());
        };
        let mut nodes = match parts[part].test {
            Test::Symbol(symbol) => budget.collect(dag.with_symbol(symbol).0.iter().copied())?,
            _ => budget.collect([self.anchors.equals[part]])?,
        };
        while part != self.plan.pieces[piece].part {
            let (above, mut parents) = (parts[part].parent, Vec::new());
            if let Test::Symbol(symbol) = parts[above].test {
                let own = self.pattern.argument(part) as u32;
                for &(parent, argument) in nodes.iter().flat_map(|&node| dag.parents(node)) {
                    budget.step()?;
                    if argument == own && dag.symbol(parent) == symbol {
                        budget.push(&mut parents, parent)?;
                    }
                }
                nodes = parents;
            }
            part = above;
        }
        Ok(nodes)
    }

    #[inline]
    fn value(&mut self, variable: usize) -> Result<u32> {
        match self.matcher.home(variable).expect("the piece has it") {
            Home::Register(register) => Ok(self.matcher.registers[register]),
            Home::Search(at) => {
                (self.contexts).number(self.budget, self.dag, self.matcher.path(at))
            }
        }
    }

    /// Notes the key of the current match, and says whether it can have a solution.
    #[inline]
    fn add_key(
        &mut self,
        matches: &mut Matches,
        variables: &[usize],
        (join, may_add): (usize, bool),
    ) -> Result<bool> {
        let mut key = 0;
        for &variable in variables {
            let name = (join, key, self.value(variable)?);
            key = match self.keys.get(&name) {
                Some(&known) => known,
                None if may_add => {
                    let new = self.key_counts[join];
                    limits::check("the number of rules", new as usize, limits::MAX_RULES)?;
                    self.budget.insert(&mut self.keys, name, new)?;
                    self.key_counts[join] += 1;
                    new
                }
                None => return Ok(false),
            };
        }
        if !variables.is_empty() {
            self.budget.push(&mut matches.keys, key)?;
        }
        Ok(true)
    }

    #[inline]
    fn add_match(&mut self, matches: &mut Matches, piece: usize, node: u32) -> Result<()> {
        let (budget, pieces) = (self.budget, &self.plan.pieces);
        limits::check(
            "the number of rules",
            matches.nodes.len(),
            limits::MAX_RULES,
        )?;
        budget.push(&mut matches.nodes, node)?;
        for nested in &pieces[pieces[piece].nested.clone()] {
            budget.push(&mut matches.entries, self.matcher.registers[nested.entry])?;
        }
        for &variable in &matches.variables {
            budget.push(&mut matches.values, self.value(variable)?)?;
        }
        Ok(())
    }
}
