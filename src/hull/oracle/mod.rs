//! A hull as something to be asked for a point or a ray beyond a hyperplane.
//!
//! Opposite-vertex and cutting planes know a hull only in this way. So each is written once, for the integer
//! points of a [system](SystemOracle) and for the [images](ImageOracle) of a problem's points.

mod images;
mod system;

pub(super) use images::ImageOracle;
pub(super) use system::SystemOracle;

use crate::error::Result;
use crate::linalg::Matrix;
use crate::lp::RayShooter;
use crate::number::Int;

/// A full-dimensional hull.
pub(super) trait Oracle: Sync {
    /// Points and rays of the hull that are a basis.
    fn basis(&self) -> &Matrix;

    /// Points and rays of the hull that need no search. The basis is among them.
    fn known(&self) -> &Matrix;

    /// The farthest point on which `form` is negative, or a ray if there is no farthest. The form must not be
    /// negative on a known ray.
    fn beyond(&self, form: &[Int]) -> Result<Option<Vec<Int>>>;

    /// A polyhedron that holds the hull.
    fn enclosure(&self) -> Result<Enclosure>;

    /// Whether a vertex or a ray of a part of that is seen at once to be in the hull.
    fn plainly_holds(&self, generator: &[Int]) -> bool;

    /// One that shoots from the centre of the basis. Its search is [`Self::beyond`].
    fn shooter(&self) -> Result<RayShooter<'_>> {
        let mut generators = self.basis().clone();
        if self.known().len() > self.basis().len() {
            generators.extend(self.known().rows());
        }
        let simplex = (0..self.basis().len()).collect();
        Ok(RayShooter::new(&generators, simplex)?.searching(|form| self.beyond(form)))
    }
}

/// Inequalities with the same rays as a hull, and the same `lines`.
pub(super) struct Enclosure {
    pub(super) inequalities: Matrix,
    pub(super) lines: Matrix,
}

/// A hull, as the cone of its homogeneous points.
pub(super) struct HullCone {
    /// The vertices and the extreme rays.
    pub(super) extreme: Matrix,
    pub(super) lines: Matrix,
    pub(super) facets: Matrix,
}
