//! The counts of all the multiples of a polytope from those of a few.
//!
//! The series' numerator has a degree under some `n`. Its low coefficients follow from the first counts. Read
//! from `n` downwards, it is the numerator for the interiors (Macdonald 1971), so its high ones follow from their
//! first counts. Each next count is taken on the side where the last one was cheaper.

use crate::count;
use crate::error::Result;
use crate::number::{Int, Integers, power_series};
use crate::polyhedron::Polyhedron;
use crate::problem::Problem;
use crate::run::WorkCounter;

/// The counts from the multiple 0 on, of the polytope or of its interior, and the work of the last.
struct DilationCounts {
    counts: Vec<Int>,
    work: usize,
}

/// It keeps what it has counted when it is cut off.
pub(super) struct Interpolation<'a> {
    polytope: &'a Polyhedron,
    closed: DilationCounts,
    interior: DilationCounts,
}

impl<'a> Interpolation<'a> {
    pub(super) fn new(polytope: &'a Polyhedron) -> Self {
        let side = |first: Int| DilationCounts { counts: vec![first], work: 0 };
        Self { polytope, closed: side(Int::ONE), interior: side(Int::ZERO) }
    }

    /// The counts of the first `order` periods.
    pub(super) fn counts(&mut self, period: usize, order: usize) -> Result<Vec<Int>> {
        let length = period * order;
        let rows = Polyhedron::from(self.polytope.any_constraints()?.clone());
        while self.closed.counts.len() + self.interior.counts.len() <= length {
            let is_interior = self.interior.work < self.closed.work;
            let side = if is_interior { &mut self.interior } else { &mut self.closed };
            let work = WorkCounter::start();
            let mut multiple = rows.scaled(&side.counts.len().into())?;
            if is_interior {
                multiple = multiple.around_interior_points()?;
            }
            side.counts.push(count::count(&Problem::of(multiple))?);
            side.work = work.spent();
        }
        let [mut low, mut high] = [&self.closed, &self.interior].map(|side| side.counts.clone());
        for _ in 0..order {
            power_series::multiply(&Integers, &mut low, period)?;
            power_series::multiply(&Integers, &mut high, period)?;
        }
        low.extend(high.into_iter().skip(1).rev());
        (0..order).try_for_each(|_| power_series::divide(&Integers, &mut low, period))?;
        Ok(low)
    }
}
