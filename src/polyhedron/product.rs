//! Splitting dense inequalities into the factors of a product, whose counts and volumes multiply.

use crate::linalg::{Matrix, components};
use crate::number::Int;

/// The factors in the variables from `first` on, each as its rows. A factor's columns are the
/// variables before `first`, and then its own.
pub(crate) fn independent_groups(rows: &Matrix, first: usize) -> Vec<Matrix> {
    independent_columns(rows, first).iter().map(|own| rows_of_group(rows, first, own)).collect()
}

/// The rows of the factor whose columns are `own`.
pub(crate) fn rows_of_group(rows: &Matrix, first: usize, own: &[usize]) -> Matrix {
    let is_used = |row: &&[Int]| own.iter().any(|&j| !row[j].is_zero());
    let used = Matrix::from_rows(rows.width(), rows.rows().filter(is_used));
    used.columns(&Vec::from_iter((0..first).chain(own.iter().copied()).chain([rows.width() - 1])))
}

/// The columns of each factor.
pub(crate) fn independent_columns(rows: &Matrix, first: usize) -> Vec<Vec<usize>> {
    let last = rows.width() - 1;
    let used = rows.rows().map(|row| (first..last).filter(|&column| !row[column].is_zero()));
    let mut factors = components(last, used);
    factors.retain(|columns| columns[0] >= first);
    factors
}
