//! Sets from and to the arrays of `ndarray`, in any memory layout.

use ndarray::{Array2, ArrayBase, Data, Ix1, Ix2};

use super::{Objective, PolyhedralSet};
use crate::error::{Error, Result};
use crate::number::Rational;

fn rows<T: Clone>(array: &ArrayBase<impl Data<Elem = T>, Ix2>) -> Vec<Vec<T>> {
    array.rows().into_iter().map(|row| row.to_vec()).collect()
}

/// With the feature `ndarray`.
impl PolyhedralSet {
    /// The convex hull of the rows of an array.
    pub fn from_vertex_array<T: Clone + Into<Rational>>(
        vertices: &ArrayBase<impl Data<Elem = T>, Ix2>,
    ) -> Result<Self> {
        Self::from_vertices(vertices.ncols(), &rows(vertices))
    }

    /// The points with `a x <= b`.
    pub fn from_inequality_arrays<T: Clone + Into<Rational>>(
        a: &ArrayBase<impl Data<Elem = T>, Ix2>,
        b: &ArrayBase<impl Data<Elem = T>, Ix1>,
    ) -> Result<Self> {
        if a.nrows() != b.len() {
            let message = format!("a has {} rows, but b has {} numbers", a.nrows(), b.len());
            return Err(Error::input(message + "; give one for each row"));
        }
        let mut inequalities = rows(a);
        inequalities.iter_mut().zip(b).for_each(|(row, bound)| row.push(bound.clone()));
        Self::from_inequalities(a.ncols(), &inequalities)
    }

    /// [`Self::vertices_as`], with a row of an array for each vertex.
    pub fn vertex_array<T: TryFrom<Rational, Error = Error>>(&self) -> Result<Array2<T>> {
        let vertices = self.vertices_as()?;
        let shape = (vertices.len(), self.ambient_dimension());
        Array2::from_shape_vec(shape, vertices.into_iter().flatten().collect())
            .map_err(|error| Error::limit(error.to_string()))
    }
}

impl<T: Clone + Into<Rational>, S: Data<Elem = T>> From<&ArrayBase<S, Ix1>> for Objective {
    fn from(coefficients: &ArrayBase<S, Ix1>) -> Self {
        coefficients.to_vec().into()
    }
}
