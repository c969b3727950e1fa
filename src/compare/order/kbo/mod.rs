//! The Knuth-Bendix order on rules.
//!
//! Unequal weights and the balances of the variables decide, and both follow from counts, with no
//! instance built. On a tie the terms are cut at their first difference, as `C[a]` and `D[b]`. The
//! weights of the subterms on that path stay tied for as long as those of the right siblings do, so
//! at the first level where they differ the lighter siblings win. If there is none, the heads of
//! `a` and `b` decide. The winner must meet the variable condition at every level down to there.
//!
//! All is polynomial in the rules but that last condition: see [`condition`].

mod condition;

use std::cmp::Ordering;

use super::comparison::Comparison::{self, Equal, Greater, Incomparable, Less};
use super::counts::Counts;
use super::instances::{Balance, Instances, add_balance};
use super::{Order, Question, weight};
use crate::base::{Map, Number, Result};
use crate::compare;
use crate::compare::layers::Alphabet;
use crate::position::Descent;
use crate::store::{Banked, Kind, NodeId, Side, Store, SymbolId};
use crate::substitution::Bindings;
use crate::word::shared::SharedWords;

/// The weight and the variables that each instance has more than the other.
struct Census {
    weight: Balance,
    variables: Map<Banked, Balance>,
}

impl Census {
    /// `weight` is that of the terms without their bindings.
    fn take(store: &Store, order: &Order, terms: &Instances<'_>, weight: Balance) -> Result<Self> {
        let (budget, variables) = (&store.budget, Map::default());
        let mut census = Self { weight, variables };
        terms.balances(store, |variable, value, balance| {
            let Some(value) = value else {
                budget.reserve_entry(&mut census.variables)?;
                let variable = variable.node.in_bank(variable.bank & !Banked::RIGID);
                let total = census.variables.entry(variable).or_default();
                return add_balance(budget, total, balance);
            };
            let gain = super::weight(store, order, value.node)?.minus(1, budget)?;
            for (weight, count) in census.weight.iter_mut().zip(balance) {
                weight.increase(count.times(&gain, budget)?, budget)?;
            }
            Ok(())
        })?;
        Ok(census)
    }

    /// Whether the variable condition at the root lets the side that `leader` favours win.
    fn allows(&self, leader: Comparison) -> bool {
        let loser = usize::from(leader == Greater);
        let mut balances = self.variables.values();
        balances.all(|balance| balance[loser].is_zero())
    }
}

pub(super) fn compare(
    store: &mut Store,
    order: &Order,
    bindings: &Bindings,
    terms: [Banked; 2],
    question: Question,
) -> Result<Comparison> {
    let [ours, theirs] = terms.map(|at| weight(store, order, at.node));
    let weights = [ours?, theirs?];
    // Bindings only add weight, so a ground term that is lighter without them loses.
    let is_fixed = terms.map(|at| !bindings.may_change(store, at));
    match weights[0].cmp(&weights[1]) {
        Ordering::Greater if store[terms[1].node].is_ground() => return Ok(Greater),
        Ordering::Less if store[terms[0].node].is_ground() => return Ok(Less),
        Ordering::Less if question == Question::IsGreater && is_fixed[0] => return Ok(Less),
        _ => {}
    }
    let counts = &mut *order.counts.borrow_mut();
    let instances = Instances::new(store, bindings, counts, terms)?;
    let mut census = Census::take(store, order, &instances, weights)?;
    let leader = census.weight[0].cmp(&census.weight[1]).into();
    if leader != Equal {
        let wins = census.allows(leader);
        return Ok(if wins { leader } else { Incomparable });
    } else if !census.allows(Greater) && (question == Question::IsGreater || !census.allows(Less)) {
        return Ok(Incomparable);
    }
    let built = instances.build(store)?;
    if built.map(Banked::from) != terms {
        let none = Bindings::default();
        let instances = Instances::new(store, &none, counts, built.map(Banked::from))?;
        census = Census::take(store, order, &instances, census.weight)?;
    }
    break_tie(store, order, counts, built, &census, question)
}

/// Compares terms of equal weight.
fn break_tie(
    store: &mut Store,
    order: &Order,
    counts: &Counts,
    terms: [NodeId; 2],
    census: &Census,
    question: Question,
) -> Result<Comparison> {
    let Some([(left, f), (right, g)]) = store.scoped(|store| cut_at_difference(store, terms))?
    else {
        return Ok(Equal);
    };
    let mut words = SharedWords::for_layers(store)?;
    let paths = [words.spell(store, left)?, words.spell(store, right)?];
    // Levels without right siblings change nothing. Both paths have the same, and drop them.
    let mut paths = words.map(store, paths, |store, layer| {
        Ok(store[layer].has_right().then_some(layer.0))
    })?;
    let (mut alphabet, mut letters) = (Alphabet::default(), Map::default());
    // From the inside out, since inner siblings tend to be parts of outer ones.
    for layer in words.layers(&store.budget, &paths)?.into_iter().rev() {
        let mut sum = Number::ZERO;
        for &sibling in store.arguments_in(layer, Side::Right) {
            store.budget.step()?;
            sum.increase(weight(store, order, sibling)?, &store.budget)?;
        }
        let letter = alphabet.letter(store, sum)?;
        store.budget.insert(&mut letters, layer, letter)?;
    }
    let siblings = words.map(store, paths, |_, layer| Ok(Some(letters[&layer])))?;
    let (budget, tied) = (&store.budget, words.common_prefix(&store.budget, siblings)?);
    let is_variable = |symbol| store[store.symbols[symbol].leaf].kind == Kind::Variable;
    let leader = if tied < *words.length(paths[0]) {
        let levels = tied.plus(1, budget)?;
        paths = words.prefixes(budget, paths, [&levels; 2])?;
        let [ours, theirs] = siblings.map(|word| words.letter_at(budget, word, &tied));
        alphabet.value(theirs?).cmp(alphabet.value(ours?)).into()
    } else if is_variable(g) {
        Greater
    } else if is_variable(f) {
        Less
    } else {
        order.precedence(store, f, g).into()
    };
    if leader == Less && question == Question::IsGreater {
        return Ok(Less);
    }
    let winner = usize::from(leader == Less);
    let spare = |variable: NodeId| match census.variables.get(&Banked::from(variable)) {
        Some(balance) => balance[winner].clone(),
        None => Number::ZERO,
    };
    let paths = [paths[winner], paths[1 - winner]];
    let wins = census.allows(leader) && condition::holds(store, counts, &mut words, paths, spare)?;
    Ok(if wins { leader } else { Incomparable })
}

/// For each term, the context above the first difference and the symbol at it.
fn cut_at_difference(
    store: &mut Store,
    [left, right]: [NodeId; 2],
) -> Result<Option<[(NodeId, SymbolId); 2]>> {
    let [ours, theirs] = if left != right && store[left].is_plain() && store[right].is_plain() {
        [(left, right), (right, left)].map(|(a, b)| Descent::to_plain_difference(store, a, b))
    } else if let Some(index) = compare::first_difference(store, left, right)? {
        [left, right].map(|term| Descent::to_index(store, term, &index))
    } else {
        return Ok(None);
    };
    let mut cut =
        |descent: Descent| -> Result<_> { Ok((descent.above(store)?, descent.head(store)?)) };
    Ok(Some([cut(ours?)?, cut(theirs?)?]))
}
