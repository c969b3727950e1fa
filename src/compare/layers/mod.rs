//! A context as a word of layers: what the orders and generalisation need to pass many at once.

mod factors;
mod words;
mod zip;

pub(crate) use words::{Rule, Word, Words};
pub(crate) use zip::{Zipped, zip};

use crate::bank::{Kind, NodeId, Store, Thresholds};
use crate::base::{Map, Number, Result};
use crate::position;

/// When the algorithms on words take over from those that go layer by layer.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    /// Whether the loops for small terms are tried first.
    pub tries_small: bool,
    /// A term of at most this many symbols is not worth a leap.
    pub small_size: u32,
    /// Whether a leap that gained little is followed by a pause.
    pub pauses: bool,
    /// So few levels or variables can be checked one at a time.
    pub few: usize,
    /// The pairs per word that a zip tries before it looks for hidden periods.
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
pub(crate) struct Spine {
    pub context: NodeId,
    base: NodeId,
}

impl Spine {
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

/// Decides when to try a leap over many layers, which reads all rules of two contexts.
///
/// One that passes fewer layers than it takes steps is followed by as many steps without one. So
/// leaps that do not pay at most double the time, and one that does is only put off by that much.
#[derive(Debug, Default)]
pub(crate) struct Pace {
    paused_until: u64,
}

impl Pace {
    pub fn allows_leap(&self, store: &Store, term: NodeId) -> bool {
        let (node, tuning) = (&store[term], store.thresholds::<Tuning>());
        node.kind == Kind::Plug
            && node
                .known_size()
                .is_none_or(|size| size > tuning.small_size)
            && store.budget.spent() >= self.paused_until
    }

    pub fn record(&mut self, store: &Store, steps: u64, layers: &Number) {
        if store.thresholds::<Tuning>().pauses && layers.saturated() < steps.into() {
            self.paused_until = store.budget.spent() + steps;
        }
    }
}

/// Numbers values in the order in which they come, to make letters of them.
#[derive(Debug)]
pub(crate) struct Alphabet<T> {
    letters: Map<T, u32>,
    values: Vec<T>,
}

impl<T: Clone + Eq + std::hash::Hash> Alphabet<T> {
    pub fn new() -> Self {
        Self {
            letters: Map::default(),
            values: Vec::new(),
        }
    }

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
