//! A context as a word of layers: what the orders and generalisation need to *skip* many at once.

mod spell;

use crate::base::{Map, Number, Result};
use crate::position;
use crate::store::{Kind, NodeId, Store, Thresholds};

/// When the algorithms on words take over from those on single layers. No answer depends on it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    /// Whether the loops for small terms are tried first.
    pub tries_small: bool,
    /// A term of at most this many symbols is read faster than it is turned into a word.
    pub small_size: u32,
    /// Whether a skip that gained little is followed by a pause: see [`Pace`].
    pub pauses: bool,
    /// So few levels or variables are checked one at a time, which needs no zip.
    pub few: usize,
    /// The pairs per word that a zip makes before it spends time on a search for hidden periods.
    pub pairs_per_word: usize,
}

impl Thresholds for Tuning {
    const RELEASE: Self = Self {
        tries_small: true,
        small_size: 128,
        pauses: true,
        few: 8,
        pairs_per_word: 16,
    };
}

/// A term as one context, which may be the hole, around a term that is no plug.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plugged {
    pub context: NodeId,
    base: NodeId,
}

impl Plugged {
    pub fn of(store: &mut Store, mut base: NodeId) -> Result<Self> {
        store.scoped(|store| {
            let mut contexts = Vec::new();
            while store[base].kind == Kind::Plug {
                store.budget.step()?;
                store.budget.push(&mut contexts, store[base].outer())?;
                base = store[base].inner();
            }
            let context = store.compose_all(&mut contexts)?;
            Ok(Self { context, base })
        })
    }

    /// The subterm below the first `depth` layers.
    pub fn below(self, store: &mut Store, depth: &Number) -> Result<NodeId> {
        let rest = store.scoped(|store| position::suffix(store, self.context, depth))?;
        store.plug(rest, self.base)
    }
}

/// Decides when to try a skip over many layers, which reads all rules of two contexts.
///
/// A skip that passes fewer layers than it takes steps is followed by as many steps without one. So
/// skips that do not pay at most double the time, and one that does is only put off by that much.
#[derive(Debug, Default)]
pub(crate) struct Pace {
    paused_until: u64,
}

impl Pace {
    pub fn allows_skip(&self, store: &Store, term: NodeId) -> bool {
        let (node, tuning) = (&store[term], store.thresholds::<Tuning>());
        let is_large = || (node.known_size()).is_none_or(|size| size > tuning.small_size);
        node.kind == Kind::Plug && is_large() && store.budget.spent() >= self.paused_until
    }

    pub fn record(&mut self, store: &Store, steps: u64, layers: &Number) {
        if store.thresholds::<Tuning>().pauses && layers.saturated() < steps.into() {
            self.paused_until = store.budget.spent() + steps;
        }
    }
}

/// Numbers values in the order in which they come, to make letters of them.
#[derive(Debug, Default)]
pub(crate) struct Alphabet<T> {
    letters: Map<T, u32>,
    values: Vec<T>,
}

impl<T: Clone + Eq + std::hash::Hash> Alphabet<T> {
    pub fn letter(&mut self, store: &Store, value: T) -> Result<u32> {
        if let Some(&letter) = self.letters.get(&value) {
            return Ok(letter);
        }
        let letter = self.values.len() as u32;
        store.budget.push(&mut self.values, value.clone())?;
        store.budget.insert(&mut self.letters, value, letter)?;
        Ok(letter)
    }

    pub fn value(&self, letter: u32) -> &T {
        &self.values[letter as usize]
    }
}
