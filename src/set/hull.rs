//! The integer hull of a set, of a batch, and step by step.

use std::borrow::Borrow;

use super::PolyhedralSet;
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
    /// Continued-fraction refuses a set with more than two coordinates, and one that uses brute
    /// force refuses a set on which it could not finish.
    pub fn integer_hull_by(&self, algorithm: Algorithm) -> Result<Self> {
        Ok(self.derive(hull::integer_hull(&self.problem(), algorithm)?))
    }

    /// The first Chvátal-Gomory closure: the points that satisfy `a . x <= floor(b)` for every
    /// integer `a` with `a . x <= b` on the set. It lies between the integer hull and the set.
    ///
    /// ```
    /// use inthull::PolyhedralSet;
    ///
    /// let set: PolyhedralSet = "x >= 0, x <= 4y, x + 4y <= 4".parse()?;
    /// assert_eq!(set.chvatal_closure()?.relations()?, ["x >= 0", "x - 3*y <= 0", "x + 3*y <= 3"]);
    /// # Ok::<(), inthull::Error>(())
    /// ```
    pub fn chvatal_closure(&self) -> Result<Self> {
        Ok(self.derive(hull::chvatal_closure(&self.polyhedron)?))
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
        hull::trace(&self.polyhedron, algorithm)
    }

    /// A rough estimate of the work of the integer hull, which decides how many threads a batch
    /// gets.
    fn cost(&self) -> usize {
        let polyhedron = &self.polyhedron;
        let rows = match (polyhedron.packed(), polyhedron.given_counts()) {
            (Some(packed), _) => packed.points.len(),
            (_, Some([inequalities, _])) => inequalities,
            _ => polyhedron.given_generators().map_or(0, |given| given.points.len()),
        };
        run::cost::integer_hull(self.ambient_dimension(), rows)
    }
}

/// The integer hull of each set, in order, computed in parallel. An error names its set's index.
pub fn integer_hulls(sets: &[PolyhedralSet], algorithm: Algorithm) -> Result<Vec<PolyhedralSet>> {
    hulls_alongside(sets, 0, algorithm, &mut || ())
}

/// As [`integer_hulls`], where an error numbers the sets from `first`. The calling thread runs
/// `side_task` once the other threads have started.
pub(crate) fn hulls_alongside(
    sets: &[impl Borrow<PolyhedralSet> + Sync],
    first: usize,
    algorithm: Algorithm,
    side_task: &mut dyn FnMut(),
) -> Result<Vec<PolyhedralSet>> {
    // The cost is estimated from at most 256 sets, and the threads share at most 512 parts.
    let sample = sets.iter().step_by(sets.len() / 256 + 1).map(|set| set.borrow().cost());
    let count = sample.len();
    let total = sample.fold(0, usize::saturating_add);
    let cost = total / count.max(1);
    let length = sets.len() / 512 + 1;
    let hull = |index: usize| {
        let hull = run::checkpoint().and_then(|()| sets[index].borrow().integer_hull_by(algorithm));
        hull.map_err(|error| error.at(format_args!("sets[{}]", first + index)))
    };
    let part =
        |part: usize| (part * length..sets.len().min((part + 1) * length)).map(hull).collect();
    let parts = run::map_alongside(
        sets.len().div_ceil(length),
        cost.saturating_mul(sets.len()),
        &part,
        side_task,
    )?;
    Ok(run::concatenate(parts))
}
