//! The invariant of the remembered facts, as code.

use super::hash::fingerprints;
use super::{Extent, extent, height, shape};
use crate::base::Result;
use crate::store::{Measure, Store};

/// Each fact that `store` remembers is what a `copy` without facts computes.
pub(crate) fn check(store: &Store, copy: &Store) -> Result<()> {
    let facts = store.remembered.borrow();
    for kind in [Extent::Whole, Extent::Left, Extent::Right, Extent::Depth] {
        store.check_table(&facts.extents[kind as usize], "an extent", |id, known| {
            Ok(match known {
                Measure::Exact(number) => *number == extent(copy, id, kind)?,
                Measure::Beyond(bits) => *bits < extent(copy, id, kind)?.bit_length(),
            })
        })?;
    }
    store.check_table(&facts.heights, "a height", |id, known| {
        Ok(*known == height(copy, id)?)
    })?;
    store.check_table(&facts.fingerprints, "a fingerprint", |id, known| {
        Ok(*known == fingerprints(copy, id)?)
    })?;
    store.check_table(&facts.shapes, "a shape", |id, known| {
        let fresh = shape(copy, id)?;
        Ok((known.levels, known.log_depth) == (fresh.levels, fresh.log_depth))
    })?;
    let Some(spelled) = &facts.spelled else {
        return Ok(());
    };
    store.check_table(&spelled.words, "a preorder word", |id, words| {
        let lengths = [
            extent(copy, id, Extent::Left)?,
            extent(copy, id, Extent::Right)?,
        ];
        Ok(words.map(|word| spelled.program.length(word)) == lengths.each_ref())
    })
}
