//! Where each piece of a pattern matches, gaps aside.
//!
//! The candidates are found by going up from the rarest part of the piece, so a selective piece
//! costs what it finds. The backtracking matcher then tests each.

use super::contexts::Contexts;
use super::dag::Dag;
use super::plan::{Plan, is_gap};
use crate::base::{Budget, Map, Result, bytes_of, limits};
use crate::position;
use crate::solve::context::backtrack::{Home, Matcher, Stop};
use crate::solve::context::pattern::{Pattern, Test};
use crate::solve::context::query::Query;
use crate::store::{Kind, NodeId, Store};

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
    /// In the marked piece, the node at the mark.
    pub marks: Vec<u32>,
}

impl Matches {
    pub fn bytes(&self) -> usize {
        let columns = [
            &self.nodes,
            &self.keys,
            &self.entries,
            &self.values,
            &self.marks,
        ];
        columns.into_iter().map(bytes_of).sum::<usize>() + bytes_of(&self.variables)
    }
}

/// What a first-order variable must differ from.
#[derive(Clone, Copy)]
pub(super) enum Unlike {
    Variable(usize),
    Node(u32),
}

/// A pattern in the terms of a dag.
pub(crate) struct Anchors {
    /// By part, the node that it must equal.
    equals: Vec<u32>,
    /// By piece, the part that has the fewest candidates above it, and about how many.
    rarest: Vec<(usize, Option<usize>)>,
    /// Those of first-order variables, by their numbers.
    pub(super) disequations: Vec<(usize, Unlike)>,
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
                Test::Equals(term) => {
                    let Some(node) = find(store, dag, term)? else {
                        return Ok(None);
                    };
                    equals[at] = node;
                    (dag.copies(&node).0.len(), dag.copies(&node).1)
                }
                _ => continue,
            };
            let candidates = if is_top { nodes } else { nodes.max(parents) };
            if is_near[at] && candidates <= rarest[piece].0 {
                rarest[piece] = (candidates, Some(at));
            }
        }
        let disequations = Vec::new();
        Ok(Some(Self {
            equals,
            rarest,
            disequations,
        }))
    }

    /// Takes in the disequations that can rule out a match. The solver tests all once more.
    pub(super) fn add_disequations(
        &mut self,
        store: &mut Store,
        dag: &Dag,
        (query, pattern): (&Query, &Pattern),
    ) -> Result<()> {
        let number = |node| pattern.variables.iter().position(|own| own.node == node);
        for &[variable, other] in &query.disequations {
            store.budget.steps(pattern.variables.len() / 4)?;
            let other = match store[other].kind {
                Kind::Variable => number(other).map(Unlike::Variable),
                _ if store[other].is_term() => find(store, dag, other)?.map(Unlike::Node),
                _ => None,
            };
            (store.budget).extend(&mut self.disequations, number(variable).zip(other))?;
        }
        Ok(())
    }

    /// About how many nodes a piece is tried at.
    pub fn candidates(&self, piece: usize) -> usize {
        self.rarest[piece].0
    }
}

/// The class of the nodes that equal a term.
fn find(store: &mut Store, dag: &Dag, term: NodeId) -> Result<Option<u32>> {
    let plain = match store[term].is_plain() {
        true => Some(term),
        false => position::minimal_dag_within(store, &[term], dag.len())?.map(|dags| dags[0]),
    };
    plain.map_or(Ok(None), |plain| {
        store.scoped(|store| dag.find(store, plain))
    })
}

/// Finds the matches of one piece after another, parents first.
pub(super) struct Finder<'a> {
    budget: &'a Budget,
    dag: &'a Dag,
    pattern: &'a Pattern,
    plan: &'a Plan,
    query: &'a Query,
    pub anchors: Anchors,
    matcher: Matcher<u32>,
    /// The number of each key, by its goals' join, the number of all its values but the last, and that.
    keys: Map<[u32; 3], u32>,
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
        let unlike = self.own_disequations()?;
        let join = self.plan.goals[piece.goal].join;
        // A key that the first site lacks has no solution.
        let adds_keys = self.key_counts[join] == 1;
        // Each candidate of a symbol above distinct variables and gaps is a match.
        let arguments = pattern.parts[piece.part].children.clone();
        let is_flat = self.anchors.rarest[number].1 == Some(piece.part)
            && piece.gap.is_some()
            && self.matcher.is_one_test();
        let is_opened = keeps_values
            || !(piece.nested.is_empty() && shared.is_empty() && unlike.is_empty())
            || pattern.mark.is_some_and(|mark| arguments.contains(&mark));
        for node in self.candidates(number)? {
            self.matcher.registers[piece.part] = node;
            if is_flat {
                budget.step()?;
                if is_opened {
                    let registers = self.matcher.registers[arguments.clone()].iter_mut();
                    (registers.zip(self.dag.arguments(node))).for_each(|(to, &own)| *to = own);
                }
                if self.differs(&unlike)
                    && self.add_key(&mut matches, &shared, (join, adds_keys))?
                {
                    self.add_match(&mut matches, number, node)?;
                }
                continue;
            }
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
                if stop == Stop::Found
                    && self.differs(&unlike)
                    && self.add_key(&mut matches, &shared, (join, adds_keys))?
                {
                    self.add_match(&mut matches, number, node)?;
                }
                if !piece.has_search || stop == Stop::Done {
                    break;
                }
            }
        }
        Ok(Some(matches))
    }

    /// The disequations that the piece at hand can test by itself, with registers for variables.
    fn own_disequations(&self) -> Result<Vec<(usize, Unlike)>> {
        let mut own = Vec::new();
        let register = |variable| match self.matcher.home(variable) {
            Some(Home::Register(register)) => Some(register),
            _ => None,
        };
        for &(variable, other) in &self.anchors.disequations {
            self.budget.step()?;
            let other = match other {
                Unlike::Variable(other) => register(other).map(Unlike::Variable),
                node => Some(node),
            };
            (self.budget).extend(&mut own, register(variable).zip(other))?;
        }
        Ok(own)
    }

    #[inline]
    fn differs(&self, disequations: &[(usize, Unlike)]) -> bool {
        let class = |register: usize| self.dag.class(self.matcher.registers[register]);
        disequations.iter().all(|&(own, other)| match other {
            Unlike::Variable(other) => class(own) != class(other),
            Unlike::Node(other) => class(own) != other,
        })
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
            _ => budget.collect(dag.copies(&self.anchors.equals[part]).0.iter().copied())?,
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
            Home::Register(register) => Ok(self.dag.class(self.matcher.registers[register])),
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
        // Contexts have dense numbers already.
        if let [variable] = *variables
            && let Some(Home::Search(_)) = self.matcher.home(variable)
        {
            let key = self.value(variable)? + 1;
            if may_add {
                self.key_counts[join] = self.key_counts[join].max(key + 1);
            } else if key >= self.key_counts[join] {
                return Ok(false);
            }
            return self.budget.push(&mut matches.keys, key).map(|()| true);
        }
        let mut key = 0;
        for &variable in variables {
            let name = [join as u32, key, self.value(variable)?];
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
        if let Some(mark) = self
            .pattern
            .mark
            .filter(|&mark| self.plan.owners[mark] == piece)
        {
            budget.push(&mut matches.marks, self.matcher.registers[mark])?;
        }
        for &variable in &matches.variables {
            budget.push(&mut matches.values, self.value(variable)?)?;
        }
        Ok(())
    }
}
