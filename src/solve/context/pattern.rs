//! The left sides of a problem, written out as small trees.
//!
//! Ground subterms stay whole. Equations with one target are laid over each other as far as they
//! agree, so `F(A) = t, F(B) = t` becomes `F(A and B) = t`, in which `F` occurs once.
//!
//! Invariant: the children of a part are consecutive, and come after it. The cost is linear in the
//! parts, and a pattern with too many is refused.

use std::ops::Range;

use super::query::Query;
use crate::base::{Map, Result, bytes_of};
use crate::facts::{self, Extent};
use crate::store::{Kind, Node, NodeId, Store, SymbolId};
use crate::{position, substitution};

/// A pattern of up to this many symbols is written out. A larger one is left to guessing, which
/// never unfolds it.
const MOST_SYMBOLS: usize = 1 << 16;
/// A larger one may be ground but for its top, so it gets this many parts before it is refused.
const FEW_PARTS: usize = 256;
/// Up to this many variables or equations are compared one by one, which is faster than a table.
const FEW: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Test {
    /// This symbol, above one part per argument.
    Symbol(SymbolId),
    /// This term of the targets.
    Equals(NodeId),
    /// The first-order variable of this number.
    Variable(usize),
    /// The context variable of this number, above one part.
    Context(usize),
    /// All its children stand at its own position.
    All,
}

/// One node of a pattern.
#[derive(Clone, Debug)]
pub(super) struct Part {
    pub test: Test,
    /// A root is its own parent.
    pub parent: usize,
    pub children: Range<usize>,
    /// The size of its smallest instance, capped as [`Node::capped_size`] is.
    pub least: u32,
    /// Bits that [`Node::outline`] has in each instance.
    pub outline: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Variable {
    pub node: NodeId,
    /// Its value, if that is given. It then has no part.
    pub known: Option<NodeId>,
    pub occurrences: usize,
    /// See [`Query::restriction_of`].
    pub restriction: Option<usize>,
}

/// A variable, and its value if that is known.
pub(super) type Given = (NodeId, Option<NodeId>);

#[derive(Default)]
pub(super) struct Pattern {
    /// The roots come first.
    pub parts: Vec<Part>,
    /// For each root, an equation that has its target.
    pub roots: Vec<usize>,
    /// In the order in which they first occur.
    pub variables: Vec<Variable>,
    /// The marked part.
    pub mark: Option<usize>,
    /// The number of each variable, once there are more than a few.
    numbers: Map<NodeId, usize>,
    /// The parts that are yet to be written, each with its subpatterns in `subpatterns`.
    due: Vec<(usize, Range<usize>)>,
    subpatterns: Vec<Subpattern>,
}

/// The first equation that has the target of this one.
#[inline]
pub(super) fn first_with_target(query: &Query, equation: usize) -> usize {
    let has_it = |&other: &usize| query.equations[other].target == query.equations[equation].target;
    (0..equation.min(FEW)).find(has_it).unwrap_or(equation)
}

/// What two subpatterns must share to be one part.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Head {
    Whole(NodeId),
    Symbol(SymbolId),
    Context(NodeId),
}

/// One of the subpatterns that a part stands for.
#[derive(Clone, Copy)]
struct Subpattern {
    rule: NodeId,
    /// The preorder index of the mark in it, if it has that.
    mark: Option<u128>,
    /// Whether it is written out even if it is ground.
    is_opened: bool,
}

impl Subpattern {
    fn head(self, store: &Store) -> Head {
        match store[self.rule] {
            node if self.is_whole(store) || node.kind == Kind::Variable => Head::Whole(self.rule),
            node if node.kind == Kind::Plug => Head::Context(node.outer()),
            node => Head::Symbol(node.symbol),
        }
    }

    fn is_whole(self, store: &Store) -> bool {
        store[self.rule].is_ground() && !self.is_opened && self.mark.is_none_or(|at| at == 0)
    }
}

impl Pattern {
    /// Writes out the patterns of `query`, and says whether they are small enough. `variables`
    /// come first among the variables, each with its value if that is given.
    pub fn write(&mut self, store: &mut Store, query: &Query, variables: &[Given]) -> Result<bool> {
        self.clear();
        for &(variable, known) in variables {
            let number = self.number(store, query, variable)?;
            let own = &mut self.variables[number].known;
            *own = own.or(known);
        }
        self.add_roots(store, query, None, false)?;
        self.write_parts(store, query)
    }

