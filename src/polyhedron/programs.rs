//! Questions about constraints in many variables, answered by linear programs in floats that are
//! each proved exactly.

use std::ops::Range;

use super::implicit_equations::ImplicitEquations;
use super::{Constraints, SparseConstraints};
use crate::error::Result;
use crate::linalg::{Echelon, Matrix, SparseRow, independent_rows};
use crate::lp::{Bounds, Constraint, ExactSimplex, Maximum, RedundancyTester, Side};
use crate::number::{Int, Rational, vector};
use crate::portfolio::Pause;
use crate::run;

/// The margin of an interior point is capped at this, as it may be unbounded. A wider margin would
/// be no more use.
const MAX_MARGIN: i64 = 1 << 16;

fn maximum(rows: &[Constraint], objective: &[Int]) -> Result<Maximum> {
    let bounds = Bounds::infinite(objective.len() - 1);
    ExactSimplex::after_floats(rows, &bounds, objective)?.maximise(objective, None)
}

impl SparseConstraints {
    pub(crate) fn listed(&self) -> Vec<Constraint> {
        self.all().map(|(row, is_equation)| Constraint::new(row.clone(), is_equation)).collect()
    }

    pub(super) fn have_solution(&self) -> Result<bool> {
        Ok(!matches!(
            maximum(&self.listed(), &vec![Int::ZERO; self.dimension + 1])?,
            Maximum::Infeasible
        ))
    }

    /// The rows, with each implicit equation marked as an equation, and a point of the relative
    /// interior in floats. The result is `None` if there is no solution.
    ///
    /// It maximises a margin by which all the inequalities hold. If that is zero, the inequalities
    /// with a multiplier are equations, and it goes on with the rest.
    fn relative_interior(&self) -> Result<Option<(Vec<Constraint>, Vec<f64>)>> {
        let margin = self.dimension;
        let objective = vector::unit(margin + 2, margin);
        let mut bounds = Bounds::infinite(margin + 1);
        bounds[margin].tighten(Side::Upper, &MAX_MARGIN.into());
        let mut rows = self.listed();
        loop {
            let with_margin = |row: &Constraint| {
                let mut form = row.form.clone();
                let size = form.terms().map(|(_, x)| x.abs()).max().unwrap_or(Int::ONE);
                form.terms.extend((!row.is_equation).then_some((margin, -size)));
                Constraint::new(form, row.is_equation)
            };
            let widened: Vec<_> = rows.iter().map(with_margin).collect();
            let mut simplex = ExactSimplex::after_floats(&widened, &bounds, &objective)?;
            let best = simplex.maximise(&objective, None)?.into_point();
            let Some(point) = best.filter(|point| !point[margin].is_negative()) else {
                return Ok(None);
            };
            if point[margin].is_positive() {
                let centre =
                    point[..margin].iter().map(|x| Rational::ratio(x, &point[margin + 1]).to_f64());
                return Ok(Some((rows, centre.collect())));
            }
            rows.iter_mut()
                .enumerate()
                .for_each(|(index, row)| row.is_equation |= simplex.is_binding(index));
        }
    }
}

fn span_of_equations(rows: &[Constraint], width: usize) -> Result<Matrix> {
    let equations = Matrix::from_rows(
        width,
        rows.iter().filter(|row| row.is_equation).map(|row| row.form.dense(width)),
    );
    Echelon::of(width, equations.rows())?.basis()
}

impl SparseConstraints {
    /// The result is `None` if the set is empty.
    pub(super) fn implicit_equations(&self) -> Result<Option<ImplicitEquations<Vec<SparseRow>>>> {
        let Some((rows, _)) = self.relative_interior()? else {
            return Ok(None);
        };
        let normals =
            independent_rows(self.all().map(|(row, _)| row.clone()).collect(), self.dimension)?;
        let has_lines = normals.len() < self.dimension;
        // With no lines, the set is bounded just if the sum of its slacks is.
        let mut slacks = vec![Int::ZERO; self.dimension + 1];
        self.inequalities.iter().for_each(|row| row.add_to(&mut slacks, &Int::ONE));
        let is_bounded = !has_lines && matches!(maximum(&rows, &slacks)?, Maximum::At(_));
        let equations = rows.into_iter().filter(|row| row.is_equation).map(|row| row.form);
        let equations = independent_rows(equations.collect(), self.dimension)?;
        Ok(Some(ImplicitEquations { equations, has_lines, is_bounded }))
    }
}

impl Constraints {
    /// The canonical form. The first `needed` inequalities are known to be distinct facets.
    ///
    /// A first pass, from the rows nearest to the centre outwards, drops the rows that those kept
    /// so far imply. So the linear programs have about the size of the answer, as in Clarkson's
    /// method (1994). A second pass tests each row that is left.
    pub(super) fn irredundant(&self, needed: usize, pause: Pause<'_>) -> Result<Self> {
        let width = self.equations.width();
        let Some((rows, centre)) = SparseConstraints::of(self).relative_interior()? else {
            return Ok(Self::infeasible(width - 1));
        };
        // In the canonical form, the inequalities are in the coordinates that the equations leave
        // free.
        let equations = span_of_equations(&rows, width)?;
        let reduced = |rows: Range<usize>| {
            let inequalities = self.inequalities.pick(&Vec::from_iter(rows));
            Self { inequalities, equations: equations.clone() }
                .canonical()?
                .inequalities
                .map_rows(SparseRow::of)
        };
        let facets = reduced(0..needed)?;
        let mut rows = reduced(needed..self.inequalities.len())?;
        rows.sort_by_cached_key(|row| (row.approximate(&centre) / row.norm()).abs().to_bits());

        // The first pass.
        let bounds = loose_box(&[&facets[..], &rows].concat(), width - 1)?;
        let first_untested = facets.len();
        let mut tester = RedundancyTester::new(
            facets.into_iter().map(|row| Constraint::new(row, false)).collect(),
            &bounds,
        );
        for (done, row) in rows.iter().enumerate() {
            pause()?;
            if !tester.implies(row, &centre)? {
                tester.push(Constraint::new(row.clone(), false));
            }
            run::report(0, 0, rows.len() - done);
        }

        // The second pass.
        for row in (first_untested..tester.len()).rev() {
            pause()?;
            tester.drop_unless_needed(row, &centre)?;
        }
        let inequalities =
            Matrix::from_rows(width, tester.into_rows().iter().map(|row| row.form.dense(width)));
        Self { inequalities, equations }.canonical()
    }
}

/// A box whose sides the solutions do not touch. So a row is redundant in the box just if it is
/// redundant in the whole space.
fn loose_box(rows: &[SparseRow], dimension: usize) -> Result<Bounds<i64>> {
    let mut tight: Bounds<i64> = Bounds::infinite(dimension);
    tight.propagate(rows.iter().map(|row| (row, false)), |_| false)?;
    let mut loose = Bounds::infinite(dimension);
    for (wider, interval) in loose.iter_mut().zip(tight.iter()) {
        interval.end(Side::Lower).map(|end| wider.tighten(Side::Lower, &(end - Int::ONE)));
        interval.end(Side::Upper).map(|end| wider.tighten(Side::Upper, &(end + Int::ONE)));
    }
    Ok(loose)
}
