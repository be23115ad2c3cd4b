//! Where a point or a polyhedron lies in another: on which face, inside, or how far outside.

use super::{Generators, Polyhedron};
use crate::error::Result;
use crate::number::{Int, vector};
use crate::run;

impl Polyhedron {
    /// The face that has a homogeneous point in its relative interior, or the empty set. The
    /// constraints that are tight there become equations.
    pub(crate) fn face_at(&self, point: &[Int]) -> Result<Self> {
        if !self.contains(point)? {
            return Ok(Self::empty(self.ambient()));
        }
        let mut face = self.any_constraints()?.clone();
        face.inequalities.retain(|row| {
            let is_tight = vector::dot(row, point).is_zero();
            face.equations.extend(is_tight.then_some(&*row));
            !is_tight
        })?;
        Ok(face.into())
    }

    /// Whether this is a face of `other`, and neither `other` itself nor the empty set.
    pub(crate) fn is_proper_face_of(&self, other: &Self) -> Result<bool> {
        match self.interior_point()? {
            Some(point) if self.dimension()? < other.dimension()? => {
                other.face_at(&point)?.equals(self)
            }
            _ => Ok(false),
        }
    }

    /// Whether this is a subset of `other` that meets none of its facets. No ray of a subset leads
    /// towards a facet, so only the points need testing.
    pub(crate) fn is_in_interior_of(&self, other: &Self) -> Result<bool> {
        if !self.is_subset(other)? {
            return Ok(false);
        }
        let Generators { points, .. } = self.any_generators()?;
        for facet in other.constraints()?.inequalities.rows() {
            run::spend(run::cost::scan(points.len()))?;
            if points.apply(facet).iter().any(Int::is_zero) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The vertex that is farthest from a subset with the same rays, and that distance in the
    /// maximum norm. The result is `None` if the subset is empty or is the whole polyhedron.
    ///
    /// The Minkowski sum of the subset and a cube has the same normals whatever the cube's size is.
    /// So the distance is the size at which the last of those facets reaches the vertex. It takes a
    /// scalar product for each facet and vertex.
    pub(crate) fn farthest_vertex(
        &self,
        subset: &Self,
    ) -> Result<Option<(&[Int], crate::Rational)>> {
        let mut padded = subset.generators()?.clone();
        let last = self.ambient();
        if padded.points.is_empty() {
            return Ok(None);
        }
        for axis in 0..last {
            let mut back = padded.points.clone();
            back.rows_mut().for_each(|point| point[axis] = &point[axis] - &point[last]);
            padded.points.rows_mut().for_each(|point| point[axis] = &point[axis] + &point[last]);
            padded.points.extend(back.rows());
        }
        let padded = Self::from(padded);
        let vertices = &self.generators()?.points;
        let mut farthest = None::<(&[Int], crate::Rational)>;
        for facet in padded.constraints()?.inequalities.rows() {
            run::spend(run::cost::scan(vertices.len()))?;
            let slacks = vertices.apply(facet).into_iter().zip(vertices.rows());
            let least = slacks.min_by(|(a, p), (b, q)| Int::cross_sign(a, &q[last], b, &p[last]));
            let Some((slack, vertex)) = least else { continue };
            let reach = facet[..last].iter().map(Int::abs).sum::<Int>() * &vertex[last];
            let distance = crate::Rational::ratio(&(&reach - slack), &reach);
            if distance > farthest.as_ref().map_or(0.into(), |(_, known)| known.clone()) {
                farthest = Some((vertex, distance));
            }
        }
        Ok(farthest)
    }
}
