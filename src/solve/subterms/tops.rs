//! The distinct subterms of some targets, and how often each occurs in each of them.
//!
//! The words of the tops are sorted by their ends, which gives a compacted trie. Each point on it
//! is one distinct subterm. That occurs as often as the tops below it do, so the count is the same
//! all along an edge. Building it takes O(n log n) comparisons for n tops.

use std::cmp::Ordering;
use std::ops::Range;

use super::squares::Squares;
use super::words::{HeavyWords, heavy_argument, heavy_subterm};
use crate::base::{Budget, Map, Number, Result, Set, bytes_of};
use crate::facts;
use crate::store::{NodeId, Store};
use crate::word::unique::{UniqueWord, UniqueWords};

/// The positions of a target at which a search may succeed.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Scope {
    pub target: NodeId,
    /// If not all: those from the root to the hole of this context, which is around this term.
    pub path: Option<(NodeId, NodeId)>,
    /// With 2 or more: those below so many copies of the context above one of the positions.
    pub copies: Number,
}

/// A term and its word.
pub(crate) type Top = (NodeId, UniqueWord);

/// The common suffixes of some tops that are longer than `shorter`, up to `longest`.
pub(crate) struct Edge {
    pub shorter: Number,
    pub longest: Number,
    /// Those tops.
    pub tops: Range<usize>,
    /// The edge whose longest suffix has length `shorter`.
    pub parent: Option<usize>,
}

/// A rule with two or more arguments, and the heavy one.
pub(crate) type Branching = (NodeId, usize);

/// How often a heavy path enters a scope at a term, and how often it leaves it there.
type Crossings = [Number; 2];

#[derive(Default)]
pub(crate) struct Tops {
    pub scopes: Vec<Scope>,
    pub sorted: Vec<Top>,
    pub edges: Vec<Edge>,
    /// For each scope, one rule for each distinct letter of its target that has light arguments.
    pub branchings: Vec<Vec<Branching>>,
    /// For each scope of several copies, what it holds. The trie has its whole heavy path.
    pub squares: Vec<Option<Squares>>,
    /// For each scope, the sum of the crossings of each prefix of `sorted`.
    sums: Vec<Vec<Crossings>>,
}

/// The tops that have been met, and their crossings with each scope.
#[derive(Default)]
struct Census {
    tops: Vec<Top>,
    seen: Set<UniqueWord>,
    crossings: Map<(UniqueWord, usize), Crossings>,
}

impl Census {
    const ENTERS: usize = 0;
    const LEAVES: usize = 1;

    fn add(
        &mut self,
        budget: &Budget,
        top: Top,
        (scope, kind): (usize, usize),
        count: &Number,
    ) -> Result<()> {
        if budget.add(&mut self.seen, top.1)? {
            budget.push(&mut self.tops, top)?;
        }
        budget.reserve_entry(&mut self.crossings)?;
        self.crossings.entry((top.1, scope)).or_default()[kind].increase(count, budget)
    }

    /// Adds the tops of a scope's target, and returns its branchings.
    fn add_target(
        &mut self,
        store: &mut Store,
        words: &mut HeavyWords,
        (number, scope): (usize, &Scope),
    ) -> Result<Vec<Branching>> {
        words.word(store, scope.target)?;
        let (root, budget) = (words.align(store, scope.target)?, &store.budget);
        let (mut branchings, mut letters) = (Vec::new(), Set::default());
        // What is beside the heavy path counts for nothing unless the scope is the whole target.
        let (is_square, is_path) = (!scope.copies.is_one(), scope.path.is_some());
        let roots = [(root, Number::from(!is_square && !is_path))];
        let mut tops = budget.filled(1, (root, Number::from(is_square || !is_path)))?;
        facts::multiplicities(
            store,
            &roots,
            |_| true,
            |rule, count| {
                let arguments = store.children(rule);
                if !store[rule].has_symbol() || arguments.len() < 2 {
                    return Ok(());
                }
                let heavy = heavy_argument(store, rule)?;
                if budget.add(&mut letters, words.letter(rule))? {
                    budget.push(&mut branchings, (rule, heavy))?;
                }
                let mut light = arguments[..heavy].iter().chain(&arguments[heavy + 1..]);
                light.try_for_each(|&top| budget.push(&mut tops, (top, count.clone())))
            },
        )?;
        for (term, count) in tops {
            let top = (term, words.word(store, term)?);
            self.add(&store.budget, top, (number, Self::ENTERS), &count)?;
        }
        Ok(branchings)
    }

    /// Adds a path as the stretches of heavy paths that it is made of.
    fn add_path(
        &mut self,
        store: &mut Store,
        words: &mut HeavyWords,
        number: usize,
        (context, filler): (NodeId, NodeId),
    ) -> Result<()> {
        let root = store.plug(context, filler)?;
        let mut ends = store.budget.collect([(root, Self::ENTERS)])?;
        let mut lowest = store.budget.filled(1, filler)?;
        for (layer, below) in words.light_layers(store, context, &facts::size(store, filler)?)? {
            let light = store.plug(below, filler)?;
            let parent = store.plug(layer, light)?;
            store.budget.push(&mut ends, (light, Self::ENTERS))?;
            store.budget.push(&mut lowest, parent)?;
        }
        for term in lowest {
            if let Some(beyond) = heavy_subterm(store, term)? {
                store.budget.push(&mut ends, (beyond, Self::LEAVES))?;
            }
        }
        for (term, kind) in ends {
            let top = (term, words.word(store, term)?);
            self.add(&store.budget, top, (number, kind), &Number::ONE)?;
        }
        Ok(())
    }
}

