//! The variable condition at every level of a path.
//!
//! The winner must have each variable at least as often as the loser, in each pair of subterms on
//! the path. Going down a level takes the right siblings away from both. So no prefix of the path
//! may take more from the winner than from the loser, beyond what the winner has to spare.
//!
//! A short path is walked. On a long one each variable has two words of counts, and unless they are
//! equal or all of the winner's can be spared, their zip tells. That alone can take exponential
//! time, and must: subset sum reduces to it.

use crate::base::{Budget, Map, Number, Result};
use crate::compare::layers::{Alphabet, Tuning};
use crate::compare::order::counts::Counts;
use crate::facts;
use crate::store::{Kind, NodeId, Postorder, Side, Store};
use crate::word::Shift;
use crate::word::shared::{SharedRule, SharedWord, SharedWords, Zipped};

/// `paths` are the layers of the winner and of the loser, and `spare` says how many more
/// occurrences of a variable the winner has at the root.
pub(super) fn holds(
    store: &mut Store,
    counts: &Counts,
    words: &mut SharedWords,
    paths: [SharedWord; 2],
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
    let siblings = |&layer: &NodeId| store.arguments_in(layer, Side::Right);
    for &sibling in layers.iter().flat_map(siblings) {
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
    words: &SharedWords,
    paths: [SharedWord; 2],
    spare: impl Fn(NodeId) -> Number,
) -> Result<bool> {
    let budget = &store.budget;
    let (mut left, mut contents) = (Map::default(), Map::default());
    let ours = words.written_out(budget, paths[0])?;
    let theirs = words.written_out(budget, paths[1])?;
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

/// The variables right of a layer's hole, and how often each occurs there. A variable may be listed
/// more than once, and its counts then add up.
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
    words: &mut SharedWords,
    paths: [SharedWord; 2],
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
    let mut alphabet = Alphabet::default();
    let taken = words.map(store, paths, |store, layer| {
        let siblings = store.arguments_in(layer, Side::Right);
        let count = sum(&store.budget, &counts, siblings)?;
        alphabet.letter(store, count).map(Some)
    })?;
    let budget = &store.budget;
    Ok(total(budget, words, taken[0], &alphabet)? <= *spare
        || words.common_prefix(&store.budget, taken)? == *words.length(taken[0])
        || shift_of(budget, &words.zip(budget, taken)?, &alphabet)?.taken <= *spare)
}

/// The sum of the counts in a word.
fn total(
    budget: &Budget,
    words: &mut SharedWords,
    word: SharedWord,
    alphabet: &Alphabet<Number>,
) -> Result<Number> {
    let mut sums = Map::<SharedWord, Number>::default();
    for part in words.parts(budget, &[word])? {
        let sum = match words.rule(part) {
            SharedRule::Empty => Number::ZERO,
            SharedRule::Letter(letter) => alphabet.value(*letter).clone(),
            SharedRule::Concat(left, right) => sums[left].plus(&sums[right], budget)?,
            SharedRule::Run(base, times) => sums[base].times(times, budget)?,
        };
        budget.insert(&mut sums, part, sum)?;
    }
    Ok(sums[&word].clone())
}

/// What the levels of a zip do to the winner's spare occurrences. Each adds the loser's count, and
/// subtracts the winner's.
fn shift_of(budget: &Budget, rules: &[Zipped], alphabet: &Alphabet<Number>) -> Result<Shift> {
    let mut done: Vec<Shift> = Vec::new();
    for rule in rules {
        budget.step()?;
        let shift = match rule {
            Zipped::Pair([ours, theirs]) => {
                Shift::net(alphabet.value(*theirs), alphabet.value(*ours), budget)?
            }
            Zipped::Concat(first, second) => done[*first].then(&done[*second], budget)?,
            Zipped::Run(copy, times) => done[*copy].repeated(times, budget)?,
        };
        budget.push(&mut done, shift)?;
    }
    Ok(done.pop().expect("the path is not empty"))
}
