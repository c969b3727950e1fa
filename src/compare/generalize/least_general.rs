//! Plotkin's least general generalisation, on rules.
//!
//! Each pair of rules is generalised once, so dags take quadratic time at most. Where both terms
//! start with contexts, the layers that agree in head and hole are passed at once: a common prefix
//! is kept, and the rest is zipped. The result can need exponentially many rules.
//!
//! Invariant: a new variable stands for a pair of values, however they are cut.

use super::variants::renamed;
use crate::base::{Map, Number, Result, Set};
use crate::compare::layers::{Alphabet, Pace, Plugged};
use crate::compare::{Classes, equal};
use crate::position::{self, opened};
use crate::store::{Kind, NodeId, Store, SymbolId};
use crate::substitution;
use crate::word::shared::{SharedWords, Zipped};

type Pair = [NodeId; 2];

/// A generalisation of two terms.
#[derive(Debug)]
pub(crate) struct Generalization {
    pub term: NodeId,
    /// Its new variables, each with its values in the left and the right term.
    pub differences: Vec<(NodeId, Pair)>,
}

enum Task {
    Generalize(Pair),
    /// Applies a symbol to the last results.
    Apply(Pair, SymbolId),
    /// Builds the newest of [`Generalizer::skips`] from the last results.
    Land(Pair),
}

/// The layers that a skip passes.
struct Skip {
    /// Those that the terms have in common.
    common: NodeId,
    /// Pairs of layers with the same head and hole, which follow.
    zipped: Vec<Zipped>,
    /// Where the results start: one for each pair of side arguments, then one for what is below.
    first_result: usize,
}

#[derive(Default)]
struct Generalizer {
    roots: Pair,
    known: Map<Pair, NodeId>,
    tasks: Vec<Task>,
    results: Vec<NodeId>,
    skips: Vec<Skip>,
    pace: Pace,
    /// Whether a zip has met pairs out of preorder, so that the new variables must be renumbered.
    has_zipped: bool,
    classes: Classes,
    differences: Vec<(NodeId, Pair)>,
    variables: Map<Pair, NodeId>,
    /// The variables of the roots, once a new one is needed.
    taken: Option<Set<NodeId>>,
    next_number: u32,
}

/// The least general generalisation of two first-order terms. Its new variables are the lowest
/// numbered ones that neither term has, in order of first occurrence.
pub(crate) fn generalize(store: &mut Store, left: NodeId, right: NodeId) -> Result<Generalization> {
    let mut generalizer = Generalizer {
        roots: [left, right],
        ..Generalizer::default()
    };
    let term = generalizer.run(store)?;
    let differences = generalizer.differences;
    let found = Generalization { term, differences };
    match generalizer.has_zipped {
        true => in_order_of_occurrence(store, found),
        false => Ok(found),
    }
}

fn in_order_of_occurrence(store: &mut Store, mut found: Generalization) -> Result<Generalization> {
    let (budget, mut values) = (&store.budget, Map::default());
    for &(variable, pair) in &found.differences {
        budget.step()?;
        budget.insert(&mut values, variable, pair)?;
    }
    let mut old = substitution::variables(store, &[found.term])?;
    old.retain(|variable| values.contains_key(variable));
    debug_assert_eq!(old.len(), found.differences.len());
    let new = budget.collect(found.differences.iter().map(|difference| difference.0))?;
    for (difference, old) in found.differences.iter_mut().zip(&old) {
        difference.1 = values[old];
    }
    found.term = renamed(store, found.term, &old, &new)?;
    Ok(found)
}

impl Generalizer {
    fn run(&mut self, store: &mut Store) -> Result<NodeId> {
        self.tasks = store.budget.collect([Task::Generalize(self.roots)])?;
        while let Some(task) = self.tasks.pop() {
            store.budget.step()?;
            let result = match task {
                Task::Generalize(pair) => match self.start(store, pair)? {
                    Some(result) => result,
                    None => continue,
                },
                Task::Apply(pair, symbol) => {
                    let first = self.results.len() - store.symbols[symbol].arity as usize;
                    let result = store.application(symbol, &self.results[first..])?;
                    self.results.truncate(first);
                    self.remember(store, pair, result)?
                }
                Task::Land(pair) => {
                    let result = self.land(store)?;
                    self.remember(store, pair, result)?
                }
            };
            store.budget.push(&mut self.results, result)?;
        }
        Ok(self.results[0])
    }

    fn remember(&mut self, store: &Store, pair: Pair, result: NodeId) -> Result<NodeId> {
        store.budget.insert(&mut self.known, pair, result)?;
        Ok(result)
    }

    /// The result, or `None` with tasks added that leave it.
    fn start(&mut self, store: &mut Store, pair: Pair) -> Result<Option<NodeId>> {
        let [left, right] = pair;
        if left == right {
            return Ok(Some(left));
        } else if let Some(&known) = self.known.get(&pair) {
            return Ok(Some(known));
        }
        if pair.iter().any(|&term| self.pace.allows_skip(store, term)) {
            let before = store.budget.spent();
            if equal(store, left, right)? {
                return self.remember(store, pair, left).map(Some);
            }
            let layers = self.skip(store, pair)?;
            let steps = store.budget.spent() - before;
            self.pace.record(store, steps, &layers);
            if !layers.is_zero() {
                return Ok(None);
            }
        }
        let open = [opened(store, left)?, opened(store, right)?];
        let [f, g] = open.map(|term| store[term].symbol);
        if f != g {
            let variable = self.variable_for(store, pair)?;
            return self.remember(store, pair, variable).map(Some);
        }
        let arguments = store.children(open[0]).iter().zip(store.children(open[1]));
        let tasks = arguments.rev().map(|(&a, &b)| Task::Generalize([a, b]));
        store.budget.push(&mut self.tasks, Task::Apply(pair, f))?;
        store.budget.extend(&mut self.tasks, tasks)?;
        Ok(None)
    }

