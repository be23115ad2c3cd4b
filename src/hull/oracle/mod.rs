//! An *oracle* for a hull: it returns a point or a ray of the hull beyond any given hyperplane.
//!
//! Opposite-vertex and cutting planes know a hull only through its oracle. So each is written once,
//! both for the integer points of a [system](SystemOracle) and for the [images](ImageOracle) of a
//! problem's points.

mod images;
mod system;

pub(super) use images::ImageOracle;
pub(super) use system::SystemOracle;

use std::ops::Deref;

use crate::error::Result;
use crate::linalg::Matrix;
use crate::lp::RayShooter;
use crate::number::Int;

/// The hull must be full-dimensional.
pub(super) trait Oracle: Sync {
    /// Points and rays of the hull that are a basis.
    fn basis(&self) -> &Matrix;

    /// Points and rays of the hull that are known without a search. The basis is among them.
    fn known(&self) -> &Matrix;

    /// The point at which `form` is most negative, or a ray if it is unbounded. The result is
    /// `None` if it is nowhere negative. The form must not be negative on a known ray.
    fn beyond(&self, form: &[Int]) -> Result<Option<Vec<Int>>>;

    /// As [`Self::beyond`], but any point on which the form is negative will do.
    fn somewhere_beyond(&self, form: &[Int]) -> Result<Option<Vec<Int>>> {
        self.beyond(form)
    }

    /// A polyhedron that contains the hull.
    fn enclosure(&self) -> Result<Enclosure>;

    /// Whether a quick test shows that a vertex or a ray of a part of the enclosure is in the hull.
    fn plainly_holds(&self, generator: &[Int]) -> bool;
}

/// A ray shooter that starts at the centre of an oracle's basis, and whose search is
/// [`Oracle::beyond`].
pub(super) fn shooter<'a, T: Oracle + ?Sized>(
    oracle: impl Deref<Target = T> + Send + Sync + 'a,
) -> Result<RayShooter<'a>> {
    let mut generators = oracle.basis().clone();
    if oracle.known().len() > oracle.basis().len() {
        generators.extend(oracle.known().rows());
    }
    let simplex = (0..oracle.basis().len()).collect();
    Ok(RayShooter::new(&generators, simplex)?.searching(
        move |form, will_any_do| match will_any_do {
            true => oracle.somewhere_beyond(form),
            false => oracle.beyond(form),
        },
    ))
}

/// The inequalities of a polyhedron that has the same rays and `lines` as a hull.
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
