//! Restricting to the coordinates that some equations leave free, and coming back.
//!
//! The free coordinates determine the others, so a flat set is full-dimensional in them. By duality
//! the same works for lines: a cone is pointed in the coordinates that are not pivots of its lines.

use super::{Echelon, Matrix};
use crate::error::Result;
use crate::number::Int;

pub(crate) struct FreeColumns {
    /// The free columns, in rising order. None is a pivot of the span.
    pub(crate) columns: Vec<usize>,
    pub(crate) span: Echelon,
}

impl FreeColumns {
    /// All the columns that are not pivots of the span.
    pub(crate) fn of(span: Echelon) -> Self {
        Self { columns: span.free_columns(), span }
    }

    /// A row's free entries.
    pub(crate) fn restricted(&self, row: &[Int]) -> Vec<Int> {
        self.columns.iter().map(|&column| row[column].clone()).collect()
    }

    /// The row with these free entries, and zeros.
    pub(crate) fn padded(&self, entries: &[Int]) -> Vec<Int> {
        let mut row = vec![Int::ZERO; self.span.width()];
        self.columns.iter().zip(entries).for_each(|(&column, x)| row[column] = x.clone());
        row
    }

    /// A row that is orthogonal to the span, and has a positive multiple of these free entries.
    pub(crate) fn completed(&self, entries: &[Int]) -> Vec<Int> {
        let mut row = self.padded(entries);
        if self.span.rank() > 0 {
            self.span.annihilate(&mut row);
        }
        row
    }

    pub(crate) fn all_padded(&self, rows: &Matrix) -> Result<Matrix> {
        rows.mapped(self.span.width(), |row| self.padded(row))
    }

    pub(crate) fn all_completed(&self, rows: &Matrix) -> Result<Matrix> {
        rows.mapped(self.span.width(), |row| self.completed(row))
    }
}
