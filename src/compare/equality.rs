//! Exact comparisons of terms whose variables are all constants (Theorem 2.9, Lemma 4.3).
//!
//! Different fingerprints prove "not equal" at once. Anything else is left to a [`Lockstep`] on
//! the store's remembered words, so a second question about a term costs only what is new in it.

use super::lockstep::{Lockstep, Stop};
use crate::base::{Number, Result};
use crate::facts::{self, FingerprintMask, is_known_equal, note_equal};
use crate::position::Descent;
use crate::store::{Banked, NodeId, SideTable, Spelled, Store};
use crate::substitution::Bindings;
use crate::word::{Field, Program};

/// The words of rules that were rolled back stay in the program. It is dropped, and its proofs with
/// it, when it has this many words per rule and the spare ones.
const WORDS_PER_RULE: usize = 16;
const SPARE_WORDS: usize = 4096;

/// Whether two terms are equal, if their nodes alone tell.
#[inline]
pub(crate) fn obviously_equal(store: &Store, a: NodeId, b: NodeId) -> Option<bool> {
    let (left, right) = (&store[a], &store[b]);
    let differ = (left.is_plain() && right.is_plain())
        || (left.capped_size, left.variables) != (right.capped_size, right.variables);
    (a == b || differ).then_some(a == b)
}

/// Whether two terms, or two contexts, are equal, with variables compared as symbols.
#[inline]
pub(crate) fn equal(store: &mut Store, a: NodeId, b: NodeId) -> Result<bool> {
    match obviously_equal(store, a, b) {
        Some(equal) => Ok(equal),
        None => decide(store, a, b),
    }
}

fn decide(store: &mut Store, a: NodeId, b: NodeId) -> Result<bool> {
    if is_known_equal(store, a, b)? {
        return Ok(true);
    }
    let FingerprintMask(mask) = store.thresholds();
    if (facts::hash(store, a)? ^ facts::hash(store, b)?) & mask != 0 {
        return Ok(false);
    }
    let mut as_term = |id: NodeId| match store[id].is_term() {
        true => Ok(id),
        false => store.plug(id, NodeId::MARKER),
    };
    let terms = [as_term(a)?, as_term(b)?];
    if find_difference(store, terms, None)?.0 != Stop::End {
        return Ok(false);
    }
    note_equal(store, a, b).map(|()| true)
}

/// The first preorder index at which two terms differ.
pub(crate) fn first_difference(store: &mut Store, a: NodeId, b: NodeId) -> Result<Option<Number>> {
    if is_known_equal(store, a, b)? {
        return Ok(None);
    }
    if store[a].is_plain() && store[b].is_plain() {
        let descent = Descent::to_plain_difference(store, a, b)?;
        return descent.index(store).map(Some);
    }
    match find_difference(store, [a, b], Some(Number::ZERO))? {
        (Stop::End, _) => note_equal(store, a, b).map(|()| None),
        (_, index) => Ok(index),
    }
}

/// Where a lockstep through both terms stops, and `position` moved on to there.
fn find_difference(
    store: &mut Store,
    [a, b]: [NodeId; 2],
    position: Option<Number>,
) -> Result<(Stop, Option<Number>)> {
    let pair = [(a.in_bank(Banked::RIGID), b.in_bank(Banked::RIGID))];
    with_remembered_words(store, |store, lockstep| {
        let mut certifies_at_once = false;
        loop {
            lockstep.start(store, &pair, certifies_at_once)?;
            lockstep.position = position.clone();
            let stop = lockstep.advance(store, &Bindings::default())?;
            if stop != Stop::Misled && lockstep.certify(store)? {
                return Ok((stop, lockstep.position.take()));
            }
            certifies_at_once = true;
        }
    })
}

/// Lends the store's words to `work`. After an error they may be half made, and are dropped.
fn with_remembered_words<T>(
    store: &mut Store,
    work: impl FnOnce(&mut Store, &mut Lockstep) -> Result<T>,
) -> Result<T> {
    let remembered = store.remembered.get_mut().spelled.take();
    let spelled = remembered.unwrap_or_else(|| Spelled {
        program: Program::new(Field::FIXED, store.thresholds::<FingerprintMask>().0),
        words: SideTable::default(),
    });
    let held = spelled.program.bytes();
    let mut lockstep = Lockstep::remembering(spelled);
    let result = store.scoped(|store| work(store, &mut lockstep));
    let mut spelled = lockstep.into_remembered();
    store.budget.let_go(held);
    if result.is_ok()
        && spelled.program.word_count() <= WORDS_PER_RULE * store.node_count() + SPARE_WORDS
        && spelled.program.number_bytes() <= store.big_number_share()
    {
        store.budget.hold(spelled.program.bytes());
        store.remembered.get_mut().spelled = Some(spelled);
    } else {
        spelled.words.clear(&store.budget);
    }
    result
}

/// Each remembered equality holds in a `copy` without facts, and their links form no cycle.
pub(crate) fn check_equalities(store: &Store, copy: &mut Store) -> Result<()> {
    let equals = &store.remembered.borrow().equals;
    store.check_table(equals, "an equality", |id, &older| {
        store.assert_live(older, "an equality");
        let mut links = std::iter::successors(Some(&id), |&&next| equals.get(next));
        Ok(equal(copy, id, older)? && links.nth(store.slot_count()).is_none())
    })
}
