//! The variable condition at every level of a path.
//!
//! Going down a level takes the right siblings away from both terms. So for each variable, no
//! prefix of the path may take more from the winner than from the loser, beyond what the winner has
//! to spare at the root.
//!
//! A short path is walked. On a long one each variable has two words of counts, and unless they are
//! equal or all of the winner's can be spared, their zip tells. That alone can take exponential
//! time, and must: subset sum reduces to it.

use crate::bank::{Kind, NodeId, Postorder, Side, Store};
use crate::base::{Budget, Map, Number, Result};
use crate::compare::layers::{Alphabet, Rule, Tuning, Word, Words, Zipped, zip};
use crate::compare::order::counts::Counts;
use crate::facts;

/// `paths` are the layers of the winner and of the loser, and `spare` says how many more
/// occurrences of a variable the winner has at the root.
pub(super) fn holds(
    store: &mut Store,
    counts: &Counts,
    words: &mut Words,
    paths: [Word; 2],
    spare: impl Fn(NodeId) -> Number,
) -> Result<bool> {
    if paths[0] == paths[1] {
        return Ok(true);
    }
    let few = store.thresholds::<Tuning>().few;
    let levels = words.length(paths[0]).saturated();
    if levels <= few as u128 {
        return holds_by_level(store, counts, words, paths, spare);
    }
    let (budget, mut rules) = (&store.budget, Postorder::default());
    let layers = words.layers(budget, &paths)?;
    for &sibling in layers
        .iter()
        .flat_map(|&layer| store.arguments_in(layer, Side::Right))
    {
        budget.step()?;
        rules.extend(store, sibling, |node| !node.is_ground())?;
    }
    let mut variables = budget.collect(rules.nodes.iter().copied())?;
    variables.retain(|&id| store[id].kind == Kind::Variable);

    let size = rules.nodes.len() + words.parts(budget, &paths)?.len();
    let by_variable = variables.len() as u128 * size as u128;
    if variables.len() > few && levels <= by_variable {
        return holds_by_level(store, counts, words, paths, spare);
    }
    for variable in variables {
        if !holds_for(store, words, paths, &rules, variable, &spare(variable))? {
            return Ok(false);
        }
    }
    Ok(true)
}

fn holds_by_level(
    store: &Store,
    counts: &Counts,
    words: &Words,
    paths: [Word; 2],
    spare: impl Fn(NodeId) -> Number,
) -> Result<bool> {
    let budget = &store.budget;
    let (mut left, mut contents) = (Map::default(), Map::default());
    let (ours, theirs) = (
        words.written_out(budget, paths[0])?,
        words.written_out(budget, paths[1])?,
    );
    for (&ours, &theirs) in ours.iter().zip(&theirs).filter(|(a, b)| a != b) {
        for layer in [theirs, ours] {
            if !contents.contains_key(&layer) {
                budget.insert(&mut contents, layer, right_variables(store, counts, layer)?)?;
            }
            for (variable, count) in &contents[&layer] {
                budget.step()?;
                budget.reserve_entry(&mut left)?;
                let left = left.entry(*variable).or_insert_with(|| spare(*variable));
                if layer == theirs {
                    left.increase(count, budget)?;
                } else if *left < *count {
                    return Ok(false);
                } else {
                    left.decrease(count, budget)?;
                }
            }
        }
    }
    Ok(true)
}

/// The variables right of a layer's hole, and how often each occurs there. One may be listed in parts.
fn right_variables(store: &Store, counts: &Counts, layer: NodeId) -> Result<Vec<(NodeId, Number)>> {
    let (budget, mut found) = (&store.budget, Vec::new());
    let mark = budget.scratch_mark();
    let mut roots = Vec::new();
    for &sibling in store.arguments_in(layer, Side::Right) {
        budget.step()?;
        match counts.get(sibling) {
            Some(known) => budget.extend(&mut found, known.iter().cloned())?,
            None => budget.push(&mut roots, (sibling, Number::ONE))?,
        }
    }
    let has_variables = |id: NodeId| !store[id].is_ground();
    facts::multiplicities(store, &roots, has_variables, |id, count| {
        match store[id].kind {
            Kind::Variable => budget.push(&mut found, (id, count.clone())),
            _ => Ok(()),
        }
    })?;
    budget.release_scratch(mark);
    budget.charge(crate::base::bytes_of(&found))?;
    Ok(found)
}

