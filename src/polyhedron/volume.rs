//! The exact volume of a polytope, as a sum of pyramids over its facets (Lasserre 1983; Bruns and
//! Ichim 2021).
//!
//! A face is measured in its projection along the pivot columns of its equations. That avoids
//! square roots, and does not depend on how the face was reached. So each face is measured once,
//! and the cost follows the number of faces, not the much larger number of simplices. Only the
//! facets that miss the apex count, so the apex is the vertex on the most facets. A simplex takes
//! one determinant, and a product is split into its factors first. On a polytope with many
//! symmetries, this competes with `symmetric_volume`.

use std::collections::HashMap;
use std::sync::Mutex;

use super::boundary::{self, Boundary, Word};
use super::symmetric_volume::{KindsOfFaces, finder_if_symmetric};
use super::{Constraints, Description, Polyhedron, independent_groups};
use crate::error::{OrInternal, Result};
use crate::linalg::{Echelon, KernelSplit, Matrix, absolute_determinant};
use crate::number::{Int, Rational, vector};
use crate::polygon;
use crate::portfolio::{Contest, Schedule};
use crate::run::{self, cost};

/// Under this dimension there are so few faces that looking for symmetries does not pay.
const MIN_SYMMETRIC_DIMENSION: usize = 8;

impl Polyhedron {
    /// The volume of a polyhedron that is bounded and full-dimensional.
    pub(crate) fn volume(&self) -> Result<Rational> {
        if let Description::Constraints(given) = self.given()?
            && let factors @ [_, _, ..] = &independent_groups(&given.inequalities, 0)[..]
        {
            let volume =
                |rows: &Matrix| Self::from(Constraints::of_inequalities(rows.clone())).volume();
            return factors
                .iter()
                .try_fold(Rational::from(1), |product, rows| Ok(product * volume(rows)?));
        }
        let points = &self.generators()?.points;
        if self.ambient() == 2 {
            return polygon::area(polygon::points(points));
        }
        let measured = MeasuredFaces::default();
        let simplices = if self.ambient() >= MIN_SYMMETRIC_DIMENSION
            && points.len() > points.width()
            && finder_if_symmetric(points)?.is_some()
        {
            // Both methods keep their faces from one turn to the next.
            let mut kinds = KindsOfFaces::default();
            let mut contest = Contest::new("volume");
            contest.enter("pyramids", Schedule::Preferred(cost::BRIEF), || {
                self.pyramids_over_facets(&measured)
            });
            contest
                .enter("kinds of faces", Schedule::NoEstimate, || kinds.normalised_volume(points));
            contest.hold(|a, b| Ok(a == b))?
        } else {
            self.pyramids_over_facets(&measured)?
        };
        Ok((1..=self.ambient()).fold(simplices, |volume, k| volume / Rational::from(k)))
    }

    /// The volume of a full-dimensional polytope, times the factorial of its dimension.
    pub(super) fn pyramids_over_facets(&self, measured: &MeasuredFaces) -> Result<Rational> {
        let points = &self.generators()?.points;
        let (boundary, normals) = self.boundary()?;
        let all_vertices = boundary::face(0..points.len());
        let pyramids = Pyramids { points, normals, measured };
        pyramids.measure(&all_vertices, &boundary, &Echelon::new(points.width()))
    }

    /// The span of the differences between the vertices of a nonempty polytope.
    fn directions(&self) -> Result<Echelon> {
        let points = &self.generators()?.points;
        let last = self.ambient();
        let mut span = Echelon::new(last);
        for point in points.rows().skip(1) {
            let from = &points[0];
            let step =
                (0..last).map(|j| Int::cross(&point[j], &from[last], &from[j], &point[last]));
            span.insert(&Vec::from_iter(step))?;
        }
        Ok(span)
    }

    /// The ratio of a polytope's volume to that of the parallelepiped on a `basis` of its
    /// directions. Both are measured in their projections onto the `pivots`, which have the same
    /// ratio.
    fn volume_against(&self, basis: &Matrix, pivots: &[usize]) -> Result<Rational> {
        let minor = Rational::from(absolute_determinant(basis.columns(pivots))?);
        Ok(self.project_one_to_one(pivots)?.volume()? / minor)
    }