    /// Adds the tasks that pass the layers which agree in head and hole, and returns their number.
    fn skip(&mut self, store: &mut Store, pair: Pair) -> Result<Number> {
        if pair.iter().any(|&term| store[term].kind != Kind::Plug) {
            return Ok(Number::ZERO);
        }
        let plugs = [Plugged::of(store, pair[0])?, Plugged::of(store, pair[1])?];
        let (layers, common, zipped) = store.scoped(|store| align(store, plugs))?;
        store.budget.charge(crate::base::bytes_of(&zipped))?;
        if layers.is_zero() {
            return Ok(layers);
        }
        let [ours, theirs] = plugs.map(|plug| plug.below(store, &layers));
        let below = [ours?, theirs?];
        let budget = &store.budget;
        budget.extend(&mut self.tasks, [Task::Land(pair), Task::Generalize(below)])?;
        for rule in zipped.iter().rev() {
            let Zipped::Pair(letters) = rule else {
                continue;
            };
            let [ours, theirs] = letters.map(|layer| store.children(NodeId(layer)));
            // The two holes are a pair too, whose result is the hole.
            let sides = ours.iter().zip(theirs).rev();
            let tasks = sides.map(|(&a, &b)| Task::Generalize([a, b]));
            budget.extend(&mut self.tasks, tasks)?;
            self.has_zipped = true;
        }
        let skip = Skip {
            common,
            zipped,
            first_result: self.results.len(),
        };
        budget.push(&mut self.skips, skip)?;
        Ok(layers)
    }

    fn land(&mut self, store: &mut Store) -> Result<NodeId> {
        let skip = self.skips.pop().expect("the task has a skip");
        let mut results = &self.results[skip.first_result..];
        let result = store.scoped(|store| {
            let mut contexts = Vec::new();
            for rule in &skip.zipped {
                store.budget.step()?;
                let context = match rule {
                    Zipped::Pair([layer, _]) => {
                        let (layer, arguments) = (NodeId(*layer), results);
                        let arity = store.children(layer).len();
                        results = &arguments[arity..];
                        store.with_children(layer, &arguments[..arity])?
                    }
                    Zipped::Concat(outer, inner) => {
                        position::join(store, contexts[*outer], contexts[*inner])?
                    }
                    Zipped::Run(base, times) => position::repeat(store, contexts[*base], times)?,
                };
                store.budget.push(&mut contexts, context)?;
            }
            let zipped = contexts.last().copied().unwrap_or(NodeId::HOLE);
            let passed = position::join(store, skip.common, zipped)?;
            position::join(store, passed, results[0])
        })?;
        self.results.truncate(skip.first_result);
        Ok(result)
    }

    fn variable_for(&mut self, store: &mut Store, mut pair: Pair) -> Result<NodeId> {
        for (value, root) in pair.iter_mut().zip(self.roots) {
            // Equal subterms of a plain term are one node.
            if !store[root].is_plain() {
                *value = self.classes.representative(store, *value)?;
            }
        }
        if let Some(&variable) = self.variables.get(&pair) {
            return Ok(variable);
        }
        let variable = self.fresh_variable(store)?;
        store.budget.insert(&mut self.variables, pair, variable)?;
        store.budget.push(&mut self.differences, (variable, pair))?;
        Ok(variable)
    }

    fn fresh_variable(&mut self, store: &mut Store) -> Result<NodeId> {
        let taken = match &mut self.taken {
            Some(taken) => taken,
            unknown @ None => {
                let taken = unknown.insert(Set::default());
                for variable in substitution::variables(store, &self.roots)? {
                    store.budget.add(taken, variable)?;
                }
                taken
            }
        };
        loop {
            store.budget.step()?;
            let variable = store.numbered_variable(self.next_number)?;
            self.next_number += 1;
            if !taken.contains_key(&variable) {
                return Ok(variable);
            }
        }
    }
}

/// How many layers agree in head and hole, the context of the first ones that are the same, and
/// the zip of the others.
fn align(store: &mut Store, plugs: [Plugged; 2]) -> Result<(Number, NodeId, Vec<Zipped>)> {
    let (mut words, mut alphabet) = (SharedWords::for_layers(store)?, Alphabet::default());
    let [ours, theirs] = plugs.map(|plug| words.spell(store, plug.context));
    let layers = [ours?, theirs?];
    let heads = words.map(store, layers, |store, layer| {
        let head = (store[layer].symbol, store.hole_position(layer));
        alphabet.letter(store, head).map(Some)
    })?;
    let aligned = words.common_prefix(&store.budget, heads)?;
    let mut layers = words.prefixes(&store.budget, layers, [&aligned; 2])?;
    let same = words.common_prefix(&store.budget, layers)?;
    for word in &mut layers {
        [_, *word] = words.split(&store.budget, *word, &same)?;
    }
    let zipped = words.zip(&store.budget, layers)?;
    let common = position::prefix(store, plugs[0].context, &same)?;
    Ok((aligned, common, zipped))
}