/// `rules` are those of the right siblings that hold variables.
fn holds_for(
    store: &mut Store,
    words: &mut Words,
    paths: [Word; 2],
    rules: &Postorder,
    variable: NodeId,
    spare: &Number,
) -> Result<bool> {
    let sum = |budget: &Budget, counts: &[Number], parts: &[NodeId]| {
        budget.steps(1 + parts.len())?;
        let mut places = parts.iter().filter_map(|&part| rules.place(part));
        places.try_fold(Number::ZERO, |sum, place| sum.plus(&counts[place], budget))
    };
    let (budget, mut counts) = (&store.budget, Vec::new());
    for &id in &rules.nodes {
        let count = match (store[id].kind, sum(budget, &counts, store.children(id))?) {
            (Kind::Variable, _) => Number::from(id == variable),
            (Kind::Power, count) => count.times(store.exponent(id), budget)?,
            (_, count) => count,
        };
        budget.push(&mut counts, count)?;
    }
    let mut alphabet = Alphabet::new();
    let taken = words.map(store, paths, |store, layer| {
        let count = sum(
            &store.budget,
            &counts,
            store.arguments_in(layer, Side::Right),
        )?;
        alphabet.letter(store, count).map(Some)
    })?;
    let budget = &store.budget;
    Ok(total(budget, words, taken[0], &alphabet)? <= *spare
        || words.common_prefix(store, taken)? == *words.length(taken[0])
        || Stretch::of(budget, &zip(store, words, taken)?, &alphabet)?.needs <= *spare)
}

/// The sum of the counts in a word.
fn total(
    budget: &Budget,
    words: &mut Words,
    word: Word,
    alphabet: &Alphabet<Number>,
) -> Result<Number> {
    let mut sums = Map::<Word, Number>::default();
    for part in words.parts(budget, &[word])? {
        let sum = match words.rule(part) {
            Rule::Empty => Number::ZERO,
            Rule::Letter(letter) => alphabet.value(*letter).clone(),
            Rule::Concat(left, right) => sums[left].plus(&sums[right], budget)?,
            Rule::Run(base, times) => sums[base].times(times, budget)?,
        };
        budget.insert(&mut sums, part, sum)?;
    }
    Ok(sums[&word].clone())
}

/// What some levels do to the winner's spare occurrences: they need so many, and leave so many.
#[derive(Clone, Default)]
struct Stretch {
    needs: Number,
    leaves: Number,
}

impl Stretch {
    fn of(budget: &Budget, rules: &[Zipped], alphabet: &Alphabet<Number>) -> Result<Self> {
        let mut done: Vec<Self> = Vec::new();
        for rule in rules {
            budget.step()?;
            let stretch = match rule {
                Zipped::Pair(letters) => {
                    let [ours, theirs] = letters.map(|letter| alphabet.value(letter));
                    Self::net(budget, ours, theirs)?
                }
                Zipped::Concat(first, second) => {
                    let (first, second) = (&done[*first], &done[*second]);
                    let seam = Self::net(budget, &second.needs, &first.leaves)?;
                    Self {
                        needs: seam.needs.plus(&first.needs, budget)?,
                        leaves: seam.leaves.plus(&second.leaves, budget)?,
                    }
                }
                Zipped::Run(copy, times) => {
                    let (copy, seams) = (&done[*copy], times.minus(1, budget)?);
                    let seam = Self::net(budget, &copy.needs, &copy.leaves)?;
                    Self {
                        needs: seam
                            .needs
                            .times(&seams, budget)?
                            .plus(&copy.needs, budget)?,
                        leaves: seam
                            .leaves
                            .times(&seams, budget)?
                            .plus(&copy.leaves, budget)?,
                    }
                }
            };
            budget.push(&mut done, stretch)?;
        }
        Ok(done.pop().expect("the path is not empty"))
    }

    /// Gets `given` first, and then gives up `taken`.
    fn net(budget: &Budget, taken: &Number, given: &Number) -> Result<Self> {
        let common = taken.min(given);
        Ok(Self {
            needs: taken.minus(common, budget)?,
            leaves: given.minus(common, budget)?,
        })
    }
}
