//! The images of a set, and the sets that go with it: its affine hull, its cones and its polar.

use super::{PolyhedralSet, homogeneous};
use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use crate::linalg::Matrix;
use crate::number::{Int, Rational};
use crate::relations;

/// A matrix with rows of `length` numbers, as one that acts on homogeneous columns.
fn linear_map<T: Clone + Into<Rational>>(
    matrix: &[impl AsRef<[T]>],
    length: usize,
) -> Result<Matrix> {
    limits::check_dense_dimension(matrix.len()).map_err(|e| e.at("the matrix's rows"))?;
    let mut map = super::matrix("matrix", matrix, length)?;
    let common = Int::lcm_of(map.rows().map(|row| &row[length]));
    for row in map.rows_mut() {
        let factor = common.div_exact(&std::mem::take(&mut row[length]));
        row.iter_mut().for_each(|x| *x *= &factor);
    }
    map.push_zeros()[length] = common;
    Ok(map)
}

impl PolyhedralSet {
    /// The set moved by `shift`.
    pub fn translate<T: Clone + Into<Rational>>(&self, shift: &[T]) -> Result<Self> {
        let shift = homogeneous(shift, self.ambient_dimension()).map_err(|e| e.at("the shift"))?;
        Ok(self.derive(self.polyhedron.translate(&shift)?).rounded_if(self.is_rounded()))
    }

    /// The set times a rational `factor`, which may be negative or zero.
    pub fn scale(&self, factor: impl Into<Rational>) -> Result<Self> {
        Ok(self.derive(self.polyhedron.scaled(&factor.into().within_limit()?)?))
    }

    /// The Minkowski sum: every `x + y` with `x` in this set and `y` in `other`.
    pub fn minkowski_sum(&self, other: &Self) -> Result<Self> {
        let sum = self.polyhedron.minkowski_sum(&*self.align(other)?)?;
        Ok(self.named_like(other).derive(sum))
    }

    /// The image `{M x}` under a matrix with one column for each coordinate, given by its rows.
    /// It keeps the coordinates' names if the matrix is square.
    pub fn transform<T: Clone + Into<Rational>>(&self, matrix: &[impl AsRef<[T]>]) -> Result<Self> {
        let last = self.ambient_dimension();
        let image = self.polyhedron.transform(&linear_map(matrix, last)?)?;
        Ok(if matrix.len() == last { self.derive(image) } else { Self::new(image) })
    }

    /// The points `y` with `M y` in the set, for a matrix with one row for each coordinate.
    /// It keeps the coordinates' names if the matrix is square.
    pub fn preimage<T: Clone + Into<Rational>>(&self, matrix: &[impl AsRef<[T]>]) -> Result<Self> {
        let found = matrix.len();
        let last = self.ambient_dimension();
        if found != last {
            let message =
                format!("the matrix has {found} rows, but the set has {last} coordinates");
            return Err(Error::input(message + "; in x = M y, it needs a row for each"));
        }
        let columns = matrix[0].as_ref().len();
        limits::check_dense_dimension(columns).map_err(|e| e.at("the matrix's columns"))?;
        let source = self.polyhedron.preimage(&linear_map(matrix, columns)?)?;
        Ok(if columns == last { self.derive(source) } else { Self::new(source) })
    }

    /// The orthogonal projection onto the affine hull of `other`, in the same coordinates.
    /// Fails with [`Empty`](ErrorKind::Empty) if that is empty.
    pub fn project_orthogonally(&self, other: &Self) -> Result<Self> {
        let space = self.align(other)?.affine_hull()?;
        let none = || Error::new(ErrorKind::Empty, "the space to project onto is empty");
        let point = space.interior_point()?.ok_or_else(none)?;
        Ok(self
            .derive(self.polyhedron.project_orthogonally(&space.constraints()?.equations, &point)?))
    }

    /// The projection onto the named coordinates, in that order. The others are dropped.
    ///
    /// The projection may contain integer points that are not the image of any integer point of the
    /// set. [`Self::onto`] gives only those images.
    pub fn project(&self, coords: &[impl AsRef<str>]) -> Result<Self> {
        relations::check_names(coords)?;
        let columns = relations::columns_of(coords, &self.coords())?;
        Self::new(self.polyhedron.project(&columns)?).with_coords(coords)
    }

    /// The smallest affine space that holds the set.
    pub fn affine_hull(&self) -> Result<Self> {
        Ok(self.derive(self.polyhedron.affine_hull()?))
    }

    /// The cone of directions in which the set is unbounded. That of the empty set is empty.
    pub fn recession_cone(&self) -> Result<Self> {
        Ok(self.derive(self.polyhedron.recession_cone(false)?))
    }

    /// The span of the set's lines. That of the empty set is empty.
    pub fn lineality_space(&self) -> Result<Self> {
        Ok(self.derive(self.polyhedron.recession_cone(true)?))
    }

    /// The polar set: every `y` with `x . y <= 1` for all `x` in this one.
    pub fn dual(&self) -> Result<Self> {
        Ok(self.derive(self.polyhedron.polar()?))
    }
}
