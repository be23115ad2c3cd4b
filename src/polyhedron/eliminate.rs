//! Projecting constraints along some coordinates, by substitution or as Fourier and Motzkin did.
//!
//! A coordinate with `p` lower and `q` upper bounds gives `p q` rows, of which the redundant ones are
//! dropped before the next. It never needs the vertices, but the rows can square at each step.

use super::{Constraints, Polyhedron};
use crate::error::Result;
use crate::lattice::Matrix;
use crate::number::{Int, vector};
use crate::run;

/// The rows that eliminating a column of some inequalities makes.
pub(crate) fn pair_count(inequalities: &Matrix, column: usize) -> usize {
    let count = |has_sign: fn(&Int) -> bool| {
        inequalities.rows().filter(|row| has_sign(&row[column])).count()
    };
    count(Int::is_positive).saturating_mul(count(Int::is_negative))
}

impl Constraints {
    /// The shadow along some `columns`, which stay in place and hold zeros.
    pub(crate) fn eliminating(mut self, columns: &[usize]) -> Result<Self> {
        let mut left = columns.to_vec();
        let cost = |rows: &Self, column: usize| match rows.equation_with(column) {
            Some(_) => 0,
            None => pair_count(&rows.inequalities, column),
        };
        while let Some(next) = (0..left.len()).min_by_key(|&index| cost(&self, left[index])) {
            let column = left.swap_remove(next);
            self = match self.equation_with(column) {
                Some(equation) => self.substituted(&equation, column)?,
                None => self.combined(column)?,
            };
        }
        Ok(self)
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

    fn combined(self, column: usize) -> Result<Self> {
        let Self { inequalities: given, equations } = self;
        let mut inequalities =
            Matrix::from_rows(given.width(), given.rows().filter(|row| row[column].is_zero()));
        let meter = run::Meter::default();
        for low in given.rows().filter(|row| row[column].is_positive()) {
            for high in given.rows().filter(|row| row[column].is_negative()) {
                meter.add(vector::bytes(high))?;
                vector::combine(inequalities.push_zeros(), &low[column], high, &high[column], low);
            }
        }
        inequalities.retain(|row| !vector::is_zero(row))?;
        let shadow = Self { inequalities, equations };
        if shadow.inequalities.len() <= given.len() {
            return Ok(shadow);
        }
        Polyhedron::from(shadow).constraints().cloned()
    }
}
