//! Handing a polygon to a planar algorithm.

use super::{Algorithm, continued_fraction, facet_shift, opposite_vertex};
use crate::convex::polygon::{self, Point};
use crate::convex::{Description, Shape};
use crate::error::Result;
use crate::lattice::Matrix;
use crate::points::Envelope;

/// The vertices of a planar shape, counter-clockwise, if it is a bounded polygon with an inside.
pub(super) fn solid_ring(shape: &Shape) -> Result<Option<Vec<&Point>>> {
    let points = match shape.planar_points() {
        Some(points) => points,
        None if shape.generators()?.is_bounded() => polygon::points(&shape.generators()?.points),
        None => return Ok(None),
    };
    Ok(Some(polygon::ring(points)?).filter(|ring| ring.len() > 2))
}

/// The vertices of the integer hull, counter-clockwise from the smallest.
/// `None` if the shape must be prepared first, or the algorithm has no planar form of its own.
pub(super) fn hull(shape: &Shape, algorithm: Algorithm) -> Result<Option<Matrix>> {
    let vertices = match (algorithm, shape.given()) {
        (Algorithm::Enumerate, _) => None,
        (Algorithm::Auto | Algorithm::ContinuedFraction, Description::Constraints(given)) => {
            let envelope = match given.equations.is_empty() {
                true => Envelope::of_inequalities(given.inequalities.rows())?,
                false => None,
            };
            envelope.as_ref().map(continued_fraction::hull).transpose()?
        }
        _ => solid_ring(shape)?.map(|ring| of_ring(&ring, algorithm)).transpose()?,
    };
    Ok(vertices.map(|vertices| Matrix::from_entries(3, vertices.into_flattened())))
}

fn of_ring(ring: &[&Point], algorithm: Algorithm) -> Result<Vec<Point>> {
    match algorithm {
        Algorithm::OppositeVertex => opposite_vertex::in_plane(ring, None),
        Algorithm::FacetShift => facet_shift::hull(ring, None),
        _ => continued_fraction::hull(&Envelope::of_ring(ring)?),
    }
}
