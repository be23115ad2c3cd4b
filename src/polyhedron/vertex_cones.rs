//! The vertices of some inequalities, each with the facets through it. It takes one conversion.

use super::Constraints;
use crate::conversion::{ConicHull, RowKind};
use crate::error::Result;
use crate::linalg::Matrix;
use crate::number::Int;

pub(crate) struct VertexCones {
    rows: Matrix,
    is_facet: Vec<bool>,
    hull: ConicHull,
}

impl VertexCones {
    /// The inequalities must define a full-dimensional set with no lines.
    pub(crate) fn of(inequalities: &Matrix) -> Result<Self> {
        let rows = Constraints::of_inequalities(inequalities.clone()).cone_rows();
        let hull = ConicHull::of(&rows, 0, RowKind::Constraints)?;
        let mut is_facet = vec![false; rows.len()];
        hull.extreme_and_lineal()?[0].iter().for_each(|&row| is_facet[row] = true);
        Ok(Self { rows, is_facet, hull })
    }

    /// The homogeneous vertices, and the rays among them.
    pub(crate) fn generators(&self) -> &Matrix {
        &self.hull.normals
    }

    /// The inner normals of the facets through one vertex.
    pub(crate) fn normals(&self, vertex: usize) -> Matrix {
        let dimension = self.rows.width() - 1;
        let tight = self.hull.members.get(vertex).iter().map(|&row| row as usize);
        let normal = |row: usize| -> &[Int] { &self.rows[row][..dimension] };
        Matrix::from_rows(dimension, tight.filter(|&row| self.is_facet[row]).map(normal))
    }
}
