//! Remembered fingerprints of the preorder words left and right of each rule's hole.
//!
//! That of a rule follows from those of its children in a few multiplications, with no length. It
//! depends only on the word, so equal terms have the same however they are cut.

use super::fill::fill;
use super::small::{SMALL, is_small, read_small};
use crate::base::{Result, hash_of};
use crate::store::{Kind, NodeId, Side, Store, Thresholds};
use crate::word::{Field, Fingerprint, ShortWord};

static_assertions::const_assert!(SMALL <= ShortWord::MOST_LETTERS);

/// A number that equal terms, and equal contexts, share. It never proves equality.
#[inline]
pub(crate) fn hash(store: &Store, root: NodeId) -> Result<u64> {
    let node = &store[root];
    let [left, right] = match is_small(node) {
        true => of_small(store, root),
        false => fingerprints(store, root)?,
    };
    // All runs of p − 1 copies have the fingerprint 0 modulo p. The size tells most apart.
    let (size, is_term) = (node.capped_size, node.is_term());
    Ok(hash_of((left.sum, right.sum, size, is_term)))
}

#[inline]
fn of_small(store: &Store, term: NodeId) -> [Fingerprint; 2] {
    let mut word = ShortWord::default();
    read_small(store, term, |_| true, |_, node, _| word.push(node.symbol.0));
    [word.fingerprint(), Field::FIXED.empty()]
}

pub(super) fn fingerprints(store: &Store, root: NodeId) -> Result<[Fingerprint; 2]> {
    let (budget, field) = (&store.budget, &Field::FIXED);
    let look_up = |id| store.remembered.borrow().fingerprints.get(id).copied();
    let recall = |id| look_up(id).unwrap_or_else(|| of_small(store, id));
    let is_known = |id| is_small(&store[id]) || look_up(id).is_some();
    fill(store, root, is_known, |id| {
        let (node, mut words) = (&store[id], [field.empty(); 2]);
        if node.has_symbol() {
            words[0] = field.letter(node.symbol.0.into());
        }
        for (word, side) in words.iter_mut().zip([Side::Left, Side::Right]) {
            for (piece, side) in store.pieces(id, side) {
                *word = field.concat(*word, recall(piece)[side as usize]);
            }
            if node.kind == Kind::Power {
                *word = field.power(budget, *word, &store.exponent(id))?;
            }
        }
        let table = &mut store.remembered.borrow_mut().fingerprints;
        table.set(budget, id, words)
    })?;
    Ok(recall(root))
}

/// The bits of a fingerprint that count. Tests cut them to force collisions.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FingerprintMask(pub u64);

impl Thresholds for FingerprintMask {
    const RELEASE: Self = Self(u64::MAX);
}
