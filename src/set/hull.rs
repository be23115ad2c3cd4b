//! The integer hull of a set, of a batch, and step by step.

use super::PolyhedralSet;
use crate::convex::Description;
use crate::error::Result;
use crate::hull::{self, Algorithm, Trace};
use crate::run;

impl PolyhedralSet {
    /// The convex hull of the set's integer points. It may be empty, flat or unbounded.
    pub fn integer_hull(&self) -> Result<Self> {
        self.integer_hull_by(Algorithm::Auto)
    }

    /// The integer hull, by a chosen algorithm.
    ///
    /// A planar algorithm refuses a set with more than two coordinates, and one that uses brute
    /// force refuses a set on which it could not finish.
    pub fn integer_hull_by(&self, algorithm: Algorithm) -> Result<Self> {
        Ok(self.derive(hull::integer_hull(&self.shape, algorithm)?))
    }

    /// The rounds in which opposite-vertex or facet-shift finds the integer hull of a planar set.
    /// An unbounded set is first cut to a box that holds all the vertices.
    ///
    /// ```
    /// use inthull::{Algorithm, PolyhedralSet};
    ///
    /// let triangle: PolyhedralSet = "2x + 5y <= 64, 7x + 5y >= 20, 3x - 6y <= -7".parse()?;
    /// let trace = triangle.trace(Algorithm::OppositeVertex)?;
    /// assert_eq!(trace.rounds[0].points.len(), 3);
    /// # Ok::<(), inthull::Error>(())
    /// ```
    pub fn trace(&self, algorithm: Algorithm) -> Result<Trace> {
        hull::trace(&self.shape, algorithm)
    }

    /// A rough guess at the nanoseconds that the integer hull takes.
    fn cost(&self) -> usize {
        let rows = self.shape.packed().map_or_else(
            || match self.shape.given() {
                Description::Generators(generators) => generators.points.len(),
                Description::Constraints(constraints) => constraints.inequalities.len(),
            },
            |packed| packed.points.len(),
        );
        (rows + 1).saturating_mul(if self.ambient_dimension() <= 2 { 100 } else { 50_000 })
    }
}

/// The integer hull of each set, in order, computed in parallel. An error names its set's index.
pub fn integer_hulls(sets: &[PolyhedralSet], algorithm: Algorithm) -> Result<Vec<PolyhedralSet>> {
    let total = sets.iter().fold(0_usize, |sum, set| sum.saturating_add(set.cost()));
    run::map_each(sets.len(), total / sets.len().max(1), |index| {
        let hull = run::checkpoint().and_then(|()| sets[index].integer_hull_by(algorithm));
        hull.map_err(|error| error.at(format_args!("sets[{index}]")))
    })
}
