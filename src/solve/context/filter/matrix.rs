//! Sparse affine maps over the natural numbers, as sorted lists of entries.
//!
//! The column [`ONE`] holds the constant part, so a vector is a map with no other column.

use crate::base::{Budget, Result, UBig};

/// The input that is always 1.
pub(crate) const ONE: u32 = u32::MAX;

#[derive(Clone)]
pub(crate) struct Entry {
    pub row: u32,
    pub column: u32,
    pub weight: UBig,
}

/// The entries of one row.
pub(crate) fn row_of(matrix: &[Entry], row: u32) -> &[Entry] {
    let rest = &matrix[matrix.partition_point(|entry| entry.row < row)..];
    &rest[..rest.iter().take_while(|entry| entry.row == row).count()]
}

/// One component of a vector.
pub(crate) fn component(vector: &[Entry], row: u32) -> &UBig {
    const ZERO: &UBig = &UBig::ZERO;
    row_of(vector, row)
        .first()
        .map_or(ZERO, |entry| &entry.weight)
}

/// Entries in any order that are being added up to a matrix.
#[derive(Default)]
pub(crate) struct Sum {
    pub entries: Vec<Entry>,
}

impl Sum {
    pub fn add(&mut self, budget: &Budget, row: u32, column: u32, weight: UBig) -> Result<()> {
        budget.arithmetic(&weight)?;
        let entry = Entry {
            row,
            column,
            weight,
        };
        budget.push(&mut self.entries, entry)
    }

    /// Adds `outer` applied to `inner`.
    pub fn add_product(&mut self, budget: &Budget, outer: &[Entry], inner: &[Entry]) -> Result<()> {
        for entry in outer {
            budget.step()?;
            if entry.column == ONE {
                self.add(budget, entry.row, ONE, entry.weight.clone())?;
            }
            for factor in row_of(inner, entry.column) {
                let weight = &entry.weight * &factor.weight;
                self.add(budget, entry.row, factor.column, weight)?;
            }
        }
        Ok(())
    }

    /// Makes the entries a matrix. With `saturate`, no weight exceeds `u64::MAX`.
    pub fn settle(&mut self, saturate: bool) {
        let place = |entry: &Entry| (entry.row, entry.column);
        self.entries.sort_unstable_by_key(place);
        self.entries.dedup_by(|next, kept| {
            let is_same = place(next) == place(kept);
            if is_same {
                kept.weight += &next.weight;
            }
            is_same
        });
        for entry in self.entries.iter_mut().filter(|_| saturate) {
            entry.weight = saturated(&entry.weight).into();
        }
    }
}

pub(crate) fn saturated(number: &UBig) -> u64 {
    u64::try_from(number).unwrap_or(u64::MAX)
}
