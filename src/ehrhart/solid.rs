//! A polytope in coordinates in which it is full-dimensional, and has the same integer points in every multiple.

use crate::error::{OrInternal, Result};
use crate::linalg::{Chart, Matrix, inverse};
use crate::number::vector;
use crate::polyhedron::Polyhedron;
use crate::polyhedron::boundary::Boundary;

pub(super) struct Solid {
    /// Homogeneous and primitive, so each ends in its denominator.
    pub(super) vertices: Matrix,
    /// Primitive, in the order of the boundary.
    pub(super) facets: Matrix,
    pub(super) boundary: Boundary,
}

impl Solid {
    /// For a polytope with two vertices or more, whose affine hull has an integer point.
    pub(super) fn of(polytope: &Polyhedron) -> Result<Self> {
        let mut vertices = polytope.generators()?.points.clone();
        let (boundary, mut facets) = polytope.boundary()?;
        let equations = &polytope.implicit_equations()?.or_internal("a solid is empty")?.equations;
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
