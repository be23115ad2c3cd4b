//! The lattice search with continuous coordinates, which it never slices along (Lenstra 1983).
//!
//! The search sees only the integer part of the objective. But with the integer coordinates fixed,
//! the best value is a fraction whose denominator is a minor of the continuous columns. Two such
//! fractions differ by at least one over the product of their denominators. So scaling the
//! objective by the square of Hadamard's bound keeps them apart, and costs only the digits of that
//! scale.

use super::solver::Solver;
use crate::error::Result;
use crate::linalg::Matrix;
use crate::lp::Maximum;
use crate::number::{Int, Rational, vector};
use crate::problem::Problem;

pub(crate) struct Mixed {
    solver: Solver,
    lines: Matrix,
    /// The bits of that scale.
    bits: usize,
}

/// The bits of a bound on every minor of the `columns` of `rows`, where one row of the minor may be
/// a sum of rows.
fn minor_bits(rows: &Matrix, columns: &[usize]) -> usize {
    let norm = |row: &[Int]| columns.iter().map(|&j| row[j].abs()).sum::<Int>();
    let mut norms: Vec<_> = rows.rows().map(norm).collect();
    norms.sort_unstable_by(|a, b| b.cmp(a));
    let sum: Int = norms.iter().sum();
    let bits = |norm: &Int| (norm - Int::ONE).bits();
    norms.iter().take(columns.len()).chain([&sum]).map(bits).sum()
}

impl Mixed {
    /// The result is `None` if even the rational set is empty.
    pub(super) fn new(problem: &Problem) -> Result<Option<Self>> {
        let mut constraints = problem.relaxation.any_constraints()?.clone();
        let lines = constraints.lines()?;
        constraints.keep_one_period(&lines);
        let rows = constraints.one_sided();
        let bits = 2 * minor_bits(&rows, problem.continuous());
        let solver = Solver::new(&rows, false)?;
        Ok(solver.map(|solver| Self { solver: solver.integer_in(problem.integers()), lines, bits }))
    }

    pub(super) fn maximise(&self, objective: &[Int], cutoff: Option<&Rational>) -> Result<Maximum> {
        if !vector::is_zero(&self.lines.apply(objective)) {
            return Ok(Maximum::Unbounded);
        }
        let scale = cutoff.map_or(&Int::ONE, Rational::denominator).shifted(self.bits);
        let scaled: Vec<_> = objective.iter().map(|x| x * &scale).collect();
        let least = cutoff.map(|cutoff| cutoff.numerator().shifted(self.bits) + Int::ONE);
        self.solver.maximise_any(&scaled, least.as_ref())
    }
}
