//! Shortens long chains of aliases by path splitting, beside the trail, which stays as it was bound.
//!
//! A shortcut is valid until the newest binding that it passes is undone. That is checked on use,
//! so undoing costs nothing and spares the older shortcuts. Following takes amortised logarithmic
//! time.

use super::Bindings;
use crate::base::{Result, bytes_of};
use crate::store::{Banked, Kind, Store};

#[derive(Clone, Copy, Debug)]
struct Shortcut {
    /// The place of a binding further down the chain.
    target: u32,
    /// The highest place on the way, that of the target included.
    newest: u32,
    /// The era in which the shortcut was made, or 0 for none.
    made: u64,
    /// The era in which the binding at this place was first seen.
    born: u64,
}

#[derive(Debug, Default)]
pub(super) struct Shortcuts {
    /// One for each of the first bindings.
    from: Vec<Shortcut>,
    /// Grows whenever more bindings are seen, which tells a binding from an undone one at the same
    /// place.
    era: u64,
}

impl Shortcuts {
    pub fn bytes(&self) -> usize {
        bytes_of(&self.from)
    }

    pub fn truncate(&mut self, length: usize) {
        self.from.truncate(length);
    }

    /// [`Bindings::resolve`] for a bound variable.
    pub fn follow(&mut self, store: &Store, bindings: &Bindings, start: Banked) -> Result<Banked> {
        self.catch_up(store, bindings.len())?;
        let found = bindings.find(store[start.node].symbol, start.bank);
        let (mut place, _) = found.expect("the variable is bound");
        let mut next = self.hop(store, bindings, place);
        while let Some((middle, newest)) = next {
            store.budget.step()?;
            next = self.hop(store, bindings, middle);
            if let Some((target, newer)) = next {
                self.from[place] = Shortcut {
                    target: target as u32,
                    newest: newest.max(newer) as u32,
                    made: self.era,
                    ..self.from[place]
                };
            }
            place = middle;
        }
        Ok(bindings.trail[place].value)
    }

    fn catch_up(&mut self, store: &Store, length: usize) -> Result<()> {
        let missing = length - self.from.len();
        if missing > 0 {
            store.budget.reserve_kept(&mut self.from, missing)?;
            self.era += 1;
            let none = Shortcut {
                target: 0,
                newest: 0,
                made: 0,
                born: self.era,
            };
            self.from.resize(length, none);
        }
        Ok(())
    }

    /// A later binding on the chain from `place`, and the highest place up to there.
    fn hop(&self, store: &Store, bindings: &Bindings, place: usize) -> Option<(usize, usize)> {
        let shortcut = self.from[place];
        let newest = self.from.get(shortcut.newest as usize);
        if newest.is_some_and(|newest| newest.born <= shortcut.made) {
            return Some((shortcut.target as usize, shortcut.newest as usize));
        }
        let value = bindings.trail[place].value;
        let node = Some(&store[value.node]).filter(|node| node.kind == Kind::Variable)?;
        let (next, _) = bindings.find(node.symbol, value.bank)?;
        Some((next, next))
    }
}