    /// The square of a nonempty polytope's volume in its own dimension.
    pub(crate) fn squared_volume(&self) -> Result<Rational> {
        let span = self.directions()?;
        if span.rank() == 0 {
            return Ok(1.into());
        }
        let basis = span.basis()?;
        let gram = absolute_determinant(basis.times(&basis.transposed())?)?;
        let ratio = self.volume_against(&basis, span.pivots())?;
        Ok(&ratio * &ratio * Rational::from(gram))
    }

    /// The normalised volume: the ratio of a polytope's volume to that of a unimodular simplex
    /// parallel to it.
    pub(crate) fn lattice_volume(&self) -> Result<Rational> {
        let Some(dimension) = self.dimension()? else {
            return Ok(0.into());
        };
        let cells = if dimension == self.ambient() {
            self.volume()?
        } else if dimension == 0 {
            1.into()
        } else {
            let span = self.directions()?;
            self.volume_against(
                &KernelSplit::by(&span.kernel(), self.ambient())?.kernel,
                span.pivots(),
            )?
        };
        Ok((1..=dimension).fold(cells, |volume, k| volume * Rational::from(k)))
    }
}

/// The measure of each face that has been reached, by its vertices.
#[derive(Default)]
pub(super) struct MeasuredFaces {
    known: Mutex<HashMap<Vec<Word>, Rational>>,
    meter: run::Meter,
}

struct Pyramids<'a> {
    points: &'a Matrix,
    normals: Matrix,
    measured: &'a MeasuredFaces,
}

impl Pyramids<'_> {
    /// The volume of a face of dimension k, times `k!`.
    fn measure(&self, face: &[Word], boundary: &Boundary, equations: &Echelon) -> Result<Rational> {
        let width = self.points.width();
        let apex = boundary.most_shared_generator(face);
        let free = equations.free_columns();
        let bases: Vec<_> = boundary.bases(apex).collect();
        let pyramid = |&index: &usize| {
            if boundary.size(index) < free.len() {
                return self
                    .simplex(boundary::generators(boundary.facet(index)).chain([apex]), &free);
            }
            let apex = &self.points[apex];
            let normal = equations.remainder(&self.normals[boundary.source(index)]);
            let leading = vector::leading(&normal).or_internal("a facet holds its whole face")?;
            let pivot = normal[leading].abs();
            let height = Rational::ratio(&vector::dot(&normal, apex), &(pivot * &apex[width - 1]));
            Ok(height * self.base(boundary, index, equations)?)
        };
        let sum = |bases: &[usize]| {
            bases.iter().try_fold(Rational::from(0), |sum, index| Ok(sum + pyramid(index)?))
        };
        if equations.rank() > 0 {
            return sum(&bases);
        }
        let parts = run::map_ranges(bases.len(), cost::pyramid(width), |range| sum(&bases[range]))?;
        Ok(parts.into_iter().fold(Rational::from(0), |sum, part| sum + part))
    }

    /// The measure of one facet of the face that has these `equations`. It is kept for the other
    /// faces that have this facet.
    fn base(&self, boundary: &Boundary, index: usize, equations: &Echelon) -> Result<Rational> {
        let base = boundary.facet(index);
        let known = || run::lock(&self.measured.known);
        if let Some(measure) = known().get(base) {
            return Ok(measure.clone());
        }
        let mut narrower = equations.clone();
        narrower.insert(&self.normals[boundary.source(index)])?;
        let rank = narrower.width() - narrower.rank();
        let measure = self.measure(base, &boundary.of_facet(index, rank)?, &narrower)?;
        self.measured.meter.add(128 + size_of_val(base) + measure.numerator().bytes())?;
        known().insert(base.to_vec(), measure.clone());
        Ok(measure)
    }

    fn simplex(&self, corners: impl Iterator<Item = usize>, free: &[usize]) -> Result<Rational> {
        let mut rows = Matrix::with_capacity(free.len(), free.len());
        let mut denominator = Int::ONE;
        for corner in corners.map(|corner| &self.points[corner]) {
            rows.push(free.iter().map(|&column| corner[column].clone()));
            denominator *= &corner[corner.len() - 1];
        }
        Ok(Rational::ratio(&absolute_determinant(rows)?, &denominator))
    }
}
