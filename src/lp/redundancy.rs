//! Finding the rows that the others imply. Each takes a linear program in floats, warm-started from
//! the last one, and then a proof.
//!
//! A safe bound proves that a row is implied. A *witness*, a point that violates only that row,
//! proves that it is needed. The exact simplex method decides the cases that those two leave open.

use super::{
    Bounds, Constraint, ExactSimplex, FloatSimplex, Maximum, SafeBound, Status, VariableStatus,
};
use crate::error::Result;
use crate::linalg::SparseRow;
use crate::number::{Int, ScaledFloat, vector};
use crate::run::{self, cost};

/// A row that floats find violated by less than this part of its size may still be implied.
const TOLERANCE: f64 = 1e-7;
/// The bits of a witness's denominator. Its products with short rows then stay in words.
const WITNESS_BITS: usize = 24;
/// A point this many times as far from the centre as a hyperplane is across it in spite of
/// rounding, and seldom across another.
const JUST_ACROSS: f64 = 1.001;

pub(crate) struct RedundancyTester<'a> {
    rows: Vec<Constraint>,
    bounds: &'a Bounds<i64>,
    simplex: FloatSimplex,
    is_dropped: Vec<bool>,
}

impl<'a> RedundancyTester<'a> {
    /// The box must not be empty.
    pub(crate) fn new(rows: Vec<Constraint>, bounds: &'a Bounds<i64>) -> Self {
        Self {
            simplex: FloatSimplex::new(&rows, bounds.len()),
            is_dropped: vec![false; rows.len()],
            rows,
            bounds,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.rows.len()
    }

    pub(crate) fn push(&mut self, row: Constraint) {
        self.rows.push(row);
        self.is_dropped.push(false);
        self.simplex.extend(&self.rows);
    }

    /// The rows that have not been dropped.
    pub(crate) fn into_rows(self) -> Vec<Constraint> {
        self.rows
            .into_iter()
            .zip(self.is_dropped)
            .filter(|(_, is_dropped)| !is_dropped)
            .map(|(row, _)| row)
            .collect()
    }

    /// Whether the rows are proved to imply one more inequality. The `centre` is roughly an
    /// interior point of the rows.
    pub(crate) fn implies(&mut self, form: &SparseRow, centre: &[f64]) -> Result<bool> {
        if self.is_witness(&across(form, centre), form, None) {
            return Ok(false);
        }
        let excess = self.excess_of(form);
        Ok(self.seems_implied(&excess, None)?
            && (self.has_safe_bound(&excess, false) || self.has_exact_bound(&excess, None)?))
    }

    /// Drops an inequality if the remaining rows are proved to imply it. If its form `is_integral`
    /// at every point that counts, it is enough that they keep the form above -1.
    pub(crate) fn drop_if_implied(&mut self, row: usize, is_integral: bool) -> Result<bool> {
        let excess = self.excess_of(&self.rows[row].form);
        if self.seems_implied(&excess, Some(row))?
            && (self.has_safe_bound(&excess, is_integral)
                || self.has_exact_bound(&excess, Some(row))?)
        {
            self.drop(row);
        }
        Ok(self.is_dropped[row])
    }

    /// Drops an inequality if and only if the remaining rows imply it. The `centre` is roughly an
    /// interior point of the rows.
    pub(crate) fn drop_unless_needed(&mut self, row: usize, centre: &[f64]) -> Result<()> {
        let is_witness = |tester: &Self, point: &[f64]| {
            tester.is_witness(point, &tester.rows[row].form, Some(row))
        };
        if is_witness(self, &across(&self.rows[row].form, centre))
            || self.drop_if_implied(row, false)?
        {
            return Ok(());
        }
        // Try a witness half-way between the row and the floats' vertex, where the other rows have
        // slack.
        let form = &self.rows[row].form;
        let vertex = self.simplex.point();
        let part = (form.approximate(centre)
            / (form.approximate(centre) - form.approximate(&vertex)))
        .midpoint(1.0);
        let between: Vec<_> =
            centre.iter().zip(&vertex).map(|(near, far)| near + part * (far - near)).collect();
        if !is_witness(self, &between) && self.has_exact_bound(&self.excess_of(form), Some(row))? {
            self.drop(row);
        }
        Ok(())
    }

    fn drop(&mut self, row: usize) {
        self.is_dropped[row] = true;
        self.simplex.loosen(row, f64::INFINITY);
    }

    /// The form that is positive where an inequality is violated.
    fn excess_of(&self, form: &SparseRow) -> Vec<Int> {
        vector::negated(&form.dense(self.bounds.len() + 1))
    }

    /// Whether floats find that the `excess` cannot be positive. The excess's `own` row is relaxed
    /// and not left out, which keeps the program bounded.
    fn seems_implied(&mut self, excess: &[Int], own: Option<usize>) -> Result<bool> {
        self.simplex.set_objective(excess, self.bounds);
        let level = self.simplex.scaled_value(&0.into());
        let tolerance = TOLERANCE * (1.0 + level.abs());
        own.inspect(|&row| self.simplex.loosen(row, 1.0 + level.abs()));
        let status = self.simplex.solve(self.bounds, level - tolerance);
        own.inspect(|&row| self.simplex.loosen(row, 0.0));
        Ok(matches!(status?, Status::Optimal | Status::BelowCutoff)
            && own.is_none_or(|row| {
                self.simplex.statuses()[self.bounds.len() + row] == VariableStatus::Basic
            })
            && self.simplex.value() <= level + tolerance)
    }

    fn has_safe_bound(&self, excess: &[Int], is_integral: bool) -> bool {
        let mut multipliers = self.simplex.multipliers();
        multipliers.retain(|&(row, _)| !self.is_dropped[row]);
        SafeBound::new(&self.rows, self.bounds, Some(excess), &multipliers).is_some_and(|bound| {
            !bound.excess_over(&0.into()).is_positive()
                || is_integral && bound.excess_over(&1.into()).is_negative()
        })
    }

    /// Whether a point, once it is rounded, violates the `form` and no remaining row but the form's
    /// `own`.
    fn is_witness(&self, point: &[f64], form: &SparseRow, own: Option<usize>) -> bool {
        let unit = ScaledFloat::scaled(1.0, WITNESS_BITS as isize);
        let rounded = point.iter().map(|&x| (ScaledFloat::new(x) * unit).near());
        let witness: Vec<_> = rounded.chain([Int::ONE.shifted(WITNESS_BITS)]).collect();
        let holds = |row: usize| {
            run::charge(cost::row(self.rows[row].form.terms.len()));
            self.is_dropped[row] || own == Some(row) || self.rows[row].admits(&witness)
        };
        form.dot(&witness).is_negative()
            && (0..self.rows.len()).all(holds)
            && self.bounds.sides().all(|side| !side.dot(&witness).is_negative())
    }

    /// Whether the exact method finds that the `excess` cannot be positive on the remaining rows,
    /// with its `own` row relaxed.
    fn has_exact_bound(&self, excess: &[Int], own: Option<usize>) -> Result<bool> {
        let (of_columns, of_rows) = self.simplex.statuses().split_at(self.bounds.len());
        let left = (0..self.rows.len()).filter(|&row| !self.is_dropped[row]);
        let loosened = |row: usize| {
            let mut constraint = self.rows[row].clone();
            if own == Some(row) {
                constraint.form.constant += Int::ONE.shifted(constraint.bits);
            }
            constraint
        };
        let rows: Vec<_> = left.clone().map(loosened).collect();
        run::spend(rows.iter().map(|row| cost::row(2 * row.form.terms.len())).sum())?;
        let statuses = of_columns.iter().copied().chain(left.map(|row| of_rows[row])).collect();
        Ok(match ExactSimplex::new(&rows, self.bounds, statuses)?.maximise(excess, None)? {
            Maximum::At(point) => !vector::dot(excess, &point).is_positive(),
            Maximum::Infeasible => true,
            Maximum::Unbounded => false,
        })
    }
}

/// The point just across a row's hyperplane, on the perpendicular from the centre.
fn across(form: &SparseRow, centre: &[f64]) -> Vec<f64> {
    let step = JUST_ACROSS * form.approximate(centre) / form.norm().powi(2);
    let mut point = centre.to_vec();
    form.terms().for_each(|(column, x)| point[column] -= step * x.approximate(0));
    point
}
