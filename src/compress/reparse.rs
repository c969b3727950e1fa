//! Parsing contexts anew, whatever their rules.
//!
//! Many cuts and joins leave a context with a seam for each, and replacing digrams cannot see past
//! the shared rules between seams. Recompression can: it works on the word of layers that the
//! rules spell. It is given a linear allowance, and given up when it would not make fewer rules.

use super::Rules;
use crate::bank::{Kind, NodeId, Store};
use crate::base::{Map, Number, Result};
use crate::position::repeat;
use crate::word::{self, Definition, Item};

/// Enough for words of some hundreds of levels.
const STEPS_PER_RULE: u64 = 2000;

/// The steps of the first round on a power, which cannot be given up halfway. It has a rule for
/// each binary digit, and each of those may keep the length of a run.
fn cost_of_power(exponent: &Number) -> u64 {
    let bits = exponent.bit_length() as u64;
    bits.saturating_mul(1 + bits / 256)
}

/// Rules for `roots` in which every word of layers is parsed anew, unless that does not pay.
pub(super) fn reparse(
    store: &mut Store,
    rules: &Rules,
    roots: &[NodeId],
) -> Result<Option<Vec<NodeId>>> {
    let (budget, nodes) = (&store.budget, &rules.order.nodes);
    let is_word = |id: NodeId| matches!(store[id].kind, Kind::Plug | Kind::Compose | Kind::Power);
    // Without shared compositions, digram replacement sees all that there is.
    if !nodes
        .iter()
        .any(|&id| store[id].kind == Kind::Compose && rules.is_shared(id))
    {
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
    let (mut words, mut items) = (word::Rules::default(), Vec::new());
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
                store
                    .children(id)
                    .iter()
                    .for_each(|&child| is_needed[rules.place(child)] = true);
                Item::Letter(place as u64)
            }
        };
        budget.push(&mut items, item)?;
    }
    roots
        .iter()
        .for_each(|&root| is_needed[rules.place(root)] = true);
    let mut wanted = Vec::new();
    for place in (0..nodes.len()).filter(|&place| is_needed[place] && is_word(nodes[place])) {
        budget.push(&mut wanted, items[place])?;
    }
    let parsed = words.parse_anew(budget, &wanted, count, allowance)?;
    let Some((letters, definitions)) = parsed else {
        return Ok(None);
    };
    let mut builder = Builder {
        definitions,
        made: Map::default(),
    };
    let (mut letters, mut children) = (letters.into_iter(), Vec::new());
    for (place, &id) in nodes.iter().enumerate() {
        let image = match store[id].kind {
            Kind::Plug | Kind::Compose | Kind::Power if !is_needed[place] => continue,
            Kind::Plug | Kind::Compose | Kind::Power => {
                builder.make(store, letters.next().expect("each word has a letter"))?
            }
            _ => {
                let image = |&child| builder.made[&(rules.place(child) as u64)];
                children.clear();
                store
                    .budget
                    .extend(&mut children, store.children(id).iter().map(image))?;
                store.with_children(id, &children)?
            }
        };
        store
            .budget
            .insert(&mut builder.made, place as u64, image)?;
    }
    let image = |&root| builder.made[&(rules.place(root) as u64)];
    store.budget.collect(roots.iter().map(image)).map(Some)
}

struct Builder {
    definitions: Vec<Definition>,
    /// The new rule of each letter so far.
    made: Map<u64, NodeId>,
}

impl Builder {
    /// The rule of a letter whose layers are made.
    fn make(&mut self, store: &mut Store, wanted: u64) -> Result<NodeId> {
        let (mut letter, mut path) = (wanted, Vec::new());
        loop {
            store.budget.step()?;
            if let Some(&rule) = self.made.get(&letter) {
                match path.pop() {
                    Some(parent) => letter = parent,
                    None => return Ok(rule),
                }
                continue;
            }
            let rule = match &self.definitions[(letter - Definition::FIRST) as usize] {
                Definition::Pair(part, _)
                | Definition::Pair(_, part)
                | Definition::Run(part, _)
                    if !self.made.contains_key(part) =>
                {
                    store
                        .budget
                        .push(&mut path, std::mem::replace(&mut letter, *part))?;
                    continue;
                }
                Definition::Pair(outer, inner) => store.plug(self.made[outer], self.made[inner])?,
                Definition::Run(base, times) => repeat(store, self.made[base], times)?,
            };
            store.budget.insert(&mut self.made, letter, rule)?;
        }
    }
}
