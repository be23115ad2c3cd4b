//! The questions that people ask of lattice polytopes and of cones.

use super::PolyhedralSet;
use crate::error::{Error, ErrorKind, Result, excerpt};
use crate::linalg::Matrix;
use crate::number::{Int, Rational, vector};
use crate::polyhedron::{self, Generators, Polyhedron};
use crate::{hilbert, limits};

fn as_text(point: &[Int]) -> String {
    let entries = Rational::from_homogeneous(point).into_iter().map(|x| x.to_string());
    excerpt(&format!("({})", Vec::from_iter(entries).join(", ")))
}

/// Checks that the origin is the only one of some canonical `vertices`.
fn check_apex(vertices: &Matrix) -> Result<()> {
    let cause = match vertices.len() {
        0 => "the set is empty".to_owned(),
        1 if vector::is_zero(&vertices[0][..vertices.width() - 1]) => return Ok(()),
        1 => format!("its apex is {}; translate it", as_text(&vertices[0])),
        count => format!("the set has {count} vertices"),
    };
    Err(Error::input(format!(
        "a Hilbert basis needs a cone with its apex at the origin, but {cause}"
    )))
}

impl PolyhedralSet {
    /// The vertices, if the set is a lattice polytope. `question` is named in an error.
    fn lattice_vertices(&self, question: &str) -> Result<&Matrix> {
        limits::check_conversion(self.ambient_dimension())?;
        if !self.is_bounded()? {
            self.require_bounded(&format!("it is not a lattice polytope, which {question} needs"))?;
        }
        let vertices = &self.polyhedron.generators()?.points;
        match vertices.rows().find(|vertex| !vertex[vertex.len() - 1].is_one()) {
            None => Ok(vertices),
            Some(vertex) => Err(Error::input(format!(
                "{question} needs a lattice polytope, but the vertex {} is fractional; take the integer hull first",
                as_text(vertex)
            ))),
        }
    }

    /// A lattice polytope's normal form. Two are equal just when an affine unimodular map carries
    /// one polytope onto the other. It is the same in every release, and its coordinates have no
    /// names.
    ///
    /// ```
    /// use inthull::PolyhedralSet;
    ///
    /// let square = PolyhedralSet::from_vertices(2, &[[0, 0], [1, 0], [0, 1], [1, 1]])?;
    /// let sheared = PolyhedralSet::from_vertices(2, &[[5, 0], [6, 0], [8, 1], [9, 1]])?;
    /// assert!(square.normal_form()?.equals(&sheared.normal_form()?)?);
    /// # Ok::<(), inthull::Error>(())
    /// ```
    pub fn normal_form(&self) -> Result<Self> {
        let vertices = self.lattice_vertices("a normal form")?;
        let Some(dimension) = self.dimension()? else {
            return Ok(Self::named(Polyhedron::empty(self.ambient_dimension()), None));
        };
        let form =
            Generators::of_points(polyhedron::normal_form(vertices, dimension)?).canonical()?;
        Ok(Self::named(Polyhedron::along_first_axes(form, dimension), None))
    }

    /// Whether a lattice polytope has the integer decomposition property: each integer point of its
    /// `k`-th multiple is a sum of `k` of its own integer points.
    pub fn has_idp(&self) -> Result<bool> {
        let vertices = self.lattice_vertices("the integer decomposition property")?;
        Ok(vertices.is_empty() || hilbert::has_idp(&self.polyhedron)?)
    }

    /// The integer points of a pointed cone that are not sums of two others, in lexicographic
    /// order. The apex must be the origin. Fails with [`Unbounded`](ErrorKind::Unbounded) on a cone
    /// with lines.
    ///
    /// ```
    /// use inthull::{Int, PolyhedralSet};
    ///
    /// let cone: PolyhedralSet = "0 <= y <= 2x".parse()?;
    /// assert_eq!(cone.hilbert_basis()?, [[1, 0], [1, 1], [1, 2]].map(|row| row.map(Int::from)));
    /// # Ok::<(), inthull::Error>(())
    /// ```
    pub fn hilbert_basis(&self) -> Result<Vec<Vec<Int>>> {
        limits::check_conversion(self.ambient_dimension())?;
        let has_lines = match hilbert::given_as_cone(&self.polyhedron)? {
            Some(constraints) => !constraints.lines()?.is_empty(),
            None => {
                let generators = self.polyhedron.generators()?;
                check_apex(&generators.points)?;
                !generators.lines.is_empty()
            }
        };
        if has_lines {
            let message = "the cone has a line, but a Hilbert basis needs a pointed cone";
            return Err(Error::new(ErrorKind::Unbounded, message));
        }
        hilbert::hilbert_basis(&self.polyhedron)?.map_rows(<[Int]>::to_vec)
    }
}
