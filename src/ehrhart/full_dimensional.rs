//! The cone over a pointed polyhedron, in lattice coordinates of its span, and its faces in lattice
//! coordinates of theirs. There a polytope is full-dimensional, and each multiple has the same
//! number of integer points as before.

use crate::error::{OrInternal, Result};
use crate::linalg::{Chart, Matrix, inverse};
use crate::number::{Int, vector};
use crate::polyhedron::Polyhedron;
use crate::polyhedron::boundary::{Boundary, Word};
use crate::run::{self, cost};

pub(crate) struct FullDimensional {
    /// The vertices are homogeneous and primitive, so the last entry of each is its denominator.
    /// Any rays come after them.
    pub(crate) vertices: Matrix,
    /// The facets are primitive, and in the order of the boundary.
    pub(crate) facets: Matrix,
    pub(crate) boundary: Boundary,
    /// The map back to the given coordinates, if those are different.
    pub(crate) chart: Option<Chart>,
}

impl FullDimensional {
    /// The polyhedron must have at least two generators and no line, and its affine hull must have
    /// an integer point.
    pub(crate) fn of(polytope: &Polyhedron) -> Result<Self> {
        let mut vertices = polytope.generators()?.points_and_rays();
        let (boundary, mut facets) = polytope.boundary()?;
        let equations = &polytope
            .implicit_equations()?
            .or_internal("a polytope with vertices is empty")?
            .equations;
        let chart = (!equations.is_empty()).then(|| {
            Chart::of_solutions_in_order(equations)?
                .or_internal("an affine hull has no integer point")
        });
        let chart = chart.transpose()?;
        if let Some(chart) = &chart {
            let order = vertices.width() - equations.len();
            let basis = chart.images(&Matrix::identity(order))?;
            let mut pivots: Vec<_> = basis.rows().filter_map(vector::leading).collect();
            pivots[order - 1] = polytope.ambient();
            vertices = vertices.columns(&pivots).times(&inverse(&basis.columns(&pivots))?.0)?;
            vertices.rows_mut().for_each(vector::make_primitive);
            facets = chart.forms(&facets)?;
        }
        facets.rows_mut().for_each(vector::make_primitive);
        Ok(Self { vertices, facets, boundary, chart })
    }

    /// The whole cone as a face of itself. `generators` must be the set of all its generators.
    pub(crate) fn whole<'a>(&'a self, generators: &'a [Word]) -> LatticeFace<'a> {
        let columns = (0..self.vertices.width()).collect();
        LatticeFace { generators, boundary: &self.boundary, columns, normals: self.facets.clone() }
    }
}

/// A face of the cone, in a subset of the coordinates that maps the face's lattice onto all the
/// integer vectors.
pub(crate) struct LatticeFace<'a> {
    pub(crate) generators: &'a [Word],
    pub(crate) boundary: &'a Boundary,
    pub(crate) columns: Vec<usize>,
    /// The primitive normals of its facets, in the order of the boundary.
    pub(crate) normals: Matrix,
}

impl<'a> LatticeFace<'a> {
    /// A vector of the face's span, in the face's coordinates.
    pub(crate) fn coordinates(&self, vector: &[Int]) -> Vec<Int> {
        self.columns.iter().map(|&column| vector[column].clone()).collect()
    }

    /// A coordinate that can be dropped on the facet `base`, if the pyramid from an `apex` over it
    /// has lattice height 1 and is no simplex. Such a pyramid's integer points are sums of the apex
    /// and of the base's.
    pub(crate) fn column_under_unit_pyramid(&self, base: usize, apex: &[Int]) -> Option<usize> {
        let normal = &self.normals[base];
        let is_simplex = self.boundary.size(base) < self.columns.len();
        let has_height_one = !is_simplex && vector::dot(normal, apex).is_one();
        normal.iter().position(|x| x.bits() == 1).filter(|_| has_height_one)
    }

    /// The facet `base`, which has this `boundary`. Its normal is 1 or -1 in `column`, so that
    /// coordinate is an integer combination of the others there, and is substituted away.
    pub(crate) fn facet(&self, base: usize, column: usize, boundary: &'a Boundary) -> Result<Self> {
        let rank = self.columns.len() - 1;
        let normal = &self.normals[base];
        let mut normals = Matrix::with_capacity(rank, boundary.len());
        for other in (0..boundary.len()).map(|ridge| &self.normals[boundary.other(ridge)]) {
            run::spend(cost::row(8 * rank))?;
            let factor = &other[column] * &normal[column];
            normals.push(
                (0..=rank).filter(|&j| j != column).map(|j| &other[j] - &factor * &normal[j]),
            );
        }
        normals.rows_mut().for_each(vector::make_primitive);
        let mut columns = self.columns.clone();
        columns.remove(column);
        Ok(Self { generators: self.boundary.facet(base), boundary, columns, normals })
    }
}
