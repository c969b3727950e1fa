//! Sparse affine maps over the natural numbers, as sorted lists of entries.
//!
//! The column [`ONE`] holds the constant coordinate, so a vector is a map with no other column.

use crate::base::{Budget, Number, Result};

/// The input that is always 1.
pub(crate) const ONE: u32 = u32::MAX;

#[derive(Clone)]
pub(crate) struct Cell {
    pub row: u32,
    pub column: u32,
    pub weight: Number,
}

/// The entries of one row.
pub(crate) fn row_of(matrix: &[Cell], row: u32) -> &[Cell] {
    let rest = &matrix[matrix.partition_point(|entry| entry.row < row)..];
    &rest[..rest.iter().take_while(|entry| entry.row == row).count()]
}

/// One coordinate of a vector.
pub(crate) fn coordinate(vector: &[Cell], row: u32) -> &Number {
    const ZERO: &Number = &Number::ZERO;
    row_of(vector, row)
        .first()
        .map_or(ZERO, |entry| &entry.weight)
}

/// Entries in any order that are being added up to a matrix.
#[derive(Default)]
pub(crate) struct MatrixSum {
    pub entries: Vec<Cell>,
}

impl MatrixSum {
    pub fn add(&mut self, budget: &Budget, row: u32, column: u32, weight: Number) -> Result<()> {
        budget.step()?;
        let entry = Cell {
            row,
            column,
            weight,
        };
        budget.push(&mut self.entries, entry)
    }

    /// Adds `outer` applied to `inner`, with its constant part if `is_affine`.
    pub fn add_product(
        &mut self,
        budget: &Budget,
        outer: &[Cell],
        inner: &[Cell],
        is_affine: bool,
    ) -> Result<()> {
        for entry in outer {
            budget.step()?;
            if is_affine && entry.column == ONE {
                self.add(budget, entry.row, ONE, entry.weight.clone())?;
            }
            for factor in row_of(inner, entry.column) {
                let weight = entry.weight.times(&factor.weight, budget)?;
                self.add(budget, entry.row, factor.column, weight)?;
            }
        }
        Ok(())
    }

    /// Makes the entries a matrix. With `saturate`, no weight exceeds `u64::MAX`.
    pub fn settle(&mut self, budget: &Budget, saturate: bool) -> Result<()> {
        let place = |entry: &Cell| (entry.row, entry.column);
        self.entries.sort_unstable_by_key(place);
        let mut added = Ok(());
        self.entries.dedup_by(|next, kept| {
            let is_same = place(next) == place(kept);
            if is_same && added.is_ok() {
                added = kept.weight.increase(&next.weight, budget);
            }
            is_same
        });
        for entry in self.entries.iter_mut().filter(|_| saturate) {
            entry.weight = saturated(&entry.weight).into();
        }
        added
    }

    /// Takes a matrix that is nowhere greater from a settled sum.
    pub fn subtract(&mut self, budget: &Budget, matrix: &[Cell]) -> Result<()> {
        let mut own = self.entries.iter_mut();
        for cell in matrix {
            budget.step()?;
            let own = own.find(|own| (own.row, own.column) == (cell.row, cell.column));
            own.expect("the sum has each cell")
                .weight
                .decrease(&cell.weight, budget)?;
        }
        self.entries.retain(|cell| !cell.weight.is_zero());
        Ok(())
    }
}

pub(crate) fn saturated(number: &Number) -> u64 {
    number.to_u64().unwrap_or(u64::MAX)
}
