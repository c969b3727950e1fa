//! Exact comparisons of terms whose variables are all constants (Theorem 2.9, Lemma 4.3).

use super::preorder::Piece;
use super::{Lockstep, Stop};
use crate::bank::Side;
use crate::bank::{Banked, NodeId, Store};
use crate::base::{Result, UBig};
use crate::substitution::Bindings;
use crate::word::{Claim, Place, Word};

/// Compares terms, and keeps their preorder words from call to call.
///
/// It is valid while no node that it saw is rolled back or collected, and not after an error.
#[derive(Debug, Default)]
pub(crate) struct Comparer {
    walk: Option<Lockstep>,
}

impl Comparer {
    fn walk(&mut self, store: &Store) -> &mut Lockstep {
        self.walk.get_or_insert_with(|| Lockstep::new(store, 0))
    }

    fn word(&mut self, store: &mut Store, node: NodeId, part: Side) -> Result<Word> {
        let (at, none) = (store.banked(node, Banked::RIGID), Bindings::default());
        let word = self
            .walk(store)
            .words
            .word(store, &none, Piece { at, part })?;
        Ok(word.unwrap_or(Word::EMPTY))
    }

    pub fn equal(&mut self, store: &mut Store, a: NodeId, b: NodeId) -> Result<bool> {
        if let Some(equal) = obviously_equal(store, a, b) {
            return Ok(equal);
        }
        let words = [
            self.word(store, a, Side::Left)?,
            self.word(store, b, Side::Left)?,
        ];
        let (budget, program) = (&store.budget, &mut self.walk(store).words.program);
        let claim = Claim {
            places: words.map(|word| Place(word, UBig::ZERO)),
            length: program.length(words[0]).clone(),
        };
        Ok(claim.length == *program.length(words[1])
            && program.seems_true(budget, &claim)?
            && program.certify_one(budget, claim)?)
    }

    /// The first preorder index at which two terms differ.
    pub fn first_difference(
        &mut self,
        store: &mut Store,
        a: NodeId,
        b: NodeId,
    ) -> Result<Option<UBig>> {
        let pair = [(a.in_bank(Banked::RIGID), b.in_bank(Banked::RIGID))];
        let (walk, mut is_wary) = (self.walk(store), false);
        loop {
            walk.start(store, &pair, is_wary)?;
            walk.position = Some(UBig::ZERO);
            let stop = walk.advance(store, &Bindings::default())?;
            if walk.certify(store)? {
                return Ok(walk.position.take().filter(|_| stop != Stop::End));
            }
            is_wary = true;
        }
    }

    /// A number that equal terms share. It never proves equality.
    pub fn fingerprint(&mut self, store: &mut Store, term: NodeId) -> Result<u64> {
        let word = self.word(store, term, Side::Left)?;
        Ok(self.walk(store).words.program.fingerprint(word).sum
            & store.thresholds::<crate::facts::FingerprintMask>().0)
    }

    pub fn bytes(&self) -> usize {
        self.walk.as_ref().map_or(0, Lockstep::bytes)
    }
}

/// Whether two terms are equal, if their cached facts tell.
#[inline]
pub(crate) fn obviously_equal(store: &Store, a: NodeId, b: NodeId) -> Option<bool> {
    let (left, right) = (&store[a], &store[b]);
    let differ = (left.is_plain() && right.is_plain())
        || (left.capped_size, left.variables) != (right.capped_size, right.variables);
    (a == b || differ).then_some(a == b)
}

/// Whether two terms, or two contexts, are equal, with variables compared as symbols.
pub(crate) fn equal(store: &mut Store, a: NodeId, b: NodeId) -> Result<bool> {
    if let Some(equal) = obviously_equal(store, a, b) {
        return Ok(equal);
    }
    let mut as_term = |id| {
        if store[id].is_term() {
            Ok(id)
        } else {
            store.plug(id, NodeId::MARKER)
        }
    };
    let (a, b) = (as_term(a)?, as_term(b)?);
    store.scoped(|store| Comparer::default().equal(store, a, b))
}

/// The first preorder index at which two terms differ.
pub(crate) fn first_difference(store: &mut Store, a: NodeId, b: NodeId) -> Result<Option<UBig>> {
    if a == b {
        Ok(None)
    } else if store[a].is_plain() && store[b].is_plain() {
        crate::position::Descent::to_plain_difference(store, a, b)?
            .index(store)
            .map(Some)
    } else {
        store.scoped(|store| Comparer::default().first_difference(store, a, b))
    }
}
