//! The counts of all the multiples of a polytope, interpolated from the counts of a few.
//!
//! The numerator of the Ehrhart series has a degree below `n`, the period times the order. Its low
//! coefficients follow from the first counts. By Ehrhart-Macdonald reciprocity, the numerator read
//! from degree `n` downwards is the numerator for the interiors. So its high coefficients follow
//! from the first counts of interior points. That takes `n` counts in all, and each is taken on the
//! side whose last count was cheaper.

use crate::count;
use crate::error::Result;
use crate::number::{Int, Integers, power_series};
use crate::polyhedron::Polyhedron;
use crate::problem::Problem;
use crate::run::WorkCounter;

/// The counts of the multiples from 0 on, either of the polytope or of its interior, and the work
/// that the last count took.
struct DilationCounts {
    counts: Vec<Int>,
    work: usize,
}

/// The state of the method. It keeps its counts from one turn of the contest to the next.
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

        // Turn both lists of counts into coefficients of the numerator, join them, and expand the
        // series.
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
