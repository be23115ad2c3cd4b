//! The rows in floats, scaled by powers of two so that their entries are near 1.
//!
//! The exponents are stored separately, so a row may have numbers of any length. An entry that is
//! too small beside the largest of its row is lost, which can only make the suggestions worse.

use crate::linalg::SparseMatrix;
use crate::lp::Constraint;
use crate::number::{Int, ScaledFloat};

/// The rounds of scaling rows and columns by their geometric means. More rounds change little
/// (Tomlin 1975).
const ROUNDS: usize = 2;
/// A column is scaled by at most this power of two, so that its bounds and integer values keep
/// their precision.
const MAX_COLUMN_EXPONENT: isize = 16;

pub(super) struct ScaledRows {
    pub(super) rows: SparseMatrix<f64>,
    pub(super) columns: SparseMatrix<f64>,
    /// Each row has been divided by two to this power.
    pub(super) row_exponents: Vec<isize>,
    /// A column's true value is its scaled one times this.
    pub(super) units: Vec<f64>,
    /// The least and the greatest value of each row's terms.
    pub(super) ranges: Vec<[f64; 2]>,
}

fn middle(bits: impl Iterator<Item = isize>) -> isize {
    let ends = bits.fold(None, |ends: Option<(isize, isize)>, x| {
        Some(ends.map_or((x, x), |(low, high)| (low.min(x), high.max(x))))
    });
    ends.map_or(0, |(low, high)| (low + high) / 2)
}

impl ScaledRows {
    pub(super) fn new(constraints: &[Constraint], columns: usize) -> Self {
        let mut bits = SparseMatrix::default();
        for row in constraints {
            bits.push(row.form.terms().map(|(column, x)| (column as u32, x.bits() as isize)));
        }
        let by_columns = bits.transposed(columns);
        let mut exponents = vec![0; columns];
        for _ in 0..ROUNDS {
            let of_row =
                |row: &[(u32, isize)]| middle(row.iter().map(|&(j, x)| x + exponents[j as usize]));
            let row_exponents: Vec<_> = bits.iter().map(of_row).collect();
            for (exponent, column) in exponents.iter_mut().zip(by_columns.iter()) {
                let size = middle(column.iter().map(|&(i, x)| x - row_exponents[i as usize]));
                *exponent = (-size).clamp(-MAX_COLUMN_EXPONENT, MAX_COLUMN_EXPONENT);
            }
        }
        let units = exponents.iter().map(|&exponent| 2_f64.powi(exponent as i32)).collect();
        let empty = Self {
            rows: SparseMatrix::default(),
            columns: SparseMatrix::default(),
            row_exponents: Vec::new(),
            units,
            ranges: Vec::new(),
        };
        empty.with(constraints)
    }

    /// The same matrix with more rows, and with the same scales of the columns.
    pub(super) fn with(&self, constraints: &[Constraint]) -> Self {
        let mut rows = self.rows.clone();
        let mut row_exponents = self.row_exponents.clone();
        let mut ranges = self.ranges.clone();
        for Constraint { form, is_equation, .. } in constraints {
            let exponent = self.exponent_of(form.terms());
            rows.push(
                form.terms().map(|(column, x)| (column as u32, self.scaled(column, x, exponent))),
            );
            let least = -ScaledFloat::from(&form.constant).over_power(exponent);
            ranges.push([least, if *is_equation { least } else { f64::INFINITY }]);
            row_exponents.push(exponent);
        }
        Self {
            columns: rows.transposed(self.units.len()),
            rows,
            row_exponents,
            units: self.units.clone(),
            ranges,
        }
    }

    /// The power of two that brings the largest of some terms to about 1.
    pub(super) fn exponent_of<'a>(&self, terms: impl Iterator<Item = (usize, &'a Int)>) -> isize {
        let bits = terms.filter_map(|(column, x)| {
            (ScaledFloat::from(x) * ScaledFloat::new(self.units[column])).bits()
        });
        bits.max().map_or(0, |bits| bits - 1)
    }

    pub(super) fn scaled(&self, column: usize, x: &Int, exponent: isize) -> f64 {
        ScaledFloat::from(x).over_power(exponent) * self.units[column]
    }
}
