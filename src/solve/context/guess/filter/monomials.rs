//! Products of rows, as further columns of a sparse map.
//!
//! A *monomial* is a column that is one column times another. Each set of rows has one monomial, whose
//! first factor is its least row. A pattern of k searches side by side has at most 2^k of them.

use super::matrix::{Cell, MatrixSum, ONE, row_of};
use crate::base::{Budget, Map, Number, Result, bytes_of, limits};

/// The column of the first monomial. No row has so high a number.
const FIRST: u32 = 1 << 30;

#[derive(Default)]
pub(super) struct Monomials {
    factors: Vec<[u32; 2]>,
    columns: Map<[u32; 2], u32>,
}

impl Monomials {
    /// The rows of a column, in ascending order.
    fn rows(&self, column: u32) -> impl Iterator<Item = u32> {
        let factors = |column: u32| self.factors.get(column.checked_sub(FIRST)? as usize);
        let tails = std::iter::successors(Some(column), move |&tail| Some(factors(tail)?[1]));
        let rows = tails.map(move |tail| factors(tail).map_or(tail, |own| own[0]));
        rows.filter(|&row| row != ONE)
    }

    fn times(&mut self, budget: &Budget, a: u32, b: u32) -> Result<u32> {
        if a == ONE || b == ONE {
            return Ok(a.min(b));
        }
        let (mark, mut rows) = (budget.scratch_mark(), Vec::new());
        (self.rows(a).chain(self.rows(b))).try_for_each(|row| budget.push(&mut rows, row))?;
        budget.release_scratch(mark);
        rows.sort_unstable();
        let last = rows.pop().expect("both have a row");
        rows.iter().rev().try_fold(last, |tail, &row| {
            if let Some(&known) = self.columns.get(&[row, tail]) {
                return Ok(known);
            }
            limits::check("the number of rules", self.factors.len(), limits::MAX_RULES)?;
            let column = FIRST + self.factors.len() as u32;
            budget.push(&mut self.factors, [row, tail])?;
            budget
                .insert(&mut self.columns, [row, tail], column)
                .map(|_| column)
        })
    }

    /// The product of some rows' entries, as those of row 0.
    pub fn product<'a>(
        &mut self,
        budget: &Budget,
        factors: impl Iterator<Item = &'a [Cell]>,
    ) -> Result<Vec<Cell>> {
        let mut product = MatrixSum::default();
        product.add(budget, 0, ONE, Number::ONE)?;
        for factor in factors {
            for own in std::mem::take(&mut product.entries) {
                for other in factor {
                    let column = self.times(budget, own.column, other.column)?;
                    product.add(budget, 0, column, own.weight.times(&other.weight, budget)?)?;
                }
            }
            product.settle(budget, false)?;
        }
        Ok(product.entries)
    }

    /// Adds the entries of `outer` that are monomials, applied to `inner`.
    pub fn substitute(
        &mut self,
        budget: &Budget,
        outer: &[Cell],
        inner: &[Cell],
        sum: &mut MatrixSum,
    ) -> Result<()> {
        let mut rows = Vec::new();
        for entry in outer
            .iter()
            .filter(|entry| (FIRST..ONE - 1).contains(&entry.column))
        {
            rows.clear();
            (self.rows(entry.column)).try_for_each(|row| budget.push(&mut rows, row))?;
            for cell in self.product(budget, rows.iter().map(|&row| row_of(inner, row)))? {
                let weight = entry.weight.times(&cell.weight, budget)?;
                sum.add(budget, entry.row, cell.column, weight)?;
            }
        }
        Ok(())
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.factors) + self.columns.allocation_size()
    }
}
