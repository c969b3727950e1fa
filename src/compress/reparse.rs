//! Parsing contexts anew, whatever their rules.
//!
//! Many cuts and joins leave a context with a seam for each, and replacing digrams cannot see past
//! the shared rules between seams. Recompression can: it works on the word of layers that the
//! rules spell. It is given a linear allowance, and given up when it would not make fewer rules.

use crate::base::{Map, Number, Result};
use crate::position::repeat;
use crate::store::{Kind, NodeId, Sharing, Store};
use crate::word::{Bodies, Definition, Item};

/// Enough for words of some hundreds of levels. More would waste more where it is given up.
const STEPS_PER_RULE: u64 = 2000;

/// The steps that a power adds to the first round, which cannot be given up halfway. It becomes a
/// rule for each binary digit, and each of those may handle a number as long as the exponent.
fn cost_of_power(exponent: &Number) -> u64 {
    let bits = exponent.bit_length() as u64;
    bits.saturating_mul(1 + bits / 256)
}

/// Rules for `roots` in which every word of layers is parsed anew, unless that does not pay.
pub(super) fn reparse(
    store: &mut Store,
    rules: &Sharing,
    roots: &[NodeId],
) -> Result<Option<Vec<NodeId>>> {
    let (budget, nodes) = (&store.budget, &rules.order.nodes);
    let is_word = |id: NodeId| matches!(store[id].kind, Kind::Plug | Kind::Compose | Kind::Power);
    // Without shared compositions, digram replacement sees all that there is.
    let is_shared = |&id: &NodeId| store[id].kind == Kind::Compose && rules.is_shared(id);
    if !nodes.iter().any(is_shared) {
        return Ok(None);
    }
    let count = nodes.iter().filter(|&&id| is_word(id)).count();
    let allowance = STEPS_PER_RULE * count as u64;
    let powers = nodes.iter().filter(|&&id| store[id].kind == Kind::Power);
    let costs = powers.map(|&id| cost_of_power(&store.exponent(id)));
    if costs.fold(0, u64::saturating_add) > allowance {
        return Ok(None);
    }
    // A letter is the place of a layer, or of the term that ends a word.
    let (mut words, mut items) = (Bodies::default(), Vec::new());
    let mut is_needed = budget.filled(nodes.len(), false)?;
    for (place, &id) in nodes.iter().enumerate() {
        let item = |child| items[rules.place(child)];
        let node = &store[id];
        let item = match node.kind {
            Kind::Plug | Kind::Compose => {
                words.concat(budget, &[item(node.outer()), item(node.inner())])?
            }
            Kind::Power => words.power(budget, item(node.outer()), &store.exponent(id))?,
            _ => {
                budget.steps(store.children(id).len())?;
                for &child in store.children(id) {
                    is_needed[rules.place(child)] = true;
                }
                Item::Letter(place as u64)
            }
        };
        budget.push(&mut items, item)?;
    }
    for &root in roots {
        is_needed[rules.place(root)] = true;
    }
    let mut wanted = Vec::new();
    for place in (0..nodes.len()).filter(|&place| is_needed[place] && is_word(nodes[place])) {
        budget.push(&mut wanted, items[place])?;
    }
    let parsed = words.parse_anew(budget, &wanted, count, allowance)?;
    let Some((letters, definitions)) = parsed else {
        return Ok(None);
    };
    let (mut letters, mut children) = (letters.into_iter(), Vec::new());
    let (mut made, mut due) = (Map::default(), Vec::new());
    for (place, &id) in nodes.iter().enumerate() {
        let image = match store[id].kind {
            Kind::Plug | Kind::Compose | Kind::Power if !is_needed[place] => continue,
            Kind::Plug | Kind::Compose | Kind::Power => {
                let letter = letters.next().expect("each word has a letter");
                store.budget.push(&mut due, letter)?;
                make_rules(store, &definitions, &mut due, &mut made)?;
                made[&letter]
            }
            _ => store.map_children(id, &mut children, |&id| made[&(rules.place(id) as u64)])?,
        };
        store.budget.insert(&mut made, place as u64, image)?;
    }
    let image = |&root| made[&(rules.place(root) as u64)];
    store.budget.collect(roots.iter().map(image)).map(Some)
}

/// Adds the rules of the `due` letters to `made`, which has those of their layers already.
fn make_rules(
    store: &mut Store,
    definitions: &[Definition],
    due: &mut Vec<u64>,
    made: &mut Map<u64, NodeId>,
) -> Result<()> {
    while let Some(letter) = due.pop() {
        store.budget.step()?;
        if made.contains_key(&letter) {
            continue;
        }
        let rule = match &definitions[(letter - Definition::FIRST) as usize] {
            Definition::Pair(part, _) | Definition::Pair(_, part) | Definition::Run(part, _)
                if !made.contains_key(part) =>
            {
                store.budget.extend(due, [letter, *part])?;
                continue;
            }
            Definition::Pair(outer, inner) => store.plug(made[outer], made[inner])?,
            Definition::Run(base, times) => repeat(store, made[base], times)?,
        };
        store.budget.insert(made, letter, rule)?;
    }
    Ok(())
}
