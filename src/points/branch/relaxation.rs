//! A problem as branch and bound takes it: the rows that a box does not imply, and that box in machine words.

use crate::error::{Error, Result};
use crate::lattice::SparseRow;
use crate::lp::{Bounds, Constraint};
use crate::number::{Int, vector};
use crate::problem::Problem;
use crate::run::{self, cost};

/// Rows with longer numbers than this are beyond what floats can steer by.
pub(super) const ROW_BITS: usize = 200;
/// Branching runs through up to this many values about as quickly as through two.
const NARROW: i64 = 8;

pub(in crate::points) fn too_long() -> Error {
    Error::limit("the numbers are too long for branch and bound")
}

#[derive(Clone)]
pub(in crate::points) struct Relaxation {
    pub(super) rows: Vec<Constraint>,
    pub(super) bounds: Bounds<i64>,
    pub(super) is_integer: Vec<bool>,
}

impl Relaxation {
    /// `None` if the numbers are too long.
    pub(in crate::points) fn new(problem: &Problem) -> Result<Option<Self>> {
        let given = problem.rows()?;
        if given.all().any(|(row, _)| row.bits() > ROW_BITS) {
            return Ok(None);
        }
        let is_integer =
            (0..problem.dimension()).map(|column| problem.is_integer(column)).collect();
        let mut relaxation =
            Self { rows: Vec::new(), bounds: problem.bounds()?.converted(), is_integer };
        for (row, is_equation) in given.all() {
            run::spend(cost::row(4 * row.terms.len()))?;
            relaxation.push(row, is_equation);
        }
        Ok(Some(relaxation))
    }

    /// Whether each integer variable is known to take only a few values.
    pub(in crate::points) fn is_narrow(&self) -> bool {
        let mut all = self.bounds.iter().zip(&self.is_integer);
        all.all(|(x, &is_integer)| !is_integer || x.upper.saturating_sub(x.lower) < NARROW)
    }

    pub(super) fn columns(&self) -> usize {
        self.is_integer.len()
    }

    /// Whether an affine form is whole at every point that counts.
    pub(super) fn is_whole(&self, form: &[Int]) -> bool {
        vector::terms(form).all(|(column, _)| self.is_integer[column])
    }

    pub(super) fn push(&mut self, row: &SparseRow, is_equation: bool) {
        if self.bounds.imply(row, is_equation) {
            return;
        }
        let mut row = row.clone();
        if !is_equation && row.columns().all(|column| self.is_integer[column]) {
            row.tighten();
        }
        row.make_primitive();
        if !self.bounds.imply(&row, is_equation) {
            self.rows.push(Constraint::new(row, is_equation));
        }
    }

    /// Tightens the box by what an inequality shows, without adding that.
    pub(super) fn tighten_by(&mut self, row: &SparseRow) {
        self.bounds.tighten_by(row, |column| self.is_integer[column]);
    }
}
