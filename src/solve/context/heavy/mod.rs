//! Searching targets of exponential height, as words.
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
//! | [`subgoals`] | What a component asks of first-order patterns. |
//! | [`query`], [`instances`] | Reduce those to ground contexts around variables. |
//! | [`matches`](mod@matches) | Lists the branches that a query leaves. |

mod fillers;
mod instances;
mod matches;
mod query;
mod squares;
mod subgoals;
#[cfg(test)]
mod tests;
mod tops;
mod words;

pub(super) use matches::Matches;
pub(super) use query::Query;
pub(super) use subgoals::{Subgoal, Subgoals};

use crate::bank::Store;
use crate::base::Result;
use tops::{Scope, Tops};
use words::HeavyWords;

/// What is kept from one branch to the next.
#[derive(Default)]
pub(super) struct HeavyPaths {
    words: HeavyWords,
    /// Those that were asked for last.
    tops: Tops,
}

impl HeavyPaths {
    fn with_tops(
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
