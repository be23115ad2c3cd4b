//! Rows that are mostly zero.

use super::Int;

/// The entries of a row that are not zero, with their places.
#[derive(Clone)]
pub(crate) struct SparseRow(Vec<(usize, Int)>);

impl SparseRow {
    pub(crate) fn of(row: &[Int]) -> Self {
        Self(row.iter().cloned().enumerate().filter(|(_, x)| !x.is_zero()).collect())
    }

    #[inline]
    pub(crate) fn dot(&self, row: &[Int]) -> Int {
        let mut sum = Int::ZERO;
        self.0.iter().for_each(|(place, x)| sum.add_product(x, &row[*place]));
        sum
    }

    /// `row += factor * self`.
    #[inline]
    pub(crate) fn add_to(&self, row: &mut [Int], factor: &Int) {
        if !factor.is_zero() {
            self.0.iter().for_each(|(place, x)| row[*place].add_product(factor, x));
        }
    }
}