    /// [`Pattern::write`] with the query's mark. If it `opens_ground` terms, no part equals a term.
    pub fn write_marked(
        &mut self,
        store: &mut Store,
        query: &Query,
        opens_ground: bool,
    ) -> Result<bool> {
        let mark = query.mark.expect("it has a mark");
        let Some(index) = facts::extent(store, mark.above, Extent::Left)?.to_u128() else {
            return Ok(false);
        };
        self.clear();
        self.add_roots(store, query, Some((mark.equation, index)), opens_ground)?;
        self.write_parts(store, query)
    }

    /// The target of each root that the patterns of a query have.
    pub fn targets_of(store: &Store, query: &Query) -> Result<Vec<NodeId>> {
        let mut targets = Vec::new();
        for at in (0..query.equations.len()).filter(|&at| first_with_target(query, at) == at) {
            store
                .budget
                .push(&mut targets, query.equations[at].target)?;
        }
        Ok(targets)
    }

    /// Whether no variable that is unknown occurs twice.
    pub fn is_linear(&self) -> bool {
        (self.variables.iter()).all(|own| own.occurrences <= 1 || own.known.is_some())
    }

    fn write_parts(&mut self, store: &mut Store, query: &Query) -> Result<bool> {
        let size = |sum: usize, own: &Subpattern| match store[own.rule].known_size() {
            Some(size) => sum.saturating_add(size as usize),
            None => usize::MAX,
        };
        let is_small = self.subpatterns.iter().fold(0, size) <= MOST_SYMBOLS;
        self.due.reverse();
        while let Some((part, subpatterns)) = self.due.pop() {
            store.budget.steps(subpatterns.len())?;
            let mark = self.due.len();
            self.write_part(store, query, part, subpatterns)?;
            self.due[mark..].reverse();
            if !is_small && self.parts.len() > FEW_PARTS + self.roots.len() {
                return Ok(false);
            }
        }
        self.measure(store);
        Ok(true)
    }

    fn clear(&mut self) {
        self.parts.clear();
        self.roots.clear();
        self.variables.clear();
        self.numbers.clear();
        self.due.clear();
        self.subpatterns.clear();
        self.mark = None;
    }

    fn add_roots(
        &mut self,
        store: &Store,
        query: &Query,
        mark: Option<(usize, u128)>,
        is_opened: bool,
    ) -> Result<()> {
        let (budget, count) = (&store.budget, query.equations.len());
        for first in (0..count).filter(|&at| first_with_target(query, at) == at) {
            let start = self.subpatterns.len();
            for other in first..if first < FEW { count } else { first + 1 } {
                budget.step()?;
                if first_with_target(query, other) == first {
                    let subpattern = Subpattern {
                        rule: query.equations[other].pattern,
                        mark: mark.filter(|mark| mark.0 == other).map(|mark| mark.1),
                        is_opened,
                    };
                    budget.push(&mut self.subpatterns, subpattern)?;
                }
            }
            budget.push(&mut self.roots, first)?;
            self.add_part(store, self.parts.len(), start..self.subpatterns.len())?;
        }
        // Laying patterns over each other changes the order in which variables are met.
        if self.roots.len() < count {
            let patterns = budget.collect(query.equations.iter().map(|e| e.pattern))?;
            for variable in substitution::variables(store, &patterns)? {
                self.number(store, query, variable)?;
            }
        }
        Ok(())
    }

    fn add_part(&mut self, store: &Store, parent: usize, subpatterns: Range<usize>) -> Result<()> {
        (store.budget).push(&mut self.due, (self.parts.len(), subpatterns))?;
        let part = Part {
            test: Test::All,
            parent,
            children: 0..0,
            least: 1,
            outline: 0,
        };
        store.budget.push(&mut self.parts, part)
    }

