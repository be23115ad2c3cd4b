//! A set's faces and their volumes.

use super::PolyhedralSet;
use crate::error::{Error, ErrorKind, Result};
use crate::linalg::Matrix;
use crate::number::{Measure, Rational, sum_of_roots};
use crate::run::{self, cost};

impl PolyhedralSet {
    /// A point of the relative interior. Fails with [`Empty`](ErrorKind::Empty) on the empty set.
    pub fn interior_point(&self) -> Result<Vec<Rational>> {
        let point = self.polyhedron.interior_point()?;
        let none = || Error::new(ErrorKind::Empty, "the empty set has no interior point");
        point.as_deref().map(Rational::from_homogeneous).ok_or_else(none)
    }

    pub(crate) fn require_bounded(&self, consequence: &str) -> Result<()> {
        let message =
            || format!("the set is unbounded, so {consequence}; intersect it with a bounded set");
        if self.is_bounded()? { Ok(()) } else { Err(Error::new(ErrorKind::Unbounded, message())) }
    }

    /// The volume in the ambient dimension, so zero for any flat set.
    /// Fails with [`Unbounded`](ErrorKind::Unbounded) if it is infinite.
    pub fn volume(&self) -> Result<Rational> {
        if self.dimension()? != Some(self.ambient_dimension()) {
            return Ok(0.into());
        }
        self.require_bounded("its volume is infinite")?;
        self.polyhedron.volume()
    }

    /// The volume in the set's own affine space, where a smallest simplex of the integer vectors
    /// along that space has 1. It is the normalised volume. Fails with
    /// [`Unbounded`](ErrorKind::Unbounded) if it is infinite.
    pub fn lattice_volume(&self) -> Result<Rational> {
        self.require_bounded("its volume is infinite")?;
        self.polyhedron.lattice_volume()
    }

    /// A row for each of the [inequalities](Self::inequalities), which says whether each vertex and
    /// then each ray lies on it.
    pub fn incidence(&self) -> Result<Vec<Vec<bool>>> {
        self.incidence_rows(None)
    }

    /// As [`Self::incidence`], with a column for each of some `points`. It says whether the point
    /// satisfies the inequality with equality.
    pub fn incidence_of<T: Clone + Into<Rational>>(
        &self,
        points: &[impl AsRef<[T]>],
    ) -> Result<Vec<Vec<bool>>> {
        let mut rows = Matrix::new(self.ambient_dimension() + 1);
        points.iter().try_for_each(|point| self.point(point.as_ref()).map(|row| rows.push(row)))?;
        self.incidence_rows(Some(rows))
    }

    fn incidence_rows(&self, points: Option<Matrix>) -> Result<Vec<Vec<bool>>> {
        let (table, [rows, columns]) = self.incidence_table(points)?;
        Ok((0..rows).map(|row| table[row * columns..][..columns].to_vec()).collect())
    }

    /// The pairs `i < j` of the indices of adjacent [vertices](Self::vertices), in order.
    ///
    /// ```
    /// use inthull::PolyhedralSet;
    ///
    /// let square: PolyhedralSet = "0 <= x <= 1, 0 <= y <= 1".parse()?;
    /// assert_eq!(square.edges()?, [[0, 1], [0, 3], [1, 2], [2, 3]]);
    /// # Ok::<(), inthull::Error>(())
    /// ```
    pub fn edges(&self) -> Result<Vec<[usize; 2]>> {
        self.polyhedron.edges()
    }

    /// The sum of the volumes of the faces of one dimension, each measured in that dimension. It is
    /// exact if it is rational. Fails with [`Unbounded`](ErrorKind::Unbounded) if it is infinite.
    ///
    /// ```
    /// use inthull::{Measure, PolyhedralSet};
    ///
    /// let triangle = PolyhedralSet::from_vertices(2, &[[0, 0], [3, 0], [0, 4]])?;
    /// assert_eq!(triangle.face_volume(1)?, Measure::Exact(12.into()));
    /// let diagonal = PolyhedralSet::from_vertices(2, &[[0, 0], [1, 1]])?;
    /// assert_eq!(diagonal.face_volume(1)?, Measure::Rounded(2_f64.sqrt()));
    /// # Ok::<(), inthull::Error>(())
    /// ```
    pub fn face_volume(&self, dimension: usize) -> Result<Measure> {
        if dimension >= self.ambient_dimension() {
            let is_whole = dimension == self.ambient_dimension();
            return Ok(Measure::Exact(if is_whole { self.volume()? } else { 0.into() }));
        }
        let faces = self.faces(dimension)?;
        let square = |index: usize| {
            faces[index].require_bounded("the volume of its faces is infinite")?;
            faces[index].polyhedron.squared_volume()
        };
        sum_of_roots(&run::map_each(faces.len(), cost::simplex(dimension) as usize, square)?)
    }

    /// The nonempty faces by dimension, from the set itself down, and in the order of
    /// [`Self::faces`]. Each face is given by the indices of its facets in the next dimension down.
    pub fn face_lattice(&self) -> Result<Vec<Vec<Vec<usize>>>> {
        self.polyhedron.face_lattice()
    }

    /// The number of facets. Unlike [`Self::inequalities`], it copies no row.
    pub fn count_facets(&self) -> Result<usize> {
        if self.is_empty()? {
            return Ok(0);
        }
        let vertices = self.polyhedron.known_generators().map_or(0, |known| known.points.len());
        run::report(vertices, 0, 0);
        Ok(self.polyhedron.constraints()?.inequalities.len())
    }

    /// The vertex that is farthest from a `subset` with the same rays, and that distance in the
    /// maximum norm. The result is `None` if the subset is empty or is the whole set.
    pub(crate) fn farthest_vertex(
        &self,
        subset: &Self,
    ) -> Result<Option<(Vec<Rational>, Rational)>> {
        let farthest = self.polyhedron.farthest_vertex(&subset.polyhedron)?;
        Ok(farthest.map(|(vertex, distance)| (Rational::from_homogeneous(vertex), distance)))
    }

    /// The face that has `point` in its relative interior. It is empty if the point is outside the
    /// set.
    pub fn face_at<T: Clone + Into<Rational>>(&self, point: &[T]) -> Result<Self> {
        Ok(self.derive(self.polyhedron.face_at(&self.point(point)?)?))
    }

    /// The faces of one dimension. The set itself is the face of its own dimension.
    pub fn faces(&self, dimension: usize) -> Result<Vec<Self>> {
        Ok(self.polyhedron.faces(dimension)?.into_iter().map(|face| self.derive(face)).collect())
    }

    /// The faces of one dimension less than the set. A point has none.
    pub fn facets(&self) -> Result<Vec<Self>> {
        let below = self.dimension()?.and_then(|dimension| dimension.checked_sub(1));
        below.map_or(Ok(Vec::new()), |dimension| self.faces(dimension))
    }

    /// Simplices on the set's vertices that tile it and meet face to face.
    /// Fails with [`Unbounded`](ErrorKind::Unbounded) on an unbounded set.
    pub fn triangulate(&self) -> Result<Vec<Self>> {
        self.require_bounded("no simplices tile it")?;
        Ok(self.polyhedron.simplices()?.into_iter().map(|simplex| self.derive(simplex)).collect())
    }
}
