//! The subterms of terms of exponential height, as words.
//!
//! A term is written as its layers down the *heavy path*, which takes the largest argument, and
//! the leftmost on a tie. A letter is a layer with its other arguments, or the leaf at the end.
//! Equal terms have equal words. Every subterm is a suffix of the word of a *top*, which is the
//! root or an argument beside a heavy path, and there are only polynomially many tops. A *light*
//! step at least halves the size, so any path takes logarithmically many of them.
//!
//! | Module | Job |
//! |---|---|
//! | [`words`] | From terms to words, and back. |
//! | [`tops`] | The distinct subterms of some targets, as a trie of their tops. |
//! | [`squares`] | The subterms that lie below two or more copies of a context. |
//! | [`fillers`] | `F1(C1[X]) = t1, F2(F2(C2[X])) = t2, ..` for ground contexts. |

mod fillers;
mod squares;
mod tops;
mod words;

pub(super) use fillers::{Demand, Fillers, as_in_target, occurrences};
pub(super) use tops::Scope;
pub(super) use words::least_heavy;

use crate::base::{Natural, Result};
use crate::compare;
use crate::facts::{self, Extent};
use crate::position::{self, Position};
use crate::store::{NodeId, Store};
use tops::Tops;
use words::HeavyWords;

/// What is kept from one question to the next.
#[derive(Default)]
pub(crate) struct HeavyPaths {
    words: HeavyWords,
    /// Those that were asked for last.
    tops: Tops,
}

impl HeavyPaths {
    pub fn with_tops(
        &mut self,
        store: &mut Store,
        scopes: &[Scope],
    ) -> Result<(&mut HeavyWords, &Tops)> {
        if self.tops.scopes != scopes {
            self.tops = Tops::new(store, &mut self.words, scopes)?;
        }
        Ok((&mut self.words, &self.tops))
    }

    pub fn bytes(&self) -> usize {
        self.words.bytes() + self.tops.bytes()
    }
}

/// The term that gives `term` in the hole of `context`, if there is one. Only the subterm at the
/// hole's index can fit.
pub(super) fn strip_by_size(
    store: &mut Store,
    context: NodeId,
    term: NodeId,
) -> Result<Option<NodeId>> {
    let (above, size) = (facts::size(store, context)?, facts::size(store, term)?);
    if above >= size {
        return Ok(None);
    }
    let hole = Natural(facts::extent(store, context, Extent::Left)?);
    let rest = store.scoped(|store| position::subterm(store, term, Position::Index(&hole)))?;
    if above.plus(facts::size(store, rest)?, &store.budget)? != size {
        return Ok(None);
    }
    let rebuilt = store.plug(context, rest)?;
    Ok(compare::equal(store, rebuilt, term)?.then_some(rest))
}
