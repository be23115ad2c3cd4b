//! Handing a polygon to a planar algorithm, in machine words where those are proved to be enough.

use super::{Algorithm, continued_fraction, facet_shift, opposite_vertex, thin_polygon};
use crate::error::Result;
use crate::linalg::Matrix;
use crate::number::Integer;
use crate::polygon::{self, Envelope, Point};
use crate::polyhedron::{Generators, Packed, Planar, Polyhedron};

/// The planar algorithms work relative to each edge. There every value is a sum of a few products
/// of two numbers that are no larger than the edge's extent or the denominator. So those may have
/// 29 bits. Opposite-vertex also multiplies chords by coordinates, which must then be that small
/// too.
const WORD_BITS: usize = 29;

fn polygon_of(vertices: Vec<Point>) -> Polyhedron {
    Polyhedron::hull(
        Generators::of_points(Matrix::from_entries(3, vertices.into_flattened())),
        None,
    )
}

/// The integer hull of a polygon. The result is `None` if the polyhedron is not a polygon or must
/// be prepared first, or if the algorithm has no planar form.
pub(super) fn hull(polyhedron: &Polyhedron, algorithm: Algorithm) -> Result<Option<Polyhedron>> {
    if matches!(algorithm, Algorithm::Enumerate | Algorithm::CuttingPlane) {
        return Ok(None);
    }
    if algorithm != Algorithm::FacetShift {
        let mut packed = None;
        if polyhedron.packed().is_none()
            && let Some(Planar::Points(points)) = polyhedron.planar()?
        {
            packed = Packed::of(points);
        }
        let points = polyhedron.packed().or(packed.as_ref());
        if let Some(vertices) =
            points.map(|points| in_words(points, algorithm)).transpose()?.flatten()
        {
            return Ok(Some(Polyhedron::canonical_packed(Packed::within(vertices))));
        }
    }
    let vertices = match (algorithm, polyhedron.planar()?) {
        (Algorithm::Auto | Algorithm::ContinuedFraction, Some(Planar::Inequalities(_))) => {
            polyhedron.envelope()?.as_ref().map(continued_fraction::hull).transpose()?
        }
        _ => polyhedron.solid_ring()?.map(|ring| of_exact_ring(&ring, algorithm)).transpose()?,
    };
    Ok(vertices.map(polygon_of))
}

fn in_words(points: &Packed, algorithm: Algorithm) -> Result<Option<Vec<Point<i64>>>> {
    let ring = polygon::ring(&points.points)?;
    let Some(&(mut last)) = ring.last().filter(|_| ring.len() > 2) else {
        return Ok(None);
    };
    let mut extent = last[2];
    for &vertex in &ring {
        extent |= (vertex[0] - last[0]).abs() | (vertex[1] - last[1]).abs();
        if algorithm == Algorithm::OppositeVertex {
            extent |= (vertex[0].abs() | vertex[1].abs()) << 1;
        }
        last = vertex;
    }
    (extent.bits() <= WORD_BITS).then(|| of_ring(&ring, algorithm)).transpose()
}

fn of_exact_ring(ring: &[&Point], algorithm: Algorithm) -> Result<Vec<Point>> {
    match algorithm {
        Algorithm::FacetShift => facet_shift::in_plane(ring, &Default::default(), None),
        Algorithm::Auto if thin_polygon::is_thin(ring) => thin_polygon::hull(ring),
        _ => of_ring(ring, algorithm),
    }
}

fn of_ring<T: Integer>(ring: &[&Point<T>], algorithm: Algorithm) -> Result<Vec<Point<T>>> {
    match algorithm {
        Algorithm::OppositeVertex => opposite_vertex::in_plane(ring, None),
        _ => continued_fraction::hull(&Envelope::of_ring(ring)?),
    }
}