    /// Gives a part its test, and adds its children.
    fn write_part(
        &mut self,
        store: &mut Store,
        query: &Query,
        part: usize,
        own: Range<usize>,
    ) -> Result<()> {
        for subpattern in &mut self.subpatterns[own.clone()] {
            while let node @ Node {
                kind: Kind::Plug, ..
            } = store[subpattern.rule]
                && store[node.outer()].kind != Kind::ContextVariable
                && !subpattern.is_whole(store)
            {
                subpattern.rule = match store[node.outer()].kind {
                    Kind::Layer => store.fill_layer(node.outer(), node.inner())?,
                    _ => position::outermost_apart(store, subpattern.rule)?,
                };
            }
            if subpattern.mark.take_if(|at| *at == 0).is_some() {
                self.mark = Some(part);
            }
        }
        self.subpatterns[own.clone()].sort_unstable_by_key(|own| own.head(store));
        let (first, first_child) = (self.subpatterns[own.start], self.parts.len());
        let (id, node) = (first.rule, store[first.rule]);
        if first.head(store) != self.subpatterns[own.end - 1].head(store) {
            let mut start = own.start;
            while let [first, ..] = self.subpatterns[start..own.end] {
                let is_alike = |other: &Subpattern| other.head(store) == first.head(store);
                let end = start + self.subpatterns[start..own.end].partition_point(is_alike);
                self.add_part(store, part, start..end)?;
                start = end;
            }
        } else if first.is_whole(store) {
            self.parts[part].test = Test::Equals(id);
        } else if node.kind == Kind::Application {
            self.parts[part].test = Test::Symbol(node.symbol);
            self.parts[part].outline = if node.is_plain() { node.outline } else { 0 };
            self.add_children(store, part, own, 0..store.children(id).len())?;
        } else if node.kind == Kind::Variable {
            let number = self.number(store, query, id)?;
            let variable = &mut self.variables[number];
            variable.occurrences += 1;
            self.parts[part].test = (variable.known).map_or(Test::Variable(number), Test::Equals);
        } else {
            let number = self.number(store, query, node.outer())?;
            let variable = &mut self.variables[number];
            variable.occurrences += 1;
            if variable.known.is_none() {
                self.parts[part].test = Test::Context(number);
            }
            self.add_children(store, part, own, 1..2)?;
        }
        self.parts[part].children = first_child..self.parts.len();
        Ok(())
    }

    /// Adds a part for each of these children of a part's subpatterns.
    fn add_children(
        &mut self,
        store: &Store,
        part: usize,
        own: Range<usize>,
        children: Range<usize>,
    ) -> Result<()> {
        for child in children {
            let start = self.subpatterns.len();
            for at in own.clone() {
                let above = &mut self.subpatterns[at];
                let rule = store.children(above.rule)[child];
                // What is left of the index counts from the symbol before the next child.
                let mut mark = above.mark.map(|index| index - 1);
                if let Some(index) = mark {
                    let size = facts::size(store, rule)?.saturated();
                    above.mark = index.checked_sub(size).map(|rest| rest + 1);
                    mark = mark.filter(|_| index < size);
                }
                let below = Subpattern {
                    rule,
                    mark,
                    ..*above
                };
                store.budget.push(&mut self.subpatterns, below)?;
            }
            self.add_part(store, part, start..self.subpatterns.len())?;
        }
        Ok(())
    }

    fn number(&mut self, store: &Store, query: &Query, node: NodeId) -> Result<usize> {
        let mut few = self.variables.iter().take(FEW);
        let found = few.position(|variable| variable.node == node);
        if let Some(number) = found.or_else(|| self.numbers.get(&node).copied()) {
            return Ok(number);
        }
        let (number, restriction) = (self.variables.len(), query.restriction_of(node));
        if number >= FEW {
            store.budget.insert(&mut self.numbers, node, number)?;
        }
        let is_hole = restriction.is_some_and(|at| query.restrictions[at].depth == Some(0));
        let variable = Variable {
            node,
            known: is_hole.then_some(NodeId::HOLE),
            occurrences: 0,
            restriction,
        };
        store.budget.push(&mut self.variables, variable)?;
        Ok(number)
    }

    fn measure(&mut self, store: &Store) {
        for at in (0..self.parts.len()).rev() {
            let sizes = self.parts[self.parts[at].children.clone()].iter();
            let sizes = sizes.map(|child| child.least);
            let (least, outline) = match self.parts[at].test {
                Test::Equals(term) if store[term].is_plain() => {
                    (store[term].capped_size, store[term].outline)
                }
                Test::Equals(term) => (store[term].capped_size, 0),
                Test::Symbol(_) => (sizes.fold(1, u32::saturating_add), self.parts[at].outline),
                _ => (sizes.fold(1, u32::max), 0),
            };
            #[allow(clippy::unnecessary_min_or_max, reason = "tests lower the cap")]
            let least = least.min(Node::HUGE);
            (self.parts[at].least, self.parts[at].outline) = (least, outline);
        }
    }

    /// Which child of its parent a part is.
    pub fn argument(&self, part: usize) -> usize {
        part - self.parts[self.parts[part].parent].children.start
    }

    /// The terms that it names.
    pub fn terms(&self) -> impl Iterator<Item = NodeId> {
        let known = self.variables.iter().filter_map(|variable| variable.known);
        known.chain(self.parts.iter().filter_map(|part| match part.test {
            Test::Equals(term) => Some(term),
            _ => None,
        }))
    }

    pub fn bytes(&self) -> usize {
        let trees = bytes_of(&self.parts) + bytes_of(&self.roots) + bytes_of(&self.variables);
        trees + self.numbers.allocation_size() + bytes_of(&self.due) + bytes_of(&self.subpatterns)
    }
}
