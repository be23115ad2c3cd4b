//! The exact volume of a polytope, as a sum of pyramids over its facets (Lasserre 1983; Bruns and
//! Ichim 2021).
//!
//! A face is measured in its projection along the pivot columns of its equations. That avoids
//! square roots, and does not depend on how the face was reached. So each face is measured once,
//! and the cost follows the number of faces, not the much larger number of simplices. Only the
//! facets that miss the apex count, so the apex is the vertex on the most facets. A simplex takes
//! one determinant, and a product is split into its factors first.

use std::collections::HashMap;
use std::sync::Mutex;

use super::boundary::{self, Boundary, Word};
use super::{Constraints, Description, Polyhedron, independent_groups};
use crate::error::{OrInternal, Result};
use crate::linalg::{Echelon, KernelSplit, Matrix, absolute_determinant};
use crate::number::{Int, Rational, vector};
use crate::polygon;
use crate::run::{self, cost};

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
        let (boundary, normals) = self.boundary()?;
        let pyramids =
            Pyramids { points, normals, known: Mutex::default(), meter: run::Meter::default() };
        let all_vertices = boundary::face(0..points.len());
        let simplices =
            pyramids.measure(&all_vertices, &boundary, &Echelon::new(points.width()))?;
        Ok((1..=self.ambient()).fold(simplices, |volume, k| volume / Rational::from(k)))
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

struct Pyramids<'a> {
    points: &'a Matrix,
    normals: Matrix,
    known: Mutex<HashMap<Vec<Word>, Rational>>,
    meter: run::Meter,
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
        let known = || run::lock(&self.known);
        if let Some(measure) = known().get(base) {
            return Ok(measure.clone());
        }
        let mut narrower = equations.clone();
        narrower.insert(&self.normals[boundary.source(index)])?;
        let rank = narrower.width() - narrower.rank();
        let measure = self.measure(base, &boundary.of_facet(index, rank)?, &narrower)?;
        self.meter.add(128 + size_of_val(base) + measure.numerator().bytes())?;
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
