//! Projecting constraints along some coordinates, by substitution or by Fourier-Motzkin
//! elimination.
//!
//! A coordinate with `p` lower and `q` upper bounds gives `p q` rows, of which the redundant ones
//! are dropped before the next coordinate. The vertices are never needed, but the number of rows
//! can square at each step.

use super::Constraints;
use super::redundancy::LOW_DIMENSION;
use crate::error::Result;
use crate::linalg::Matrix;
use crate::number::{Int, vector};
use crate::portfolio::Pause;
use crate::run;

/// The number of rows that eliminating a column from some inequalities makes.
pub(super) fn pair_count(inequalities: &Matrix, column: usize) -> usize {
    let count = |has_sign: fn(&Int) -> bool| {
        inequalities.rows().filter(|row| has_sign(&row[column])).count()
    };
    count(Int::is_positive).saturating_mul(count(Int::is_negative))
}

impl Constraints {
    /// The projection along some `columns`, which stay in place and become zero.
    pub(crate) fn eliminating(self, columns: &[usize]) -> Result<Self> {
        Ok(self.eliminating_with(columns, &mut || Ok(()))?.0)
    }

    /// As [`Self::eliminating`], with a `pause` now and then. It also says whether the result is
    /// known to be minimal.
    pub(super) fn eliminating_with(
        mut self,
        columns: &[usize],
        pause: Pause<'_>,
    ) -> Result<(Self, bool)> {
        let mut is_minimal = false;
        let mut left = columns.to_vec();
        let cost = |rows: &Self, column: usize| match rows.equation_with(column) {
            Some(_) => 0,
            None => pair_count(&rows.inequalities, column),
        };

        // The column that makes the fewest rows goes next. Redundant rows are looked for only when
        // the rows have grown in number.
        while let Some(next) = (0..left.len()).min_by_key(|&index| cost(&self, left[index])) {
            let column = left.swap_remove(next);
            pause()?;
            if let Some(equation) = self.equation_with(column) {
                self = self.substituted(&equation, column)?;
                continue;
            }
            let before = self.inequalities.len();
            let (shadow, carried) = self.combined(column, pause)?;
            let has_grown = shadow.inequalities.len() > before;
            self = if has_grown {
                shadow.minimal(if is_minimal { carried } else { 0 }, pause)?
            } else {
                shadow
            };
            is_minimal = has_grown;
        }
        Ok((self, is_minimal))
    }

    /// The minimal form. The first `needed` inequalities are known to be facets.
    fn minimal(self, needed: usize, pause: Pause<'_>) -> Result<Self> {
        // The generators are not wanted here, so a conversion is the quicker way only in low
        // dimensions.
        let is_used = |&column: &usize| self.inequalities.rows().any(|row| !row[column].is_zero());
        match (0..self.equations.width() - 1).filter(is_used).count() {
            ..=LOW_DIMENSION => Ok(self.convert()?.1),
            _ => self.irredundant(needed, pause),
        }
    }

    /// An equation whose entry in `column` is positive.
    fn equation_with(&self, column: usize) -> Option<Vec<Int>> {
        let row = self.equations.rows().find(|row| !row[column].is_zero())?;
        Some(if row[column].is_positive() { row.to_vec() } else { vector::negated(row) })
    }

    fn substituted(mut self, equation: &[Int], column: usize) -> Result<Self> {
        for rows in [&mut self.inequalities, &mut self.equations] {
            rows.retain(|row| {
                let old = row.to_vec();
                vector::combine(row, &equation[column], &old, &old[column], equation);
                !vector::is_zero(row)
            })?;
        }
        Ok(self)
    }

    /// The shadow, and the number of its first rows that never held the column. A facet among those
    /// stays one.
    fn combined(self, column: usize, pause: Pause<'_>) -> Result<(Self, usize)> {
        let Self { inequalities: given, equations } = self;
        let mut inequalities =
            Matrix::from_rows(given.width(), given.rows().filter(|row| row[column].is_zero()));
        let carried = inequalities.len();
        let meter = run::Meter::default();
        for low in given.rows().filter(|row| row[column].is_positive()) {
            pause()?;
            for high in given.rows().filter(|row| row[column].is_negative()) {
                meter.add(vector::bytes(high))?;
                vector::combine(inequalities.push_zeros(), &low[column], high, &high[column], low);
            }
        }
        inequalities.retain(|row| !vector::is_zero(row))?;
        Ok((Self { inequalities, equations }, carried))
    }
}
