//! A polytope in lattice coordinates of its affine hull. There it is full-dimensional, and each
//! multiple has the same number of integer points as before.

use crate::error::{OrInternal, Result};
use crate::linalg::{Chart, Matrix, inverse};
use crate::number::vector;
use crate::polyhedron::Polyhedron;
use crate::polyhedron::boundary::Boundary;

pub(super) struct FullDimensional {
    /// The vertices are homogeneous and primitive, so the last entry of each is its denominator.
    pub(super) vertices: Matrix,
    /// The facets are primitive, and in the order of the boundary.
    pub(super) facets: Matrix,
    pub(super) boundary: Boundary,
}

impl FullDimensional {
    /// The polytope must have at least two vertices, and its affine hull must have an integer
    /// point.
    pub(super) fn of(polytope: &Polyhedron) -> Result<Self> {
        let mut vertices = polytope.generators()?.points.clone();
        let (boundary, mut facets) = polytope.boundary()?;
        let equations = &polytope
            .implicit_equations()?
            .or_internal("a polytope with vertices is empty")?
            .equations;
        if !equations.is_empty() {
            let chart = Chart::of_solutions_in_order(equations)?;
            let chart = chart.or_internal("an affine hull has no integer point")?;
            let order = vertices.width() - equations.len();
            let basis = chart.images(&Matrix::identity(order))?;
            let mut pivots: Vec<_> = basis.rows().filter_map(vector::leading).collect();
            pivots[order - 1] = polytope.ambient();
            vertices = vertices.columns(&pivots).times(&inverse(&basis.columns(&pivots))?.0)?;
            vertices.rows_mut().for_each(vector::make_primitive);
            facets = chart.forms(&facets)?;
        }
        facets.rows_mut().for_each(vector::make_primitive);
        Ok(Self { vertices, facets, boundary })
    }
}