/// Merge sort, since a comparison can fail.
fn sort_by_ends(words: &mut UniqueWords, budget: &Budget, tops: &mut Vec<Top>) -> Result<()> {
    let (mut merged, mut width) = (Vec::new(), 1);
    budget.reserve(&mut merged, tops.len())?;
    while width < tops.len() {
        for both in tops.chunks(2 * width) {
            let (mut left, mut right) = both.split_at(width.min(both.len()));
            while let ([a, ..], [b, ..]) = (left, right) {
                let is_less = words.common_suffix(budget, [a.1, b.1])?.1.is_lt();
                let side = if is_less { &mut left } else { &mut right };
                merged.push(side[0]);
                *side = &side[1..];
            }
            merged.extend(left.iter().chain(right));
        }
        std::mem::swap(tops, &mut merged);
        merged.clear();
        width *= 2;
    }
    Ok(())
}

impl Tops {
    pub fn new(store: &mut Store, words: &mut HeavyWords, scopes: &[Scope]) -> Result<Self> {
        let (mut census, mut tops) = (Census::default(), Self::default());
        for (number, scope) in scopes.iter().enumerate() {
            let branchings = census.add_target(store, words, (number, scope))?;
            store.budget.push(&mut tops.branchings, branchings)?;
            let mut squares = None;
            if !scope.copies.is_one() {
                squares = Some(Squares::new(store, words, scope)?);
            } else if let Some(path) = scope.path {
                census.add_path(store, words, number, path)?;
            }
            store.budget.push(&mut tops.squares, squares)?;
        }
        let budget = &store.budget;
        sort_by_ends(&mut words.unique, budget, &mut census.tops)?;
        for scope in 0..scopes.len() {
            let (mut sums, mut sum) = (
                budget.filled(1, Crossings::default())?,
                Crossings::default(),
            );
            for &(_, word) in &census.tops {
                budget.step()?;
                let own = census.crossings.get(&(word, scope)).into_iter().flatten();
                sum.iter_mut()
                    .zip(own)
                    .try_for_each(|(sum, own)| sum.increase(own, budget))?;
                budget.push(&mut sums, sum.clone())?;
            }
            budget.push(&mut tops.sums, sums)?;
        }
        (tops.sorted, tops.scopes) = (census.tops, budget.collect(scopes.iter().cloned())?);
        tops.link(&mut words.unique, budget)?;
        Ok(tops)
    }

    /// Makes the edges, from the common suffixes of neighbours.
    fn link(&mut self, words: &mut UniqueWords, budget: &Budget) -> Result<()> {
        // The edges on the way to the current top. A parent is set when its edge is left.
        let (mut path, edges) = (Vec::<usize>::new(), &mut self.edges);
        let edge = |longest, start| Edge {
            shorter: Number::ZERO,
            longest,
            tops: start..start,
            parent: None,
        };
        for (place, &(_, word)) in self.sorted.iter().enumerate() {
            budget.push(&mut path, edges.len())?;
            budget.push(edges, edge(words.length(word).clone(), place))?;
            let common = match self.sorted.get(place + 1) {
                Some(next) => words.common_suffix(budget, [word, next.1])?.0,
                None => Number::ZERO,
            };
            while let Some(left) = path.pop_if(|last| edges[*last].longest > common) {
                budget.arithmetic(&common)?;
                if !common.is_zero() && path.last().is_none_or(|&last| edges[last].longest < common)
                {
                    path.push(edges.len());
                    let branch = edge(common.clone(), edges[left].tops.start);
                    budget.push(edges, branch)?;
                }
                (edges[left].tops.end, edges[left].parent) = (place + 1, path.last().copied());
                if let Some(&parent) = path.last() {
                    edges[left].shorter = edges[parent].longest.clone();
                }
            }
        }
        Ok(())
    }

    /// How often a scope holds a suffix that exactly these tops have.
    pub fn occurrences(
        &self,
        budget: &Budget,
        scope: usize,
        tops: &Range<usize>,
    ) -> Result<Number> {
        let (before, after) = (&self.sums[scope][tops.start], &self.sums[scope][tops.end]);
        let sum = |kind: usize| after[kind].minus(&before[kind], budget);
        sum(Census::ENTERS)?.minus(sum(Census::LEAVES)?, budget)
    }

    /// The tops that end with `word`.
    pub fn ending_with(
        &self,
        words: &mut UniqueWords,
        budget: &Budget,
        word: UniqueWord,
    ) -> Result<Range<usize>> {
        let mut first_after = |mut range: Range<usize>, limit: Ordering| -> Result<usize> {
            while !range.is_empty() {
                let middle = range.start + range.len() / 2;
                let (common, order) = words.common_suffix(budget, [self.sorted[middle].1, word])?;
                match if common == *words.length(word) {
                    Ordering::Equal
                } else {
                    order
                } {
                    order if order <= limit => range.start = middle + 1,
                    _ => range.end = middle,
                }
            }
            Ok(range.start)
        };
        let start = first_after(0..self.sorted.len(), Ordering::Less)?;
        Ok(start..first_after(start..self.sorted.len(), Ordering::Equal)?)
    }

    pub fn bytes(&self) -> usize {
        let per_scope = self
            .sums
            .iter()
            .map(bytes_of)
            .chain(self.branchings.iter().map(bytes_of))
            .chain(self.squares.iter().flatten().map(Squares::bytes));
        let lists = bytes_of(&self.scopes) + bytes_of(&self.sums) + bytes_of(&self.branchings);
        let trie = bytes_of(&self.sorted) + bytes_of(&self.edges);
        trie + lists + bytes_of(&self.squares) + per_scope.sum::<usize>()
    }
}
