//! Constraints as sparse rows, as a model has them. The memory is linear in the number of nonzero
//! coefficients.

use super::Constraints;
use crate::error::{Error, Result};
use crate::limits;
use crate::linalg::{Matrix, SparseRow};
use crate::number::Int;
use crate::run::{self, cost};

#[derive(Clone, Default, PartialEq)]
pub(crate) struct SparseConstraints {
    pub(crate) dimension: usize,
    pub(crate) inequalities: Vec<SparseRow>,
    pub(crate) equations: Vec<SparseRow>,
}

impl SparseConstraints {
    /// No constraint yet.
    pub(crate) fn new(dimension: usize) -> Self {
        Self { dimension, inequalities: Vec::new(), equations: Vec::new() }
    }

    pub(crate) fn of(Constraints { inequalities, equations }: &Constraints) -> Self {
        run::charge(cost::scan(inequalities.entries().len() + equations.entries().len()));
        Self {
            dimension: equations.width() - 1,
            inequalities: inequalities.rows().map(SparseRow::of).collect(),
            equations: equations.rows().map(SparseRow::of).collect(),
        }
    }

    /// Each row, and whether it is an equation.
    pub(crate) fn all(&self) -> impl Iterator<Item = (&SparseRow, bool)> + Clone {
        let inequalities = self.inequalities.iter().map(|row| (row, false));
        inequalities.chain(self.equations.iter().map(|row| (row, true)))
    }

    pub(crate) fn list(&mut self, of_equations: bool) -> &mut Vec<SparseRow> {
        if of_equations { &mut self.equations } else { &mut self.inequalities }
    }

    /// Whether a homogeneous point or direction satisfies every constraint.
    pub(crate) fn admit(&self, generator: &[Int]) -> Result<bool> {
        for (row, is_equation) in self.all() {
            run::spend(cost::row(row.terms.len()))?;
            let slack = row.dot(generator);
            if slack.is_negative() || is_equation && slack.is_positive() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub(crate) fn dense(&self) -> Result<Constraints> {
        if self.dimension > 0 {
            limits::check_dense_dimension(self.dimension)?;
        }
        let width = self.dimension + 1;
        let count = self.inequalities.len() + self.equations.len();
        let bytes = count.saturating_mul(width * size_of::<Int>());
        run::ensure_fits(bytes)?;
        run::ensure_available(bytes)?;
        let matrix = |rows: &[SparseRow]| {
            let mut matrix = Matrix::with_capacity(width, rows.len());
            for row in rows {
                run::spend(cost::row(width))?;
                row.add_to(matrix.push_zeros(), &Int::ONE);
            }
            Ok::<_, Error>(matrix)
        };
        Ok(Constraints {
            inequalities: matrix(&self.inequalities)?,
            equations: matrix(&self.equations)?,
        })
    }
}
