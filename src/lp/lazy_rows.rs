//! Lazy constraints: rows that are added to a tableau only when its vertex violates them, or comes
//! near them.
//!
//! Most of the rows hold by a wide margin. A float estimate with a proved error bound shows that,
//! and only the others are evaluated exactly. A query takes O(n d) float operations for n rows.

use super::Tableau;
use crate::error::Result;
use crate::linalg::Matrix;
use crate::number::{Int, vector};
use crate::run;

pub(crate) struct LazyRows {
    rows: Matrix,
    /// The rows in floats, each scaled so that its normal has length 1.
    scaled: Vec<f64>,
}

impl LazyRows {
    pub(crate) fn new(rows: &Matrix) -> Self {
        let mut scaled: Vec<_> = rows.entries().iter().map(|x| x.approximate(0)).collect();
        for row in scaled.chunks_exact_mut(rows.width()) {
            let length = row[..row.len() - 1].iter().map(|x| x * x).sum::<f64>().sqrt();
            // Dividing by a length that has overflowed would make the row zero. NaN makes sure that
            // it is evaluated exactly.
            row.iter_mut().for_each(|x| *x /= if length.is_finite() { length } else { f64::NAN });
        }
        Self { rows: rows.clone(), scaled }
    }

    /// For each row, a lower bound on its distance from a homogeneous point, times the point's
    /// denominator.
    ///
    /// Converting and scaling cause under 10 roundings in a term, and summing causes one more for
    /// each term. Nothing underflows, as the entries are integers divided by at most 2^512. An
    /// overflow gives minus infinity.
    fn margins(&self, point: &[Int]) -> impl Iterator<Item = f64> {
        let point: Vec<_> = point.iter().map(|x| x.approximate(0)).collect();
        let error = (point.len() + 10) as f64 * f64::EPSILON;
        self.scaled.chunks_exact(point.len()).map(move |row| {
            let terms = row.iter().zip(&point).map(|(a, x)| a * x);
            let (sum, size) = terms.fold((0.0, 0.0), |(sum, size), t| (sum + t, size + t.abs()));
            if size.is_finite() { sum - error * size } else { f64::NEG_INFINITY }
        })
    }

    /// A row that a homogeneous point violates, by about the greatest distance.
    pub(crate) fn most_broken(&self, point: &[Int]) -> Result<Option<&[Int]>> {
        run::spend(2 * self.scaled.len())?;
        let doubtful =
            self.margins(point).zip(self.rows.rows()).filter(|(margin, _)| *margin <= 0.0);
        let mut doubtful: Vec<_> = doubtful.collect();
        if doubtful.len() > 1 {
            doubtful.select_nth_unstable_by(0, |a, b| a.0.total_cmp(&b.0));
        }
        for (_, row) in doubtful {
            run::checkpoint()?;
            if vector::dot(row, point).is_negative() {
                return Ok(Some(row));
            }
        }
        Ok(None)
    }

    /// About the `count` rows nearest to a homogeneous point. There must be more rows than that.
    pub(crate) fn nearest(
        &self,
        point: &[Int],
        count: usize,
    ) -> impl Iterator<Item = &[Int]> + use<'_> {
        let mut all: Vec<_> = self.margins(point).zip(self.rows.rows()).collect();
        all.select_nth_unstable_by(count, |a, b| a.0.total_cmp(&b.0));
        all.into_iter().take(count).map(|(_, row)| row)
    }
}

impl Tableau {
    /// Adds the inequalities that `broken_at` gives for the optimal vertex and optimises again,
    /// until it gives none. It returns false if the program is infeasible, or if the objective
    /// falls under `cutoff`.
    ///
    /// The constraints from the label `forgettable` on are dropped when they are not tight, which
    /// keeps the tableau small. That is done only after the objective has fallen, or the method
    /// could cycle.
    pub(crate) fn take_in_rows<R: AsRef<[Int]>>(
        &mut self,
        cutoff: Option<&Int>,
        forgettable: Option<u32>,
        broken_at: impl Fn(&[Int]) -> Result<Vec<R>>,
    ) -> Result<bool> {
        loop {
            let broken = broken_at(&self.vertex())?;
            if broken.is_empty() {
                return Ok(true);
            }
            let before = self.value();
            broken.iter().for_each(|row| self.add_inequality(row.as_ref()));
            run::ensure_fits(self.bytes())?;
            if !self.dual_simplex(cutoff)? {
                return Ok(false);
            }
            if let Some(first) = forgettable.filter(|_| self.value() < before) {
                self.forget_constraints_from(first);
            }
        }
    }
}
